"""A province among the others: where its purchases from them end up, and how a price rise hits each."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.country import country_around
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.scenarios.economy import Economy, economy_of
from reportgen.cache import cached
from reportgen.core.arrays import Array
from reportgen.inputs.iran import IranProvince, province_named


@dataclass(frozen=True, eq=False)
class OtherProvinces:
    places: tuple[IranProvince, ...]
    gains: Array  # places x products: value added, after every round, per unit bought from other provinces

    def landing(self, purchases: Array) -> dict[IranProvince, float]:
        """Returns the value added that these purchases from other provinces bring to each of them."""
        return dict(zip(self.places, (self.gains @ purchases).tolist(), strict=True))


@cached(keep=2)
def other_provinces(estimate: Estimate) -> OtherProvinces | None:
    """Returns what the others gain from this province's purchases; None outside the national model."""
    country, province = country_around(estimate), estimate.province
    place = province_named(province.config.name, province.national.country)
    if country is None or place is None:
        return None
    own = country.places.index(place)
    others = [number for number in range(len(country.places)) if number != own]
    gains = np.einsum("roi,oi->ri", country.incomes[others], country.model.sources[:, own])
    return OtherProvinces(tuple(country.places[number] for number in others), gains)


def all_economies(estimate: Estimate) -> dict[IranProvince, Economy]:
    """Returns this province and the others of the national model; none if it is outside that model."""
    country = country_around(estimate)
    return dict(zip(country.places, map(economy_of, country.runs), strict=True)) if country else {}
