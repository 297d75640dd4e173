"""Follows a first round through an economy, and counts each measure by round."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.scenarios.economy import Economy
from reportgen.analysis.scenarios.impulse import Impulse
from reportgen.core.arrays import Array
from reportgen.core.mixed_model import settle

IMPORTS = ("imports", "imports_provinces", "imports_abroad")
DIRECT, WITH_SUPPLIERS, WITH_WAGES = range(3)


@dataclass(frozen=True, eq=False)
class Effects:
    """What a first round leads to, in three stages: direct; with suppliers; and with wages spent too."""

    output: Array  # stages x activities
    measures: dict[str, Array]  # each measure's total at each stage
    from_provinces: Array  # by product: bought from other provinces, before wages are spent
    by_activity: dict[str, Array]  # at the last stage: each measure, and imports by origin and destination

    def __add__(self, other: "Effects") -> "Effects":
        return Effects(
            self.output + other.output,
            _added(self.measures, other.measures),
            self.from_provinces + other.from_provinces,
            _added(self.by_activity, other.by_activity),
        )

    def headline(self, measure: str) -> float:
        """Returns the direct and indirect effect, which every output leads with."""
        return float(self.measures[measure][WITH_SUPPLIERS])


def output_by_stage(economy: Economy, impulse: Impulse, already: Array) -> Array:
    """Returns stages x activities: the change in output, besides what other events have `already` made."""
    local = economy.inputs.local

    def with_wages(output: Array) -> Array:
        return local @ output + economy.final_shares.local * economy.spent_from_wages(output)

    inputs_by_stage: list[Callable[[Array], Array]] = [
        np.zeros_like,
        lambda output: local @ output,
        with_wages,
    ]
    return np.array(
        [
            settle(inputs_for, impulse.demand, impulse.given - made, impulse.ceilings - made)
            for inputs_for, made in zip(inputs_by_stage, already, strict=True)
        ]
    )


def effects_of(economy: Economy, impulse: Impulse, output: Array) -> Effects:
    """Returns what comes with this change in output, which is stages x activities."""
    inputs, shares = economy.inputs, economy.final_shares
    by_households = np.zeros_like(output)
    by_households[WITH_WAGES] = economy.spent_from_wages(output[WITH_WAGES])
    provinces = output @ inputs.provinces.T + impulse.from_provinces + by_households * shares.provinces
    abroad = output @ inputs.abroad.T + impulse.from_abroad + by_households * shares.abroad
    measures: dict[str, Array] = {name: output @ rate for name, rate in economy.rates.items()}
    measures["imports"] = (provinces + abroad).sum(1)
    measures["imports_provinces"] = provinces.sum(1)
    measures["imports_abroad"] = abroad.sum(1) + output @ economy.unlisted_imports
    by_activity: dict[str, Array] = {name: output[WITH_WAGES] * rate for name, rate in economy.rates.items()}
    by_activity["import_origin"] = (provinces + abroad)[WITH_WAGES]
    by_activity["import_destination"] = output[WITH_WAGES] * (inputs.provinces + inputs.abroad).sum(0)
    return Effects(output, measures, provinces[WITH_SUPPLIERS], by_activity)


def _added(first: dict[str, Array], second: dict[str, Array]) -> dict[str, Array]:
    """Returns the sum of each array that both have."""
    return {name: values + second[name] for name, values in first.items() if name in second}
