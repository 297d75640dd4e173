"""Runs the core on a province, and gives its findings as data. Nothing here writes a sentence.

`estimate` runs one method, and `estimated` holds its result. `projection` moves the national table to the
accounts' year, `accounts` turns the lines into regional output, and `measures` adds what comes with output,
such as `jobs`. `report` gathers all that a report says of that estimate: its `economy`, `results`,
`uncertainty`, `findings` and `narrative`. `country` links the provinces into one model, which `partners`,
`pairs` and `scenarios` use. `studies` compares with published papers, and `evaluation` scores the methods
against known tables.
"""
