"""What the user is shown of a layout.

`reading` says how each cell was read, and `draft` writes the layout to correct.
"""
