"""Reads a province's folder.

`locate` finds the folder, and `folder.load_province` reads all of it: `config` (with `study`), then
`accounts` (with `known_trade`, `further_accounts` and the checks in `unit_slips`), `mix`, the study's
`published` figures and `paper`, and the `pictures` of the author's notes. `input_dependencies` and `country`
list the files that a result depends on, without reading their tables.
"""
