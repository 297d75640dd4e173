"""What `import` takes from a province's supply table, and from its use table if it has one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.config import NationalConfig, keys_beside
from reportgen.inputs.tables.detect.grid import TableGrid
from reportgen.inputs.tables.detect.keys import parse_cells
from reportgen.inputs.tables.detect.supply import is_supply_table, supply_additions
from reportgen.inputs.tables.detect.supply_use import find_grids, supply_block
from reportgen.inputs.tables.detect.words import supply_role
from reportgen.inputs.tables.explain.draft import write_draft
from reportgen.inputs.tables.explain.notes import notes_on_cells, table_notes
from reportgen.inputs.tables.explain.reading import show_labels, show_layout
from reportgen.inputs.tables.layout import SUBTRACTED, Area, Item, list_lines
from reportgen.inputs.tables.search import TableSearch
from reportgen.inputs.toml import read_toml
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import raise_all
from reportgen.sheets.reader import Sheet, sheets_named
from reportgen.sheets.reading import Reading
from reportgen.sheets.subtotals import agree, find_sum


@dataclass(frozen=True, eq=False)
class SupplyUseActivities:
    """Each activity's output and, if there is a use table, its value added."""

    codes: tuple[str, ...]  # empty where the table has none
    names: tuple[str, ...]
    columns: tuple[int, ...]  # in `sheet`, the supply table
    output: Array
    sheet: Sheet
    statement: Statement
    value_added: Array | None = None
    readings: tuple[Reading, ...] = ()
    warnings: tuple[str, ...] = ()
    layout: str = ""  # of a pair, as TOML

    @property
    def has_use(self) -> bool:
        return self.value_added is not None


def find_activities(
    sheets: Sequence[Sheet], layout: Path | None = None, supply_sheet: str | None = None
) -> SupplyUseActivities | None:
    """The activities in the sheets' supply table, or None if they have none. A faulty one is refused.

    `layout` is a file of keys, by default the one beside the workbook.
    """
    path = sheets[0].path
    layout = layout or keys_beside(path)
    keys = read_toml(layout, NationalConfig) if layout else NationalConfig()
    keys = keys.model_copy(update={"supply_sheet": supply_sheet}) if supply_sheet else keys
    keys_file = layout or path.with_suffix(".toml")
    if (pair := TableSearch(sheets, keys, keys_file).pair()) and (supply := pair.layout.supply):
        return replace(
            _activities(supply, pair.layout.sectors, pair.layout.statement),
            value_added=pair.value_added,
            readings=show_layout(pair.layout),
            warnings=table_notes(pair),
            layout=write_draft(pair.layout, keys_file),
        )
    name = parse_cells(keys.supply or "").sheet or keys.supply_sheet
    alone = []
    for sheet in sheets_named(sheets, name) if name else sheets:
        grids = find_grids(sheet, keys, "supply")
        if grids and (name or keys.supply or is_supply_table(grids[0], alone=True)):
            alone.append(_read_alone(grids[0], keys))
    if not all(np.array_equal(each.output, alone[0].output) for each in alone):
        raise InputError(
            f"{path}: several sheets hold a supply table ({listing(each.sheet.name for each in alone)}). "
            f'Say which, as supply_sheet = "..." in {keys_file.name}.'
        )
    return max(alone, key=lambda each: each.names != each.codes, default=None)


def _activities(supply: Area, items: Sequence[Item], statement: Statement) -> SupplyUseActivities:
    codes = tuple("" if each.id in each.names else each.id for each in items)
    names = tuple(each.name_or_id for each in items)
    columns = supply.rows if supply.is_transposed else supply.columns
    return SupplyUseActivities(codes, names, columns, supply.values.sum(0), supply.sheet, statement)


def _read_alone(grid: TableGrid, keys: NationalConfig) -> SupplyUseActivities:
    """The activities of a supply table that has no use table, and so only its own totals to check it."""
    products, activities, fault = supply_block(grid, keys)
    block, where = grid.area(products, activities), grid.view.source.where()
    items = [grid.across[column] for column in activities]
    if unnamed := sum(not each.shown for each, made in zip(items, block.values.T, strict=True) if made.any()):
        raise InputError(
            f"{where} speaks of supply, but no activity's code or name was found over {unnamed} of its "
            f"{len(items)} columns. `import` needs a table of what each activity makes of each product. "
            'If there is one, name its cells in a layout, as supply = "C4:CM92".'
        )
    cells, made, beside = block.cells, block.values, supply_additions(grid, products, activities)
    slack = block.rounding * max(len(grid.rows), len(grid.columns)) + 1e-7 * made.max()
    stated = grid.area([row for row in grid.rows if row not in products], activities).values
    # A sign for a missing figure is 0 only where a row of totals shows it.
    missing = [] if any(agree(total, made.sum(0), slack) for total in stated) else cells.missing
    raise_all(
        filter(None, [*(cells.numbers.fault(*at) for at in block.among([*cells.faults, *missing])), fault])
    )
    totals = [line for line in beside if line.is_total or supply_role(line.labels) == "output"]
    gaps = [line.values - made.sum(1) for line in totals if not line.area.among(cells.faults)]
    added = [line.values for line in beside if line.role in SUBTRACTED]
    if gaps and not any(
        np.abs(gap).max() <= slack or find_sum(gap, added, slack, (0, 1, -1)) for gap in gaps
    ):
        worst = grid.down[products[np.abs(min(gaps, key=lambda gap: np.abs(gap).sum())).argmax()]]
        raise InputError(f'{where}: the figures for "{worst.shown}" do not add up to {list_lines(totals)}.')
    if made.sum(0).min() < 0:
        raise InputError(f"{where}: the output of {items[made.sum(0).argmin()].shown} is negative.")
    reading, size = show_labels(block), f"{len(products)} products by {len(activities)} activities"
    reading.add("figures", f"supply table: {size}", block.rows, block.columns)
    warnings = tuple(notes_on_cells([block]))
    return replace(_activities(block, items, grid.statement), readings=(reading,), warnings=warnings)
