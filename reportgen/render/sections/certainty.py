"""How sure the findings are: the draws, and the same province under every method."""

from dataclasses import replace
from functools import partial

from reportgen.analysis.evaluation.measured import accounts_kind, measured_ranges, unseen_ranges
from reportgen.core.methods import BEST
from reportgen.core.model_error import COVERAGE, LIKELY
from reportgen.render.charts.bars import Bar, DotRow, dot_rows
from reportgen.render.document import Block, Cell, Chart, Column, Paragraph, Section, Table
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import errors_of
from reportgen.render.sections.author import Author, CellOf

KEY_BARS = 6


def certainty_section(author: Author) -> Section:
    voice, report = author.voice, author.report
    accounts, others = report.estimate.accounts, [method_label(voice, name) for name in report.draws.methods]
    intro = sentences(
        voice.prose("certainty.draws", draws=report.draws.count, coverage=voice.share(COVERAGE)),
        voice.prose(
            "certainty.ranges"
            if (accounts.shares_high > accounts.shares_low).any()
            else "certainty.no_ranges"
        ),
        voice.prose("certainty.others", methods=voice.listed(others)) if others else _coverage(author),
    )
    columns = {
        "output_multiplier": author.numbers("output_multiplier"),
        "range": _interval(author, "output_multiplier", 2, 1),
        "import_range": author.numbers("import_total", 0, 100),
        "its_range": _interval(author, "import_total", 0, 100),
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
    report, voice = author.report, author.voice
    kind = accounts_kind(report.estimate.region.value_added is not None, report.is_broad)
    held, unseen = sorted(each.multiplier_coverage for each in measured_ranges(kind)), unseen_ranges(kind)
    return sentences(
        voice.prose("certainty.tested", held=voice.share_range(held[0], held[-1])),
        voice.prose("certainty.unseen", held=voice.share(unseen.multiplier_coverage), dataset=unseen.dataset),
    )


def _key_probability_chart(author: Author) -> Chart:
    voice, roles = author.voice, author.report.roles
    fit = {
        sector.id
        for sector, large in zip(author.report.estimate.sectors, roles.nameable, strict=True)
        if large
    }
    rows = [row for row in author.ranked("key_probability") if row["sector"].id in fit][:KEY_BARS]
    bars = [
        Bar(author.label(row["sector"]), [row["key_probability"]], voice.percent(row["key_probability"]))
        for row in rows
    ]
    title = voice.say("chart.key_probability.title", count=len(author.report.findings.key_sectors))
    return author.bar_chart(
        "key_probability", title, bars, reference=(LIKELY, voice.say("chart.key_probability.reference"))
    )


def method_blocks(author: Author) -> list[Block]:
    voice, report = author.voice, author.report
    runs, present = (
        sorted(report.methods, key=lambda run: -run.mean_multiplier),
        report.estimate.table.present,
    )
    names = {sector.id: author.label(sector) for sector in report.estimate.sectors}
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
    chart = Chart(
        "methods",
        voice.say("chart.methods.title", low=dots[-1].text, high=dots[0].text),
        voice.say("chart.methods.subtitle"),
        voice.say("chart.methods.reading"),
        partial(dot_rows, dots=dots, keys=keys),
    )
    rows = []
    for run, row in zip(runs, dots, strict=True):
        errors = sorted(found.error for found in errors_of(report, run, with_unseen=True))
        error = voice.between(voice.percent(errors[0], 1), voice.percent(errors[-1], 1)) if errors else "–"
        rows.append(
            [
                Cell(row.label, badge="key" if run.own else ""),
                Cell(row.text, run.mean_multiplier),
                Cell(voice.percent(run.import_share), run.import_share),
                Cell(error, errors[0] if errors else None),
                Cell(voice.with_semicolons(names[sector] for sector in run.key_sectors) or "–"),
            ]
        )
    headers = [("method", False, 1.7), ("mean_multiplier", True, 1), ("share_of_inputs", True, 1)]
    headers += [("measured_error", True, 1.4), ("key_sectors", False, 4.6)]
    columns = [Column(voice.say(f"column.{name}"), numeric, weight) for name, numeric, weight in headers]
    notes = author.caveats(
        [s for s in report.estimate.sectors if any(s.id in run.key_sectors for run in runs)]
    )
    title, subtitle = voice.say("table.methods.title"), voice.say("table.methods.subtitle")
    if report.is_broad:
        columns, rows, notes = columns[:-1], [row[:-1] for row in rows], []
    table = Table("methods-table", title, columns, rows, subtitle, notes, appendix=True)
    # Beside the best estimate, worse ones are only for reference.
    return [replace(table, minor=True)] if report.estimate.method == BEST else [chart, table]


def _interval(author: Author, measure: str, decimals: int, times: float) -> CellOf:
    voice = author.voice
    return lambda row: Cell(
        voice.between(
            *(voice.number(row[f"{measure}_{end}"] * times, decimals) for end in ("lower", "upper"))
        ),
        row[f"{measure}_lower"],
    )
