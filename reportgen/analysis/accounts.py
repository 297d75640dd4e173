"""From a province's accounts to regional output in the national table's year and unit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.national import membership
from reportgen.analysis.projection import expected_growth
from reportgen.core.arrays import Array, divide
from reportgen.core.tables import Region
from reportgen.inputs.model import Province, Sector
from reportgen.sheets.text import Text


def slices_of_lines(sectors: Sequence[Sector], province: Province) -> list[Sector]:
    """Returns the sectors that are only part of an accounts line, whose output is therefore modelled."""
    lines = [set(line.sector.activities) for line in province.lines]
    return [sector for sector in sectors if any(set(sector.activities) < line for line in lines)]


def with_caveats(sectors: Sequence[Sector], province: Province) -> tuple[Sector, ...]:
    """Returns the sectors, each with its own caveat or else that of the accounts line in which it lies."""
    noted = [line.sector for line in province.lines if line.sector.note]

    def caveat(sector: Sector) -> Text | None:
        return next((line.note for line in noted if set(sector.activities) <= set(line.activities)), None)

    return tuple(replace(sector, note=sector.note or caveat(sector)) for sector in sectors)


@dataclass(frozen=True, eq=False)
class Accounts:
    """The accounts' lines, with the weights that carry them to some reporting sectors."""

    shares: Array  # of national output, by line
    shares_low: Array
    shares_high: Array
    national_output: Array  # sectors x lines: output per unit of the line's share
    costs: Array | None  # sectors x lines: output less value added, per unit of share

    @classmethod
    def of(cls, province: Province, sectors: Sequence[Sector]) -> "Accounts":
        national, lines = province.national, province.lines
        in_sector = membership(sectors, national)
        in_line = membership([line.sector for line in lines], national)
        output = np.array([line.output for line in lines])
        denominators = np.array([line.national_output for line in lines])
        mix = _scaled_mix(province, in_line)
        national_output = (in_sector * national.output * mix) @ in_line.T
        output_weights = divide(national_output, national_output.sum(0))

        costs = None
        if lines[0].value_added is not None:
            # A line's costs are spread as the nation's are, so no part's value added passes its output.
            national_costs = (in_sector * (national.output - national.value_added) * mix) @ in_line.T
            weights = divide(national_costs, national_costs.sum(0))
            weights = np.where(national_costs.sum(0) > 0, weights, output_weights)
            cost_ratios = 1 - divide(np.array([line.value_added for line in lines]), output)
            costs = weights * cost_ratios * national_output.sum(0)
        return cls(
            shares=divide(output, denominators),
            shares_low=divide([line.output_low for line in lines], denominators),
            shares_high=np.minimum(divide([line.output_high for line in lines], denominators), 1),
            national_output=national_output,
            costs=costs,
        )

    def region(self, shares: Array | None = None) -> Region:
        """Returns output and value added by sector, at the accounts' shares or at others (draws x lines)."""
        shares = self.shares if shares is None else shares
        output = shares @ self.national_output.T
        return Region(output, None if self.costs is None else output - shares @ self.costs.T)


def _scaled_mix(province: Province, in_line: Array) -> Array:
    """Returns each activity's share of the nation's output, over the share of its line.

    The mix moves a line's output among its activities, and leaves the line's share of the nation in the year
    that it was measured. That is `mix_year`, or else the year of the table in use.
    """
    weights, year = province.national.output, province.config.mix_year
    if province.mix is None:
        return np.ones(len(weights))
    if year and province.national is province.as_read.national:
        weights = weights * expected_growth(province.national, province.series, year)
    return province.mix * (divide(in_line @ weights, in_line @ (weights * province.mix)) @ in_line)
