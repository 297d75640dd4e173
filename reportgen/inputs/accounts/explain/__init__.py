"""What the user is shown: how each cell was read (`reading`), and the layout to correct (`draft`)."""
