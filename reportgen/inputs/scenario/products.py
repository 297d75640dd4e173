"""Finds what an event is about: a province's sector, a national activity or a group, by any of its names."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.cache import cached
from reportgen.errors import InputError
from reportgen.inputs.grouping import (
    SectorIndex,
    find_grouping,
    grouping_path,
    other_names,
    parse_activities,
    read_grouping,
    read_sectors,
    write_activities,
)
from reportgen.inputs.model import NationalTable, Sector
from reportgen.inputs.scenario.spending_data import data_file
from reportgen.sheets.names import did_you_mean, nearest, normalise
from reportgen.sheets.records import Record, read_records
from reportgen.sheets.text import Text

KNOWN_NAMES, EVERYDAY_NAMES = "known-names.csv", "everyday-names.csv"


@dataclass(frozen=True)
class Product:
    """A national activity, or a group of them that one of the table's groupings names."""

    sector: Sector
    names: list[str] = field(default_factory=list)  # besides the sector's own
    hints: list[str] = field(default_factory=list)  # words that only suggest it


class ProductFinder:
    """Finds a sector by a label: among the province's own, then national names, then former names.

    So "Manufacturing" is all of it, even where the line that once had that name has lost an industry.
    """

    def __init__(self, sectors: Sequence[Sector], national: NationalTable) -> None:
        self.national = national
        self._own = SectorIndex(replace(sector, other_names=()) for sector in sectors)
        self._former = SectorIndex(sectors)
        self._activities = SectorIndex(national.activities, national.other_names)

    def find(self, label: str) -> Sector | None:
        for index in (self._own, self._activities):
            if id := index.find(label):
                return index.sectors[id]
        former = self._former.sectors.get(self._former.find(label) or "")
        sector = self._by_other_name.get(normalise(label)) or former or self._range(label)
        if sector is None or len(sector.activities) == 1:
            return sector
        # A group that is one of the province's own sectors goes by that sector's name.
        return next(
            (own for own in self._own.sectors.values() if own.activities == sector.activities), sector
        )

    def advice(self, label: str) -> str:
        """Returns a sentence on what to write in place of a label that was not found."""
        products, ids = national_products(self.national), list(self._activities.sectors)
        hinted = {hint: product.sector for product in products for hint in product.hints}
        if close := nearest(label, hinted, cutoff=0.9):
            sector = hinted[close[0]]
            return f'Did you mean "{sector.id}" ({sector.name.en})?'
        sectors = [*self._own.sectors.values(), *(product.sector for product in products)]
        names = [name for sector in sectors for name in (sector.name.en, sector.name.fa)]
        names += [name for product in products for name in product.names]
        if nearest(label, names, cutoff=0.7):
            return did_you_mean(label, names).strip()
        return f"Use an id or name from the province's accounts, or an activity from {ids[0]} to {ids[-1]}."

    @cached_property
    def _by_other_name(self) -> dict[str, Sector]:
        sectors: dict[str, Sector] = {}
        for product in national_products(self.national):
            for name in (product.sector.name.en, product.sector.name.fa, *product.names):
                sectors.setdefault(normalise(name), product.sector)
        sectors.pop("", None)
        return sectors

    def _range(self, label: str) -> Sector | None:
        """Activities written as in the accounts, such as A09..A13."""
        with suppress(InputError):
            activities = parse_activities(label, self._activities)
            known = {
                product.sector.activities: product.sector for product in national_products(self.national)
            }
            written = write_activities(activities, self.national)
            return known.get(activities) or Sector(written, Text(written, written), activities)
        return None


@cached(keep=4)
def national_products(national: NationalTable) -> tuple[Product, ...]:
    """Returns the activities and then the groups, each with all its names."""
    products = {
        activity.activities: Product(activity, list(national.other_names.get(activity.id, ())))
        for activity in national.activities
    }
    for name in reversed(national.groupings):  # the broadest, which is last, has the plainest names
        records = read_grouping(grouping_path(name, national.folder, national))
        for sector, record in read_sectors(records, national):
            group = Sector(write_activities(sector.activities, national), sector.name, sector.activities)
            product = products.setdefault(sector.activities, Product(group))
            product.names.extend([sector.name.en, sector.name.fa, *other_names(record)])
    for activities, record in _listed_names(national):
        if activities in products:
            products[activities].names.extend(filter(None, record.text("names").split("|")))
            products[activities].hints.extend(filter(None, record.text("hints").split("|")))
    return tuple(products.values())


def _listed_names(national: NationalTable) -> Iterator[tuple[tuple[str, ...], Record]]:
    """Yields each row of the table's lists of names, with the activities that it is about."""
    index = SectorIndex(national.activities, national.other_names)
    known = find_grouping(KNOWN_NAMES, [national.folder, national.family_folder or national.folder])
    for path in filter(None, [data_file(EVERYDAY_NAMES, national), known]):
        optional = ["may_include", "isic", "hints"]
        for record in read_records(path, ["activities", "names"], optional, keep_totals=True):
            # "A49/47" is a part of A49, and has no recipe but that of the whole.
            wholes = dict.fromkeys(re.sub(r"/\S*", "", record.text("activities")).split())
            try:
                yield parse_activities(" ".join(wholes), index), record
            except InputError as error:
                raise record.error("activities", str(error)) from error
