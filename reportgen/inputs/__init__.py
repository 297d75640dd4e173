"""Turns untidy files into the validated, immutable values of `model`.

Four packages each read one kind of file: national `tables`, a `province` folder, an office's regional
`accounts` (for `import`), and a `scenario`. The modules beside them are shared: `toml` and `settings` for
config files, `drafts` for layouts, `units`, `statement` and `money` for amounts, `grouping` for sectors, and
`iran`, `statistics`, `series` and `landmarks` for the shipped data. `site` reads reportgen.toml, `survey`
holds a province's own table, and `readings` shows how a province's files were read.
"""
