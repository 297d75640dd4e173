"""Takes the marks off amounts such as "-20%" and "300 jobs", so that they read like any other number."""

import re
from dataclasses import replace

from reportgen.inputs.scenario.events import AmountUnit
from reportgen.inputs.scenario.words import UNITS, word_for
from reportgen.sheets.numbers import Numbers
from reportgen.sheets.reader import Cell, percent_rows
from reportgen.sheets.records import Records

PERCENT_SIGN = re.compile("[%٪]")
_NUMBER_AND_WORDS = re.compile(r"(.*\d-?)\s*([^\W\d][^\d]*)")


def unit_named(text: str) -> AmountUnit | None:
    """Returns "share" or "jobs" if the text is a word or sign for one of them."""
    return "share" if PERCENT_SIGN.fullmatch(text.strip()) else word_for(text, UNITS)


def without_marks(records: Records) -> tuple[Records, dict[int, AmountUnit]]:
    """Returns the records with bare numbers as amounts, and by row the unit that each mark gave."""
    sheet, column = records.sheet, records.columns["amount"]
    shown_as_percent = percent_rows(sheet, column) or set()
    cells, units = [list(row) for row in sheet.rows], {}
    for record in records:
        bare, unit = _split(sheet.cell(record.row, column), record.row in shown_as_percent)
        if unit:
            cells[record.row][column], units[record.row] = bare, unit
    numbers = Numbers.of(replace(sheet, rows=cells), [record.row for record in records], [column])
    return replace(records, records=tuple(replace(record, numbers=numbers) for record in records)), units


def _split(cell: Cell, is_percent: bool) -> tuple[Cell, AmountUnit | None]:
    """Returns a cell's bare number, and the unit that its mark or its format gives, if any."""
    if not isinstance(cell, str):
        return (round(100 * cell, 10), "share") if is_percent else (cell, None)
    if PERCENT_SIGN.search(cell):
        return PERCENT_SIGN.sub("", cell, count=1).strip(), "share"
    match = _NUMBER_AND_WORDS.fullmatch(cell)
    unit = unit_named(match[2]) if match else None
    return (match[1], unit) if match and unit else (cell, None)
