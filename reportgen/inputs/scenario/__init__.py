"""A scenario file becomes a list of events.

`events` defines them. `file` finds a file's rows and its money, and `rows` turns each row into an event, with
the help of `amounts` (money, jobs or per cent), `words` (kinds and headings in both languages) and
`products` (an activity by any of its names). `spending_data` reads the baskets that come with a table.
"""
