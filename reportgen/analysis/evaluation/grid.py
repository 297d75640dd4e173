"""A table of numbers with labels down its first column and along its header."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.sheets.files import is_file
from reportgen.sheets.headings import is_footnote, is_total
from reportgen.sheets.names import did_you_mean, id_key
from reportgen.sheets.numbers import Numbers
from reportgen.sheets.reader import TABLE_SUFFIXES, Sheet, read_sheets
from reportgen.sheets.records import require_aligned


@dataclass(frozen=True, eq=False)
class Axis:
    """The labels of the rows or of the columns, without totals."""

    sheet: Sheet
    kind: str
    places: dict[str, int]  # by matching key
    labels: tuple[str, ...]

    @classmethod
    def of(cls, sheet: Sheet, kind: str, labelled: Iterable[tuple[int, str]]) -> "Axis":
        places: dict[str, int] = {}
        labels = []
        for place, label in labelled:
            if not label or is_total(label):
                continue
            if id_key(label) in places:
                raise InputError(f'{sheet.where()}: two {kind}s are labelled "{label}". Keep one.')
            places[id_key(label)] = place
            labels.append(label)
        return cls(sheet, kind, places, tuple(labels))

    def __contains__(self, label: str) -> bool:
        return id_key(label) in self.places

    def place(self, label: str) -> int:
        if label not in self:
            hint = did_you_mean(label, self.labels) or " Add it."
            raise InputError(f'{self.sheet.where()}: no {self.kind} is labelled "{label}".{hint}')
        return self.places[id_key(label)]


@dataclass(frozen=True, eq=False)
class LabelledGrid:
    """A sheet's numbers, looked up by the labels of their rows and columns."""

    numbers: Numbers
    rows: Axis
    columns: Axis

    def where(self, row: str | None = None, column: str | None = None) -> str:
        return self.numbers.sheet.where(
            None if row is None else self.rows.place(row),
            None if column is None else self.columns.place(column),
        )

    def block(self, rows: Sequence[str], columns: Sequence[str]) -> Array:
        """The numbers in these rows and columns. An empty cell is zero."""
        across = [self.columns.place(label) for label in columns]
        down = [self.rows.place(label) for label in rows]
        values = [[self.numbers.read(row, column) or 0.0 for column in across] for row in down]
        return np.array(values, dtype=float).reshape(len(rows), len(columns))

    def row(self, label: str, columns: Sequence[str]) -> Array:
        return self.block([label], columns)[0]

    def column(self, label: str, rows: Sequence[str]) -> Array:
        return self.block(rows, [label])[:, 0]


def find_table(folder: Path, stem: str) -> Path | None:
    """The file of this name, as text or as a workbook."""
    return next(filter(is_file, (folder / f"{stem}{suffix}" for suffix in TABLE_SUFFIXES)), None)


def read_grid(folder: Path, stem: str) -> LabelledGrid:
    """The grid in the file's fullest sheet. Titles above the header and notes below it are passed over."""
    sheets = read_sheets(find_table(folder, stem) or folder / f"{stem}.csv")
    sheet = max(sheets, key=lambda each: len(each.rows) * each.width)
    filled = [row for row, cells in enumerate(sheet.rows) if sum(cell != "" for cell in cells) > 1]
    if len(filled) < 2:
        raise InputError(f"{sheet.where()} needs a header, and rows of numbers with a label before each.")
    header = filled[0]
    below = range(header + 1, len(sheet.rows))
    body = [row for row in below if any(sheet.rows[row]) and not is_footnote(sheet.text(row, 0))]
    if not body:
        raise InputError(f"{sheet.where()} has headings but no rows under them. Fill it in.")
    require_aligned(sheet, header, body)
    first = next(column for column in range(sheet.width) if sheet.text(body[0], column))
    across = range(first + 1, sheet.width)
    return LabelledGrid(
        Numbers.of(sheet, body, across),
        Axis.of(sheet, "row", ((row, sheet.text(row, first)) for row in body)),
        Axis.of(sheet, "column", ((column, sheet.text(header, column)) for column in across)),
    )
