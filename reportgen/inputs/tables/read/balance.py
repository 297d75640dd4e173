"""A layout added up: each product's uses against its output, and each sector's costs against its own."""

from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array, Mask
from reportgen.inputs.tables.config import COST_KEYS
from reportgen.inputs.tables.layout import FINAL, SUBTRACTED, TableLayout

UNIT_SLIPS = (10, 100, 1000, 1e6, 0.1, 0.01, 0.001, 1e-6)  # by which a part in another unit would be off
_RESIDUE = 1e-5  # of all output: what balancing or rounding may leave in a sector that is not there
_MOST_ROUNDED = 0.001  # of all output: the most that rounding is allowed to explain


@dataclass(frozen=True, eq=False)
class Identity:
    """What the rows, or the columns, should come to, and by how much they exceed it."""

    output: Array
    gaps: Array
    allowed: Array

    @property
    def failing(self) -> list[int]:
        """Those beyond what is allowed, the worst first."""
        beyond = np.flatnonzero(np.abs(self.gaps) > self.allowed).tolist()
        return sorted(beyond, key=lambda i: -abs(self.gaps[i]))

    def admits(self, gaps: Array) -> bool:
        """Whether all of these gaps would be allowed."""
        return bool((np.abs(gaps) <= self.allowed).all())


@dataclass(frozen=True, eq=False)
class Balance:
    """A layout's sums. Where it gives no value added, or no output, the columns hold by definition."""

    layout: TableLayout
    rounding: float  # of one figure
    value_added: Array
    rows: Identity
    columns: Identity
    is_residue: Mask  # sectors that are empty but for a residue

    @property
    def output(self) -> Array:
        return self.columns.output

    @property
    def misfit(self) -> float:
        """The share of rows and columns that fail."""
        return sum(len(side.failing) / len(side.gaps) for side in (self.rows, self.columns)) / 2


def add_up(layout: TableLayout) -> Balance:
    """Sums the layout's lines by role, and says how closely they can be expected to agree."""
    flows, supply = layout.all_flows, layout.supply
    rounding = max(block.rounding for block in layout.blocks)
    costs = flows.sum(0) + layout.total(*COST_KEYS)
    if supply:
        output, made = supply.values.sum(0), supply.values.sum(1)
        size = np.maximum(made, np.abs(flows).sum(1) + np.abs(layout.total("imports")))
    else:
        output = made = size = layout.total("output") if layout.having("output") else costs
    unstated_value_added = np.zeros_like(output) if layout.having("value_added") else output - costs
    sold = layout.flows.values.sum(1) + layout.total(FINAL, "exports") - layout.total(*SUBTRACTED)
    row_gaps, column_gaps = sold - made, costs + unstated_value_added - output

    def allowed(scale: Array, terms: int) -> Array:
        """The gap allowed in each sum: the tolerance, or what rounding so many terms can explain."""
        total = float(np.abs(scale).sum())
        explained = min(rounding * (terms + len(layout.assignments)), _MOST_ROUNDED * total)
        return np.maximum(layout.keys.tolerance * np.abs(scale), explained) + 1e-12 * total

    blocks = 2 if supply else 1
    by_row, by_column = allowed(size, blocks * len(output)), allowed(output, blocks * len(made))
    is_residue = np.zeros(len(output), dtype=bool)
    if not supply:
        residue = _RESIDUE * np.abs(output).sum()
        is_empty = np.maximum(np.abs(output), np.abs(flows).sum(0)) <= residue
        is_off = (np.maximum(np.abs(row_gaps), np.abs(column_gaps)) > by_row) | (output < 0)
        is_residue = is_empty & (is_off | ((output > 0) & (np.diag(flows) >= output)))
        by_row = by_column = np.where(is_empty, np.maximum(by_row, residue), by_row)
    rows, columns = Identity(made, row_gaps, by_row), Identity(output, column_gaps, by_column)
    return Balance(
        layout, rounding, layout.total("value_added") + unstated_value_added, rows, columns, is_residue
    )
