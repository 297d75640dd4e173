"""A pair of supply and use tables, found among the sheets of a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.account import Account
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.figures import Misread
from reportgen.inputs.tables.grid import Grid, Heading, find_grid, transposed
from reportgen.inputs.tables.identity import is_sum_of
from reportgen.inputs.tables.layout import Layout
from reportgen.inputs.tables.lines import having, shown
from reportgen.inputs.tables.roles import column_role, row_role
from reportgen.inputs.tables.stacked import split_tables
from reportgen.inputs.tables.supply import Supply, is_supply, read_supply, show_supply
from reportgen.inputs.tables.use import SupplyUse, partners, read_use
from reportgen.sheets.names import did_you_mean, listing, normalise
from reportgen.sheets.numbers import raise_all
from reportgen.sheets.reader import Sheet
from reportgen.sheets.reading import Reading
from reportgen.sheets.subtotals import rounding_of


@dataclass(frozen=True, eq=False)
class SupplyUseActivities:
    """What `import` takes from a supply table, and from its use table if it has one."""

    codes: tuple[str, ...]  # empty where the table has none
    names: tuple[str, ...]
    columns: tuple[int, ...]  # in `sheet`, the supply table
    output: Array
    value_added: Array | None
    sheet: Sheet
    title: str
    statement: Statement
    readings: tuple[Reading, ...]
    warnings: tuple[str, ...]
    has_use: bool


def find_pairs(sheets: Sequence[Sheet], config: NationalConfig) -> list[tuple[Grid, Grid]]:
    """Each supply table with each use table that has most of its products and activities."""
    if pairs := _pairs(sheets, config):
        return pairs
    tables = [table for sheet in sheets for table in split_tables(sheet)]
    return _pairs(tables, config) if len(tables) > len(sheets) else []


def _pairs(sheets: Sequence[Sheet], config: NationalConfig) -> list[tuple[Grid, Grid]]:
    grids = _grids(sheets) if len(sheets) > 1 else []
    supplies = _named(grids, "supply_sheet", config.supply_sheet) or [g for g in grids if is_supply(g, False)]
    uses = _named(grids, "use_sheet", config.use_sheet) or [grid for grid in grids if _is_use(grid)]
    return [
        (supply, use)
        for given in supplies
        for use in uses
        if use is not given
        and (config.supply_sheet or not _has_value_added(given))
        and (supply := _facing(given, use))
        and _share_most(supply.rows, use.rows)
        and _share_most(supply.columns, use.columns)
    ]


def _grids(sheets: Sequence[Sheet]) -> list[Grid]:
    return [grid for sheet in sheets if (grid := find_grid(sheet))]


def _facing(supply: Grid, use: Grid) -> Grid | None:
    """With products down the side, as the names in the use table show."""
    down, across, products, activities = (
        {normalise(name) for heading in side.values() for name in heading.names[:1]}
        for side in (supply.rows, supply.columns, use.rows, use.columns)
    )
    upright = len(down & products) + len(across & activities)
    return transposed(supply) if len(down & activities) + len(across & products) > 2 * upright else supply


def _named(grids: list[Grid], key: str, name: str | None) -> list[Grid]:
    found = [grid for grid in grids if name and normalise(grid.sheet.name) == normalise(name)]
    if name and not found:
        names = [grid.sheet.name for grid in grids]
        raise InputError(
            f'{key} = "{name}" is not a sheet of figures in the workbook.{did_you_mean(name, names)} '
            f"Its tables are: {listing(names) or 'none'}."
        )
    return found


def _is_use(grid: Grid) -> bool:
    last = min(grid.columns)
    roles = {column_role(grid.column_labels(column, last)) for column in grid.columns}
    return "exports" in roles or (_has_value_added(grid) and bool(roles & {"household", "other"}))


def _has_value_added(grid: Grid) -> bool:
    return any(row_role(heading.labels) == "value_added" for heading in list(grid.rows.values())[-30:])


def _share_most(own: dict[int, Heading], others: dict[int, Heading]) -> bool:
    found = [at for at in partners(list(own.values()), others) if at is not None]
    return len(found) >= max(2, (len(own) - 10) / 2)


def read_pair(pairs: Sequence[tuple[Grid, Grid]], config: NationalConfig) -> SupplyUse:
    """The pair that balances. Of one supply table's use tables, that which needs least estimating."""
    read, refusals = [], []
    for supply, use in pairs:
        try:
            read.append(read_use(read_supply(supply), use, config))
        except InputError as refusal:
            refusals.append(refusal)
    if not read:
        raise min(refusals, key=lambda each: each.misfit if isinstance(each, Misread) else 0.4)

    def merit(pair: SupplyUse) -> tuple[bool, bool]:
        return bool(having(pair.uses, "imports")), not having(pair.uses, "margins", "taxes")

    best = [pair for pair in read if merit(pair) == max(map(merit, read))]
    if len(best) > 1:
        found = listing(f'"{pair.supply.grid.sheet.name}" with "{pair.grid.sheet.name}"' for pair in best)
        raise InputError(
            f"{best[0].grid.sheet.path} has several pairs of supply and use tables: {found}. Hide the "
            'others or, for a national table, name yours with supply_sheet = "..." and use_sheet = "...".'
        )
    return best[0]


def statement_of(*grids: Grid) -> Statement:
    said = [Statement.of(grid.sheet, grid.title_cells, grid.header_rows.stop) for grid in grids]
    for other in said[1:]:
        other.year(said[0].year(), f'sheet "{grids[0].sheet.name}"')
    return Statement(tuple(text for each in said for text in each.texts))


def find_supply_alone(sheets: Sequence[Sheet]) -> list[Grid]:
    return [grid for grid in _grids(sheets) if is_supply(grid, alone=True) and not _has_value_added(grid)]


def find_use_alone(sheets: Sequence[Sheet], nearest: Layout | None) -> Grid | None:
    """Numbered products and activities pair off like sectors, but their names differ."""
    for grid in filter(_is_use, _grids(sheets)):
        names = {normalise(name) for heading in grid.columns.values() for name in heading.names}
        exports = [c for c, heading in grid.columns.items() if column_role(heading.labels) == "exports"]
        sold = [
            heading
            for row, heading in grid.rows.items()
            if heading.names
            and not row_role(heading.labels)
            and any(grid.sheet.cell(row, c) for c in exports)
        ]
        is_longer = nearest is not None and len(sold) > len(nearest.sectors) + 1
        if is_longer and sum(normalise(each.names[0]) in names for each in sold) < len(sold) / 2:
            return grid
    return None


def find_activities(sheets: Sequence[Sheet]) -> SupplyUseActivities | None:
    """None unless the sheets hold a supply table. One that is there and cannot be read is refused."""
    pair, value_added = None, None
    if pairs := find_pairs(sheets, NationalConfig()):
        pair = read_pair(pairs, NationalConfig())
        supply, value_added = pair.supply, pair.costs.value_added
    elif len(alone := find_supply_alone(sheets)) == 1:
        supply = read_supply(alone[0])
    elif alone:
        names = listing(grid.sheet.name for grid in alone)
        raise InputError(f"{sheets[0].path}: several sheets hold a supply table ({names}). Hide all but one.")
    else:
        return None
    readings, warnings = (pair.readings, pair.warnings) if pair else _checked_alone(supply)
    headings = [supply.grid.columns[column] for column in supply.activities]
    return SupplyUseActivities(
        codes=tuple(heading.code for heading in headings),
        names=tuple((*heading.names, heading.code)[0] for heading in headings),
        columns=tuple(supply.activities),
        output=supply.made.sum(0),
        value_added=value_added,
        sheet=supply.grid.sheet,
        title=supply.grid.title,
        statement=statement_of(supply.grid, *([pair.grid] if pair else [])),
        readings=readings,
        warnings=warnings,
        has_use=pair is not None,
    )


def _checked_alone(supply: Supply) -> tuple[tuple[Reading, ...], tuple[str, ...]]:
    cells, reading = supply.cells, show_supply(supply)
    if not supply.is_checked:
        missing = cells.missing_in(supply.products, supply.activities)
        raise_all(cells.missing_faults(missing, "no row of totals shows that it is 0"))
    made, totals = supply.made, [line for line in supply.beside if line.is_total or line.role == "output"]
    added = [line.values for line in having(supply.beside, "imports", "margins", "taxes")]
    slack = rounding_of(made) * len(supply.grid.columns)
    gaps = [line.values - made.sum(1) for line in totals if line.index > max(supply.activities)]
    if gaps and not any(
        np.abs(gap).max() <= slack + 1e-7 * made.max() or is_sum_of(gap, added, slack) for gap in gaps
    ):
        worst = supply.products[int(np.abs(min(gaps, key=lambda gap: np.abs(gap).sum())).argmax())]
        raise InputError(
            f'{cells.sheet.where(worst)}: the figures for "{supply.grid.rows[worst].shown}" do not '
            f"add up to {shown(totals)}. Look for a missing figure, or an activity that is listed twice."
        )
    account = Account(reading, supply.beside, supply.products)
    account.take(supply.beside, "left out", "not an activity")
    account.record()
    return (reading,), (*supply.warnings, *cells.zeros_note(supply.products, supply.activities))
