"""A supply table: what each activity makes of each product, and what else adds to the product's supply."""

import re
from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.tables.cells import Cells, read_cells
from reportgen.inputs.tables.figures import Misread
from reportgen.inputs.tables.grid import Grid, Heading
from reportgen.inputs.tables.identity import is_sum_of
from reportgen.inputs.tables.lines import Line
from reportgen.inputs.tables.roles import FINAL_USES, column_role, partner, supply_role
from reportgen.sheets.headings import is_total
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import listing, words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reading import Reading
from reportgen.sheets.subtotals import agree, find_outline, repeated, rounding_of, says_of_which

_SAYS_SUPPLY = re.compile(r"\b(supply|make|عرضه|ساخت)\b")
_SAYS_PRODUCTS = re.compile(r"\b(products?|commodit(y|ies)|cpc|cpa|محصول|محصولات|کالا|کالاها)\b(?! ناخالص)")


@dataclass(frozen=True, eq=False)
class Supply:
    grid: Grid
    cells: Cells
    products: list[int]  # rows
    activities: list[int]  # columns
    beside: list[Line]  # imports, margins, taxes and totals, by product
    is_checked: bool  # a row of totals confirms each activity's output

    @property
    def made(self) -> Array:
        return self.cells.block(self.products, self.activities)

    @property
    def warnings(self) -> list[str]:
        rows = [
            f'row {row + 1} "{heading.shown}"'
            for row, heading in self.grid.rows.items()
            if _role(heading) in ("imports", "taxes") and self.cells.values[row].any()
        ]
        left_out = f"{self.grid.sheet.where()}, {listing(rows)}: not products, and left out."
        return [*self.cells.notes, *[left_out] * bool(rows)]


def is_supply(grid: Grid, alone: bool) -> bool:
    """Its words must say so, unless it has a use table; and most products come mostly from one activity."""
    sheet = grid.sheet
    columns = [c for c, heading in grid.columns.items() if not _role(heading)]
    rows = [row for row, heading in grid.rows.items() if not _role(heading)][:200]
    corner = " ".join(
        word for r in grid.header_rows for c in grid.label_columns for word in words(sheet.text(r, c))
    )
    is_said = _SAYS_SUPPLY.search(" ".join(words(grid.title))) or _SAYS_PRODUCTS.search(corner)
    if len(columns) < 2 or len(rows) < 2 or (alone and not is_said):
        return False
    roles = {column_role(grid.columns[column].labels) for column in columns}
    if "exports" in roles and roles & {*FINAL_USES, "other"}:
        return False
    if not alone and _SAYS_SUPPLY.search(" ".join(words(grid.title))):
        return True
    digits = [[_size(sheet.text(row, c)) for c in columns] for row in rows]
    if max(map(max, digits)) < 10:  # a Leontief inverse has the same shape
        return False
    led = [max(sizes) >= 0.45 * sum(sizes) and sizes.index(max(sizes)) + 1 for sizes in digits if any(sizes)]
    return sum(map(bool, led)) > 0.7 * len(led) and len({*led} - {0}) > max(
        1, min(len(columns), len(led)) / 3
    )


def _size(text: str) -> float:
    """Near enough to tell a table's shape, before its decimal mark is known."""
    whole = re.split(r"[.٫/](?!\d{3}(?!\d))", text)[0]
    return float(re.sub(r"\D", "", whole)[:30] or 0) if is_number(text) else 0.0


def _role(heading: Heading) -> str | None:
    return supply_role(heading.labels) or ("total" if any(map(is_total, heading.labels)) else None)


def read_supply(grid: Grid) -> Supply:
    sheet = grid.sheet
    own = [column for column, heading in grid.columns.items() if not _role(heading)]
    # Under a merged "imports", a column may be headed only "abroad".
    first = next((c for c, heading in grid.columns.items() if _role(heading) and c > min(own)), sheet.width)
    labels = {c: grid.column_labels(c, first - 1) for c in grid.columns}
    merged = {c: supply_role(labels[c]) for c in own if c > first}
    roles = {c: _role(heading) for c, heading in grid.columns.items()}
    roles |= {c: role for c, role in merged.items() if role in ("imports", "margins", "taxes")}
    roles |= {c: supply_role(labels[c]) or "total" for c, role in roles.items() if role == "total"}
    columns = [column for column in grid.columns if not roles[column]]
    # Margins are a product of traders, as well as a column.
    rows = [row for row, heading in grid.rows.items() if _role(heading) in (None, "margins")]
    cells = read_cells(sheet, list(grid.rows), list(grid.columns), lambda r, c: r in rows or c in columns)

    totals = [row for row, heading in grid.rows.items() if _role(heading) in ("total", "output")]
    products, is_checked = _finest(
        grid.rows, rows, totals, cells.values[:, list(grid.columns)], cells.values[:, columns], sheet.where()
    )
    sums = [column for column, heading in grid.columns.items() if roles[column] in ("total", "output")]
    by_column = cells.values[products].T
    activities = _leaves(grid.columns, columns, sums, by_column)
    if len(activities) > MAX_SECTORS:
        raise InputError(
            f"{sheet.where()} has {len(activities):,} activities, and the limit is {MAX_SECTORS:,}."
        )
    beside = [
        Line(sheet, "column", c, labels[c], roles[c] or "total", by_column[c])
        for c in grid.columns
        if c not in activities
    ]
    supply = Supply(grid, cells, products, activities, beside, is_checked)
    if (negative := np.flatnonzero(supply.made.sum(0) < 0)).size:
        found = listing(grid.columns[activities[i]].shown for i in negative)
        raise Misread(
            f"{sheet.where()}: the output of {found} is negative. Correct it.", [show_supply(supply)]
        )
    return supply


def with_additions(supply: Supply, columns: list[int]) -> Supply:
    """Of these columns, which no activity of the use table answers to, those that add to supply or sum it."""
    grid, beside, activities = supply.grid, list(supply.beside), list(supply.activities)
    output = supply.cells.block(supply.products, [c for c in activities if c not in columns]).sum(1)
    slack = rounding_of(supply.made) * len(grid.columns) + 1e-7 * np.abs(output).max()
    for column in columns:
        labels, values = grid.columns[column].labels, supply.cells.values[supply.products, column]
        if abs(values.sum()) < 0.01 * np.abs(values).sum():
            role = "margins"
        elif partner(labels) == "provinces":
            role = "imports"
        elif is_sum_of(values, [output, *(line.values for line in beside)], slack):
            role = "total"
        else:
            continue
        activities.remove(column)
        beside.append(Line(grid.sheet, "column", column, labels, role, values))
    return replace(supply, activities=activities, beside=beside)


def _leaves(headings: dict[int, Heading], own: list[int], totals: list[int], values: Array) -> list[int]:
    """Without subtotals and "of which" lines."""
    order = sorted([*own, *totals])
    twins = [i for i in repeated(values[order]) if totals and order[i - 1] in own and order[i] in own]
    outline = find_outline(
        values[order],
        totals=[i for i, at in enumerate(order) if at in totals],
        of_which=[i for i, at in enumerate(order) if any(map(says_of_which, headings[at].labels))] + twins,
    )
    return [order[i] for i in outline.leaves if order[i] in own]


def _finest(
    headings: dict[int, Heading], rows: list[int], totals: list[int], wide: Array, made: Array, where: str
) -> tuple[list[int], bool]:
    """The products, and whether a row of totals confirms them. Rows under that total only split it again."""
    slack = rounding_of(made) * len(headings)
    stated = [row for row in totals if made[row].any()]
    for some in (rows, *([row for row in rows if row < total] for total in stated)):
        # A product that is a sum by chance must not go, so all of them are tried first.
        for products in (
            some,
            _leaves(headings, some, [row for row in stated if row <= max(some, default=0) + 1], wide),
        ):
            if any(agree(made[total], made[products].sum(0), slack) for total in stated):
                return products, True
    products = _leaves(headings, rows, stated, wide)
    largest = max(stated, key=lambda row: made[row].sum(), default=None)
    if largest is not None and (largest > max(rows) or made[largest].sum() > 0.9 * made[products].sum()):
        raise InputError(
            f'{where}, row {largest + 1}: "{headings[largest].shown}" comes to '
            f"{made[largest].sum():,.12g}, but the products come to {made[products].sum():,.12g}, and not "
            "every activity adds up. Look for a missing figure, or a product that is listed twice."
        )
    return products, False


def show_supply(supply: Supply) -> Reading:
    grid, reading = supply.grid, Reading(supply.grid.sheet)
    reading.add("labels", "title, and the activities' codes and names", range(grid.header_rows.stop))
    reading.add("labels", "the products' codes and names", grid.rows, grid.label_columns)
    size = f"{len(supply.products)} products by {len(supply.activities)} activities"
    reading.add("figures", f"supply table: {size}", supply.products, supply.activities)
    others = [row for row in grid.rows if row not in supply.products and supply.cells.values[row].any()]
    named = listing((f'"{grid.rows[row].shown[:40]}"' for row in others), 3)
    reading.add("check", f"not products, and not counted: {named}", others, grid.columns)
    return reading
