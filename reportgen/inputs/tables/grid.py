"""A table of products by activities in a sheet: its headings, its labels, and where its figures are."""

from dataclasses import dataclass
from itertools import pairwise

from reportgen.inputs.tables.layout import column_labels, title_cells
from reportgen.inputs.tables.pairing import Pair, holds_words, texts
from reportgen.sheets.headings import is_footnote
from reportgen.sheets.names import latin_digits, words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet, cell_text
from reportgen.sheets.signs import is_failed_formula

_SEARCH_ROWS, _SEARCH_COLUMNS = 30, 6
_CODE_WORDS = set(words("code codes no number id isic cpc cpa nace sic کد ردیف شماره شناسه"))
_CAPTION_WORDS = _CODE_WORDS | set(
    words(
        "product products commodity commodities activity activities industry industries sector sectors name "
        "description of and by rev محصول محصولات کالا کالاها فعالیت فعالیتها ها های رشته بخش نام عنوان شرح و"
    )
)


@dataclass(frozen=True)
class Heading:
    """Of a row or a column."""

    code: str
    names: tuple[str, ...]

    @property
    def labels(self) -> tuple[str, ...]:
        return texts((*self.names, self.code))

    @property
    def shown(self) -> str:
        return " ".join(filter(None, (self.code, *self.names[:1])))


@dataclass(frozen=True, eq=False)
class Grid:
    sheet: Sheet
    header_rows: range
    label_columns: range
    rows: dict[int, Heading]
    columns: dict[int, Heading]
    title_cells: tuple[Pair, ...]

    @property
    def title(self) -> str:
        return "\n".join([*(self.sheet.text(*at) for at in self.title_cells), self.sheet.name])

    def column_labels(self, column: int, last_activity: int) -> tuple[str, ...]:
        """With the merged heading above it, which can only begin after the activities."""
        return column_labels(self.sheet, column, self.header_rows, last_activity)


def find_grid(sheet: Sheet) -> Grid | None:
    """None for a sheet of notes or classifications. Labels may be on the right."""
    return _grid(sheet) or _grid(sheet.mirrored())


def transposed(grid: Grid) -> Grid | None:
    """As a make table is printed, with activities down the side. Its titles stay above it."""
    sheet, top = grid.sheet, grid.header_rows.start
    kept = [*grid.header_rows, *grid.rows]
    rows = [*sheet.rows[:top], *([sheet.cell(row, c) for row in kept] for c in range(sheet.width))]
    return _grid(Sheet(sheet.path, rows, f"{sheet.name}, transposed", sheet.delimiter))


def _grid(sheet: Sheet) -> Grid | None:
    counts = [len(cells) - cells.count("") for cells in sheet.rows]
    figured = [row for row, cells in enumerate(sheet.rows) if counts[row] > 1 and any(map(is_number, cells))]
    filled = [c for c in range(min(sheet.width, 50)) if any(sheet.cell(row, c) != "" for row in figured)]
    wordy = [c for c in filled[:_SEARCH_COLUMNS] if holds_words(sheet.text(row, c) for row in figured)]
    if not wordy or filled.index(wordy[0]) > 2:
        return None
    start = next((a for a, b in pairwise(filled) if a >= wordy[0] and b not in wordy), wordy[-1]) + 1
    across = [len(cells[start:]) - cells[start:].count("") for cells in sheet.rows]
    top = next(
        (row for row, count in enumerate(across[:_SEARCH_ROWS]) if count > max(1, max(across) / 2)), None
    )
    if top is None:
        return None
    body = next((row for row in figured if row > top and not _is_heading(sheet, row, start)), None)
    if body is None:
        return None
    above = across[top - 1] if top else 0
    is_above = not sheet.text(top - 1, wordy[0]) or (above > 1 and _is_heading(sheet, top - 1, start))
    header_rows = range(top - (above > 0 and is_above), body)
    headers = [sheet.rows[row] for row in header_rows]  # repeated on each printed page
    rows = [
        row
        for row in range(body, len(sheet.rows))
        if counts[row] > is_footnote("".join(map(cell_text, sheet.rows[row][:start])))
        and sheet.rows[row] not in headers
    ]
    start += _is_code_column(sheet, start, header_rows, rows)
    columns = [
        column
        for column in range(start, sheet.width)
        if not holds_words(cells := [sheet.text(row, column) for row in rows])
        and (any(map(is_number, cells)) or any(sheet.text(row, column) for row in header_rows))
    ]
    # A product or an activity may be all empty; a footnote is dropped later, when it finds no partner.
    rows = [row for row in rows if not holds_words(sheet.text(row, c) for c in columns[:60])]
    has_figures = any(is_number(c) or is_failed_formula(c) for row in rows for c in sheet.rows[row][start:])
    if len(rows) < 2 or len(columns) < 2 or not has_figures:
        return None
    down = _headings({row: [sheet.text(row, c) for c in range(start)] for row in rows})
    over = _headings({c: [sheet.text(row, c) for row in header_rows] for c in columns})
    return Grid(sheet, header_rows, range(start), down, over, title_cells(sheet, body, range(start), 3))


def _is_heading(sheet: Sheet, row: int, start: int) -> bool:
    """A row of codes has no label of its own, or only a caption."""
    cells = [sheet.text(row, c) for c in range(start, sheet.width)]
    said = {word for c in range(start) for word in words(sheet.text(row, c)) if not word.isdecimal()}
    is_captioned = said <= _CAPTION_WORDS and (said or not any(sheet.text(row, c) for c in range(start)))
    codes = [cell for cell in cells if cell]
    if is_captioned or said & {"code", "codes", "isic", "کد"}:
        return (len(set(codes)) > 0.9 * len(codes) and "0" not in codes) or holds_words(cells)
    is_rising = all(a.isdecimal() and b.isdecimal() and int(a) < int(b) for a, b in pairwise(codes[:30]))
    return holds_words(cells) or (is_rising and len(codes) >= 8)


def _is_code_column(sheet: Sheet, column: int, header_rows: range, rows: list[int]) -> bool:
    """Codes may follow the names."""
    said = {word for row in header_rows for word in words(sheet.text(row, column))}
    if said <= _CAPTION_WORDS and said & _CODE_WORDS:
        return True
    return said <= _CAPTION_WORDS and _is_numbering([c for row in rows if (c := sheet.text(row, column))], 3)


def _is_numbering(cells: list[str], fewest: int) -> bool:
    return len(cells) >= fewest and all(
        cell.isdecimal() and int(cell) == number for number, cell in enumerate(cells[:20], 1)
    )


def _are_codes(labels: list[str]) -> bool:
    short = sum(any(map(str.isdecimal, each)) or len(each) < 3 for each in labels if len(each) < 16)
    return len(set(labels)) > max(1, 0.9 * len(labels)) and short > len(labels) / 2


def _headings(labels: dict[int, list[str]]) -> dict[int, Heading]:
    """Of several labels each, the shortest that are all but unique are codes, unless they only count."""
    sides = [[label for label in side if label] for side in zip(*labels.values(), strict=True)]
    is_own = [len(set(side)) > max(1, 0.4 * len(labels)) for side in sides]
    # A heading merged over both rows, as of a total, stands among the codes but says nothing of them.
    double = [own for own in labels.values() if len(own) - own.count("") > 1]
    coded = [
        i
        for i, side in enumerate(sides)
        if (is_own[i] and _are_codes(side)) or _are_codes([own[i] for own in double if own[i]])
    ]
    code = min(coded, key=lambda i: (" " in sides[i][0], _is_numbering(sides[i], 2)), default=None)
    order = sorted((i for i in range(len(sides)) if i != code), key=lambda i: not is_own[i])
    return {
        at: Heading(
            "" if code is None else latin_digits(own[code]),
            texts(own[i] for i in order if is_own[i]) or texts(own[i] for i in reversed(order)),
        )
        for at, own in labels.items()
    }
