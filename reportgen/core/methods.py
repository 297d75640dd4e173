"""The registry of methods. A new method is one function and one entry here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from reportgen.core import commodity_balance, location_quotients
from reportgen.core.auto import auto
from reportgen.core.location_quotients import LocalCoefficients
from reportgen.core.tables import Nation, Region, RegionalTable, Settings


@dataclass(frozen=True)
class Method:
    """A way to estimate a regional table, and what it needs."""

    estimate: Callable[[Nation, Region, Settings], RegionalTable]
    uses_delta: bool = False
    delta_by_sector: bool = False
    needs_value_added: bool = False
    needs_national_imports: bool = False  # by product
    at_full_detail: bool = False  # runs on the national table's own sectors, and is then summed


def _quotient(formula: LocalCoefficients, uses_delta: bool = False, delta_by_sector: bool = False) -> Method:
    return Method(partial(location_quotients.quotient_table, formula), uses_delta, delta_by_sector)


BEST = "auto"
# Not a way to estimate: the province's own table is taken as it is.
SURVEY = "survey"
METHODS: dict[str, Method] = {
    BEST: Method(auto, at_full_detail=True),
    "cb": Method(commodity_balance.cb, needs_national_imports=True),
    "charm": Method(commodity_balance.charm, needs_national_imports=True),
    "charm-2region": Method(commodity_balance.charm_two_region, needs_national_imports=True),
    "charm-ras": Method(commodity_balance.charm_ras, needs_value_added=True, needs_national_imports=True),
    "slq": _quotient(location_quotients.slq),
    "slq-demand": _quotient(location_quotients.slq_demand),
    "cilq": _quotient(location_quotients.cilq),
    "acilq": _quotient(location_quotients.acilq),
    "rlq": _quotient(location_quotients.rlq),
    "flq": _quotient(location_quotients.flq, uses_delta=True),
    "aflq": _quotient(location_quotients.aflq, uses_delta=True),
    "sflq": _quotient(location_quotients.flq, uses_delta=True, delta_by_sector=True),
    "mflq": _quotient(location_quotients.mflq, uses_delta=True),
}
CHOICES = (*METHODS, SURVEY)


def uses_delta(method: str) -> bool:
    return method in METHODS and METHODS[method].uses_delta


def needs_national_imports(method: str) -> bool:
    return method in METHODS and METHODS[method].needs_national_imports
