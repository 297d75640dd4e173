"""Numpy in, numpy out: no files, labels or words.

Rows sell and columns buy. Regional arrays may carry leading axes, one entry per draw.

- `tables` holds what a method is given (a nation and a region) and the regional table that it returns.
- `methods` lists the methods: `auto` (with `known_trade`), `commodity_balance` and `location_quotients`
  (with `delta`). They build on `demand`, and `closure` balances their tables. `origins` then splits trade
  between other regions and abroad.
- `indicators` gathers a table's results from `linkages` and `imports`; `households` adds type II effects.
  `model_error` draws tables around an estimate, whose results come from the same formulas.
- `mrio` joins several regions by their trade.
- `mixed_model`, `shortages` and `prices` work out what events do to a table, and `splitting` divides sectors.
- `supply_use` turns supply and use tables into a national table, and `projection` moves one to another year.
- `jobs` shares a region's workers among its activities.
- `arrays`, `leontief`, `ras` and `sections` serve all of these.
"""
