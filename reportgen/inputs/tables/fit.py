"""One layout of a symmetric table put to the test: its lines settled, and the gaps that are left."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.core.arrays import Array, Mask
from reportgen.inputs.tables.cells import Cells
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.costs import Costs, read_costs
from reportgen.inputs.tables.faults import Side
from reportgen.inputs.tables.identity import Precision, settle
from reportgen.inputs.tables.layout import Layout
from reportgen.inputs.tables.lines import (
    Choice,
    Line,
    Weights,
    having,
    summed,
    ways_to_count,
    without_overlap,
)
from reportgen.inputs.tables.named import named_columns, named_rows
from reportgen.inputs.tables.roles import column_role, row_role
from reportgen.inputs.tables.uses import propose_uses
from reportgen.sheets.subtotals import rounding_of

_SPECK = 1e-5  # of all output: what balancing or rounding may leave in a sector that is not there


@dataclass(frozen=True, eq=False)
class Margins:
    """A layout's figures, with the roles that words and the config propose."""

    layout: Layout
    cells: Cells
    flows: Array  # of the main block
    rounding: float
    rows: list[Line]
    columns: list[Line]
    choices: list[Choice]  # among the columns
    sums: set[Line]  # columns that are totals or parts of others

    @classmethod
    def of(cls, layout: Layout, cells: Cells, config: NationalConfig) -> "Margins":
        sheet, rows, columns = layout.sheet, layout.rows, layout.columns
        flows = cells.block(rows, columns)
        below = [
            Line(sheet, "row", row, labels, row_role(labels), cells.values[row, columns])
            for row, labels in layout.other_rows.items()
        ]
        beside = [
            Line(sheet, "column", column, labels, column_role(labels), cells.values[rows, column])
            for column, labels in layout.other_columns.items()
        ]
        beside, rounding = named_columns(beside, config, sheet.where()), rounding_of(flows)
        uses = propose_uses(beside, dict(zip(columns, flows.T, strict=True)), rounding)
        return cls(layout, cells, flows, rounding, named_rows(below, config, sheet.where()), *uses)

    def outputs(self) -> list[Line]:
        """Rows of output; failing those, its columns; failing those, totals that may be it."""
        stated = having(self.rows, "output") or having(self.columns, "output")
        totals = [line for line in reversed(self.rows) if line.is_total and line.role is None]
        if having(self.rows, "value_added", "surplus"):
            totals += [line for line in self.columns if line.is_total and line.role in (None, "total")][::-1]
        elif self.rows[-1:] != totals[:1] or len(self.rows) < 2:
            totals = []
        return stated or totals

    def second(self, column: int) -> Array:
        """A column of the second block, with zeros for the sectors that have no row there."""
        rows = self.layout.second_rows
        return np.array([self.cells.values[rows[c], column] if c in rows else 0 for c in self.layout.columns])

    @cached_property
    def second_flows(self) -> Array:
        layout, flows = self.layout, np.zeros_like(self.flows)
        for i, column in enumerate(layout.columns):
            if column in layout.second_rows:
                flows[i] = self.cells.values[layout.second_rows[column], layout.columns]
        return flows

    @property
    def all_flows(self) -> Array:
        return self.flows + self.second_flows if self.layout.second_is == "added" else self.flows


@dataclass(frozen=True, eq=False)
class Fit:
    margins: Margins
    output: Line
    uses: Weights  # columns, and any rows of imports by product
    costs: Costs
    rows: Side
    columns: Side
    specks: Mask  # sectors that are empty but for a residue

    @classmethod
    def of(cls, margins: Margins, output: Line, tolerance: float) -> "Fit":
        size, flows, rounding = len(margins.flows), margins.all_flows, margins.rounding
        strict = Precision.of(output.values, rounding, size + len(margins.rows + margins.columns), tolerance)
        speck = _SPECK * np.abs(output.values).sum()
        is_empty = np.maximum(np.abs(output.values), np.abs(flows).sum(0)) <= speck
        precision = replace(
            strict, allowed=np.where(is_empty, np.maximum(strict.allowed, speck), strict.allowed)
        )

        # A row of imports is by product if it closes the rows, and by buyer if it closes the columns.
        has_column = any(line.values.any() for line in having(margins.columns, "imports"))
        imports = [] if has_column or margins.layout.second_is == "added" else having(margins.rows, "imports")
        by_product = ways_to_count(
            imports, without_overlap(imports, rounding), optional=True, subtracted=True
        )
        final = output.values - margins.flows.sum(1)
        choices = [*margins.choices, by_product]
        if has_column and having(margins.rows, "imports"):  # beside domestic flows, the column only informs
            choices = [[*choice, {}] if having(choice[0], "imports") else choice for choice in choices]
        uses = settle(final, choices, precision)
        has_imports = summed(uses, size, "imports").any() or margins.layout.second_is == "added"
        others = [line for line in margins.rows if line is not output and line not in uses]
        costs = read_costs(others, output.values - flows.sum(0), precision, bool(has_imports))

        names = [" ".join([place.id, *place.names[:1]]) for place in margins.layout.sectors]
        gaps = summed(uses, size) - final
        rows = Side("row", names, "uses less imports", output.values, gaps, precision)
        columns = Side("column", names, "inputs, taxes and value added", output.values, costs.gaps, precision)
        is_off = strict.failing(gaps) | strict.failing(costs.gaps) | (output.values < 0)
        is_off |= (output.values > 0) & (np.diag(flows) >= output.values)
        return cls(margins, output, uses, costs, rows, columns, is_empty & is_off)

    @property
    def misfit(self) -> float:
        """The share of rows and columns that fail."""
        return (len(self.rows.failing) + len(self.columns.failing)) / (2 * len(self.output.values))
