"""The one finder of a table's header: the rows that name its columns, and the headings of each column.

A header is what stands above the first row of figures. A caller that knows what the headings should say
gives a merit instead, and each of the sheet's first rows is tried as the header's last.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from reportgen.sheets.names import latin_digits
from reportgen.sheets.numbers import is_figure
from reportgen.sheets.reader import Sheet
from reportgen.sheets.years import are_short_years, is_year

SEARCHED_ROWS = 60  # not counting empty ones
_FEWEST_NUMBERED = 3  # columns, for 1, 2, 3 to be their numbers and not figures

RowTest = Callable[[Sheet, int], bool]


@dataclass(frozen=True)
class Header:
    """The rows that name a table's columns. Where a layout gives them, write `Header(sheet, rows)`."""

    sheet: Sheet
    rows: tuple[int, ...]  # from the top down

    def own(self, column: int) -> str:
        """The lowest heading that is written in the column itself."""
        return next((text for row in reversed(self.rows) if (text := self.sheet.text(row, column))), "")

    def headings(self, columns: Iterable[int]) -> dict[int, tuple[str, ...]]:
        """Each column's headings from the top down, with those of the groups that it stands under.

        Under "Fixed capital" merged over "Private" and "Government", both columns have two headings.
        """
        ordered = sorted(columns)
        levels = [self.level(row, ordered) for row in self.rows]
        return {column: tuple(each[column] for each in levels if each[column]) for column in ordered}

    def level(self, row: int, columns: Sequence[int]) -> dict[int, str]:
        """The heading that one of its rows gives each of the columns, which must be in order.

        A workbook's merged cells say how far a heading reaches. In a row without any, as in a CSV file,
        a heading reaches right over the lower headings until the next one of its own row or a higher row.
        """
        sheet = self.sheet
        if spans := [span for span in sheet.merged_across(row) if not columns or span.stop > columns[0]]:
            starts = {column: span.start for span in spans for column in span}
            return {
                each: sheet.text(row, each) or sheet.text(row, starts.get(each, each)) for each in columns
            }
        by_column, reaching = {}, ""
        for column in columns:
            has_lower = any(sheet.text(each, column) for each in self.rows if each > row)
            starts_group = any(sheet.text(each, column) for each in self.rows if each < row)
            by_column[column] = sheet.text(row, column) or (
                reaching if has_lower and not starts_group else ""
            )
            reaching = by_column[column] if has_lower else ""
        return by_column


def filled_rows(sheet: Sheet, start: int = 0) -> Iterator[int]:
    """The rows from `start` on that hold anything."""
    return (row for row in range(start, len(sheet.rows)) if any(cell != "" for cell in sheet.rows[row]))


def filled_columns(sheet: Sheet, row: int) -> list[int]:
    """The columns in which the row holds anything."""
    return [column for column, cell in enumerate(sheet.rows[row]) if cell != ""]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells only number their lines: 1, 2, 3 and so on, or from 0."""
    plain = [latin_digits(cell) for cell in cells]
    return len(plain) >= _FEWEST_NUMBERED and any(
        all(cell == str(number) for number, cell in enumerate(plain, first)) for first in (0, 1)
    )


def holds_figures(sheet: Sheet, row: int) -> bool:
    """Whether the row has figures beside a label. Years, and the numbers of columns, are headings."""
    cells = [sheet.text(row, column) for column in filled_columns(sheet, row)]
    numbers = [cell for cell in cells if is_figure(cell)]
    is_heading = counts_up(numbers) or all(map(is_year, numbers)) or are_short_years(numbers)
    return len(cells) > 1 and not is_heading


def find_header(
    sheet: Sheet,
    merit: Callable[[Header], Any] | None = None,
    is_figures: RowTest = holds_figures,
    start: int = 0,
    searched: int = SEARCHED_ROWS,
) -> Header | None:
    """The header above the first row of figures, or else the first with the highest merit. None if none is.

    Merits are compared with `>`, and a false one is no merit. The search begins at row `start`. A header
    takes in the rows of headings above its last row, up to a title or a row for which `is_figures` is true.
    """
    rows = list(islice(filled_rows(sheet, start), searched))
    if merit is None:
        wide = [i for i, row in enumerate(rows) if len(filled_columns(sheet, row)) > 1]
        first_figures = next((i for i in wide if i > 0 and is_figures(sheet, rows[i])), None)
        if first_figures is None:
            return None
        # A lone cell is a header only where there is no other, as over a single column of figures.
        last = max((i for i in wide if i < first_figures), default=first_figures - 1)
        return _ending_with(sheet, rows[: last + 1], is_figures)
    best, highest = None, None
    for count in range(1, len(rows) + 1):
        header = _ending_with(sheet, rows[:count], is_figures)
        if (score := merit(header)) and (highest is None or score > highest):
            best, highest = header, score
    return best


def _ending_with(sheet: Sheet, rows: list[int], is_figures: RowTest) -> Header:
    """The header whose last row is the last of these."""
    taken = [rows[-1]]
    for row in reversed(rows[:-1]):
        if not _is_higher_level(sheet, row, taken[0]) or is_figures(sheet, row):
            break
        taken.insert(0, row)
    return Header(sheet, tuple(taken))


def _is_higher_level(sheet: Sheet, row: int, below: int) -> bool:
    """Whether the row is a higher level of the headings in row `below`, and not a title."""
    own, lower = filled_columns(sheet, row), filled_columns(sheet, below)
    if row + 1 < below:
        # A pair such as "Unit, million euro" is set off by an empty row.
        return len(own) > (1 if own[0] else 2)
    return len(own) > 1 or own[0] > max(lower[0], 1)
