"""The written layout of regional accounts: where the figures are, and what each label says of them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from reportgen.errors import InputError
from reportgen.inputs.settings import ConfigSection, Year
from reportgen.inputs.statement import said_by
from reportgen.inputs.units import parse_unit
from reportgen.sheets.addresses import column_number
from reportgen.sheets.header import Header
from reportgen.sheets.names import latin_digits
from reportgen.sheets.reader import Sheet

LabelLine = int | str  # a row by its number, or a column by its letters, as a spreadsheet shows them
Stated = dict[str, Any]  # the facts that a title or a label states, by their keys
ROLES = ("activities", "codes", "regions", "headings")  # a line under two of them has the first


def _label_lines(given: object) -> list[LabelLine]:
    written = [latin_digits(str(each)).upper() for each in (given if isinstance(given, list) else [given])]
    if not all(re.fullmatch(r"[1-9]\d{0,6}|[A-Z]{1,3}", each) for each in written):
        raise ValueError('give a row by its number or a column by its letters, as 3 or "B", or a list.')
    return [int(each) if each.isdecimal() else each for each in written]


def _checked_unit(text: str) -> str:
    try:
        parse_unit(text, needs_currency=False)
    except InputError as error:
        raise ValueError(str(error)) from error
    return text


def _checked_prices(text: str) -> str:
    if not said_by(text).prices:
        raise ValueError('write "current", "constant" or, with their year, "constant 1390 prices".')
    return text


LabelLines = Annotated[list[LabelLine], BeforeValidator(_label_lines)]
Measure = Literal["output", "value_added", "intermediate", "employment", "shares", "part_of_year", "other"]


class FigureFacts(ConfigSection):
    """What holds for some figures."""

    region: str | None = None
    activity: str | None = None
    measure: Measure | None = None
    year: Year | None = None
    unit: Annotated[str, AfterValidator(_checked_unit)] | None = None
    people: float | None = Field(default=None, gt=0)  # in a unit of employment
    prices: Annotated[str, AfterValidator(_checked_prices)] | None = None

    @property
    def stated(self) -> Stated:
        return {key: value for key in FigureFacts.model_fields if (value := getattr(self, key))}


class TableKeys(FigureFacts):
    """One table. Its own facts hold for all its figures. A key that is None is still to be guessed."""

    file: str | None = None
    sheet: str | None = None
    rows: Annotated[str, BeforeValidator(str)] | None = None  # of the figures, as "4:20, 22"
    columns: str | None = None
    activities: LabelLines | None = None  # of several, the earlier hold groups or translations
    codes: LabelLines | None = None
    isic: bool | None = None  # whether the codes are those of ISIC Rev. 4
    regions: LabelLines | None = None
    headings: LabelLines | None = None  # whose labels mean what `labels` says
    otherwise: FigureFacts = FigureFacts()  # for the figures of which no label says it
    labels: dict[str, FigureFacts] = Field(default_factory=dict)

    @property
    def roles(self) -> dict[LabelLine, str]:
        """The role of each row and column of labels."""
        return {line: role for role in reversed(ROLES) for line in getattr(self, role) or ()}


class AccountsLayout(TableKeys):
    """A layout file. The keys at its top hold for each [[table]] that does not have them itself."""

    format: Literal[1] = 1
    table: list[TableKeys] = Field(default_factory=list)

    @property
    def tables(self) -> list[TableKeys]:
        shared = self.model_dump(exclude_unset=True, exclude={"format", "table"})
        written = [each.model_dump(exclude_unset=True) for each in self.table] or [{}]
        return [TableKeys(**shared | each) for each in written]


@dataclass(eq=False)
class LaidOut:
    """A sheet with the layout of one table in it."""

    sheet: Sheet
    keys: TableKeys
    doubts: dict[str, str] = field(default_factory=dict)  # by the key or label that was guessed
    fault: str = ""  # why it cannot be read until the user has settled its doubts

    @cached_property
    def rows(self) -> list[int]:
        return parse_span(self.keys.rows or "", "rows", self.sheet)

    @cached_property
    def columns(self) -> list[int]:
        return parse_span(self.keys.columns or "", "columns", self.sheet)

    @property
    def header(self) -> Header:
        lines = self.keys.roles
        return Header(self.sheet, tuple(sorted(line - 1 for line in lines if isinstance(line, int))))


def labels_along(line: LabelLine, header: Header, rows: list[int], columns: list[int]) -> dict[int, str]:
    """The label that a row gives each column, or a column each row. A merged one holds until the next."""
    if isinstance(line, int):
        return header.level(line - 1, columns)
    labels, reaching = {}, ""
    for row in rows:
        labels[row] = reaching = header.sheet.text(row, column_number(line)) or reaching
    return labels


def parse_span(text: str, key: str, sheet: Sheet) -> list[int]:
    """The rows in "4:20, 22" or the columns in "C:F, H", counted from 0. `key` says which they are."""
    end, example, size = (r"[1-9]\d{0,6}", "4:20, 22", len(sheet.rows))
    if key == "columns":
        end, example, size = ("[A-Z]{1,3}", "C:F, H", sheet.width)
    positions: set[int] = set()
    for part in re.split("[,،]", latin_digits(text).upper().replace(" ", "")):
        ends = re.fullmatch(f"({end})(?:[:-]({end}))?", part)
        written = (ends[1], ends[2] or ends[1]) if ends else ()
        span = sorted(int(each) - 1 if each.isdecimal() else column_number(each) for each in written)
        if not span or span[0] >= size:
            problem = "lies beyond its cells" if span else f'should be written as "{example}"'
            raise InputError(f'{sheet.where()}: in the layout, {key} = "{text}" {problem}.')
        positions.update(range(span[0], min(span[1] + 1, size)))
    return sorted(positions)
