"""The figures of a large table, read at once."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.sheets.limits import MAX_AMOUNT
from reportgen.sheets.numbers import Numbers
from reportgen.sheets.raw import Place
from reportgen.sheets.reader import Cell, Sheet
from reportgen.sheets.signs import is_missing, is_negligible, without_marks

_ROWS_OF_EVIDENCE = 5  # plain rows, enough to show that the point is the decimal mark
_PLAIN = r"-?(?:[1-9]\d{0,2}(?:,\d{3})++|0|[1-9]\d*+)(?:\.\d++)?+(?:[eE][-+]?\d\d?)?+"
_PLAIN_ROW = re.compile(rf"(?:(?:{_PLAIN})?+\t)*+", re.ASCII)
_SURE_DECIMAL = re.compile(r"\.(\d\d?|\d{4,})\t|\b0\.|\d{4}\.|,\d{3}[,.]")


@dataclass(frozen=True, eq=False)
class Cells:
    """The figures where some rows and columns cross. An empty, missing or faulty one is 0 in `values`."""

    sheet: Sheet
    rows: list[int]
    columns: list[int]
    values: Array  # in the sheet's shape, and then a row and a column of zeros
    numbers: Numbers
    missing: list[Place]  # that hold a sign for a missing figure
    faults: dict[Place, str]  # that hold no number, each with its message
    unusual: list[Place]  # that are hidden, negligible, or marked with a footnote


def read_cells(sheet: Sheet, rows: Iterable[int], columns: Iterable[int]) -> Cells:
    """Reads every figure at once. A fault is only recorded, since its cell may prove not to count."""
    rows, columns = sorted(rows), sorted(columns)
    values = np.zeros((len(sheet.rows) + 1, sheet.width + 1))
    # Most rows are plain numbers, and need not be read cell by cell.
    texts = {row: "".join(f"{c}\t" for c in _row(sheet, row, columns) if isinstance(c, str)) for row in rows}
    plain = {row for row in rows if _PLAIN_ROW.fullmatch(texts[row])}
    with_decimals = (row for row in rows if row in plain and _SURE_DECIMAL.search(texts[row]))
    evidence = islice(with_decimals, _ROWS_OF_EVIDENCE)
    numbers = Numbers.of(sheet, sorted({*rows} - plain | {*evidence}), columns)
    faults, missing, unusual = {}, [], []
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
                missing.append((row, column))
                continue
            try:
                values[row, column] = known[cell] if cell in known else numbers.read(row, column) or 0.0
            except InputError as fault:
                faults[row, column] = str(fault)
                continue
            is_new_text = isinstance(cell, str) and cell not in known
            if is_new_text and (is_negligible(cell) or without_marks(str(cell)) != cell):
                unusual.append((row, column))
            else:
                known[cell] = values[row, column]
    hidden = [(row, column) for row in sheet.hidden_rows & {*rows} for column in columns]
    hidden += [(row, c) for c in columns if sheet.file_column(c) in sheet.hidden_columns for row in rows]
    return Cells(sheet, rows, columns, values, numbers, missing, faults, [*unusual, *hidden])


def _row(sheet: Sheet, row: int, columns: Sequence[int]) -> list[Cell]:
    cells = sheet.rows[row]
    return [cells[column] if column < len(cells) else "" for column in columns]
