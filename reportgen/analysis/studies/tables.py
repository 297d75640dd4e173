"""A study's tables in their own layout and units, with our figures beside the printed ones."""

from dataclasses import dataclass
from itertools import groupby

from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.counterparts import MONEY, SETS
from reportgen.analysis.studies.model import Comparison, Lens
from reportgen.analysis.studies.printed import TOTAL, PolicyTable, PrintedSeries
from reportgen.inputs.model import Sector
from reportgen.inputs.province.paper import Layout

COLUMNS_TO_A_TABLE = 3
WHOLE = ""  # the place of a total, or of a figure of the whole economy


@dataclass(frozen=True, eq=False)
class Redone:
    """One printed column, and ours in the same unit."""

    series: PrintedSeries
    ours: dict[str, float]  # by sector id
    views: tuple[Comparison, ...]

    @property
    def is_money(self) -> bool:
        return self.series.subject.measure in MONEY and not self.series.subject.variant

    @property
    def is_set(self) -> bool:
        return self.series.subject.measure in SETS


@dataclass(frozen=True, eq=False)
class RedoneTable:
    """Printed columns that stand side by side on the study's page."""

    columns: tuple[Redone, ...]
    layout: Layout | None

    @property
    def number(self) -> str:
        return self.columns[0].series.table

    @property
    def sectors(self) -> list[Sector]:
        """The sectors printed in any column. A table that opens with a list of key sectors has only those."""
        columns = self.columns[:1] if self.layout and self.columns[0].is_set else self.columns
        all_series = [column.series for column in columns]
        sectors = (each for series in all_series for each in series.sectors if each.id in series.figures)
        return list(dict.fromkeys(sectors))


def redone_tables(study: Study) -> list[RedoneTable]:
    """Returns the tables that `study.toml` lays out, then whatever other columns can be redone."""
    comparisons = study.check.comparisons if study.check else ()
    columns = []
    for series in study.series:
        keys = {key for key, view in study.views("own").items() if view.sources == (series,)}
        views = tuple(each for each in comparisons if (each.table, each.indicator) in keys)
        columns.append(Redone(series, our_column(study, series, "own"), views))
    by_name = {column.series.indicator: column for column in columns}
    tables = [RedoneTable(tuple(by_name[name] for name in each.columns), each) for each in study.paper.tables]
    placed = {column for table in tables for column in table.columns}
    # Rows of our figures beside a faulty column, or on sectors finer than our accounts, test nothing.
    rest = [
        column
        for column in columns
        if column not in placed
        and column.ours
        and any(column.is_set or view.reason not in ("faulty", "too_coarse") for view in column.views)
    ]
    for _, group in groupby(rest, lambda column: (column.series.table, column.series.sectors)):
        alike = tuple(group)
        starts = range(0, len(alike), COLUMNS_TO_A_TABLE)
        tables += [RedoneTable(alike[start : start + COLUMNS_TO_A_TABLE], None) for start in starts]
    return tables


def our_column(study: Study, series: PrintedSeries, lens: Lens) -> dict[str, float]:
    """Returns our figures for a printed column by sector id, in the study's own unit."""
    viewer = study.viewer(lens)
    if series.subject.measure not in MONEY or series.subject.variant:
        view = study.views(lens).get((series.table, series.indicator))
        return {pair.sector: pair.ours for pair in (view.pairs if view else ()) if pair.ours is not None}
    ours = viewer.counterparts.of(series)
    factor = viewer.money_factor(series, ours)
    if factor is None or not ours.by_id:
        return {}
    values = {sector: value * factor for sector, value in ours.by_id.items()}
    return values | {WHOLE: sum(values.values())}


def our_matrix(study: Study, printed: PolicyTable, lens: Lens) -> dict[tuple[str, str], float]:
    """Returns our policy matrix by origin and destination, with its margins."""
    values = study.viewer(lens).counterparts.of_policy(printed).by_id
    ids = [sector.id for sector in printed.sectors]
    spans = {id: [id] for id in ids} | {TOTAL: ids}  # the sectors that each row or column sums
    return {
        (row, column): sum(values[f"{origin}/{end}"] for origin in origins for end in ends)
        for row, origins in spans.items()
        for column, ends in spans.items()
    }
