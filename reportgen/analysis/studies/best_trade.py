"""Our best estimate of the trade that a study prints, on the study's own accounts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reportgen.analysis.country import country_around
from reportgen.analysis.estimate import Estimate, estimate
from reportgen.analysis.indicators import trade_and_weighted_columns
from reportgen.analysis.trade import Trade
from reportgen.core.arrays import Array, divide
from reportgen.core.methods import BEST
from reportgen.inputs.model import Province, Sector


@dataclass(frozen=True, eq=False)
class BestTrade:
    """Runs the default method on a study's provinces, and gives their trade by the study's measures."""

    provinces: Sequence[Province]
    sectors: tuple[Sector, ...]

    @cached_property
    def runs(self) -> dict[str, Estimate]:
        return {province.slug: estimate(province, BEST, sectors=self.sectors) for province in self.provinces}

    @cached_property
    def linked(self) -> Trade | None:
        """The model of the whole nation, with these provinces in their places. None if they do not fit it."""
        country = country_around(*self.runs.values())
        return country.trade(self.sectors) if country else None

    def of(self, measure: str, regions: Sequence[str]) -> pd.Series | None:
        """Returns a trade measure by sector. None for a flow between provinces outside the national model."""
        run = self.runs[regions[0]]
        results, output = trade_and_weighted_columns(run), run.table.output
        sales, purchases = results["exports_provinces"], results["imports_provinces"]
        amounts: dict[str, Array] = {
            "interregional_exports": sales,
            "interregional_imports": purchases,
            "interregional_volume": sales + purchases,
            "foreign_exports": results["exports_abroad"],
            "foreign_imports": results["imports_abroad"],
            "foreign_import_ratio": results["imports_abroad"],
        }
        if measure not in amounts:
            if (trade := self.linked) is None:
                return None
            region, partner = regions[0], regions[-1]
            rest = [place for place in trade.regions if place not in self.runs]
            ends = {
                "flow": [(region, partner)],
                "partner_import_ratio": [(partner, region)],
                "flow_to_rest": [(region, place) for place in rest],
                "flow_from_rest": [(place, region) for place in rest],
                "rest_import_ratio": [(place, region) for place in rest],
            }
            amounts[measure] = np.sum([trade.flow(*pair).to_numpy() for pair in ends[measure]], axis=0)
        if measure.endswith("_ratio"):
            return pd.Series(divide(amounts[measure], output), index=run.ids)[output > 0]
        return pd.Series(amounts[measure], index=run.ids)
