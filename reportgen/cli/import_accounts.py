"""`reportgen import`."""

import sys
from pathlib import Path
from typing import Any

import click

from reportgen.cli.console import tell, warn
from reportgen.cli.init import new_province_options, write_provinces
from reportgen.cli.options import reading_option, require_place_for_reading
from reportgen.errors import InputError


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="FILE...")
@click.option(
    "--province",
    "-p",
    "provinces",
    multiple=True,
    metavar="NAME",
    help="Only this province; may be repeated. It also names a file's one unnamed province.",
)
@click.option(
    "--measure",
    type=click.Choice(["output", "value-added"]),
    help="What the figures are, if the file does not say.",
)
@click.option("--sheet", help="Read only this sheet.")
@click.option(
    "--mapping", type=click.Path(path_type=Path), metavar="FILE", help="Confirmed matches of names."
)
@click.option(
    "--layout", type=click.Path(path_type=Path), metavar="FILE", help="Read the files as this layout says."
)
@click.option(
    "--draft", is_flag=True, help="Save the layout that was guessed, to correct and pass with --layout."
)
@click.option(
    "--national-output",
    type=click.Choice(["auto", "sum", "table"]),
    default="auto",
    show_default=True,
    help="What shares are taken of: the file's national figure if any, the sum of its regions, or the table.",
)
@click.option(
    "--grade",
    type=click.Choice(["official", "reconstructed", "indicative"]),
    help="How good the accounts are.",
)
@click.option(
    "--check-units/--no-check-units", default=True, help="Refuse sizes that suggest a slip of unit."
)
@reading_option()
@click.option("--ask/--no-ask", default=None, help="Ask about unknown names.  [default: in a terminal]")
@new_province_options
def command(measure: str | None, reading: Path | None, ask: bool | None, force: bool, **options: Any) -> None:
    """Make provinces from regional accounts.

    FILE is a CSV file or a workbook. Output and value added may be in separate files.
    """
    from reportgen.cli.questions import Dialogue
    from reportgen.inputs.accounts.explain.draft import save_draft
    from reportgen.inputs.accounts.explain.reading import printed_readings
    from reportgen.inputs.accounts.importer import import_accounts
    from reportgen.inputs.accounts.request import Request
    from reportgen.sheets.names import listing
    from reportgen.sheets.reading import coloured_copy
    from reportgen.writer import write_new, write_results

    if reading:
        require_place_for_reading(reading)
    request = Request(measure=measure and measure.replace("-", "_"), **options)
    if ask is None:
        ask = sys.stdin.isatty() and sys.stderr.isatty()
    outcome = import_accounts(request, Dialogue().ask if ask else None)
    left_out = ["\n  ".join(["Left out:", *outcome.left_out])] if outcome.left_out else []
    for message in [*printed_readings(outcome.readings), *left_out, *outcome.remarks]:
        tell(message)
    warn(outcome.warnings)
    warn(f"{listing(slugs, 3)}: {doubt}" for doubt, slugs in outcome.doubts.items())
    write_new(outcome.mapping, force=False)
    if reading and outcome.readings:
        write_results(reading.parent, {reading.name: coloured_copy(outcome.readings)}, request.files)
        tell(f"Wrote the coloured copy to {reading}")
    drafted = save_draft(outcome.draft, outcome.readings[0].sheet.path) if outcome.draft else ""
    if outcome.refusal:
        raise InputError(f"{outcome.refusal}\n{drafted}".strip()) from outcome.refusal
    if drafted:
        tell(drafted)
    for path in outcome.mapping:
        tell(f"Your answers are kept in {path}, and will not be asked for again.")
    write_provinces(outcome.files, force)
    for folder in outcome.folders:
        click.echo(folder)
    count, first = len(outcome.folders), outcome.folders[0]
    choice = "" if options["out"] == Path("provinces") and count > 1 else f' --province "{first}"'
    tell(f"Wrote {count} {'province' if count == 1 else 'provinces'}. Next: reportgen build{choice}")
