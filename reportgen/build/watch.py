"""Builds a site again whenever a file that it is made from changes."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from reportgen.cache import one_run
from reportgen.errors import ReportgenError
from reportgen.inputs.province.input_dependencies import files_behind
from reportgen.inputs.site import CONFIG_NAME, SiteConfig
from reportgen.inputs.toml import read_toml
from reportgen.sheets.files import resolve

SECONDS_BETWEEN_LOOKS = 0.4
PROJECT_FOLDERS = ("templates", "provinces", "national")
Stamps = dict[Path, tuple[int, int]]


@dataclass(eq=False)
class Watcher:
    """Runs each build as a process of its own, so that a failure or a change of template leaves no trace."""

    out: Path
    arguments: Sequence[str]  # of `reportgen build`
    provinces: Callable[[], Sequence[Path]]
    tell: Callable[[str], None]
    building: bool = False
    error: str = ""

    def __post_init__(self) -> None:
        self._named: set[Path] = set()  # by configs; kept while a config is broken or a file is missing
        self._folders = {Path(name).resolve() for name in PROJECT_FOLDERS}
        self._built_from: Stamps = {}

    def build(self) -> None:
        self._find_inputs()
        self._built_from, self.building = self._stamps(), True
        command = [sys.executable, "-m", "reportgen", "build", f"--out={self.out}", *self.arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
        message = done.stderr.strip()
        self.error = (
            (message or f"The build stopped with status {done.returncode}.") if done.returncode else ""
        )
        self.building = False
        self.tell(self.error or message)

    def watch(self) -> None:
        """Builds now and after every change, until Ctrl+C."""
        self.tell("Building…")
        self.build()
        last = self._built_from
        while True:
            time.sleep(SECONDS_BETWEEN_LOOKS)
            now = self._stamps()
            if now == last != self._built_from:  # an editor may save in several steps
                self.tell("Something changed. Building…")
                self.build()
            last = now

    def _find_inputs(self) -> None:
        """Adds to what is watched the files that configs name, wherever they lie."""
        with suppress(ReportgenError, OSError):
            if logo := read_toml(Path(CONFIG_NAME), SiteConfig).logo:
                self._named.add(resolve(Path(), logo).resolve())
        with one_run(), suppress(ReportgenError, OSError):
            for folder in self.provinces():
                self._folders.add(folder.resolve())
                with suppress(ReportgenError, OSError):
                    self._named |= {path.resolve() for path in files_behind(folder).values()}

    def _stamps(self) -> Stamps:
        """Returns the date and size of each watched file."""
        outermost = [folder for folder in self._folders if self._folders.isdisjoint(folder.parents)]
        stamps = {}
        for path in {
            Path(CONFIG_NAME),
            *self._named,
            *(one for top in outermost for one in self._files(top)),
        }:
            with suppress(OSError):
                found = path.stat()
                stamps[path] = found.st_mtime_ns, found.st_size
        return stamps

    def _files(self, top: Path) -> Iterator[Path]:
        """Yields a folder's files, without the site, hidden files, and the locks that Excel and editors
        leave.
        """
        site = self.out.resolve()
        for folder, folders, names in os.walk(top):
            folders[:] = [name for name in folders if not name.startswith(".") and Path(folder, name) != site]
            if Path(folder) != site:
                yield from (Path(folder, name) for name in names if name[0] not in ".~#" and name[-1] != "~")
