"""Each province's share of each national activity, true to the official totals and to the nation."""

import numpy as np
import province_evidence as evidence
from province_evidence import OIL, REFINING, Reading

from reportgen.analysis.national import membership, nation_by_activity
from reportgen.core.arrays import Array, Mask, divide
from reportgen.core.auto import auto
from reportgen.core.origins import with_origins
from reportgen.core.ras import gras
from reportgen.core.sections import CONSTRUCTION, MANUFACTURING, UTILITIES
from reportgen.core.tables import Region, Settings
from reportgen.inputs import statistics
from reportgen.inputs.model import AccountLine, NationalTable

PREMISES, HOUSING, PREMISES_ROUNDS = ("A69", "A70"), ("A67", "A68"), 12
# Listed plants leave other industries at least this part of a province's factory output.
LEAST_OTHER_FACTORIES = 0.1
# Building is never more than this part of a province's industry.
MOST_CONSTRUCTION = 0.6

StudiedLines = dict[int, tuple[AccountLine, ...]]  # by the province's place in the list


def activity_shares(reading: Reading, national: NationalTable, studied: StudiedLines) -> Array:
    """Returns provinces x activities. What the provinces leave of an activity is extra-regional."""
    seeds = _seeds(reading, national)
    for row, lines in studied.items():
        older = _in_older_proportions(seeds[row], lines, national, reading.older_weight)
        # A broad line of an old study is no reason to make a listed industry larger than its list does.
        listed = _among(national, *(id for id, plants in evidence.listed_plants().items() if plants[row]))
        seeds[row] = np.where(listed, np.minimum(older, seeds[row]), older)
    shares = np.zeros_like(seeds)
    oil, mines, _ = reading.oil_and_mines()
    shares[:, _within(national, statistics.SECTORS["mining"])] = mines[:, None]
    shares[:, _among(national, OIL)] = oil[:, None]
    shares[:, _among(national, REFINING)] = evidence.shares(reading.refining)[:, None]
    is_studied = np.isin(range(len(seeds)), list(studied))
    for name in ("agriculture", "industry", "services"):
        within = _within(national, statistics.SECTORS[name])
        official = reading.official[name] / max(reading.official[name].sum(), 1)
        weights = national.value_added * within
        totals = official * weights.sum() - shares @ weights
        free = within & ~_among(national, REFINING)
        shares[:, free] = _fitted(
            seeds[:, free], weights[free], totals, is_studied, _within(national, CONSTRUCTION)[free]
        )
    return _premises_where_used(shares, national)


def _among(national: NationalTable, *ids: str) -> Mask:
    return np.isin([activity.id for activity in national.activities], ids)


def _within(national: NationalTable, sections: str) -> Mask:
    return nation_by_activity(national).within(sections)


def _seeds(reading: Reading, national: NationalTable) -> Array:
    """Returns the first guess of every share, before the official totals are imposed."""
    seeds = np.ones((len(evidence.SLUGS), len(national.activities)))
    seeds[:, _within(national, statistics.SECTORS["services"])] = reading.official["services"][:, None]
    for ids, indicator in evidence.service_indicators().items():
        seeds[:, _among(national, *ids)] = indicator[:, None]
    seeds[:, _within(national, UTILITIES)] = reading.utilities[:, None]
    seeds[:, _within(national, CONSTRUCTION)] = reading.construction[:, None]

    made = _within(national, MANUFACTURING)
    listed = np.zeros_like(seeds)
    listed[:, _among(national, REFINING)] = evidence.shares(reading.refining)[:, None]
    for id, plants in evidence.listed_plants().items():
        listed[:, _among(national, id)] = reading.listed_part[id] * plants[:, None]
    # What the listed plants leave of a province's factories goes to all that is not listed. A refinery's
    # output is mostly its crude oil, so what they leave of the province's value added limits that.
    industry = national.value_added * _within(national, statistics.SECTORS["industry"])
    by_output = reading.factories - listed @ national.output / (national.output @ made)
    by_value_added = reading.official["industry"] * industry.sum() - (listed + seeds * ~made) @ industry
    left = np.minimum(by_output, by_value_added / (national.value_added @ made))
    left = evidence.shares(np.maximum(left, LEAST_OTHER_FACTORIES * reading.factories))
    seeds[:, made] = (listed + np.outer(left, np.maximum(1 - listed.sum(0), 0)))[:, made]
    return seeds


def _in_older_proportions(
    seeds: Array, lines: tuple[AccountLine, ...], national: NationalTable, older_weight: float
) -> Array:
    """Gives each line of a study its older share of the nation's, and keeps the seeds' mix within it."""
    holds = membership([line.sector for line in lines], national)
    older = np.array([line.output / line.national_output for line in lines]) ** older_weight
    seeded = (holds * national.output) @ seeds / (holds @ national.output)
    return seeds * (divide(older, seeded) @ holds)


def _fitted(seeds: Array, weights: Array, totals: Array, is_studied: Mask, is_building: Mask) -> Array:
    """Returns one sector's shares, scaled so that each province has its total of value added.

    The studied provinces keep their proportions. The others share what those leave of each activity.
    """
    amounts = seeds * weights
    amounts[is_studied] *= (totals / amounts.sum(1))[is_studied, None]
    left = weights - amounts[is_studied].sum(0)
    left *= totals[~is_studied].sum() / left.sum()
    others, totals = amounts[~is_studied] * left / amounts[~is_studied].sum(0), totals[~is_studied]
    if is_building.any():
        # A province with large plants has more industry, but not more builders, so building is not scaled.
        building = others[:, is_building]
        building *= np.minimum(MOST_CONSTRUCTION * totals / building.sum(1), 1)[:, None]
        others[:, is_building] = building * left[is_building] / building.sum(0)
    rest = totals - others[:, is_building].sum(1)
    others[:, ~is_building] = gras(others[:, ~is_building], column_totals=left[~is_building], row_totals=rest)
    amounts[~is_studied] = others
    return amounts / weights


def _premises_where_used(shares: Array, national: NationalTable) -> Array:
    """Business premises cannot travel, so a province has as many as its firms use. Housing gives way."""
    nation, weights = nation_by_activity(national), national.value_added
    premises, housing = _among(national, *PREMISES), _among(national, *HOUSING)
    shares = shares.copy()
    for _ in range(PREMISES_ROUNDS):
        table = with_origins(nation, auto(nation, Region(shares * nation.output), Settings()))
        use = table.use - table.abroad.flows.sum(-1) - table.abroad.final.sum(-1) + table.abroad.exports
        lacking = (use / nation.output - shares) * premises
        shares += lacking - np.outer(lacking @ weights / weights[housing].sum(), housing)
    return shares
