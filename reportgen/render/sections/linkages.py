"""Linkages, key sectors and multipliers."""

from functools import partial
from math import hypot

from reportgen.analysis.narrative.roles import SIZEABLE
from reportgen.core.linkages import CLASSES
from reportgen.core.model_error import LIKELY
from reportgen.render.charts.scatter import Point, quadrants
from reportgen.render.document import Block, Cell, Chart, Heading, Paragraph, Section
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.sections.author import Author, Row


def linkage_section(author: Author) -> Section:
    """Returns linkages and multipliers, or multipliers alone where the accounts are too broad to rank."""
    voice, rows = author.voice, author.ranked("backward")
    multipliers = voice.say("linkages.multipliers.title")
    if author.report.is_broad:
        return Section("linkages", multipliers, _multipliers(author), short=voice.say("nav.multipliers"))
    strict = [row["sector"].name for row in rows if row["strict_key"]]
    intro = sentences(
        voice.prose("linkages.intro"),
        voice.prose(f"linkages.forward_{author.report.estimate.forward}"),
        voice.prose("linkages.strict", count=len(strict), sectors=voice.names(strict)) if strict else None,
    )

    def linkage_class(row: Row) -> Cell:
        name = row["linkage_class"]
        return Cell(voice.say(f"class.{name}"), CLASSES.index(name), badge="key" if name == "key" else "")

    columns = {
        "backward": author.numbers("backward"),
        "forward": author.numbers("forward"),
        "backward_weighted": author.numbers("backward_weighted"),
        "forward_weighted": author.numbers("forward_weighted"),
        "backward_variation": author.numbers("backward_variation"),
        "forward_variation": author.numbers("forward_variation"),
        "extraction_share": author.percents("extraction_share"),
        "linkage_class": linkage_class,
    }
    table = author.table("linkages", rows, columns, words=["linkage_class"])
    blocks: list[Block] = [Paragraph(intro), _quadrants(author), Paragraph(_by_size(author)), table]
    return Section(
        "linkages", voice.say("linkages.title"), [*blocks, Heading(multipliers), *_multipliers(author)]
    )


def _by_size(author: Author) -> Prose:
    """Returns which sectors are key, and which pull the others most, once their size is counted."""
    voice, findings = author.voice, author.report.findings
    key_sectors = findings.key_sectors
    hubs = [
        voice.prose("linkages.hub", name=voice.name(hub.sector.name), times=voice.number(hub.pull, 1))
        for hub in findings.hubs
    ]
    rule = {"probability": voice.share(LIKELY), "least": voice.percent(SIZEABLE)}
    return sentences(
        voice.prose(
            "linkages.likely",
            count=len(key_sectors),
            sectors=voice.names(sector.name for sector in key_sectors),
            **rule,
        ),
        voice.prose("linkages.weighted"),
        voice.prose("linkages.hubs", sectors=voice.listed(hubs)) if hubs else None,
    )


def _quadrants(author: Author) -> Chart:
    """Returns the chart of backward against forward linkages."""
    voice = author.voice
    # Labels are placed in this order: key sectors, then those furthest from the average.
    rows = sorted(
        author.ranked("backward"),
        key=lambda row: (row["linkage_class"] != "key", -hypot(row["backward"] - 1, row["forward"] - 1)),
    )
    points = []
    for row in rows:
        name = author.label(row["sector"])
        indices = {side: voice.number(row[side], 2) for side in ("backward", "forward")}
        tip = voice.say("chart.quadrants.tip", name=name, **indices)
        points.append(Point(row["backward"], row["forward"], name, tip, row["linkage_class"] == "key"))
    draw = partial(
        quadrants,
        points=points,
        axes=(voice.say("chart.quadrants.x"), voice.say("chart.quadrants.y")),
        corners=[voice.say(f"class.{name}") for name in CLASSES],
        keys=(voice.say("chart.quadrants.key"), voice.say("chart.quadrants.other")),
    )
    title = voice.say(
        "chart.quadrants.title", count=sum(point.strong for point in points), sectors=len(points)
    )
    return Chart(
        "quadrants", title, voice.say("chart.quadrants.subtitle"), voice.say("chart.quadrants.reading"), draw
    )


def _multipliers(author: Author) -> list[Block]:
    """Returns the text, chart and table of the multipliers that the table allows."""
    voice, report = author.voice, author.report
    has_type2 = report.estimate.closed_leontief is not None
    names = [
        "output_multiplier",
        "spillover_multiplier",
        "output_multiplier_type2",
        "value_added_multiplier",
        "income_multiplier",
    ]
    columns = {name: author.numbers(name) for name in names if name in report.results}
    text = [
        voice.prose("linkages.multipliers.text"),
        voice.prose("linkages.multipliers.type2") if has_type2 else None,
    ]
    return [
        Paragraph(sentences(*text)),
        # What a sector buys from itself is no gain to the others, so the chart does not count it.
        author.ranking_chart("spillover_multiplier", partial(voice.number, decimals=2)),
        author.table("multipliers", author.ranked("output_multiplier"), columns),
    ]
