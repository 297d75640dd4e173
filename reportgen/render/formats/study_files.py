"""The figures behind a study's page, as CSV files."""

import pandas as pd

from reportgen.analysis import frames
from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import Comparison, CrossCheck, Lens
from reportgen.analysis.studies.tables import WHOLE, our_column, our_matrix
from reportgen.render.formats.spreadsheets import csv_bytes

LENSES: tuple[Lens, ...] = ("own", "best", "national")
EVIDENCE_COLUMNS = [
    *("column", "counted", "disclosures", "matched_by"),
    *("size_spearman", "national_spearman", "national_level", "published_total", "our_total"),
]
FIGURE_COLUMNS = [
    *("table", "indicator", "sector", "name_en", "name_fa", "as_printed", "compared", "low", "high"),
    *("own_method", "best_estimate", "national_coefficients"),
]
CONCLUSION_COLUMNS = [
    *("conclusion_en", "conclusion_fa", "stated_in", "disclosures", "matched_by"),
    *(f"{side}{part}" for side in ("printed", "own_method", "best_estimate") for part in ("", "_obstacle")),
    "standing",
]


def study_files(study: Study, check: CrossCheck) -> dict[str, bytes]:
    """Returns a study's downloads by their names."""
    return {
        "comparisons.csv": csv_bytes(frames.check_rows(check).join(evidence_columns(check))),
        "figures.csv": csv_bytes(_figures(study, check)),
        "conclusions.csv": csv_bytes(_conclusions(study, check)),
    }


def evidence_columns(check: CrossCheck | None) -> pd.DataFrame:
    """Returns a row for each comparison: how it counts, its baselines, and the study's two verdicts."""
    rows = pd.DataFrame(map(_evidence, check.comparisons if check else ()), columns=EVIDENCE_COLUMNS)
    return _with_verdicts(rows, check)


def _with_verdicts(rows: pd.DataFrame, check: CrossCheck | None) -> pd.DataFrame:
    return rows.assign(
        tables_verdict=check.verdict if check else "",
        conclusions_verdict=check.conclusions_verdict if check else "",
    )


def _evidence(comparison: Comparison) -> list[object]:
    """Returns one comparison's cells under EVIDENCE_COLUMNS."""
    size, national = comparison.baseline("size"), comparison.baseline("national")
    return [
        *(comparison.column, comparison.counted, " ".join(comparison.marks), comparison.matched_by or ""),
        *(baseline and baseline.statistics.spearman for baseline in (size, national)),
        national and national.statistics.level,
        *(comparison.totals or (None, None)),
    ]


def _figures(study: Study, check: CrossCheck) -> pd.DataFrame:
    """Returns a row for each printed figure, beside ours, in the study's own units."""
    misprints = {(fix.table, fix.indicator, fix.place): fix.printed for fix in check.corrections}
    rows: list[list[object]] = []
    for series in study.series:
        ours = [our_column(study, series, lens) for lens in LENSES]
        figures = series.figures | {WHOLE: series.total} if series.total else series.figures
        for place, figure in figures.items():
            key = series.table, series.indicator, place
            name = None if place == WHOLE else series.sector(place).name
            printed = misprints.get(key, figure.value), figure.value, figure.low, figure.high
            rows.append(
                [*key, name and name.en, name and name.fa, *printed, *(column.get(place) for column in ours)]
            )
    for table in study.policy_tables:
        matrices = [our_matrix(study, table, lens) for lens in LENSES]
        for ends, cell in table.cells.items():
            key = table.table, table.indicator, "/".join(ends)
            printed = misprints.get(key, cell.value), cell.value, None, None
            rows.append([*key, None, None, *printed, *(matrix[ends] for matrix in matrices)])
    return pd.DataFrame(rows, columns=FIGURE_COLUMNS)


def _conclusions(study: Study, check: CrossCheck) -> pd.DataFrame:
    """Returns a row for each conclusion, with how it fares on the printed figures and on ours."""
    rows = []
    for conclusion, claim in zip(study.paper.conclusions, check.claims, strict=True):
        trials = claim.printed, claim.own, study.trial(conclusion, "best")
        stated = claim.text.en, claim.text.fa, claim.stated_in, " ".join(claim.marks), claim.matched_by or ""
        tested = (part for trial in trials for part in (trial.outcome, trial.obstacle))
        rows.append([*stated, *tested, claim.standing])
    return _with_verdicts(pd.DataFrame(rows, columns=CONCLUSION_COLUMNS), check)
