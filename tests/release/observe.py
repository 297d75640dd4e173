"""What a user of reportgen can rely on, as plain data.

`saved/VERSION/` holds a release's folders and templates, and what this module saw when that release ran it:
    PYTHONPATH=CHECKOUT_OF_THE_RELEASE python tests/release/observe.py
"""

import csv
import inspect
import json
import os
import shutil
import tempfile
import zipfile
from pathlib import Path

import click
import numpy as np
import openpyxl
from click.testing import CliRunner

import reportgen
from reportgen.cli import cli

RELEASES = {folder.name: folder for folder in sorted(Path(__file__).with_name("saved").iterdir())}
SAVED = RELEASES["0.1.0"]  # its folders are the studies' own accounts, which other tests use too
SLUGS = sorted(folder.name for folder in (SAVED / "provinces").iterdir())
TEXTBOOK = "cb charm charm-2region slq slq-demand cilq acilq rlq flq aflq sflq mflq".split()  # noqa: SIM905
FROM_DRAWS = ("_lower", "_upper", "_frequency", "_probability")
SHOCK = {"S01": 500_000.0, "S04": -120_000.0}


def run(*arguments):
    result = CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == 0, result.output


def checksums(frame):
    """One number for each column, which moves if any figure changes or two rows swap."""
    numbers = frame.select_dtypes(["number", "bool"]).astype(float).fillna(0)
    weights = np.sqrt(np.arange(2, len(frame) + 2))
    return {
        str(name): float(f"{weights @ column:.11g}")
        for name, column in numbers.items()
        if not str(name).endswith(FROM_DRAWS)
    }


def point_results(results):
    effects = results.impact(SHOCK)
    matrices = ("table", "local_flows", "imported_flows", "leontief", "ghosh")
    return {
        **checksums(results.sectors),
        **{name: sum(checksums(getattr(results, name)).values()) for name in matrices},
        "policy": sum(checksums(results.policy("S01")).values()),
        **{f"impact.{name}": effects.totals.loc[name, "total"] for name in effects.totals.index},
        **{f"impact.sectors.{name}": value for name, value in checksums(effects.sectors).items()},
    }


def trade_results(trade):
    return checksums(trade.sectors) | checksums(trade.flows.to_frame())


def flags():
    commands = {name: cli.get_command(click.Context(cli), name) for name in cli.list_commands(None)}
    return {name: sorted(o for each in one.params for o in each.opts) for name, one in commands.items()}


def api():
    def parts(thing):
        if inspect.isclass(thing):
            return sorted(name for name in vars(thing) if not name.startswith("_"))
        return list(inspect.signature(thing).parameters)

    return {name: parts(getattr(reportgen, name)) for name in reportgen.__all__}


def outline(path):
    """A file's columns, sheets or keys."""
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return next(csv.reader(file))
    if path.suffix == ".xlsx":
        return openpyxl.load_workbook(path, read_only=True).sheetnames
    if path.name == "manifest.json":
        return list(_keys(json.loads(path.read_text(encoding="utf-8")) | {"inputs": {}, "notices": {}}))
    return []


def _keys(table, prefix=""):
    for key, value in table.items():
        yield from _keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]


def outputs(saved, folder):
    """Runs each command that writes files on the saved provinces, in this (the working) folder."""
    for slug in ("kurdistan", "tehran", "isfahan"):
        shutil.copytree(saved / "provinces" / slug, folder / "provinces" / slug)
    (folder / "shock.csv").write_text("sector,amount\nS01,500\n", encoding="utf-8")
    run("compute", "-p", "kurdistan", "--out", "out/compute")
    run("impact", "-p", "kurdistan", "--shock", "shock.csv", "--out", "out/impact")
    run("trade", "-p", "tehran", "-p", "isfahan", "--out", "out/trade")
    later = saved != SAVED
    run("build", "-p", "tehran", "--no-pdf", *["--word"] * later, "--jobs", 1, "--out", "out/site")
    if later:
        run("trade", "--all", "--out", "out/country")
    files = (path for path in sorted((folder / "out").rglob("*")) if path.is_file())
    return {path.relative_to(folder / "out").as_posix(): outline(path) for path in files}


def shipped_sectors():
    """The ids and names by which shock files and links know each shipped province's sectors."""
    from reportgen.inputs.province.folder import load_province
    from reportgen.resources import SHIPPED_PROVINCES

    return {
        folder.name: {
            one.id: [one.name.en, one.name.fa, " ".join(one.activities)]
            for one in load_province(folder).sectors
        }
        for folder in sorted(SHIPPED_PROVINCES.iterdir())
    }


def without_jobs(results):
    """Modelled jobs are an estimate that a later release may correct, whatever the method."""
    return {name: value for name, value in results.items() if "employment" not in name}


def record(saved):
    folders = sorted((saved / "provinces").iterdir())
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        seen = {
            "flags": flags(),
            "api": api(),
            "sectors": shipped_sectors(),
            "trade": trade_results(
                reportgen.trade([saved / "provinces/tehran", saved / "provinces/isfahan"])
            ),
            "outputs": outputs(saved, Path(scratch)),
            "results": {
                f"{folder.name} {method}": without_jobs(point_results(reportgen.compute(folder, method)))
                for folder in folders
                for method in TEXTBOOK
            },
            "as_published": {
                folder.name: without_jobs(point_results(reportgen.compute(folder, as_published=True)))
                for folder in folders
                if (folder / "study-accounts.csv").exists()
            },
        }
        run("build", "-p", "isfahan", "--no-pdf", "--lang", "en", "--jobs", 1, "--out", "site")
        with zipfile.ZipFile(saved / "site.zip", "w", zipfile.ZIP_LZMA) as archive:
            for path in sorted(Path("site").rglob("*")):
                if path.is_file() and path.suffix not in (".ttf", ".woff2"):
                    archive.write(path)
        os.chdir(saved)
    (saved / "seen.json").write_text(json.dumps(seen, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    record(RELEASES[reportgen.__version__])
