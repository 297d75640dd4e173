"""Bytes to tidy cells. It knows no economics.

`reader` turns any file into sheets, through `files`, `workbooks` (with `cell_metadata`) and `web_tables`.
`header` finds a table's headings, `subtotals` its sums, and `records` reads one with named columns.
`numbers`, `signs`, `years`, `names` and `headings` say what a cell means, and `reading` shows the result.
`addresses` names cells, `limits` bounds input, `text` holds two languages, and `plain_text` writes safe CSV.
"""
