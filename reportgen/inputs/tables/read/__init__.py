"""Obeys a layout, and guesses no role.

`balance` adds it up. `faults` refuses it unless it is whole and balances, with `wages` to check compensation.
`conversion` then brings it to basic prices, and to a table of sectors by sectors.
"""
