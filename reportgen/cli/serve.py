"""`reportgen serve`."""

import threading
from contextlib import suppress
from functools import partial
from pathlib import Path

import click

from reportgen.cli.console import tell
from reportgen.cli.options import (
    as_published_option,
    chosen_folders,
    language_option,
    out_option,
    provinces_option,
)
from reportgen.errors import ReportgenError


@click.command("serve")
@out_option("The site to show.", default="site", show_default=True)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free one."
)
@click.option("--watch", is_flag=True, help="Build whenever a file changes, and reload the open pages.")
@provinces_option()
@language_option()
@click.option("--no-pdf", is_flag=True, help="Pages and data only, which is quicker.")
@as_published_option()
def command(
    out: Path,
    port: int,
    watch: bool,
    provinces: tuple[str, ...],
    languages: tuple[str, ...],
    no_pdf: bool,
    as_published: bool,
) -> None:
    """Preview the built site on this computer. The options after --watch say what it builds."""
    from reportgen.build.preview import HOST, preview_server
    from reportgen.build.watch import Watcher

    arguments = [f"--province={name}" for name in provinces]
    arguments += [f"--lang={language}" for language in languages]
    if no_pdf:
        arguments.append("--no-pdf")
    if as_published:
        arguments.append("--as-published")
    if arguments and not watch:
        raise click.UsageError(f"{arguments[0].partition('=')[0]} says what to build, so it needs --watch.")
    if not watch and not (out / "index.html").is_file():
        raise ReportgenError(f"There is no site in {out}. Run `reportgen build` first, or give --out.")
    if provinces:
        chosen_folders(provinces)  # a mistyped name is an error now
    watcher = Watcher(out, arguments, partial(chosen_folders, provinces), tell) if watch else None
    with preview_server(out, port, watcher) as server, suppress(KeyboardInterrupt):
        tell(f"Serving {out} at http://{HOST}:{server.server_port}/ (Ctrl+C stops it)")
        if watcher:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                watcher.watch()
            finally:
                server.shutdown()
        else:
            server.serve_forever()
