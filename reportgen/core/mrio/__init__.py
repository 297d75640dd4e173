"""Multi-regional input-output tables: several regions, and the trade between them.

There are two ways to such a table. `interregional` estimates a few regions' trade by CHARM, and returns
the table of `multiregional`. `linked` joins every region's own table, with the sellers that `gravity`
chooses by distance. The indicators in `multiregional` work on both.
"""
