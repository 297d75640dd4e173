"""What kind of thing each sector is, which decides what may be said of it."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.analysis.accounts import slices_of_lines
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.national import membership
from reportgen.core.arrays import Array, Mask, divide
from reportgen.core.sections import CONSTRUCTION, GOODS, MANUFACTURING, PROPERTY, PUBLIC_SERVICES, UTILITIES

SIZEABLE = 0.01  # of both output and value added
MOSTLY, HALF = 0.9, 0.5  # of a sector's national output
MOST_OF_MANUFACTURING = 2 / 3
MANY_SECTIONS = 4
# These follow the population, so no economy lives on them.
LOCAL_NEEDS = UTILITIES + CONSTRUCTION + PROPERTY + PUBLIC_SERVICES
_LEFTOVERS = re.compile(
    r"\b(others?|rest|misc\w*|unclassified|n\.?e\.?c|lain\w*|سایر|دیگر|متفرقه|بقیه)\b|^(services|خدمات)$",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Roles:
    """Masks by sector. Where the national table has no ISIC sections, no sector is within any."""

    estimate: Estimate

    @cached_property
    def _national_output(self) -> Array:
        national = self.estimate.province.national
        return membership(self.estimate.sectors, national) * national.output

    @cached_property
    def _sections(self) -> list[str]:
        national = self.estimate.province.national
        return list(national.sections or [""] * len(national.activities))

    def _output_in(self, sections: str) -> Array:
        return self._national_output @ np.isin(self._sections, list(sections))

    def within(self, sections: str, least: float = MOSTLY) -> Mask:
        """Returns which sectors have at least this share of their national output in these ISIC sections."""
        return divide(self._output_in(sections), self._national_output.sum(1)) >= least

    @cached_property
    def sound(self) -> Mask:
        """The sectors that have no caveat, and are no finer than the accounts' lines."""
        slices = {sector.id for sector in slices_of_lines(self.estimate.sectors, self.estimate.province)}
        return np.array([sector.note is None and sector.id not in slices for sector in self.estimate.sectors])

    @cached_property
    def sizeable(self) -> Mask:
        """The sectors with enough of both the province's output and its value added to matter."""
        table = self.estimate.table
        shares = [divide(part, part.sum()) for part in (table.output, table.value_added)]
        return np.minimum(*shares) >= SIZEABLE

    @cached_property
    def catch_all(self) -> Mask:
        """The sectors that are named as what is left over, or spread over many sections as "Services" is."""
        named = [
            any(_LEFTOVERS.search(name.strip()) for name in (s.name.en, s.name.fa))
            for s in self.estimate.sectors
        ]
        spread = sum(self._output_in(section) > 0 for section in set(self._sections))
        return np.array(named) | (spread >= MANY_SECTIONS)

    @cached_property
    def rankable(self) -> Mask:
        """The sectors to rank by a ratio. In a tiny one, or one with a caveat, a ratio can mean nothing."""
        return self.sound & self.sizeable

    @cached_property
    def specific(self) -> Mask:
        """The sound sectors whose name tells a reader what they make."""
        return self.sound & ~self.catch_all

    @cached_property
    def nameable(self) -> Mask:
        """What a headline or a recommendation may name."""
        return self.specific & self.sizeable

    @cached_property
    def basic(self) -> Mask:
        """What a province may be said to specialise in."""
        return self.nameable & ~self.within(LOCAL_NEEDS, HALF)

    @cached_property
    def most_of_manufacturing(self) -> Mask:
        """The sector, if any, that holds most of manufacturing: too broad a thing to stock or to make."""
        made = self._output_in(MANUFACTURING)
        return made > made.sum() * MOST_OF_MANUFACTURING

    @cached_property
    def manufacturing_is_one_line(self) -> bool:
        """Whether the accounts leave manufacturing undivided.

        The province is then given every kind of plant that the nation has, with its inputs.
        """
        province = self.estimate.province
        made = np.isin(self._sections, list(MANUFACTURING))
        held = membership([line.sector for line in province.lines], province.national) @ made
        return bool(made.sum() > 1 and held.max() == made.sum())

    @cached_property
    def specific_goods(self) -> Mask:
        """The sectors that make one recognisable kind of goods."""
        return self.within(GOODS) & self.specific & ~self.most_of_manufacturing
