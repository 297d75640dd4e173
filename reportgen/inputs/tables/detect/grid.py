"""A table's place in a sheet: its header rows, its label columns, and the rows and columns of figures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from reportgen.errors import InputError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.cells import Cells, read_cells
from reportgen.inputs.tables.detect.pairing import holds_words, label_key, leading_columns, worded
from reportgen.inputs.tables.detect.views import SheetView
from reportgen.inputs.tables.detect.words import row_role
from reportgen.inputs.tables.layout import Area, Item
from reportgen.sheets.header import Header, counts_up, find_header
from reportgen.sheets.headings import is_footnote
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import latin_digits, words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.reader import Cell, Sheet, cell_text, count_filled
from reportgen.sheets.signs import is_failed_formula

_NUMBERINGS = (["1", "2"], ["۱", "۲"], ["01", "02"], ["(1)", "(2)"])
_SEARCH_COLUMNS = 6  # among which the labels end
_FEWEST_HEADINGS = 3  # a row with fewer cells is a title
_FEWEST_RISING = 8  # numbers in rising order, for them to be codes and not figures
_CODE_LENGTH = 16  # letters; a code is shorter
_NEARLY_ALL = 0.9  # of codes differ from one another
_MANY = 0.4  # of names differ from one another, unless they name groups
_CODE_WORDS = set(words("code codes no number id isic cpc cpa nace sic کد ردیف شماره شناسه"))
_CAPTION_WORDS = _CODE_WORDS | set(
    words(
        "product products commodity commodities activity activities industry industries sector sectors name "
        "description of and by rev محصول محصولات کالا کالاها فعالیت فعالیتها ها های رشته بخش نام عنوان شرح و"
    )
)


@dataclass(frozen=True, eq=False)
class TableGrid:
    """A table's headings, labels and figures. Rows and columns count as the view has them."""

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
        """The row's labels that are not numbers, the nearest to the figures first."""
        return worded(self.sheet.text(row, column) for column in reversed(self.label_columns))

    def column_labels(self, column: int) -> tuple[str, ...]:
        """The column's own headings that are not numbers, from the bottom up."""
        return worded(self.sheet.text(row, column) for row in reversed(self.header_rows))

    def headings(self, start: int) -> dict[int, tuple[str, ...]]:
        """The labels of each column from `start` on, with the headings of the groups that it stands under."""
        rows, columns = tuple(self.header_rows), range(start, self.sheet.width)
        by_column = Header(self.sheet, rows).headings(columns)
        if self.view.is_mirrored:  # a group's heading may stand at either end of it
            as_filed = Header(self.view.source, rows).headings(map(self.sheet.file_column, columns))
            turned = {self.sheet.file_column(column): own for column, own in as_filed.items()}
            by_column = max(turned, by_column, key=lambda each: sum(map(len, each.values())))
        return {column: worded(reversed(own)) for column, own in by_column.items()}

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
            if cell != ""
            and (column not in span or count_filled(cells) < min(_FEWEST_HEADINGS, len(columns)))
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
        """Whether the row has figures, and neither repeats the header nor numbers the columns."""
        cells, own_labels = (
            [sheet.text(row, c) for c in sorted(columns)],
            [sheet.text(row, c) for c in labels],
        )
        headings = (sheet.text(header_row, c) for c in sorted(columns))
        if all(label_key(cell) == label_key(heading) for cell, heading in zip(cells, headings, strict=True)):
            return False
        if row < min(rows) and cells[:2] in _NUMBERINGS and not row_role(own_labels, codes=False):
            return False
        has_role = row_role(worded(own_labels)) is not None
        if has_role and any(map(is_failed_formula, cells)):
            return True
        return any(map(is_number, cells)) and (has_role or not holds_words(cells))

    body = [row for row in range(header_row + 1, len(sheet.rows)) if row in own_rows or is_line(row)]
    beside = range(max(labels, default=-1) + 1, sheet.width)
    return TableGrid(view, range(max(0, header_row - 2), body[0]), tuple(labels), body, list(beside))


def find_grid(view: SheetView) -> TableGrid | None:
    """The table in a sheet, known by its shape alone. None for a sheet of notes or classifications."""
    sheet = view.sheet
    figured = [
        row for row, cells in enumerate(sheet.rows) if count_filled(cells) > 1 and any(map(is_number, cells))
    ]
    start = _end_of_labels(sheet, figured)
    if start is None or not (header_rows := _header_rows(sheet, figured, start)):
        return None
    headers = [sheet.rows[row] for row in header_rows]  # repeated on each printed page
    body = range(header_rows.stop, len(sheet.rows))
    rows = [
        row
        for row in body
        if not _is_blank_or_note(sheet.rows[row], start) and sheet.rows[row] not in headers
    ]
    if _is_code_column(sheet, start, header_rows, rows):
        start += 1
    columns = [c for c in range(start, sheet.width) if _is_figure_column(sheet, c, header_rows, rows)]
    # A product or an activity may be all empty; a footnote is dropped later, when it finds no match.
    rows = [row for row in rows if not holds_words(sheet.text(row, c) for c in columns[:60])]
    has_figures = any(holds_number(sheet.rows[row][start:]) for row in rows)
    if len(rows) < 2 or len(columns) < 2 or not has_figures:
        return None
    return TableGrid(view, header_rows, tuple(range(start)), rows, columns)


def holds_number(cells: Iterable[Cell]) -> bool:
    """Whether any cell is a number, or a formula that failed to give one."""
    return any(is_number(cell) or is_failed_formula(cell) for cell in cells)


def _end_of_labels(sheet: Sheet, rows: list[int]) -> int | None:
    """The column after the rows' first run of worded columns. None unless at most two columns precede it."""
    filled = leading_columns(sheet, rows)
    wordy = [c for c in filled[:_SEARCH_COLUMNS] if holds_words(sheet.text(row, c) for row in rows)]
    if not wordy or filled.index(wordy[0]) > 2:
        return None
    ends = (column for column, after in pairwise(filled) if column >= wordy[0] and after not in wordy)
    return next(ends, wordy[-1]) + 1


def _header_rows(sheet: Sheet, figured: list[int], start: int) -> range | None:
    """The rows from the first wide one down to the figures, and the row above if the header reaches it."""
    widths = [count_filled(cells[start:]) for cells in sheet.rows]
    half = max(1, max(widths) / 2)
    top = next((row for row, width in enumerate(widths) if width > half), len(widths))
    body = next((row for row in figured if row > top and not _is_heading(sheet, row, start)), None)
    if body is None or not (header := find_header(sheet, is_figures=lambda _, row: row == body)):
        return None
    return range(top - 1 if header.rows[0] < top else top, body)


def _is_blank_or_note(cells: list[Cell], start: int) -> bool:
    filled = count_filled(cells)
    return filled == 0 or (filled == 1 and is_footnote("".join(map(cell_text, cells[:start]))))


def _is_figure_column(sheet: Sheet, column: int, header_rows: range, rows: list[int]) -> bool:
    """Whether the column holds numbers, or is empty under a heading."""
    cells = [sheet.text(row, column) for row in rows]
    is_headed = any(sheet.text(row, column) for row in header_rows)
    return not holds_words(cells) and (is_headed or any(map(is_number, cells)))


def _is_heading(sheet: Sheet, row: int, start: int) -> bool:
    """Whether a row with numbers heads the columns: by words, or by codes with no label but a caption."""
    cells = [sheet.text(row, c) for c in range(start, sheet.width)]
    label = {word for c in range(start) for word in words(sheet.text(row, c)) if not word.isdecimal()}
    is_captioned = label <= _CAPTION_WORDS and (label or not any(sheet.text(row, c) for c in range(start)))
    codes = [cell for cell in cells if cell]
    if is_captioned or label & {"code", "codes", "isic", "کد"}:
        return (len(set(codes)) > _NEARLY_ALL * len(codes) and "0" not in codes) or holds_words(cells)
    is_rising = all(a.isdecimal() and b.isdecimal() and int(a) < int(b) for a, b in pairwise(codes[:30]))
    return holds_words(cells) or (is_rising and len(codes) >= _FEWEST_RISING)


def _is_code_column(sheet: Sheet, column: int, header_rows: range, rows: list[int]) -> bool:
    """Whether the column after the names holds their codes, by its heading or by counting up."""
    heading = {word for row in header_rows for word in words(sheet.text(row, column))}
    if heading <= _CAPTION_WORDS and heading & _CODE_WORDS:
        return True
    return heading <= _CAPTION_WORDS and counts_up([c for row in rows if (c := sheet.text(row, column))][:20])


def _are_codes(labels: list[str]) -> bool:
    """Whether they nearly all differ, and most are short with a digit, or are a letter or two."""
    short = [label for label in labels if len(label) < _CODE_LENGTH]
    like_codes = sum(any(map(str.isdecimal, label)) or len(label) <= 2 for label in short)
    return len(set(labels)) > max(1, _NEARLY_ALL * len(labels)) and like_codes > len(labels) / 2


def _items(labels: dict[int, list[str]]) -> dict[int, Item]:
    """Each line's code and names, from its labels: one from each level, a label column or a header row."""
    levels = [[label for label in level if label] for level in zip(*labels.values(), strict=True)]
    is_varied = [len(set(level)) > max(1, _MANY * len(labels)) for level in levels]
    # A heading merged over both rows, as of a total, stands among the codes but says nothing of them.
    with_several = [own for own in labels.values() if count_filled(own) > 1]
    coded = [
        i
        for i, level in enumerate(levels)
        if (is_varied[i] and _are_codes(level)) or _are_codes([own[i] for own in with_several if own[i]])
    ]

    def drawbacks(i: int) -> tuple[bool, bool]:
        """Whether the level's codes have spaces, and whether they only count the lines."""
        return " " in levels[i][0], counts_up(levels[i][:20]) or levels[i] == ["1", "2"]

    code = min(coded, key=drawbacks, default=None)
    names = [i for i in range(len(levels)) if i != code and is_varied[i]]
    groups = [i for i in reversed(range(len(levels))) if i != code and not is_varied[i]]
    return {
        at: Item(
            "" if code is None else latin_digits(own[code]),
            worded(own[i] for i in names) or worded(own[i] for i in groups),
        )
        for at, own in labels.items()
    }
