"""A province's files, once they have passed the checks that a build will make."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import VALUE_ADDED
from reportgen.inputs.accounts.write.config_text import NewConfig, config_bytes
from reportgen.inputs.accounts.write.lines import (
    NATIONAL_OUTPUT,
    NATIONAL_VALUE_ADDED,
    Column,
    SectorAccounts,
)
from reportgen.inputs.grouping import write_activities
from reportgen.inputs.province.accounts import read_accounts
from reportgen.inputs.province.config import CONFIG_FILE, read_config
from reportgen.inputs.series import Series
from reportgen.inputs.survey import ACTIVITIES_COLUMN
from reportgen.inputs.tables.survey import read_survey
from reportgen.sheets.plain_text import csv_of_rows

ACCOUNTS_FILE = "accounts.csv"
# A build's advice on province.toml, and the same for someone who runs `import`.
_AS_OPTIONS = {
    "Correct `unit` in province.toml, or the year": "Pass the right --unit or --year",
    "Check `unit` and `year` in province.toml": "Pass the right --unit and --year",
    "set check_units = false": "pass --no-check-units",
}


def checked_files(
    folder: Path,
    config: NewConfig,
    accounts: SectorAccounts,
    of_nation: dict[str, Column],
    series: Series | None,
    survey: dict[str, bytes],
) -> tuple[dict[Path, bytes], list[str]]:
    """A province's files, and the warnings from reading them back as a build will.

    `survey` has the files of its own supply and use tables, which are left out if they cannot be read.
    """
    figures, notes = accounts.columns(folder.name, of_nation.get(NATIONAL_OUTPUT))
    sectors = list(accounts.lines)
    columns: dict[str, Sequence[str | float]] = {
        "sector": [each.id for each in sectors],
        "name_en": [each.name.en for each in sectors],
        "name_fa": [each.name.fa for each in sectors],
        "activities": [write_activities(each.activities, accounts.national) for each in sectors],
        **{name: [column[each] for each in sectors] for name, column in figures.items()},
    }
    if config.survey:
        codes = {label: each.code or each.name for label, each in accounts.table.labels.items()}
        columns[ACTIVITIES_COLUMN] = [
            "|".join(codes[each] for each in labels) for labels in accounts.lines.values()
        ]
    if VALUE_ADDED in figures and NATIONAL_VALUE_ADDED in of_nation:
        columns[NATIONAL_VALUE_ADDED] = [of_nation[NATIONAL_VALUE_ADDED][each] for each in sectors]
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    files = {ACCOUNTS_FILE: csv_of_rows(rows), CONFIG_FILE: config_bytes(config, folder)} | survey
    with tempfile.TemporaryDirectory() as scratch:
        trial = Path(scratch)
        for name, content in files.items():
            (trial / name).write_bytes(content)
        try:
            lines, warnings = read_accounts(
                trial / ACCOUNTS_FILE, read_config(trial), accounts.table.unit, accounts.national, series
            )
        except InputError as error:
            raise InputError(_for_source(str(error), trial, accounts)) from error
        try:
            if config.survey:
                read_survey(
                    trial / config.survey, trial / ACCOUNTS_FILE, lines, accounts.table.unit, config.year
                )
        except InputError as error:
            # The accounts are sound without it, and a build would refuse the province with it.
            kept, notes = checked_files(folder, replace(config, survey=None), accounts, of_nation, series, {})
            fault = str(error).replace(str(trial / (config.survey or "")), "the workbook")
            fault = fault.replace("survey.toml", "its layout")
            return kept, [*notes, f'its own tables are not kept for method = "survey": {fault}']
    notes += [_for_source(warning, trial, accounts) for warning in warnings]
    return {folder / name: content for name, content in files.items()}, notes


def _for_source(message: str, trial: Path, accounts: SectorAccounts) -> str:
    """A message on the trial files, in terms of the file that the user has."""
    message = re.sub(re.escape(str(trial)) + r"[/\\]\w+\.\w+(, (cell|row) \w+)?(: | (?=is ))", "", message)
    labels = {sector.id: " + ".join(labels) for sector, labels in accounts.lines.items() if labels}
    message = re.sub(
        r"(?<= of )\S+", lambda match: f'"{labels[match[0]]}"' if match[0] in labels else match[0], message
    )
    for of_config, of_import in _AS_OPTIONS.items():
        message = message.replace(of_config, of_import)
    return re.sub("^is ", "the file is ", message)
