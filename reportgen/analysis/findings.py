"""The headline figures with their ranges, and the rankings that a report's charts state."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.narrative.roles import HALF, SIZEABLE, Roles
from reportgen.analysis.uncertainty import SURVIVES, Draws, Figure
from reportgen.core.arrays import Array, Mask, divide
from reportgen.core.indicators import economy_figures
from reportgen.core.model_error import LIKELY
from reportgen.core.sections import (
    EXTRACTION,
    FINANCE,
    GOODS,
    MANUFACTURING,
    PROPERTY,
    PUBLIC_SERVICES,
    TRADE,
    UTILITIES,
)
from reportgen.inputs.model import Sector

# Nobody raises output by ordering more of mines, networks, shops' margins, banks, rents or public services.
NOT_LED_BY_ORDERS = EXTRACTION + UTILITIES + TRADE + FINANCE + PROPERTY + PUBLIC_SERVICES
MOST_HUBS = 2


@dataclass(frozen=True)
class Ranking:
    """The sectors in the order of one measure."""

    sectors: tuple[Sector, ...]  # those that may be ranked by this measure, from the first
    leader: Sector | None  # the first, if a headline may name it
    toss_up: bool  # others often come first in the draws


@dataclass(frozen=True)
class Hub:
    """A sector whose present final demand calls for much of the other sectors' output."""

    sector: Sector
    pull: float  # that output, over the same for the average sector


@dataclass(frozen=True)
class Findings:
    """What a report may state of one estimate."""

    economy: dict[str, Figure]  # the totals and means of the whole province, by name
    rankings: dict[str, Ranking]  # by measure
    key_sectors: tuple[Sector, ...]  # likely to be key and fit to name, the likeliest first
    hubs: tuple[Hub, ...]  # the strongest first


def find(estimate: Estimate, roles: Roles, results: pd.DataFrame, draws: Draws, broad: bool) -> Findings:
    """Returns what a report may state. `broad` accounts name no key sector, hub or good to replace."""
    figures = economy_figures(estimate.table, results["output_multiplier"].to_numpy())
    everything: Mask = np.ones(len(results), dtype=bool)
    imported_goods = roles.within(GOODS) & (
        results["import_origin"].to_numpy() >= SIZEABLE * figures["value_added"]
    )
    replaceable = np.zeros_like(everything) if broad else _replaceable(estimate, roles, results)
    candidates: dict[str, tuple[Mask, Mask]] = {  # measure -> what is ranked, and what may be named
        "output": (everything, roles.nameable),
        # Most of manufacturing in one line would be the largest import of every province.
        "import_origin": (everything, roles.specific & ~roles.most_of_manufacturing),
        "import_destination": (everything, roles.nameable),
        "slq": (roles.rankable, roles.basic & (results["slq"].to_numpy() > 1)),
        "import_total": (roles.rankable, roles.nameable),
        "spillover_multiplier": (roles.rankable, roles.nameable),
        "substitution_gain": (replaceable, everything),
        "exposure": (imported_goods, _supplies(estimate, roles, broad)),
    }
    drawn = draws.sectors | {"spillover_multiplier": _spillovers(results, draws)}
    key_chance = np.where(roles.nameable, results["key_probability"].to_numpy(), 0)
    likely_key = [p for p in np.argsort(-key_chance, kind="stable") if key_chance[p] >= LIKELY]
    return Findings(
        economy={name: Figure.of(value.item(), draws.economy[name]) for name, value in figures.items()},
        rankings={
            name: _ranking(estimate, results[name].to_numpy() * ranked, drawn[name] * ranked, named)
            for name, (ranked, named) in candidates.items()
        },
        key_sectors=() if broad else tuple(estimate.sectors[p] for p in likely_key),
        hubs=() if broad else _hubs(estimate, roles, results),
    )


def _hubs(estimate: Estimate, roles: Roles, results: pd.DataFrame) -> tuple[Hub, ...]:
    """Returns the sectors above average both in size-weighted backward linkage and in its part in others."""
    if estimate.province.national.sections is None:
        return ()  # imputed rent could not be told from an industry
    weighted = results["backward_weighted"].to_numpy()
    on_others = weighted * divide(results["spillover_multiplier"], results["output_multiplier"])
    pull = divide(on_others, on_others[estimate.table.present].mean())
    is_hub = roles.nameable & ~roles.within(NOT_LED_BY_ORDERS, HALF) & (weighted > 1) & (pull > 1)
    strongest = [place for place in np.argsort(-pull, kind="stable") if is_hub[place]][:MOST_HUBS]
    return tuple(Hub(estimate.sectors[place], float(pull[place])) for place in strongest)


def _bought_by_others(estimate: Estimate) -> Mask:
    """Returns which products' imports go mostly to other sectors than their own."""
    imported = estimate.table.imported_flows
    return np.diag(imported) < imported.sum(1) / 2


def _supplies(estimate: Estimate, roles: Roles, broad: bool) -> Mask:
    """Returns which goods may be named as supplies that production rests on.

    Broad accounts do not say whether a province has the few plants that use crude oil or ore.
    """
    supplies = roles.specific_goods & _bought_by_others(estimate)
    return supplies & ~roles.within(EXTRACTION) if broad else supplies


def _replaceable(estimate: Estimate, roles: Roles, results: pd.DataFrame) -> Mask:
    """Returns which imports local makers could replace: manufactures that the province already makes."""
    is_manufacture = roles.specific_goods & roles.within(MANUFACTURING)
    has_base = roles.nameable & ~results["no_base"].to_numpy()
    return is_manufacture & has_base & _bought_by_others(estimate)


def _spillovers(results: pd.DataFrame, draws: Draws) -> Array:
    """Returns other sectors' part of each drawn multiplier, taken to be as in the estimate."""
    part = divide(results["spillover_multiplier"], results["output_multiplier"] - 1)
    return (draws.sectors["output_multiplier"] - 1) * part


def _ranking(estimate: Estimate, values: Array, drawn: Array, nameable: Mask) -> Ranking:
    """Returns the sectors with a positive value, in order. `drawn` holds the same values in each draw."""
    order = [position for position in np.argsort(-values, kind="stable") if values[position] > 0]
    if not order:
        return Ranking((), None, False)
    sectors = tuple(estimate.sectors[position] for position in order)
    first_in_draws = float((drawn.argmax(1) == order[0]).mean())
    leader = sectors[0] if nameable[order[0]] else None
    return Ranking(sectors, leader, toss_up=first_in_draws < SURVIVES)
