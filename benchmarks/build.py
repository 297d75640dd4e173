"""What builds and large tables cost, as ratios to release 0.2.0 in the same run. Linux only.

    python benchmarks/build.py            everything, in about eight minutes on two idle cores
    python benchmarks/build.py --quick    one province, and 89 against 300 sectors, in about three
    python benchmarks/build.py country    one of: province, country, sectors, largest

The release is taken from git. Tables of 300 and 890 sectors are synthetic: the shipped table's activities,
split by seeded shares. Exits with 1 if a target is missed.
"""

import argparse
import compileall
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "fa1b772"
ROUNDS = 9  # of one province's build. A shared machine's speed drifts, so each is set against its neighbour
PROVINCE = "kurdistan"
TABLE = "national/iran-1395/table.csv"
GIGABYTE, MEGABYTE = 1e9, 1e6
CONFIG = """\
format = 1
name = { en = "Synthetic", fa = "ساختگی" }
year = 1395
national = "../../national.csv"
unit = "million rials"
check_units = false
"""
# A name, its value, and the most that it may be.
Result = tuple[str, float, float | None]


@dataclass(frozen=True)
class Cost:
    processor: float  # seconds, of all its processes
    clock: float
    peak: float  # bytes


@dataclass(frozen=True)
class Version:
    code: Path
    scratch: Path

    def run(self, *arguments: str, within: Path | None = None) -> Cost:
        folder = within or self.scratch
        folder.mkdir(parents=True, exist_ok=True)
        # Both versions run compiled, as an installed one does.
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        environment["PYTHONPATH"] = str(self.code)
        command = [sys.executable, "-m", "reportgen", *arguments]
        start, peak, looked = time.perf_counter(), 0, 0.0
        with tempfile.TemporaryFile() as messages:
            process = subprocess.Popen(command, cwd=folder, env=environment, stdout=messages, stderr=messages)
            while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
                if time.perf_counter() - looked > 0.5:
                    peak, looked = max(peak, resident_bytes(process.pid)), time.perf_counter()
                time.sleep(0.02)
            _, process.returncode, usage = ended
            if process.returncode:
                messages.seek(0)
                sys.exit(f"{' '.join(arguments)} failed:\n{messages.read().decode()}")
        clock = time.perf_counter() - start
        return Cost(usage.ru_utime + usage.ru_stime, clock, max(peak, 1024 * usage.ru_maxrss))


def resident_bytes(process: int) -> int:
    """Of a process and all that it started. Memory that they share is counted for each."""
    total = 0
    with suppress(OSError):
        pages = int(Path(f"/proc/{process}/statm").read_text(encoding="ascii").split()[1])
        total += pages * os.sysconf("SC_PAGE_SIZE")
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            total += sum(resident_bytes(int(child)) for child in children.read_text(encoding="ascii").split())
    return total


def unpack_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        sys.exit(f"Commit {RELEASE} is not in this checkout. Run `git fetch --unshallow`.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def synthetic_project(folder: Path, source: Path, size: int) -> Path:
    """Each activity is split in rows and columns alike, so the table still balances."""
    random, table = np.random.default_rng(size), pd.read_csv(source, index_col=0)
    activities = [label for label in table.index if label in table.columns]
    parent = np.sort(np.arange(size) % len(activities))
    weights = random.uniform(0.3, 1, size)
    split = np.zeros((size, len(activities)))
    split[np.arange(size), parent] = weights / np.bincount(parent, weights)[parent]
    ids = [f"X{number:03}" for number in range(1, size + 1)]

    def rows_split(frame: pd.DataFrame) -> pd.DataFrame:
        parts = pd.DataFrame(split @ frame.loc[activities].fillna(0).to_numpy(), ids, frame.columns)
        return pd.concat([parts, frame.drop(activities)])

    large = rows_split(rows_split(table).T).T.rename_axis("row")
    large.loc[~large.index.isin(ids), ~large.columns.isin(ids)] = np.nan
    own = folder / "provinces" / "synthetic"
    own.mkdir(parents=True)
    large.to_csv(folder / "national.csv", float_format="%.12g")
    output = large.loc["output", ids] * random.uniform(0.002, 0.05, size)
    output.rename_axis("sector").to_csv(own / "accounts.csv")
    (own / "province.toml").write_text(CONFIG, encoding="utf-8")
    return folder


def compute(version: Version, release: Version, size: int) -> Cost:
    project = synthetic_project(version.scratch / f"{size}", release.code / TABLE, size)
    return version.run("compute", "--province", "synthetic", "--out", "out", within=project)


def province(now: Version, release: Version) -> Iterator[Result]:
    command = "build", "--province", PROVINCE, "--jobs", "2", "--out"
    rounds = [[version.run(*command, f"one-{n}") for version in (release, now)] for n in range(ROUNDS)]
    ratios = [after.processor / before.processor for before, after in rounds]
    yield "One province, cold: seconds by the clock", median(after.clock for _, after in rounds), None
    yield "  processor seconds", median(after.processor for _, after in rounds), None
    yield "  over the release's, the median round", median(ratios), 1.1
    yield "  the worst round", max(ratios), None


def country(now: Version, release: Version) -> Iterator[Result]:
    before, cold = release.run("build", "--jobs", "2"), now.run("build", "--jobs", "2")
    unchanged = now.run("build", "--jobs", "2")
    yield "All provinces, cold: seconds by the clock", cold.clock, None
    yield "  processor seconds", cold.processor, None
    yield "  over the release's", cold.processor / before.processor, 1.25
    yield "  peak memory, GB", cold.peak / GIGABYTE, 2
    yield "  nothing changed, over cold", unchanged.clock / cold.clock, 0.02


def sectors(now: Version, release: Version) -> Iterator[Result]:
    small, large = compute(now, release, 89), compute(now, release, 300)
    yield "compute, 89 sectors: processor seconds", small.processor, None
    yield "  300 sectors over 89", large.processor / small.processor, 4


def largest(now: Version, release: Version) -> Iterator[Result]:
    before, after = compute(release, release, 890), compute(now, release, 890)
    now.run("build", "--lang", "en", "--no-pdf", "--jobs", "1", within=now.scratch / "890")
    yield "compute, 890 sectors: processor seconds", after.processor, None
    yield "  over the release's", after.processor / before.processor, 1.25
    yield "  peak memory, GB", after.peak / GIGABYTE, 1
    pages = (now.scratch / "890/site").rglob("*.html")
    yield "  most script that a page loads, MB", max(map(script_bytes, pages)) / MEGABYTE, 2


def script_bytes(page: Path) -> int:
    scripts = re.findall(
        r'<script(?: src="([^"]+)")?[^>]*>(.*?)</script>', page.read_text("utf-8"), re.DOTALL
    )
    return sum((page.parent / file).stat().st_size if file else len(text.encode()) for file, text in scripts)


def main() -> int:
    measures = {measure.__name__: measure for measure in (province, sectors, country, largest)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("only", nargs="?", choices=measures)
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    names = [options.only] if options.only else ["province", "sectors"] if options.quick else list(measures)
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        now = Version(ROOT, Path(scratch, "now"))
        release = Version(unpack_release(Path(scratch, "code")), Path(scratch, "release"))
        for version in (now, release):
            compileall.compile_dir(version.code / "reportgen", quiet=1)
            version.run("doctor")  # brings the libraries in from the disk
        for name in names:
            for label, value, most in measures[name](now, release):
                verdict = "" if most is None else f"  (at most {most})"
                if most is not None and value > most:
                    verdict, missed = f"{verdict}  MISSED", True
                print(f"{label:50} {value:8.3g}{verdict}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
