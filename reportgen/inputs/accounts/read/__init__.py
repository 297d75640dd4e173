"""The reader, which guesses no place of a figure.

`figures` obeys a layout, `selection` keeps one year's amounts, and `table` sums them.
"""
