"""A study's tables by sector, printed beside ours, with their charts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from reportgen.analysis.studies.audit import INDICES
from reportgen.analysis.studies.counterparts import OF_SIZE
from reportgen.analysis.studies.model import Comparison, CrossCheck
from reportgen.analysis.studies.tables import WHOLE, Redone, RedoneTable
from reportgen.inputs.model import PrintedFigure
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.charts.scatter import Point, against_diagonal
from reportgen.render.document import Block, Cell, Chart, Column, Table
from reportgen.render.language.check_wording import (
    method_label,
    reason_text,
    subject_text,
    table_name,
    verdict_text,
)
from reportgen.render.language.voice import NO_FIGURE, Voice
from reportgen.render.sections.comparison import compared_subject

MOST_DECIMALS = 4
BARS = 10
NAMED_GAPS = 3  # the points furthest from the diagonal, which are picked out
FEWEST_POINTS = 3  # for a chart
# Columns' widths in print: of names, of figures, of ranks or ticks, and of a decoded figure's readings.
NAME_WEIGHT, FIGURE_WEIGHT, RANK_WEIGHT, READINGS_WEIGHT = 2.6, 1.1, 0.7, 1.9


@dataclass(frozen=True)
class PairedRow:
    """A sector's printed figure, and ours."""

    name: str
    printed: float
    ours: float


@dataclass(frozen=True, eq=False)
class TableWriter:
    """Writes one study's tables and their charts."""

    voice: Voice
    check: CrossCheck
    unit: str  # of the study's money

    def blocks(self, table: RedoneTable, name: str) -> Iterator[Block]:
        """Yields a table's charts, and then the table. `name` is its id on the page."""
        voice, layout = self.voice, table.layout
        subjects = [subject_text(voice, column.series.subject) for column in table.columns]
        title = voice.text(layout.title) if layout else str(voice.listed(subjects))
        title = voice.say("study.tables.heading", table=table_name(voice, table.number), title=title)
        charted = table.columns[:1]
        if layout:
            charted = tuple(column for column in table.columns if column.series.indicator in layout.charts)
        for number, column in enumerate(charted, start=1):
            if len(self._plotted(column)) >= FEWEST_POINTS:
                yield self._chart(column, f"{name}-chart-{number}")
        yield self._table(table, name, title)

    def _table(self, table: RedoneTable, name: str, title: str) -> Table:
        """Returns a row for each sector, with each printed column beside ours."""
        voice = self.voice
        places = {sector.id: voice.text(sector.name) for sector in table.sectors}
        if any(column.series.total for column in table.columns):
            places[WHOLE] = voice.say("column.total")
        columns = [Column(voice.say("column.sector"), numeric=False, weight=NAME_WEIGHT)]
        for column in table.columns:
            columns += self._headers(column)
        rows = [
            [Cell(label), *(cell for column in table.columns for cell in self._cells(column, place))]
            for place, label in places.items()
        ]
        notes = [voice.text(table.layout.note)] if table.layout and table.layout.note else []
        notes += verdict_notes(voice, [view for column in table.columns for view in column.views])
        return Table(name, title, columns, rows, self._subtitle(table.columns), notes, by_sector=False)

    def _subtitle(self, columns: tuple[Redone, ...]) -> str:
        """Returns by which methods our columns were made, and in what money."""
        voice, check = self.voice, self.check
        views = [view for column in columns for view in column.views if view.subject.measure not in OF_SIZE]
        methods = list(dict.fromkeys(method_label(voice, view.method, view.delta) for view in views))
        parts = [voice.say("study.tables.by", method=voice.listed(methods))] if methods else []
        if any(column.is_money for column in columns):
            key = "money" if check.year == check.our_year else "carried_money"
            parts.append(voice.say(f"study.tables.{key}", unit=self.unit))
        return " ".join(parts)

    def _headers(self, column: Redone) -> list[Column]:
        """Returns the columns for one printed column: the study's, its readings if decoded, and ours."""
        voice, subject = self.voice, column.series.subject
        name = subject_text(voice, replace(subject, method=""))
        name = voice.say("study.tables.rank") if subject.variant == "rank" else name
        sides = ["decoded", "readings", "ours"] if column.series.is_decoded else ["printed", "ours"]
        weight = RANK_WEIGHT if subject.variant == "rank" or column.is_set else FIGURE_WEIGHT
        return [
            Column(
                voice.say(f"study.side.{side}", subject=name),
                weight=READINGS_WEIGHT if side == "readings" else weight,
            )
            for side in sides
        ]

    def _cells(self, column: Redone, place: str) -> list[Cell]:
        """Returns one sector's cells, or the total's, under this column's `_headers`."""
        voice, series, ours = self.voice, column.series, column.ours.get(place)
        figure = series.total if place == WHOLE else series.figures.get(place)
        printed = figure.value if figure else None
        text = self._written(column, printed, figure)
        for fix in self.check.corrections:
            if (fix.table, fix.indicator, fix.place) == (series.table, series.indicator, place):
                text += "\n" + voice.say("study.tables.misprinted", value=self._written(column, fix.printed))
        cells = [Cell(text, printed)]
        if series.is_decoded:
            low, high = (figure.low, figure.high) if figure else (None, None)
            cells.append(Cell(voice.between(self._written(column, low), self._written(column, high))))
        return [*cells, Cell(self._written(column, ours), ours)]

    def _written(self, column: Redone, value: float | None, figure: PrintedFigure | None = None) -> str:
        """Returns a value with the column's usual decimals, or with more if this `figure` was printed so."""
        if value is None or (column.is_set and not value):
            return NO_FIGURE
        if column.is_set:
            return self.voice.say("word.yes")
        decimals = column.series.usual_decimals
        if figure and round(value, decimals) != value:
            decimals = figure.decimals
        return self.voice.number(value, min(decimals, MOST_DECIMALS))

    def _plotted(self, column: Redone) -> list[PairedRow]:
        """Returns the sectors that a chart of this column would show, from the largest printed."""
        series = column.series
        if column.is_set or series.subject.variant:
            return []
        names = {sector.id: self.voice.text(sector.name) for sector in series.sectors}
        rows = [
            PairedRow(names[sector], printed, column.ours[sector])
            for sector, printed in series.values.items()
            if sector in column.ours
        ]
        return sorted(rows, key=lambda row: -row.printed)

    def _chart(self, column: Redone, name: str) -> Chart:
        """Returns ours against the printed figures: a scatter for indices, and bars for anything else."""
        voice, rows, written = self.voice, self._plotted(column), partial(self._written, column)
        subject = subject_text(voice, column.series.subject)
        heading = voice.say(
            "study.tables.heading", table=table_name(voice, column.series.table), title=subject
        )
        subtitle = f"{heading}. {self._subtitle((column,))}".strip()
        title = leader_title(voice, rows)
        if column.series.subject.measure not in INDICES:
            # Our own leader is shown even where the study ranks it low.
            our_highest = max(row.ours for row in rows)
            shown = [row for row in rows if row in rows[:BARS] or row.ours == our_highest]
            bars = [Bar(row.name, [row.ours], written(row.ours), marker=row.printed) for row in shown]
            return paired_bars(voice, name, title, subtitle, bars)
        points = []
        for rank, row in enumerate(sorted(rows, key=lambda row: -abs(row.printed - row.ours))):
            tip = f"{row.name}: {written(row.printed)} / {written(row.ours)}"
            points.append(Point(row.printed, row.ours, row.name, tip, strong=rank < NAMED_GAPS))
        axes = voice.say("study.chart.printed"), voice.say("study.chart.ours")
        keys = voice.say("study.chart.far"), voice.say("study.chart.near")
        draw = partial(against_diagonal, points=points, axes=axes, keys=keys)
        return Chart(name, title, subtitle, voice.say("study.chart.diagonal"), draw)


def verdict_notes(voice: Voice, comparisons: list[Comparison]) -> list[str]:
    """Returns one note for all the comparisons that share a verdict and its reason."""
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for comparison in comparisons:
        alike[verdict_text(voice, comparison.verdict), reason_text(voice, comparison)].append(
            compared_subject(voice, comparison)
        )
    return [
        voice.say(
            "study.tables.verdict",
            subject=voice.with_semicolons(subjects),
            verdict=verdict,
            reason=reason,
        )
        for (verdict, reason), subjects in alike.items()
    ]


def leader_title(voice: Voice, rows: list[PairedRow]) -> str:
    """Returns a chart's title, which says whether the study and we rank the same row first."""
    printed, ours = max(rows, key=lambda row: row.printed).name, max(rows, key=lambda row: row.ours).name
    if printed == ours:
        return voice.say("study.chart.same_leader", name=ours)
    return voice.say("study.chart.other_leader", printed=printed, ours=ours)


def paired_bars(voice: Voice, name: str, title: str, subtitle: str, bars: list[Bar]) -> Chart:
    """Returns a chart of our figures as bars, each with a tick at the printed one."""
    ours, printed = voice.say("study.chart.ours"), voice.say("study.chart.printed")
    draw = partial(ranked_bars, bars=bars, series=[ours], marker=printed)
    return Chart(name, title, subtitle, voice.say("study.chart.bars"), draw)
