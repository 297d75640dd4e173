"""The two-page brief: messages and advice on the first page; evidence, limits and vintage on the second."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.analysis.measures import JOBS
from reportgen.core.methods import BEST, SURVEY
from reportgen.core.model_error import COVERAGE
from reportgen.render.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Chart,
    Document,
    Link,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import errors_of, unseen_text
from reportgen.render.language.voice import NO_FIGURE
from reportgen.render.pages.province import heading_of
from reportgen.render.sections.author import Author, CellOf
from reportgen.render.sections.basis import (
    basis_cell,
    data_warning,
    import_level_limit,
    sources_text,
)
from reportgen.render.sections.findings import advice_title, headline_stats
from reportgen.render.sections.jobs import jobs_with_range
from reportgen.render.sections.messages import Messages
from reportgen.render.sections.structure import farming_doubt, weights_text

ROWS = 8


@dataclass(frozen=True)
class Brief:
    """The parts of a brief, which `print/brief.html` lays out on two pages."""

    document: Document  # its heading and its facts
    alarm: str  # what must be read before anything else
    opening: Sequence[Block]
    charts: Sequence[Chart]
    follows: Section
    doubt: Paragraph
    evidence: Section
    caveat: Callout
    vintage: Section
    scenario: Link | None  # to the stress test of the last message


def brief(author: Author, rows: int = ROWS) -> Brief:
    """Returns the brief, with at most `rows` sectors in the table on page two."""
    voice, report, messages = author.voice, author.report, Messages(author)
    alarming = not report.may_recommend or report.province.denominators == "another year"
    return Brief(
        document=heading_of(author, messages),
        alarm=data_warning(author) if alarming else "",
        opening=[messages.findings()],
        charts=[messages.chart()],
        follows=Section("follows", advice_title(author), [messages.advice()]),
        doubt=Paragraph(
            voice.prose("brief.doubt.official" if report.story.official else "brief.doubt.own"), "note"
        ),
        evidence=Section("evidence", voice.say("brief.evidence"), _evidence(author, rows)),
        caveat=Callout(voice.say("brief.cannot_tell"), _limits(author)),
        vintage=Section("vintage", voice.say("brief.vintage"), _vintage(author, alarming)),
        scenario=messages.scenario_link(),
    )


def brief_document(author: Author) -> Document:
    """Returns the brief as plain sections, for formats such as Word that have no layout for it."""
    content, voice = brief(author), author.voice
    sections = [
        Section("findings", voice.say("finding.title"), [*content.opening, *content.charts]),
        content.follows,
        replace(content.evidence, blocks=[content.doubt, *content.evidence.blocks]),
        Section("limits", content.caveat.title, [Bullets(content.caveat.paragraphs)]),
        content.vintage,
    ]
    return replace(content.document, sections=sections, warning=content.alarm, scripts=(), styles=())


def _evidence(author: Author, rows: int) -> list[Block]:
    voice, (_, provinces, abroad) = author.voice, author.report.inputs.per_hundred()
    origins = voice.prose("brief.origins", provinces=provinces, abroad=abroad)
    if author.report.estimate.method == BEST:
        origins = sentences(origins, voice.prose("brief.coverage", coverage=voice.share(COVERAGE)))
    return [headline_stats(author), Paragraph(origins, "note"), _sectors(author, rows)]


def _sectors(author: Author, most: int) -> Table:
    """Returns the largest sectors, and any other that the first page names."""
    voice, story = author.voice, author.report.story
    named = [*story.mainstays, *(action.sector for action in author.report.advice.actions if action.sector)]
    largest = story.makeup.largest(story.makeup.roles.rankable)
    shown = list(dict.fromkeys([*largest[:2], *named, *story.makeup.specialities[:2], *largest]))[:most]
    rows = [row for row in author.ranked("value_added_share") if row["sector"] in shown]
    columns: dict[str, CellOf] = {
        "value_added_share": author.percents("value_added_share", 0),
        "in_the_nation": author.percents("national_value_added_share", 0),
    }
    notes = []
    if JOBS in author.report.results:
        columns["job_share"] = lambda row: Cell(voice.percent(story.makeup.of(row["sector"]).jobs or 0))
        columns["jobs_supported"] = lambda row: jobs_with_range(author, row)
        notes.append(voice.say("brief.jobs_note", amount=author.round_sum))
    columns["income_kept"] = author.percents("value_added_multiplier", 0)
    notes.append(voice.say("brief.income_note"))
    if any(action.kind == "hubs" for action in author.report.advice.actions):
        pulls = {hub.sector: voice.number(hub.pull, 1) for hub in author.report.findings.hubs}
        columns["pull_on_others"] = lambda row: Cell(pulls.get(row["sector"], NO_FIGURE))
        notes.append(voice.say("brief.pull_on_others_note"))
    if any(line.basis for line in author.report.province.lines):
        columns["basis"] = basis_cell(author)
    table = author.table("main_sectors", rows, columns, words=["basis"])
    if table.columns[-1].header == voice.say("column.basis"):  # it is left out where all rows share one
        notes.append(voice.say("brief.basis_note"))
    return replace(table, notes=[" ".join(notes)], appendix=False)


def _limits(author: Author) -> list[Prose]:
    """Returns the paragraphs on what the data cannot tell."""
    voice, report = author.voice, author.report
    older = any(line.basis == "older" for line in report.province.lines)
    limits = [
        *(Prose.of(voice.text(doubt)) for doubt in report.province.national.role_doubts),
        voice.prose("brief.limit.broad") if report.is_broad else None,
        voice.prose("brief.limit.older") if older else None,
        voice.prose("brief.limit.surveyed" if report.estimate.method == SURVEY else "brief.limit.technology"),
        voice.prose("brief.limit.jobs") if report.jobs_are_modelled else None,
        sentences(voice.prose("brief.limit.farming"), doubt) if (doubt := farming_doubt(author)) else None,
        import_level_limit(author),
    ]
    return [limit for limit in limits if limit]


def _vintage(author: Author, warned: bool) -> list[Block]:
    """Returns the sources, dates and method. `warned` says that page one already has the data's caution."""
    voice, report = author.voice, author.report
    method = "brief.method" if report.estimate.method == BEST else "brief.other_method"
    name = voice.say(f"method.{report.estimate.method}.label")
    how = voice.prose(method, method=name, year=voice.year(report.province.national.year))
    texts = [
        sources_text(author),
        sentences(None if warned else data_warning(author), weights_text(author)),
        None if report.estimate.method == SURVEY else sentences(how, _accuracy(author)),
    ]
    return [Paragraph(text) for text in texts if text]


def _accuracy(author: Author) -> Prose:
    voice, errors = author.voice, sorted(found.error for found in errors_of(author.report))
    if not errors:
        return voice.prose("basis.unmeasured")
    usual = voice.prose("brief.accuracy", errors=voice.share_range(errors[0], errors[-1]))
    return sentences(usual, unseen_text(voice, author.report))
