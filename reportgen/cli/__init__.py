"""The command line.

Each command is the function `command` in the module that COMMANDS names, which is imported only when it is
needed. They share `options` and `console`. `check_study` serves `check`, `impact_runs` and `impact_screen`
serve `impact`, and `questions` serves `import`.
"""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

import click

from reportgen import __version__
from reportgen.errors import ReportgenError

# Command name -> module in this package that defines `command`.
COMMANDS = {
    "build": "build",
    "check": "check",
    "compute": "compute",
    "doctor": "doctor",
    "evaluate": "evaluate",
    "impact": "impact",
    "import": "import_accounts",
    "init": "init",
    "list": "list_provinces",
    "quarto": "quarto",
    "serve": "serve",
    "trade": "trade",
}
OUT_OF_MEMORY = (
    "This computer ran out of memory, and nothing was written. Close other programs, report by fewer "
    "sectors (the `sectors` setting), or build with --jobs 1."
)


class Commands(click.Group):
    """Loads each command on demand, and turns the errors that a user can mend into plain messages."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return import_module(f"{__name__}.{COMMANDS[cmd_name]}").command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except ReportgenError as error:
            raise click.ClickException(str(error)) from error
        except MemoryError as error:
            raise click.ClickException(OUT_OF_MEMORY) from error
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(
                f"{error}. Check the path, its permissions and the free space."
            ) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="reportgen")
def cli() -> None:
    """Regional input-output tables, and reports on them in Persian and English."""


def main() -> None:
    # One thread for linear algebra: the same sums whatever --jobs is, and faster at this size.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Redirected output on Windows would otherwise use a code page without Persian letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # The libraries make many objects and little rubbish, and none of it need be collected on the way out.
    gc.set_threshold(400_000)
    atexit.register(gc.freeze)
    cli(prog_name="reportgen")
