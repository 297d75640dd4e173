"""`lines` sums the matched figures, `checks` tests them, and `folders` makes a province's files of them.

`template` makes the folder that `init` starts, and `config_text` the province.toml of both.
"""
