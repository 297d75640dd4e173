"""A surveyed table beside the estimate that would be made without it."""

import numpy as np

from reportgen.analysis.estimate import estimate
from reportgen.analysis.report import Report
from reportgen.core.methods import BEST
from reportgen.render.document import Cell, Paragraph, Section
from reportgen.render.sections.author import PER_DEMAND, Author, CellOf, Row


def survey_section(author: Author) -> Section:
    """Returns how far the recommended method, run without the survey, is from the survey."""
    voice, report = author.voice, author.report
    without_survey = Report(estimate(report.province, BEST, sectors=report.estimate.sectors), {})
    present = report.estimate.table.present
    surveyed, estimates = report.results["output_multiplier"][present], without_survey.results[present]
    share = without_survey.findings.economy["import_share"]
    is_in_range = surveyed.between(estimates["output_multiplier_lower"], estimates["output_multiplier_upper"])
    text = voice.prose(
        "survey.text",
        error=voice.share(float(np.abs(estimates["output_multiplier"] / surveyed - 1).mean()), 1),
        held=int(is_in_range.sum()),
        sectors=len(surveyed),
        surveyed=voice.share(report.findings.economy["import_share"].value),
        estimated=voice.share(share.value),
        range=voice.share_range(share.low, share.high),
    )

    def estimated(measure: str, decimals: int, times: float = 1) -> CellOf:
        cell = author.numbers(measure, decimals, times)
        return lambda row: cell({measure: estimates[measure][row["sector"].id]})

    def its_range(row: Row) -> Cell:
        ends = (estimates[f"output_multiplier_{end}"][row["sector"].id] for end in ("lower", "upper"))
        return Cell(voice.between(*(voice.number(end, 2) for end in ends)))

    columns = {
        "multiplier_surveyed": author.numbers("output_multiplier"),
        "multiplier_estimated": estimated("output_multiplier", 2),
        "range": its_range,
        "imports_surveyed": author.numbers("import_total", decimals=0, times=PER_DEMAND),
        "imports_estimated": estimated("import_total", decimals=0, times=PER_DEMAND),
    }
    table = author.table("survey", author.ranked("output"), columns)
    return Section("certainty", voice.say("survey.title"), [Paragraph(text), table])
