"""The money in which reports state sums: a year, and rials or tomans."""

from dataclasses import dataclass
from typing import Literal

from reportgen.errors import InputError
from reportgen.inputs.model import Province, Unit
from reportgen.inputs.settings import ConfigSection, Year
from reportgen.inputs.units import RIALS, TOMANS, conversion, same_currency
from reportgen.sheets.years import solar_year

_FEWEST_UNITS = 100_000  # that the nation's output comes to, in the unit in which pages take amounts


class MoneyChoice(ConfigSection):
    """`[money]` in reportgen.toml."""

    year: Year | None = None  # by default, the last complete year of the national series
    currency: Literal["tomans", "rials"] | None = None  # by default, tomans in Iran


@dataclass(frozen=True)
class Money:
    """The money of a report: one unit of the data files is worth one `unit` of `year`."""

    unit: Unit
    year: int
    projected: bool  # carried beyond the year of the figures that give the province's size

    @classmethod
    def of(cls, province: Province, choice: MoneyChoice | None = None) -> "Money":
        """The money that the site chooses, or else that of the latest year known, in tomans for Iran."""
        choice, unit, series = choice or MoneyChoice(), province.national.unit, province.series
        start = province.config.year if province.growth_since_table else province.money_year
        year = max(series.latest, start) if series and start in series else start
        if choice.year:
            year = _in_known_calendar(province, choice.year)
        growth = growth_to(province, year, "reportgen.toml: money.year")
        name = choice.currency or ("tomans" if province.national.country == "iran" else None)
        shown = Unit(1, TOMANS if name == "tomans" else RIALS)
        if name and same_currency(unit, shown):
            unit = Unit(conversion(unit, shown), shown.currency)
        return cls(Unit(unit.scale * growth, unit.currency), year, year != start)


@dataclass(frozen=True)
class Denomination:
    """A unit of some year, in which people give amounts."""

    unit: Unit
    year: int
    worth: float  # in units of the data files

    @classmethod
    def of(cls, province: Province, unit: Unit, year: int) -> "Denomination":
        """That unit of that year, with its worth in the province's data files."""
        year = _in_known_calendar(province, year)
        return cls(
            unit, year, conversion(unit, province.national.unit) / growth_to(province, year, "the year")
        )

    @classmethod
    def of_files(cls, province: Province) -> "Denomination":
        """The unit and year of the province's data files."""
        return cls(province.national.unit, province.money_year, 1.0)

    @classmethod
    def of_explorer(cls, province: Province, money: Money) -> "Denomination":
        """Returns the unit in which pages take amounts. The nation's size sets it, so all pages share it."""
        nation = float(province.national.output.sum()) * money.unit.scale
        scale = next((scale for scale in (1e9, 1e6, 1e3) if nation / scale >= _FEWEST_UNITS), 1.0)
        return cls(Unit(scale, money.unit.currency), money.year, scale / money.unit.scale)


def _in_known_calendar(province: Province, year: int) -> int:
    """Returns the year as the province's data writes it, so that 2024 finds 1403."""
    known = [province.money_year, province.config.year, *(province.series.figures if province.series else ())]
    return next((each for each in known if solar_year(each) == solar_year(year)), year)


def growth_to(province: Province, year: int, where: str) -> float:
    """Returns what a sum of the data files has become in that year.

    The accounts' own national figures carry it to their year, and the national series from there on.
    """
    start, series, so_far = province.money_year, province.series, 1.0
    if year == start:
        return so_far
    own_year = province.config.year
    if province.growth_since_table and (year == own_year or (series and own_year in series)):
        start, so_far = own_year, province.growth_since_table
    if year == start:
        return so_far
    if series is None or start not in series:
        raise InputError(
            f"{where} is {year}, but no series of national growth carries {province.config.name.en}'s "
            f"figures there from {start}. Use {start}, or name a `series` in the table's national.toml."
        )
    if year not in series:
        raise InputError(
            f"{where} is {year}, but the national series runs from {min(series.figures)} to "
            f"{max(series.figures)}. Use one of those years, or add this one to the series."
        )
    return so_far * series.growth(start, year)
