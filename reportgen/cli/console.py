"""Results go to standard output, and messages to standard error."""

import shutil
import sys
from collections.abc import Iterable, Sequence

import click

WIDTH_IN_A_FILE = 200


def tell(message: str) -> None:
    click.echo(message, err=True)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        tell(f"Note: {message}")


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], numeric: Iterable[int] = ()) -> None:
    """Prints a table, with the columns at the positions `numeric` aligned to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table, right = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False), set(numeric)
    for position, header in enumerate(headers):
        table.add_column(Text(header), justify="right" if position in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))  # as Text, so that brackets in a name are not read as markup
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else WIDTH_IN_A_FILE
    console = Console(width=width)
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()) + "\n")
