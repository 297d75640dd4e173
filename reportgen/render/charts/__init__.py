"""Draws charts. Each kind is a function from a `Canvas` and figures to a `Drawing`.

`canvas` has what all share: the width, palette, measured labels and legend. `bars`, `curves`, `flows`,
`heat_map` and `scatter` (with `placement` for its labels) draw with Altair. `map` gives outlines, from which
`partner_maps` and `map_labels` make plain SVG. `svg` turns a drawing into markup or a picture.
"""
