"""Turns findings into sentences, charts, pages, PDFs and workbooks.

`language` writes words and figures. With it, `sections`, `scenarios` and `pages` make a `document`, which is
neutral: it has no markup. `charts` draws its pictures, and `formats` writes it as HTML, PDF, Word or Quarto.
"""
