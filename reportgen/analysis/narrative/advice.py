"""What follows from the first page's findings. Where nothing sound can be said, it says less."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reportgen.analysis.findings import NOT_LED_BY_ORDERS, Findings
from reportgen.analysis.narrative.distinctions import has_oil, median_of
from reportgen.analysis.narrative.makeup import DOMINANT, LARGE, NOTABLE
from reportgen.analysis.narrative.roles import HALF
from reportgen.analysis.narrative.story import GIANT, Story
from reportgen.core import sections
from reportgen.core.arrays import Mask
from reportgen.inputs.landmarks import LANDMARKS, shares_of
from reportgen.inputs.model import Sector
from reportgen.inputs.statistics import Profile, national_labour

ADVICE_BY_THEME = {
    "mines": "mines",
    "port": "port",
    "petrochemicals": "petrochemicals",
    "factories": "factory_suppliers",
    "steel": "metals",
    "copper": "metals",
    "aluminium": "metals",
    "orchards": "orchards",
}
MOST_ACTIONS = 3
LOW_PARTICIPATION = 0.88  # times the nation's


@dataclass(frozen=True)
class Action:
    """A recommendation. `kind` names its words in the catalogues."""

    kind: str
    sector: Sector | None = None  # the one that it names


@dataclass(frozen=True, eq=False)
class Advice:
    """Chooses the brief's recommendations. `is_broad` says that the accounts have too few lines to rank."""

    story: Story
    results: pd.DataFrame
    findings: Findings
    is_broad: bool

    @cached_property
    def levers(self) -> Mask:
        """The sectors in which public spending could plausibly make work.

        There are none without ISIC sections or jobs, since imputed rent could not be told from an industry.
        """
        makeup = self.story.makeup
        known = makeup.estimate.province.national.sections is not None or "employment" in self.results
        return known & makeup.roles.nameable & ~makeup.roles.within(NOT_LED_BY_ORDERS, HALF)

    @cached_property
    def for_jobs(self) -> list[Sector]:
        """The levers, by the jobs that the same spending supports."""
        if "employment_multiplier" not in self.results:
            return []
        rates, sectors = self.results["employment_multiplier"].to_numpy(), self.story.makeup.estimate.sectors
        return [sectors[p] for p in np.argsort(-rates, kind="stable") if self.levers[p] and rates[p] > 0]

    @cached_property
    def actions(self) -> list[Action]:
        """The recommendations: first what the economy is built on, then its people, then its exposure."""
        story = self.story
        if story.makeup.estimate.province.config.grade == "indicative":
            return []
        on_economy = list(
            self._on_official_strengths(story.official) if story.official else self._on_own_accounts()
        )
        on_people = list(self._on_people(story.profile))[:1] if story.profile else []
        exposed = story.exposure and story.exposure.stands_out
        on_exposure = [Action(self._against_the_shock())] if exposed else []
        room = MOST_ACTIONS - len(on_people) - len(on_exposure)
        return [*on_economy[:room], *on_people, *on_exposure]

    def _on_official_strengths(self, profile: Profile) -> Iterator[Action]:
        """Yields advice on what the province is known for, in the order in which the page tells that."""
        story = self.story
        if has_oil(profile):
            yield Action("beyond_oil")
        if profile.gdp_share >= GIANT and not has_oil(profile):
            yield Action("giant")
        factories = next(shares_of(one) for one in LANDMARKS if one.id == "factory_output")[profile.slug]
        makes_little = factories < profile.population_share / NOTABLE
        kinds = ["fisheries" for product in story.products if product.kind == "fish"]
        for one in story.told:
            if one.theme in ADVICE_BY_THEME:
                kinds.append(ADVICE_BY_THEME[one.theme])
            elif one.theme == "farming" and makes_little and not story.distinction("orchards"):
                kinds.append("process_crops")
        yield from map(Action, dict.fromkeys(kinds))

    def _on_people(self, profile: Profile) -> Iterator[Action]:
        """Yields advice on work and incomes, the most pressing first."""
        story, nation = self.story, national_labour()
        told = {one.id for one in story.told}
        if story.kind == "poorest":
            yield Action("poorest")
        if story.has_high_unemployment:
            yield Action("local_hiring" if has_oil(profile) else "public_works")
        if profile.participation < LOW_PARTICIPATION * nation.participation:
            yield Action("participation")
        if "farm_workers" in told and story.is_below_median:
            yield Action("farm_earnings")
        if "industry_workers" in told and (story.makeup.economy.gdp_per_head_over_nation or 1) < 1 / NOTABLE:
            yield Action("small_firms")
        if profile.unemployment < median_of("unemployment") and story.is_below_median:
            yield Action("productivity")

    def _against_the_shock(self) -> str:
        """Returns the kind of advice for the stress test to which the province is most exposed."""
        assert self.story.exposure
        name = self.story.exposure.test.name
        if name == "drought" and self.story.distinction("farm_workers"):
            return "drought_and_workers"
        return name

    def _on_own_accounts(self) -> Iterator[Action]:
        """Yields advice from the user's own lines. A line that is only a modelled split is never named."""
        makeup, rankings = self.story.makeup, self.findings.rankings
        mining, factories, farms = map(
            makeup.within, (sections.EXTRACTION, sections.MANUFACTURING, sections.AGRICULTURE)
        )
        if mining.share >= DOMINANT:
            yield Action("extraction")
        if factories.quotient >= NOTABLE and factories.share >= LARGE:
            yield Action("factory_suppliers")
        if farms.quotient >= NOTABLE and farms.share >= LARGE:
            yield Action("process_crops")
        # More farming needs more water, of which the table knows nothing.
        is_farming = makeup.roles.within(sections.AGRICULTURE)
        off_the_farm = [one for one in self.for_jobs if not is_farming[makeup.estimate.position(one.id)]]
        supply = (
            rankings["exposure"].leader if makeup.estimate.province.national.imported_inputs is None else None
        )
        named = {
            "substitute": rankings["substitution_gain"].sectors[:1],
            "jobs": off_the_farm[:1] if len(off_the_farm) > 1 else [],
            "hubs": [hub.sector for hub in self.findings.hubs[:1]],
            "secure": [supply] if supply and not self.is_broad else [],
        }
        modelled = {
            id
            for line in makeup.estimate.province.lines
            if line.basis not in ("", "official")
            for id in line.sector.activities
        }
        for kind, sectors in named.items():
            for sector in sectors:
                is_nameable = makeup.roles.nameable[makeup.estimate.position(sector.id)]
                if is_nameable and modelled.isdisjoint(sector.activities):
                    yield Action(kind, sector)
