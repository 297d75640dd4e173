"""Ways to see a workbook's sheets: turned round, cut into their tables, or as years of one table."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

from reportgen.inputs.tables.detect.pairing import holds_words
from reportgen.inputs.tables.layout import ABSENT
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet, cell_text, count_filled

Indices = tuple[int, ...]
_FEWEST_YEARS = 4  # fewer sheets that look alike may be flows, coefficients and an inverse
_CORNER = 30  # rows and columns enough to tell whether two sheets look alike


@dataclass(frozen=True)
class SheetView:
    """A sheet seen with its sellers down the side and its labels on the left."""

    source: Sheet
    is_transposed: bool = False
    is_mirrored: bool = False

    @cached_property
    def sheet(self) -> Sheet:
        if self.is_transposed:
            # Titles and footnotes would pass for headings.
            rows = [cells if count_filled(cells) > 1 else [] for cells in self.source.rows]
            turned = [
                [cells[c] if c < len(cells) else "" for cells in rows] for c in range(self.source.width)
            ]
            return Sheet(self.source.path, turned, self.source.name)
        return self.source.mirrored() if self.is_mirrored else self.source

    def swap(self, rows: Iterable[int], columns: Iterable[int]) -> tuple[Indices, Indices]:
        """The view's rows and columns as the file's, or the file's as the view's."""
        if self.is_transposed:
            return tuple(columns), tuple(rows)
        return tuple(rows), tuple(c if c == ABSENT else self.sheet.file_column(c) for c in columns)


def views_of(sheet: Sheet, is_transposed: bool | None) -> list[SheetView]:
    """The views that a key allows. A table pasted from a right-to-left page is mirrored."""
    upright = [SheetView(sheet), SheetView(sheet, is_mirrored=True)]
    turned = [SheetView(sheet, is_transposed=True)]
    if is_transposed is None:
        return upright + turned
    return turned if is_transposed else upright


def yearly_sheets(sheets: Sequence[Sheet]) -> list[list[Sheet]]:
    """The groups of many sheets that have the same words in the same cells, as one table's years do."""
    if len(sheets) < _FEWEST_YEARS:
        return []
    alike: dict[frozenset[tuple[int, int, str]], list[Sheet]] = {}
    for sheet in sheets:
        cells = ((r, c, sheet.text(r, c)) for r in range(_CORNER) for c in range(_CORNER))
        wording = frozenset((r, c, re.sub(r"\d", "", text)) for r, c, text in cells if holds_words([text]))
        alike.setdefault(wording, []).append(sheet)
    return [group for wording, group in alike.items() if wording and len(group) >= _FEWEST_YEARS]


def split_tables(sheet: Sheet) -> list[Sheet]:
    """A sheet for each table, with its cells where they were. A table begins with headings after a gap."""
    filled = [[cell for cell in cells if cell != ""] for cells in sheet.rows]
    starts, gap, has_figures = [0], 0, False
    for is_wide, run in groupby(range(len(filled)), lambda row: len(filled[row]) > 2):
        rows = list(run)
        if not is_wide:
            gap = rows[0]
            continue
        if has_figures and any(holds_words(map(cell_text, filled[row])) for row in rows[:2]):
            starts.append(gap)
            has_figures = False
        has_figures |= any(is_number(filled[row][-1]) for row in rows)
    if len(starts) == 1:
        return [sheet]
    return [
        replace(sheet, rows=[*[[] for _ in range(start)], *sheet.rows[start:stop]])
        for start, stop in pairwise([*starts, len(filled)])
    ]
