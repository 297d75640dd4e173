"""What `check` prints of a comparison with a published study."""

from collections import defaultdict

import click

from reportgen.analysis.studies.model import Comparison, CrossCheck
from reportgen.cli.console import print_table
from reportgen.render.language.check_wording import (
    compared_value,
    correction_text,
    fault_text,
    mean_cells,
    order_cells,
    overlap_cells,
    reason_text,
)
from reportgen.render.language.prose import sentences
from reportgen.render.language.voice import Voice
from reportgen.render.sections.comparison import claims_summary, columns_summary, disclosures

FIGURES = ("Printed", "Ours", "National", "Spearman", "by size", "by national", "Top", "Bottom")


def print_check(name: str, check: CrossCheck, details: bool) -> None:
    """Prints a study's two verdicts, a row for each comparison, and the audit."""
    voice = Voice("en")
    study = check.label.en if check.label else "the published study"
    click.echo(f"{name}: inputs are valid. Against {study}: {check.verdict} (its tables).")
    click.echo(sentences(disclosures(voice, check), columns_summary(voice, check)))
    click.echo(f"{claims_summary(voice, check) or 'No conclusions are recorded for it.'}\n")
    rows, left_out = [], defaultdict(list)
    for each in check.comparisons:
        if each.statistics is None:
            left_out[each.table, each.verdict, reason_text(voice, each)].append(each.indicator)
            continue
        figures = *mean_cells(voice, each), *order_cells(voice, each), *overlap_cells(voice, each)
        rows.append([each.table, each.indicator, *figures, each.verdict, reason_text(voice, each)])
    if rows:
        headings = ["Table", "Indicator", *FIGURES, "Verdict", "Reason"]
        print_table(headings, rows, numeric=range(2, 2 + len(FIGURES)))
    for (table, verdict, reason), indicators in left_out.items():
        click.echo(f"Table {table} ({', '.join(indicators)}): {verdict}. {reason}\n")
    for correction in check.corrections:
        click.echo(f"Misprint: {correction_text(voice, correction)}\n")
    for fault in check.faults:
        click.echo(f"Audit: {fault_text(voice, fault)}\n")
    if details:
        for comparison in check.comparisons:
            _print_pairs(voice, comparison)


def _print_pairs(voice: Voice, comparison: Comparison) -> None:
    rows = []
    for pair in comparison.pairs:
        values = (compared_value(voice, value, comparison.basis) for value in (pair.printed, pair.ours))
        rows.append([f"{pair.sector} {pair.name.en}", *values])
    title = f"Table {comparison.table}: {comparison.indicator}"
    print_table([title, "Printed", "Ours"], rows, numeric=(1, 2))
