"""The figures of a published study, from a province's `published*.csv`."""

from collections.abc import Iterable
from pathlib import Path

from reportgen.inputs.model import PrintedFigure, PrintedPolicyFigure
from reportgen.sheets.headings import is_total
from reportgen.sheets.names import latin_digits, natural_order
from reportgen.sheets.records import Record, read_records

_FIGURE = ("table", "indicator", "sector")
_POLICY = ("table", "policy_sector", "origin", "destination")
_VALUES = ("value", "value_low", "value_high")


def read_published(
    paths: Iterable[Path],
) -> tuple[tuple[PrintedFigure, ...], tuple[PrintedPolicyFigure, ...]]:
    """Returns the figures by sector and the cells of policy matrices. Columns tell which a file holds."""
    figures: dict[tuple[str, ...], PrintedFigure] = {}
    cells: dict[tuple[str, ...], PrintedPolicyFigure] = {}
    seen: dict[tuple[str, ...], Record] = {}
    for path in paths:
        optional = [*_FIGURE[1:], *_POLICY[1:], *_VALUES[1:]]
        records = read_records(path, ["table", "value"], optional, numeric=_VALUES, keep_totals=True)
        is_policy = any(column in records.columns for column in _POLICY[1:])
        columns = _POLICY if is_policy else _FIGURE
        if not set(columns) <= set(records.columns):
            read_records(path, [*columns, "value"])  # raises, naming what is missing
        for record in records:
            if is_total(record.text("table")):
                continue  # a spreadsheet's own sum of the column
            key = _policy_key(record) if is_policy else _figure_key(record)
            if (first := seen.setdefault(key, record)) is not record:
                raise record.error(None, f"{', '.join(key)} is also in {first.where()}. Keep one.")
            if is_policy:
                table, policy_sector, origin, destination = key
                value, decimals = record.number("value"), record.decimals("value")
                cells[key] = PrintedPolicyFigure(table, policy_sector, origin, destination, value, decimals)
            else:
                figures[key] = _figure(record, *key)
    return (
        tuple(figures[key] for key in sorted(figures, key=_order)),
        tuple(cells[key] for key in sorted(cells, key=_order)),
    )


def _order(key: tuple[str, ...]) -> list[tuple[bool, tuple[list[str | tuple[int, str]], str]]]:
    """Sorts keys naturally, with totals last."""
    return [(part in ("", "total"), natural_order(part)) for part in key]


def _figure_key(record: Record) -> tuple[str, ...]:
    sector = latin_digits(record.text("sector"))
    return record.id("table"), record.id("indicator"), "" if is_total(sector) else sector


def _policy_key(record: Record) -> tuple[str, ...]:
    return tuple("total" if is_total(record.id(column)) else record.id(column) for column in _POLICY)


def _figure(record: Record, table: str, indicator: str, sector: str) -> PrintedFigure:
    value = record.number("value")
    low, high = record.optional_number("value_low"), record.optional_number("value_high")
    if (low is not None and low > value) or (high is not None and high < value):
        raise record.error("value", f"{value:,.12g} is not between value_low and value_high. Correct them.")
    return PrintedFigure(table, indicator, sector, value, record.decimals("value"), low, high)
