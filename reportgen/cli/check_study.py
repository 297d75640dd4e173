"""What `check` prints of a comparison with a published study."""

from collections import defaultdict

import click

from reportgen.analysis.studies.model import CrossCheck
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
    for one in check.comparisons:
        if one.statistics is None:
            left_out[one.table, one.verdict, reason_text(voice, one)].append(one.indicator)
            continue
        figures = *mean_cells(voice, one), *order_cells(voice, one), *overlap_cells(voice, one)
        rows.append([one.table, one.indicator, *figures, one.verdict, reason_text(voice, one)])
    if rows:
        headings = ["Table", "Indicator", *FIGURES, "Verdict", "Reason"]
        print_table(headings, rows, numeric=range(2, 2 + len(FIGURES)))
    for (table, verdict, reason), indicators in left_out.items():
        click.echo(f"Table {table} ({', '.join(indicators)}): {verdict}. {reason}\n")
    for correction in check.corrections:
        click.echo(f"Misprint: {correction_text(voice, correction)}\n")
    for fault in check.faults:
        click.echo(f"Audit: {fault_text(voice, fault)}\n")
    for comparison in check.comparisons if details else ():
        print_table(
            [f"Table {comparison.table}: {comparison.indicator}", "Printed", "Ours"],
            (
                [
                    f"{pair.sector} {pair.name.en}",
                    *(compared_value(voice, value, comparison.basis) for value in (pair.printed, pair.ours)),
                ]
                for pair in comparison.pairs
            ),
            numeric=(1, 2),
        )
