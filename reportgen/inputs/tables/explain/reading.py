"""What each part of a layout's sheets was taken for, as `check --details` and `--reading` show it."""

from itertools import groupby

import numpy as np

from reportgen.inputs.tables.cells import Cells
from reportgen.inputs.tables.explain.shares import describe_shares, implausible_shares
from reportgen.inputs.tables.layout import ABSENT, Area, Assignment, TableLayout
from reportgen.inputs.tables.read.balance import Balance, add_up
from reportgen.inputs.tables.read.wages import are_wages_confirmed
from reportgen.sheets.names import listing
from reportgen.sheets.reading import Reading, Role

_MEANINGS: dict[str, tuple[Role, str]] = {
    "final_demand": ("final use", "final demand"),
    "imported_final_demand": ("final use", "the second block's final demand"),
    "exports": ("trade", "exports"),
    "imports": ("trade", "imports, by product"),
    "imported_inputs": ("trade", "imported inputs, by buyer"),
    "margins": ("costs", "trade and transport margins"),
    "taxes_by_product": ("costs", "taxes less subsidies, by product"),
    "taxes_on_products": ("costs", "taxes less subsidies on products"),
    "other_costs": ("costs", "a cost outside value added"),
    "value_added": ("costs", "value added"),
    "compensation": ("costs", "compensation of employees"),
    "output": ("output", "output"),
    "leave_out": ("check", "not counted"),
}


def show_layout(layout: TableLayout) -> tuple[Reading, ...]:
    """A reading of each sheet. The last is that of the flows, and has the notes on the whole table."""
    readings: dict[Cells, Reading] = {}

    def mark(area: Area, role: Role, meaning: str) -> None:
        if area.cells not in readings:
            readings[area.cells] = show_labels(area)
        readings[area.cells].add(role, meaning, {*area.rows} - {ABSENT}, {*area.columns} - {ABSENT})

    size, products = len(layout.sectors), len(layout.products)
    if layout.supply:
        mark(layout.supply, "figures", f"supply table: {products} products by {size} activities")
    flows = f"flows among {size} sectors, {layout.sectors[0].id} to {layout.sectors[-1].id}"
    mark(
        layout.flows, "figures", "use table: each activity's use of each product" if layout.supply else flows
    )
    if layout.second:
        mark(layout.second, "trade", layout.second_key.replace("_", " "))
    in_order = sorted(layout.assignments, key=lambda each: (each.line.is_row, each.line.index))
    for (cells, _, role, meaning), run in groupby(in_order, _kind):
        lines = [each.line for each in run]
        rows, columns = zip(*((line.area.rows, line.area.columns) for line in lines), strict=True)
        labels = listing((line.shown.removeprefix(line.place).strip() or "no label" for line in lines), 3)
        mark(Area(cells, sum(rows, ()), sum(columns, ())), role, f"{meaning}: {labels}")
    main = readings.pop(layout.flows.cells)
    _show_sums(main, add_up(layout))
    return (*readings.values(), main)


def show_labels(area: Area) -> Reading:
    """A reading of the area's sheet that has only its titles and labels so far."""
    reading, cells = Reading(area.sheet), area.cells
    reading.add("labels", "title and headings", range(min(cells.rows)))
    others = set(range(area.sheet.width)) - set(cells.columns)
    filled = [column for column in others if any(area.sheet.text(row, column) for row in cells.rows)]
    reading.add("labels", "codes and names", cells.rows, filled)
    return reading


def _kind(each: Assignment) -> tuple[Cells, bool, Role, str]:
    """What neighbouring lines must share to be shown as one."""
    key, _, use = each.role.partition(".")
    role, meaning = _MEANINGS[key]
    partner = {"provinces": "other provinces", "abroad": "abroad"}.get(each.partner or "")
    remarks = [
        meaning,
        use,
        partner,
        "with its sign turned" if each.sign < 0 else "",
        each.doubt and "in doubt",
    ]
    return (
        each.line.area.cells,
        each.line.is_row,
        "doubt" if each.doubt else role,
        ", ".join(filter(None, remarks)),
    )


def _show_sums(reading: Reading, balance: Balance) -> None:
    """Marks the rows and columns that fail, and notes what the sums confirm."""
    flows = balance.layout.flows
    down, across = (balance.columns, balance.rows) if flows.is_transposed else (balance.rows, balance.columns)
    labels = [column for part in reading.parts if part.role == "labels" for column in part.columns or ()]
    reading.add("doubt", "rows that do not balance", [flows.rows[i] for i in down.failing], labels)
    heading = [max(min(flows.cells.rows) - 1, 0)]
    reading.add("doubt", "columns that do not balance", heading, [flows.columns[i] for i in across.failing])
    if not balance.misfit:
        largest = max(np.abs(down.gaps).max(), np.abs(across.gaps).max())
        reading.note(f"Every row and column balances: the largest gap is {largest:,.3g}.")
        reading.notes += [describe_shares(balance), *(doubt.en for doubt in implausible_shares(balance))]
    if not balance.layout.having("compensation"):
        reading.note("There is no row of wages, and so no income or type II multipliers.")
    elif are_wages_confirmed(balance):
        reading.note("Compensation of employees and the other parts of value added add up to it.")
