"""What a scenario is: events, each in a phase."""

from dataclasses import dataclass
from typing import Literal

from reportgen.errors import InputError
from reportgen.inputs.model import Sector
from reportgen.inputs.money import Denomination

Kind = Literal["demand", "exports", "output", "spending", "cut", "price"]
AmountUnit = Literal["money", "jobs", "share"]
Timing = Literal["once", "yearly"]

UNITS_OF_KIND: dict[Kind, tuple[AmountUnit, ...]] = {
    "output": ("money", "jobs", "share"),
    "spending": ("money",),
    "cut": ("share",),
    "price": ("share",),
    "demand": ("money", "share"),
    "exports": ("money", "share"),
}
FOREIGN, WAGES = "foreign", "wages"  # the prices that are not a product's
ONE_OFF_BASKETS = ("investment", "factory")
MONTHS_IN_YEAR = 12


@dataclass(frozen=True)
class Event:
    """One row of a scenario: a change of some kind in one product, basket or price."""

    kind: Kind
    target: Sector | str  # some national activities; or the name of a basket, FOREIGN or WAGES
    amount: float  # money in the data files' unit, a number of jobs, or a fraction
    unit: AmountUnit = "money"
    phase: str = ""
    timing: Timing = "yearly"
    buyers: tuple[Sector, ...] = ()  # of a cut: if there are none, all producers and final users
    months: float = MONTHS_IN_YEAR  # for which a cut lasts
    cell: str = ""  # where its amount was written

    @property
    def target_id(self) -> str:
        return self.target if isinstance(self.target, str) else self.target.id

    def error(self, message: str) -> InputError:
        return InputError(f"{self.cell}: {message}" if self.cell else message)


@dataclass(frozen=True)
class Scenario:
    """A file's events, and how its money was read."""

    events: tuple[Event, ...]
    money: Denomination  # in which it was given, and in which results are shown
    title: str = ""
    notes: tuple[str, ...] = ()  # on how the file was read
    # The reports' year, if the file states a unit but no year and was read at the table's older prices.
    other_year: int | None = None
