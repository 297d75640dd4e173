"""What each part of a sheet was taken for: printed, or as a copy of the sheet coloured by role."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from reportgen.errors import InputError
from reportgen.sheets.addresses import cell_name, column_spans, row_spans
from reportgen.sheets.names import listing
from reportgen.sheets.reader import Sheet, read_sheets

Role = Literal["labels", "figures", "final use", "trade", "costs", "output", "check", "left out", "doubt"]

_LONGEST_SHEET_NAME = 31  # that Excel allows
# Each role's colour and its meaning in the key.
_KEY: dict[Role, tuple[str, str]] = {
    "labels": ("E7E6E6", "Titles, codes and names"),
    "figures": ("BDD7EE", "Figures that are used"),
    "final use": ("C6E0B4", "Final uses"),
    "trade": ("9FE2D9", "Exports and imports"),
    "costs": ("FFE699", "Value added and other costs"),
    "output": ("F4B084", "Output"),
    "check": ("D9C8EC", 'Totals and "of which" lines: not counted again'),
    "left out": ("A6A6A6", "Left out"),
    "doubt": ("FF9999", "Not understood, or at fault"),
}


@dataclass(frozen=True)
class SheetPart:
    """The cells where these rows and columns cross. None stands for all of them."""

    role: Role
    meaning: str
    rows: tuple[int, ...] | None
    columns: tuple[int, ...] | None


@dataclass(eq=False)
class Reading:
    """What a sheet's parts were taken for. Where they overlap, the one added later gives the colour."""

    sheet: Sheet
    parts: list[SheetPart] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what has no cells: the year, the unit, checks made

    def add(
        self,
        role: Role,
        meaning: str,
        rows: Iterable[int] | None = None,
        columns: Iterable[int] | None = None,
    ) -> None:
        """Records what these cells were taken for. None stands for all the rows, or all the columns."""
        part = SheetPart(role, meaning, _ordered(rows), _ordered(columns))
        if part.rows != () and part.columns != ():
            self.parts.append(part)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def place(self, part: SheetPart) -> str:
        """A part's cells as a spreadsheet names them: B2:D4, or "rows 5, 9:11" if it is not one block."""
        rows, columns = part.rows or (), sorted(map(self.sheet.file_column, part.columns or ()))
        down, across = row_spans(rows), column_spans(columns)
        if len(down) == len(across) == 1:
            first, last = cell_name(rows[0], columns[0]), cell_name(rows[-1], columns[-1])
            return first if first == last else f"{first}:{last}"
        named = [f"{'rows' if rows[1:] else 'row'} {listing(down, 4)}"] if rows else []
        named += [f"{'columns' if columns[1:] else 'column'} {listing(across, 4)}"] if columns else []
        return "; ".join(named) or "the whole sheet"

    def printed(self) -> str:
        """The reading as lines for a terminal."""
        places = [self.place(part) for part in self.parts]
        width = min(max(map(len, places), default=0), 24)
        lines = [
            f"  {place:<{width}}  {part.meaning}" for place, part in zip(places, self.parts, strict=True)
        ]
        return "\n".join([f"{self.sheet.where()} was read as:", *lines, *(f"  {n}" for n in self.notes)])

    def roles(self) -> dict[tuple[int, int], Role]:
        """Each cell's role, by its row and column in the file."""
        return {
            (row, self.sheet.file_column(column)): part.role
            for part in self.parts
            for row in part.rows or range(len(self.sheet.rows))
            for column in part.columns or range(self.sheet.width)
        }


def _ordered(indices: Iterable[int] | None) -> tuple[int, ...] | None:
    return None if indices is None else tuple(sorted({int(each) for each in indices}))


def coloured_copy(readings: Sequence[Reading]) -> bytes:
    """A workbook: a key, then each sheet with its cells in place. No text becomes a formula or link."""
    import xlsxwriter

    data = io.BytesIO()
    book = xlsxwriter.Workbook(data, {"in_memory": True, "nan_inf_to_errors": True})
    fills = {role: book.add_format({"bg_color": f"#{colour}"}) for role, (colour, _) in _KEY.items()}
    bold = book.add_format({"bold": True})
    key = book.add_worksheet("Reading")
    key.set_column(0, 0, 26)
    key.set_column(1, 1, 110)
    used = {part.role for reading in readings for part in reading.parts}
    lines = [(role, meaning, fills[role]) for role, (_, meaning) in _KEY.items() if role in used]
    listed: list[tuple[str, str, object]] = [("Colours", "Cells without one are not used", bold), *lines]
    for number, reading in enumerate(readings, 1):
        sheet = reading.sheet.mirrored() if reading.sheet.is_mirrored else reading.sheet
        name = re.sub(r"[\[\]:*?/\\']", " ", f"{number} {sheet.name or sheet.path.stem}")
        name = name[:_LONGEST_SHEET_NAME].strip()
        listed += [("", "", None), (name, sheet.path.name, bold)]
        listed += [(reading.place(part), part.meaning, fills[part.role]) for part in reading.parts]
        listed += [("", note, None) for note in reading.notes]
        _copy_cells(
            sheet, book.add_worksheet(name), {at: fills[role] for at, role in reading.roles().items()}
        )
    for row, (place, meaning, style) in enumerate(listed):
        key.write_string(row, 0, place, style)
        key.write_string(row, 1, meaning)
    book.close()
    return data.getvalue()


def _copy_cells(sheet: Sheet, copy: Any, fills: dict[tuple[int, int], object]) -> None:
    """Writes the sheet into an xlsxwriter worksheet, with columns about as wide as their first rows."""
    for column in range(sheet.width):
        longest = max(len(sheet.text(row, column)) for row in range(min(len(sheet.rows), 200)))
        copy.set_column(column, column, min(max(longest + 2, 10), 32))
    for row in range(len(sheet.rows)):
        for column in range(sheet.width):
            cell, fill = sheet.cell(row, column), fills.get((row, column))
            if not isinstance(cell, str):
                copy.write_number(row, column, cell, fill)
            elif cell:
                copy.write_string(row, column, cell, fill)
            elif fill:
                copy.write_blank(row, column, None, fill)


def is_coloured_copy(path: Path) -> bool:
    """Whether `coloured_copy` wrote the file, which may then be replaced unasked."""
    try:
        key = read_sheets(path)[0]
    except InputError:
        return False
    return (key.name, key.text(0, 0)) == ("Reading", "Colours")
