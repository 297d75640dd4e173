"""The comparison with a published study in brief, for a province's report and the pages that list studies."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import get_args

from reportgen.analysis.studies.model import VERDICTS, Comparison, CrossCheck, Outcome
from reportgen.inputs.province.paper import study_path
from reportgen.render.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Fact,
    Heading,
    Link,
    Links,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.check_wording import (
    conclusions_text,
    correction_text,
    fault_text,
    mean_cells,
    order_cells,
    reason_text,
    subject_text,
    table_name,
    table_number,
    verdict_key,
    verdict_text,
)
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.voice import Voice

# Conclusions borrow the colours of the verdicts on tables. Any other outcome is grey.
OUTCOME_BADGES = {"holds": "consistent", "fails": "differs"}


def comparison_section(voice: Voice, check: CrossCheck) -> Section:
    """Returns the section of a report that sums up the study of its province."""
    verdict, *details = summary_blocks(voice, check)
    claims = [
        voice.prose(
            "comparison.claim_line", claim=claim.text, outcome=voice.say(f"study.outcome.{claim.standing}")
        )
        for claim in check.claims
    ]
    blocks = [
        verdict,
        *([Bullets(claims)] if claims else []),
        *details,
        Paragraph(voice.prose("comparison.apart"), "note"),
        page_link(voice, check, voice.language),
    ]
    return Section("comparison", voice.say("comparison.title"), blocks)


def summary_blocks(voice: Voice, check: CrossCheck) -> list[Block]:
    """Returns the verdicts in paragraphs, then notes of regrouped sectors and of the citation."""
    notes = [sentences(*map(voice.text, check.regrouped)), citation(voice, check)]
    return [*verdict_paragraphs(voice, check), *(Paragraph(note, "note") for note in notes if note)]


def page_link(voice: Voice, check: CrossCheck, language: str) -> Links:
    """Returns the link to the study's own page in this language."""
    target = f"{language}/{study_path(check.slug)}/index.html"
    return Links([Link(voice.say("comparison.page"), target, voice.say("comparison.page_detail"))])


def study_label(voice: Voice, check: CrossCheck) -> str:
    return voice.text(check.label) if check.label else voice.say("comparison.the_study")


def citation(voice: Voice, check: CrossCheck) -> Prose:
    return sentences(
        voice.text(check.citation) if check.citation else None, check.doi and f"\u200edoi:{check.doi}\u200e"
    )


def overall_verdict(voice: Voice, check: CrossCheck) -> Prose:
    """Returns the verdicts on a study's tables and on its conclusions in sentences, with their caveats."""
    tables = voice.prose(f"comparison.overall.{verdict_key(check.verdict)}", study=study_label(voice, check))
    return sentences(tables, claims_summary(voice, check), disclosures(voice, check))


def verdict_facts(voice: Voice, check: CrossCheck) -> list[Fact]:
    """Returns the two verdicts as labelled badges: on the study's tables, then on its conclusions."""
    badge = OUTCOME_BADGES.get(check.conclusions_verdict, "undecided")
    return [
        Fact(voice.say("verdict.of_tables"), verdict_text(voice, check.verdict), verdict_key(check.verdict)),
        Fact(voice.say("verdict.of_conclusions"), conclusions_text(voice, check), badge),
    ]


def study_columns(voice: Voice) -> list[Column]:
    """Returns the columns of a table of `study_row`s."""
    headers = ("column.study", "verdict.of_tables", "verdict.of_conclusions")
    return [Column(voice.say(header), numeric=False) for header in headers]


def study_row(voice: Voice, check: CrossCheck, provinces: str, link: str) -> list[Cell]:
    """Returns a study's row in a list of studies: its provinces, name and caveats, then its two verdicts."""
    label = study_label(voice, check)
    if caveats := disclosures(voice, check):
        label = f"{label}. {caveats}"
    verdicts = [Cell(fact.value, badge=fact.badge) for fact in verdict_facts(voice, check)]
    return [Cell(f"{provinces}\n{label}", link=link), *verdicts]


def disclosures(voice: Voice, check: CrossCheck) -> Prose:
    """Returns the caveats that go with the verdicts wherever they appear."""
    return sentences(*(voice.say(f"mark.in_verdict.{mark}") for mark in check.marks if mark != "corrected"))


def verdict_paragraphs(voice: Voice, check: CrossCheck) -> list[Block]:
    """Returns two paragraphs: the verdicts, and the counts of columns behind them."""
    years = {"theirs": voice.year(check.year), "ours": voice.year(check.our_year)}
    other_year = voice.prose("comparison.other_year", **years) if check.year != check.our_year else None
    return [
        Paragraph(overall_verdict(voice, check)),
        Paragraph(sentences(columns_summary(voice, check), other_year)),
    ]


def columns_summary(voice: Voice, check: CrossCheck) -> Prose:
    """Returns how many printed columns have each verdict, in sentences."""
    counts = {verdict: check.count(verdict) for verdict in reversed(VERDICTS) if check.count(verdict)}
    if check.verdict == "not comparable":
        return sentences(
            *dict.fromkeys(voice.say(f"reason.{comparison.reason}") for comparison in check.comparisons)
        )
    phrases = [
        voice.say(f"comparison.count.{verdict_key(key)}", count=count) for key, count in counts.items()
    ]
    matched = sum(comparison.matched_by is not None for comparison in check.comparisons)
    return sentences(
        voice.prose("comparison.columns", count=sum(counts.values()), counts=voice.listed(phrases))
        if phrases
        else None,
        voice.prose("comparison.by_baseline", count=matched) if matched else None,
        voice.prose("comparison.corrections", count=len(check.corrections)) if check.corrections else None,
    )


def claims_summary(voice: Voice, check: CrossCheck) -> Prose:
    """Returns the verdict on a study's conclusions, and how many of them hold. Empty if none is recorded."""
    counts = Counter(claim.standing for claim in check.claims)
    if counts.total() < 2:
        return sentences(*(voice.prose(f"comparison.only_claim.{outcome}") for outcome in counts))
    phrases = [
        voice.say(f"comparison.claim.{key}", count=counts[key]) for key in get_args(Outcome) if counts[key]
    ]
    return sentences(
        voice.prose(f"comparison.conclusions.{check.conclusions_verdict}"),
        voice.prose("comparison.claims", count=counts.total(), counts=voice.listed(phrases)),
    )


def verdict_blocks(voice: Voice, check: CrossCheck, name: str) -> list[Block]:
    """Returns a row for each comparison, and a sentence for each kind of figure that cannot have one."""
    shown = _tabulated(check)
    left_out = left_out_blocks(
        voice, check, [comparison for comparison in check.comparisons if comparison not in shown]
    )
    return [*verdict_tables(voice, check, name), *left_out]


def verdict_tables(voice: Voice, check: CrossCheck, name: str) -> list[Block]:
    """Returns a table of the tests, and one in the appendix of the comparisons that are not counted."""
    tests = [
        comparison
        for comparison in _tabulated(check)
        if comparison.counted and comparison.verdict != "not comparable"
    ]
    others = [comparison for comparison in _tabulated(check) if comparison not in tests]
    tables: list[Block] = [_verdict_table(voice, check, tests, name)] if tests else []
    if others:
        table = _verdict_table(voice, check, others, f"{name}-record")
        tables.append(replace(table, title=voice.say("table.verdicts.record"), appendix=True))
    return tables


def _tabulated(check: CrossCheck) -> list[Comparison]:
    """Returns the comparisons that have statistics to show."""
    return [
        comparison
        for comparison in check.comparisons
        if comparison.statistics and check.verdict != "not comparable"
    ]


def left_out_blocks(voice: Voice, check: CrossCheck, comparisons: list[Comparison]) -> list[Block]:
    """Returns a list of the tables that are not compared, gathered by their reason."""
    places: dict[str, list[str]] = defaultdict(list)
    for comparison in comparisons:
        alike = [
            other
            for other in comparisons
            if (other.table, other.reason) == (comparison.table, comparison.reason)
        ]
        is_whole = len(alike) == sum(other.table == comparison.table for other in check.comparisons)
        table, subject = table_number(voice, comparison.table), subject_text(voice, comparison.subject)
        places[comparison.reason].append(table if is_whole else f"{table} ({subject})")
    lines = []
    for reason, mentions in places.items():
        tables = list(dict.fromkeys(mentions))
        named = voice.say("comparison.tables", count=len(tables), tables=voice.listed(tables))
        lines.append(voice.prose("comparison.left_out", tables=named, reason=voice.say(f"reason.{reason}")))
    return [Bullets(lines)] if lines else []


def _verdict_table(voice: Voice, check: CrossCheck, comparisons: list[Comparison], name: str) -> Table:
    """Returns a row for each comparison: its verdict and reason, its levels, and its rank correlations."""
    columns = [
        Column(voice.say("column.compared"), numeric=False, weight=6.6),
        Column(voice.say("column.verdict"), numeric=False, weight=2.2),
        *(Column(voice.say(f"column.{key}"), weight=1.3) for key in ("printed", "ours")),
        *(
            Column(voice.say(f"table.verdicts.{key}"), weight=1.45)
            for key in ("national", "order_ours", "order_size", "order_national")
        ),
    ]
    rows = []
    for comparison in comparisons:
        subject = f"{table_name(voice, comparison.table)}: {compared_subject(voice, comparison)}"
        verdict = Cell(verdict_text(voice, comparison.verdict), badge=verdict_key(comparison.verdict))
        figures = [*mean_cells(voice, comparison), *order_cells(voice, comparison)]
        rows.append([Cell(f"{subject}\n{reason_text(voice, comparison)}"), verdict, *map(Cell, figures)])
    title = voice.say("table.verdicts.title", study=study_label(voice, check))
    return Table(
        f"{name}-table", title, columns, rows, notes=[voice.say("table.verdicts.key")], by_sector=False
    )


def audit_blocks(voice: Voice, check: CrossCheck) -> list[Block]:
    """Returns what the audit found in the printed figures, and the misprints that were corrected."""
    blocks: list[Block] = []
    if check.faults:
        blocks += [
            Paragraph(voice.prose("audit.intro")),
            Bullets([fault_text(voice, fault) for fault in check.faults]),
        ]
    if "decoded" in check.marks:
        blocks.append(Paragraph(voice.prose("audit.decoded")))
    elif not check.faults:
        blocks.append(Paragraph(voice.prose("audit.clean")))
    if check.corrections:
        blocks += [
            Heading(voice.say("audit.misprints")),
            Bullets([correction_text(voice, correction) for correction in check.corrections]),
            Paragraph(voice.prose("audit.corrected"), "note"),
        ]
    return blocks


def compared_subject(voice: Voice, comparison: Comparison) -> str:
    """Returns what a comparison is of, and says so if it is compared as shares."""
    subject = subject_text(voice, comparison.subject)
    return voice.say("comparison.as_shares", subject=subject) if comparison.basis == "share" else subject
