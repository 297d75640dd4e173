"""A table's figures, each with its place, activity, measure and year, exactly as its layout says."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import EMPLOYMENT, is_code, split_code
from reportgen.inputs.accounts.layout import LaidOut, Stated, labels_along
from reportgen.inputs.model import Unit
from reportgen.inputs.units import conversion, parse_unit
from reportgen.sheets.addresses import column_letters, column_number
from reportgen.sheets.names import latin_digits, tidy
from reportgen.sheets.numbers import Numbers
from reportgen.sheets.reader import Sheet
from reportgen.sheets.records import require_aligned
from reportgen.sheets.signs import is_dash


@dataclass(frozen=True)
class Activity:
    """A line of the accounts, as the file names it."""

    name: str  # the code, where there is no name
    code: str = ""
    other_names: tuple[str, ...] = ()
    group: str = ""  # the heading that it stands under
    is_isic: bool = False  # its code is said to be ISIC's


@dataclass(frozen=True, eq=False)
class FileFigure:
    """One figure of a file: its cell, and all that the layout says of it."""

    numbers: Numbers
    row: int
    column: int
    line: int  # whichever of the two the activity heads
    activity: Activity
    region: str = ""
    measure: str = ""
    year: int | None = None
    unit: Unit | None = None  # without a currency, if only a scale is stated
    people: float = 1  # in a unit of employment
    prices: str = ""
    amount: float | None = None  # where it is worked out from several cells

    @property
    def sheet(self) -> Sheet:
        return self.numbers.sheet

    @cached_property
    def value(self) -> float | None:
        """None for an empty cell, and NaN for a bad one, which does no harm unless it is needed."""
        with suppress(InputError):
            return self.numbers.read(self.row, self.column) if self.amount is None else self.amount
        return math.nan

    @property
    def is_blank(self) -> bool:
        """Whether it is read as 0, though it may stand for a figure that is withheld."""
        return self.value is None or (self.amount is None and is_dash(self.sheet.cell(self.row, self.column)))

    def factor(self, unit: Unit) -> float:
        """What to multiply it by to have it in the unit, or in people."""
        if self.measure == EMPLOYMENT:
            return self.people
        return conversion(self.unit, unit) if self.unit else 1

    def fault(self) -> str | None:
        """Why its cell cannot be read, or None if it can."""
        what = f"{self.region} {self.activity.name}".strip()
        return self.numbers.fault(self.row, self.column, what) if self.amount is None else None

    def where(self) -> str:
        return self.sheet.where(self.row, self.column) if self.amount is None else self.sheet.where()


def read_figures(tables: list[LaidOut]) -> list[FileFigure]:
    """The figures of one sheet's tables, which share a decimal mark."""
    sheet = tables[0].sheet
    rows = {row for table in tables for row in table.rows}
    columns = {column for table in tables for column in table.columns}
    numbers = Numbers.of(sheet, sorted(rows), sorted(columns))
    figures = []
    for table in tables:
        if table.header.rows:
            require_aligned(sheet, max(table.header.rows, key=lambda row: len(sheet.rows[row])), table.rows)
        always, otherwise = as_fields(table.keys.stated), as_fields(table.keys.otherwise.stated)
        by_row, by_column = _facts_by_labels(table, is_down=True), _facts_by_labels(table, is_down=False)
        is_across = any("activity" in facts for facts in by_column.values())
        for row in table.rows:
            for column in table.columns:
                facts = otherwise | by_row[row] | by_column[column] | always
                has_labels = "activity" in facts and (table.header.own(column) or by_column[column])
                if has_labels or sheet.text(row, column).strip("-–—"):
                    place = f"column {column_letters(column)}" if is_across else f"row {row + 1}"
                    facts.setdefault("activity", Activity(f"unlabelled {place}"))
                    figures.append(FileFigure(numbers, row, column, column if is_across else row, **facts))
    return figures


def as_fields(stated: Stated) -> Stated:
    """A layout's facts as a figure holds them."""
    fields = dict(stated)
    if "unit" in stated:
        fields["unit"] = parse_unit(stated["unit"], needs_currency=False)
    if "activity" in stated:
        fields["activity"] = Activity(stated["activity"])
    return fields


def _facts_by_labels(table: LaidOut, is_down: bool) -> dict[int, Stated]:
    """What the columns of labels say of each row, or the rows of labels of each column. The nearer wins."""
    sheet, keys = table.sheet, table.keys
    roles = {line: role for line, role in keys.roles.items() if isinstance(line, str) == is_down}
    lines = sorted(roles, key=lambda line: (len(str(line)), str(line)))
    labels = {line: labels_along(line, table.header, table.rows, table.columns) for line in lines}
    naming = [line for line in lines if roles[line] in ("activities", "codes")]
    meanings = {tidy(label): as_fields(facts.stated) for label, facts in keys.labels.items()}
    by_position: dict[int, Stated] = {}
    activity, group = None, ""
    for at in table.rows if is_down else table.columns:
        written = {line: labels[line][at] for line in lines}
        if is_down:
            written = {line: sheet.text(at, column_number(str(line))) for line in lines}
            group = _heading_above(table, at, by_position) or group
        # A name merged down over its years or measures is written only on the first of them.
        if not is_down or any(written[line] for line in naming) or not any(written.values()):
            names, codes = (
                [written[line] for line in naming if written[line] and roles[line] == role]
                for role in ("activities", "codes")
            )
            activity = _activity(names, codes, group)
        by_position[at] = {"activity": replace(activity, is_isic=bool(keys.isic))} if activity else {}
        for line in lines:
            if roles[line] == "headings":
                by_position[at] |= meanings.get(labels[line][at], {})
        places = [labels[line][at] for line in lines if roles[line] == "regions" and labels[line][at]]
        if places:
            by_position[at]["region"] = places[-1]
    return by_position


def _heading_above(table: LaidOut, row: int, rows_read: dict[int, Stated]) -> str:
    """The text of the row just above, if that has no figures of the table: it heads a group of lines."""
    if not row or row - 1 in rows_read:
        return ""
    texts = [table.sheet.text(row - 1, column) for column in range(table.columns[0])]
    return next(filter(None, reversed(texts)), "")


def _activity(names: list[str], codes: list[str], heading: str) -> Activity | None:
    """The activity that a line's labels name, or None if it has none.

    The last name is the line's own. One before it is its group's or, in the other script, its own too.
    """
    if not names and not codes:
        return None
    *before, name = names or codes
    code_in_name = name if is_code(name) else split_code(name)[0]
    code = codes[-1] if codes else code_in_name
    translations = [each for each in before if each.isascii() != name.isascii()]
    groups = [heading, *(each for each in before if each not in translations)]
    name = latin_digits(name) if is_code(name) else name
    return Activity(name, latin_digits(code), tuple(translations[-1:]), groups[-1])
