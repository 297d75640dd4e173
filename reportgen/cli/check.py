"""`reportgen check`."""

from pathlib import Path

import click

from reportgen.cli.options import chosen_folders, provinces_option, reading_option, require_place_for_reading
from reportgen.errors import InputError, ReportgenError


@click.command("check")
@provinces_option()
@click.option("--strict", is_flag=True, help="Fail if a verdict is below the one recorded in province.toml.")
@click.option(
    "--details",
    is_flag=True,
    help="Also print how each sheet was read, and our value beside each printed one.",
)
@click.option("--draft", is_flag=True, help="Save the layout of each table beside it, to correct or keep.")
@reading_option()
def command(
    provinces: tuple[str, ...], strict: bool, details: bool, draft: bool, reading: Path | None
) -> None:
    """Validate inputs, and compare with published figures."""
    from reportgen.analysis.report import Report
    from reportgen.cli.check_study import print_check
    from reportgen.cli.console import tell, warn
    from reportgen.inputs.money import Money
    from reportgen.inputs.readings import save_drafts
    from reportgen.inputs.site import read_site

    failures: list[str] = []
    try:
        money = read_site(Path()).money
    except InputError as error:
        failures.append(str(error))
        money = None
    shown: dict[str, str] = {}  # the province under which each study was printed, since two may share one
    folders = chosen_folders(provinces)
    if details or reading:
        _show_readings(folders, details, reading)
    for folder in folders:
        try:
            if draft:
                tell("\n".join(save_drafts(folder)))
            report = Report.of(folder)
            check = report.check
            Money.of(report.province, money)  # the site's year may be one that this province cannot reach
        except InputError as error:
            failures.append(str(error))
            continue
        name = report.province.config.name.en
        warn(report.province.warnings)
        if check is None:
            click.echo(f"{name}: inputs are valid; there are no published figures to compare with.\n")
        elif repr(check) in shown:
            click.echo(f"{name}: inputs are valid; its published figures are under {shown[repr(check)]}.\n")
        else:
            shown[repr(check)] = name
            print_check(name, check, details)
            failures += [
                f"{name}, table {each.table}, {each.indicator}: {each.verdict}, "
                f"but config expects {each.expected}."
                for each in check.comparisons
                if strict and each.falls_short
            ]
    if failures:
        raise ReportgenError("\n".join(failures))


def _show_readings(folders: list[Path], details: bool, copy: Path | None) -> None:
    """Prints how each sheet was read if `details`, and writes the coloured copy if it has a path."""
    from reportgen.cli.console import tell
    from reportgen.inputs.readings import read_for_show
    from reportgen.sheets.reading import coloured_copy
    from reportgen.writer import write_results

    if copy:
        require_place_for_reading(copy)
    readings = read_for_show(folders)
    if details:
        for reading in readings:
            click.echo(f"{reading.printed()}\n")
    if copy and readings:
        write_results(copy.parent, {copy.name: coloured_copy(readings)})
        tell(f"Wrote {copy}.")
    elif copy:
        tell(f"{copy} was not written: no table was found to colour.")
