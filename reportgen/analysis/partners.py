"""One province in the national model: where it buys and sells, and where new demand lands."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.country import Country, country_around
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.national import membership
from reportgen.cache import cached
from reportgen.core.arrays import Array, by_row, divide
from reportgen.core.mrio.linked import offered, wanted
from reportgen.inputs.iran import PROVINCES, IranProvince, province_named

# A partner stands out at this many times the share that its size would give it. The model misplaces up to a
# third of a region's trade, so a smaller excess could be its error.
NOTABLE_INTENSITY = 1.5
NOTABLE_SHARE = 0.02  # of the province's trade with the rest of the country


@dataclass(frozen=True)
class Partner:
    """Another province, as a supplier or as a customer."""

    place: IranProvince
    share: float  # of this province's purchases from, or sales to, the rest of the country
    share_by_size: float  # what that would be if every partner counted by its trade with the whole country

    @property
    def intensity(self) -> float:
        """The trade intensity index: 1 where size alone explains the trade."""
        return self.share / self.share_by_size if self.share_by_size > 0 else 0.0


@dataclass(frozen=True)
class Side:
    """Purchases or sales, for all uses. The totals are those of the province's own table."""

    with_provinces: float
    abroad: float
    partners: tuple[Partner, ...]  # the largest first
    unassigned: float  # the share of the remainder: offshore fields, and what accounts leave out

    @property
    def beyond_size(self) -> list[Partner]:
        """The partners that matter clearly more than their size would suggest, the most intense first."""
        notable = [
            partner
            for partner in self.partners
            if partner.intensity >= NOTABLE_INTENSITY and partner.share >= NOTABLE_SHARE
        ]
        return sorted(notable, key=lambda partner: -partner.intensity)


@dataclass(frozen=True)
class Gainer:
    """Another province, and the value added that it earns from a unit of demand here."""

    place: IranProvince
    share: float


@dataclass(frozen=True)
class Landing:
    """Where a unit of final demand for the province's products ends, after every round of purchases.

    What the four parts lack of 1 is taxes on products.
    """

    here: float  # value added, as the province's own table gives it
    feedback: float  # value added that comes back, as other provinces buy from it in turn
    elsewhere: float  # value added in the rest of the nation
    abroad: float  # imports from other countries, by whichever province
    gainers: tuple[Gainer, ...]  # the provinces' parts of `elsewhere`, the largest first


@dataclass(frozen=True)
class Partners:
    """A province's trade with the other provinces, and where demand for its products ends."""

    place: IranProvince
    purchases: Side
    sales: Side
    landing: Landing  # of demand in the proportions of its present sales to final users and outside
    by_sector: dict[str, Landing]  # by id, for the sectors that it has
    left_out: tuple[IranProvince, ...]  # shipped folders that could not be used
    discrepancy: float = 0  # the share of all trade by which the national model is out of balance
    shortfall: float = 0  # the share of national output that the provinces' accounts leave out


@cached(keep=2)
def partners_of(run: Estimate) -> Partners | None:
    """Returns the province's place in the national model, or None if it is outside that model."""
    country = country_around(run)
    place = province_named(run.province.config.name, run.province.national.country)
    if country is None or place is None:
        return None
    own, table = country.places.index(place), run.table
    sales = country.model.trade.sum(-1)  # sellers x buyers
    suppliers, from_remainder = partners_in(sales.T, own, country.places)
    customers, to_remainder = partners_in(sales, own, country.places)
    bought_abroad = table.abroad.flows.sum() + table.abroad.final.sum()
    ends = _where_demand_ends(run, country, own)
    demand = np.maximum(table.output - table.local_flows.sum(1), 0)
    return Partners(
        place=place,
        purchases=Side(float(wanted(table).sum()), float(bought_abroad), suppliers, from_remainder),
        sales=Side(float(offered(table).sum()), float(table.abroad.exports.sum()), customers, to_remainder),
        landing=_landing(country, own, ends @ divide(demand, demand.sum())),
        by_sector={
            sector: _landing(country, own, column)
            for sector, column, present in zip(run.ids, ends.T, table.present, strict=True)
            if present
        },
        left_out=tuple(other for other in PROVINCES if other not in country.places),
        discrepancy=country.discrepancy,
        shortfall=country.shortfall,
    )


def partners_in(flows: Array, own: int, places: Sequence[IranProvince]) -> tuple[tuple[Partner, ...], float]:
    """Returns the partners in one row of `flows`, the largest first, and the remainder's share of that row.

    `flows` is regions x partners, each in the order of `places` and then the remainder.
    """
    shares, sizes = divide(flows[own], flows[own].sum()), flows.sum(0)
    by_size = divide(sizes, sizes.sum() - sizes[own])
    others = [
        Partner(place, float(shares[column]), float(by_size[column]))
        for column, place in enumerate(places)
        if column != own
    ]
    return tuple(sorted(others, key=lambda partner: -partner.share)), float(shares[-1])


def _where_demand_ends(run: Estimate, country: Country, own: int) -> Array:
    """Returns a column for each sector: each region's value added, foreign imports, and local value added.

    The rounds within the province are its report's, so the two agree. The model follows what they import.
    """
    model, table = country.model, run.table
    holds = membership(run.sectors, run.province.national)
    output_by_activity = divide(holds * model.output[own], by_row(table.output)).T @ run.leontief
    bought_from_others = model.bought_coefficients[own] @ output_by_activity
    ends = np.einsum("ori,ri->oi", country.incomes, model.sources[:, own]) @ bought_from_others
    ends[-1] += model.import_direct()[own] @ output_by_activity
    return np.vstack([ends, divide(table.value_added, table.output) @ run.leontief])


def _landing(country: Country, own: int, ends: Array) -> Landing:
    """Names the parts of one column of `_where_demand_ends`."""
    *earned, abroad, here = ends.tolist()
    gainers = [Gainer(place, earned[row]) for row, place in enumerate(country.places) if row != own]
    gainers.sort(key=lambda gainer: -gainer.share)
    return Landing(here, earned[own], sum(earned) - earned[own], abroad, tuple(gainers))
