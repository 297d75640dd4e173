"""What the accounts say of a line's trade with everywhere outside the province."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from reportgen.errors import InputError
from reportgen.sheets.names import latin_digits
from reportgen.sheets.numbers import raise_all
from reportgen.sheets.records import Record, Records
from reportgen.sheets.signs import is_dash, is_missing

EXPORTS, IMPORTS, LOCAL_SHARE = "known_exports", "known_imports", "local_share"
MONEY_COLUMNS = (EXPORTS, IMPORTS)
COLUMNS = (*MONEY_COLUMNS, LOCAL_SHARE)
# As a spreadsheet saves a cell that it shows in per cent. Persian may put the sign first.
_PERCENTAGE = re.compile(r"[%٪]? ?(\d+)(?:[.,/٫](\d+))? ?[%٪]?")


@dataclass(frozen=True)
class LineTrade:
    """One line's figures, in the accounts' own unit and year. None is not known."""

    output: float  # the line's own, which the figures are scaled with
    exports: float | None = None
    imports: float | None = None
    local_share: float | None = None  # of all that the province uses of the line's products
    cells: dict[str, str] = field(default_factory=dict, compare=False)  # by column: the place and the line

    @property
    def given(self) -> dict[str, float]:
        """The figures that are known, by column."""
        figures = zip(COLUMNS, (self.exports, self.imports, self.local_share), strict=True)
        return {column: value for column, value in figures if value is not None}

    def named(self, column: str) -> str:
        """The start of a message on one figure: its cell, its line and its value."""
        return f"{self.cells.get(column, column)} ({self.given[column]:,.12g})"


def read_known_trade(records: Records) -> dict[int, LineTrade]:
    """The figures of each record that has any, by its row. Raises InputError with every impossible cell."""
    by_row, faults = {}, []
    for record in records:
        figures: dict[str, float | None] = {}
        for column in COLUMNS:
            try:
                figures[column] = _figure(record, column)
            except InputError as error:
                figures[column] = None
                faults.append(str(error))
        if any(value is not None for value in figures.values()):
            cells = {each: f"{record.where(each)}: {each} of {record.text('sector')}" for each in COLUMNS}
            output = record.number("output")
            line = LineTrade(output, figures[EXPORTS], figures[IMPORTS], figures[LOCAL_SHARE], cells)
            faults += _faults(line)
            by_row[record.row] = line
    raise_all(faults)
    return by_row


def _figure(record: Record, column: str) -> float | None:
    """The cell's number; None if it is empty, or marked as not available."""
    text = record.text(column)
    if is_missing(text):
        return None
    if is_dash(text):
        raise record.error(
            column,
            f"a dash for {column} of {record.text('sector')} may mean none, or not known. "
            "Write 0 for none, or leave the cell empty.",
        )
    is_percentage = column == LOCAL_SHARE and ("%" in text or "٪" in text)
    if is_percentage and (parts := _PERCENTAGE.fullmatch(latin_digits(text))):
        return float(f"{parts[1]}.{parts[2] or 0}") / 100
    return record.optional_number(column)


def _faults(line: LineTrade) -> Iterator[str]:
    """Yields a message for each figure that no table could hold, whatever the province's demand."""
    for column, value in line.given.items():
        if value < 0:
            yield f"{line.named(column)} is negative. Give the whole flow one way, not a balance."
    if line.exports is not None and line.exports > line.output:
        yield (
            f"{line.named(EXPORTS)} exceeds the line's output ({line.output:,.12g}). Check its unit, and "
            "leave out goods that only pass through the province."
        )
    if line.local_share is None:
        return
    if line.local_share > 1:
        yield f"{line.named(LOCAL_SHARE)} is above 1. Write a fraction or a percentage, such as 0.6 or 60%."
    elif line.local_share > 0 and line.output == 0:
        yield f"{line.named(LOCAL_SHARE)} is above 0, but the line has no output. Correct one of them."
    if len(line.given) > 1:
        yield (
            f"{line.named(LOCAL_SHARE)} stands beside known exports or imports, from which the local share "
            "is worked out. Keep either the share or those."
        )
