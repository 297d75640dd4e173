"""Numbers as people write them. A sheet's plain cases settle what its doubtful ones mean."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from reportgen.errors import InputError
from reportgen.sheets.addresses import cell_name, column_letters
from reportgen.sheets.limits import MAX_AMOUNT
from reportgen.sheets.names import latin_digits, listing
from reportgen.sheets.reader import Cell, Sheet, cell_text
from reportgen.sheets.signs import (
    NOT_CALCULATED,
    is_dash,
    is_failed_formula,
    is_missing,
    is_negligible,
    without_marks,
)

MOST_FAULTS_LISTED = 40

# After this, "/" is surely a decimal mark, "_" surely a thousands mark, and "." and "," may be either.
_MARKS = str.maketrans({"٫": "/", "،": ",", **dict.fromkeys("٬'’ ", "_"), **dict.fromkeys("−–—‐‑‒―", "-")})


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    """Matches a number with these marks. Its groups are the whole part, the decimals and the exponent."""
    lakhs = rf"[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|{lakhs}|\d+|(?=[.,]\d)"
    return re.compile(rf"({whole})(?:[{decimal}/](\d*))?([eE][-+]?\d{{1,3}})?", re.ASCII)


_PATTERNS = {".": _pattern(".", ",_"), ",": _pattern(",", "._")}


@lru_cache(maxsize=4_096)
def _readings(text: str) -> dict[str, str]:
    """The plain number under each decimal mark that gives one: "1,234" is 1234 or 1.234."""
    if is_dash(text) or is_negligible(text):
        return dict.fromkeys(_PATTERNS, "0")
    text = without_marks(latin_digits(text)).translate(_MARKS)
    sign = ""
    if text.startswith("(") and text.endswith(")"):
        sign, text = "-", text[1:-1]
    elif text.startswith(("-", "+")):
        sign, text = text[0], text[1:]
    elif text.endswith("-"):
        sign, text = "-", text[:-1]
    readings = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text.strip("_")):
            fraction = f".{match[2]}" if match[2] else ""
            readings[mark] = sign + (re.sub(r"\D", "", match[1]) or "0") + fraction + (match[3] or "")
    return readings


def is_date(text: str) -> bool:
    """Whether the text is a date as a spreadsheet writes one."""
    return re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d{1,2}-[A-Za-z]{3}", text) is not None


def is_number(cell: Cell) -> bool:
    """Whether the cell reads as a number under either decimal mark. A dash does, as 0."""
    return not isinstance(cell, str) or cell.isdecimal() or bool(cell and _readings(cell))


def is_figure(cell: Cell) -> bool:
    """Whether it is a number, or stands for one: a sign for a missing figure, or a failed formula."""
    return is_number(cell) or is_missing(cell) or is_failed_formula(cell)


def first_faults(faults: Sequence[str]) -> list[str]:
    """The faults that one message lists, and a count of the rest."""
    more = len(faults) - MOST_FAULTS_LISTED
    return [*faults[:MOST_FAULTS_LISTED], *([f"and {more:,} more."] if more > 0 else [])]


def raise_all(faults: Iterable[str]) -> None:
    """Raises one error with every bad cell, if there are any, so that a file is mended in one sitting."""
    distinct = list(dict.fromkeys(faults))
    if len(distinct) > 1:
        lines = [f"{len(distinct):,} cells cannot be read:", *first_faults(distinct)]
        raise InputError("\n  ".join(lines))
    if distinct:
        raise InputError(distinct[0])


@dataclass(frozen=True)
class Numbers:
    """Reads the numbers of one sheet."""

    sheet: Sheet
    decimal_mark: str | None  # None where the sheet does not show it
    evidence: str = ""  # a cell that shows it

    @classmethod
    def of(cls, sheet: Sheet, rows: Iterable[int], columns: Iterable[int]) -> "Numbers":
        """The sheet's reader, with the decimal mark that most of these cells show."""
        showing: dict[str, list[tuple[int, int]]] = {".": [], ",": []}
        columns = list(columns)
        has_persian_decimals = False
        for row in rows:
            for column in columns:
                cell = sheet.cell(row, column)
                if isinstance(cell, str) and cell and not cell.isdecimal():
                    readings = _readings(cell)
                    if len(readings) == 1:
                        showing[next(iter(readings))].append((row, column))
                    has_persian_decimals |= bool(readings) and ("/" in cell or "٫" in cell)
        mark = max(showing, key=lambda each: len(showing[each]))
        if showing[mark]:
            place = showing[mark][0]
            return cls(sheet, mark, f'"{sheet.text(*place)}" in {cell_name(*place)}')
        # Spreadsheets separate cells by commas only where the comma is not the decimal mark.
        return cls(sheet, "." if has_persian_decimals or sheet.delimiter == "," else None)

    def read(self, row: int, column: int, what: str = "") -> float | None:
        """The cell's number, or None if it is empty. `what` names the figure in a message."""
        cell = self.sheet.cell(row, column)
        if cell == "":
            return None
        value = float(self._plain(row, column, what)) if isinstance(cell, str) else cell
        if not abs(value) <= MAX_AMOUNT:
            raise self._error(row, column, what, f"is beyond the limit of {MAX_AMOUNT:g}. Correct it.")
        return value + 0.0  # no negative zero

    def fault(self, row: int, column: int, what: str = "") -> str | None:
        """Why `read` would refuse the cell."""
        try:
            self.read(row, column, what)
        except InputError as error:
            return str(error)
        return None

    def notes(self, cells: Iterable[tuple[int, int]]) -> list[str]:
        """What the user should know of how these cells were read."""
        sheet, cells = self.sheet, list(cells)
        texts = {place: cell for place in cells if isinstance(cell := sheet.cell(*place), str) and cell}
        marked = [
            f'{sheet.address(*place)} "{text}"'
            for place, text in texts.items()
            if not text.isdecimal() and without_marks(text) != text and _readings(text)
        ]
        negligible = [sheet.address(*place) for place, text in texts.items() if is_negligible(text)]
        filled = [place for place in cells if sheet.cell(*place) != ""]
        rows = sorted(sheet.hidden_rows & {row for row, _ in filled})
        columns = sorted(sheet.hidden_columns & {sheet.file_column(column) for _, column in filled})
        hidden = [*(f"row {row + 1}" for row in rows), *(f"column {column_letters(c)}" for c in columns)]
        kinds = [
            (marked, "read without the footnote mark: {}. See what the footnote says."),
            (negligible, "marked as negligible, and read as 0: {}."),
            (hidden, "hidden, and counted all the same: {}. Delete what should not count."),
        ]
        return [f"{sheet.where()}: {note.format(listing(items, 6))}" for items, note in kinds if items]

    def decimals(self, row: int, column: int) -> int:
        """How many decimals the cell is written with."""
        return max(0, -int(Decimal(self._plain(row, column, "")).as_tuple().exponent))

    def _plain(self, row: int, column: int, what: str) -> str:
        """The cell's number as Python writes one, or an InputError that says what is wrong with it."""
        cell = self.sheet.cell(row, column)
        if is_missing(cell):
            problem = "is not a number: it marks a missing figure. Write the figure, or 0 if there is none."
            raise self._error(row, column, what, problem)
        if not isinstance(cell, str) or (cell.isascii() and cell.isdecimal()):
            return cell_text(cell)
        readings = _readings(cell)
        if not readings:
            raise self._error(row, column, what, f"is not a number. {_advice(cell)}")
        if self.decimal_mark is not None:
            if self.decimal_mark in readings:
                return readings[self.decimal_mark]
            problem = f"does not use the same decimal mark as {self.evidence}. Write all numbers one way."
            raise self._error(row, column, what, problem)
        plain = readings.get(".") or readings[","]
        if len(set(readings.values())) == 1 or ("." in cell and self.sheet.delimiter != ";"):
            return plain
        raise self._error(
            row,
            column,
            what,
            f"is ambiguous: it is {readings['.']} or {readings[',']}, and no other number shows which is "
            "the decimal mark. Remove the thousands separators, or add a zero to the decimals.",
        )

    def _error(self, row: int, column: int, what: str, problem: str) -> InputError:
        named = f" ({what})" if what else ""
        shown = self.sheet.text(row, column)[:60]
        return InputError(f'{self.sheet.where(row, column)}{named}: "{shown}" {problem}')


def _advice(text: str) -> str:
    """How to mend a cell that is not a number."""
    if is_date(text):
        return "The spreadsheet has turned it into a date: format the cell as a number and type it again."
    if text == NOT_CALCULATED:
        return "It is a formula that was never calculated: open the file in Excel and save it."
    if text.startswith(("#", "=", "Err:")):
        return "It is a formula, or a formula's error: put the value in its place."
    if "%" in text or "٪" in text:
        return "Give the amount, not a percentage."
    if "?" in text:
        return 'Persian digits are lost in plain CSV: save the original as "CSV UTF-8" or .xlsx.'
    return "Write the figure alone, without a unit or words, and 0 where there is none."
