"""A table's place in a sheet: its header rows, its label columns, and the rows and columns of figures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from reportgen.errors import InputError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.cells import Cells, read_cells
from reportgen.inputs.tables.detect.pairing import holds_words, label_key, texts
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import row_role
from reportgen.inputs.tables.layout import Area, Item
from reportgen.sheets.header import Header, counts_up, find_header
from reportgen.sheets.headings import is_footnote
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import latin_digits, words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Sheet, cell_text
from reportgen.sheets.signs import is_failed_formula

_NUMBERINGS = (["1", "2"], ["۱", "۲"], ["01", "02"], ["(1)", "(2)"])
_SEARCH_COLUMNS = 6  # among which the labels end
_CODE_WORDS = set(words("code codes no number id isic cpc cpa nace sic کد ردیف شماره شناسه"))
_CAPTION_WORDS = _CODE_WORDS | set(
    words(
        "product products commodity commodities activity activities industry industries sector sectors name "
        "description of and by rev محصول محصولات کالا کالاها فعالیت فعالیتها ها های رشته بخش نام عنوان شرح و"
    )
)


@dataclass(frozen=True, eq=False)
class TableGrid:
    """Rows and columns count as the view has them."""

    view: SheetView
    header_rows: range
    label_columns: tuple[int, ...]
    rows: list[int]
    columns: list[int]

    @property
    def sheet(self) -> Sheet:
        return self.view.sheet

    @cached_property
    def cells(self) -> Cells:
        return read_cells(self.view.source, *self.view.swap(self.rows, self.columns))

    def area(self, rows: Iterable[int], columns: Iterable[int]) -> Area:
        return Area(self.cells, *self.view.swap(rows, columns), self.view.is_transposed)

    def row_labels(self, row: int) -> tuple[str, ...]:
        """Its words, the nearest to the figures first."""
        return texts(self.sheet.text(row, column) for column in reversed(self.label_columns))

    def column_labels(self, column: int) -> tuple[str, ...]:
        """Its own headings, from the bottom up."""
        return texts(self.sheet.text(row, column) for row in reversed(self.header_rows))

    def headings(self, start: int) -> dict[int, tuple[str, ...]]:
        """The same for each column from `start` on, with the headings of the groups that it stands under."""
        rows, columns = tuple(self.header_rows), range(start, self.sheet.width)
        found = Header(self.sheet, rows).headings(columns)
        if self.view.is_mirrored:  # a group's heading may stand at either end of it
            as_filed = Header(self.view.source, rows).headings(map(self.sheet.file_column, columns))
            turned = {self.sheet.file_column(column): own for column, own in as_filed.items()}
            found = max(turned, found, key=lambda each: sum(map(len, each.values())))
        return {column: texts(reversed(own)) for column, own in found.items()}

    @cached_property
    def down(self) -> dict[int, Item]:
        """Each row's code and names."""
        return _items({row: [self.sheet.text(row, c) for c in self.label_columns] for row in self.rows})

    @cached_property
    def across(self) -> dict[int, Item]:
        """Each column's code and names."""
        return _items({c: [self.sheet.text(row, c) for row in self.header_rows] for c in self.columns})

    @cached_property
    def statement(self) -> Statement:
        """The titles: the corner above the figures, and rows there that are too short to be headings."""
        rows, columns = self.view.swap(self.rows, self.columns)
        sheet, span = self.view.source, range(min(columns), max(columns) + 1)
        titles = [
            (row, column)
            for row, cells in enumerate(sheet.rows[: min(rows)])
            for column, cell in enumerate(cells)
            if cell != "" and (column not in span or len(cells) - cells.count("") < min(3, len(columns)))
        ]
        return Statement.of(sheet, titles, min(rows))


def require_few_sectors(sheet: Sheet, count: int) -> None:
    """Refuses a table beyond the limit, before any search of its figures."""
    if count > MAX_SECTORS:
        raise InputError(
            f"{sheet.where()} has {count:,} sectors, and the limit is {MAX_SECTORS:,}. Aggregate it."
        )


def grid_around(
    view: SheetView,
    rows: Sequence[int],
    columns: Sequence[int],
    id_column: int,
    header_row: int | None = None,
) -> TableGrid:
    """The table around a block whose place is known. By default its header is the nearest row above it."""
    sheet, own_rows = view.sheet, set(rows)
    above = (row for row in reversed(range(min(rows))) if sheet.text(row, min(columns)))
    header_row = next(above, min(rows) - 1) if header_row is None else header_row
    labels = [
        c for c in range(min(columns)) if c <= id_column or holds_words(sheet.text(row, c) for row in rows)
    ]

    def is_line(row: int) -> bool:
        cells, said = [sheet.text(row, c) for c in sorted(columns)], [sheet.text(row, c) for c in labels]
        headings = (sheet.text(header_row, c) for c in sorted(columns))
        if all(label_key(cell) == label_key(heading) for cell, heading in zip(cells, headings, strict=True)):
            return False
        if row < min(rows) and cells[:2] in _NUMBERINGS and not row_role(said, codes=False):
            return False
        has_role = row_role(texts(said)) is not None
        if has_role and any(map(is_failed_formula, cells)):
            return True
        return any(map(is_number, cells)) and (has_role or not holds_words(cells))

    body = [row for row in range(header_row + 1, len(sheet.rows)) if row in own_rows or is_line(row)]
    beside = range(max(labels, default=-1) + 1, sheet.width)
    return TableGrid(view, range(max(0, header_row - 2), body[0]), tuple(labels), body, list(beside))


def find_grid(view: SheetView) -> TableGrid | None:
    """The table in a sheet, known by its shape alone. None for a sheet of notes or classifications."""
    sheet = view.sheet
    counts = [len(cells) - cells.count("") for cells in sheet.rows]
    figured = [row for row, cells in enumerate(sheet.rows) if counts[row] > 1 and any(map(is_number, cells))]
    filled = [c for c in range(min(sheet.width, 50)) if any(sheet.cell(row, c) != "" for row in figured)]
    wordy = [c for c in filled[:_SEARCH_COLUMNS] if holds_words(sheet.text(row, c) for row in figured)]
    if not wordy or filled.index(wordy[0]) > 2:
        return None
    start = next((a for a, b in pairwise(filled) if a >= wordy[0] and b not in wordy), wordy[-1]) + 1
    across = [len(cells[start:]) - cells[start:].count("") for cells in sheet.rows]
    top = next((row for row, count in enumerate(across) if count > max(1, max(across) / 2)), len(across))
    body = next((row for row in figured if row > top and not _is_heading(sheet, row, start)), None)
    header = None if body is None else find_header(sheet, is_figures=lambda _, row: row == body)
    if header is None or body is None:
        return None
    header_rows = range(max(min(header.rows[0], top), top - 1), body)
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
    return TableGrid(view, header_rows, tuple(range(start)), rows, columns)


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
    return said <= _CAPTION_WORDS and counts_up([c for row in rows if (c := sheet.text(row, column))][:20])


def _are_codes(labels: list[str]) -> bool:
    short = sum(any(map(str.isdecimal, each)) or len(each) < 3 for each in labels if len(each) < 16)
    return len(set(labels)) > max(1, 0.9 * len(labels)) and short > len(labels) / 2


def _items(labels: dict[int, list[str]]) -> dict[int, Item]:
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
    code = min(
        coded,
        key=lambda i: (" " in sides[i][0], counts_up(sides[i][:20]) or sides[i] == ["1", "2"]),
        default=None,
    )
    order = sorted((i for i in range(len(sides)) if i != code), key=lambda i: not is_own[i])
    return {
        at: Item(
            "" if code is None else latin_digits(own[code]),
            texts(own[i] for i in order if is_own[i]) or texts(own[i] for i in reversed(order)),
        )
        for at, own in labels.items()
    }
