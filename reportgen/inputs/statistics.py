"""Iran's official statistics for all provinces. national/iran-statistics/SOURCES.md credits them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.cache import cached
from reportgen.core.sections import AGRICULTURE, EXTRACTION, INDUSTRY, SERVICES
from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.files import is_file
from reportgen.sheets.records import read_records

FOLDER = SHIPPED_NATIONAL / "iran-statistics"
SERIES = "national-value-added-by-year.csv"
SHARES_YEAR = 1400  # of the provinces' shares of value added
POPULATION_YEAR, CENSUS_YEAR = 1404, 1395
WORKERS_YEAR = 1403  # of the number of workers, and of unemployment
LABOUR_SECTORS_YEAR = 1397  # of the workers' division among three sectors
TABLE_YEAR = 1395  # of the shipped national table
WEIGHTS = f"national-weights-{SHARES_YEAR}.csv"
# The Statistical Centre's four sectors, and its labour survey's three, as ISIC sections.
SECTORS = {"agriculture": AGRICULTURE, "mining": EXTRACTION, "industry": "CDEF", "services": SERVICES}
LABOUR_SECTORS = {"agriculture": AGRICULTURE, "industry": INDUSTRY, "services": SERVICES}
NATION = "iran"  # its row in the files that have one


@dataclass(frozen=True)
class Profile:
    """What is officially known of a province. Shares are fractions of the nation's."""

    slug: str
    population: int
    population_share: float
    census_share: float  # of the people counted at the last census
    gdp_share: float
    gdp_share_without_oil: float
    sector_shares: dict[str, float]  # of value added, by SECTORS
    workers: float  # derived from population, participation and unemployment
    labour_shares: dict[str, float]  # of the province's own workers, by LABOUR_SECTORS
    unemployment: float
    participation: float

    @property
    def gdp_per_head(self) -> float:
        """GDP per head, over the nation's."""
        return self.gdp_share / self.population_share

    @property
    def gdp_per_head_without_oil(self) -> float:
        return self.gdp_share_without_oil / self.population_share

    def rank(self, measure: str) -> int:
        """Returns its place among the provinces, from the largest."""
        return 1 + sum(getattr(other, measure) > getattr(self, measure) for other in profiles().values())


@dataclass(frozen=True)
class NationalLabour:
    """The nation's own figures, of the same years as the provinces'."""

    population: int
    unemployment: float
    participation: float


def read_table(name: str, key: str, columns: Sequence[str]) -> dict[str, dict[str, float]]:
    """Returns a file's figures by the label in the `key` column, then by column. An empty cell is 0."""
    records = read_records(FOLDER / name, [key, *columns], numeric=columns)
    return {r.text(key): {column: r.optional_number(column) or 0.0 for column in columns} for r in records}


@cached
def _labour_force() -> dict[str, NationalLabour]:
    columns = [
        f"population_thousand_{POPULATION_YEAR}",
        f"unemployment_pct_{WORKERS_YEAR}",
        f"participation_pct_{WORKERS_YEAR}",
    ]
    rows = read_table(f"labour-force-{WORKERS_YEAR}.csv", "slug", columns)
    people, unemployment, participation = columns
    return {
        slug: NationalLabour(round(1000 * row[people]), row[unemployment] / 100, row[participation] / 100)
        for slug, row in rows.items()
    }


def national_labour() -> NationalLabour:
    return _labour_force()[NATION]


@cached
def profiles() -> dict[str, Profile]:
    """Returns every province's official figures, by slug."""
    force, employed = _labour_force(), f"thousand_{WORKERS_YEAR}"
    census = read_table(f"population-{CENSUS_YEAR}.csv", "slug", ["population"])
    workers = read_table("employed-derived.csv", "slug", [employed])
    shares = read_table(f"value-added-shares-{SHARES_YEAR}.csv", "slug", ["gdp", "gdp_excl_oil", *SECTORS])
    labour = read_table(
        f"employment-shares-{LABOUR_SECTORS_YEAR}.csv", "slug", [f"{name}_pct" for name in LABOUR_SECTORS]
    )
    return {
        slug: Profile(
            slug=slug,
            population=force[slug].population,
            population_share=force[slug].population / force[NATION].population,
            census_share=census[slug]["population"] / sum(one["population"] for one in census.values()),
            gdp_share=row["gdp"] / 100,
            gdp_share_without_oil=row["gdp_excl_oil"] / 100,
            sector_shares={name: row[name] / 100 for name in SECTORS},
            workers=1000 * workers[slug][employed],
            labour_shares={s: labour[slug][f"{s}_pct"] / sum(labour[slug].values()) for s in LABOUR_SECTORS},
            unemployment=force[slug].unemployment,
            participation=force[slug].participation,
        )
        for slug, row in shares.items()
    }


@cached
def national_workers() -> dict[str, float]:
    """Returns the nation's workers in WORKERS_YEAR by ISIC division, such as C10.

    That year's survey leaves half of public administration unclassified, so the unclassified are put there.
    The divisions are then scaled to the sum of the provinces' workers.
    """
    column = f"thousand_{WORKERS_YEAR + 621}"
    rows = {
        code: row[column] for code, row in read_table("national-employment.csv", "isic", [column]).items()
    }
    rows["O84"] += rows["X"]
    divisions = {code: count for code, count in rows.items() if code[1:].isdigit()}
    everyone = sum(profile.workers for profile in profiles().values())
    return {code: everyone * count / sum(divisions.values()) for code, count in divisions.items()}


@cached
def employment_groups() -> tuple[tuple[tuple[str, ...], str], ...]:
    """Returns pairs of ISIC divisions and the shipped table's activities in which their people work."""
    records = read_records(FOLDER / "employment-groups.csv", ["divisions", "activities"])
    return tuple((tuple(record.text("divisions").split()), record.text("activities")) for record in records)


@cached
def national_weights() -> dict[str, float]:
    """Returns each of the shipped table's activities' share of national value added in SHARES_YEAR."""
    return {id: row["share"] for id, row in read_table(WEIGHTS, "sector", ["share"]).items()}


def series_file() -> Path:
    """The working folder's own copy comes first, so that a year can be added without touching the program."""
    own = Path(SHIPPED_NATIONAL.name, FOLDER.name, SERIES)
    return own.absolute() if is_file(own) else FOLDER / SERIES


def files() -> dict[str, Path]:
    return {path.name: path for path in FOLDER.glob("*.csv")} | {SERIES: series_file()}
