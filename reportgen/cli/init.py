"""`reportgen init`."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from reportgen.cli.console import tell
from reportgen.cli.options import out_option


def _year(typed: str) -> int:
    """A year however it is typed: ۱۴۰۰, 1,400, 1400.0 or 1399-1400."""
    from reportgen.sheets.years import plain_years

    return int(click.IntRange(1300, 2200)(plain_years(typed.strip())) or 0)


def new_province_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The options that `init` and `import` share."""
    options = [
        click.option(
            "--national",
            default="iran-1395",
            show_default=True,
            help="A shipped national table, or a table file.",
        ),
        click.option("--year", type=_year, metavar="YEAR", help="The year of the accounts."),
        click.option("--unit", help='The unit of the accounts, such as "billion rials".'),
        out_option("Where province folders go.", default="provinces", show_default=True),
        click.option(
            "--force", is_flag=True, help="Replace the config and accounts of an existing province."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def write_provinces(files: dict[Path, bytes], force: bool) -> None:
    """Writes the files. The coarse accounts that a province shipped with give way without --force."""
    from reportgen.inputs.accounts.write.config_text import is_generated
    from reportgen.sheets.names import listing
    from reportgen.writer import require_free, write_new

    shipped = list(filter(is_generated, dict.fromkeys(path.parent for path in files)))
    replaceable = [
        folder / name for folder in shipped for name in ("province.toml", "accounts.csv", "mix.csv")
    ]
    require_free([path for path in files if path not in replaceable], force)
    write_new(files, force=True)
    for path in set(replaceable) - set(files):
        with suppress(OSError):  # the new config does not name it
            path.unlink()
    if shipped:
        tell(
            f"These accounts take the place of the shipped ones of {listing(each.name for each in shipped)}."
        )


def _set_aside(folder: Path) -> dict[Path, bytes]:
    """A copy of the shipped province in this folder, if it holds one, to serve until the new is filled in."""
    from reportgen.inputs.accounts.write.config_text import is_generated
    from reportgen.inputs.province.locate import SET_ASIDE

    copy = folder.parent / SET_ASIDE / folder.name
    if not is_generated(folder) or copy.exists():
        return {}
    return {
        copy / path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@click.command("init")
@click.argument("name", nargs=-1, required=True, metavar="NAME")
@click.option(
    "--sectors", metavar="FILE", help="A grouping to list, such as regional-accounts-73 or isic-sections."
)
@click.option("--name-fa", help="The Persian name of a region that is not one of Iran's provinces.")
@new_province_options
def command(
    name: tuple[str, ...],
    sectors: str | None,
    name_fa: str | None,
    national: str,
    year: int | None,
    unit: str | None,
    out: Path,
    force: bool,
) -> None:
    """Start a province: a config, and a workbook to fill in.

    NAME is in Persian or English.
    """
    from reportgen.inputs.accounts.write.template import start_province
    from reportgen.inputs.province.locate import WORKBOOK

    files = start_province(
        " ".join(name),
        out=out,
        national=national,
        sectors=sectors,
        year=year,
        unit=unit,
        name_fa=name_fa,
    )
    folder = next(iter(files)).parent
    write_provinces(files | _set_aside(folder), force)
    click.echo(folder)
    tell(
        f"Fill in the output column of {folder / WORKBOOK}, check the year and unit in "
        f'{folder / "province.toml"}, and run:\n  reportgen build --province "{folder}"'
    )
