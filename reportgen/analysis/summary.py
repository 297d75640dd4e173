"""What the site's shared pages need of a province. A site keeps it, so one province can be rebuilt alone.

Summaries that earlier releases wrote must still be read, so a field that is added needs a default.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from reportgen.analysis.economy import EconomyInAccounts
from reportgen.analysis.national import membership
from reportgen.analysis.report import Report
from reportgen.analysis.scenarios.address import scenario_address
from reportgen.analysis.scenarios.stress import stress_tests
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.trade import linked_groups
from reportgen.analysis.uncertainty import Figure
from reportgen.inputs import statistics
from reportgen.inputs.grouping import overview_grouping
from reportgen.inputs.iran import PROVINCES, province_named
from reportgen.inputs.model import Province, Unit
from reportgen.inputs.money import Money
from reportgen.inputs.province.input_dependencies import study_owner
from reportgen.inputs.province.locate import slug_of
from reportgen.inputs.settings import Grade
from reportgen.sheets.text import Text

# The columns of `sectors.csv` that go in the workbook of all provinces, where a province has them.
SECTOR_COLUMNS = (
    *("output", "output_share", "slq", "employment"),
    *("exports_provinces", "exports_abroad", "imports_provinces", "imports_abroad", "self_sufficiency"),
    *("output_multiplier", "output_multiplier_lower", "output_multiplier_upper"),
    *("value_added_multiplier", "employment_multiplier", "import_total_provinces", "import_total_abroad"),
    "value_added_share",
)
# A line does not count as spanning a sector with less of the economy than this: its split could not mislead.
LEAST_JOINED_SHARE = 0.01
KEY_LENGTH = 12  # hexadecimal digits


@dataclass(frozen=True)
class Common:
    """The province's accounts on the few sectors that every province of its nation shares."""

    nation: str  # equal for provinces that start from one national table, whatever their accounts' year
    names: tuple[Text, ...]
    shares: tuple[float, ...]  # of its value added
    national_shares: tuple[float, ...]  # in the year of its accounts
    joined: tuple[tuple[int, ...], ...]  # for each line of its accounts, the common sectors that it spans
    share_of_nation: float  # of GDP
    line_names: tuple[Text, ...] = ()  # in the order of `joined`


@dataclass(frozen=True)
class Gdp:
    """Sums are in single units of the currency, as the province's report states them."""

    total: float
    per_person: float | None  # None where its population is not known
    per_person_over_nation: float | None
    currency: Text
    year: int
    from_official_share: bool  # or else from the province's own accounts


@dataclass(frozen=True)
class SectorFigures:
    id: str
    name: Text
    values: dict[str, float]  # by the names in SECTOR_COLUMNS


@dataclass(frozen=True)
class Figures:
    """The very figures of the province's report, by its own method and on its own sectors."""

    values: dict[str, float]  # by measure; one that the province lacks is left out
    unit: Unit  # of the data files, and of the sums in `values`
    year: int
    money: Money  # in which its report states them
    own_jobs: bool  # from its accounts, not modelled
    sectors: tuple[SectorFigures, ...]
    gdp: Gdp | None = None  # 0.2.0 kept none
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)  # of modelled values
    scenarios: dict[str, str] = field(default_factory=dict)  # the address of each stress test, by measure


@dataclass(frozen=True)
class Summary:
    """One province, as the atlas, the validation page and the workbook know it."""

    slug: str
    name: Text
    grade: Grade | None
    year: int  # of its accounts
    table_year: int
    method: str
    map_code: str | None
    largest: tuple[Text, ...]  # its two largest sectors, for projects' copies of 0.1.0's home page
    import_share: Figure
    common: Common
    check: CrossCheck | None  # without its pairs
    study_slug: str  # whose published figures those are
    figures: Figures | None = None  # 0.1.0 kept none

    @property
    def current_figures(self) -> Figures | None:
        """None for a summary by 0.1.0 or 0.2.0, whose sizes and shares have the national table's weights."""
        return self.figures if self.figures and self.figures.gdp else None


SUMMARY_JSON = TypeAdapter(Summary)


def summarise(report: Report) -> Summary:
    """Returns the summary that a site keeps of this report."""
    province, check = report.province, report.check
    name = province.config.name
    on_map = province_named(name, province.national.country)
    largest = report.findings.rankings["output"].sectors[:2]
    if check:
        check = replace(check, comparisons=tuple(replace(one, pairs=()) for one in check.comparisons))
    return Summary(
        slug=province.slug,
        name=name,
        grade=province.config.grade,
        year=province.config.year,
        table_year=province.national.year,
        method=report.estimate.method,
        map_code=on_map.hasc if on_map else None,
        largest=tuple(sector.name for sector in largest),
        import_share=report.findings.economy["import_share"],
        common=_common(report.economy.province),
        check=check,
        study_slug=slug_of(study_owner(province.folder)),
        figures=_figures(report),
    )


def one_per_province(summaries: Sequence[Summary]) -> list[Summary]:
    """Returns the summaries by slug, without second reports on a province of the map.

    A current report is preferred, and then the one in the folder that is named after the province.
    """
    usual_slugs = {place.hasc: place.slug for place in PROVINCES}

    def standing(summary: Summary) -> tuple[bool, bool, str]:
        is_usual = summary.slug == usual_slugs.get(summary.map_code or "")
        return summary.current_figures is not None, is_usual, summary.slug

    best = {summary.map_code or summary.slug: summary for summary in sorted(summaries, key=standing)}
    return sorted(best.values(), key=lambda summary: summary.slug)


def by_nation(summaries: Sequence[Summary]) -> list[list[Summary]]:
    """Returns the summaries that have current figures, in groups that share a national table."""
    nations: dict[str, list[Summary]] = {}
    for summary in summaries:
        if summary.current_figures:
            nations.setdefault(summary.common.nation, []).append(summary)
    return list(nations.values())


def comparable_groups(provinces: Sequence[Common]) -> list[list[int]]:
    """Returns the places of the common sectors, merged wherever some province's accounts join them.

    Splitting a line by national shares would credit a province with oil fields that it does not have.
    """
    linked = np.eye(len(provinces[0].names))
    for province in provinces:
        for line in province.joined:
            linked[np.ix_(line, line)] = 1
    groups: dict[int, list[int]] = {}
    for place, group in enumerate(linked_groups(linked)):
        groups.setdefault(group, []).append(place)
    return list(groups.values())


def _figures(report: Report) -> Figures:
    """Returns the figures that the atlas maps and the workbook lists."""
    province, results, economy = report.province, report.results, report.findings.economy
    tests = {f"{name}_cost": test for name, test in stress_tests(report.estimate).items()}
    values = {
        **_from_statistics(province.profile),
        **{name: figure.value for name, figure in economy.items()},
        **{name: test.cost for name, test in tests.items()},
        "inputs_from_provinces": report.inputs.provinces,
        "inputs_from_abroad": report.inputs.abroad,
        "spending_kept": report.spending.here,
    }
    if "employment" in results:
        values["jobs"] = results["employment"].sum()
    ranges = {name: (figure.low, figure.high) for name, figure in economy.items()}
    ranges |= {name: (test.low, test.high) for name, test in tests.items()}
    rows = results.filter(items=SECTOR_COLUMNS).to_dict("records")
    return Figures(
        values=_finite(values),
        unit=province.national.unit,
        year=province.money_year,
        money=report.money,
        own_jobs=province.lines[0].employment is not None,
        sectors=tuple(
            SectorFigures(sector.id, sector.name, _finite(row))
            for sector, row in zip(report.estimate.sectors, rows, strict=True)
        ),
        gdp=_gdp(report.economy),
        ranges={name: ends for name, ends in ranges.items() if np.isfinite(ends).all()},
        scenarios={name: scenario_address(province.slug, [test.event]) for name, test in tests.items()},
    )


def _from_statistics(profile: statistics.Profile | None) -> dict[str, float]:
    """Returns the measures that come from Iran's statistics, and not from the province's accounts."""
    if profile is None:
        return {}
    census = statistics.read_table(f"population-{statistics.CENSUS_YEAR}.csv", "slug", ["population"])
    return {
        "population": census[profile.slug]["population"],
        "latest_population": profile.population,
        "gdp_share": profile.gdp_share,
        "gdp_per_head": profile.gdp_per_head,
        "gdp_per_head_without_oil": profile.gdp_per_head_without_oil,
        "workers": profile.workers,
        "unemployment": profile.unemployment,
        "participation": profile.participation,
        **{f"{sector}_share": share for sector, share in profile.sector_shares.items()},
    }


def _gdp(economy: EconomyInAccounts) -> Gdp:
    unit, per_head = economy.money.unit, economy.gdp_per_head
    return Gdp(
        total=economy.gdp * unit.scale,
        per_person=None if per_head is None else per_head * unit.scale,
        per_person_over_nation=economy.gdp_per_head_over_nation,
        currency=unit.currency,
        year=economy.money.year,
        from_official_share=economy.rests_on_official_shares,
    )


def _finite(values: Mapping[Any, float]) -> dict[str, float]:
    return {str(name): float(value) for name, value in values.items() if np.isfinite(value)}


def _common(province: Province) -> Common:
    """Returns the province's accounts on the few sectors on which provinces are compared."""
    table = province.as_read.national
    sectors = overview_grouping(table) or table.activities
    economy = EconomyInAccounts.of(province, sectors)
    lines = [line.sector for line in province.lines]
    overlaps = membership(lines, table) @ membership(sectors, table).T
    overlaps = overlaps * (economy.shares >= LEAST_JOINED_SHARE)
    identity = repr(([sector.id for sector in sectors], table.output.tolist()))
    return Common(
        nation=hashlib.sha256(identity.encode()).hexdigest()[:KEY_LENGTH],
        names=tuple(sector.name for sector in sectors),
        shares=tuple(economy.shares.tolist()),
        national_shares=tuple(economy.national_shares.tolist()),
        joined=tuple(tuple(np.flatnonzero(line).tolist()) for line in overlaps),
        share_of_nation=economy.share_of_nation,
        line_names=tuple(line.name for line in lines),
    )
