"""Columns of the accounts that the user adds in a unit of their own, such as `water (million m3)`."""

import re
from dataclasses import replace

from reportgen.inputs.model import Quantity
from reportgen.sheets.numbers import Numbers, is_figure, raise_all
from reportgen.sheets.records import Records

_NAME_AND_UNIT = re.compile(r"(?P<name>[^()\[\]]+?)\s*[(\[](?P<unit>[^()\[\]]+)[)\]]")
# A share, a rate or a year cannot be added up over lines.
_NO_QUANTITY = re.compile(
    r"[%٪]|per ?cent|درصد|\b(per|index|share|rank)\b|سهم|شاخص|سرانه|^[\d\W]+$", re.IGNORECASE
)
# Results already have columns whose names start with these words.
_TAKEN = re.compile(
    "(output|value_added|tax|income|employment|import|export|name|sector|national|demand|backward|forward|"
    "key|slq|self|substitution|exposure|linkage|strict|extraction|no_base|cross|shortfall|top|spillover|"
    "phase|province|unit|year|basis)s?(_|$)"
)


def read_further_accounts(records: Records) -> tuple[dict[int, tuple[Quantity, ...]], list[str]]:
    """Returns each row's further quantities, and the headings of the columns that remain unread."""
    sheet, rows = records.sheet, [record.row for record in records]
    quantities: dict[int, tuple[Quantity, ...]] = dict.fromkeys(rows, ())
    unread = list(records.unread)
    for column in range(sheet.width):
        heading = sheet.text(records.header_row, column)
        blank = _quantity_headed(heading) if heading in unread else None
        if blank is None or not any(is_figure(sheet.cell(row, column)) for row in rows):
            continue
        if any(blank.id == other.id for other in quantities[rows[0]]):
            continue
        numbers = Numbers.of(sheet, rows, [column])
        raise_all(fault for row in rows if (fault := numbers.fault(row, column, heading)))
        for row in rows:
            quantities[row] += (replace(blank, amount=numbers.read(row, column, heading) or 0.0),)
        unread.remove(heading)
    return quantities, unread


def _quantity_headed(heading: str) -> Quantity | None:
    """Returns the account that a heading names, with no amount yet; None if it names none."""
    parts = _NAME_AND_UNIT.fullmatch(heading)
    if parts is None or _NO_QUANTITY.search(parts["unit"]) or _NO_QUANTITY.search(parts["name"]):
        return None
    id = re.sub(r"\W+", "_", parts["name"].lower()).strip("_")
    return Quantity(id, parts["name"], parts["unit"].strip(), 0.0) if id and not _TAKEN.match(id) else None
