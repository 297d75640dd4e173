"""Why a table that does not balance fails, as nearly as its figures can tell."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.tables.identity import Precision

_MOST_SHOWN = 20
_WIDEST_OFFERED = 0.02


@dataclass(frozen=True, eq=False)
class Side:
    """The rows or the columns of a table, against what they should come to."""

    axis: str
    names: Sequence[str]
    terms: str
    output: Array
    gaps: Array
    precision: Precision

    @property
    def failing(self) -> list[int]:
        """The worst first."""
        found = np.flatnonzero(self.precision.failing(self.gaps)).tolist()
        return sorted(found, key=lambda i: -abs(self.gaps[i]))

    def described(self) -> list[str]:
        failing, lines = self.failing, []
        if failing:
            worst = " The worst:" * (len(failing) > _MOST_SHOWN)
            lines.append(f"{len(failing)} of {len(self.output)} {self.axis}s miss their output.{worst}")
        for i in failing[:_MOST_SHOWN]:
            gap, output = self.gaps[i], self.output[i]
            share = f" ({abs(gap / output):.1%})" if output else ""
            lines.append(
                f"  {self.axis} {self.names[i]}: {self.terms} come to {output + gap:,.12g}, "
                f"output is {output:,.12g}, a gap of {gap:+,.10g}{share}"
            )
        return lines


def wider_tolerance(*sides: Side) -> list[str]:
    """Offices publish tables with small gaps, which their users cannot correct."""
    gaps = [(abs(side.gaps[i]), abs(side.output[i])) for side in sides for i in side.failing]
    if not gaps or any(gap > _WIDEST_OFFERED * output for gap, output in gaps):
        return []
    needed = math.ceil(1000 * max(gap / output for gap, output in gaps)) / 1000
    return [
        f"If the table was published with these gaps, write tolerance = {needed:g} under [national_table]."
    ]


def crossings(rows: Side, columns: Side) -> list[tuple[int, int]]:
    """A wrong flow leaves the same gap in its row and in its column."""
    some = [(i, j) for i in rows.failing[:_MOST_SHOWN] for j in columns.failing[:_MOST_SHOWN]]
    found = [(i, j) for i, j in some if abs(rows.gaps[i] - columns.gaps[j]) <= 0.01 * abs(rows.gaps[i])]
    return found if len({i for i, _ in found}) == len({j for _, j in found}) == len(found) else []


def require_flows(flows: Array, output: Array | None, where: str) -> None:
    """Coefficients, or an inverse, are often published beside the flows and taken for them."""
    largest = float(np.abs(flows).max())
    total = 0.0 if output is None else float(output.mean())
    if output is not None and np.allclose(output[output != 0], 1, rtol=1e-3):
        is_ratio = largest <= 1.001 and len(output) > 1
    else:
        is_ratio = 0 < largest < 10 and (output is None or total > 50 * largest) and bool((flows % 1).any())
    if is_ratio:
        kind = "a Leontief inverse" if np.diag(flows).min() >= 1 else "coefficients"
        raise InputError(
            f"{where} holds {kind}, not flows: its largest cell is {largest:.3g}. "
            "Give the table of transactions in money."
        )


def unit_slip(flows: Array, value_added: Array, output: Array, costs: Array) -> list[str]:
    total, spent = output.sum(), costs.sum()
    if abs(spent - total) < 0.1 * total:
        return []
    for factor in (10, 100, 1000, 1e6, 0.1, 0.01, 0.001, 1e-6):
        if abs(spent + flows.sum() * (factor - 1) - total) < 0.1 * total:
            return [f"The flows seem to be in another unit: times {factor:g}, they would fit."]
        if abs(spent - total * factor) < 0.1 * spent:
            return [f"Output seems to be in another unit: times {factor:g}, it would fit."]
        if abs(spent + value_added.sum() * (factor - 1) - total) < 0.02 * total:
            return [f"Value added seems to be in another unit: times {factor:g}, it would fit."]
    if np.abs(flows).sum(0).max() <= 100 and output.min() > 1000:
        return ["The flows look like coefficients or percentages. Give transactions in money."]
    return []
