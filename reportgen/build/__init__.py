"""Decides what to rebuild, makes it in parallel, and writes it safely.

`site.build_site` leads. `plan` lists the parts that a site should have, each with a key of all that it is
made from, and `studies` and `pairs` add theirs. `project` gives the share of the key that all parts have.
Parts whose key the `ledger` does not hold are made by the functions of `parts`, in `workers`. `watch` and
`preview` serve a site and rebuild it on a change. `editable` writes files that people go on to edit.
"""
