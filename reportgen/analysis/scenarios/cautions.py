"""Finds where a scenario stretches its model."""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.analysis.measures import VALUE_ADDED
from reportgen.analysis.scenarios.economy import Economy
from reportgen.analysis.scenarios.impulse import as_money
from reportgen.analysis.scenarios.outcomes import Caution
from reportgen.core.arrays import Array, divide
from reportgen.core.sections import EXTRACTION
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import Event

# The scenario page's script reads these constants by their names.
OUT_OF_SCALE = 0.25  # of a sector's yearly output
LARGEST_LIKELY_PLANT = 10  # times the activity's output; beyond it the unit is more likely wrong
DEEP_CUT = 0.3  # of the supply
STEEP_PRICE = 1.0  # a doubling
BROAD_SECTOR = 10  # activities; a plant is then unlike the sector's average
MOSTLY = 0.5  # of the change in value added; beyond this in oil and mines, it is largely rent
# A strained supplier is named only if it has this share of the whole change in output.
NOTABLE_SUPPLIER = 0.02


def quantity_cautions(economy: Economy, events: Sequence[Event], change: Array) -> tuple[Caution, ...]:
    """Returns each caution once, for events that make this change in each activity's output."""
    cautions = [*event_cautions(economy, events), *_effect_cautions(economy, events, change)]
    return tuple(dict.fromkeys(cautions))


def event_cautions(economy: Economy, events: Sequence[Event]) -> Iterator[Caution]:
    """Yields the cautions that the events themselves call for, whatever their effects."""
    for event in events:
        sector = event.target if isinstance(event.target, Sector) else None
        if event.kind == "price" and abs(event.amount) > STEEP_PRICE:
            yield Caution("steep_price")
        if event.kind == "cut" and -event.amount > DEEP_CUT:
            yield Caution("deep_cut")
        if sector is None or event.kind not in ("demand", "exports", "output") or not event.amount:
            continue
        today = economy.output @ economy.holds(sector)
        share = divide(as_money(economy, event).sum(), today).item()
        # A percentage cannot be in the wrong unit, and a plant may well close.
        may_be_wrong_unit = event.unit != "share" and event.kind != "output"
        if not today > 0:
            yield Caution("new_activity", sector)
        elif share > OUT_OF_SCALE or (share < -OUT_OF_SCALE and may_be_wrong_unit):
            is_plant = event.kind == "output" and share <= LARGEST_LIKELY_PLANT
            yield Caution("large_plant" if is_plant else "out_of_scale", sector, abs(share))
        if event.kind == "output" and event.unit != "share" and len(sector.activities) >= BROAD_SECTOR:
            yield Caution("broad_sector", sector)


def _effect_cautions(economy: Economy, events: Sequence[Event], change: Array) -> Iterator[Caution]:
    """Yields the cautions that this change in each activity's output calls for."""
    named = [
        event.target for event in events if isinstance(event.target, Sector) and event.kind != "spending"
    ]
    is_notable = np.abs(change) >= NOTABLE_SUPPLIER * np.abs(change).sum()
    strain = divide(change, economy.output) * is_notable * ~economy.holds(*named)
    if strain.max() > OUT_OF_SCALE:
        yield Caution("strained_supplier", economy.national.activities[strain.argmax()], float(strain.max()))
    value_added = np.abs(change * economy.rates[VALUE_ADDED])
    if value_added @ economy.nation.within(EXTRACTION) > MOSTLY * value_added.sum():
        yield Caution("rent")
