"""Scores as a CSV file: the format of `evaluate --out`, and of the scores that ship."""

from collections.abc import Sequence
from dataclasses import asdict

from reportgen.analysis.evaluation.known import KnownTables
from reportgen.analysis.evaluation.ranges import RangeScore
from reportgen.analysis.evaluation.scores import Evaluation
from reportgen.sheets.plain_text import csv_of_rows

DECIMALS = 5


def scores_csv(evaluations: Sequence[Evaluation]) -> bytes:
    """A row for each run of a method on each data set."""
    rows = []
    for evaluation in evaluations:
        for score in evaluation.scores:
            figures = asdict(score)
            run = figures.pop("run")
            last_column = {"known_trade": run.pop("known_trade")}
            rows.append(_about(evaluation.known) | run | figures | last_column)
    return _csv(rows)


def ranges_csv(scores: Sequence[tuple[KnownTables, Sequence[RangeScore]]]) -> bytes:
    """A row for each kind of accounts on each data set."""
    return _csv([_about(known) | asdict(score) for known, of_data_set in scores for score in of_data_set])


def _about(known: KnownTables) -> dict[str, object]:
    return {"dataset": known.name, "regions": len(known.regions), "sectors": len(known.sectors)}


def _csv(rows: Sequence[dict[str, object]]) -> bytes:
    return csv_of_rows([list(rows[0]), *([_cell(value) for value in row.values()] for row in rows)])


def _cell(value: object) -> str | float:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return round(value, DECIMALS)
    return "" if value is None else str(value)
