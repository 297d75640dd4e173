"""A published study's own page, which its authors could check line by line."""

from urllib.parse import quote

from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.studies.tables import redone_tables
from reportgen.inputs.province.input_dependencies import fingerprint, input_hashes
from reportgen.inputs.province.paper import study_path
from reportgen.inputs.units import parse_unit
from reportgen.render.document import Block, Document, Fact, Link, Links, Paragraph, Section
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import grade_key, grade_name, worst_grade
from reportgen.render.language.voice import Voice
from reportgen.render.pages.validation import rules_section
from reportgen.render.sections.comparison import (
    audit_blocks,
    disclosures,
    left_out_blocks,
    study_label,
    verdict_facts,
    verdict_paragraphs,
    verdict_tables,
)
from reportgen.render.sections.downloads import downloads_section
from reportgen.render.sections.study.conclusions import conclusions_section
from reportgen.render.sections.study.delta import delta_section
from reportgen.render.sections.study.policy import policy_blocks
from reportgen.render.sections.study.tables import TableWriter

DOWNLOADS = ("comparisons.csv", "figures.csv", "conclusions.csv")


def study_document(voice: Voice, study: Study, check: CrossCheck) -> Document:
    """Returns the page: the verdicts, what the study did, and its conclusions and tables beside ours."""
    provinces, path = [study.province, *study.partners], study_path(check.slug)
    grade = worst_grade(provinces)
    names = voice.listed([voice.text(province.config.name) for province in provinces])
    sections = [
        Section("summary", voice.say("study.summary"), verdict_paragraphs(voice, check)),
        _about(voice, study, check),
        conclusions_section(voice, study, check),
        _tables(voice, study, check),
        delta_section(voice, study),
        Section("verdicts", voice.say("study.verdicts"), verdict_tables(voice, check, "verdicts")),
        Section("audit", voice.say("audit.title"), audit_blocks(voice, check)),
        rules_section(voice),
        downloads_section(voice, path, DOWNLOADS, messages="study.download"),
    ]
    label = study_label(voice, check)
    return Document(
        path=path,
        title=label[:1].upper() + label[1:],
        subtitle=voice.say("study.subtitle", names=names),
        sections=[section for section in sections if section and section.blocks],
        facts=[
            *verdict_facts(voice, check),
            Fact(voice.say("fact.grade"), grade_name(voice, grade), grade_key(grade)),
            Fact(voice.say("study.their_table"), voice.year(check.year)),
            Fact(voice.say("study.our_table"), voice.year(check.our_year)),
            Fact(voice.say("fact.method"), method_label(voice, study.province.config.method)),
        ],
        warning=str(sentences(voice.say(f"grade.{grade_key(grade)}.warning"), disclosures(voice, check))),
        styles=["assets/study.css"],
        fingerprint=fingerprint(input_hashes(study.province.folder)),
    )


def _about(voice: Voice, study: Study, check: CrossCheck) -> Section:
    """Returns the study's reference, its question, data and method, and how our run differs."""
    paper = study.paper
    texts = {
        "reference": check.citation,
        "question": paper.question,
        "data": paper.data,
        "method": paper.method,
        "differences": paper.differences,
    }
    parts = {name: Prose.of(voice.text(text)) for name, text in texts.items() if text}
    parts["regrouped"] = sentences(*map(voice.text, check.regrouped))
    blocks: list[Block] = [
        Paragraph(sentences(voice.prose(f"study.about.{name}"), text)) for name, text in parts.items() if text
    ]
    if check.doi:
        blocks.insert(1, Links([Link(f"\u200edoi:{check.doi}", f"https://doi.org/{quote(check.doi)}")]))
    if paper.question or paper.data or paper.method:
        blocks.append(Paragraph(voice.prose("study.about.our_words"), "note"))
    return Section("about", voice.say("study.about.title"), blocks)


def _tables(voice: Voice, study: Study, check: CrossCheck) -> Section:
    """Returns the study's tables beside ours, after a list of those that cannot be compared."""
    writer = TableWriter(voice, check, voice.unit_of_year(parse_unit(study.province.config.unit), check.year))
    tables = redone_tables(study)
    shown = {view for table in tables for column in table.columns for view in column.views}
    left_out = [
        comparison
        for comparison in check.comparisons
        if comparison not in shown
        and comparison.verdict == "not comparable"
        and comparison.counted
        and not comparison.totals
    ]
    blocks: list[Block] = left_out_blocks(voice, check, left_out)
    for number, table in enumerate(tables, start=1):
        blocks += writer.blocks(table, f"redone-{number}")
    return Section("tables", voice.say("study.tables.title"), [*blocks, *policy_blocks(voice, study, check)])
