"""One province in the national model: where it buys and sells, and where new demand lands."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reportgen.analysis.country import Country, country_around
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.national import membership
from reportgen.core.arrays import Array, by_row, divide
from reportgen.core.mrio.linked import offered, wanted
from reportgen.inputs.iran import PROVINCES, IranProvince, province_named
from reportgen.inputs.model import Sector


@dataclass(frozen=True)
class Partner:
    place: IranProvince
    share: float


@dataclass(frozen=True)
class Side:
    """Purchases or sales, for all uses. The totals are those of the province's own table."""

    with_provinces: float
    abroad: float
    partners: tuple[Partner, ...]  # the largest first, with their shares of `with_provinces`
    unassigned: float  # the share of the remainder, which is mostly offshore oil and gas
    main_line: Sector  # among the lines that all provinces' accounts share
    main_line_share: float


@dataclass(frozen=True)
class Landing:
    """Where a unit of final demand for the province's products ends, after every round of purchases."""

    here: float  # value added, as the province's own table gives it
    feedback: float  # value added that comes back, as other provinces buy from it in turn
    elsewhere: float  # value added in the rest of the nation
    abroad: float  # imports from other countries, by whichever province
    gainers: tuple[Partner, ...]  # the provinces' parts of the whole unit, the largest first

    @property
    def taxes(self) -> float:
        return 1 - self.here - self.feedback - self.elsewhere - self.abroad


@dataclass(frozen=True)
class Partners:
    place: IranProvince
    purchases: Side
    sales: Side
    landing: (
        Landing  # of demand in the proportions in which the province now sells to final users and outside
    )
    by_sector: dict[str, Landing]  # by id, for the sectors that it has
    left_out: tuple[IranProvince, ...]  # shipped folders that could not be used


@lru_cache(maxsize=2)
def partners_of(run: Estimate) -> Partners | None:
    """None for a province outside the national model."""
    country = country_around(run)
    place = province_named(run.province.config.name, run.province.national.country)
    if country is None or place is None:
        return None
    own, trade, table = country.places.index(place), country.model.trade, run.table
    ends = _ends(run, country, own)
    demand = np.maximum(table.output - table.local_flows.sum(1), 0)
    bought_abroad = table.abroad.flows.sum() + table.abroad.final.sum()
    return Partners(
        place=place,
        purchases=_side(country, own, trade[:, own], wanted(table).sum(), bought_abroad),
        sales=_side(country, own, trade[own], offered(table).sum(), table.abroad.exports.sum()),
        landing=_landing(country, own, ends @ divide(demand, demand.sum())),
        by_sector={
            sector: _landing(country, own, column)
            for sector, column, present in zip(run.ids, ends.T, table.present, strict=True)
            if present
        },
        left_out=tuple(other for other in PROVINCES if other not in country.places),
    )


def _side(country: Country, own: int, flows: Array, with_provinces: float, abroad: float) -> Side:
    """`flows` is regions x activities."""
    shares = divide(flows, flows.sum())
    by_line = membership(country.shared_lines, country.provinces[0].national) @ shares.sum(0)
    return Side(
        with_provinces=float(with_provinces),
        abroad=float(abroad),
        partners=_ranked(country, own, shares.sum(1)),
        unassigned=float(shares[-1].sum()),
        main_line=country.shared_lines[int(by_line.argmax())],
        main_line_share=float(by_line.max()),
    )


def _ends(run: Estimate, country: Country, own: int) -> Array:
    """(Regions, abroad, the province's own rounds) x its sectors.

    The rounds within the province are its report's, so the two agree. The model follows what they import.
    """
    model, table = country.model, run.table
    holds = membership(run.sectors, run.province.national)
    by_activity = divide(holds * model.output[own], by_row(table.output)).T @ run.leontief
    bought = model.bought_coefficients[own] @ by_activity
    ends = np.einsum("ori,ri->oi", country.incomes, model.sources[:, own]) @ bought
    ends[-1] += model.import_direct()[own] @ by_activity
    return np.vstack([ends, divide(table.value_added, table.output) @ run.leontief])


def _landing(country: Country, own: int, ends: Array) -> Landing:
    *earned, abroad, here = ends.tolist()
    return Landing(here, earned[own], sum(earned) - earned[own], abroad, _ranked(country, own, ends))


def _ranked(country: Country, own: int, shares: Array) -> tuple[Partner, ...]:
    others = [Partner(place, float(shares[row])) for row, place in enumerate(country.places) if row != own]
    return tuple(sorted(others, key=lambda partner: -partner.share))
