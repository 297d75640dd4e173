"""A province's accounts: its output, and what else is known, line by line."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import PART_YEAR, VALUE_ADDED, facets, place_in_title
from reportgen.inputs.grouping import OTHER_NAME_COLUMNS, SECTOR_COLUMNS, read_sectors
from reportgen.inputs.iran import match_province, province_named
from reportgen.inputs.model import BASES, AccountLine, Denominators, NationalTable, Sector, Unit
from reportgen.inputs.province import known_trade
from reportgen.inputs.province.config import CONFIG_FILE, ProvinceConfig
from reportgen.inputs.province.further_accounts import read_further_accounts
from reportgen.inputs.province.unit_slips import check_scale
from reportgen.inputs.series import Series
from reportgen.inputs.statement import Statement
from reportgen.inputs.units import conversion, same_currency, stated_people, unit_name
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import first_faults, raise_all
from reportgen.sheets.records import Record, Records, read_records, total_gaps
from reportgen.sheets.signs import is_dash

_ON_EVERY_LINE = ("national_output", "value_added", "employment", "national_value_added")
FIGURES = ("output", *_ON_EVERY_LINE, "output_low", "output_high")
_SLACK = 1 + 1e-9  # for the last digit of a converted unit


def account_records(path: Path, config: ProvinceConfig) -> Records:
    """Returns the rows of the accounts file, with every column that it may have."""
    optional = [*SECTOR_COLUMNS, *OTHER_NAME_COLUMNS, *FIGURES[1:], *known_trade.COLUMNS]
    optional += ["basis", "survey_activities"]
    return read_records(path, ["sector", "output"], optional, numeric=FIGURES, sheet=config.accounts_sheet)


def read_accounts(
    path: Path, config: ProvinceConfig, unit: Unit, national: NationalTable, series: Series | None = None
) -> tuple[tuple[AccountLine, ...], list[str]]:
    """Returns the lines of the accounts, sorted by id, and warnings."""
    records = account_records(path, config)
    if not any(record.text("output") for record in records):
        raise InputError(
            f"{records.sheet.where()}: the output column is empty. Fill it in and save the file."
        )
    in_money = [*(column for column in FIGURES if column != "employment"), *known_trade.MONEY_COLUMNS]
    statement = Statement.of_records(records, in_money)
    statement.unit(unit, CONFIG_FILE)
    statement.year(config.year, CONFIG_FILE)
    statement.require_current_prices(config.year)
    sectors = read_sectors(records, national)
    given = _columns_given(records)
    has_national = "national_output" in given
    denominators, output = _national_output(national, config.year, has_national, series)
    table_output = _table_output([sector for sector, _ in sectors], national, output, unit, given, records)
    people = _people(records)
    raise_all(fault for sector, record in sectors for fault in _cell_faults(sector, record, given))
    gaps = _total_gaps(records, given)
    trade = known_trade.read_known_trade(records)
    further, unread = read_further_accounts(records)
    lines = tuple(
        replace(
            _line(sector, record, given, of_line, people),
            denominator=denominators,
            further=further[record.row],
            known_trade=trade.get(record.row),
        )
        for (sector, record), of_line in zip(sectors, table_output, strict=True)
    )
    if not any(line.output for line in lines):
        raise InputError(f"{records.sheet.where()}: every output is 0. Give the province's output.")

    where = records.sheet.where()
    warnings = check_scale(where, lines, sum(table_output), has_national, config, unit, national)
    if denominators == "projected":
        lines = _capped(lines, where)
    faults = [
        str(fault)
        for line, (_, record) in zip(lines, sectors, strict=True)
        if (fault := _line_fault(line, record, has_national, unit))
    ]
    if faults:
        raise InputError("\n".join([*first_faults(faults), *warnings]))
    warnings += [*records.notes, *gaps, *_title_doubts(records, given, config, national)]
    warnings += _counts_without_output(lines, [record for _, record in sectors])
    if unread:
        warnings.append(f"{where}: these columns are not used: {listing(unread)}.")
    if denominators == "another year":
        warnings.append(
            f"{where} is for {config.year} and the national table for {national.year}, so the change in "
            f"prices distorts every share. Add a national_output column for {config.year}."
        )
    return lines, warnings


def _national_output(
    national: NationalTable, year: int, has_national: bool, series: Series | None
) -> tuple[Denominators, Array]:
    """Returns what shares are taken of, and the table's output, carried to the year if that is needed."""
    if has_national or year == national.year:
        return "given", national.output
    if not series or year not in series:
        return "another year", national.output
    sections = national.sections or ("",) * len(national.output)
    return "projected", national.output * series.growth_by_section(sections, national.year, year)


def _title_doubts(
    records: Records, given: set[str], config: ProvinceConfig, national: NationalTable
) -> Iterator[str]:
    """Yields a warning for each title that contradicts the headings or the config.

    A file copied from another keeps its title, so the title is not believed.
    """
    province, sheet = province_named(config.name, national.country), records.sheet
    for row in range(records.header_row):
        title = " ".join(filter(None, (sheet.text(row, column) for column in range(sheet.width))))
        measure, other = facets(title).measure, match_province(place_in_title(title))
        says = f'{sheet.where(row)} says "{title[:80]}", but'
        if measure == PART_YEAR or (measure == VALUE_ADDED and "value_added" not in given):
            yield f"{says} the figures are taken as a whole year's gross output. Correct whichever is wrong."
        if province and other and other != province:
            yield f"{says} {CONFIG_FILE} names {province.name.en}. Check that this is the right file."


def _counts_without_output(lines: Sequence[AccountLine], records: Sequence[Record]) -> Iterator[str]:
    """Yields a warning for each line that has workers or another count, but no output to attach them to."""
    for line, record in zip(lines, records, strict=True):
        counts = {"employment": line.employment, **{account.name: account.amount for account in line.further}}
        if not line.output and (lost := [name for name, count in counts.items() if count]):
            yield (
                f"{record.where('output')}: {line.sector.id} has no output, so its {listing(lost)} is left "
                "out of the results. Give its output, or join it to a similar line."
            )


def _capped(lines: tuple[AccountLine, ...], where: str) -> tuple[AccountLine, ...]:
    """Returns the lines, each with a national output of at least its own.

    A real line can pass a projection, as a port's water transport does. The whole province cannot.
    """
    if sum(line.output for line in lines) > sum(line.national_output for line in lines) * _SLACK:
        raise InputError(
            f"{where}: output exceeds the whole nation's. Check `unit` and `year` in province.toml."
        )
    return tuple(
        replace(line, national_output=line.output, capped=True)
        if line.output > line.national_output * _SLACK
        else line
        for line in lines
    )


def _columns_given(records: Records) -> set[str]:
    """Returns the columns of figures that are in use. One left wholly empty, as in a template, is not."""
    return {column for column in FIGURES if any(record.text(column) for record in records)}


def _table_output(
    sectors: list[Sector],
    national: NationalTable,
    by_activity: Array,
    unit: Unit,
    given: set[str],
    records: Records,
) -> list[float]:
    """Returns the table's own output of each line, in the accounts' unit; NaN in another currency."""
    if same_currency(unit, national.unit):
        factor = conversion(national.unit, unit)
    elif "national_output" in given:
        factor = math.nan
    else:
        raise InputError(
            f"{records.sheet.where()} is in {unit_name(unit).en} and the national table in "
            f"{unit_name(national.unit).en}. Correct `unit`, or add a national_output column."
        )
    output = dict(zip((each.id for each in national.activities), by_activity.tolist(), strict=True))
    return [math.fsum(output[id] for id in sector.activities) * factor for sector in sectors]


def _people(records: Records) -> float:
    """Returns how many people a unit of employment is, by its heading."""
    column = records.columns.get("employment", -1)
    rows = range(max(records.header_row - 1, 0), records.records[0].row)
    return stated_people(" ".join(["employment", *(records.sheet.text(row, column) for row in rows)]))


def _total_gaps(records: Records, given: set[str]) -> list[str]:
    """Returns a warning for each total that the lines do not add up to.

    A total may just be out of date. But if a line has a dash, its figure is withheld, which is an error.
    """
    gaps = []
    for column in (each for each in ("output", "national_output", "value_added") if each in given):
        of_column = total_gaps(records, column)
        if of_column and (dashes := [each.text("sector") for each in records if is_dash(each.text(column))]):
            raise InputError(f"{of_column[0]} There is a dash for {listing(dashes)}: write the figure, or 0.")
        gaps += of_column
    return gaps


def _cell_faults(sector: Sector, record: Record, given: set[str]) -> Iterator[str]:
    """Yields a message for each of a line's figures that is empty or negative, and must not be."""
    for column in (each for each in FIGURES if each in given):
        value, what = record.optional_number(column), f"{record.where(column)}: {column} of {sector.id}"
        is_needed = record.optional_number("output") or column.startswith("national_")
        if value is None and column == "output":
            yield f"{what} is empty. Give a number, or 0 for none."
        elif value is None and column in _ON_EVERY_LINE and is_needed:
            yield f"{what} is empty. Give it on every line, or on none."
        elif value and value < 0 and not column.endswith("value_added"):
            yield f"{what} is negative ({value:,.12g}). Correct it."


def _line(sector: Sector, record: Record, given: set[str], table_output: float, people: float) -> AccountLine:
    """Returns one row as a line. `table_output` serves where the accounts have no national output."""
    output = record.number("output")

    def on_every_line(column: str, factor: float = 1) -> float | None:
        return (record.optional_number(column) or 0.0) * factor if column in given else None

    national_output = on_every_line("national_output")
    low, high = record.optional_number("output_low"), record.optional_number("output_high")
    line = AccountLine(
        sector,
        output,
        table_output if national_output is None else national_output,
        output if low is None else low,
        output if high is None else high,
        on_every_line("value_added"),
        on_every_line("employment", people),
        record.text("basis").lower() if record.text("basis").lower() in BASES else "",
        national_value_added=on_every_line("national_value_added"),
    )
    if output and table_output == 0:
        raise record.error(
            "output",
            f"{sector.id} has output, but the national table has none for its activities, and so no "
            "technology to lend it. Join it to a similar line.",
        )
    return line


def _line_fault(line: AccountLine, record: Record, has_national: bool, unit: Unit) -> InputError | None:
    """Returns the first way in which a line's figures contradict each other, if they do."""
    id, output = line.sector.id, f"{line.output:,.12g}"
    if line.output > line.national_output * _SLACK:
        advice = (
            "Check both figures, and that they are in one unit."
            if has_national
            else f"Check the figure, its activities, and that it is in {unit_name(unit).en}. For accounts "
            "of another year than the table, add a national_output column."
        )
        return record.error(
            "output",
            f"output of {id} ({output}) exceeds the nation's ({line.national_output:,.12g}): its share is "
            f"above 1. {advice}",
        )
    if has_national and (line.national_value_added or 0) > line.national_output * _SLACK:
        return record.error(
            "national_value_added",
            f"national_value_added of {id} exceeds its national_output ({line.national_output:,.12g}), of "
            "which it is a part. Check that the columns are not swapped, and are in one unit.",
        )
    for column, is_wrong in (
        ("output_low", line.output_low > line.output),
        ("output_high", line.output_high < line.output),
    ):
        if is_wrong:
            return record.error(
                column,
                f"the range of {id}, {line.output_low:,.12g} to {line.output_high:,.12g}, does not hold its "
                f"output ({output}). Correct {column}, or leave it empty.",
            )
    if line.value_added is not None and abs(line.value_added) > line.output * _SLACK:
        if line.value_added < 0 < line.output:
            return None  # a heavy loss is rare, but possible
        return record.error(
            "value_added",
            f"value_added of {id} ({line.value_added:,.12g}) exceeds its output ({output}), of which it is "
            "a part. Check that the columns are not swapped, and are in one unit.",
        )
    return None
