"""Makes a province's files.

`naming` names the sectors, `lines` sums the matched figures into them, `checks` tests the sums, and `folders`
makes the files. `template` makes the folder that `init` starts, and `config_text` the province.toml of both.
"""
