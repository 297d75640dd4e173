"""Province folders, made from regional accounts as they are published (`import`) or from a template.

`importer` runs the steps in this order, and `request` holds what it is asked and what it has to say.

    layout    The written layout: where a sheet's figures are, and what each label says of them.
    sources   Opens the files, and takes each sheet through the next two steps.
    detect/   Guesses the keys that the user's layout lacks. Nothing after it guesses where a figure is.
    read/     Obeys a complete layout, chooses one year and unit, and tabulates the figures.
    match/    Says which place and which national activities each name stands for, or asks.
    write/    Checks the sums, and makes each province's files.
    explain/  Shows the user how each cell was read, and writes the layout as a draft to correct.
    labels    What the words of a title or label say. `detect` and `match` share it.
"""
