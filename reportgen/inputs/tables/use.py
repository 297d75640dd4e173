"""A use table, read against its supply table: the same products and activities, and both in balance."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.account import Account
from reportgen.inputs.tables.cells import Cells, read_cells
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.costs import Costs, read_costs
from reportgen.inputs.tables.faults import Side
from reportgen.inputs.tables.figures import Misread
from reportgen.inputs.tables.grid import Grid, Heading
from reportgen.inputs.tables.identity import Precision, settle
from reportgen.inputs.tables.lines import Line, Weights, having, shown, summed, ways_to_count
from reportgen.inputs.tables.named import named_columns, named_rows
from reportgen.inputs.tables.pairing import key_forms
from reportgen.inputs.tables.roles import column_role, row_role, supply_role
from reportgen.inputs.tables.supply import Supply, show_supply, with_additions
from reportgen.inputs.tables.uses import by_partner, final_uses, outline_lines, propose_uses
from reportgen.inputs.tables.wages import Wages, read_wages
from reportgen.sheets.names import listing, normalise
from reportgen.sheets.reading import Reading
from reportgen.sheets.subtotals import rounding_of

_ADDED_TO_SUPPLY = ("imports", "margins", "taxes")


@dataclass(frozen=True, eq=False)
class SupplyUse:
    """Arrays follow the supply table's products and activities."""

    supply: Supply
    grid: Grid  # of the use table
    used: Array
    uses: Weights  # with the signs under which they add up to each product's output
    costs: Costs
    wages: Wages | None
    readings: tuple[Reading, Reading]
    warnings: tuple[str, ...]


def partners(own: Sequence[Heading], others: dict[int, Heading]) -> list[int | None]:
    """Where each of a supply table's products or activities is in the use table: by name, or else by code."""
    found: list[int | None] = [None] * len(own)
    ways = [
        (a, b)
        for a in key_forms([each.code for each in own])
        for b in key_forms([each.code for each in others.values()])
    ]
    names = [[normalise("".join(each.names[:1])) for each in some] for some in (own, others.values())]
    ways.insert(0, (names[0], names[1]))
    ways.sort(key=lambda way: -len({*way[0]} & {*way[1]} - {""}))
    # Codes that only count the rows say nothing if the two tables are in different orders; names do.
    counts = Counter([*names[0], *names[1]])
    for keys, theirs in [([name * (counts[name] == 2) for name in names[0]], names[1]), *ways]:
        free: dict[str, list[int]] = {}
        for key, at in zip(theirs, others, strict=True):
            free.setdefault(key, []).extend([at] * (at not in found))
        for i, key in enumerate(keys):
            if found[i] is None and key and free.get(key):
                found[i] = free[key].pop(0)
    return found


def read_use(supply: Supply, grid: Grid, config: NationalConfig) -> SupplyUse:
    sheet, source = grid.sheet, supply.grid
    supply, rows, columns = _matched(supply, grid)
    own_rows, own_columns = set(rows), set(columns)
    cells = read_cells(
        sheet, list(grid.rows), list(grid.columns), lambda r, c: r in own_rows or c in own_columns
    )
    used, made = cells.block(rows, columns), supply.made
    rounding = max(rounding_of(used), rounding_of(made))
    below = [
        Line(sheet, "row", row, heading.labels, row_role(heading.labels), cells.values[row, columns])
        for row, heading in grid.rows.items()
        if row not in own_rows and cells.values[row].any()
    ]
    below = named_rows(below, config, sheet.where())
    beside = [_column(grid, cells, c, rows, max(columns)) for c in grid.columns if c not in own_columns]
    beside = named_columns(beside, config, sheet.where())

    # Imports, margins and taxes may stand in either table, or in both.
    additions = having([*supply.beside, *beside], *_ADDED_TO_SUPPLY)
    sales = [line for line in beside if line not in additions]
    sales, choices, sums = propose_uses(sales, dict(zip(columns, used.T, strict=True)), rounding)
    for role in _ADDED_TO_SUPPLY:
        kind = having(additions, role)
        tables = [[line for line in kind if line.sheet is each] for each in (source.sheet, sheet)]
        proposed = max((by_partner(some, rounding) for some in tables), key=len)
        ways = ways_to_count(kind, proposed, optional=True, subtracted=role == "imports")
        if role != "imports":
            ways = [{line: -sign for line, sign in way.items()} for way in ways] + ways[:1]
        choices.append(ways)
    terms = len(source.columns) + len(grid.columns)
    scale = np.maximum(made.sum(1), np.abs(used).sum(1) + np.abs(summed(choices[-3][0], len(rows))))
    by_product = Precision.of(scale, rounding, terms, config.tolerance)
    by_activity = Precision.of(made.sum(0), rounding, len(source.rows) + len(grid.rows), config.tolerance)
    final = made.sum(1) - used.sum(1)
    uses = settle(final, choices, by_product)
    costs = read_costs(below, made.sum(0) - used.sum(0), by_activity, bool(having(uses, "imports")))

    products = [source.rows[row].shown for row in supply.products]
    activities = [source.columns[column].shown for column in supply.activities]
    gaps = summed(uses, len(rows)) - final
    sides = (
        Side("product", products, "uses less imports, margins and taxes", made.sum(1), gaps, by_product),
        Side("activity column", activities, "inputs and value added", made.sum(0), costs.gaps, by_activity),
    )
    readings = (show_supply(supply), _show_use(grid, rows, columns))
    accounts = (
        Account(readings[0], supply.beside, supply.products),
        Account(readings[1], [*sales, *additions], rows),
        Account(readings[1], below, columns),
    )
    for account, counted in zip(accounts, (uses, uses, costs.counted), strict=True):
        account.count(counted, are_costs=counted is costs.counted)
    if message := _fault(supply, cells, (rows, columns), uses, sides) or _unsupplied(costs, uses, cells):
        for account in accounts:
            account.record()
        raise Misread(message, readings, sum(len(side.failing) / len(side.gaps) for side in sides) / 2)

    wages = read_wages(below, costs.value_added, made.sum(0), activities, by_activity)
    if wages:
        accounts[2].take(wages.lines, "costs", "compensation of employees")
        wages.require_known(cells, columns, made.sum(0))
    slack = rounding * max(terms, len(grid.rows)) + 1e-6 * made.max()
    known = [made.sum(1), used.sum(1)]
    accounts[0].close(uses, known, _sums(supply.beside, supply.activities, made.T, rounding), slack)
    accounts[1].close(uses, known, sums, slack)
    accounts[2].close(costs.counted, [made.sum(0), used.sum(0)], _sums(below, rows, used, rounding), slack)
    warnings = [warning for account in accounts for warning in account.warnings]
    warnings += [*supply.warnings, *cells.notes, *(wages.warnings if wages else [])]
    warnings += supply.cells.zeros_note(supply.products, source.columns) + cells.zeros_note(
        rows, grid.columns
    )
    if costs.is_residual:
        warnings.append(f"{sheet.where()} has no value added row, so value added is what is left of output.")
    for side in sides[: 2 - costs.is_residual]:
        readings[1].note(f"Every {side.axis} balances: the largest gap is {np.abs(side.gaps).max():,.3g}.")
    return SupplyUse(supply, grid, used, uses, costs, wages, readings, tuple(warnings))


def _matched(supply: Supply, grid: Grid) -> tuple[Supply, list[int], list[int]]:
    """The use table's rows and columns. What is empty in the supply table need not be there."""
    source, values = supply.grid, supply.cells.values
    rows = partners([source.rows[row] for row in supply.products], grid.rows)
    candidates = supply.activities
    columns = partners([source.columns[column] for column in candidates], grid.columns)
    matched = [c for c, at in zip(supply.activities, columns, strict=True) if at is not None]
    supply = with_additions(supply, [c for c in supply.activities if c > max(matched, default=c)])
    products = zip(supply.products, rows, strict=True)
    activities = [(c, at) for c, at in zip(candidates, columns, strict=True) if c in supply.activities]
    alone = [f'the product "{source.rows[r].shown}"' for r, at in products if at is None and values[r].any()]
    alone += [
        f'the column "{source.columns[c].shown}"' for c, at in activities if at is None and values[:, c].any()
    ]
    if alone:
        raise Misread(
            f'{source.sheet.where()} has {listing(alone)}, which the use table, sheet "{grid.sheet.name}", '
            "lacks. Give each product and activity the same code or name in both. A column of the supply "
            'table that is no activity needs a heading such as "imports", "margins", "taxes" or "total".',
            [show_supply(supply)],
        )
    kept = [i for i, at in enumerate(rows) if at is not None]
    supply = replace(
        supply,
        products=[supply.products[i] for i in kept],
        activities=matched,
        beside=[replace(line, values=line.values[kept]) for line in supply.beside],
    )
    return supply, [at for at in rows if at is not None], [at for at in columns if at is not None]


def _column(grid: Grid, cells: Cells, column: int, rows: list[int], last_activity: int) -> Line:
    labels = grid.column_labels(column, last_activity)
    added = supply_role(labels[:1])
    role = added if added in ("margins", "taxes") else column_role(labels)
    line = Line(grid.sheet, "column", column, labels, role, cells.values[rows, column])
    if role is None and line.partner and not line.is_total and not line.says("داخلی$"):
        # Its heading names only a place. The balance will show if the direction is wrong.
        is_inward = line.values.sum() < 0 or line.says("from|^(ورود|خرید|از)")
        return replace(line, role="imports" if is_inward else "exports")
    return line


def _sums(lines: list[Line], sectors: list[int], values: Array, rounding: float) -> list[Line]:
    ordered, outline = outline_lines(lines, dict(zip(sectors, values, strict=True)), rounding)
    return [line for total, parts in outline.sums.items() for i in (total, *parts) if (line := ordered[i])]


def _show_use(grid: Grid, rows: list[int], columns: list[int]) -> Reading:
    reading = Reading(grid.sheet)
    reading.add("labels", "title and headings", range(grid.header_rows.stop))
    reading.add("labels", "codes and names", grid.rows, grid.label_columns)
    reading.add("figures", "use table: what each activity uses of each product", rows, columns)
    return reading


def unearned_margins(uses: Weights, where: str) -> list[str]:
    """What the buyers of goods pay in margins, trade and transport must earn."""
    lines = [x for x in having(uses, "margins") if abs(x.values.sum()) > 0.01 * np.abs(x.values).sum()]
    return [
        f"{where}: the margins in {shown(lines)} do not add up to 0. Enter them as negative in the rows of "
        "the trade and transport services."
    ] * bool(lines)


def _unsupplied(costs: Costs, uses: Weights, cells: Cells) -> str | None:
    """A product that the supply table omits would pass for a cost. But costs are not imported."""
    imports = [line.index for line in having(uses, "imports") if line.sheet is cells.sheet]
    if rows := [line for line in having(costs.counted, None) if cells.values[line.index, imports].any()]:
        return (
            f"{cells.sheet.where()}, {shown(rows)}: the supply table lacks this product. Add it there under "
            "the same code or name, with zeros if nobody makes it."
        )
    return None


def _fault(
    supply: Supply, cells: Cells, used: tuple[list[int], list[int]], uses: Weights, sides: tuple[Side, Side]
) -> str | None:
    sheet, made = cells.sheet, supply.cells
    if not having(uses, "exports") or not final_uses(uses):
        return (
            f"{sheet.where()} needs columns of final uses and of exports after its activities. Add or "
            'rename them, as "households", "investment" and "exports".'
        )
    if not any(side.failing for side in sides):
        return None
    lines = [f'{sheet.where()} does not balance with the supply table, sheet "{made.sheet.name}".']
    lines += [line for side in sides for line in side.described()]
    for table, (rows, columns) in ((made, (supply.products, supply.activities)), (cells, used)):
        missing = table.missing_in([rows[i] for i in sides[0].failing], range(table.sheet.width))
        missing += table.missing_in(range(len(table.sheet.rows)), [columns[i] for i in sides[1].failing])
        lines += table.missing_faults(sorted(set(missing))[:40], "with 0 there the tables do not balance")
    lines += unearned_margins(uses, made.sheet.where())
    if not having(uses, "margins") and len(sides[0].failing) > 1 and not sides[1].failing:
        lines.append("If uses are at purchasers' prices, the supply table needs its margins and taxes.")
    return "\n".join([*lines, "Correct the figures; `check --details` shows the whole reading."])
