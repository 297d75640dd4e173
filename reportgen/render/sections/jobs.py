"""Who works where, how many jobs new spending supports, and the user's further accounts."""

from dataclasses import replace

from reportgen.analysis.jobs import measured_errors
from reportgen.analysis.measures import JOBS, Measure
from reportgen.inputs.statistics import WORKERS_YEAR
from reportgen.render.charts.bars import Bar
from reportgen.render.document import Block, Cell, Column, Paragraph, Section, Table
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.sections.author import BARS, ROUND_SUM, Author, Row, sector_column

FEWEST_BARS = 4
DIGITS = 2  # that an estimate of jobs can claim


def jobs_section(author: Author) -> Section | None:
    """Returns jobs and the user's further accounts, or None if the province has neither."""
    voice, report = author.voice, author.report
    further = [
        _further_table(author, measure) for measure in report.estimate.measures.values() if measure.name
    ]
    if JOBS not in report.results:
        return Section("jobs", voice.say("jobs.further_title"), further) if further else None
    intro = sentences(_workers(author), voice.prose("jobs.supported", amount=author.round_sum))
    blocks: list[Block] = [Paragraph(intro)]
    rates = report.results[f"{JOBS}_multiplier"]
    bars = [
        Bar(author.label(sector), [rates[sector.id]], author.jobs(rates[sector.id]))
        for sector in report.advice.for_jobs[:BARS]
    ]
    if len(bars) >= FEWEST_BARS:
        title = voice.say("chart.jobs_supported.title", amount=author.round_sum)
        blocks.append(author.bar_chart("jobs_supported", title, bars))
    return Section(
        "jobs", voice.say("jobs.title"), [*blocks, _table(author), *further], short=voice.say("jobs.short")
    )


def jobs_with_range(author: Author, row: Row) -> Cell:
    """Returns the jobs that a round sum of spending supports, and their range."""
    rate, low, high = (author.jobs(row[f"{JOBS}_multiplier{end}"]) for end in ("", "_lower", "_upper"))
    text = rate
    if low != high:
        text = author.voice.say("jobs.with_range", jobs=rate, range=author.voice.between(low, high))
    return Cell(text, row[f"{JOBS}_multiplier"])


def _workers(author: Author) -> Prose:
    """Returns how many work in the province, and whether that is given or modelled."""
    voice, report = author.voice, author.report
    jobs = voice.significant_digits(report.results[JOBS].sum(), DIGITS)
    if not report.jobs_are_modelled:
        return voice.prose("jobs.given", jobs=jobs)
    misplaced = {group: voice.share(scores["misplaced"]) for group, scores in measured_errors().items()}
    return voice.prose("jobs.from_the_survey", jobs=jobs, year=voice.year(WORKERS_YEAR), **misplaced)


def _table(author: Author) -> Table:
    """Returns each sector's workers, and the jobs and income that spending on it supports."""
    voice = author.voice

    def workers(row: Row) -> Cell:
        if not author.report.jobs_are_modelled:
            return Cell(voice.number(row[JOBS]), row[JOBS])
        count, low, high = (
            voice.significant_digits(row[f"{JOBS}{end}"], DIGITS) for end in ("", "_lower", "_upper")
        )
        return Cell(f"{count}\n{voice.between(low, high)}", row[JOBS])

    columns = {
        "employment": workers,
        "job_share": author.shares_of_total(JOBS),
        "jobs_supported": lambda row: jobs_with_range(author, row),
        "income_kept": author.percents("value_added_multiplier", 0),
    }
    table = author.table("jobs", author.ranked(JOBS), columns)
    return replace(table, notes=[voice.say("brief.jobs_note", amount=author.round_sum), *table.notes])


def _further_table(author: Author, measure: Measure) -> Table:
    """Returns one of the user's own accounts by sector, with what a round sum of spending brings of it."""
    voice, round_sum = author.voice, ROUND_SUM * author.denomination.worth
    rows = []
    for row in author.ranked(measure.id):
        values = row[measure.id], row[f"{measure.id}_multiplier"] * round_sum
        cells = [Cell(voice.significant(value), value) for value in values]
        rows.append([Cell(author.label(row["sector"])), *cells])
    columns = [
        sector_column(voice),
        Column(voice.say("jobs.further_amount")),
        Column(voice.say("jobs.further_multiplier", amount=author.round_sum), weight=2),
    ]
    title = voice.say("format.with_value", name=measure.name, value=measure.unit)
    number = list(author.report.estimate.measures).index(measure.id)
    return Table(f"account-{number}-table", title, columns, rows)
