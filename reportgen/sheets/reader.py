"""The one reader of tables: any CSV file or workbook becomes sheets of tidy cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from reportgen.errors import InputError
from reportgen.sheets.addresses import cell_name, column_letters
from reportgen.sheets.files import decode, read_bytes
from reportgen.sheets.limits import require_few_cells
from reportgen.sheets.names import did_you_mean, latin_digits, listing, normalise, tidy
from reportgen.sheets.raw import Place, RawSheet
from reportgen.sheets.web_tables import is_markup, read_markup
from reportgen.sheets.workbooks import is_workbook, read_workbook

Cell = str | float  # a workbook's numbers stay numbers; an empty cell is ""
TABLE_SUFFIXES = (".csv", ".xlsx", ".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".txt")

AS_GRID = "laid out as a grid"  # ends the name of a sheet whose cells have been rearranged

# Each with its weight. Commas also stand inside names and numbers, so a tab or semicolon outranks them.
_DELIMITERS = {"\t": 2.1, ";": 2, ",": 1, "|": 0.9, "؛": 0.9, "،": 0.9}
_SAMPLED_LETTERS, _SAMPLED_ROWS = 300_000, 200  # enough to tell the delimiter
_MOST_QUOTED_DELIMITERS = 20  # with more, a cell of many lines has swallowed the rows after it
_MOST_SHEETS_LISTED = 30


@dataclass(frozen=True, eq=False)
class Sheet:
    """A grid of tidy cells. Rows and columns count from 0, as in the file. Rows may differ in length."""

    path: Path
    rows: list[list[Cell]]
    name: str = ""  # empty for a text file
    delimiter: str = ""  # empty for a workbook
    hidden: bool = False
    is_mirrored: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()  # as in the file, even if mirrored
    merged: tuple[tuple[int, range], ...] = ()  # a workbook's merged cells: the top row, and the columns
    percent_cells: frozenset[Place] | None = None  # None where the kind of file hides that

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @property
    def name_in_file(self) -> str:
        return self.name.removesuffix(AS_GRID).strip()

    def is_called(self, name: str) -> bool:
        """Whether it has this name, however that is typed. A text file's one sheet answers to any."""
        return not self.name_in_file or normalise(self.name_in_file) == normalise(name)

    def cell(self, row: int, column: int) -> Cell:
        """The cell, which is empty if it lies outside the sheet."""
        cells = self.rows[row] if 0 <= row < len(self.rows) else []
        return cells[column] if 0 <= column < len(cells) else ""

    def text(self, row: int, column: int) -> str:
        return cell_text(self.cell(row, column))

    def merged_across(self, row: int) -> list[range]:
        """The columns of each cell in the row that is merged over several. A mirrored sheet has none."""
        spans = [columns for top, columns in self.merged if top == row and len(columns) > 1]
        return [] if self.is_mirrored else spans

    def mirrored(self) -> "Sheet":
        """The sheet with its columns reversed, for a table pasted from a right-to-left page."""
        rows = [[*[""] * (self.width - len(row)), *reversed(row)] for row in self.rows]
        return replace(self, rows=rows, is_mirrored=True)

    def file_column(self, column: int) -> int:
        """Where the column is in the file, which differs only if the sheet is mirrored."""
        return self.width - 1 - column if self.is_mirrored else column

    def address(self, row: int, column: int) -> str:
        return cell_name(row, self.file_column(column))

    def where(self, row: int | None = None, column: int | None = None) -> str:
        """The start of a message: the file, the sheet and the cell as a spreadsheet names it."""
        place = f'{self.path}, sheet "{self.name}"' if self.name else str(self.path)
        column = None if column is None else self.file_column(column)
        if row is None:
            return place if column is None else f"{place}, column {column_letters(column)}"
        return f"{place}, row {row + 1}" if column is None else f"{place}, cell {cell_name(row, column)}"


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def count_filled(cells: Sequence[Cell]) -> int:
    return len(cells) - cells.count("")


def percent_rows(sheet: Sheet, column: int) -> set[int] | None:
    """The rows in which the column shows 0.2 as 20%, as Excel does. None if the kind of file hides that."""
    if sheet.name and sheet.percent_cells is None:
        return None
    return {row for row, own in sheet.percent_cells or () if own == column}


def read_sheets(path: Path, only: str | None = None, *, with_hidden: bool = False) -> list[Sheet]:
    """The visible sheets that hold anything, or the one named. The content tells the format, not the name."""
    data = read_bytes(path)
    if is_workbook(data):
        sheets = _tidied(read_workbook(data, path), path)
    elif data.startswith(b"%PDF"):
        raise InputError(f"{path} is a PDF. Copy its table into a spreadsheet and save that as .xlsx.")
    elif is_markup(text := decode(data, path)):
        sheets = _tidied(read_markup(text, path), path)
    else:
        sheets = [_delimited(text, path)]
    sheets = [sheet for sheet in sheets if any(cell != "" for row in sheet.rows for cell in row)]
    if not sheets:
        raise InputError(f"{path} is empty. Fill it in, or name another file.")
    if only is None:
        return [sheet for sheet in sheets if with_hidden or not sheet.hidden] or sheets
    return sheets_named(sheets, only)


def sheets_named(sheets: Sequence[Sheet], name: str) -> list[Sheet]:
    """The sheet of just that name, or else those that answer to it. It is an error if none does."""
    chosen, names = [sheet for sheet in sheets if sheet.is_called(name)], [sheet.name for sheet in sheets]
    if not chosen:
        raise InputError(
            f'{sheets[0].path} has no sheet "{name}".{did_you_mean(name, names)} '
            f"Its sheets are: {listing(names, _MOST_SHEETS_LISTED)}."
        )
    return [sheet for sheet in chosen if sheet.name == tidy(name)] or chosen


def _delimited(text: str, path: Path) -> Sheet:
    """The sheet in a CSV file. A first line such as "sep=;" names its delimiter, or else the rows show it."""
    declared = re.match(r'"?sep=([^\n"])"?[^\n]*', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda mark: _regularity(text, mark))
    require_few_cells(path, text.count(delimiter) + text.count("\n"))
    rows: list[list[Cell]] = []
    try:
        for row in _split(text, delimiter):
            if any(cell.count("\n") > 1 and cell.count(delimiter) > _MOST_QUOTED_DELIMITERS for cell in row):
                raise csv.Error("a cell runs over many lines")
            rows.append([_text_cell(cell) for cell in row])
    except csv.Error as error:
        raise InputError(
            f"{path}, row {len(rows) + 1}: {error}. Look for a quotation mark that is never closed."
        ) from error
    sheet = Sheet(path, rows, delimiter=delimiter)
    require_few_cells(path, len(rows) * sheet.width)
    return sheet


def _split(text: str, delimiter: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _regularity(text: str, delimiter: str) -> float:
    """A score that rises with how many of the first rows the delimiter cuts into equally many cells."""
    try:
        rows = list(islice(_split(latin_digits(text[:_SAMPLED_LETTERS]), delimiter), _SAMPLED_ROWS))
    except csv.Error:
        return 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    rows_alike = max(widths.values(), default=0)
    return rows_alike * _DELIMITERS[delimiter] + sum(widths.values()) / 2


def _text_cell(cell: str) -> str:
    """The tidy text, without what keeps a cell text in a spreadsheet: ="01", or a leading apostrophe."""
    if not cell or cell.isdecimal():
        return cell
    cell = tidy(cell)
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if re.match(r"'[-+=@\d]", cell) and not cell.endswith("'") else cell


def _tidied(sheets: list[RawSheet], path: Path) -> list[Sheet]:
    return [
        Sheet(
            path,
            [[_workbook_cell(cell) for cell in row] for row in each.rows],
            tidy(each.name),
            hidden=each.hidden,
            hidden_rows=frozenset(each.hidden_rows),
            hidden_columns=frozenset(each.hidden_columns),
            merged=tuple(each.merged),
            percent_cells=None if each.percent_cells is None else frozenset(each.percent_cells),
        )
        for each in sheets
    ]


def _workbook_cell(cell: object) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    return _text_cell(str(cell))
