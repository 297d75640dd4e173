"""The page on trade between provinces that a config names, by the published studies' method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, permutations

import numpy as np

from reportgen.analysis.partners import partners_of
from reportgen.analysis.report import Report
from reportgen.analysis.studies.printed import TRADE_PATTERNS
from reportgen.analysis.trade import ABROAD, REST, Trade
from reportgen.core.arrays import divide
from reportgen.inputs.iran import province_named
from reportgen.inputs.money import Money
from reportgen.render.addresses import pair_address
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.charts.canvas import Canvas, Drawing
from reportgen.render.charts.flows import ribbons
from reportgen.render.document import (
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Document,
    Fact,
    Link,
    Links,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.amounts import Amounts
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import grade_key, grade_name, worst_grade
from reportgen.render.language.voice import NO_FIGURE, Voice
from reportgen.render.sections.author import BARS, sector_column
from reportgen.render.sections.comparison import comparison_section, overall_verdict
from reportgen.render.sections.downloads import downloads_section
from reportgen.sheets.text import Text

DOWNLOADS = ("multiregional.xlsx", "flows.csv", "regions.csv")
NAMED_FLOWS = 6
# The first provinces that get columns, so that a table fits the page.
PROVINCES_IN_TRADE_TABLES, PROVINCES_IN_SPILLOVER_TABLE = 2, 3


def trade_title(voice: Voice, names: Sequence[Text]) -> str:
    return voice.say("trade.title", names=voice.listed([voice.text(name) for name in names]))


def trade_document(voice: Voice, trade: Trade, path: str, declaring: Report) -> Document:
    """Returns the page. `declaring` is the report of the province whose config asks for it."""
    check = declaring.check
    if check and not any(
        comparison.subject.measure in TRADE_PATTERNS.values() for comparison in check.comparisons
    ):
        check = None
    money = Money.of(trade.provinces[0], declaring.money_choice)
    page, year = _TradePage(voice, trade, money), trade.provinces[0].national.year
    grade = worst_grade(trade.provinces)
    opening: list[Block] = [Bullets(page.findings())]
    if partners_of(declaring.estimate):
        opening += page.beside_reports()
    if check:
        opening.append(Paragraph(overall_verdict(voice, check)))
    warnings = [voice.say(f"grade.{grade_key(grade)}.warning"), voice.say("trade.warning")]
    if money.projected:
        when = voice.year(money.year, short=True)
        warnings.append(voice.say("basis.projected", currency=money.unit.currency, year=when))
    sections = [
        Section("findings", voice.say("finding.title"), [*opening, page.flow_chart()]),
        Section(
            "products",
            voice.say("trade.products"),
            [page.product_chart(), page.flow_table(), page.ratio_table()],
        ),
        Section(
            "spillovers",
            voice.say("trade.spillovers"),
            [Paragraph(voice.prose("trade.spillover_text")), page.spillover_table()],
        ),
        comparison_section(voice, check) if check else None,
        Section("basis", voice.say("basis.title"), [Paragraph(voice.prose("trade.method"))]),
        downloads_section(voice, path, DOWNLOADS),
    ]
    return Document(
        path=path,
        title=trade_title(voice, [province.config.name for province in trade.provinces]),
        subtitle=voice.say("trade.subtitle"),
        sections=[section for section in sections if section],
        facts=[
            Fact(voice.say("fact.grade"), grade_name(voice, grade), grade_key(grade)),
            Fact(voice.say("fact.table"), voice.year(year)),
            Fact(voice.say("fact.method"), method_label(voice, "charm-2region")),
        ],
        warning=str(sentences(*warnings)),
        fingerprint=declaring.fingerprint,
    )


@dataclass(frozen=True, eq=False)
class _TradePage:
    voice: Voice
    trade: Trade
    money: Money

    @property
    def slugs(self) -> list[str]:
        """The provinces, without the last region, which is the rest of the nation."""
        return self.trade.regions[:-1]

    @cached_property
    def names(self) -> dict[str, str]:
        """The name of each province, of the rest of the nation and of abroad, by its slug."""
        own = {province.slug: self.voice.text(province.config.name) for province in self.trade.provinces}
        return own | {REST: self.voice.say("trade.rest"), ABROAD: self.voice.say("trade.abroad")}

    @cached_property
    def pairs(self) -> list[tuple[str, str]]:
        """Each direction between two provinces, the largest flow first."""
        pairs = permutations(self.slugs, 2)
        return sorted(pairs, key=lambda pair: -self.trade.flow(*pair).sum())[:NAMED_FLOWS]

    @cached_property
    def amount(self) -> Amounts:
        total = float(self.trade.model.output[:-1].sum())
        return Amounts.suited_to(total, self.voice, self.money.unit, self.money.year)

    def beside_reports(self) -> list[Block]:
        """Returns why the provinces' reports give other figures, and links to those."""
        years = sorted({province.config.year for province in self.trade.provinces})
        listed = self.voice.listed([self.voice.year(year, short=True) for year in years])
        note = Paragraph(self.voice.prose("comparison.trade_beside_reports", years=listed))
        places = [
            province_named(province.config.name, province.national.country)
            for province in self.trade.provinces
        ]
        links = [
            Link(
                self.voice.say("trade.in_national_model", first=first.name, second=second.name),
                pair_address(self.voice.language, first, second),
                self.voice.say("trade.in_national_model_detail"),
            )
            for first, second in combinations(filter(None, places), 2)
        ]
        return [note, Links(links[:NAMED_FLOWS])] if links else [note]

    def direction(self, pair: tuple[str, str]) -> str:
        return self.voice.say("trade.direction", first=self.names[pair[0]], second=self.names[pair[1]])

    def findings(self) -> list[Prose]:
        """Returns a sentence for each direction: how much is sold, and the main product."""
        voice, items = self.voice, []
        for origin, destination in self.pairs:
            flow = self.trade.flow(origin, destination).to_numpy()
            ends = {"first": self.names[origin], "second": self.names[destination]}
            if not flow.sum() > 0:
                items.append(voice.prose("trade.no_sales", **ends))
                continue
            output = self.trade.model.output[self.trade.regions.index(origin)].sum()
            items.append(
                voice.prose(
                    "trade.sales",
                    money=voice.money(flow.sum(), self.amount.given),
                    share=voice.share(flow.sum() / output),
                    product=voice.name(self.trade.sectors[flow.argmax()].name),
                    part=voice.share(flow.max() / flow.sum()),
                    **ends,
                )
            )
        return items

    def flow_chart(self) -> Chart:
        """Returns the ribbons of all trade in which one of the provinces has a part."""
        voice, places, count = self.voice, list(self.names), len(self.trade.provinces)
        totals = self.trade.flows.groupby(level=["origin", "destination"]).sum()
        matrix = np.array([[totals.get((origin, end), 0.0) for end in places] for origin in places])
        matrix[count:, count:] = 0  # the rest of the nation's own foreign trade is beside the point
        draw = partial(
            ribbons,
            trade=matrix,
            names=list(self.names.values()),
            provinces=count,
            sides=(voice.say("trade.sellers"), voice.say("trade.buyers")),
            keys=(voice.say("trade.between"), voice.say("trade.with_others")),
            written=self.amount,
        )
        share = voice.share(divide(matrix[:count, :count].sum(), matrix[:count].sum()).item())
        return self._chart("trade_flows", voice.say("chart.trade_flows.title", share=share), draw)

    def product_chart(self) -> Chart:
        """Returns bars of the products most traded, in the two largest directions."""
        voice, shown = self.voice, self.pairs[:2]
        flows = np.array([self.trade.flow(*pair).to_numpy() for pair in shown])
        order = np.argsort(-flows.sum(0), kind="stable")[:BARS]
        bars = [
            Bar(
                voice.text(self.trade.sectors[product].name),
                flows[:, product].tolist(),
                self.amount(flows[:, product].sum()),
            )
            for product in order
        ]
        title = voice.say("chart.trade_products.title", product=voice.name(self.trade.sectors[order[0]].name))
        return self._chart(
            "trade_products", title, partial(ranked_bars, bars=bars, series=[*map(self.direction, shown)])
        )

    def flow_table(self) -> Table:
        """Returns each product's sales between the provinces, to the rest of the nation, and abroad."""
        sellers = self.slugs[:PROVINCES_IN_TRADE_TABLES]
        pairs = [*self.pairs, *((seller, buyer) for buyer in (REST, ABROAD) for seller in sellers)]
        columns = {self.direction(pair): self.trade.flow(*pair).tolist() for pair in pairs}
        return self._table("trade_flows", columns, self.amount)

    def ratio_table(self) -> Table:
        """Returns each province's import ratios, by product and by where the imports come from."""
        columns = {}
        for buyer in self.slugs[:PROVINCES_IN_TRADE_TABLES]:
            for source in self.names:
                if source != buyer:
                    header = self.voice.say("trade.from", first=self.names[buyer], second=self.names[source])
                    columns[header] = self._column(buyer, f"import_ratio_{source}")
        return self._table("trade_ratios", columns, lambda value: self.voice.number(value, 2))

    def spillover_table(self) -> Table:
        columns = {
            self.voice.say(f"trade.{part}", name=self.names[slug]): self._column(slug, part)
            for slug in self.slugs[:PROVINCES_IN_SPILLOVER_TABLE]
            for part in ("local_multiplier", "spillover", "feedback")
        }
        return self._table("spillovers", columns, lambda value: self.voice.number(value, 3))

    def _column(self, region: str, measure: str) -> list[float | None]:
        """Returns a region's measure by sector; None for a sector that it lacks."""
        rows = self.trade.results.xs(region, level="region")
        return [
            value if output else None for value, output in zip(rows[measure], rows["output"], strict=True)
        ]

    def _chart(self, name: str, title: str, draw: Callable[[Canvas], Drawing]) -> Chart:
        subtitle = self.voice.say(f"chart.{name}.subtitle", unit=self.amount.unit)
        return Chart(name.replace("_", "-"), title, subtitle, self.voice.say(f"chart.{name}.reading"), draw)

    def _table(
        self, name: str, columns: dict[str, list[float | None]], written: Callable[[float], str]
    ) -> Table:
        """Returns a table by sector, of these columns by their headers."""
        voice = self.voice

        def cell(value: float | None) -> Cell:
            return Cell(NO_FIGURE) if value is None else Cell(written(value), value)

        rows = [
            [Cell(voice.text(sector.name)), *map(cell, values)]
            for sector, *values in zip(self.trade.sectors, *columns.values(), strict=True)
        ]
        headers = [sector_column(voice), *map(Column, columns)]
        subtitle = voice.say(f"table.{name}.subtitle", unit=self.amount.unit)
        return Table(
            f"{name.replace('_', '-')}-table", voice.say(f"table.{name}.title"), headers, rows, subtitle
        )
