"""The validation page: every study at a glance, then each one table by table."""

from collections import defaultdict
from collections.abc import Sequence

from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.model import VERDICTS
from reportgen.render.document import (
    Bullets,
    Cell,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.check_wording import verdict_key, verdict_text
from reportgen.render.language.prose import sentences
from reportgen.render.language.voice import Voice
from reportgen.render.pages.home import Entry
from reportgen.render.sections.comparison import (
    audit_blocks,
    disclosures,
    page_link,
    study_label,
    summary_blocks,
    verdict_blocks,
    verdict_facts,
)


def validation_document(voice: Voice, entries: Sequence[Entry]) -> Document:
    by_study: dict[str, list[Entry]] = defaultdict(list)
    for entry in sorted(
        entries, key=lambda entry: (entry.summary.slug != entry.summary.study_slug, entry.summary.slug)
    ):
        by_study[entry.summary.study_slug].append(entry)
    rows, sections = [], []
    for number, group in enumerate(by_study.values(), start=1):
        if (check := group[0].summary.check) is None:
            continue
        names, anchor = (
            str(voice.listed([voice.text(entry.summary.name) for entry in group])),
            f"study-{number}",
        )
        told = disclosures(voice, check)
        stop = "." if told else ""
        rows.append(
            [
                Cell(
                    f"{names}\n{sentences(study_label(voice, check) + stop, told)}",
                    link=f"{voice.language}/validation/index.html#{anchor}",
                ),
                *(Cell(fact.value, badge=fact.badge) for fact in verdict_facts(voice, check)),
                *(_count(voice, check.count(verdict)) for verdict in reversed(VERDICTS)),
                _count(voice, len(check.faults)),
            ]
        )
        blocks = [*summary_blocks(voice, check), *verdict_blocks(voice, check, anchor)]
        if check.slug:
            blocks.append(page_link(voice, check, group[0].page.partition("/")[0]))
        else:  # summarised by a version without study pages
            blocks += audit_blocks(voice, check)
        sections.append(Section(anchor, names, blocks))

    columns = [
        Column(voice.say(key), False)
        for key in ("column.study", "verdict.of_tables", "verdict.of_conclusions")
    ]
    columns += [
        *(Column(verdict_text(voice, verdict)) for verdict in reversed(VERDICTS)),
        Column(voice.say("column.faults")),
    ]
    glance = Table(
        "glance", voice.say("table.glance.title"), columns, rows, voice.say("table.glance.subtitle")
    )
    opening = Section(
        "at-a-glance",
        voice.say("validation.glance"),
        [glance if rows else Paragraph(voice.prose("validation.none"))],
    )
    title, subtitle = voice.say("validation.title"), voice.say("validation.subtitle")
    return Document("validation", title, subtitle, [opening, rules_section(voice), *sections])


def _count(voice: Voice, count: int) -> Cell:
    return Cell(voice.number(count) if count else "–", count)


def rules_section(voice: Voice) -> Section:
    limits = {
        "spearman": voice.trimmed(verdicts.MIN_SPEARMAN),
        "level": voice.share(verdicts.MAX_LEVEL_GAP),
        "gap": voice.share(verdicts.MAX_SECTOR_GAP),
        "overlap": voice.share(verdicts.MIN_SET_OVERLAP),
    }
    rules = [
        voice.prose(f"validation.rule.{verdict_key(verdict)}", **limits) for verdict in reversed(VERDICTS)
    ]
    evidence = [
        voice.prose(f"validation.evidence.{key}")
        for key in ("once", "text", "misprints", "whole", "conclusions")
    ]
    return Section("rules", voice.say("validation.rules"), [Bullets(rules), Bullets(evidence)])
