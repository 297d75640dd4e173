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
from reportgen.render.language.voice import Voice
from reportgen.render.sections.comparison import compared

MOST_DECIMALS = 4
BARS = 10
NAMED_GAPS = 3
FEWEST_POINTS = 3
NAME_WEIGHT = 2.6


@dataclass(frozen=True, eq=False)
class TableWriter:
    """Writes one study's tables and their charts."""

    voice: Voice
    check: CrossCheck
    unit: str  # of the study's money

    def blocks(self, table: RedoneTable, name: str) -> Iterator[Block]:
        voice, layout = self.voice, table.layout
        subjects = [subject_text(voice, column.series.subject) for column in table.columns]
        title = voice.text(layout.title) if layout else str(voice.listed(subjects))
        title = voice.say("study.tables.heading", table=table_name(voice, table.number), title=title)
        charted = (
            [c for c in table.columns if c.series.indicator in layout.charts] if layout else table.columns[:1]
        )
        for number, column in enumerate(charted, start=1):
            if len(self._plotted(column)) >= FEWEST_POINTS:
                yield self._chart(column, f"{name}-chart-{number}")
        yield self._table(table, name, title)

    def _table(self, table: RedoneTable, name: str, title: str) -> Table:
        voice = self.voice
        places = {sector.id: voice.text(sector.name) for sector in table.sectors}
        if any(column.series.total for column in table.columns):
            places[WHOLE] = voice.say("column.total")
        columns = [Column(voice.say("column.sector"), False, NAME_WEIGHT)]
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
        voice, check = self.voice, self.check
        views = [view for column in columns for view in column.views if view.subject.measure not in OF_SIZE]
        methods = list(dict.fromkeys(method_label(voice, view.method, view.delta) for view in views))
        parts = [voice.say("study.tables.by", method=voice.listed(methods))] if methods else []
        if any(column.is_money for column in columns):
            key = "money" if check.year == check.our_year else "carried_money"
            parts.append(voice.say(f"study.tables.{key}", unit=self.unit))
        return " ".join(parts)

    def _headers(self, column: Redone) -> list[Column]:
        voice, subject = self.voice, column.series.subject
        name = subject_text(voice, replace(subject, method=""))
        name = voice.say("study.tables.rank") if subject.variant == "rank" else name
        sides = ["decoded", "readings", "ours"] if column.series.is_decoded else ["printed", "ours"]
        weight = 0.7 if subject.variant == "rank" or column.is_set else 1.1
        return [
            Column(
                voice.say(f"study.side.{side}", subject=name), weight=1.9 if side == "readings" else weight
            )
            for side in sides
        ]

    def _cells(self, column: Redone, place: str) -> list[Cell]:
        series, ours = column.series, column.ours.get(place)
        figure = series.figures.get(place) if place else series.total
        printed = figure.value if figure else None
        text = self._written(column, printed, figure)
        for one in self.check.corrections:
            if (one.table, one.indicator, one.place) == (series.table, series.indicator, place):
                text += "\n" + self.voice.say(
                    "study.tables.misprinted", value=self._written(column, one.printed)
                )
        cells = [Cell(text, printed), Cell(self._written(column, ours), ours)]
        if series.is_decoded:
            bounds = (
                [self._written(column, end) for end in (figure.low, figure.high)] if figure else ["–", "–"]
            )
            cells.insert(1, Cell(self.voice.between(*bounds)))
        return cells

    def _written(self, column: Redone, value: float | None, figure: PrintedFigure | None = None) -> str:
        if value is None or (column.is_set and not value):
            return "–"
        if column.is_set:
            return self.voice.say("word.yes")
        decimals = column.series.usual_decimals
        if figure and round(value, decimals) != value:
            decimals = figure.decimals
        return self.voice.number(value, min(decimals, MOST_DECIMALS))

    def _plotted(self, column: Redone) -> list[tuple[str, float, float]]:
        """Returns each sector's name, its printed figure and ours, from the largest printed."""
        series = column.series
        if column.is_set or series.subject.variant:
            return []
        names = {sector.id: self.voice.text(sector.name) for sector in series.sectors}
        rows = [(names[s], value, column.ours[s]) for s, value in series.values.items() if s in column.ours]
        return sorted(rows, key=lambda row: -row[1])

    def _chart(self, column: Redone, name: str) -> Chart:
        voice, rows, written = self.voice, self._plotted(column), partial(self._written, column)
        subject = subject_text(voice, column.series.subject)
        heading = voice.say(
            "study.tables.heading", table=table_name(voice, column.series.table), title=subject
        )
        subtitle = f"{heading}. {self._subtitle((column,))}".strip()
        title = leader_title(voice, rows)
        if column.series.subject.measure not in INDICES:
            # Our own leader is shown even where the study ranks it low.
            shown = [row for row in rows if row in rows[:BARS] or row[2] == max(one[2] for one in rows)]
            bars = [Bar(label, [ours], written(ours), marker=printed) for label, printed, ours in shown]
            return paired_bars(voice, name, title, subtitle, bars)
        points = [
            Point(printed, ours, label, f"{label}: {written(printed)} / {written(ours)}", place < NAMED_GAPS)
            for place, (label, printed, ours) in enumerate(
                sorted(rows, key=lambda row: -abs(row[1] - row[2]))
            )
        ]
        axes = voice.say("study.chart.printed"), voice.say("study.chart.ours")
        keys = voice.say("study.chart.far"), voice.say("study.chart.near")
        draw = partial(against_diagonal, points=points, axes=axes, keys=keys)
        return Chart(name, title, subtitle, voice.say("study.chart.diagonal"), draw)


def verdict_notes(voice: Voice, comparisons: list[Comparison]) -> list[str]:
    """Returns one note for all the comparisons that share a verdict and its reason."""
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for one in comparisons:
        alike[verdict_text(voice, one.verdict), reason_text(voice, one)].append(compared(voice, one))
    return [
        voice.say(
            "study.tables.verdict",
            subject=voice.with_semicolons(subjects),
            verdict=verdict,
            reason=reason,
        )
        for (verdict, reason), subjects in alike.items()
    ]


def leader_title(voice: Voice, rows: list[tuple[str, float, float]]) -> str:
    """Returns a chart's title, which says whether the study and we rank the same row first."""
    printed, ours = max(rows, key=lambda row: row[1])[0], max(rows, key=lambda row: row[2])[0]
    if printed == ours:
        return voice.say("study.chart.same_leader", name=ours)
    return voice.say("study.chart.other_leader", printed=printed, ours=ours)


def paired_bars(voice: Voice, name: str, title: str, subtitle: str, bars: list[Bar]) -> Chart:
    keys = [voice.say("study.chart.ours")], voice.say("study.chart.printed")
    draw = partial(ranked_bars, bars=bars, series=keys[0], marker=keys[1])
    return Chart(name, title, subtitle, voice.say("study.chart.bars"), draw)
