"""Accounts that are off by a thousand, or by ten because they are in tomans."""

import math
from collections.abc import Sequence

from reportgen.errors import InputError
from reportgen.inputs.iran import population_share, province_named
from reportgen.inputs.model import AccountLine, NationalTable, Unit
from reportgen.inputs.province.config import ProvinceConfig
from reportgen.inputs.units import rescaled_name, same_currency, unit_name

# A province's share of output over its share of population. The band is wide: it only has to tell
# a real province from one ten times too large or small.
_PER_HEAD = (0.2, 5.0)
_SMALLEST_SHARE = 3e-4  # of a region whose population is unknown
_YEARLY_GROWTH = (1.0, 1.5)  # of national output at current prices
_MOST_YEARS_APART = 50  # beyond this, growth says nothing of size
# Each factor by which a unit may be mistaken, and how unusual that is: from 0 for tomans and thousands.
_SLIPS = {10: 0, 0.1: 0, 1e3: 0, 1e-3: 0, 1e4: 1, 1e-4: 1, 100: 1, 0.01: 1, 1e6: 2, 1e-6: 2, 1e9: 2, 1e-9: 2}
_LEAST_VALUE_ADDED = 0.2  # a province's ratio of value added to output, over the nation's
_OVERRULE = "If the figures are right, set check_units = false."


def check_scale(
    where: str,
    lines: Sequence[AccountLine],
    table_total: float,
    has_national: bool,
    config: ProvinceConfig,
    unit: Unit,
    national: NationalTable,
) -> list[str]:
    """Returns warnings on sizes that suggest a wrong unit. Raises InputError if that is near certain."""
    if not config.check_units:
        return []
    output = math.fsum(line.output for line in lines)
    national_output = math.fsum(line.national_output for line in lines)
    if not national_output:
        return []
    # A few impossible lines are slips of their own, which must not pass for one of the whole file.
    possible = [line for line in lines if line.output <= line.national_output]
    sample = possible if len(possible) > len(lines) / 2 and any(line.output for line in possible) else lines
    totals = math.fsum(line.output for line in sample), math.fsum(line.national_output for line in sample)
    warnings = _check_share(where, *totals, has_national, config, unit, national)
    years = config.year - national.year
    if has_national and same_currency(unit, national.unit) and abs(years) < _MOST_YEARS_APART:
        ends = [growth**years for growth in _YEARLY_GROWTH]
        low, high, ratio = min(ends) / 2, max(ends) * 2, national_output / table_total
        if not low <= ratio <= high:
            warnings.append(
                f"{where}: national_output comes to {ratio:.3g} times the national table's output."
                f"{_diagnosis(ratio, low, high, unit)} Shares, and so results, do not depend on `unit`."
            )
    if lines[0].value_added is not None:
        share = math.fsum(line.value_added or 0 for line in lines) / output
        usual = float(national.value_added.sum() / national.output.sum())
        if abs(share) < _LEAST_VALUE_ADDED * usual:
            raise InputError(
                f"{where}: value_added is {share:.2%} of output, against {usual:.0%} in the nation. It may "
                f"be in another unit, or be a ratio. Give both in {unit_name(unit).en}. {_OVERRULE}"
            )
    return warnings


def _check_share(
    where: str,
    output: float,
    national_output: float,
    has_national: bool,
    config: ProvinceConfig,
    unit: Unit,
    national: NationalTable,
) -> list[str]:
    """Returns a warning if the share of national output is odd for the province. Raises if it is absurd."""
    share = output / national_output
    province = province_named(config.name, national.country)
    people = population_share(province) if province else None
    low, high = (people * _PER_HEAD[0], min(people * _PER_HEAD[1], 1)) if people else (_SMALLEST_SHARE, 1)
    if low <= share <= high * (1 + 1e-9):
        return []
    message = f"{where}: output comes to {float(f'{100 * share:.3g}'):,.12g}% of the nation's"
    message += f", for a province with {people:.1%} of its people." if people else "."
    if share > 1:
        message += " That is a share above 1."
    if share < low and any(math.isclose(output, whole, rel_tol=0.01) for whole in (1, 100)):
        raise InputError(f"{message} It adds up to {output:.0f}: give amounts of money, not shares.")
    message += _diagnosis(share, low, high if people else 0.5, unit)
    if has_national:
        message += " Check that output and national_output are in one unit."
    else:
        message += " Correct `unit` in province.toml, or the year."
    if share > 1 or share < low / 10:
        raise InputError(message if share > 1 else f"{message} {_OVERRULE}")
    return [message]


def _diagnosis(value: float, low: float, high: float, unit: Unit) -> str:
    """Names the usual slip that would bring the value between the bounds."""
    fitting = [factor for factor in _SLIPS if low <= value * factor <= high]
    if not fitting:
        return " Its unit may be wrong."
    middle = math.sqrt(low * high)
    factor = min(fitting, key=lambda each: abs(math.log10(value * each / middle)) + _SLIPS[each])
    return (
        f" The unit looks off by a factor of {max(factor, 1 / factor):,.0f}: the figures may be in "
        f"{rescaled_name(unit, factor)}, not {unit_name(unit).en}."
    )
