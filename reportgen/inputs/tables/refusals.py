"""The refusals of a symmetric table: each names its cause, and what mends it."""

from collections import Counter

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.tables.faults import crossings, unit_slip, wider_tolerance
from reportgen.inputs.tables.figures import Misread
from reportgen.inputs.tables.fit import Fit, Margins
from reportgen.inputs.tables.layout import NAME_THE_RANGES, Layout
from reportgen.inputs.tables.lines import Line, having, shown
from reportgen.inputs.tables.roles import column_role, row_role
from reportgen.inputs.tables.shown import show_fit, show_layout
from reportgen.inputs.tables.uses import final_uses
from reportgen.sheets.names import listing
from reportgen.sheets.subtotals import agree


def require_sound(fit: Fit) -> None:
    """Balance is not enough: a table can balance with a part missing, or with a sector taken for a margin."""
    margins, output = fit.margins, fit.output.values
    layout, where = margins.layout, margins.layout.sheet.where()
    _require_upright(margins)
    _require_distinct(fit)
    if (negative := np.flatnonzero((output < 0) & ~fit.specks)).size:
        found = listing(f"{layout.sectors[i].id} is negative ({output[i]:,.10g})" for i in negative)
        raise Misread(f"{where}: output of {found}. Correct it.", [show_layout(layout)], fit.misfit)
    message = _unpaired(fit) or _missing_part(fit) or (_imbalance(fit) if fit.misfit else None)
    if message:
        raise Misread(message, [show_fit(fit, None)[0]], fit.misfit)


def no_output(margins: Margins) -> Misread:
    _require_upright(margins)
    message = _lacks(margins, '"output" row', margins.rows, "output = 12")
    return Misread(message, [show_layout(margins.layout)])


def second_row(layout: Layout, nearest: Misread | None) -> Misread:
    place = min((each for each in layout.sectors if each.repeats), key=lambda each: each.repeats)
    return Misread(
        f"{layout.sheet.where(place.repeats[0])}: sector {place.id} has a second row, after row "
        f"{place.row + 1}, and the table does not balance with them as domestic and imported flows. Keep "
        f"one. {NAME_THE_RANGES}",
        nearest.readings if nearest else [show_layout(layout)],
    )


def _require_upright(margins: Margins) -> None:
    has_exports_row = any(column_role(each.labels, codes=False) == "exports" for each in margins.rows)
    if has_exports_row and any(row_role(each.labels) == "value_added" for each in margins.columns):
        raise InputError(
            f"{margins.layout.sheet.where()} is transposed: exports is a row and value added a column. "
            "Rows must sell and columns buy."
        )


def _require_distinct(fit: Fit) -> None:
    """Two lines under one label cannot be told apart, by us or in the results."""
    where = fit.margins.layout.sheet.where()
    rows = [each for each in fit.margins.rows if each.role not in (None, "memo", "total", "unnamed")]
    for labels, count in Counter(each.labels for each in rows if not each.is_named).items():
        if count > 1 and len({each.role for each in rows if each.labels == labels}) == 1:
            raise InputError(f'{where}: {count} rows are labelled "{labels[0]}". Keep one. {NAME_THE_RANGES}')
    for label, count in Counter(each.label for each in having(fit.uses, None) if not each.is_total).items():
        if count > 1:
            raise InputError(f'{where}: {count} columns are headed "{label}". Keep one, or rename it.')


def _unpaired(fit: Fit) -> str | None:
    """A sector spelled two ways passes for a cost and a final use. But it sells what it makes."""
    layout, values = fit.margins.layout, fit.margins.cells.values
    columns = {line: sign for line, sign in fit.uses.items() if line.axis == "column"}
    paid = [line.index for line in having(fit.margins.rows, "value_added", "surplus", "compensation")]
    rows = having(fit.margins.rows, None, "memo", "imports", "taxes_on_products", "adjustment", "total")
    for row in (line for line in rows if not line.is_total):
        sold = row.values.sum() + sum(sign * values[row.index, line.index] for line, sign in columns.items())
        for column in columns:
            if not values[paid, column.index].any() and (paid or row.role or column.role):
                continue
            made = column.values.sum() + sum(
                values[line.index, column.index] for line in {row, *fit.costs.counted}
            )
            stated = values[fit.output.index, column.index] if fit.output.axis == "row" else made
            is_sole = row.role is column.role is None and _trades(fit, row)
            if is_sole or (sold and any(agree(each, sold, 0.002 * abs(sold)) for each in (made, stated))):
                return (
                    f'{layout.sheet.where(row.index, column.index)}: the row "{row.label}" and the column '
                    f'"{column.label}" look like one sector. Give both the same label'
                    f"{_by_place(layout, row, column)}."
                )
    return None


def _trades(fit: Fit, row: Line) -> bool:
    trade = [line.index for line in having(fit.margins.columns, "exports", "imports")]
    return bool(fit.margins.cells.values[row.index, trade].any())


def _by_place(layout: Layout, row: Line, column: Line) -> str:
    rows, columns = [*layout.rows, row.index], [*layout.columns, column.index]
    if layout.sheet.is_mirrored or any(max(some) - min(some) >= len(some) for some in (rows, columns)):
        return f". {NAME_THE_RANGES.removesuffix('.')}"
    span = f"{layout.sheet.address(min(rows), min(columns))}:{layout.sheet.address(max(rows), max(columns))}"
    return f', or, if rows and columns are in one order, write flows = "{span}" under [national_table]'


def _missing_part(fit: Fit) -> str | None:
    margins = fit.margins
    if not having(fit.uses, "exports"):
        if net := having(margins.columns, "net_exports"):
            return (
                f"{margins.layout.sheet.where()} has only net exports, in {shown(net)}. Give exports and "
                'imports apart: it has no "exports" column.'
            )
        return _lacks(margins, '"exports" column', margins.columns, 'exports = "X"')
    if not final_uses(fit.uses):
        return _lacks(margins, "final demand column", margins.columns, 'final_demand = { household = "X" }')
    if having([*fit.uses, *margins.rows], "imports") or margins.layout.second_is:
        return None
    taken = [line for line in having(fit.uses, None, "other") if fit.uses[line] * line.values.sum() < 0]
    taken.sort(key=lambda line: -abs(line.values.sum()))
    letters = taken[0].place.removeprefix("column ") if taken else "X"
    if taken and any(line.label.upper() == letters for line in margins.columns):
        letters = taken[0].label  # a heading outranks letters
    message = _lacks(margins, '"imports" column', margins.columns, f'imports = "{letters}"')
    if rows := [line for line in having(margins.rows, None) if not line.is_total]:
        message += f' If imports are in {shown(rows)}, begin their labels with "imports".'
    return message + f" The rows balance with {shown(taken[:1])} taken away." * (
        bool(taken) and not fit.misfit
    )


def _lacks(margins: Margins, part: str, lines: list[Line], key: str) -> str:
    return (
        f"{margins.layout.sheet.where()} has no {part}. Outside its {len(margins.flows)} sectors it has: "
        f"{listing((line.label for line in lines), 12) or 'nothing'}. Add or rename it, or name it under "
        f"[national_table], as {key}: see docs/national-tables.md."
    )


def _imbalance(fit: Fit) -> str:
    margins, output = fit.margins, fit.output.values
    layout, sheet, cells = margins.layout, margins.layout.sheet, margins.cells
    lines = [f"{sheet.where()} does not balance.", *fit.rows.described(), *fit.columns.described()]
    missing = [
        *cells.missing_in([layout.rows[i] for i in fit.rows.failing], range(sheet.width)),
        *cells.missing_in(range(len(sheet.rows)), [layout.columns[i] for i in fit.columns.failing]),
    ]
    lines += cells.missing_faults(sorted(set(missing))[:40], "with 0 there the table does not balance")
    for i, j in crossings(fit.rows, fit.columns):
        at, gap = (layout.rows[i], layout.columns[j]), fit.rows.gaps[i]
        if at not in missing:
            lines.append(
                f"Cell {sheet.address(*at)} is where such a row and column cross: both would balance with "
                f"{cells.values[at] - gap:,.10g} in place of {cells.values[at]:,.10g}"
                + (", unless it is that sector's output that is wrong." if i == j else ".")
            )
    if strays := [line for line in having([*margins.rows, *margins.columns], None) if not line.is_total]:
        lines.append(f"Not recognised: {shown(strays)}. A sector needs the same label on both sides.")
    lines += wider_tolerance(fit.rows, fit.columns)
    lines += unit_slip(margins.all_flows, fit.costs.value_added, output, output + fit.columns.gaps)
    lines.append(
        f"Output was read from {fit.output.shown}, and final demand as: {listing(final_uses(fit.uses))}. "
        f"Correct the figures; `check --details` shows the whole reading. {NAME_THE_RANGES}"
    )
    return "\n".join(lines)
