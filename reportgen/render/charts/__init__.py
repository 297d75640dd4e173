"""Draws charts. Each kind is a function from a `Canvas` and figures to a `Drawing`.

`canvas` has what all share: the width, palette, measured labels and legend. `bars`, `curves`, `flows`,
`heat_map` and `scatter` (with `placement` for its labels) draw with Altair, and `axes` frames those that have
two. `map` gives outlines, on which `map_labels` places names and from which `partner_maps` makes `plain_svg`.
`svg` turns a drawing into markup or a picture.
"""
