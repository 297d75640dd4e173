"""Puts a scenario's outcomes into words and pictures.

`answers` words each outcome, through `quantities` or `prices`. They share a `setting`, `figures` with few
digits, and the wording of `events`. `pictures` draws an answer's bars and map. `note` makes a note of the
answers, and the terminal prints them too. `page` is the scenario page, with its `examples`, and `model_files`
holds the numbers that it works on. templates/assets/scenario-answers.js repeats `answers` with the same
messages, and a test holds the two equal.
"""
