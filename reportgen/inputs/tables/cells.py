"""The figures of a large table, read at once, with every bad cell in one message."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.sheets.limits import MAX_AMOUNT
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import Numbers, raise_all
from reportgen.sheets.reader import Cell, Sheet
from reportgen.sheets.signs import is_missing, is_negligible, without_marks

Position = tuple[int, int]

_PLAIN = r"-?(?:[1-9]\d{0,2}(?:,\d{3})++|0|[1-9]\d*+)(?:\.\d++)?+(?:[eE][-+]?\d\d?)?+"
_PLAIN_ROW = re.compile(rf"(?:(?:{_PLAIN})?+\t)*+", re.ASCII)
_SURE_DECIMAL = re.compile(r"\.(\d\d?|\d{4,})\t|\b0\.|\d{4}\.|,\d{3}[,.]")


@dataclass(frozen=True, eq=False)
class Cells:
    """`values` has the sheet's shape. An empty or missing figure is 0, until the balance shows otherwise."""

    sheet: Sheet
    values: Array
    missing: tuple[Position, ...]
    notes: tuple[str, ...]

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> Array:
        return self.values[np.ix_(rows, columns)]

    def missing_in(self, rows: Collection[int], columns: Collection[int]) -> list[Position]:
        rows, columns = set(rows), set(columns)
        return [(row, column) for row, column in self.missing if row in rows and column in columns]

    def named(self, places: Sequence[Position]) -> str:
        return listing(f'{self.sheet.address(*at)} "{self.sheet.text(*at)}"' for at in places)

    def zeros_note(self, rows: Collection[int], columns: Collection[int]) -> list[str]:
        """For cells whose rows and columns have been shown to balance."""
        if places := self.missing_in(rows, columns):
            return [
                f"{self.sheet.where()}: marked as missing, and read as 0 because the table then balances: "
                f"{self.named(places)}."
            ]
        return []

    def missing_faults(self, places: Sequence[Position], why: str) -> list[str]:
        return [
            f'{self.sheet.where(*at)}: "{self.sheet.text(*at)}" is not a number: it marks a missing figure, '
            f"and {why}. Write the figure."
            for at in places
        ]


def read_cells(
    sheet: Sheet, rows: Sequence[int], columns: Sequence[int], matters: Callable[[int, int], bool]
) -> Cells:
    """A cell that does not matter, as in the corner beyond both margins, may hold anything."""
    rows, columns = sorted(rows), sorted(columns)
    values = np.zeros((len(sheet.rows), sheet.width))
    # Most rows are plain numbers, and need not be read cell by cell.
    texts = {row: "".join(f"{c}\t" for c in _row(sheet, row, columns) if isinstance(c, str)) for row in rows}
    plain = {row for row in rows if _PLAIN_ROW.fullmatch(texts[row])}
    shown = islice((row for row in rows if row in plain and _SURE_DECIMAL.search(texts[row])), 5)
    numbers = Numbers.of(sheet, sorted({*rows} - plain | {*shown}), columns)
    faults, missing, unusual = [], [], []
    known: dict[Cell, float] = {"": 0.0}
    for row in rows:
        cells = _row(sheet, row, columns)
        if row in plain and (numbers.decimal_mark == "." or not {".", ","} & {*texts[row]}):
            bare = (cell.replace(",", "") if isinstance(cell, str) else cell for cell in cells)
            values[row, columns] = [float(cell or 0) + 0.0 for cell in bare]
            if np.abs(values[row]).max() <= MAX_AMOUNT:
                continue
        for column, cell in zip(columns, cells, strict=True):
            if cell not in known and is_missing(cell):
                missing += [(row, column)] * matters(row, column)
                continue
            try:
                values[row, column] = known[cell] if cell in known else numbers.read(row, column) or 0.0
            except InputError as fault:
                faults += [str(fault)] * matters(row, column)
                continue
            if (
                cell not in known
                and isinstance(cell, str)
                and (is_negligible(cell) or without_marks(cell) != cell)
            ):
                unusual.append((row, column))
            else:
                known[cell] = values[row, column]
    raise_all(faults)
    hidden = [(row, column) for row in sheet.hidden_rows & {*rows} for column in columns]
    hidden += [(row, c) for c in columns if sheet.file_column(c) in sheet.hidden_columns for row in rows]
    return Cells(sheet, values, tuple(missing), tuple(numbers.notes(dict.fromkeys([*unusual, *hidden]))))


def _row(sheet: Sheet, row: int, columns: Sequence[int]) -> list[Cell]:
    cells = sheet.rows[row]
    return [cells[column] if column < len(cells) else "" for column in columns]
