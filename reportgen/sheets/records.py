"""Tables with one record a row, found by their headings wherever they stand in a file."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.errors import InputError
from reportgen.sheets.header import SEARCHED_ROWS, Header, find_header
from reportgen.sheets.headings import is_footnote, is_total, spellings, without_brackets, without_qualifiers
from reportgen.sheets.names import is_lost, is_persian, latin_digits, listing, nearest, normalise
from reportgen.sheets.numbers import Numbers, is_figure, is_number, raise_all
from reportgen.sheets.reader import Sheet, read_sheets
from reportgen.sheets.subtotals import is_sum_of_neighbours
from reportgen.sheets.text import Text

_USUAL_DEPTH = 8  # rows
_WIDEST_HEADER = 2_000  # columns
_NEAR_SPELLING = 0.86  # a heading so like a wanted one is taken for a slip
_LONGEST_LABEL = 3  # words; more, alone in a row, are a remark
_MOST_DECIMALS = 12  # beyond which a figure's digits are noise
_MOST_ROUNDED = 0.02  # of a total: the most that rounding is allowed to explain
_NEGLIGIBLE_GAP = 1e-4  # of a total


@dataclass(frozen=True)
class Record:
    """One row. A column that the file lacks reads as empty."""

    numbers: Numbers
    row: int
    columns: dict[str, int]

    def text(self, column: str) -> str:
        return self.numbers.sheet.text(self.row, self.columns[column]) if column in self.columns else ""

    def id(self, column: str) -> str:
        """Text that must be there, with Latin digits."""
        if not self.text(column):
            raise self.error(column, f"{column} is empty. Fill it in, or delete the row.")
        return re.sub(r"^(\d+)\.0$", r"\1", latin_digits(self.text(column)))

    def bilingual(self, stem: str) -> Text | None:
        """`name` from name_en, name_fa or name. One language stands in for a missing other."""
        english, persian, either = self.text(f"{stem}_en"), self.text(f"{stem}_fa"), self.text(stem)
        if is_persian(either):
            persian = persian or either
        else:
            english = english or either
        if is_lost(persian):
            raise self.error(
                f"{stem}_fa",
                'the Persian text was lost in saving. Save the original as "CSV UTF-8" or .xlsx.',
            )
        return Text(english or persian, persian or english) if english or persian else None

    def optional_number(self, column: str) -> float | None:
        if column not in self.columns:
            return None
        return self.numbers.read(self.row, self.columns[column], self._describe(column))

    def number(self, column: str) -> float:
        value = self.optional_number(column)
        if value is None:
            raise self.error(column, f"{self._describe(column)} is empty. Give a number, or 0 for none.")
        return value

    def fault(self, column: str) -> str | None:
        """Why the column's cell is not a number, or None if it is one or is empty."""
        if column not in self.columns:
            return None
        return self.numbers.fault(self.row, self.columns[column], self._describe(column))

    def decimals(self, column: str) -> int:
        return self.numbers.decimals(self.row, self.columns[column])

    def where(self, column: str | None = None) -> str:
        return self.numbers.sheet.where(self.row, self.columns.get(column or ""))

    def error(self, column: str | None, message: str) -> InputError:
        return InputError(f"{self.where(column)}: {message}")

    def _describe(self, column: str) -> str:
        return f"{column} of {self.text('sector')}" if self.text("sector") else column


@dataclass(frozen=True)
class Records:
    """A table's rows of records, and what was found around them."""

    sheet: Sheet
    header_row: int
    columns: dict[str, int]  # those found
    unread: tuple[str, ...]  # the headings of the others
    records: tuple[Record, ...]
    totals: tuple[Record, ...] = ()  # the rows left out because their labels call them sums
    notes: tuple[str, ...] = ()  # on marks, signs and hidden rows among the numbers

    def __iter__(self) -> Iterator[Record]:
        return iter(self.records)

    def __len__(self) -> int:
        return len(self.records)


def read_records(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    numeric: Sequence[str] = (),
    sheet: str | None = None,
    keep_totals: bool = False,
) -> Records:
    """The rows under the named columns, without title, empty, totals and footnote rows.

    `numeric` names those columns, required or optional, that hold numbers.
    """
    wanted = [*required, *optional]
    table, header_row, columns = _find_table(read_sheets(path, sheet), wanted, required)
    unread = _unread_headings(table, header_row, columns, wanted)
    number_columns = [columns[name] for name in numeric if name in columns]
    body = range(header_row + 1, len(table.rows))
    rows = [row for row in body if _is_record(table, row, columns, number_columns, wanted)]
    sums = {row for row in rows if _is_totals_row(table, row, columns, required[0], number_columns)}
    totals = [] if keep_totals else sorted(sums)
    rows = [row for row in rows if keep_totals or row not in sums]
    if not rows:
        raise InputError(f"{table.where()} has headings but no rows under them. Fill it in.")
    require_aligned(table, header_row, rows)
    numbers = Numbers.of(table, rows, number_columns)
    records = tuple(Record(numbers, row, columns) for row in rows)
    raise_all(fault for record in records for name in numeric if (fault := record.fault(name)))
    notes = numbers.notes((row, column) for row in rows for column in number_columns)
    left_out = tuple(Record(numbers, row, columns) for row in totals)
    return Records(table, header_row, columns, unread, records, left_out, tuple(notes))


def total_gaps(records: Records, column: str) -> list[str]:
    """A message for each row of totals that is not the sum of all the rows, or of those next to it."""
    values = {record.row: record.optional_number(column) or 0.0 for record in records}
    if not (records.totals and any(values.values())):
        return []
    decimals = min(max(each.decimals(column) for each in records if each.text(column)), _MOST_DECIMALS)
    whole, gaps = math.fsum(values.values()), []
    for total in records.totals:
        if total.fault(column) or not (stated := total.optional_number(column)):
            continue
        rounding = 0.5 * (10**-decimals * len(values) + 10 ** -min(total.decimals(column), _MOST_DECIMALS))
        slack = min(rounding, _MOST_ROUNDED * abs(stated)) + _NEGLIGIBLE_GAP * abs(stated)
        if not is_sum_of_neighbours(stated, total.row, values, slack):
            gaps.append(
                f"{total.where(column)}: the total of {column} is {stated:,.12g}, but the lines sum to "
                f"{whole:,.12g}: a gap of {stated - whole:,.10g}. Add what is missing, or correct or "
                "delete the total."
            )
    return gaps


def _find_table(
    sheets: list[Sheet], wanted: Sequence[str], required: Sequence[str]
) -> tuple[Sheet, int, dict[str, int]]:
    """The one sheet that has the required columns, its header's last row, and where its columns are."""
    header_rows, columns = {}, {}
    for sheet in sheets:
        header_rows[sheet], columns[sheet] = _find_columns(sheet, wanted, required)
    complete = [sheet for sheet in sheets if set(required) <= set(columns[sheet])]
    if len(complete) > 1:
        raise InputError(
            f"{sheets[0].path}: several sheets have these columns ({listing(s.name for s in complete)}). "
            "Keep one, or hide the others."
        )
    best = max(complete or sheets, key=lambda sheet: len(columns[sheet]))
    if not complete:
        raise _missing_columns(best, header_rows[best], columns[best], required)
    return best, header_rows[best], columns[best]


def _find_columns(sheet: Sheet, wanted: Sequence[str], required: Sequence[str]) -> tuple[int, dict[str, int]]:
    """The last row of the header that names the most wanted columns, and where they are."""

    def merit(columns: dict[str, int]) -> tuple[bool, int]:
        return set(required) <= set(columns), len(columns)

    def named_by(header: Header) -> dict[str, int]:
        """The columns that a header names: by its last row alone, if the row above adds nothing."""
        has_numbers = any(map(is_number, sheet.rows[header.rows[-1]]))
        depths = [1] if has_numbers or len(header.rows) == 1 else [1, 2]
        matches = [_match_headings(Header(sheet, header.rows[-depth:]), wanted, required) for depth in depths]
        return max(matches, key=merit)

    # Nearly every header is at the very top, and the rows below it need not be tried.
    for searched in (_USUAL_DEPTH, SEARCHED_ROWS):
        header = find_header(sheet, lambda each: merit(named_by(each)), lambda *_: False, searched=searched)
        last_row, columns = (header.rows[-1], named_by(header)) if header else (0, {})
        if set(required) <= set(columns) and last_row < _USUAL_DEPTH // 2:
            break
    return last_row, columns


def _match_headings(header: Header, wanted: Sequence[str], required: Sequence[str]) -> dict[str, int]:
    """The column of each wanted name. The surest form of a heading is tried first, in every column."""
    with_group: dict[str, int] = {}
    alone: dict[str, int] = {}
    shortened: dict[str, int] = {}
    unqualified: dict[str, int] = {}
    for column, headings in header.headings(range(min(header.sheet.width, _WIDEST_HEADER))).items():
        own = header.own(column)
        if len(headings) > 1:
            for order in (headings, headings[::-1]):
                with_group.setdefault(normalise(" ".join(order)), column)
        alone.setdefault(normalise(own), column)
        for part in (without_brackets(own), *own.split("/")):
            shortened.setdefault(normalise(part), column)
        unqualified.setdefault(normalise(without_qualifiers(own)), column)
    columns: dict[str, int] = {}
    for known, names in ((with_group, wanted), (alone, wanted), (shortened, wanted), (unqualified, required)):
        for name in names:
            headed = [known[key] for key in spellings(name) if key in known]
            if free := [column for column in headed if column not in columns.values()]:
                columns.setdefault(name, free[0])
    return columns


def _unread_headings(
    sheet: Sheet, row: int, columns: dict[str, int], wanted: Sequence[str]
) -> tuple[str, ...]:
    """The other columns' headings. One that repeats a wanted one, or nearly spells it, is refused."""
    unread = []
    for column in range(sheet.width):
        heading = sheet.text(row, column)
        if not heading or column in columns.values():
            continue
        key = normalise(without_brackets(heading))
        for name, place in columns.items():
            is_label = name in ("sector", "name")  # a file may well have a code, a number and a name
            if key in spellings(name) and (not is_label or key == normalise(sheet.text(row, place))):
                raise InputError(f"{sheet.where(row, column)}: two columns hold {name}. Keep one.")
        for name in wanted:
            if name not in columns and nearest(key, spellings(name), cutoff=_NEAR_SPELLING):
                raise InputError(
                    f'{sheet.where(row, column)}: unknown column "{heading}". Did you mean "{name}"? '
                    "Correct the heading, or give the column a name unlike it."
                )
        unread.append(heading)
    return tuple(unread)


def _is_record(
    sheet: Sheet, row: int, columns: dict[str, int], number_columns: list[int], wanted: Sequence[str]
) -> bool:
    """Whether the row holds data, and is not empty, a rule, a remark or another header."""
    filled = [text for column in columns.values() if (text := sheet.text(row, column))]
    if not filled or all(not text.strip("-=_.*… ") for text in filled):
        return False
    first = next(text for column in range(sheet.width) if (text := sheet.text(row, column)))
    if any(is_figure(sheet.cell(row, column)) for column in number_columns):
        return not first.startswith("# ")
    is_remark = len(first.split()) > _LONGEST_LABEL or not normalise(first)
    if (is_footnote(first) and (len(filled) == 1 or ":" in first)) or (len(filled) == 1 and is_remark):
        return False
    # A header repeated on a new page or in the other language, or a row of units under it.
    if all(text.startswith(("(", "[")) for text in filled):
        return False
    keys = {normalise(without_brackets(part)) for text in filled for part in text.split("/")}
    may_be_header = any(not keys.isdisjoint(spellings(name)) for name in wanted)
    return not may_be_header or len(_match_headings(Header(sheet, (row,)), wanted, ())) < 2


def _is_totals_row(
    sheet: Sheet, row: int, columns: dict[str, int], key: str, number_columns: list[int]
) -> bool:
    """Whether its label in the column `key` says "total", or another does and it lists no activities."""
    if sheet.text(row, columns[key]) and is_total(sheet.text(row, columns[key])):
        return True
    if sheet.text(row, columns[key]) and sheet.text(row, columns.get("activities", -1)):
        return False
    labels = [sheet.text(row, column) for column in range(sheet.width) if column not in number_columns]
    notes = {sheet.text(row, place) for name, place in columns.items() if name.startswith("note")}
    return any(is_total(label) for label in labels if label not in notes)


def require_aligned(sheet: Sheet, header_row: int, rows: Sequence[int]) -> None:
    """Refuses a row that a separator inside an unquoted name or number has shifted."""
    if not sheet.delimiter:
        return
    width = len(sheet.rows[header_row])
    usual = Counter(len(sheet.rows[row]) for row in rows).most_common(1)[0][0]
    for row in rows:
        cells = sheet.rows[row]
        if len(cells) > width and (any(cells[width:]) or len(cells) > usual):
            raise InputError(
                f"{sheet.where(row)} has {len(cells)} cells under {width} headings. If a name or number "
                f"contains {sheet.delimiter!r}, put it in quotation marks."
            )


def _missing_columns(sheet: Sheet, row: int, columns: dict[str, int], required: Sequence[str]) -> InputError:
    missing = [name for name in required if name not in columns]
    headings = [text[:40] for column in range(sheet.width) if (text := sheet.text(row, column))]
    return InputError(
        f"{sheet.where()}: no column is headed {' or '.join(missing)}. The file needs the columns "
        f"{', '.join(required)}; row {row + 1} has: {listing(headings, 12)}."
    )
