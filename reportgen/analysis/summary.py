"""What the site's shared pages need of a province. A site keeps it, so one province can be rebuilt alone."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pydantic import TypeAdapter
from scipy.sparse.csgraph import connected_components

from reportgen.analysis.estimate import estimate
from reportgen.analysis.report import Report
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.uncertainty import Figure
from reportgen.core.indicators import economy_figures
from reportgen.core.linkages import backward_totals
from reportgen.core.methods import BEST
from reportgen.inputs.grouping import overview_grouping
from reportgen.inputs.iran import province_named
from reportgen.inputs.model import Unit
from reportgen.inputs.money import Money
from reportgen.inputs.province.locate import slug_of
from reportgen.inputs.province.related import study_owner
from reportgen.inputs.settings import Grade
from reportgen.sheets.text import Text

OFFICIAL = ("population", "gdp_share", "gdp_per_head", "gdp_per_head_without_oil")
# The columns of `sectors.csv` that go in the workbook of all provinces, where a province has them.
SECTOR_COLUMNS = (
    *("output", "output_share", "slq", "employment"),
    *("exports_provinces", "exports_abroad", "imports_provinces", "imports_abroad", "self_sufficiency"),
    *("output_multiplier", "output_multiplier_lower", "output_multiplier_upper"),
    *("value_added_multiplier", "employment_multiplier", "import_total_provinces", "import_total_abroad"),
)


@dataclass(frozen=True)
class Common:
    """The province on the sectors and by the method that every province of its nation shares."""

    nation: str  # equal for provinces that can be compared
    names: tuple[Text, ...]
    shares: tuple[float, ...]
    national_shares: tuple[float, ...]
    joined: tuple[tuple[int, ...], ...]  # common sectors that share a line of its accounts
    share_of_nation: float
    import_share: float
    mean_multiplier: float
    line_names: tuple[Text, ...] = ()  # in the order of `joined`


@dataclass(frozen=True)
class SectorFigures:
    id: str
    name: Text
    values: dict[str, float]


@dataclass(frozen=True)
class Figures:
    """The very figures of the province's report, by its own method and on its own sectors."""

    values: dict[str, float]  # by measure; one that the province lacks is left out
    unit: Unit  # of the data files, and of sums here
    year: int
    money: Money  # in which its report states them
    own_jobs: bool  # from its accounts, not modelled
    sectors: tuple[SectorFigures, ...]


@dataclass(frozen=True)
class Summary:
    slug: str
    name: Text
    grade: Grade | None
    year: int
    table_year: int
    method: str
    map_code: str | None
    largest: tuple[Text, ...]
    import_share: Figure
    common: Common
    check: CrossCheck | None  # without its pairs
    study_slug: str  # whose published figures those are
    figures: Figures | None = None  # 0.1.0 kept none, and what it did keep is not comparable


def summarise(report: Report) -> Summary:
    province, check = report.province, report.check
    name = province.config.name
    on_map = province_named(name, province.national.country)
    largest = report.findings.rankings["output"].sectors[:2]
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
        common=_common(report),
        check=check and replace(check, comparisons=tuple(replace(c, pairs=()) for c in check.comparisons)),
        study_slug=slug_of(study_owner(province.folder)),
        figures=_figures(report),
    )


SUMMARY_JSON = TypeAdapter(Summary)


def _figures(report: Report) -> Figures:
    province, results, profile = report.province, report.results, report.province.profile
    values = {
        **{name: getattr(profile, name) for name in OFFICIAL if profile},
        **{name: figure.value for name, figure in report.findings.economy.items()},
        **({"jobs": results["employment"].sum()} if "employment" in results else {}),
        "inputs_from_provinces": report.inputs.provinces,
        "inputs_from_abroad": report.inputs.abroad,
        "spending_kept": report.spending.here,
    }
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
    )


def _finite(values: Mapping[Any, float]) -> dict[str, float]:
    return {str(name): float(value) for name, value in values.items() if np.isfinite(value)}


def _common(report: Report) -> Common:
    national = report.province.national
    run = estimate(report.province, BEST, sectors=overview_grouping(national) or national.activities)
    output, national_output = run.table.output, run.nation.output
    figures = economy_figures(run.table, backward_totals(run.table))
    return Common(
        nation=hashlib.sha256(repr((run.ids, national_output.tolist())).encode()).hexdigest()[:12],
        names=tuple(sector.name for sector in run.sectors),
        shares=tuple((output / output.sum()).tolist()),
        national_shares=tuple((national_output / national_output.sum()).tolist()),
        joined=tuple(tuple(np.flatnonzero(line).tolist()) for line in run.accounts.national_output.T),
        share_of_nation=float(output.sum() / national_output.sum()),
        import_share=figures["import_share"].item(),
        mean_multiplier=figures["mean_multiplier"].item(),
        line_names=tuple(line.sector.name for line in report.province.lines),
    )


def comparable_groups(provinces: Sequence[Common]) -> list[list[int]]:
    """The common sectors, merged wherever some province's accounts do not tell them apart.

    Splitting a line by national shares would credit a province with oil fields that it does not have.
    """
    size = len(provinces[0].names)
    linked = np.eye(size)
    for line in (line for province in provinces for line in province.joined):
        linked[np.ix_(line, line)] = 1
    labels = connected_components(linked, directed=False)[1]
    return [np.flatnonzero(labels == label).tolist() for label in dict.fromkeys(labels)]
