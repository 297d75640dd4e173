"""A table's blocks and the lines around them, on its own sheet and on others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reportgen.inputs.tables.detect.grid import TableGrid, grid_around
from reportgen.inputs.tables.detect.lines import Candidate, having, lines_beside
from reportgen.inputs.tables.detect.pairing import LABEL_COLUMNS, find_matches, leading_columns
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import column_role, row_role
from reportgen.inputs.tables.layout import Item, TableLayout
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet

SURELY_A_TABLE = 2  # the highest plausibility


@dataclass(frozen=True, eq=False)
class Frame:
    """One way to see a table: a layout that has its blocks, and the lines that may have roles in it."""

    layout: TableLayout  # with no assignments yet
    lines: list[Candidate]
    objection: str = ""  # why it is refused even if it balances
    supposition: str = ""  # what was supposed of the blocks, for a refusal to say

    @property
    def plausibility(self) -> int:
        """How many signs it has of being a table: roles on both sides, and ids that are not numbers.

        Figures can match by chance, but then the labels around them make little sense.
        """
        if self.layout.supply:
            return SURELY_A_TABLE
        has_roles = len({line.is_use for line in self.lines if line.role}) == 2
        return [has_roles, not is_number(self.layout.sectors[0].id)].count(True)

    @property
    def has_uses_and_costs(self) -> bool:
        """Whether it has lines of both kinds, so that none need be sought on other sheets."""
        return bool(having(self.lines, "exports") and having(self.lines, "value_added", "surplus"))


def find_item_rows(
    items: Sequence[Item], view: SheetView, rows: Iterable[int]
) -> tuple[int, list[int]] | None:
    """The column that has every item's id or name in one of these rows, and each item's row."""
    sheet, rows = view.sheet, list(rows)
    filled = [
        c for c in leading_columns(sheet, rows) if sum(sheet.cell(r, c) != "" for r in rows) >= len(items)
    ]
    by_first_labels = [Item(each.id, each.names[:1]) for each in items]
    by_other_labels = [Item(each.alias_or_id, each.names[1:]) for each in items]
    for column in filled[:LABEL_COLUMNS]:
        labels = {row: Item(text, (text,)) for row in rows if (text := sheet.text(row, column))}
        for own in (by_first_labels, by_other_labels):
            if None not in (matches := find_matches(own, labels)):
                return column, [row for row in matches if row is not None]
    return None


def with_other_sheets(frame: Frame, sheets: Iterable[Sheet]) -> Frame:
    """The frame, with the lines of each sheet that lists all its products or sectors along one side."""
    layout, lines = frame.layout, list(frame.lines)
    own = {block.sheet.name for block in layout.blocks}
    for sheet in (each for each in sheets if each.name not in own):
        sightings = [
            (view, items, place)
            for view in (SheetView(sheet), SheetView(sheet, is_transposed=True))
            for items in dict.fromkeys([layout.products, layout.sectors])
            if (place := find_item_rows(items, view, range(len(view.sheet.rows))))
        ]
        if len({view for view, _, _ in sightings}) == 1:
            view, items, (id_column, rows) = sightings[0]
            columns = range(id_column + 1, view.sheet.width)
            first = next((c for c in columns if any(is_number(view.sheet.cell(r, c)) for r in rows)), None)
            if first is not None:
                grid = grid_around(view, rows, [first], id_column)
                lines += _lines_of(grid, rows, items is layout.products if layout.supply else None)
    return replace(frame, lines=lines)


def _lines_of(grid: TableGrid, rows: list[int], is_use: bool | None) -> list[Candidate]:
    """A sheet's lines, as uses or as costs: whichever more of their words say, or else by how they lie."""
    lines = lines_beside(grid, rows, [])
    if len(lines) == 1 and not lines[0].labels:
        lines = [replace(lines[0], labels=(grid.sheet.name,), role=column_role([grid.sheet.name]))]
    if is_use is None:
        as_uses, as_costs = (
            sum(bool(role_of(line.labels)) for line in lines) for role_of in (column_role, row_role)
        )
        is_use = as_uses > as_costs if as_uses != as_costs else not grid.view.is_transposed
    if is_use:
        return lines
    return [Candidate(line.area, line.labels[:1], False, row_role(line.labels[:1])) for line in lines]
