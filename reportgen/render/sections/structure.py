"""The size of the province's economy, what it is made of, and in what it is specialised."""

from dataclasses import replace

from reportgen.core.sections import AGRICULTURE
from reportgen.inputs.statistics import SHARES_YEAR
from reportgen.render.charts.bars import Bar
from reportgen.render.document import Cell, Chart, Paragraph, Section, Table
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.sections.author import BARS, Author, CellOf, Row
from reportgen.render.sections.standing import money_of_the_accounts

USERS_MARK = "*"  # after a figure that the user gave


def structure_section(author: Author) -> Section:
    """Returns the economy's size, its sectors against the nation's, and their table."""
    voice = author.voice
    charts = [_value_added_chart(author)]
    if not author.report.is_broad:
        reference = (1.0, voice.say("chart.slq.reference"))
        charts.append(author.ranking_chart("slq", lambda value: voice.number(value, 2), reference=reference))
    text = [Paragraph(sentences(_size(author), weights_text(author)))]
    if doubt := farming_doubt(author):
        text.append(Paragraph(doubt))
    return Section("structure", voice.say("structure.title"), [*text, *charts, _table(author)])


def _size(author: Author) -> Prose:
    """Returns GDP, its share of the nation's, and output; and the sectors' own share where that differs."""
    voice, economy = author.voice, author.report.economy
    money = economy.money if economy.rests_on_official_shares else money_of_the_accounts(author)
    size = voice.prose(
        "structure.size",
        gdp=voice.money(economy.gdp, money.unit),
        year=voice.year(money.year, short=True),
        share=voice.share(economy.share_of_nation, 1),
        output=voice.money(float(economy.output.sum()), money.unit),
    )
    modelled = voice.share(economy.share_of_value_added, 1)
    if modelled == voice.share(economy.share_of_nation, 1):
        return size
    return sentences(size, voice.prose("structure.sectors_add_up_to", share=modelled))


def weights_text(author: Author) -> Prose:
    """Returns which year's sector weights the shares and the method's results rest on."""
    voice, report = author.voice, author.report
    accounts, table = report.province.config.year, report.province.national.year
    years = {"accounts": voice.year(accounts, short=True), "table": voice.year(table, short=True)}
    if report.economy.province.national is report.province.as_read.national:
        return voice.prose("structure.weights_of_the_table", **years)
    if report.province.unprojected is None:
        return voice.prose("structure.weights_of_the_method", **years)
    return voice.prose("structure.weights_of_the_accounts", **years)


def farming_doubt(author: Author) -> Prose | None:
    """Returns what farming's share would be at the national series' weight, which is far from ours."""
    voice, economy, series = author.voice, author.report.economy, author.report.province.series
    farms = author.report.story.makeup.within(AGRICULTURE)
    figures = series.figures.get(SHARES_YEAR, {}) if series else {}
    if not economy.rests_on_official_shares or not farms.share or "agriculture" not in figures:
        return None
    weight = figures["agriculture"] / figures["total_value_added"]
    # Farming and the rest each keep their location quotient, at the series' national weights.
    farming = farms.quotient * weight
    rest = (1 - farms.share) * (1 - weight) / (1 - farms.national_share)
    return voice.prose(
        "structure.farming_doubt",
        ours=voice.share(farms.national_share),
        theirs=voice.share(weight),
        share=voice.share(farms.share),
        other_share=voice.share(farming / (farming + rest)),
    )


def _value_added_chart(author: Author) -> Chart:
    """Returns bars of the largest sectors' shares, each with a tick at the nation's."""
    voice = author.voice
    bars = [
        Bar(
            author.label(row["sector"]),
            [row["value_added_share"]],
            voice.say(
                "chart.against_nation.figures",
                own=voice.percent(row["value_added_share"], 1),
                nation=voice.percent(row["national_value_added_share"], 1),
            ),
            marker=row["national_value_added_share"],
        )
        for row in author.ranked("value_added_share")[:BARS]
    ]
    title, series, marker = (
        voice.say(f"chart.against_nation.{key}", name=author.report.province.config.name)
        for key in ("title", "bar", "marker")
    )
    return replace(
        author.bar_chart("against_nation", title, bars, series=[series], marker=marker), id="output"
    )


def _table(author: Author) -> Table:
    """Returns each sector's size and trade, with a mark on the figures that the user gave."""

    def marking(name: str, cell_of: CellOf) -> CellOf:
        def marked(row: Row) -> Cell:
            cell = cell_of(row)
            is_given = name in row["given_by_user"].split()
            return replace(cell, text=cell.text + USERS_MARK) if is_given else cell

        return marked

    columns = {
        "value_added_share": author.percents("value_added_share"),
        "output": author.amounts("output"),
        "slq": author.numbers("slq"),
        "exports": marking("exports", author.amounts("exports")),
        "imports": marking("imports", author.amounts("imports")),
        "self_sufficiency": marking("self_sufficiency", author.percents("self_sufficiency", 0)),
    }
    table = author.table("structure", author.ranked("value_added_share", present_only=False), columns)
    if not any(row["given_by_user"] for row in author.rows):
        return table
    return replace(table, notes=[author.voice.say("structure.given_by_user", mark=USERS_MARK), *table.notes])
