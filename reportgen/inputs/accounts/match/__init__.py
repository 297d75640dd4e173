"""Names matched to places (`regions`) and to national activities (`activities`): for certain, or not at all.

`region_sums` tells the nation and groups of regions by their figures. What a line covers (`coverage`) is told
by its name (`vocabulary`), its code (`codes`, `isic`) or the workbook's `classification`, and `hierarchy`
finds its subtotals. What remains becomes `questions`, with `suggestions`. The user answers them in the
`mapping` file.
"""
