"""A province's own supply and use tables, as a symmetric table on the lines of its accounts."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from reportgen.core.arrays import Array, by_row, divide
from reportgen.core.leontief import require_productive
from reportgen.core.supply_use import origin_shares
from reportgen.errors import InputError, MethodError
from reportgen.inputs.grouping import SectorIndex
from reportgen.inputs.model import AccountLine, Unit
from reportgen.inputs.statement import Statement, said_by
from reportgen.inputs.survey import ACTIVITIES_COLUMN, Survey
from reportgen.inputs.tables.config import NationalConfig, keys_beside
from reportgen.inputs.tables.explain.notes import table_notes
from reportgen.inputs.tables.explain.reading import show_layout
from reportgen.inputs.tables.layout import Item, TableLayout, list_lines
from reportgen.inputs.tables.read.balance import Balance
from reportgen.inputs.tables.read.conversion import by_product
from reportgen.inputs.tables.search import TableSearch
from reportgen.inputs.toml import read_toml
from reportgen.inputs.units import conversion
from reportgen.sheets.names import id_key, listing, normalise
from reportgen.sheets.reader import read_sheets
from reportgen.sheets.reading import Reading
from reportgen.sheets.records import read_records

_TOLERANCE = 0.005  # between a line's output in the accounts and in the survey
_WORTH_A_NOTE = 0.001  # of output


def read_survey(
    path: Path,
    accounts: Path,
    lines: Sequence[AccountLine],
    unit: Unit,
    year: int,
    *,
    accounts_sheet: str | None = None,
    made_by: Mapping[str, str] | None = None,
) -> Survey:
    """The workbook's tables, summed to the accounts' lines and in their unit.

    Origins are told apart product by product, before products are summed into activities and lines.
    """
    pair = open_survey(path, made_by or {})
    layout, table = pair.layout, by_product(pair)
    _require_partners(layout)
    factor, made = _unit_factor(layout.statement, unit, year), pair.rows.output
    summing = factor * _membership(layout.sectors, pair.output, accounts, accounts_sheet, lines)
    output = summing @ pair.output
    _require_same_output(output, lines, accounts, path)

    shares, passed_on = origin_shares(made, table.exports.sum(0), table.imports)
    exports = table.exports * (1 - divide(passed_on, table.exports.sum(0)))
    selling = summing @ table.shares
    origins = [1 - shares.sum(0), *shares]
    flows = [selling @ (by_row(share) * table.used) @ (summing > 0).T for share in origins]
    final = [selling @ (by_row(share) * np.column_stack([*table.final_uses.values()])) for share in origins]
    try:
        require_productive(divide(flows[0], output[None, :]))
    except MethodError as error:
        raise InputError(f"{path} ({lines[error.position or 0].sector.id}): {error}.") from error
    warnings = [*table.notes, *table_notes(pair)]
    if passed_on.sum() > _WORTH_A_NOTE * made.sum():
        warnings.append(
            f"{path}: exports of {passed_on.sum() * factor:,.10g} exceed the products' output. "
            "They are taken as imports passed on, and left out of both."
        )
    return Survey(
        output=output,
        value_added=summing @ pair.value_added,
        compensation=summing @ layout.total("compensation") if layout.having("compensation") else None,
        local_flows=flows[0],
        flows_from_provinces=flows[1],
        flows_from_abroad=flows[2],
        final_columns=tuple(table.final_uses),
        local_final=final[0],
        final_from_provinces=final[1],
        final_from_abroad=final[2],
        exports_to_provinces=selling @ exports[0],
        exports_abroad=selling @ exports[1],
        readings=show_layout(layout),
        warnings=tuple(warnings),
    )


def open_survey(path: Path, made_by: Mapping[str, str]) -> Balance:
    """The workbook's supply and use tables, read by the layout beside it if it has one."""
    keys = read_toml(own, NationalConfig) if (own := keys_beside(path)) else NationalConfig()
    keys = keys.model_copy(update={"made_by": {**keys.made_by, **made_by}})
    if pair := TableSearch(read_sheets(path, with_hidden=True), keys, path.with_suffix(".toml")).pair():
        return pair
    raise InputError(
        f"{path}: no supply table and use table with the same products and activities were recognised. "
        f"Name their blocks in {path.stem}.toml, with the keys supply and flows."
    )


def show_survey(path: Path) -> tuple[Reading, ...]:
    """What each part of the workbook's sheets is taken for."""
    return show_layout(open_survey(path, {}).layout)


def _require_partners(layout: TableLayout) -> None:
    """Refuses trade that is not said to be with other provinces or with abroad. No sum can tell."""
    if not layout.having("imports"):
        raise InputError(
            f"{layout.where} shows only the uses of the province's own products. Give the use table that "
            "includes imports, with columns of imports from other provinces and from abroad."
        )
    unsaid = []
    for trade in (layout.having("exports"), layout.having("imports")):
        # Beside the one column for other provinces, the one other column is for abroad.
        if sorted(str(each.partner) for each in trade) != ["None", "provinces"]:
            unsaid += [each.line for each in trade if each.partner is None and each.line.values.any()]
    if unsaid:
        raise InputError(
            f"{layout.where}: the heading of {list_lines(unsaid)} does not say whether it is trade with "
            "other provinces or with abroad. List the former as with_provinces in "
            f"{layout.flows.sheet.path.stem}.toml."
        )


def _unit_factor(statement: Statement, unit: Unit, year: int) -> float:
    """What turns the workbook's unit into the accounts'. Another year, or constant prices, is refused."""
    statement.require_current_prices(statement.year(year, "province.toml"))
    is_stated = any(said_by(text).unit for _, text in statement.texts)
    return conversion(statement.unit(None if is_stated else unit, "province.toml") or unit, unit)


def _membership(
    activities: Sequence[Item],
    output: Array,
    accounts: Path,
    sheet: str | None,
    lines: Sequence[AccountLine],
) -> Array:
    """Lines x activities: 1 where the line holds the activity, as the accounts list it or by id or name."""
    records = read_records(
        accounts, ["sector", "output"], [ACTIVITIES_COLUMN], numeric=["output"], sheet=sheet
    )
    index = SectorIndex(line.sector for line in lines)
    listed = [
        (label.strip(), record)
        for record in records
        for label in record.text(ACTIVITIES_COLUMN).split("|")
        if label.strip()
    ]
    owners = []
    for activity in activities:
        keys = {normalise(name) for name in activity.names}
        named = [r for label, r in listed if id_key(label) == id_key(activity.id)]
        named = named or [r for label, r in listed if normalise(label) in keys]
        if len({record.row for record in named}) > 1:
            raise named[-1].error(
                ACTIVITIES_COLUMN, f"activity {activity.id} is on two lines. Keep it on one."
            )
        labels = [record.id("sector") for record in named] if listed else [*activity.names, activity.id]
        owners.append(next(filter(None, map(index.find, labels)), None))
    with_owners = zip(activities, owners, output, strict=True)
    if strays := [
        " ".join([each.id, *each.names[:1]]) for each, owner, made in with_owners if made and not owner
    ]:
        raise InputError(
            f"{accounts}: no line holds the survey's {listing(strays)}. List each line's activities in a "
            f'column {ACTIVITIES_COLUMN}, separated by "|", or run `import` on the workbook again.'
        )
    return np.array([[owner == line.sector.id for owner in owners] for line in lines], dtype=float)


def _require_same_output(output: Array, lines: Sequence[AccountLine], accounts: Path, path: Path) -> None:
    differing = [
        f"{line.sector.id} ({line.output:,.10g} against {own:,.10g})"
        for line, own in zip(lines, output, strict=True)
        if abs(line.output - own) > _TOLERANCE * own + 1e-6 * output.sum()
    ]
    if differing:
        raise InputError(
            f"{accounts} and {path.name} give different outputs for {listing(differing)}. Check the unit and "
            f"the column {ACTIVITIES_COLUMN}, or run `import` on the workbook again."
        )
