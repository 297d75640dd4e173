"""Reads a scenario file: its rows, its money and its title.

A file with a `kind` column is in the reports' money unless it says otherwise. One without is a list of new
final demand, in the national table's money unless it says otherwise.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.model import Province, Sector, Unit
from reportgen.inputs.money import Denomination
from reportgen.inputs.scenario.amounts import unit_named, without_marks
from reportgen.inputs.scenario.events import AmountUnit, Kind, Scenario
from reportgen.inputs.scenario.products import ProductFinder
from reportgen.inputs.scenario.rows import Row, event_of, stated_kind, stated_timing, with_timings
from reportgen.inputs.scenario.words import HEADINGS, KINDS, word_for
from reportgen.inputs.statement import Statement, said_by
from reportgen.inputs.units import conversion, parse_unit, without_units
from reportgen.sheets.headings import is_total, without_brackets
from reportgen.sheets.names import did_you_mean, listing, nearest, tidy, words
from reportgen.sheets.numbers import Numbers, raise_all
from reportgen.sheets.reader import Cell, Sheet, percent_rows
from reportgen.sheets.records import Record, Records, read_records, total_gaps

REQUIRED, OPTIONAL = ("sector", "amount"), ("unit", "name")
_PERCENT = re.compile("[%٪]|per ?cent|درصد", re.IGNORECASE)
_WHOLE_UNIT = 'Give amounts of money with their whole unit, as "amount (billion rials)".'


@dataclass(frozen=True)
class ScenarioReader:
    """Reads scenarios in terms of one province's sectors and money."""

    province: Province
    sectors: Sequence[Sector]  # the province's own, by every id that they go by
    reports_money: Denomination

    def read_file(self, path: Path, todays_money: bool = False) -> Scenario:
        """Returns the scenario in a file. `todays_money` puts one without `kind` in the reports' money."""
        records = _with_scenario_columns(read_records(path, REQUIRED, OPTIONAL, keep_totals=True))
        if "kind" in records.columns or without_marks(records)[1]:
            return self._scenario(_without_totals(records), todays_money)
        # A column of plain numbers tells the rows from the remarks around them more surely.
        records = read_records(path, REQUIRED, OPTIONAL, numeric=["amount"])
        return self._scenario(_with_scenario_columns(records), todays_money)

    def read_rows(self, rows: Iterable[Mapping[str, object]]) -> Scenario:
        """Returns the scenario of dictionaries with a file's headings as keys, in the reports' money."""
        rows = list(rows)
        known = [*REQUIRED, "unit", *HEADINGS]
        for number, row in enumerate(rows, start=1):
            if not isinstance(row, Mapping) or not set(REQUIRED) <= set(row) <= set(known):
                raise InputError(
                    f"Event {number} is {row!r}. Give a dictionary with sector and amount, and any of: "
                    f"{', '.join(known[2:])}."
                )
        if not rows:
            raise InputError("There are no events. Give at least one.")
        columns = {name: place for place, name in enumerate(known) if any(name in row for row in rows)}
        cells = [[_cell(row.get(name)) for name in known] for row in rows]
        sheet = _ListOfEvents(Path("events"), [list(known), *cells])
        records = tuple(Record(Numbers(sheet, None), row, columns) for row in range(1, len(sheet.rows)))
        return self._scenario(Records(sheet, 0, columns, (), records), todays_money=True)

    def _scenario(self, marked: Records, todays_money: bool) -> Scenario:
        """Returns the scenario of rows whose amounts still bear their marks. Raises with every faulty row."""
        records, units = without_marks(marked)
        units = _units_from_columns(records) | units
        in_money = [record for record in records if record.row not in units]
        is_current = todays_money or "kind" in records.columns or not in_money
        usual = self.reports_money if is_current else Denomination.of_files(self.province)
        stated = _StatedMoney.of(records, in_money)
        try:
            money = Denomination.of(self.province, stated.unit or usual.unit, stated.year or usual.year)
        except InputError as error:
            raise InputError(f"{records.sheet.path}: {error}") from error

        finder, events, timings, faults = ProductFinder(self.sectors, self.province.national), [], [], []
        for record in records:
            try:
                unit = units.get(record.row, "money")
                row = Row(record, _kind(records, record, unit), unit, money.worth * stated.factor(record))
                _require_no_hidden_percent(row)
                event, timing = event_of(row, finder), stated_timing(record)
            except InputError as error:
                faults.append(str(error))
            else:
                events.append(event)
                timings.append(timing)
        raise_all(faults)
        if not units and len(set(stated.by_row.values())) < 2:
            raise_all(total_gaps(records, "amount"))

        notes = [*records.notes, *(_unread_unit(records) if in_money and not stated.unit else [])]
        if records.unread:
            notes.append(f"{records.sheet.where()}: these columns are not used: {listing(records.unread)}.")
        is_older = stated.unit and not stated.year and money.year != self.reports_money.year
        other_year = self.reports_money.year if is_older else None
        return Scenario(with_timings(events, timings), money, _title(records), tuple(notes), other_year)


class _ListOfEvents(Sheet):
    """Events given in Python, whose errors name an event and a key in place of a cell."""

    def where(self, row: int | None = None, column: int | None = None) -> str:
        key = "" if column is None else f", {self.text(0, column)}"
        return f"Event {row}{key}" if row else "The events"


@dataclass(frozen=True)
class _StatedMoney:
    """What a file says of its money."""

    unit: Unit | None
    year: int | None
    by_row: dict[int, Unit]  # from a column of units

    @classmethod
    def of(cls, records: Records, in_money: Sequence[Record]) -> "_StatedMoney":
        statement = Statement.of_records(records, ["amount"])
        year = statement.price_year() or statement.year()
        statement.require_current_prices(year)
        unit = statement.unit()
        by_row = _units_by_row(in_money, unit)
        unit = unit or next(iter(by_row.values()), None)
        # A year with no unit may be no more than a title's.
        return cls(unit, year if unit else statement.price_year(), by_row)

    def factor(self, record: Record) -> float:
        """Returns what one of the row's unit is in the file's."""
        of_row = self.by_row.get(record.row)
        try:
            return conversion(of_row, self.unit) if of_row and self.unit else 1
        except InputError as error:
            raise record.error("unit", str(error)) from error


def _cell(value: object) -> Cell:
    """Returns a value given in Python as a sheet would hold it."""
    if isinstance(value, list | tuple):
        return "; ".join(map(str, value))
    if value is None or value != value:  # NaN, as in a DataFrame's empty cells
        return ""
    return float(value) if isinstance(value, float) else tidy(str(value))


def _with_scenario_columns(records: Records) -> Records:
    """Adds the columns that only scenarios have."""
    sheet, columns, unread = records.sheet, dict(records.columns), list(records.unread)
    for column in range(sheet.width):
        heading, where = sheet.text(records.header_row, column), sheet.where(records.header_row, column)
        if heading not in unread:
            continue
        name = word_for(without_brackets(heading), HEADINGS)
        if name is None and nearest(heading, HEADINGS, cutoff=0.8):
            raise InputError(f'{where}: unknown column "{heading}".{did_you_mean(heading, HEADINGS)}')
        if name is None or _is_other_column(records, name):
            continue
        if name in columns:
            raise InputError(f"{where}: two columns hold {name}. Keep one.")
        columns[name] = column
        unread.remove(heading)
    rows = tuple(replace(record, columns=columns) for record in records)
    return replace(records, columns=columns, unread=tuple(unread), records=rows)


def _is_other_column(records: Records, name: str) -> bool:
    """Whether a column such as "type" or "months" means something else, as in a plain list of demand."""
    sheet = records.sheet
    headings = [sheet.text(records.header_row, each) for each in range(sheet.width)]
    kind_columns = [each for each, text in enumerate(headings) if word_for(text, HEADINGS) == "kind"]
    has_kinds = "kind" in map(str.casefold, headings) or any(
        word_for(sheet.text(record.row, each), KINDS) for record in records for each in kind_columns
    )
    return name not in ("phase", "timing") and not has_kinds


def _without_totals(records: Records) -> Records:
    def is_sum(record: Record) -> bool:
        labels = [record.text(column) for column in ("sector", "kind", "phase") if record.text(column)]
        return bool(labels) and is_total(labels[0])

    rows = tuple(record for record in records if not is_sum(record))
    if not rows:
        raise InputError(f"{records.sheet.where()} has headings but no rows under them. Fill it in.")
    return replace(records, records=rows)


def _amount_heading(records: Records) -> str:
    return records.sheet.text(records.header_row, records.columns["amount"])


def _units_from_columns(records: Records) -> dict[int, AmountUnit]:
    """By row: per cent or jobs, where the amount's heading or the column of units says so."""
    of_all: AmountUnit | None = "share" if _PERCENT.search(_amount_heading(records)) else None
    if said_by(_amount_heading(records)).unit:  # "amount (billion tomans, or %)"
        of_all = None
    return {record.row: unit for record in records if (unit := unit_named(record.text("unit")) or of_all)}


def _kind(records: Records, record: Record, unit: AmountUnit) -> Kind:
    """Returns a row's kind. With no such column, money is demand, and the rest is as its heading says."""
    if "kind" in records.columns:
        return stated_kind(record)
    if unit == "money":
        return "demand"
    named = (word_for(word, KINDS) for word in words(_amount_heading(records)))
    return next(filter(None, named), "output")


def _require_no_hidden_percent(row: Row) -> None:
    """Raises if an amount such as 0.2 may be 20% in a file that does not show its cells' formats."""
    record = row.record
    could_be_share = row.kind not in ("demand", "spending") and 0 < abs(record.number("amount")) <= 1
    if could_be_share and percent_rows(record.numbers.sheet, record.columns["amount"]) is None:
        raise record.error(
            "amount", "this kind of file does not show whether it is a percentage. Save it as .xlsx or CSV."
        )


def _units_by_row(records: Sequence[Record], of_file: Unit | None) -> dict[int, Unit]:
    """Returns each row's unit of money, if the column of units is in use."""
    if not any(record.text("unit") for record in records):
        return {}
    units = {}
    for record in records:
        if not record.text("unit") and not of_file:
            raise record.error("unit", "the unit is empty. Give it on every row, or on none.")
        try:
            units[record.row] = parse_unit(record.text("unit")) if record.text("unit") else of_file
        except InputError as error:
            raise record.error("unit", str(error)) from error
    return {row: unit for row, unit in units.items() if unit}


def _unread_unit(records: Records) -> list[str]:
    """A note on brackets in the amount's heading that gave no unit, or an error if they cannot be ignored."""
    heading = _amount_heading(records)
    where = records.sheet.where(records.header_row, records.columns["amount"])
    if without_units(words(heading)) != words(heading):
        raise InputError(f'{where} says "{heading}", which is only part of a unit. {_WHOLE_UNIT}')
    if without_brackets(heading) == heading:
        return []
    return [f'{where}: "{heading}" names no known unit, so it is ignored. {_WHOLE_UNIT}']


def _title(records: Records) -> str:
    """The first line above the headings that has one cell and does not speak of money."""
    for cells in records.sheet.rows[: records.header_row]:
        filled = [cell for cell in cells if cell != ""]
        if len(filled) == 1 and isinstance(filled[0], str) and not said_by(filled[0]).unit:
            return filled[0].lstrip("# ")
    return ""
