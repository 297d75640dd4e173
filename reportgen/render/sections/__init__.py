"""The sections of a province's report, one module each.

Each takes an `author.Author`, which holds the report and one language, and returns blocks of a document.
`messages` and `standing` write the opening, which the brief shares. `study` has the sections of a study's
page.
"""
