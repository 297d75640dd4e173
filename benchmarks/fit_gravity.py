"""Fits how trade falls with distance, and scores it against the distance-free rule outside the fit.

    python benchmarks/fit_gravity.py DIR [--write]

DIR is a folder of data sets, as for `reportgen evaluate`; those with a bilateral_trade.csv count. cities.csv
says which city stands for each region. An error is the per cent of trade put with the wrong partner.
--write saves the errors that reports quote.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.analysis.evaluation.reading import read_data_set
from reportgen.analysis.trade_error import MEASURED_FILE
from reportgen.core.arrays import Array, Mask, divide
from reportgen.core.auto import auto
from reportgen.core.mrio.gravity import DISTANCE_FREE, FITTED, Decay, distances, nearness, source_shares
from reportgen.core.mrio.linked import offered, wanted
from reportgen.core.origins import with_origins
from reportgen.core.sections import GOODS
from reportgen.core.tables import Settings

CITIES = Path(__file__).with_name("cities.csv")
POWERS = [step / 10 for step in range(16)]
OFFSETS = (0, 50, 100, 200, 400, 800)


@dataclass(frozen=True, eq=False)
class BilateralTrade:
    """A data set's true trade between each pair of its regions."""

    name: str
    trade: Array  # sellers x buyers x products
    goods: Mask
    kilometres: Array
    estimated_margins: tuple[Array, Array]  # sales and purchases, as `auto` has them

    def shares(self, decay: Decay, margins: tuple[Array, Array]) -> Array:
        return source_shares(*margins, nearness(self.kilometres, self.goods, decay))

    def misplaced(self, decay: Decay) -> Array:
        """By product, as a share of all trade. True margins leave the distance effect as the only error."""
        sales, purchases = self.trade.sum(1), self.trade.sum(0)
        flows = self.shares(decay, (sales, purchases)) * purchases
        return np.abs(flows - self.trade).sum((0, 1)) / 2 / self.trade.sum()

    def as_reported(self, decay: Decay) -> dict[str, float]:
        """The mean region's partners over all products, from estimated margins, as its page shows them."""
        pairs = (self.shares(decay, self.estimated_margins) * self.estimated_margins[1]).sum(-1)
        true = self.trade.sum(-1)
        scores = {}
        for side, (ours, theirs) in {"suppliers": (pairs, true), "customers": (pairs.T, true.T)}.items():
            gaps = divide(ours, ours.sum(0)) - divide(theirs, theirs.sum(0))
            scores[side] = np.abs(gaps).sum(0).mean() / 2
            scores[f"first_of_{side}"] = (ours.argmax(0) == theirs.argmax(0)).mean()
        return scores


def read_trade(folder: Path, cities: pd.DataFrame) -> BilateralTrade:
    known = read_data_set(folder)
    places = cities.loc[folder.name].loc[list(known.regions)]
    rows = pd.read_csv(folder / "bilateral_trade.csv", dtype={"sector": str})
    rows = rows[rows["origin"] != rows["destination"]].set_index(["origin", "destination", "sector"])
    every = pd.MultiIndex.from_product([known.regions, known.regions, known.sectors])
    values = (rows["intermediate"] + rows["final"]).clip(lower=0).reindex(every, fill_value=0)
    table = with_origins(known.nation, auto(known.nation, known.region(use_value_added=True), Settings()))
    return BilateralTrade(
        name=folder.name,
        trade=values.to_numpy(float).reshape(len(places), len(places), -1),
        goods=known.nation.within(GOODS),
        kilometres=distances(places["lat"].to_numpy(), places["lon"].to_numpy()),
        estimated_margins=(offered(table), wanted(table)),
    )


def losses(known: BilateralTrade) -> Array:
    """Offsets x powers x (goods, services)."""
    by_product = [known.misplaced(Decay(power, power, offset)) for offset, power in product(OFFSETS, POWERS)]
    kinds = np.column_stack([known.goods, ~known.goods])
    return (np.array(by_product) @ kinds).reshape(len(OFFSETS), len(POWERS), 2)


def best(each: Sequence[Array]) -> Decay:
    """Every data set weighs the same."""
    total = np.sum(each, axis=0)
    offset = int(total.min(1).sum(-1).argmin())
    goods, services = total[offset].argmin(0)
    return Decay(POWERS[goods], POWERS[services], OFFSETS[offset])


def scores(known: BilateralTrade, decay: Decay) -> dict[str, float]:
    """The shares of trade put with the wrong partner: in all, by kind of product, and as pages show it."""
    misplaced, size = known.misplaced(decay), known.trade.sum((0, 1)) / known.trade.sum()
    kinds = {"goods": known.goods, "services": ~known.goods}
    by_kind = {name: misplaced[kind].sum() / size[kind].sum() for name, kind in kinds.items()}
    return {"flows": misplaced.sum(), **by_kind, **known.as_reported(decay)}


def main(folder: Path, write: bool) -> int:
    cities = pd.read_csv(CITIES, index_col=["data_set", "region"]).sort_index()
    data = [read_trade(path.parent, cities) for path in sorted(folder.glob("*/bilateral_trade.csv"))]
    if len(data) < 2:
        sys.exit(f"{folder} must hold two or more data sets with a bilateral_trade.csv.")
    grids, rows = [losses(known) for known in data], {}
    for position, known in enumerate(data):
        left_out = best(grids[:position] + grids[position + 1 :])
        print(f"Without {known.name}: {left_out}")
        rows[known.name, "distance_free"] = scores(known, DISTANCE_FREE)
        rows[known.name, "distance"] = scores(known, left_out)
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["data_set", "rule"])
    means = table.groupby("rule").mean()
    print(f"\n{(100 * table).round(1).to_string()}\n\nMean\n{(100 * means).round(1).to_string()}")
    print(f"\nFitted to all: {best(grids)}\nIn use:        {FITTED}")
    if write:
        table.round(4).to_csv(MEASURED_FILE, lineterminator="\n")
    wins = means.loc["distance", "flows"] < means.loc["distance_free", "flows"]
    return 0 if (best(grids) if wins else DISTANCE_FREE) == FITTED else 1


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), "--write" in sys.argv))
