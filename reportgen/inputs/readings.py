"""How provinces' national tables and accounts are read, as far as each can be."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.province.accounts import FIGURES, account_records
from reportgen.inputs.province.config import ProvinceConfig, read_config
from reportgen.inputs.province.locate import national_source
from reportgen.inputs.tables.explain.draft import save_draft
from reportgen.inputs.tables.explain.reading import show_layout
from reportgen.inputs.tables.layout import Misread
from reportgen.inputs.tables.survey import open_survey, show_survey
from reportgen.inputs.tables.table import open_table, show_national
from reportgen.inputs.units import parse_unit
from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.files import resolve
from reportgen.sheets.names import listing
from reportgen.sheets.reading import Reading, Role


def read_for_show(folders: Sequence[Path]) -> list[Reading]:
    """How each province's national table, accounts and survey are read. A shared table is shown once.

    Faults are left for loading the province to report.
    """
    by_source: dict[str, Sequence[Reading]] = {}
    for folder in folders:
        try:
            config = read_config(folder)
        except InputError:
            continue
        with suppress(InputError):
            source = national_source(folder, config)
            if (key := f"{source.table.resolve()} {source.config!r}") not in by_source:
                by_source[key] = _even_if_refused(
                    partial(show_national, source, config.year, parse_unit(config.unit))
                )
        with suppress(InputError):
            by_source[str(folder)] = [_show_accounts(resolve(folder, config.accounts), config)]
        if config.survey:
            with suppress(InputError):
                by_source[f"{folder} survey"] = _even_if_refused(
                    partial(show_survey, resolve(folder, config.survey))
                )
    return [reading for readings in by_source.values() for reading in readings]


def _even_if_refused(show: Callable[[], Sequence[Reading]]) -> Sequence[Reading]:
    """The readings of a table, or of the layout that came nearest if it is refused."""
    try:
        return show()
    except Misread as refusal:
        return show_layout(refusal.layout)


def save_drafts(folder: Path) -> list[str]:
    """Saves the layouts of a province's national table and its own tables, and says where each is."""
    config = read_config(folder)
    source = national_source(folder, config)
    if source.table.is_relative_to(SHIPPED_NATIONAL):
        messages = [f"{config.name.en} uses a shipped national table, whose layout needs no draft."]
    else:
        messages = [save_draft(open_table(source).layout, source.keys_file)]
    if config.survey:
        path = resolve(folder, config.survey)
        messages.append(save_draft(open_survey(path, {}).layout, path.with_suffix(".toml")))
    return messages


def _show_accounts(path: Path, config: ProvinceConfig) -> Reading:
    """What each column and row of a province's accounts was taken for."""
    records = account_records(path, config)
    sheet, rows = records.sheet, [record.row for record in records]
    reading = Reading(sheet)
    reading.add("labels", "title and headings", range(records.header_row + 1))
    roles: dict[str, Role] = {**dict.fromkeys(FIGURES, "figures"), "output": "output"}
    for name, column in sorted(records.columns.items(), key=lambda item: item[1]):
        reading.add(
            roles.get(name, "labels"), f'{name}: "{sheet.text(records.header_row, column)}"', rows, [column]
        )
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
