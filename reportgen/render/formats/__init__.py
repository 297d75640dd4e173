"""Turns documents and results into files.

Pages: `html`, with `author_notes`, `formulas` and embedded `assets`. PDFs: `printing` and `brief_pdf` make
the HTML, and `pdf` prints it through `weasy` or `browser` (mended by `browser_mending`). `pdf_letters` and
`pdf_links` serve both engines. Editable documents: `word` and `quarto`, with `pictures`. Data: `data_files`,
`study_files` and `atlas_workbook`, written by `spreadsheets`; and `what_if_model` for the explorer.
"""
