"""Reruns a published study, and judges its tables and its conclusions.

`printed` gathers the study's figures into columns, `misprints` corrects the evident slips, and `audit` and
`audit_policy` test the figures against each other. `counterparts` computes our figure for each printed one
(with `best_trade` for flows), and `views` puts the two in one unit. `verdicts` and `conclusions` hold the
rules. `compare.Study` runs all of this, and returns the plain data of `model`. `tables` and `delta_trial` add
what only the study's own page shows.
"""
