"""The reader: `figures` obeys a layout, `selection` keeps one year's amounts, and `table` sums them."""
