"""A province's files, once they have passed the checks that a build will make."""

import re
import tempfile
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.accounts.config_text import NewConfig, config_bytes
from reportgen.inputs.accounts.labels import OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.lines import Accounts, Column
from reportgen.inputs.grouping import write_activities
from reportgen.inputs.province.accounts import read_accounts
from reportgen.inputs.province.config import CONFIG_FILE, read_config
from reportgen.inputs.series import Series
from reportgen.inputs.survey import ACTIVITIES_COLUMN
from reportgen.sheets.plain_text import csv_of_rows

ACCOUNTS_FILE = "accounts.csv"


def checked_files(
    folder: Path,
    config: NewConfig,
    accounts: Accounts,
    nation: dict[str, Column | None],
    series: Series | None,
) -> tuple[dict[Path, bytes], list[str]]:
    """With warnings."""
    columns, notes = accounts.columns(folder.name, nation[OUTPUT])
    rows: list[list[str | float]] = [["sector", "name_en", "name_fa", "activities", *columns]]
    for sector in accounts.lines:
        activities = write_activities(sector.activities, accounts.national)
        figures = [column[sector] for column in columns.values()]
        rows.append([sector.id, sector.name.en, sector.name.fa, activities, *figures])
    if config.survey:
        rows[0].append(ACTIVITIES_COLUMN)
        for row, labels in zip(rows[1:], accounts.lines.values(), strict=True):
            row.append(
                "|".join(each.code or each.name for each in map(accounts.table.labels.__getitem__, labels))
            )
    if VALUE_ADDED in columns and (national_value_added := nation[VALUE_ADDED]):
        rows[0].append("national_value_added")
        for row, sector in zip(rows[1:], accounts.lines, strict=True):
            row.append(national_value_added[sector])
    files = {ACCOUNTS_FILE: csv_of_rows(rows), CONFIG_FILE: config_bytes(config, folder)}
    with tempfile.TemporaryDirectory() as scratch:
        trial = Path(scratch)
        for name, content in files.items():
            (trial / name).write_bytes(content)
        try:
            _, warnings = read_accounts(
                trial / ACCOUNTS_FILE, read_config(trial), accounts.table.unit, accounts.national, series
            )
        except InputError as error:
            raise InputError(_for_source(str(error), trial, accounts)) from error
    notes += [_for_source(warning, trial, accounts) for warning in warnings]
    return {folder / name: content for name, content in files.items()}, notes


def _for_source(message: str, trial: Path, accounts: Accounts) -> str:
    """A message on the trial files, in terms of the file that the user has."""
    message = re.sub(re.escape(str(trial)) + r"[/\\]\w+\.\w+(, (cell|row) \w+)?(: | (?=is ))", "", message)
    labels = {sector.id: " + ".join(labels) for sector, labels in accounts.lines.items() if labels}
    message = re.sub(
        r"(?<= of )\S+", lambda found: f'"{labels[found[0]]}"' if found[0] in labels else found[0], message
    )
    message = message.replace(
        "Correct `unit` in province.toml, or the year", "Pass the right --unit or --year"
    )
    message = message.replace("Check `unit` and `year` in province.toml", "Pass the right --unit and --year")
    return re.sub("^is ", "the file is ", message.replace("set check_units = false", "pass --no-check-units"))
