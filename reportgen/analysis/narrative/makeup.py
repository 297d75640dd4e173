"""What a province's economy is made of, by its accounts, beside the nation's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.analysis.economy import EconomyInAccounts
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.jobs import GROUPS
from reportgen.analysis.measures import JOBS
from reportgen.analysis.narrative.roles import Roles
from reportgen.core.arrays import Mask, divide
from reportgen.inputs.model import Sector

# A part's share of the province's value added, over its share of the nation's.
MARKED, NOTABLE = 1.4, 1.2
# Shares of the province's value added.
DOMINANT, LARGE, VISIBLE = 0.25, 0.08, 0.03


@dataclass(frozen=True)
class Part:
    """Some sectors together, with their shares of value added here and in the nation, and of jobs here."""

    share: float
    national_share: float
    jobs: float | None
    of_nation: float  # the province's share of the nation's value added in them

    @property
    def quotient(self) -> float:
        """The location quotient of value added: 1 where they weigh as much as in the nation."""
        return self.share / self.national_share if self.national_share > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Makeup:
    """Gives the `Part` of the economy that any sector, or any ISIC sections, make up."""

    estimate: Estimate
    economy: EconomyInAccounts
    roles: Roles

    def part(self, chosen: Mask) -> Part:
        economy, jobs = self.economy, self.estimate.counts.get(JOBS)
        return Part(
            share=float(economy.shares @ chosen),
            national_share=float(economy.national_shares @ chosen),
            jobs=None if jobs is None else float(divide(jobs @ chosen, jobs.sum())),
            of_nation=float(divide(economy.value_added @ chosen, economy.national_value_added @ chosen)),
        )

    def of(self, sector: Sector) -> Part:
        return self.part(np.array(self.estimate.ids) == sector.id)

    def within(self, sections: str) -> Part:
        return self.part(self.roles.within(sections))

    def largest(self, among: Mask) -> list[Sector]:
        """Returns those of the sectors that have value added, the largest first."""
        shares = self.economy.shares
        return [
            self.estimate.sectors[p] for p in np.argsort(-shares, kind="stable") if among[p] and shares[p] > 0
        ]

    @cached_property
    def groups(self) -> list[tuple[str, Part]]:
        """The economy in everyday words, the largest part first; nothing where the sectors straddle them."""
        parts = [(name, self.within(sections)) for name, sections in GROUPS.items()]
        covered = sum(part.share for _, part in parts) > 1 - VISIBLE
        return sorted(parts, key=lambda pair: -pair[1].share) if covered else []

    @cached_property
    def specialities(self) -> list[Sector]:
        """The sectors that weigh notably more than in the nation, by how far their share passes it."""
        parts = {sector: self.of(sector) for sector in self.largest(self.roles.basic)}
        notable = [one for one, part in parts.items() if part.quotient >= NOTABLE and part.share >= VISIBLE]
        return sorted(notable, key=lambda sector: parts[sector].national_share - parts[sector].share)
