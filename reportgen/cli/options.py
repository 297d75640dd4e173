"""Options that several commands share."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from reportgen.errors import InputError, OutputError

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
PROVINCE_HELP = "A province's folder, slug or name in either language."


def province_option() -> Decorator:
    return click.option("--province", "-p", required=True, metavar="P", help=PROVINCE_HELP)


def provinces_option(advice: str = "May be repeated. [default: all]") -> Decorator:
    help = f"{PROVINCE_HELP} {advice}"
    return click.option("--province", "-p", "provinces", multiple=True, metavar="P", help=help)


def as_published_option() -> Decorator:
    help = "With the accounts and method of the province's study."
    return click.option("--as-published", is_flag=True, help=help)


def reading_option() -> Decorator:
    return click.option(
        "--reading",
        type=click.Path(path_type=Path, dir_okay=False),
        metavar="FILE.xlsx",
        help="Write a copy of the sheets, coloured by what each part was taken for.",
    )


def require_place_for_reading(path: Path) -> None:
    """Raises unless --reading names a workbook that is new, or an earlier coloured copy."""
    from reportgen.sheets.reading import is_coloured_copy

    if path.suffix.lower() != ".xlsx":
        raise OutputError(f"--reading writes a workbook. Give a name such as {path.stem or 'reading'}.xlsx.")
    if path.exists() and not is_coloured_copy(path):
        raise OutputError(f"{path} already exists, and is not a coloured copy. Give --reading another name.")


def out_option(help: str, **settings: Any) -> Decorator:
    return click.option("--out", "-o", type=click.Path(path_type=Path), metavar="DIR", help=help, **settings)


def language_option() -> Decorator:
    choice = click.Choice(["fa", "en"])
    return click.option(
        "--lang", "languages", type=choice, multiple=True, help="One language. [default: both]"
    )


def sectors_option() -> Decorator:
    return click.option("--sectors", metavar="FILE", help="A grouping to report by, such as broad-8.")


def sectors_file(sectors: str | None) -> list[Path]:
    """The file that --sectors may name, as an input that results must not replace."""
    return [Path(sectors)] if sectors else []


def method_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds --method, --delta, --sectors and --as-published."""
    method = click.option("--method", metavar="M", callback=_method, help="Instead of the province's own.")
    delta = click.option("--delta", metavar="D", callback=_delta, help="0 to 0.999, fit or regression.")
    return method(delta(sectors_option()(as_published_option()(command))))


def chosen_folders(names: Sequence[str]) -> list[Path]:
    """The provinces named, each once, or all of them. Every unknown name is reported."""
    from reportgen.cli.console import warn
    from reportgen.inputs.province.locate import all_provinces, find_province, unfilled_notes

    warn(unfilled_notes())
    folders: dict[Path, Path] = {}
    errors = []
    for name in names:
        try:
            folder = find_province(name)
            folders.setdefault(folder.resolve(), folder)
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError("\n".join(errors))
    return list(folders.values()) or all_provinces()


def _method(context: click.Context, option: click.Parameter, value: str | None) -> str | None:
    from reportgen.core.methods import CHOICES
    from reportgen.sheets.names import did_you_mean

    if value is not None and value.lower() not in CHOICES:
        raise click.BadParameter(
            f"no such method.{did_you_mean(value, CHOICES)} Methods: {', '.join(CHOICES)}."
        )
    return value and value.lower()


def _delta(context: click.Context, option: click.Parameter, value: str | None) -> float | str | None:
    if value in (None, "fit", "regression"):
        return value
    with suppress(ValueError):
        delta = float(str(value).replace("٫", "."))
        if 0 <= delta < 1:
            return delta
    raise click.BadParameter("give a number from 0 to 0.999, fit or regression.")
