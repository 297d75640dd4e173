"""Shows a layout to the user.

`draft` writes it as TOML, to correct and keep. `shares` weighs each role against the whole economy.
`notes` gathers what is printed of a table, and `reading` says what each of its cells was taken for.
"""
