"""Rows and columns that a config names. They take their role from any that seemed to have it."""

import re
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.lines import Line
from reportgen.inputs.tables.roles import LABOUR
from reportgen.sheets.addresses import column_number
from reportgen.sheets.names import did_you_mean, normalise


def named_rows(rows: list[Line], config: NationalConfig, where: str) -> list[Line]:
    for role in ("output", "value_added", "compensation", "taxes_on_products"):
        if (name := getattr(config, role)) is None:
            continue
        named = _labelled(rows, str(name)) or [
            row for row in rows if str(row.index + 1) == normalise(str(name))
        ]
        if not named:
            raise InputError(
                f'{where}: {role} = "{name}" is not the label or number of a row of figures '
                f"below the flows.{did_you_mean(str(name), [row.label for row in rows])}"
            )
        rows = _reassigned(rows, named[:1], role)
    return rows


def named_columns(columns: list[Line], config: NationalConfig, where: str) -> list[Line]:
    wanted = {**(config.final_demand or {}), "exports": config.exports, "imports": config.imports}
    if config.final_demand is not None:
        kept = ("exports", "imports", "output", "total", "margins", "taxes")
        columns = [each if each.role in kept else replace(each, role="unnamed") for each in columns]
    for role, name in wanted.items():
        if name is None:
            continue
        named = _labelled(columns, name)
        if not named and (span := re.fullmatch(r"([A-Za-z]{1,3})(?::([A-Za-z]{1,3}))?", name.strip())):
            first, last = column_number(span[1]), column_number(span[2] or span[1])
            named = [each for each in columns if first <= each.sheet.file_column(each.index) <= last]
        if not named:
            raise InputError(
                f'{where}: {role} = "{name}" is not the heading or letters of a column of '
                f"figures beside the flows.{did_you_mean(name, [column.label for column in columns])}"
            )
        columns = _reassigned(columns, named, role)
    return columns


def _labelled(lines: list[Line], name: str) -> list[Line]:
    key = normalise(name)
    return [line for line in lines if normalise(line.label) == key] or [
        line for line in lines if len(key) > 3 and key in map(normalise, line.labels)
    ]


def _reassigned(lines: list[Line], named: list[Line], role: str) -> list[Line]:
    rivals = LABOUR if role == "compensation" else (role,)
    return [
        replace(line, role=role, is_named=True)
        if line in named
        else replace(line, role="unnamed" if line.role in rivals else line.role)
        for line in lines
    ]
