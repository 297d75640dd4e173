"""`reportgen evaluate`: scores the methods against known regional tables."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from reportgen.analysis.evaluation.ranges import RangeScore
    from reportgen.analysis.evaluation.scores import Evaluation, Run, Score

_LINE = "{:<31}{:>7}{:>7}{:>8}{:>8}{:>7}{:>6}{:>6}"
_RANGE_LINE = "{:<22}{:>6}{:>9}{:>7}{:>9}{:>7}{:>10}{:>9}{:>10}"
_LEGEND = (
    "Errors are per cent; a positive bias is an overestimate. Multiplier: output multipliers. Coeff.: local\n"
    "coefficients. Import: imported inputs by buyer. Key: true key sectors found, and sectors called key.\n"
    "+VA: given value added. A best delta is fitted to the true tables, so no user could know it.\n"
    "Coverage: true values inside the 90% range, of multipliers, imports by buyer, and the region's\n"
    "import share. Likely key: sectors with a key_probability of 0.8 or more, and how many truly are.\n"
    "+goods trade, and the like: auto is also told those true figures, for ISIC A to C or for all products.\n"
    "auto was fitted to Indonesia 2016, Scotland 2019, Japan 2000, the EU 2007 and Canada 2021, so its\n"
    "scores on those flatter it. Reports quote its errors with each left out."
)


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Also write the scores as CSV.")
@click.option(
    "--ranges",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write the scores of ranges as CSV.",
)
def command(folder: Path, out: Path | None, ranges: Path | None) -> None:
    """Score every method against known regional tables.

    DIR is a data set, or a folder of them. A data set holds region_output.csv, national.csv or
    national_domestic.csv (or both), regions/NAME/intra_flows.csv and, if known, region_value_added.csv.
    Where regions/NAME/trade.csv gives exports and imports by product, auto is also scored with them known.
    """
    from reportgen.analysis.evaluation.export import ranges_csv, scores_csv
    from reportgen.analysis.evaluation.ranges import score_ranges, trials
    from reportgen.analysis.evaluation.reading import data_set_files, read_data_sets
    from reportgen.analysis.evaluation.scores import evaluate
    from reportgen.writer import write_results

    evaluations = [evaluate(known) for known in read_data_sets(folder)]
    of_ranges = [(each.known, [score_ranges(trial) for trial in trials(each.known)]) for each in evaluations]
    for evaluation, (_, scores) in zip(evaluations, of_ranges, strict=True):
        _print_scores(evaluation)
        _print_ranges(scores)
    click.echo(_LEGEND)
    for path, content in ((out, scores_csv(evaluations)), (ranges, ranges_csv(of_ranges))):
        if path:
            write_results(path.parent, {path.name: content}, inputs=data_set_files(folder))
            click.echo(f"Wrote {path}", err=True)


def _print_scores(evaluation: "Evaluation") -> None:
    """Prints a row for each run on a data set, the most accurate first, and why any method was skipped."""
    known = evaluation.known
    regions = f"{len(known.regions)} region{'s' if len(known.regions) > 1 else ''}"
    keys = evaluation.scores[0].key_true
    click.secho(f"{known.name}: {regions}, {len(known.sectors)} sectors, {keys} true key sectors", bold=True)
    click.echo(f"{'Multiplier':>45}{'Coeff.':>8}{'Import':>15}{'Key':>12}")
    click.echo(_LINE.format("Method", "error", "bias", "error", "error", "bias", "found", "named"))
    for score in sorted(evaluation.scores, key=lambda each: each.multiplier_error):
        click.echo(_line(score))
    for note in known.notes:
        click.echo(note, err=True)
    for reason in dict.fromkeys(evaluation.skipped.values()):
        methods = ", ".join(name for name, why in evaluation.skipped.items() if why == reason)
        click.echo(f"Not scored: {methods} ({reason}).", err=True)
    click.echo()


def _print_ranges(scores: list["RangeScore"]) -> None:
    click.echo(f"{'Multiplier':>44}{'Import':>16}{'Share':>10}{'Likely key':>19}")
    headings = ("error", "coverage", "width", "coverage", "width", "coverage", "named", "precision")
    click.echo(_RANGE_LINE.format("Ranges of auto, given", *headings))
    for score in scores:
        of_multipliers = score.multiplier_error, score.multiplier_coverage, score.multiplier_width
        figures = *of_multipliers, score.import_coverage, score.import_width, score.import_share_coverage
        precision = score.key_likely_true / score.key_likely if score.key_likely else None
        given = "broad lines" if score.accounts == "broad" else score.accounts
        click.echo(_RANGE_LINE.format(given, *map(_percent, figures), score.key_likely, _percent(precision)))
    click.echo()


def _percent(value: float | None, sign: str = "") -> str:
    return "-" if value is None else f"{100 * value:{sign}.1f}"


def _line(score: "Score") -> str:
    return _LINE.format(
        _label(score.run),
        _percent(score.multiplier_error),
        _percent(score.multiplier_bias, "+"),
        _percent(score.coefficient_error),
        _percent(score.import_error),
        _percent(score.import_bias, "+"),
        score.key_found,
        score.key_named,
    )


def _label(run: "Run") -> str:
    from reportgen.analysis.evaluation.scores import BASELINE

    parts = [
        "national coefficients" if run.method == BASELINE else run.method,
        "" if run.delta is None else f"{run.delta:g}",
        "(best delta)" if run.best_delta else "",
        f"(final demand {run.final_demand})" if run.final_demand else "",
        "+VA" if run.value_added else "",
        f"+{run.known_trade}" if run.known_trade else "",
    ]
    return " ".join(filter(None, parts))
