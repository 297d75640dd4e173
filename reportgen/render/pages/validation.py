"""The validation page: every study at a glance, then each one table by table."""

from collections import defaultdict
from collections.abc import Sequence

from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.model import VERDICTS
from reportgen.render.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Document,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.check_wording import verdict_key, verdict_text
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
    verdict_rows, count_rows, sections = [], [], []
    for number, group in enumerate(_by_study(entries), start=1):
        if (check := group[0].summary.check) is None:
            continue
        names = str(voice.listed([voice.text(entry.summary.name) for entry in group]))
        anchor, label = f"study-{number}", study_label(voice, check)
        if caveats := disclosures(voice, check):
            label = f"{label}. {caveats}"
        study = Cell(f"{names}\n{label}", link=f"{voice.language}/validation/index.html#{anchor}")
        verdict_rows.append(
            [study, *(Cell(one.value, badge=one.badge) for one in verdict_facts(voice, check))]
        )
        counts = [*map(check.count, reversed(VERDICTS)), len(check.faults)]
        count_rows.append([Cell(names), *(_count(voice, count) for count in counts)])
        blocks = [*summary_blocks(voice, check), *verdict_blocks(voice, check, anchor)]
        if check.slug:
            blocks.append(page_link(voice, check, group[0].page.partition("/")[0]))
        else:  # summarised by 0.1.0, which had no study pages
            blocks += audit_blocks(voice, check)
        sections.append(Section(anchor, names, blocks))

    opening = Section("at-a-glance", voice.say("validation.glance"), _glance(voice, verdict_rows, count_rows))
    title, subtitle = voice.say("validation.title"), voice.say("validation.subtitle")
    return Document("validation", title, subtitle, [opening, rules_section(voice), *sections])


def _by_study(entries: Sequence[Entry]) -> list[list[Entry]]:
    """Returns the provinces that each study covers, beginning with the one that holds its figures."""
    groups: dict[str, list[Entry]] = defaultdict(list)
    for entry in sorted(
        entries, key=lambda one: (one.summary.slug != one.summary.study_slug, one.summary.slug)
    ):
        groups[entry.summary.study_slug].append(entry)
    return list(groups.values())


def _glance(voice: Voice, verdict_rows: list[list[Cell]], count_rows: list[list[Cell]]) -> list[Block]:
    """Returns a table of each study's two verdicts, and one of the counts behind the first."""
    if not verdict_rows:
        return [Paragraph(voice.prose("validation.none"))]
    study = Column(voice.say("column.study"), numeric=False)
    of_study = [Column(voice.say(f"verdict.of_{part}"), numeric=False) for part in ("tables", "conclusions")]
    counted = [Column(verdict_text(voice, verdict)) for verdict in reversed(VERDICTS)]
    counted.append(Column(voice.say("column.faults")))
    return [
        Table("glance", voice.say("table.glance.title"), [study, *of_study], verdict_rows),
        Table("counts", voice.say("table.glance.subtitle"), [study, *counted], count_rows),
    ]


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
