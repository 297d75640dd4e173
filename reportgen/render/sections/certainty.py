"""How sure the findings are: the draws, and the same province under every method."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from reportgen.analysis.evaluation.measured import accounts_kind, measured_ranges, unseen_ranges
from reportgen.analysis.sensitivity import MethodRun
from reportgen.core.methods import BEST
from reportgen.core.model_error import COVERAGE, LIKELY
from reportgen.render.charts.bars import Bar, DotRow, dot_rows
from reportgen.render.document import Block, Cell, Chart, Column, Paragraph, Section, Table
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import errors_of
from reportgen.render.language.voice import NO_FIGURE
from reportgen.render.sections.author import PER_DEMAND, Author, CellOf, Row

KEY_BARS = 6  # in the chart of the likeliest key sectors


def certainty_section(author: Author) -> Section:
    """Returns how the ranges were drawn, each sector's range, and the likeliest key sectors."""
    voice, report = author.voice, author.report
    accounts, others = report.estimate.accounts, [method_label(voice, name) for name in report.draws.methods]
    has_ranges = (accounts.shares_high > accounts.shares_low).any()
    intro = sentences(
        voice.prose("certainty.draws", draws=report.draws.count, coverage=voice.share(COVERAGE)),
        voice.prose("certainty.ranges" if has_ranges else "certainty.no_ranges"),
        voice.prose("certainty.others", methods=voice.listed(others)) if others else _coverage(author),
    )
    columns = {
        "output_multiplier": author.numbers("output_multiplier"),
        "range": _interval(author, "output_multiplier", decimals=2),
        "import_range": author.numbers("import_total", decimals=0, times=PER_DEMAND),
        "its_range": _interval(author, "import_total", decimals=0, times=PER_DEMAND),
    }
    blocks: list[Block] = [
        Paragraph(intro),
        Paragraph(voice.prose("certainty.left_out", year=voice.year(report.province.national.year))),
    ]
    if not report.is_broad:
        columns["key_probability"] = author.percents("key_probability", 0)
        blocks.append(_key_probability_chart(author))
    blocks.append(author.table("ranges", author.ranked("output"), columns))
    return Section("certainty", voice.say("certainty.title"), blocks)


def _coverage(author: Author) -> Prose:
    """Returns how often ranges held the truth when tested on accounts like these."""
    report, voice = author.report, author.voice
    kind = accounts_kind(report.estimate.region.value_added is not None, report.is_broad)
    coverages, unseen = (
        sorted(score.multiplier_coverage for score in measured_ranges(kind)),
        unseen_ranges(kind),
    )
    return sentences(
        voice.prose("certainty.tested", held=voice.share_range(coverages[0], coverages[-1])),
        voice.prose("certainty.unseen", held=voice.share(unseen.multiplier_coverage), dataset=unseen.dataset),
    )


def _key_probability_chart(author: Author) -> Chart:
    """Returns bars of the chance of being a key sector, among those that are fit to name."""
    voice, roles = author.voice, author.report.roles
    nameable = {
        sector.id
        for sector, is_nameable in zip(author.report.estimate.sectors, roles.nameable, strict=True)
        if is_nameable
    }
    rows = [row for row in author.ranked("key_probability") if row["sector"].id in nameable][:KEY_BARS]
    bars = [
        Bar(author.label(row["sector"]), [row["key_probability"]], voice.percent(row["key_probability"]))
        for row in rows
    ]
    title = voice.say("chart.key_probability.title", count=len(author.report.findings.key_sectors))
    return author.bar_chart(
        "key_probability", title, bars, reference=(LIKELY, voice.say("chart.key_probability.reference"))
    )


def method_blocks(author: Author) -> list[Block]:
    """Returns the province's results under every method: a table, and for a textbook method a chart too."""
    runs = sorted(author.report.methods, key=lambda run: -run.mean_multiplier)
    table = _methods_table(author, runs)
    if author.report.estimate.method == BEST:
        return [replace(table, minor=True)]  # beside the best estimate, worse ones are only for reference
    return [_methods_chart(author, runs), table]


def _methods_chart(author: Author, runs: Sequence[MethodRun]) -> Chart:
    """Returns a row of dots for each method: its sectors' multipliers, and their mean."""
    voice, present = author.voice, author.report.estimate.table.present
    dots = [
        DotRow(
            method_label(voice, run.method, run.delta),
            run.multipliers[present].tolist(),
            run.mean_multiplier,
            voice.number(run.mean_multiplier, 2),
            run.own,
        )
        for run in runs
    ]
    keys = voice.say("chart.methods.sector"), voice.say("chart.methods.mean"), voice.say("chart.methods.own")
    return Chart(
        "methods",
        voice.say("chart.methods.title", low=dots[-1].text, high=dots[0].text),
        voice.say("chart.methods.subtitle"),
        voice.say("chart.methods.reading"),
        partial(dot_rows, dots=dots, keys=keys),
    )


def _methods_table(author: Author, runs: Sequence[MethodRun]) -> Table:
    """Returns each method's headline figures, its measured error and, on fine lines, its key sectors."""
    voice, report = author.voice, author.report
    sectors = report.estimate.sectors
    columns = [
        Column(voice.say("column.method"), numeric=False, weight=1.7),
        Column(voice.say("column.mean_multiplier"), weight=1),
        Column(voice.say("column.share_of_inputs"), weight=1),
        Column(voice.say("column.measured_error"), weight=1.4),
    ]
    rows = [
        [
            Cell(method_label(voice, run.method, run.delta), badge="key" if run.own else ""),
            Cell(voice.number(run.mean_multiplier, 2), run.mean_multiplier),
            Cell(voice.percent(run.import_share), run.import_share),
            _error_cell(author, run),
        ]
        for run in runs
    ]
    notes = []
    if not report.is_broad:
        names = {sector.id: author.label(sector) for sector in sectors}
        columns.append(Column(voice.say("column.key_sectors"), numeric=False, weight=4.6))
        for row, run in zip(rows, runs, strict=True):
            row.append(Cell(voice.with_semicolons(names[key] for key in run.key_sectors) or NO_FIGURE))
        ever_key = {key for run in runs for key in run.key_sectors}
        notes = author.caveats([sector for sector in sectors if sector.id in ever_key])
    title, subtitle = voice.say("table.methods.title"), voice.say("table.methods.subtitle")
    return Table("methods-table", title, columns, rows, subtitle, notes, appendix=True)


def _error_cell(author: Author, run: MethodRun) -> Cell:
    """Returns the range of a method's measured errors over the data sets."""
    voice = author.voice
    errors = [measured.error for measured in errors_of(author.report, run, with_unseen=True)]
    if not errors:
        return Cell(NO_FIGURE)
    return Cell(voice.between(voice.percent(min(errors), 1), voice.percent(max(errors), 1)), min(errors))


def _interval(author: Author, measure: str, decimals: int, times: float = 1) -> CellOf:
    """Returns a maker of cells that hold this measure's range."""
    voice = author.voice

    def cell(row: Row) -> Cell:
        low, high = row[f"{measure}_lower"], row[f"{measure}_upper"]
        return Cell(
            voice.between(voice.number(low * times, decimals), voice.number(high * times, decimals)), low
        )

    return cell
