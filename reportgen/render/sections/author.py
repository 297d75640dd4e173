"""What every part of a province's report needs: its results, in one language's words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from reportgen.analysis.report import Report
from reportgen.inputs.model import Sector
from reportgen.inputs.money import Denomination
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.document import Cell, Chart, Column, Table
from reportgen.render.language.amounts import Amounts
from reportgen.render.language.prose import Prose
from reportgen.render.language.voice import NO_FIGURE, Voice, unit_for

CAVEAT_MARK = "†"
BARS = 10  # the most in a chart
ROUND_SUM = 100  # the spending that jobs are counted against, in the explorer's unit
PER_DEMAND = 100  # the units of final demand that imports and incomes are counted against
NAME_WEIGHT = 2.9  # of the column of sectors' names, in print
# A line is too small to report on if it is under this share of output, and this part of an average line.
LEAST_SHARE, LEAST_PART_OF_AVERAGE = 0.001, 0.03
FEWEST_ROWS_ALIKE = 3  # in fewer rows, equal figures may be chance
WIDER_COLUMNS = {
    "main_import": 2.9,
    "linkage_class": 1.55,
    "import_consumption": 1.15,
    "basis": 1.5,
    "employment": 1.6,
    "jobs_supported": 1.8,
}
# A sector's row of `sectors.csv`.
Row = dict[str, Any]
CellOf = Callable[[Row], Cell]


def sector_column(voice: Voice) -> Column:
    """Returns the first column of a table by sector."""
    return Column(voice.say("column.sector"), numeric=False, weight=NAME_WEIGHT)


@dataclass(frozen=True, eq=False)
class Author:
    """A report and a voice, with the tables, charts and cells that sections make of them."""

    report: Report
    voice: Voice

    @cached_property
    def rows(self) -> list[Row]:
        """Each sector's results, with the `Sector` itself under "sector"."""
        records = self.report.results.to_dict("records")
        return [
            {**{str(key): value for key, value in record.items()}, "sector": sector}
            for record, sector in zip(records, self.report.estimate.sectors, strict=True)
        ]

    @cached_property
    def amount(self) -> Amounts:
        """Writes a sum as a bare figure, in the one unit that the report's tables and charts share."""
        money, total = self.report.money, self.report.findings.economy["output"].value
        return Amounts.suited_to(total, self.voice, money.unit, money.year)

    def money(self, value: float) -> str:
        """Returns a sum for a sentence, with the unit that suits it."""
        return self.voice.money(value, self.report.money.unit)

    def rough_money(self, value: float) -> str:
        """Returns a modelled sum to two significant digits."""
        unit = self.report.money.unit
        shown = unit_for(abs(value), unit, at_least=1)
        return f"{self.voice.significant(value * unit.scale / shown.scale, 2)} {self.voice.unit(shown)}"

    def opening(self, key: str, /, **values: object) -> Prose:
        """Returns one of the first page's messages, which may all use the province's name and currency."""
        name, currency = self.report.province.config.name, self.report.money.unit.currency
        return self.voice.prose(f"opening.{key}", name=name, currency=currency, **values)

    @cached_property
    def denomination(self) -> Denomination:
        """The money in which the explorer and the round sum are given."""
        return Denomination.of_explorer(self.report.province, self.report.money)

    @property
    def round_sum(self) -> str:
        """The spending that jobs are counted against, such as 100 billion tomans."""
        return f"{self.voice.number(ROUND_SUM)} {self.voice.unit(self.denomination.unit)}"

    def jobs(self, multiplier: float) -> str:
        """Returns the jobs that the round sum supports, at this many for each unit of demand."""
        jobs = multiplier * ROUND_SUM * self.denomination.worth
        return self.voice.significant(jobs, 2)

    def label(self, sector: Sector) -> str:
        """Returns a sector's name for a table or a chart, with a mark if it has a caveat."""
        name = self.voice.text(sector.name)
        return name if sector.note is None else f"{name}\u00a0{CAVEAT_MARK}"

    def ranked(self, measure: str, present_only: bool = True) -> list[Row]:
        """Returns the rows, from the largest. `present_only` leaves out absent and negligible sectors."""
        rows = self.rows
        if present_only:
            rows = [row for row in rows if row["output"] and row["sector"] not in self.negligible]
        return sorted(rows, key=lambda row: -row[measure])

    @cached_property
    def negligible(self) -> list[Sector]:
        """The sectors that are so small that their ratios and their few workers would only mislead."""
        return [row["sector"] for row in self.rows if 0 < row["output_share"] < self._least_share]

    @property
    def _least_share(self) -> float:
        return min(LEAST_SHARE, LEAST_PART_OF_AVERAGE / len(self.rows))

    def title(self, measure: str) -> str:
        """Returns a ranked chart's title: who leads, if that can be named, and whether it is in doubt."""
        voice, ranking = self.voice, self.report.findings.rankings[measure]
        if ranking.leader is None:
            return voice.say(f"rank.{measure}.plain")
        title = voice.say(f"rank.{measure}.title", who=voice.name(ranking.leader.name))
        return voice.say("rank.toss_up", title=title) if ranking.toss_up else title

    def leading(self, measure: str) -> list[Row]:
        """Returns the rows that a chart of this measure shows."""
        rows = {row["sector"].id: row for row in self.rows}
        return [rows[sector.id] for sector in self.report.findings.rankings[measure].sectors[:BARS]]

    def bar_chart(self, name: str, title: str, bars: Sequence[Bar], **options: Any) -> Chart:
        """Returns a chart of bars, with the subtitle and reading of the catalogue's `chart.<name>`."""
        subtitle = self.voice.say(f"chart.{name}.subtitle", unit=self.amount.unit)
        labels = {bar.label for bar in bars}
        shown = [sector for sector in self.report.estimate.sectors if self.label(sector) in labels]
        reading = " ".join([self.voice.say(f"chart.{name}.reading"), *self.caveats(shown)])
        return Chart(
            name.replace("_", "-"), title, subtitle, reading, partial(ranked_bars, bars=bars, **options)
        )

    def ranking_chart(self, measure: str, written: Callable[[float], str], **options: Any) -> Chart:
        """Returns bars of the sectors that lead in this measure. Those with a caveat are paler."""
        bars = [
            Bar(
                self.label(row["sector"]),
                [row[measure]],
                written(row[measure]),
                strong=not row["sector"].note,
            )
            for row in self.leading(measure)
        ]
        return self.bar_chart(measure, self.title(measure), bars, **options)

    def table(
        self, name: str, rows: Sequence[Row], columns: dict[str, CellOf], words: Sequence[str] = ()
    ) -> Table:
        """Returns a table with a row for each sector. `words` names the columns that are not numbers.

        A column that would read the same in every row is left out.
        """
        voice = self.voice
        cells = {key: [cell_of(row) for row in rows] for key, cell_of in columns.items()}
        if len(rows) >= FEWEST_ROWS_ALIKE:
            varied = {key: column for key, column in cells.items() if len({cell.text for cell in column}) > 1}
            cells = varied or cells
        headers = [sector_column(voice)]
        headers += [
            Column(voice.say(f"column.{key}"), numeric=key not in words, weight=WIDER_COLUMNS.get(key, 1.0))
            for key in cells
        ]
        sectors = [row["sector"] for row in rows]
        names = [Cell(self.label(sector)) for sector in sectors]
        return Table(
            id=f"{name.replace('_', '-')}-table",
            title=voice.say(f"table.{name}.title"),
            subtitle=voice.say(f"table.{name}.subtitle", unit=self.amount.unit),
            columns=headers,
            rows=[list(row) for row in zip(names, *cells.values(), strict=True)],
            notes=self.table_notes(sectors),
        )

    def table_notes(self, sectors: Sequence[Sector]) -> list[str]:
        """Returns what stands under a table of these sectors: their caveats, and what is too small for it."""
        notes = self.caveats(sectors)
        left_out = [sector.name for sector in self.negligible if sector not in sectors]
        if left_out and len(sectors) >= len(self.ranked("output")):  # a table of a chosen few needs no note
            notes.append(self.voice.say("table.too_small", sectors=self.voice.names(left_out)))
        return notes

    def caveats(self, sectors: Sequence[Sector]) -> list[str]:
        """Returns a footnote for each of these sectors that has a caveat."""
        return [
            f"{CAVEAT_MARK} {self.voice.text(sector.name)}: {self.voice.text(sector.note)}"
            for sector in sectors
            if sector.note
        ]

    def amounts(self, measure: str) -> CellOf:
        """Returns a maker of this measure's cells, as sums. The next three do so for other figures."""
        return lambda row: Cell(self.amount(row[measure]), row[measure])

    def percents(self, measure: str, decimals: int = 1) -> CellOf:
        return lambda row: Cell(self.voice.percent(row[measure], decimals), row[measure])

    def numbers(self, measure: str, decimals: int = 2, times: float = 1) -> CellOf:
        return lambda row: Cell(self.voice.number(row[measure] * times, decimals), row[measure])

    def shares_of_total(self, measure: str) -> CellOf:
        total = sum(row[measure] for row in self.rows) or 1
        return lambda row: Cell(self.voice.percent(row[measure] / total, 1), row[measure])

    def is_nothing(self, value: float) -> bool:
        """Whether a sum of money reads as zero in this report's tables."""
        return self.amount(value) == self.amount(0)

    def is_imported_input(self, row: Row) -> bool:
        """Whether producers import enough of this product to speak of."""
        amount, total = row["import_origin"], self.report.results["import_origin"].sum()
        return bool(amount >= self._least_share * total) and not self.is_nothing(amount)

    def from_abroad(self, row: Row) -> Cell:
        """Returns the foreign share of a product's imported inputs, unless there are next to none."""
        if not self.is_imported_input(row):
            return Cell(NO_FIGURE)
        share = row["import_origin_abroad"] / row["import_origin"]
        return Cell(self.voice.percent(share), share)
