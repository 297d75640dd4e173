"""What comes with output: value added, taxes, wages, jobs, and any further account of the user's own.

Each measure is defined once, here. Multipliers, scenarios and data files take whatever `measures_of` gives,
so a new one needs a `Measure` in that function and its name in the message catalogues.
"""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.jobs import jobs_and_rates, shared_within_lines
from reportgen.analysis.national import nation_by_activity
from reportgen.core.arrays import Array, divide
from reportgen.core.tables import Region
from reportgen.inputs.model import Province

# The ids, as data files have them.
OUTPUT, VALUE_ADDED, TAX, WAGES, JOBS = "output", "value_added", "tax", "income", "employment"
PEOPLE = "people"


@dataclass(frozen=True, eq=False)
class Measure:
    """Its arrays follow the national table's activities."""

    id: str
    amounts: Array  # what the province has now
    rates: Array  # per unit of new output, also where the province has none yet
    unit: str | None = None  # None for money
    name: str | None = None  # as the user wrote it; the catalogues name the others

    @property
    def is_money(self) -> bool:
        return self.unit is None


def measures_of(province: Province, region: Region) -> dict[str, Measure]:
    """Returns, by id, every measure that the data holds. `region` is the province by national activity."""
    national, output = province.national, region.output

    def money(id: str, rates: Array) -> Measure:
        return Measure(id, rates * output, rates)

    earned = divide(national.value_added, national.output)
    if region.value_added is not None:
        earned = np.where(output > 0, divide(region.value_added, output), earned)
    measures = [
        money(OUTPUT, np.ones(len(output))),
        money(VALUE_ADDED, earned),
        money(TAX, nation_by_activity(national).tax_rates),
    ]
    if national.compensation is not None:
        # Wages take the nation's share of each activity's value added, so they never exceed it.
        wage_shares = np.clip(divide(national.compensation, national.value_added), 0, 1)
        measures.append(money(WAGES, wage_shares * np.maximum(earned, 0)))
    if jobs := jobs_and_rates(province, output):
        measures.append(Measure(JOBS, *jobs, unit=PEOPLE))
    for by_line in zip(*(line.further for line in province.lines), strict=True):
        amounts, first = np.array([quantity.amount for quantity in by_line]), by_line[0]
        measures.append(
            Measure(first.id, *shared_within_lines(province, amounts, output), first.unit, first.name)
        )
    return {measure.id: measure for measure in measures}
