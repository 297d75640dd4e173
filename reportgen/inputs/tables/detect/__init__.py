"""Drafts layouts. Words propose, sums decide, and a key overrules both.

`symmetric` and `supply_use` find blocks of figures, each in a `frame` with the `lines` around it. They see
sheets through `views`, and labels through `pairing` and `grid`. `roles` then gives each line its role, from
the user's `keys`, its `words`, and the sums that `uses` and `costs` try.
"""
