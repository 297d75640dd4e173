"""Scoring the methods against known regional tables, and the scores that reports quote.

`reading` (with `grid`) turns a folder into the `KnownTables` of `known`. `scores` measures every method's
error against them, and `ranges` how often the ranges of `auto` hold the truth. `export` writes both as CSV.
Two such files ship, and `measured` looks up in them what a report should quote.
"""
