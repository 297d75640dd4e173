"""The frames of supply and use tables, among the sheets of a workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.detect.frame import Frame
from reportgen.inputs.tables.detect.grid import TableGrid, find_grid, grid_around
from reportgen.inputs.tables.detect.keys import has_labels_on_left, left_out_lines, named_block, parse_cells
from reportgen.inputs.tables.detect.lines import Candidate, lines_beside, lines_under
from reportgen.inputs.tables.detect.pairing import find_matches
from reportgen.inputs.tables.detect.supply import (
    find_block,
    is_supply_table,
    is_use_table,
    item_roles,
    supply_additions,
    total_fault,
)
from reportgen.inputs.tables.detect.views import split_tables, views_of
from reportgen.inputs.tables.detect.words import supply_role
from reportgen.inputs.tables.layout import Item, TableLayout
from reportgen.sheets.names import id_key, listing, normalise
from reportgen.sheets.reader import Sheet

GridPair = tuple[TableGrid, TableGrid]  # a supply table and a use table


def find_grids(sheet: Sheet, keys: NationalConfig, key: str) -> list[TableGrid]:
    """The sheet's table, upright and transposed as far as the keys allow. `key` is "supply" or "flows"."""
    grids: dict[bool, TableGrid] = {}
    for view in views_of(sheet, keys.supply_transposed if key == "supply" else keys.transposed):
        block = named_block(view, key, keys) if getattr(keys, key) else None
        if view.is_transposed in grids or (block and not has_labels_on_left(view, *block)):
            continue
        grid = find_grid(view)
        if block and not (grid and {*block[0]} <= {*grid.rows} and {*block[1]} <= {*grid.columns}):
            grid = grid_around(view, *block, id_column=min(block[1]) - 1)
        if grid:
            grids[view.is_transposed] = grid
    return list(grids.values())


def find_pairs(
    supplies: Sequence[Sheet], uses: Sequence[Sheet], keys: NationalConfig
) -> list[list[GridPair]]:
    """For each supply table and use table with mostly the same labels, the ways round in which they match."""
    if pairs := _pairs(supplies, uses, keys):
        return pairs
    parts = {sheet: split_tables(sheet) for sheet in (*supplies, *uses)}
    if keys.flows or keys.supply or all(len(each) == 1 for each in parts.values()):
        return []
    supplies, uses = ([part for sheet in side for part in parts[sheet]] for side in (supplies, uses))
    return _pairs(supplies, uses, keys)


def _pairs(supplies: Sequence[Sheet], uses: Sequence[Sheet], keys: NationalConfig) -> list[list[GridPair]]:
    """The pairs among whole sheets. Each pair's ways round are sorted by how many names they share."""
    is_named = keys.supply or keys.supply_sheet
    if len({*supplies, *uses}) < 2 and not is_named:
        return []
    supply_tables = [find_grids(sheet, keys, "supply") for sheet in supplies]
    supply_tables = [t for t in supply_tables if t and (is_named or is_supply_table(t[0], alone=False))]
    if not supply_tables:
        return []
    use_tables = []
    for grids in (find_grids(sheet, keys, "flows") for sheet in uses):
        use_tables.append([*filter(is_use_table, grids)] or (grids if keys.flows or keys.use_sheet else []))
    pairs = []
    for supply, use in product(supply_tables, use_tables):
        ways = [way for way in product(supply, use) if (keys.supply and keys.flows) or _share_most(*way)]
        pairs.append(sorted(ways, key=lambda way: -_shared_names(*way)))
    return [ways for ways in pairs if ways]


def _share_most(supply: TableGrid, use: TableGrid) -> bool:
    """Whether they are two tables, and about half of the first's rows and columns are in the second."""
    for own, others in ((supply.down, use.down), (supply.across, use.across)):
        if sum(at is not None for at in find_matches([*own.values()], others)) < max(2, (len(own) - 10) / 2):
            return False
    return supply.view.source is not use.view.source


def _shared_names(supply: TableGrid, use: TableGrid) -> int:
    down, across, products, activities = (
        {normalise(name) for item in side.values() for name in item.names[:1]}
        for side in (supply.down, supply.across, use.down, use.across)
    )
    return len(down & products) + len(across & activities)


def pair_frames(ways: Sequence[GridPair], keys: NationalConfig) -> Iterator[Frame]:
    """A frame for each way round; and again with any product whose name passed for that of a role."""
    for supply, use in ways:
        yield from _frame(supply, use, keys, [])
        roles = {row: role for row, role in item_roles(supply.down).items() if role not in (None, "total")}
        matches = find_matches([supply.down[row] for row in roles], use.down)
        also = [row for row, at in zip(roles, matches, strict=True) if at is not None]
        if also and not keys.supply:
            yield from _frame(supply, use, keys, also)


def supply_block(
    grid: TableGrid, keys: NationalConfig, also: Sequence[int] = ()
) -> tuple[list[int], list[int], str]:
    """The products' rows, the activities' columns, and any fault that the table's own totals show."""
    if keys.supply:
        return *named_block(grid.view, "supply", keys), ""
    rows, columns, is_checked = find_block(grid, also)
    no_rows, no_columns = left_out_lines(grid.view, keys)
    rows, columns = [row for row in rows if row not in no_rows], [c for c in columns if c not in no_columns]
    return rows, columns, "" if is_checked or no_rows or not rows else total_fault(grid, rows, columns)


def _frame(supply: TableGrid, use: TableGrid, keys: NationalConfig, also: list[int]) -> Iterator[Frame]:
    """The frame of the products and activities that both tables have, unless those are too few."""
    products, activities, objection = supply_block(supply, keys, also)
    named = named_block(use.view, "flows", keys) if keys.flows else (use.rows, use.columns)
    row_of = _match({row: supply.down[row] for row in products}, {r: use.down[r] for r in named[0]}, keys)
    column_of = _match({c: supply.across[c] for c in activities}, {c: use.across[c] for c in named[1]}, keys)
    if min(len(row_of), len(column_of)) < 2:
        return
    # What is empty need not be in the use table, and columns after the last activity may be additions.
    no_rows = [row for row in products if row not in row_of]
    no_columns = [c for c in activities if c not in column_of and (c < max(column_of) or keys.supply)]
    lacking = [supply.down[row] for row in no_rows if supply.area([row], supply.columns).values.any()]
    lacking += [supply.across[c] for c in no_columns if supply.area(products, [c]).values.any()]
    if names := listing(each.shown for each in lacking):
        objection = (
            f'{supply.view.source.where()} has {names}, which the use table, sheet "{use.sheet.name}", '
            "lacks. Give each the same code or name in both, or name both blocks as supply and flows."
        )
    rows, columns = list(row_of.values()), list(column_of.values())
    layout = TableLayout(
        keys,
        sectors=_with_ids([supply.across[column] for column in column_of]),
        products=tuple(supply.down[row] for row in row_of),
        flows=use.area(rows, columns),
        supply=supply.area(row_of, column_of),
        statements=(supply.statement, use.statement),
    )
    lines = supply_additions(supply, [*row_of], [*column_of])
    lines += map(_as_use, lines_beside(use, rows, columns))
    lines += [line for line in lines_under(use, rows, columns) if line.values.any()]
    yield Frame(layout, lines, objection)


def _match(own: dict[int, Item], others: dict[int, Item], keys: NationalConfig) -> dict[int, int]:
    """Where each row or column is in the use table: by label, or in order where keys list them so."""
    matches = find_matches([*own.values()], others)
    is_listed = keys.supply and parse_cells(keys.flows or "").is_listed
    if keys.flows and len(own) == len(others) and (is_listed or None in matches):
        matches = [*others]
    return {at: match for at, match in zip(own, matches, strict=True) if match is not None}


def _with_ids(activities: list[Item]) -> tuple[Item, ...]:
    """The activities, each with an id of its own: its code, or else its name, or else its number."""
    for ids in ([each.id for each in activities], [each.name_or_id for each in activities]):
        if len({*map(id_key, ids)} - {""}) == len(ids):
            return tuple(replace(each, id=id) for each, id in zip(activities, ids, strict=True))
    return tuple(replace(each, id=str(number)) for number, each in enumerate(activities, 1))


def _as_use(line: Candidate) -> Candidate:
    """The column, with any role that only a use table's columns have."""
    if (added := supply_role(line.labels[:1])) in ("margins", "taxes_by_product"):
        return replace(line, role=added)
    if line.role is None and line.partner and not line.is_total and not line.says("داخلی$"):
        # Its heading names only a place. The balance will show if the direction is wrong.
        is_inward = line.values.sum() < 0 or line.says("from|^(ورود|خرید|از)")
        return replace(line, role="imports" if is_inward else "exports")
    return line
