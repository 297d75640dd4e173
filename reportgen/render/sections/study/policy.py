"""A study's policy matrices, each printed row above ours."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.studies.printed import TOTAL, PolicyTable
from reportgen.analysis.studies.tables import our_matrix
from reportgen.render.charts.bars import Bar
from reportgen.render.document import Block, Cell, Column, Heading, Paragraph, Table
from reportgen.render.language.check_wording import subject_text, table_name
from reportgen.render.language.voice import NO_FIGURE, Voice
from reportgen.render.sections.study.tables import PairedRow, leader_title, paired_bars, verdict_notes

DECIMALS = 3
LEAST_WEIGHT, LETTERS_TO_A_WEIGHT = 1.15, 9  # of a column, in print
Matrix = dict[tuple[str, str], float]


def policy_blocks(voice: Voice, study: Study, check: CrossCheck) -> Iterator[Block]:
    """Yields a chart of the matrices' totals, if there are several, and then each matrix."""
    matrices = {printed: our_matrix(study, printed, "own") for printed in study.policy_tables}
    if not matrices:
        return
    yield Heading(voice.say("study.policy.title"))
    yield Paragraph(voice.prose("study.policy.intro"))
    if len(matrices) > 1:
        rows = [
            PairedRow(voice.text(matrix.policy_sector.name), matrix.total, ours[TOTAL, TOTAL])
            for matrix, ours in matrices.items()
        ]
        bars = [
            Bar(row.name, [row.ours], voice.number(row.ours), marker=row.printed)
            for row in sorted(rows, key=lambda row: -row.printed)
        ]
        yield paired_bars(
            voice, "policy-totals", leader_title(voice, rows), voice.say("study.policy.unit"), bars
        )
    for number, (printed, ours) in enumerate(matrices.items(), start=1):
        # The first shows how to read them, and the rest would bury the argument.
        yield replace(_table(voice, check, printed, ours, f"policy-{number}"), appendix=number > 1)


def _table(voice: Voice, check: CrossCheck, printed: PolicyTable, ours: Matrix, name: str) -> Table:
    """Returns one matrix, with our row shaded under each printed one."""
    key = printed.table, printed.indicator
    names = {sector.id: voice.text(sector.name) for sector in printed.sectors}
    names[TOTAL] = voice.say("column.total")
    misprints = {fix.place: fix.printed for fix in check.corrections if (fix.table, fix.indicator) == key}

    def printed_cell(origin: str, destination: str) -> Cell:
        if (cell := printed.cells.get((origin, destination))) is None:
            return Cell(NO_FIGURE)
        text = voice.number(cell.value, max(cell.decimals, DECIMALS))
        if (misprint := misprints.get(f"{origin}/{destination}")) is not None:
            text += "\n" + voice.say("study.tables.misprinted", value=voice.trimmed(misprint))
        return Cell(text)

    rows = []
    for origin, label in names.items():
        rows.append([Cell(label), *(printed_cell(origin, destination) for destination in names)])
        own = (Cell(voice.number(ours[origin, destination], DECIMALS), shade=1) for destination in names)
        rows.append([Cell(voice.say("study.policy.ours", name=label)), *own])
    columns = [Column(voice.say("study.policy.corner"), numeric=False, weight=2.8)]
    # A heading breaks only between words, so its longest one sets the column's width.
    columns += [
        Column(
            header, weight=max(LEAST_WEIGHT, *(len(word) / LETTERS_TO_A_WEIGHT for word in header.split()))
        )
        for header in names.values()
    ]
    subject = subject_text(voice, printed.subject)
    notes = verdict_notes(voice, [view for view in check.comparisons if (view.table, view.indicator) == key])
    title = voice.say("study.tables.heading", table=table_name(voice, printed.table), title=subject)
    return Table(name, title, columns, rows, voice.say("study.policy.unit"), notes, by_sector=False)
