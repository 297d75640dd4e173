"""How provinces' national tables and accounts are read, as far as each can be."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.province.accounts import FIGURES, account_records
from reportgen.inputs.province.config import ProvinceConfig, read_config
from reportgen.inputs.province.locate import national_source
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.figures import Misread
from reportgen.inputs.tables.supply_use import find_pairs, read_pair
from reportgen.inputs.tables.table import read_and_show
from reportgen.inputs.units import parse_unit
from reportgen.sheets.files import resolve
from reportgen.sheets.names import listing
from reportgen.sheets.reader import read_sheets
from reportgen.sheets.reading import Reading, Role


def read_for_show(folders: Sequence[Path]) -> list[Reading]:
    """A table that provinces share is shown once. Faults are left for loading the province to report."""
    found: dict[str, Sequence[Reading]] = {}
    for folder in folders:
        try:
            config = read_config(folder)
        except InputError:
            continue
        with suppress(InputError):
            source = national_source(folder, config)
            if (key := f"{source.table.resolve()} {source.config!r}") not in found:
                try:
                    found[key] = read_and_show(source, year=config.year, unit=parse_unit(config.unit))[1]
                except Misread as refusal:
                    found[key] = refusal.readings
        with suppress(InputError):
            found[str(folder)] = [_accounts(resolve(folder, config.accounts), config)]
        if config.survey:
            with suppress(InputError):
                found[f"{folder} survey"] = _survey(resolve(folder, config.survey))
    return [reading for readings in found.values() for reading in readings]


def _survey(path: Path) -> Sequence[Reading]:
    pairs = find_pairs(read_sheets(path), NationalConfig())
    try:
        return read_pair(pairs, NationalConfig()).readings if pairs else ()
    except Misread as refusal:
        return refusal.readings


def _accounts(path: Path, config: ProvinceConfig) -> Reading:
    records = account_records(path, config)
    sheet, rows = records.sheet, [record.row for record in records]
    reading = Reading(sheet)
    reading.add("labels", "title and headings", range(records.header_row + 1))
    for name, column in sorted(records.columns.items(), key=lambda item: item[1]):
        role: Role = "output" if name == "output" else "figures" if name in FIGURES else "labels"
        reading.add(role, f'{name}: "{sheet.text(records.header_row, column)}"', rows, [column])
    unread = [c for c in range(sheet.width) if c not in records.columns.values()]
    filled = [column for column in unread if any(sheet.text(row, column) for row in rows)]
    reading.add("left out", f"not used: {listing(records.unread) or 'no heading'}", rows, filled)
    totals = [record.row for record in records.totals]
    reading.add("check", "totals, not counted again", totals)
    below = range(records.header_row + 1, len(sheet.rows))
    reading.add(
        "left out", "notes", [row for row in below if any(sheet.rows[row]) and row not in rows + totals]
    )
    reading.note(f"The figures are taken to be for {config.year}, on {len(rows)} lines.")
    return reading
