"""What sets a province apart, and so its headline."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from reportgen.analysis.country import Country, country_around
from reportgen.analysis.estimate import estimate
from reportgen.analysis.narrative.distinctions import (
    FIRST_PLACES,
    Distinction,
    distinctions_of,
    has_oil,
    median_of,
)
from reportgen.analysis.narrative.exposure import Exposure, greatest_exposure, mainstays
from reportgen.analysis.narrative.makeup import DOMINANT, LARGE, MARKED, NOTABLE, Makeup
from reportgen.core.methods import BEST
from reportgen.core.sections import AGRICULTURE, EXTRACTION, MANUFACTURING
from reportgen.inputs.landmarks import SignatureProduct, signature_products
from reportgen.inputs.model import Sector
from reportgen.inputs.statistics import Profile, national_labour, profiles

MOST_DISTINCTIONS = 3
GIANT = 0.15  # of the nation's GDP
LEADING = 0.25  # of the nation's output of something
LIFTING = 0.15  # of the nation's output of mines: enough to lift a province's GDP
LARGEST_ECONOMIES, MOST_INDUSTRIAL_WORKFORCES = 8, 5  # places among the provinces
HIGH_UNEMPLOYMENT = 1.2  # times the nation's
# A share of one of the nation's sectors, over the share of its people.
STRONG, VERY_STRONG = 1.25, 2.0
# The distinction that each kind of headline tells, where its id is not the headline's own.
DISTINCTION_IN_HEADLINE = {
    "mines": "mine_output",
    "mines_lift": "mine_output",
    "farm_first": "agriculture",
    "farm_leader": "agriculture",
    "farm_work_earns_little": "farm_workers",
    "industry_work_earns_little": "industry_workers",
}


@dataclass(frozen=True, eq=False)
class Story:
    """The findings of a brief's first page. `kind` names its headline in the catalogues."""

    makeup: Makeup

    @property
    def profile(self) -> Profile | None:
        return self.makeup.estimate.province.profile

    @property
    def official(self) -> Profile | None:
        """The province's official figures, if its accounts rest on them. A page uses one basis."""
        return self.profile if self.makeup.economy.rests_on_official_shares else None

    @cached_property
    def distinctions(self) -> list[Distinction]:
        """What it is known for. The user's own accounts replace the official shares of value added."""
        found = distinctions_of(self.profile) if self.profile else []
        return [one for one in found if self.official or one.id not in ("agriculture", "oil", "services")]

    def distinction(self, id: str) -> Distinction | None:
        return next((one for one in self.distinctions if one.id == id), None)

    @property
    def products(self) -> tuple[SignatureProduct, ...]:
        """Its signature products. A page on the user's own accounts gives that room to their sectors."""
        return signature_products().get(self.official.slug, ()) if self.official else ()

    @cached_property
    def _country(self) -> Country | None:
        """The provinces that it is compared with."""
        run = self.makeup.estimate
        if self.profile is None:
            return None
        return country_around(run if run.method == BEST else estimate(run.province, BEST))

    @cached_property
    def exposure(self) -> Exposure | None:
        return greatest_exposure(self.makeup.estimate, self._country) if self._country else None

    @cached_property
    def mainstays(self) -> list[Sector]:
        return mainstays(self.makeup, self._country) if self._country else []

    @property
    def has_high_unemployment(self) -> bool:
        return bool(
            self.profile and self.profile.unemployment >= HIGH_UNEMPLOYMENT * national_labour().unemployment
        )

    @property
    def is_below_median(self) -> bool:
        """Whether its GDP per head is below the median province's."""
        per_head = self.makeup.economy.gdp_per_head_over_nation
        return per_head is not None and per_head < median_of("gdp_per_head")

    @cached_property
    def kind(self) -> str:
        """The headline's kind: the first finding that holds, from the rarest to the commonest."""
        return next(self._official_findings(self.official) if self.official else self._findings_in_accounts())

    @property
    def headlined(self) -> Distinction | None:
        """The distinction that the headline tells, which the messages need not repeat."""
        return self.distinction(DISTINCTION_IN_HEADLINE.get(self.kind, self.kind))

    @property
    def told(self) -> list[Distinction]:
        """The distinctions that the first page has room for, with the headline's first."""
        first = [self.headlined] if self.headlined else []
        return [*first, *(one for one in self.distinctions if one not in first)][:MOST_DISTINCTIONS]

    def _official_findings(self, profile: Profile) -> Iterator[str]:
        """Yields what the official figures show. None of them depends on the nation's sector weights."""
        per_person = {name: share / profile.population_share for name, share in profile.sector_shares.items()}
        poorer_provinces = len(profiles()) - profile.rank("gdp_per_head")

        def leads(id: str, least: float = LEADING) -> bool:
            distinction = self.distinction(id)
            return distinction is not None and distinction.share >= least

        def place(id: str) -> int:
            """Returns its rank in a distinction; the last if it lacks that one."""
            distinction = self.distinction(id)
            return distinction.rank if distinction else len(profiles())

        if has_oil(profile):
            if profile.gdp_per_head_without_oil < median_of("gdp_per_head_without_oil"):
                yield "oil_masks"
            if self.has_high_unemployment:
                yield "oil_without_work"
            yield "oil_and_industry" if per_person["industry"] >= STRONG else "oil"
        if profile.gdp_share >= GIANT and profile.rank("gdp_share") == 1:
            yield "giant"
        if leads("mine_output", LIFTING):
            yield "mines" if leads("mine_output") else "mines_lift"
        if poorer_provinces == 0:
            yield "poorest"
        if profile.rank("unemployment") == 1:
            yield "most_unemployed"
        if place("agriculture") <= 2:
            yield "farm_first" if place("agriculture") == 1 else "farm_leader"
        yield from (id for id in ("port", "steel", "copper") if leads(id))
        if place("participation") == 1:
            yield "participation"
        if per_person["industry"] >= STRONG:
            if per_person["agriculture"] >= STRONG and profile.gdp_per_head > 1:
                yield "factories_and_farms"
            yield "industry_lifts" if profile.gdp_per_head > 1 else "industrial"
        if profile.rank("gdp_share") <= LARGEST_ECONOMIES and self.is_below_median:
            yield "large_not_rich"
        if poorer_provinces < FIRST_PLACES and self.has_high_unemployment:
            yield "poor_and_unemployed"
        if place("farm_workers") <= FIRST_PLACES and self.is_below_median:
            yield "farm_work_earns_little"
        if place("industry_workers") <= MOST_INDUSTRIAL_WORKFORCES:
            in_last_third = poorer_provinces < len(profiles()) / 3
            yield "industry_work_earns_little" if in_last_third else "industry_workers"
        if profile.unemployment < median_of("unemployment") and self.is_below_median:
            yield "work_without_wealth"
        if profile.sector_shares["agriculture"] / profile.gdp_share >= VERY_STRONG:
            yield "farms"
        yield "per_head"

    def _findings_in_accounts(self) -> Iterator[str]:
        """Yields what the province's own accounts show."""
        makeup = self.makeup
        mining, factories, farms = map(makeup.within, (EXTRACTION, MANUFACTURING, AGRICULTURE))
        if mining.share >= DOMINANT and mining.quotient >= NOTABLE:
            yield "own.extraction"
        if factories.quotient >= MARKED and factories.share >= LARGE:
            yield "own.factories"
        if farms.quotient >= MARKED and farms.share >= LARGE:
            yield "own.farms"
        if makeup.specialities:
            yield "own.speciality"
        yield "own.size"
