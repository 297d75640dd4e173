"""A sheet that holds several tables, one under another."""

from dataclasses import replace
from itertools import groupby, pairwise

from reportgen.inputs.tables.pairing import holds_words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet


def split_tables(sheet: Sheet) -> list[Sheet]:
    """Each table with its titles, and its cells where they were. One begins with headings after a gap."""
    filled = [
        [text for c in range(len(cells)) if (text := sheet.text(row, c))]
        for row, cells in enumerate(sheet.rows)
    ]
    starts, gap, has_figures = [0], 0, False
    for is_wide, run in groupby(range(len(filled)), lambda row: len(filled[row]) > 2):
        rows = list(run)
        if not is_wide:
            gap = rows[0]
            continue
        if has_figures and any(holds_words(filled[row]) for row in rows[:2]):
            starts.append(gap)
            has_figures = False
        has_figures |= any(is_number(filled[row][-1]) for row in rows)
    if len(starts) == 1:
        return [sheet]
    return [
        replace(sheet, rows=[*[[] for _ in range(start)], *sheet.rows[start:stop]])
        for start, stop in pairwise([*starts, len(filled)])
    ]
