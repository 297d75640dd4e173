"""The validation page: every study at a glance, then each one table by table."""

from collections import defaultdict
from collections.abc import Sequence

from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.model import VERDICTS
from reportgen.render.document import Block, Bullets, Cell, Column, Document, Paragraph, Section, Table
from reportgen.render.language.check_wording import verdict_key, verdict_text
from reportgen.render.language.voice import NO_FIGURE, Voice
from reportgen.render.pages.atlas import Entry
from reportgen.render.sections.comparison import (
    audit_blocks,
    page_link,
    study_columns,
    study_row,
    summary_blocks,
    verdict_blocks,
)


def validation_document(voice: Voice, entries: Sequence[Entry]) -> Document:
    """Returns the page, with a section for each study that covers one of these provinces."""
    verdict_rows, count_rows, sections = [], [], []
    for number, group in enumerate(_by_study(entries), start=1):
        if (check := group[0].summary.check) is None:
            continue
        names = str(voice.listed([voice.text(entry.summary.name) for entry in group]))
        anchor = f"study-{number}"
        verdict_rows.append(
            study_row(voice, check, names, f"{voice.language}/validation/index.html#{anchor}")
        )
        counts = [*map(check.count, reversed(VERDICTS)), len(check.faults)]
        count_rows.append([Cell(names), *(_count(voice, count) for count in counts)])
        blocks = [*summary_blocks(voice, check), *verdict_blocks(voice, check, anchor)]
        if check.slug:
            built_language = group[0].page.partition("/")[0]  # the province may lack pages in this one
            blocks.append(page_link(voice, check, built_language))
        else:  # summarised by 0.1.0, which had no study pages
            blocks += audit_blocks(voice, check)
        sections.append(Section(anchor, names, blocks))

    opening = Section("at-a-glance", voice.say("validation.glance"), _glance(voice, verdict_rows, count_rows))
    title, subtitle = voice.say("validation.title"), voice.say("validation.subtitle")
    return Document("validation", title, subtitle, [opening, rules_section(voice), *sections])


def _by_study(entries: Sequence[Entry]) -> list[list[Entry]]:
    """Returns the provinces that each study covers, beginning with the one that holds its figures."""
    groups: dict[str, list[Entry]] = defaultdict(list)

    def holders_first(entry: Entry) -> tuple[bool, str]:
        return entry.summary.slug != entry.summary.study_slug, entry.summary.slug

    for entry in sorted(entries, key=holders_first):
        groups[entry.summary.study_slug].append(entry)
    return list(groups.values())


def _glance(voice: Voice, verdict_rows: list[list[Cell]], count_rows: list[list[Cell]]) -> list[Block]:
    """Returns a table of each study's two verdicts, and one of the counts behind the first."""
    if not verdict_rows:
        return [Paragraph(voice.prose("validation.none"))]
    study = Column(voice.say("column.study"), numeric=False)
    counted = [Column(verdict_text(voice, verdict)) for verdict in reversed(VERDICTS)]
    counted.append(Column(voice.say("column.faults")))
    return [
        Table("glance", voice.say("table.glance.title"), study_columns(voice), verdict_rows),
        Table("counts", voice.say("table.glance.subtitle"), [study, *counted], count_rows),
    ]


def _count(voice: Voice, count: int) -> Cell:
    return Cell(voice.number(count) if count else NO_FIGURE, count)


def rules_section(voice: Voice) -> Section:
    """Returns the rules by which verdicts are given, with their thresholds."""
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
