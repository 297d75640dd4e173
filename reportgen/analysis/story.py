"""What sets a province apart. The rules name no province."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from reportgen.analysis.national import membership, nation_by_activity
from reportgen.core.arrays import Array, Mask, divide
from reportgen.core.sections import (
    AGRICULTURE,
    CONSTRUCTION,
    EXTRACTION,
    MANUFACTURING,
    SERVICES,
    UTILITIES,
)
from reportgen.inputs.model import Sector
from reportgen.inputs.statistics import profiles

if TYPE_CHECKING:
    from reportgen.analysis.report import Report

# A part's share of the province's value added, over its share of the nation's.
MARKED, NOTABLE, SLIGHT = 1.4, 1.2, 0.7
DOMINANT, LARGE = 0.25, 0.08  # of the province's value added
GIANT = 0.15  # of the nation's
FEW = 0.5  # a share of jobs, over the share of value added
LOW_EARNINGS = 0.6  # a share of value added, over the share of jobs
VISIBLE = 0.03  # of the province's value added
GROUPS = {
    "farming": AGRICULTURE,
    "extraction": EXTRACTION,
    "manufacturing": MANUFACTURING,
    "utilities": UTILITIES,
    "construction": CONSTRUCTION,
    "services": SERVICES,
}


@dataclass(frozen=True)
class Part:
    """Some sectors together, with their shares of value added here and in the nation, and of jobs here."""

    share: float
    national_share: float
    jobs: float | None
    inputs_imported: float
    sold_outside: float
    net_seller: bool

    @property
    def quotient(self) -> float:
        return self.share / self.national_share if self.national_share > 0 else 0.0


@dataclass(frozen=True, eq=False)
class Story:
    report: "Report"

    def part(self, chosen: Mask) -> Part:
        run = self.report.estimate
        table, jobs, national = run.table, run.counts.get("employment"), run.nation.value_added
        comparable = national - self.deposits_lacked
        return Part(
            share=float(divide(table.value_added @ chosen, table.value_added.sum())),
            national_share=float(divide(comparable @ chosen, national.sum())),
            jobs=None if jobs is None else float(divide(jobs @ chosen, jobs.sum())),
            inputs_imported=float(divide(table.imported_flows.sum(0) @ chosen, table.flows.sum(0) @ chosen)),
            sold_outside=float(divide(table.exports @ chosen, table.output @ chosen)),
            net_seller=bool((table.exports - table.imports) @ chosen > 0),
        )

    @cached_property
    def deposits_lacked(self) -> Array:
        """By sector: national value added in minerals of which the province has none.

        Set against the nation's mining with its oil, a province of iron mines would seem to have few.
        """
        run, national = self.report.estimate, self.report.province.national
        if run.detail is None:
            return np.zeros(len(run.ids))
        lacked = nation_by_activity(national).within(EXTRACTION) & ~run.detail.present
        return membership(run.sectors, national) @ (national.value_added * lacked) * run.table.present

    def of(self, sector: Sector) -> Part:
        return self.part(np.array(self.report.estimate.ids) == sector.id)

    def is_within(self, sector: Sector, sections: str) -> bool:
        return bool(self.report.roles.within(sections)[self.report.estimate.position(sector.id)])

    def ranked(self, measure: str, among: Mask) -> list[Sector]:
        values, sectors = self.report.results[measure].to_numpy(), self.report.estimate.sectors
        return [sectors[p] for p in np.argsort(-values, kind="stable") if among[p] and values[p] > 0]

    def value(self, measure: str, sector: Sector) -> float:
        return float(self.report.results[measure][sector.id])

    @cached_property
    def farms(self) -> Part:
        return self.part(self.report.roles.within(AGRICULTURE))

    @cached_property
    def factories(self) -> Part:
        return self.part(self.report.roles.within(MANUFACTURING))

    @cached_property
    def extraction(self) -> Part:
        return self.part(self.report.roles.within(EXTRACTION))

    @cached_property
    def groups(self) -> list[tuple[str, Part]]:
        """The economy in everyday words, the largest part first; nothing where the sectors straddle them."""
        parts = [(name, self.part(self.report.roles.within(sections))) for name, sections in GROUPS.items()]
        covered = sum(part.share for _, part in parts) > 1 - VISIBLE
        return sorted(parts, key=lambda pair: -pair[1].share) if covered else []

    @cached_property
    def specialities(self) -> list[Sector]:
        """By how far each one's share passes the nation's, which weighs its quotient by its size."""
        roles, sectors = self.report.roles, self.report.estimate.sectors
        parts = {sector: self.of(sector) for sector, fit in zip(sectors, roles.basic, strict=True) if fit}
        marked = [
            sector for sector, part in parts.items() if part.quotient >= NOTABLE and part.share >= VISIBLE
        ]
        return sorted(marked, key=lambda sector: parts[sector].national_share - parts[sector].share)

    @cached_property
    def leading_industries(self) -> list[Sector]:
        specific = self.report.roles.specific_goods
        return [
            sector
            for sector in self.specialities
            if self.is_within(sector, MANUFACTURING)
            and specific[self.report.estimate.position(sector.id)]
            and self.of(sector).share >= LARGE / 2
        ][:2]

    @property
    def share_of_nation(self) -> float:
        """The official one, where there is one."""
        run, profile = self.report.estimate, self.report.province.profile
        return profile.gdp_share if profile else run.share_of_nation

    @property
    def farm_rank(self) -> int | None:
        profile = self.report.province.profile
        if profile is None:
            return None
        own = profile.sector_shares["agriculture"]
        return 1 + sum(other.sector_shares["agriculture"] > own for other in profiles().values())

    @cached_property
    def has_oil(self) -> bool:
        profile = self.report.province.profile
        official = profile is not None and profile.gdp_share > profile.gdp_share_without_oil
        return official and self.extraction.share >= DOMINANT

    @cached_property
    def mine(self) -> Sector | None:
        """A large extractive sector in which it is specialised."""
        first = next((one for one in self.specialities if self.is_within(one, EXTRACTION)), None)
        return first if first and self.of(first).share >= LARGE else None

    @cached_property
    def kind(self) -> str:
        """The first finding that holds, from the rarest to the commonest."""
        return self._oil() or self._extreme() or self._industry() or self._farming() or self._otherwise()

    def _oil(self) -> str | None:
        profile, jobs = self.report.province.profile, self.extraction.jobs
        if not (self.has_oil and profile and jobs is not None and jobs < FEW * self.extraction.share):
            return None
        if profile.gdp_per_head > 1 and profile.gdp_per_head_without_oil < SLIGHT:
            return "oil_masks"
        return "oil_and_industry" if self.factories.quotient >= MARKED else "oil"

    def _extreme(self) -> str | None:
        profile = self.report.province.profile
        if (
            self.mine
            and (jobs := self.of(self.mine).jobs) is not None
            and jobs < FEW * self.of(self.mine).share
        ):
            return "mines"
        if GIANT <= self.share_of_nation < 1 - GIANT and (not profile or profile.rank("gdp_share") == 1):
            return "giant"
        if profile is None or not 0 < self.factories.quotient < SLIGHT:
            return None
        poorer = len(profiles()) - profile.rank("gdp_per_head")
        return "poorest" if poorer == 0 else "among_poorest" if poorer < 3 else None

    def _industry(self) -> str | None:
        profile = self.report.province.profile
        if self.factories.quotient < MARKED or self.factories.share < LARGE:
            return None
        if self.leading_industries:
            return "industries"
        if profile and profile.gdp_per_head > 1 and self.farms.quotient < MARKED:
            return "industry_lifts"
        return "factories_and_farms" if self.farms.quotient >= MARKED else "factories"

    def _farming(self) -> str | None:
        farms, little_industry = self.farms, 0 < self.factories.quotient < SLIGHT
        if farms.quotient < NOTABLE or farms.share < LARGE:
            return None
        if (self.farm_rank or 99) <= 2 and little_industry:
            return "farm_leader"
        if farms.jobs is not None and farms.share < LOW_EARNINGS * farms.jobs:
            return "farm_workers"
        if farms.quotient < MARKED:
            return None
        return "grows_not_makes" if little_industry and farms.share > self.factories.share else "farms"

    def _otherwise(self) -> str:
        profile, first = self.report.province.profile, next(map(self.of, self.specialities), None)
        if first and first.quotient >= (MARKED if first.share >= LARGE else 2):
            return "speciality"
        if self.factories.quotient >= NOTABLE and self.factories.share >= LARGE:
            return "factories"
        if profile is None:
            return "spending"
        gap = profile.rank("gdp_per_head") - profile.rank("gdp_share")
        return "large_not_rich" if gap > len(profiles()) / 3 else "per_head"

    def from_abroad(self, sector: Sector) -> float:
        return float(divide(self.value("import_origin_abroad", sector), self.value("import_origin", sector)))
