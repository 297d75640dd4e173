"""The opening of a province's page and report: the brief's messages, then the headline figures."""

from collections.abc import Callable
from functools import partial

from reportgen.analysis.uncertainty import Figure
from reportgen.render.document import Block, Heading, Links, Paragraph, Section, Stat, Stats
from reportgen.render.language.voice import unit_for
from reportgen.render.sections.author import Author
from reportgen.render.sections.messages import Messages


def opening_section(author: Author, messages: Messages) -> Section:
    """Returns the findings, the advice and the headline figures."""
    voice, link = author.voice, messages.scenario_link()
    blocks: list[Block] = []
    for message in messages.findings().items:
        blocks += [Heading(message.heading), Paragraph(message.text)]
    if link:
        blocks.append(Links([link]))
    blocks += [Heading(advice_title(author)), messages.advice()]
    blocks += [Heading(voice.say("brief.figures")), headline_stats(author)]
    return Section("findings", voice.say("finding.title"), blocks)


def advice_title(author: Author) -> str:
    return author.voice.say("brief.follows" if author.report.may_recommend else "action.withheld_title")


def headline_stats(author: Author) -> Stats:
    """Returns GDP and GDP per head, then the two modelled figures that describe the whole table."""
    voice, report = author.voice, author.report
    economy, figures = report.economy, report.findings.economy
    sums = {"gdp": economy.gdp, "gdp_per_head": economy.gdp_per_head}
    domestic_only = report.province.national.imported_inputs is not None
    imports = voice.say("stat.home_made_share" if domestic_only else "stat.import_share")
    return Stats(
        [
            *(_money_stat(author, name, value) for name, value in sums.items() if value),
            _stat_with_range(author, figures["import_share"], imports, voice.percent),
            _stat_with_range(
                author,
                figures["mean_multiplier"],
                voice.say("stat.multiplier"),
                partial(voice.number, decimals=2),
            ),
        ]
    )


def _money_stat(author: Author, name: str, value: float) -> Stat:
    voice, money = author.voice, author.report.economy.money
    unit = unit_for(value, money.unit, at_least=1)
    label = voice.say(f"stat.{name}", unit=voice.unit(unit), year=voice.year(money.year, short=True))
    remark = voice.say("stat.projected") if money.projected else ""
    return Stat(voice.significant(value * money.unit.scale / unit.scale), label, remark)


def _stat_with_range(author: Author, figure: Figure, label: str, written: Callable[[float], str]) -> Stat:
    voice = author.voice
    value, span = written(figure.value), voice.between(written(figure.low), written(figure.high))
    return Stat(value, label, voice.say("stat.range", range=span) if span != value else "")
