"""Runs a scenario's events on a province, or on all of them.

`economy` is a province on the national table's activities. `impulse` turns a phase's events into the first
round of changes, `effects` follows these through the economy, and `ranges` says how sure the totals are.
`prices` is the separate model of price events. `run` puts these together for one province, with the
`cautions` that apply and the `landing` of the rest among other provinces; `nationwide` does so for all
provinces at once. Both give the `outcomes`, which `tables` lays out for files and the API. `stress` runs four
standard events, and `address` links to a scenario on the site. templates/assets/scenario-model.js repeats the
sums for one province, and a test holds the two equal.
"""
