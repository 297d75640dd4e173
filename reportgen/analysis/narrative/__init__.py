"""Decides what a province's brief says. Its rules name no province, and the catalogues hold the words.

`roles` says what kind of thing each sector is, and so what may be said of it. Three modules then find what is
particular to the province: `makeup` in its accounts, `distinctions` in the official statistics, and
`exposure` in the stress tests. `story` chooses the headline from those, and `advice` what follows from them.
"""
