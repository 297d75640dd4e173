"""A table's blocks and the lines around them, on its own sheet and on others."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reportgen.inputs.tables.detect.grid import TableGrid, grid_around
from reportgen.inputs.tables.detect.lines import Candidate, having, lines_beside
from reportgen.inputs.tables.detect.pairing import LABEL_COLUMNS, partners
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import column_role, row_role
from reportgen.inputs.tables.layout import Item, TableLayout
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet


@dataclass(frozen=True, eq=False)
class Frame:
    """One way to see a table: a layout that has its blocks, and the lines that may have roles in it."""

    layout: TableLayout  # with no assignments yet
    lines: list[Candidate]
    objection: str = ""  # why it is refused even if it balances
    tried: str = ""  # what was supposed of the blocks, for a refusal to say

    @property
    def plausibility(self) -> int:
        """From 0 to 2. Figures can match by chance, but then the labels around them make little sense."""
        has_roles = len({line.is_use for line in self.lines if line.role}) == 2
        return 2 if self.layout.supply else has_roles + (not is_number(self.layout.sectors[0].id))

    @property
    def is_whole(self) -> bool:
        """Whether it has lines of both kinds, so that none need be sought on other sheets."""
        return bool(having(self.lines, "exports") and having(self.lines, "value_added", "surplus"))


def locate(items: Sequence[Item], view: SheetView, rows: Iterable[int]) -> tuple[int, list[int]] | None:
    """The column that has every item's id or name in one of these rows, and each item's row."""
    sheet, rows = view.sheet, list(rows)
    filled = [
        c for c in range(min(sheet.width, 50)) if sum(sheet.cell(r, c) != "" for r in rows) >= len(items)
    ]
    spellings = [[Item(each.id, each.names[:1]) for each in items]]
    spellings += [[Item((*each.aliases, each.id)[0], each.names[1:]) for each in items]]
    for column in filled[:LABEL_COLUMNS]:
        labels = {row: Item(text, (text,)) for row in rows if (text := sheet.text(row, column))}
        for own in spellings:
            if None not in (found := partners(own, labels)):
                return column, [row for row in found if row is not None]
    return None


def with_other_sheets(frame: Frame, sheets: Iterable[Sheet]) -> Frame:
    """With the lines of each sheet that lists all the products or sectors along just one of its sides."""
    layout, lines = frame.layout, list(frame.lines)
    own = {block.sheet.name for block in layout.blocks}
    for sheet in (each for each in sheets if each.name not in own):
        found = [
            (view, items, place)
            for view in (SheetView(sheet), SheetView(sheet, is_transposed=True))
            for items in dict.fromkeys([layout.products, layout.sectors])
            if (place := locate(items, view, range(len(view.sheet.rows))))
        ]
        if len({view for view, _, _ in found}) == 1:
            view, items, (id_column, rows) = found[0]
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
        as_uses, as_costs = (sum(bool(of(line.labels)) for line in lines) for of in (column_role, row_role))
        is_use = as_uses > as_costs if as_uses != as_costs else not grid.view.is_transposed
    if is_use:
        return lines
    return [Candidate(line.area, line.labels[:1], False, row_role(line.labels[:1])) for line in lines]
