"""Trade between every pair of Iran's provinces in the national model, as each one's own report has it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from reportgen.analysis.country import country_around
from reportgen.analysis.estimate import Estimate, estimate
from reportgen.analysis.national import membership
from reportgen.analysis.partners import partners_of
from reportgen.analysis.trade import RESIDUE
from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.iran import PROVINCES, IranProvince
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.province.country import shipped_folder
from reportgen.inputs.province.folder import load_province


@dataclass(frozen=True, eq=False)
class Dealings:
    """A province's trade with one other. Money is that of its data files."""

    sales: Array  # by product
    purchases: Array
    share_of_sales: float  # of all that it sells to the rest of the country
    share_of_purchases: float
    spillover: float  # value added in the other, for each unit of new demand for its own products


@dataclass(frozen=True, eq=False)
class Trader:
    """One province and its trade with each of the others."""

    province: Province
    products: tuple[Sector, ...]  # the lines that all provinces' accounts share
    partners: dict[IranProvince, Dealings]


def traders(own: Mapping[IranProvince, Path]) -> dict[IranProvince, Trader]:
    """Returns each province's trade, from its folder in `own` if the model can take it, or the shipped one.

    A province that has neither is left out.
    """
    shipped, found = _shipped_runs(), {}
    for place in PROVINCES:
        own_run = _run_at(own[place]) if place in own else None
        for run in filter(None, [own_run, shipped.get(place)]):
            if trader := trader_of(run):
                found[place] = trader
                break
    return found


def _shipped_runs() -> dict[IranProvince, Estimate]:
    """Returns the runs that the national model already holds, so that none is estimated again."""
    for place in PROVINCES:
        run = _run_at(shipped_folder(place))
        if run and (country := country_around(run)):
            return dict(zip(country.places, country.runs, strict=True))
    return {}


def _run_at(folder: Path) -> Estimate | None:
    try:
        return estimate(load_province(folder, with_printed=False))
    except InputError:
        return None


def trader_of(run: Estimate) -> Trader | None:
    """Returns the trade of this run's province, or None if it is outside the national model."""
    country, partners = country_around(run), partners_of(run)
    if country is None or partners is None:
        return None
    own, products = country.places.index(partners.place), country.shared_lines
    to_products = membership(products, run.province.national).T
    trade = country.model.trade @ to_products  # sellers x buyers x products
    trade[np.abs(trade) < RESIDUE * trade.max()] = 0
    sales, purchases = trade[own], trade[:, own]
    sold = {one.place: one.share for one in partners.sales.partners}
    bought = {one.place: one.share for one in partners.purchases.partners}
    gained = {one.place: one.share for one in partners.landing.gainers}
    dealings = {
        place: Dealings(sales[row], purchases[row], sold[place], bought[place], gained[place])
        for row, place in enumerate(country.places)
        if row != own
    }
    return Trader(run.province, products, dealings)
