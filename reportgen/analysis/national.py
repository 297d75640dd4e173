"""The national table in the core's terms, on its own activities or summed to a province's sectors."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from reportgen.core.arrays import Array
from reportgen.core.tables import Nation
from reportgen.inputs.model import NationalTable, Sector


def membership(sectors: Sequence[Sector], national: NationalTable) -> Array:
    """Returns sectors x national activities: 1 where the sector holds the activity."""
    places = {activity.id: place for place, activity in enumerate(national.activities)}
    holds = np.zeros((len(sectors), len(places)))
    for row, sector in enumerate(sectors):
        holds[row, [places[activity] for activity in sector.activities]] = 1
    return holds


def nation_by(sectors: Sequence[Sector], national: NationalTable) -> Nation:
    """Returns the national table summed to these sectors."""
    return nation_by_activity(national).aggregated(membership(sectors, national))


@lru_cache(maxsize=4)
def nation_by_activity(national: NationalTable) -> Nation:
    """Returns the national table on its own activities. Taxes are what is left of each column."""
    return Nation(
        flows=national.flows,
        final_demand=national.final_demand,
        exports=national.exports,
        imports=national.imports,
        output=national.output,
        taxes=national.output - national.flows.sum(0) - national.value_added,
        domestic_flows=national.domestic_flows,
        unlisted_imports=national.imported_inputs,
        sections=national.sections,
    )
