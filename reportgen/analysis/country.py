"""One model of Iran: the provinces' own `auto` tables, linked by trade that falls with distance.

It runs on the national table's activities, which are finer than most provinces' accounts. So what leaves it
is summed, to a province's own sectors or to the lines that all provinces share.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from reportgen.analysis.estimate import Estimate, estimate
from reportgen.analysis.national import membership, nation_by_activity
from reportgen.analysis.projection import in_accounts_year
from reportgen.analysis.trade import Trade, common_sectors, require_one_nation, same_table
from reportgen.cache import cached
from reportgen.core.arrays import Array, divide
from reportgen.core.auto import auto
from reportgen.core.leontief import sum_rounds
from reportgen.core.mrio.gravity import distances, nearness
from reportgen.core.mrio.linked import LinkedTable, linked
from reportgen.core.origins import with_origins
from reportgen.core.sections import EXTRACTION, GOODS
from reportgen.core.tables import Nation, Region, RegionalTable, Settings
from reportgen.errors import InputError
from reportgen.inputs import statistics
from reportgen.inputs.iran import PROVINCES, IranProvince, province_named
from reportgen.inputs.model import NationalTable, Province, Sector
from reportgen.inputs.province.country import (
    METHOD,
    own_folders,
    shipped_folder,
)
from reportgen.inputs.province.folder import load_province
from reportgen.sheets.names import listing

ROUNDING = 1e-6  # of an activity's national output: what the accounts' last digits leave over
NOTABLE_SHORTFALL = 0.002  # of national output; well above what rounding leaves
NOTABLE_GAP = 0.01  # of all trade among provinces, by which sales and purchases may disagree unremarked


@dataclass(frozen=True, eq=False)
class Country:
    """The provinces' estimates, linked by trade.

    The model's regions are these provinces and then the remainder: what the nation makes and they do not.
    """

    places: tuple[IranProvince, ...]
    runs: tuple[Estimate, ...]

    @cached_property
    def provinces(self) -> tuple[Province, ...]:
        return tuple(run.province for run in self.runs)

    @cached_property
    def model(self) -> LinkedTable:
        """The multi-regional table, on the national table's activities."""
        nation = nation_by_activity(self.provinces[0].national)
        tables = [run.detail for run in self.runs if run.detail]
        near = nearness(_kilometres(self.places), nation.within(GOODS))
        return linked(nation, [*tables, _remainder(nation, tables)], near)

    @cached_property
    def shared_lines(self) -> tuple[Sector, ...]:
        """The finest sectors that split no line of any province's accounts."""
        return common_sectors(self.provinces, by_lines=True)

    @cached_property
    def incomes(self) -> Array:
        """Where a unit of demand for each product ends: (regions, then abroad) x regions x activities.

        A region's part is its value added. What is missing from 1 is taxes on products.
        """
        model = self.model
        earned = np.eye(len(model.output))[:, :, None] * divide(model.value_added, model.output)
        return sum_rounds(np.concatenate([earned, [model.import_direct()]]), model.backward_round())

    def trade(self, sectors: Sequence[Sector] | None = None) -> Trade:
        """Returns the model's trade, summed to these sectors or else to the shared lines."""
        sectors = tuple(sectors or self.shared_lines)
        national = self.provinces[0].national
        return Trade(self.provinces, sectors, self.model.aggregated(membership(sectors, national)))

    def split_by(self, sectors: Sequence[Sector]) -> list[str]:
        """Returns a note for the user if these sectors are finer than some province's accounts."""
        split = [
            line.name.en
            for line in self.shared_lines
            if sum(bool(set(one.activities) & set(line.activities)) for one in sectors) > 1
        ]
        why = "which some provinces' accounts do not. The split is modelled."
        return [f"These sectors split {'; '.join(split)}, {why}"] if split else []

    @property
    def shortfall(self) -> float:
        """The share of national output that no province's accounts hold, leaving aside offshore fields."""
        nation = self.model.nation
        return float(self.model.output[-1] @ ~nation.within(EXTRACTION) / nation.output.sum())

    @property
    def discrepancy(self) -> float:
        """The gap between what regions offer and what the others buy from them, over all their trade."""
        return divide(np.abs(self.model.discrepancy).sum(), self.model.trade.sum()).item()


def country_around(*given: Estimate) -> Country | None:
    """Returns the model of these provinces and the shipped others.

    It is None unless each is a different province of Iran, estimated by `auto` on the shipped national table.
    A shipped folder that has been broken is left out, and its output falls to the remainder.
    """
    first, runs = given[0].province, {}
    for run in given:
        province, national = run.province, run.province.national
        place = province_named(province.config.name, national.country)
        fits = run.method == METHOD and province.money_year == national.year and same_table(province, first)
        if place is None or place in runs or not fits:
            return None
        runs[place] = run
    for place in [place for place in PROVINCES if place not in runs]:
        with suppress(InputError):
            if same_table(_loaded(shipped_folder(place)), first.as_read):
                runs[place] = _estimate_on(shipped_folder(place), first.national)
    return _country(runs) if len(runs) > len(PROVINCES) / 2 else None


def whole_country() -> tuple[Country, list[str]]:
    """Returns the shipped provinces, with those in ./provinces in their places; and notes for the user.

    All are put on one national table: that of the year which most of the user's own accounts share.
    """
    own = own_folders()
    folders = {place: own.get(place) or shipped_folder(place) for place in PROVINCES}
    # A shipped province first, so that the error names the folder whose table is the odd one.
    require_one_nation(
        [_loaded(one) for one in sorted(folders.values(), key=lambda one: one in own.values())]
    )
    leading = own.values() or [folders[PROVINCES[0]]]
    tables = Counter(in_accounts_year(_loaded(folder)).national for folder in leading)
    table = tables.most_common(1)[0][0]
    country = _country({place: _estimate_on(folder, table) for place, folder in folders.items()})
    notes = []
    if own:
        names = listing(folder.name for folder in own.values())
        notes.append(f"In place of shipped provinces, these of ./provinces are used: {names}.")
    if len(tables) > 1:
        notes.append(
            "Your accounts give the nation different sector weights. The commonest are used for all."
        )
    if others := [province.slug for province in country.provinces if province.config.method != METHOD]:
        notes.append(f"The model runs every province by {METHOD}, unlike the reports of: {listing(others)}.")
    if country.discrepancy > NOTABLE_GAP:
        notes.append(
            f"The provinces' accounts do not add up to the nation's, so {country.discrepancy:.0%} of trade "
            "is in the `discrepancy` column."
        )
    return country, notes


def _country(runs: Mapping[IranProvince, Estimate]) -> Country:
    """Returns the country of these estimates, and reuses the latest one if its figures are the same."""
    places = tuple(place for place in PROVINCES if place in runs)
    country = Country(places, tuple(runs[place] for place in places))
    # A build asks for the same model once for each shipped province.
    if not _LATEST or not _same(_LATEST[0], country):
        _LATEST[:] = [country]
    return _LATEST[0]


_LATEST: list[Country] = []


def _same(first: Country, second: Country) -> bool:
    """Whether two countries would give the same model."""
    return first.places == second.places and all(
        one is other or _same_figures(one, other) for one, other in zip(first.runs, second.runs, strict=True)
    )


def _same_figures(one: Estimate, other: Estimate) -> bool:
    """Whether two estimates were made from the same accounts and national table."""
    first, second = one.province, other.province
    return (
        (first.folder, first.config, first.lines) == (second.folder, second.config, second.lines)
        and first.national is second.national
        and np.array_equal(first.mix, second.mix)  # type: ignore[arg-type]
    )


@cached
def _loaded(folder: Path) -> Province:
    return load_province(folder, with_printed=False)


@cached(keep=2 * len(PROVINCES))
def _estimate_on(folder: Path, national: NationalTable) -> Estimate:
    """Returns a province's estimate on this table, which is the one of its own report where it can be."""
    province = _loaded(folder)
    is_own = in_accounts_year(province).national is national
    return estimate(province, METHOD, national=None if is_own else national)


def _remainder(nation: Nation, tables: Sequence[RegionalTable]) -> RegionalTable:
    """Returns the table of what the nation makes and no province does, such as offshore oil."""
    left = nation.output - np.sum([table.output for table in tables], axis=0)
    region = Region(np.where(left > ROUNDING * nation.output, left, 0))
    return with_origins(nation, auto(nation, region, Settings()))


def _kilometres(places: Sequence[IranProvince]) -> Array:
    """Returns the distances between the regions' capitals; NaN for the remainder, which has none."""
    capitals = statistics.read_table("capitals.csv", "slug", ["lat", "lon"])
    north, east = ([*(capitals[place.slug][name] for place in places), np.nan] for name in ("lat", "lon"))
    return distances(np.array(north), np.array(east))
