"""Data, method and limits: what a report rests on."""

from collections.abc import Callable

from reportgen.core.methods import SURVEY, needs_national_imports
from reportgen.inputs.model import AccountLine
from reportgen.inputs.statistics import POPULATION_YEAR, SHARES_YEAR, WORKERS_YEAR
from reportgen.inputs.units import parse_unit
from reportgen.render.document import Block, Bullets, Cell, Column, Fact, Heading, Paragraph, Section, Table
from reportgen.render.language.amounts import Amounts
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import (
    ABOUT_THE_DATA,
    about_the_data,
    accuracy_text,
    grade_key,
    grade_name,
    notice_text,
)
from reportgen.render.language.voice import NO_FIGURE
from reportgen.render.sections.author import NAME_WEIGHT, Author, CellOf, Row
from reportgen.render.sections.certainty import method_blocks
from reportgen.sheets.text import Text


def facts(author: Author) -> list[Fact]:
    """Returns the badges under a report's title: its grade, its two years and its method."""
    voice, province, run = author.voice, author.report.province, author.report.estimate
    grade = province.config.grade
    return [
        Fact(voice.say("fact.grade"), grade_name(voice, grade), grade_key(grade)),
        Fact(voice.say("fact.accounts"), voice.year(province.config.year)),
        Fact(voice.say("fact.table"), voice.year(province.national.year)),
        Fact(voice.say("fact.method"), method_label(voice, run.method, run.delta)),
    ]


def data_warning(author: Author) -> str:
    """Returns the caution on the data's grade, years and projection, which a reader sees first."""
    voice, province = author.voice, author.report.province
    notices = about_the_data(voice, author.report)
    money = author.report.money
    projected = voice.say("basis.projected", currency=money.unit.currency, year=voice.year(money.year, True))
    grade = voice.say(f"grade.{grade_key(province.config.grade)}.warning")
    if author.report.estimate.method == SURVEY:
        grade = voice.say("survey.warning", year=voice.year(province.config.year))
    return str(sentences(grade, *notices, projected if money.projected else None))


def sources_text(author: Author) -> Prose | None:
    """Returns where the first page's figures on a province of Iran come from."""
    voice, story = author.voice, author.report.story
    if story.profile is None:
        return None
    years = {
        "year": voice.year(SHARES_YEAR, short=True),
        "population_year": voice.year(POPULATION_YEAR, short=True),
        "workers_year": voice.year(WORKERS_YEAR, short=True),
    }
    credits = [voice.say(f"source.{one.id}") for one in story.told if voice.has(f"source.{one.id}")]
    credits += [voice.text(product.source) for product in story.products]
    return sentences(
        voice.prose("source.shares" if story.official else "source.own_accounts", **years),
        voice.prose("source.people", **years),
        voice.prose("source.others", sources=voice.with_semicolons(dict.fromkeys(credits)))
        if credits
        else None,
    )


def finer_report(author: Author) -> Prose | None:
    """Returns how to get a more detailed report, for a province that has only shares."""
    return author.voice.prose("basis.finer") if author.report.province.config.grade == "shares" else None


def basis_cell(author: Author) -> CellOf:
    """Returns a maker of cells that say what each line rests on, such as official figures."""
    bases = {line.sector.activities: line.basis for line in author.report.province.lines}

    def cell(row: Row) -> Cell:
        basis = bases.get(row["sector"].activities)
        return Cell(author.voice.say(f"basis.kind.{basis}") if basis else NO_FIGURE)

    return cell


def import_level_limit(author: Author) -> Prose | None:
    """Returns a caution for methods that balance commodities, which miss much two-way trade."""
    too_low = needs_national_imports(author.report.estimate.method)
    return author.voice.prose("limit.imports_too_low") if too_low else None


def basis_section(author: Author) -> Section:
    """Returns the report's last section: its data, its method and its limits."""
    voice, report = author.voice, author.report
    province, run = report.province, report.estimate
    national, config = province.national, province.config
    data = sentences(
        voice.prose("basis.national", year=voice.year(national.year), activities=len(national.activities)),
        _source(author, national.source),
        voice.prose("basis.accounts", year=voice.year(config.year), lines=len(province.lines)),
        _source(author, config.source),
    )
    explanation = f"method.{run.method}.idea"
    method = sentences(
        voice.prose("basis.method", method=method_label(voice, run.method, run.delta)),
        voice.prose(explanation) if voice.has(explanation) else None,
        accuracy_text(voice, report),
    )
    if run.method == SURVEY:
        method = voice.prose(explanation)
    limits = [
        *(Prose.of(voice.text(doubt)) for doubt in national.role_doubts),
        voice.prose("limit.technology") if run.method != SURVEY else None,
        import_level_limit(author),
        voice.prose("limit.fixed"),
    ]
    limits += [notice_text(voice, notice) for notice in report.notices if notice.code not in ABOUT_THE_DATA]
    blocks: list[Block] = [
        Paragraph(data),
        *(Paragraph(text) for text in (sources_text(author), finer_report(author)) if text),
        _accounts_table(author),
        Heading(voice.say("basis.method_title")),
        Paragraph(method),
        *method_blocks(author),
        Heading(voice.say("basis.limits_title")),
        Bullets([limit for limit in limits if limit]),
    ]
    return Section("basis", voice.say("basis.title"), blocks)


def _source(author: Author, source: Text | None) -> Prose | None:
    voice = author.voice
    return voice.prose("basis.source", source=voice.text(source).rstrip(".")) if source else None


def _accounts_table(author: Author) -> Table:
    """Returns the accounts as given. Shipped ones are shown as shares, since their sums are projected."""
    voice, province = author.voice, author.report.province
    total = sum(line.output for line in province.lines)
    amount = Amounts.suited_to(total, voice, parse_unit(province.config.unit), province.config.year)
    of_shares, basis = province.config.grade == "shares", basis_cell(author)

    def share(line: AccountLine, output: float) -> str:
        return voice.percent(output / line.national_output if line.national_output else 0, 2)

    def span(line: AccountLine) -> Cell:
        ends = [share(line, end) if of_shares else amount(end) for end in (line.output_low, line.output_high)]
        return Cell(voice.between(*ends) if line.output_high > line.output_low else NO_FIGURE)

    columns: dict[str, tuple[float, Callable[[AccountLine], Cell]]] = {
        "sector": (NAME_WEIGHT, lambda line: Cell(author.label(line.sector))),
        "output": (1.2, lambda line: Cell(amount(line.output), line.output)),
        "range": (2.2, span),
        "share_of_nation": (
            1.2,
            lambda line: Cell(share(line, line.output), line.output / (line.national_output or 1)),
        ),
        "basis": (1.5, lambda line: basis({"sector": line.sector})),
    }
    names = (
        ["sector", "share_of_nation", "range"]
        if of_shares
        else ["sector", "output", "range", "share_of_nation"]
    )
    notes = author.caveats([line.sector for line in province.lines])
    if any(line.basis for line in province.lines):
        names.append("basis")
        notes = [voice.say("basis.kinds_of_line"), *notes]
    return Table(
        "accounts-table",
        voice.say("table.shares.title" if of_shares else "table.accounts.title"),
        [
            Column(voice.say(f"column.{name}"), name not in ("sector", "basis"), columns[name][0])
            for name in names
        ],
        [[columns[name][1](line) for name in names] for line in province.lines],
        "" if of_shares else voice.say("table.accounts.subtitle", unit=amount.unit),
        notes,
    )
