"""Writes documents as editable Word files.

`file` walks a document's blocks, and `notes` an author's Markdown. Both write with the `Pen` of `text` and
with `tables`, into the empty file of `package`. `direction` marks what runs right to left, `xml` makes single
elements, and `reports` says which files a province has.
"""
