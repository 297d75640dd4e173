"""Writes the same documents as an editable Quarto project.

`project` lists its files. `qmd` writes each page, with `escaping` to keep users' words as words.
`bibliography` and `reference_doc` make the shared files, and `running` calls Quarto.
"""
