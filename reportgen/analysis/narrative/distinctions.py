"""What a province is known for, from published figures alone."""

from dataclasses import dataclass
from math import log
from statistics import median

from reportgen.inputs.landmarks import LANDMARKS, refining_provinces, shares_of
from reportgen.inputs.statistics import LABOUR_SECTORS_YEAR, WORKERS_YEAR, Profile, profiles

# A share of the nation's is a distinction at this many times the province's share of its people.
OUTSIZED = 1.2
# Nearly every province has students and services in step with its people, so these must stand out further.
FOLLOW_PEOPLE, FAR_OUTSIZED = ("students", "services"), 1.5
# Farming is one where it weighs this many times as much as in the nation, since most poor provinces farm.
FARMING_WEIGHT = 1.6
# Where every province has a figure, one of the first few places is a distinction too.
FIRST_PLACES = 4
FIRST_PLACES_IN_WORK = {"farm_workers": 6, "industry_workers": 6, "participation": 3}
# Below this share, a list of plants shows one small plant.
LEAST_LISTED = 0.03
# Below this much of the nation's industry per head, "industrial" workers are builders and home workers.
LEAST_INDUSTRY = 0.6
# What a leading place in work, or a refinery, counts for beside a share of the nation's.
MINOR = 0.01


@dataclass(frozen=True)
class Distinction:
    """One thing for which a province is known, such as its steel or its many farm workers."""

    id: str
    theme: str
    share: float  # of the nation's; for workers, of the province's own
    rank: int
    year: int | None
    weight: float  # the greater, the sooner it is told


def distinctions_of(profile: Profile) -> list[Distinction]:
    """Returns the first distinction of each theme, the weightiest first."""
    found = [*_of_production(profile), *_of_work(profile)]
    if profile.slug in refining_provinces():
        # The list's capacities are of mixed dates and incomplete, so they give no share.
        found.append(Distinction("refinery", "refining", 0, 0, None, MINOR))
    by_theme: dict[str, Distinction] = {}
    for one in found:
        by_theme.setdefault(one.theme, one)
    return sorted(by_theme.values(), key=lambda one: -one.weight)


def median_of(measure: str) -> float:
    """Returns an official figure of the median province."""
    return median(getattr(one, measure) for one in profiles().values())


def has_oil(profile: Profile) -> bool:
    """Whether oil and gas raise its share of GDP."""
    return (
        profile.gdp_share > profile.gdp_share_without_oil
        and profile.sector_shares["mining"] > profile.gdp_share
    )


def _of_production(profile: Profile) -> list[Distinction]:
    """Returns the landmarks of which it has a leading place, or more than its people would suggest."""
    found = []
    for landmark in LANDMARKS:
        shares = shares_of(landmark)
        share = shares.get(profile.slug, 0)
        if not share or (landmark.id == "oil" and not has_oil(profile)):
            continue
        rank = 1 + sum(other > share for other in shares.values())
        per_head = share / profile.population_share  # over the nation's
        is_complete = len(shares) == len(profiles())
        is_leading = is_complete and rank <= FIRST_PLACES and per_head >= 1 / OUTSIZED
        if is_leading and landmark.id not in FOLLOW_PEOPLE:
            counts = True
        elif landmark.id == "agriculture":
            counts = share / profile.gdp_share >= FARMING_WEIGHT
        else:
            least = FAR_OUTSIZED if landmark.id in FOLLOW_PEOPLE else OUTSIZED
            counts = per_head >= least and (is_complete or share >= LEAST_LISTED)
        if counts:
            weight = share * log(max(per_head, OUTSIZED))
            found.append(Distinction(landmark.id, landmark.theme, share, rank, landmark.year, weight))
    return found


def _of_work(profile: Profile) -> list[Distinction]:
    """Returns what its people do more than those of nearly all other provinces."""

    def figures(one: Profile) -> dict[str, float]:
        return {
            "farm_workers": one.labour_shares["agriculture"],
            "industry_workers": one.labour_shares["industry"],
            "participation": one.participation,
        }

    found = []
    for id, share in figures(profile).items():
        rank = 1 + sum(figures(other)[id] > share for other in profiles().values())
        if (
            id == "industry_workers"
            and profile.sector_shares["industry"] < LEAST_INDUSTRY * profile.population_share
        ):
            continue
        if rank <= FIRST_PLACES_IN_WORK[id]:
            year = WORKERS_YEAR if id == "participation" else LABOUR_SECTORS_YEAR
            found.append(Distinction(id, id, share, rank, year, MINOR / rank))
    return found
