"""The guesser. `guess` completes a layout from what `blocks`, `roles` and `facts` find.

`blocks` finds the figures, `roles` the rows and columns that label them, and `facts` what the labels say.
`doubts` marks the guesses that may be wrong.
"""
