"""Moves the national table to the year of a province's accounts.

Each activity first grows as the shipped statistics say. Where the accounts have a national column, each
line is then brought to that column. The result is stated in the table's own money, by one overall factor.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from reportgen.analysis.national import membership, nation_by_activity
from reportgen.core.arrays import Array, divide
from reportgen.core.projection import projected
from reportgen.errors import MethodError
from reportgen.inputs import statistics
from reportgen.inputs.model import AccountLine, NationalTable, Province
from reportgen.inputs.series import Series
from reportgen.inputs.units import conversion, parse_unit, same_currency

# Sizes this close to the expected ones differ only by the rounding of a file, and share their table.
ROUNDING = 1e-6
# A national column this many times off the expected level is in some other unit: only its shares are used.
UNIT_SLIP = 5


def in_accounts_year(province: Province) -> Province:
    """Returns the province on a national table with the sector weights of its accounts' year."""
    province = province.as_read
    try:
        return _moved(province)
    except MethodError as error:
        activity = province.national.activities[error.position or 0]
        warning = (
            f"{province.folder / province.config.accounts}: no balanced national table has these national "
            f"figures, at {activity.id} ({activity.name.en}), so results keep the weights of "
            f"{province.national.year}. Check that line's national figures."
        )
        return replace(province, warnings=(*province.warnings, warning))


def _moved(province: Province) -> Province:
    """Returns the province on the moved table. Raises MethodError if no balanced table has those sizes."""
    table = province.national
    if province.denominators == "another year":
        return province
    growth = expected_growth(table, province.series, province.config.year)
    output, value_added = table.output * growth, table.value_added * growth
    if _gives_only_shares(province.lines):
        return on_table(province, _table_with(province, output, value_added))

    unit = parse_unit(province.config.unit)
    to_table_unit = conversion(unit, table.unit) if same_currency(unit, table.unit) else None
    lines = province.lines
    if province.denominators == "projected":
        lines = _with_national_output(
            province, output / (to_table_unit or 1), value_added / (to_table_unit or 1)
        )
    own_output, own_value_added = _fitted_to_lines(province, lines, output, value_added)

    # The nation's value added over the table's: by the accounts (NaN in another currency), and by the series.
    level = own_value_added.sum() * (to_table_unit or np.nan) / table.value_added.sum()
    expected = value_added.sum() / table.value_added.sum()
    can_be_checked = province.config.year == table.year or bool(
        province.series and province.config.year in province.series
    )
    is_sound = level > 0 and (not can_be_checked or 1 / UNIT_SLIP < level / expected < UNIT_SLIP)
    # Accounts of the table's own year are already in its money.
    size = level if is_sound and province.config.year == table.year else 1.0
    moved = on_table(province, _table_with(province, own_output, own_value_added, size))
    return replace(moved, lines=lines, growth_since_table=float(level / size) if is_sound else None)


def on_table(province: Province, table: NationalTable) -> Province:
    """Returns the province with its shares of the nation applied to another year's table."""
    return replace(province.as_read, national=table, unprojected=province.as_read)


def table_of_year(table: NationalTable, series: Series | None, year: int) -> NationalTable:
    """Returns the table with the sector weights that the shipped statistics give that year."""
    growth = expected_growth(table, series, year)
    if np.allclose(growth, growth[0]):
        return table
    growth = growth * table.value_added.sum() / (growth @ table.value_added)
    return _projected_table(
        table, np.concatenate([table.output * growth, table.value_added * growth]).tobytes()
    )


def expected_growth(table: NationalTable, series: Series | None, year: int) -> Array:
    """Returns each activity's growth from the table's year, by the shipped statistics; 1 without any."""
    sections = table.sections or ("",) * len(table.activities)
    if series is None or year not in series:
        return np.ones(len(sections))
    known = statistics.SHARES_YEAR
    if year < known or known not in series or (weights := _shipped_weights(table)) is None:
        return series.growth_by_section(sections, table.year, year)
    growth = weights / table.value_added * series.growth_by_section(sections, known, year)
    return growth * series.growth(table.year, year) * table.value_added.sum() / (growth @ table.value_added)


def _shipped_weights(table: NationalTable) -> Array | None:
    """Returns the activities' later shares of value added, if the table has the shipped one's activities."""
    if table.country != "iran" or table.year != statistics.TABLE_YEAR or (table.value_added <= 0).any():
        return None
    weights = statistics.national_weights()
    ids = [activity.id for activity in table.activities]
    return np.array([weights[id] for id in ids]) if set(ids) == set(weights) else None


def _gives_only_shares(lines: tuple[AccountLine, ...]) -> bool:
    """Whether the national column is the same on every line, as 100 is beside percentages."""
    return (
        len(lines) > 1
        and lines[0].denominator == "given"
        and len({line.national_output for line in lines}) == 1
    )


def _with_national_output(province: Province, output: Array, value_added: Array) -> tuple[AccountLine, ...]:
    """Returns the lines with the national output that the accounts lack. No line exceeds the nation's."""
    holds = membership([line.sector for line in province.lines], province.national)
    lines = []
    for line, made, earned in zip(province.lines, holds @ output, holds @ value_added, strict=True):
        if line.national_value_added and line.national_value_added * earned > 0:
            made *= line.national_value_added / earned
        lines.append(
            replace(line, national_output=max(made, line.output), capped=line.output > made * (1 + ROUNDING))
        )
    return tuple(lines)


def _fitted_to_lines(
    province: Province, lines: tuple[AccountLine, ...], output: Array, value_added: Array
) -> tuple[Array, Array]:
    """Returns national output and value added by activity, in the accounts' unit, summing to their lines."""
    holds = membership([line.sector for line in lines], province.national)
    factors = divide([line.national_output for line in lines], holds @ output) @ holds
    output, value_added = output * factors, value_added * factors
    if lines[0].national_value_added is None:
        return output, value_added
    wanted, costs = np.array([line.national_value_added for line in lines]), output - value_added
    # Whichever of value added and costs falls is scaled down, so that neither can pass an activity's output.
    falls = ((wanted < holds @ value_added) & (holds @ value_added > 0)) @ holds > 0
    by_value_added = value_added * (divide(wanted, holds @ value_added) @ holds)
    by_costs = output - costs * (divide(holds @ output - wanted, holds @ costs) @ holds)
    return output, np.where(falls, by_value_added, by_costs)


def _table_with(province: Province, output: Array, value_added: Array, size: float = 1) -> NationalTable:
    """Returns the table with these proportions, and `size` times its own total value added."""
    table = province.national
    factor = size * table.value_added.sum() / value_added.sum()
    wanted = np.concatenate([output, value_added]) * factor
    for known in (table, table_of_year(table, province.series, province.config.year)):
        if np.allclose(wanted, np.concatenate([known.output, known.value_added]), rtol=ROUNDING, atol=0):
            return known
    return _projected_table(table, wanted.tobytes())


@lru_cache(maxsize=4)
def _projected_table(table: NationalTable, sizes: bytes) -> NationalTable:
    """Returns the table rebalanced to other sizes of its activities.

    `sizes` holds output and then value added, as bytes so that provinces of one year share the result.
    """
    output, value_added = np.frombuffer(sizes).reshape(2, -1)
    nation = projected(nation_by_activity(table), output, value_added)
    wages = table.compensation
    return replace(
        table,
        flows=nation.flows,
        final_demand=nation.final_demand,
        exports=nation.exports,
        imports=nation.imports,
        output=output,
        value_added=value_added,
        compensation=None if wages is None else wages * np.abs(divide(value_added, table.value_added)),
        domestic_flows=nation.domestic_flows,
        imported_inputs=nation.unlisted_imports,
    )
