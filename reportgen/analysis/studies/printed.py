"""Printed figures gathered into series, each with its meaning and its sectors."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reportgen.analysis.studies.model import Subject
from reportgen.core.methods import METHODS
from reportgen.errors import InputError
from reportgen.inputs.grouping import load_grouping
from reportgen.inputs.model import PrintedFigure, PrintedPolicyFigure, Province, Sector
from reportgen.inputs.province.study import IndicatorConfig
from reportgen.sheets.names import listing, natural_order

TOTAL = "total"
# Indicator names that speak of provinces, and the measure each stands for.
TRADE_PATTERNS = {
    "{0}_to_{1}": "flow",
    "{0}_from_{1}_ratio": "partner_import_ratio",
    "{0}_to_rest": "flow_to_rest",
    "rest_to_{0}": "flow_from_rest",
    "{0}_interregional_exports": "interregional_exports",
    "{0}_interregional_imports": "interregional_imports",
    "{0}_interregional_volume": "interregional_volume",
    "{0}_foreign_exports": "foreign_exports",
    "{0}_foreign_imports": "foreign_imports",
    "{0}_foreign_import_ratio": "foreign_import_ratio",
    "{0}_rest_import_ratio": "rest_import_ratio",
}
# Measures that mean nothing without provinces or a policy sector.
NEED_NAMES = {*TRADE_PATTERNS.values(), "flow_ratio", "policy"}


@dataclass(frozen=True, eq=False)
class PrintedSeries:
    """One indicator of one printed table."""

    table: str
    indicator: str
    subject: Subject
    regions: tuple[str, ...]  # slugs, for a trade measure
    config: IndicatorConfig
    sectors: tuple[Sector, ...]
    figures: dict[str, PrintedFigure]  # by sector id
    total: PrintedFigure | None
    usual_decimals: int

    @property
    def values(self) -> dict[str, float]:
        return {sector: figure.value for sector, figure in self.figures.items()}

    @property
    def sum(self) -> float:
        """The printed total, or else the sum of its figures."""
        return self.total.value if self.total else sum(self.values.values())

    @property
    def is_decoded(self) -> bool:
        """Whether some of its digits could not be read, and were worked out within bounds."""
        return any(figure.low is not None or figure.high is not None for figure in self.figures.values())

    def sector(self, sector_id: str) -> Sector:
        return next(sector for sector in self.sectors if sector.id == sector_id)

    def rounding(self, figure: PrintedFigure) -> float:
        return rounding(figure.decimals, self.usual_decimals)


@dataclass(frozen=True, eq=False)
class PolicyTable:
    """One printed policy matrix."""

    table: str
    indicator: str
    policy_sector: Sector
    config: IndicatorConfig
    sectors: tuple[Sector, ...]
    cells: dict[tuple[str, str], PrintedPolicyFigure]  # by origin and destination, margins included
    usual_decimals: int

    @property
    def subject(self) -> Subject:
        return Subject("policy", (self.policy_sector.name,))

    @property
    def inner(self) -> dict[tuple[str, str], PrintedPolicyFigure]:
        """The cells without the margins."""
        return {place: cell for place, cell in self.cells.items() if TOTAL not in place}

    @property
    def total(self) -> float:
        printed = self.cells.get((TOTAL, TOTAL))
        return printed.value if printed else sum(cell.value for cell in self.inner.values())

    def column(self, destination: str) -> dict[str, float]:
        return {origin: cell.value for (origin, buyer), cell in self.inner.items() if buyer == destination}

    def rounding(self, cell: PrintedPolicyFigure) -> float:
        return rounding(cell.decimals, self.usual_decimals)


def rounding(decimals: int, usual_decimals: int) -> float:
    """Returns half a unit of the last printed digit. A short figure has only lost its trailing zeros."""
    return 0.5 * 10.0 ** -max(decimals, usual_decimals) * (1 + 1e-9)


def printed_series(province: Province, partners: Sequence[Province]) -> list[PrintedSeries]:
    """Returns the study's columns, in the order of its tables."""
    grouped: dict[tuple[str, str], list[PrintedFigure]] = defaultdict(list)
    for figure in province.printed:
        grouped[figure.table, figure.indicator].append(figure)
    series = []
    for table, indicator in _in_printed_order(grouped):
        figures = grouped[table, indicator]
        config = indicator_config(province, indicator)
        by_sector = {figure.sector: figure for figure in figures if figure.sector}
        total = next((figure for figure in figures if not figure.sector), None)
        sectors = _sectors_of(set(by_sector), province, config, f"table {table}, {indicator}")
        subject, regions = _subject(config.measure or indicator, [province, *partners])
        ordered = {sector.id: by_sector[sector.id] for sector in sectors if sector.id in by_sector}
        decimals = _most_common(figure.decimals for figure in figures)
        series.append(
            PrintedSeries(table, indicator, subject, regions, config, sectors, ordered, total, decimals)
        )
    return series


def printed_policy_tables(province: Province) -> list[PolicyTable]:
    """Returns the study's policy matrices, in the order of its tables."""
    grouped: dict[tuple[str, str], list[PrintedPolicyFigure]] = defaultdict(list)
    for cell in province.printed_policy:
        grouped[cell.table, cell.policy_sector].append(cell)
    tables = []
    for table, policy_id in _in_printed_order(grouped):
        cells, indicator = grouped[table, policy_id], f"policy_{policy_id}"
        config = indicator_config(province, indicator)
        cells.sort(key=lambda cell: (cell.origin, cell.destination))
        by_place = {(cell.origin, cell.destination): cell for cell in cells}
        ids = {policy_id, *(sector for place in by_place for sector in place)} - {TOTAL}
        sectors = _sectors_of(ids, province, config, f"policy table {table}")
        policy_sector = next(sector for sector in sectors if sector.id == policy_id)
        decimals = _most_common(cell.decimals for cell in cells if cell.value)
        tables.append(PolicyTable(table, indicator, policy_sector, config, sectors, by_place, decimals))
    return tables


def indicator_config(province: Province, indicator: str) -> IndicatorConfig:
    return province.config.study.indicators.get(indicator, IndicatorConfig())


def _in_printed_order(keys: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    return sorted(keys, key=lambda key: [natural_order(part) for part in key])


def _most_common(decimals: Iterable[int]) -> int:
    counts = Counter(decimals)
    return max(counts, key=lambda places: (counts[places], places), default=0)


def _subject(name: str, provinces: Sequence[Province]) -> tuple[Subject, tuple[str, ...]]:
    """Returns what an indicator's name means, and the slugs of the provinces that it names.

    A name is one of TRADE_PATTERNS, or a measure that may be followed by `_rank` or by a method's name.
    """
    aliases = {alias: each for each in provinces for alias in (each.config.name.en.lower(), each.slug)}
    for pattern, measure in TRADE_PATTERNS.items() if aliases else ():
        any_province = f"({'|'.join(map(re.escape, aliases))})"
        match = re.fullmatch(pattern.format(any_province, any_province), name)
        named = [aliases[alias] for alias in match.groups()] if match else []
        if named and len(set(named)) == len(named):
            names = tuple(province.config.name for province in named)
            return Subject(measure, names), tuple(province.slug for province in named)
    stem, _, suffix = name.rpartition("_")
    if stem and suffix == "rank":
        return replace(_subject(stem, ())[0], variant="rank"), ()
    if stem and suffix in METHODS:
        return replace(_subject(stem, ())[0], method=suffix), ()
    # On its own, the name of a measure that needs provinces or a policy sector is just a label.
    return Subject(f"“{name}”" if name in NEED_NAMES else name), ()


def _sectors_of(ids: set[str], province: Province, config: IndicatorConfig, where: str) -> tuple[Sector, ...]:
    """Returns the grouping that config names, or else the first one at hand that has all these ids."""
    if named := config.sectors or province.config.study.sectors:
        candidates: Iterable[tuple[Sector, ...]] = [load_grouping(named, province.folder, province.national)]
    else:
        candidates = _groupings_at_hand(province)
    unknown = ids
    for sectors in candidates:
        missing = ids - {sector.id for sector in sectors}
        if not missing:
            return sectors
        unknown = min(unknown, missing, key=len)
    raise InputError(
        f"{province.folder / 'published*.csv'}, {where}: unknown sector {listing(sorted(unknown))}. Use the "
        "accounts' sector ids, or name the study's grouping with `sectors` under [study] in province.toml."
    )


def _groupings_at_hand(province: Province) -> Iterable[tuple[Sector, ...]]:
    yield province.sectors
    yield tuple(line.sector for line in province.lines)
    yield province.national.activities
    for name in province.national.groupings:
        yield load_grouping(name, province.folder, province.national)
