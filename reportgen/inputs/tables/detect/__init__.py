"""Drafts layouts. Words propose, sums decide, and a key overrules both.

`symmetric` and `supply_use` find blocks of figures, each in a `frame` with the `lines` around it. They see
sheets through `views`, labels through `pairing` and `grid`, and subtotals through `sectors` and `supply`.
`roles` then gives each line its role: from the user's `keys`, from its `words`, and from the `choices` that
`uses` and `costs` try. `doubts` marks what no sum confirms.
"""
