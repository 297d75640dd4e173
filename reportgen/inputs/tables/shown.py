"""The reading of a symmetric table, as `check --details` shows it."""

import numpy as np

from reportgen.inputs.tables.account import Account
from reportgen.inputs.tables.fit import Fit
from reportgen.inputs.tables.identity import is_sum_of
from reportgen.inputs.tables.layout import Layout
from reportgen.inputs.tables.lines import having, shown
from reportgen.inputs.tables.roles import VALUE_ADDED_PARTS
from reportgen.inputs.tables.uses import outline_lines
from reportgen.inputs.tables.wages import Wages
from reportgen.sheets.names import listing
from reportgen.sheets.reading import Reading


def show_layout(layout: Layout) -> Reading:
    reading, columns = Reading(layout.sheet), layout.columns
    seconds, subtotals = list(layout.second_rows.values()), layout.subtotals
    body = [*layout.rows, *seconds, *layout.sum_rows, *layout.other_rows, *(each.row for each in subtotals)]
    reading.add("labels", "title and headings", range(min(body)))
    reading.add("labels", "codes and names", body, layout.label_columns)
    kind = "domestic flows" if layout.second_is == "added" else "flows"
    ids = f"{layout.sectors[0].id} to {layout.sectors[-1].id}"
    reading.add("figures", f"{kind} among {len(columns)} sectors, {ids}", layout.rows, columns)
    wide = [*columns, *layout.other_columns]
    second = "imports, added to the block of domestic uses" if layout.second_is == "added" else None
    reading.add("trade", second or "the domestic or imported part of the flows", seconds, wide)
    reading.add("check", "the sum of the domestic and imported blocks", layout.sum_rows, wide)
    inner = f"sums or parts of sectors, not counted again: {listing((each.id for each in subtotals), 4)}"
    reading.add("check", inner, [row for each in subtotals for row in (each.row, *each.repeats)], wide)
    reading.add("check", inner, body, [each.column for each in subtotals])
    return reading


def show_fit(fit: Fit, wages: Wages | None) -> tuple[Reading, list[str]]:
    """With warnings for whatever is counted or left out on the strength of the balance alone."""
    margins, layout = fit.margins, fit.margins.layout
    reading = show_layout(layout)
    beside = Account(reading, margins.columns, layout.rows)
    below = Account(reading, margins.rows, layout.columns)
    for account in (beside, below):
        account.take([fit.output], "output", "output")
    if wages:
        below.take(wages.lines, "costs", "compensation of employees")
    beside.count(fit.uses)
    below.count({line: sign for line, sign in fit.uses.items() if line.axis == "row"})
    below.count(fit.costs.counted, are_costs=True)
    if fit.misfit:
        beside.record()
        below.record()
        for axis, side, places in (("row", fit.rows, layout.rows), ("column", fit.columns, layout.columns)):
            failing = [places[i] for i in side.failing]
            cells = (failing, layout.label_columns) if axis == "row" else ([layout.header_row], failing)
            reading.add("doubt", f"{axis}s that do not balance", *cells)
        return reading, []

    size, output, flows = len(margins.flows), fit.output.values, margins.flows
    slack = margins.rounding * (size + len(margins.rows) + len(margins.columns)) + 1e-6 * output.max()
    imports = {line: sign for line, sign in fit.uses.items() if line.role == "imports" and line.axis == "row"}
    beside.close(fit.uses, [flows.sum(1), output], margins.sums, slack)
    lines, outline = outline_lines(margins.rows, dict(zip(layout.rows, flows, strict=True)), margins.rounding)
    linked = {i for total, parts in outline.sums.items() for i in (total, *parts) if lines[total]}
    known = [flows.sum(0), margins.second_flows.sum(0), output]
    below.close(fit.costs.counted | imports, known, [line for i in linked if (line := lines[i])], slack)
    for side in (fit.rows, fit.columns)[: 2 - fit.costs.is_residual]:
        reading.note(f"Every {side.axis} balances: the largest gap is {np.abs(side.gaps).max():,.3g}.")
    if wages:
        reading.note(wages_note(wages, fit.costs.value_added, [place.id for place in layout.sectors]))
    else:
        reading.note("There is no row of wages, and so no income or type II multipliers.")
    unknown = [
        line for line in having(margins.rows, None) if not line.is_total and line not in fit.costs.counted
    ]
    parts = [line.values for line in [*unknown, *having(margins.rows, *VALUE_ADDED_PARTS)]]
    if unknown and not wages and is_sum_of(fit.costs.value_added, parts, slack, (0, 1)):
        below.warnings.append(
            f"{layout.sheet.where()}: no row of wages was recognised. If it is among {shown(unknown)}, name "
            f"it under [national_table], as compensation = {unknown[0].index + 1}."
        )
    if wages and not having(fit.uses, "household"):
        reading.note("There is no column of households' consumption, and so no type II multipliers.")
    return reading, [*beside.warnings, *below.warnings]


def wages_note(wages: Wages, value_added: np.ndarray, ids: list[str]) -> str:
    if wages.is_confirmed:
        return "Compensation of employees and the other parts of value added add up to it."
    above = [id for id, is_above in zip(ids, wages.values > value_added, strict=True) if is_above]
    return f"Compensation of employees is within value added{f', except in {listing(above)}' * bool(above)}."
