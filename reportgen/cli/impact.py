"""`reportgen impact`: runs a scenario file on one province, or on all of them."""

from pathlib import Path

import click

from reportgen.cli.options import PROVINCE_HELP, language_option, method_options, out_option, sectors_file
from reportgen.sheets.text import LANGUAGES, Language


@click.command("impact")
@click.option("--province", "-p", metavar="P", help=PROVINCE_HELP)
@click.option("--all", "everyone", is_flag=True, help="Run a national event through all of Iran's provinces.")
@click.option(
    "--shock",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help="A CSV file or workbook with the columns phase, kind, sector and amount. Kinds: output, spending, "
    "cut, price, demand and exports. With only sector and amount it is new demand, in the national "
    "table's unit unless it states another.",
)
@click.option(
    "--todays-money",
    is_flag=True,
    help="Read a file without kinds in the reports' money too: in Iran, billion tomans of the latest year.",
)
@method_options
@out_option("Also write the results as CSV files here.")
@click.option(
    "--note", is_flag=True, help="Also write a note of one or two pages, as PDF and Word. Needs --out."
)
@click.option("--title", metavar="TEXT", help="The note's title. [default: the file's title line]")
@language_option()
def command(
    province: str | None,
    everyone: bool,
    shock: Path,
    todays_money: bool,
    method: str | None,
    delta: float | None,
    sectors: str | None,
    as_published: bool,
    out: Path | None,
    note: bool,
    title: str | None,
    languages: tuple[Language, ...],
) -> None:
    """Show what a project brings, what a shortage costs, or what a price rise does."""
    if everyone == bool(province):
        raise click.UsageError("Give --province, or --all, but not both.")
    if everyone and (method or delta is not None or sectors or as_published):
        raise click.UsageError(
            "--all takes no --method, --delta, --sectors or --as-published. Leave them out."
        )
    if note and not out:
        raise click.UsageError("--note needs --out, the folder to write it in.")

    from reportgen.analysis.report import Report
    from reportgen.cli.console import tell, warn
    from reportgen.cli.impact_runs import run_on_country, run_on_province
    from reportgen.cli.impact_screen import show
    from reportgen.inputs.province.locate import find_province, unfilled_notes
    from reportgen.inputs.site import read_site
    from reportgen.render.formats.spreadsheets import csv_bytes
    from reportgen.writer import write_results

    choice = read_site(Path()).money
    if province:
        report = Report.of(find_province(province), method, delta, sectors, as_published, choice)
        run = run_on_province(report, shock, todays_money)
    else:
        run = run_on_country(choice, shock, todays_money)
    files, warnings = {}, [*unfilled_notes(), *run.warnings]
    if out:
        files = {name: csv_bytes(frame) for name, frame in run.files().items()}
        if note:
            notes, faults = run.notes(title or run.scenario.title, languages or LANGUAGES)
            files, warnings = files | notes, warnings + faults
        write_results(out, files, inputs=[shock, *sectors_file(sectors)])
    show(run)
    warn(warnings)
    if files:
        tell(f"Wrote {', '.join(files)} to {out}")
    warn(run.last_warnings)
