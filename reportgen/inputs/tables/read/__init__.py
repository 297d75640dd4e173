"""Obeys a layout: `balance` adds it up, `faults` and `wages` check it, and `conversion` makes its table."""
