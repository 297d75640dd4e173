"""Writes the 31 provinces' accounts from the statistics in national/iran-statistics.

    python scripts/make_provinces.py [--check]

A studied province keeps its study's lines and everything from `[study]` on. A folder that is no longer
marked as generated is left alone. docs/data.md describes the method.
"""

import argparse
import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.analysis.accounts import membership, nation_by_activity
from reportgen.core.arrays import Array, by_row, divide
from reportgen.core.auto import auto
from reportgen.core.origins import with_origins
from reportgen.core.ras import gras
from reportgen.core.tables import Region, Settings
from reportgen.inputs import statistics
from reportgen.inputs.grouping import write_activities
from reportgen.inputs.iran import PROVINCES, IranProvince
from reportgen.inputs.model import AccountLine, NationalTable, Sector
from reportgen.inputs.province.config import CONFIG_FILE, read_config
from reportgen.inputs.province.folder import load_province
from reportgen.inputs.series import read_series
from reportgen.inputs.tables.table import load_national
from reportgen.inputs.units import conversion, parse_unit
from reportgen.resources import SHIPPED_PROVINCES
from reportgen.sheets.plain_text import csv_of_rows
from reportgen.sheets.text import Text
from reportgen.writer import write_new

TABLE, UNIT, OIL = "iran-1395", "billion rials", "A05"
LINES = (
    ("Agriculture", "کشاورزی"),
    ("Crude oil and natural gas", "نفت خام و گاز طبیعی"),
    ("Mines and quarries", "معدن"),
    ("Manufacturing", "صنعت"),
    ("Water, electricity and gas", "آب، برق و گاز"),
    ("Construction", "ساختمان"),
    ("Services", "خدمات"),
)
# Mines are about this much of all mining. Where they explain most of a province's, it has no oil or gas.
MINES_IN_MINING, MOST = 0.1, 2 / 3
WIDEST = 0.5  # half a range, over its line
PREMISES, HOUSING, ROUNDS = ("A69", "A70"), ("A67", "A68"), 12
SOURCE = Text(
    "The Statistical Centre of Iran's shares of value added for 1400, in four sectors. Mining and industry "
    "are split by its shares of mine and factory output, and by population",
    "سهم استان از ارزش افزودهٔ چهار بخش در سال ۱۴۰۰، مرکز آمار ایران. معدن و صنعت با سهم استان از تولید "
    "معادن و کارگاه‌های صنعتی و از جمعیت تفکیک شده است",
)
STUDIED_SOURCE = Text(
    "The Statistical Centre of Iran's shares of value added for 1400, in four sectors, each split in the "
    "proportions of older accounts. Source of those: {older}",
    "سهم استان از ارزش افزودهٔ چهار بخش در سال ۱۴۰۰، مرکز آمار ایران؛ هر بخش به نسبت‌های حساب‌های "
    "قدیمی‌تر تفکیک شده است. منبع آن حساب‌ها: {older}",
)
CONFIG = """\
# scripts/make_provinces.py writes the accounts, the mix and these lines, until `generated` is removed.
format = 1
name = {{ en = "{name.en}", fa = "{name.fa}" }}
year = {year}
national = "{table}"
accounts = "accounts.csv"
mix = "mix.csv"
unit = "{unit}"
grade = "shares"
generated = true
source.en = "{source.en}"
source.fa = "{source.fa}"
"""


@dataclass(frozen=True, eq=False)
class Evidence:
    """Each array is by province: its share of the nation's."""

    official: dict[str, Array]  # by the Centre's four sectors
    mines: Array
    factories: Array
    utilities: Array
    construction: Array
    older: dict[int, Array]  # for a studied province: its older share of each activity


def column(file: str, name: str) -> Array:
    rows = statistics.read_table(file, "slug", [name])
    return np.array([rows[province.slug][name] for province in PROVINCES])


def readings(older: dict[int, Array]) -> list[Evidence]:
    """The best reading of the statistics, then the others that give the ranges."""
    people = column("population-1395.csv", "population")
    people = people / people.sum()

    def edition(year: int, file: str, mines: str, factories: str) -> Evidence:
        official: dict[str, Array] = {
            s: column(f"value-added-shares-{year}.csv", s) / 100 for s in statistics.SECTORS
        }
        plants = column(file, factories) / 100
        # Nothing is published of these: utilities follow their users, and building people and income.
        utilities, construction = (people + plants) / 2, (people + official["services"]) / 2
        return Evidence(official, column(file, mines) / 100, plants, utilities, construction, older)

    best = edition(1400, "mine-and-factory-shares-1400.csv", "mines_1400_pct", "factories_10plus_1400_pct")
    return [
        best,
        edition(1395, "mine-and-factory-shares-1396-97.csv", "mines_1397_pct", "factories_10plus_1396_pct"),
        replace(best, utilities=people, construction=best.official["services"]),
        replace(best, utilities=best.factories, construction=people),
        # Older proportions have drifted since: here, halfway to the nation's.
        replace(best, older={row: np.sqrt(shares) for row, shares in older.items()}),
    ]


def oil_and_mines(evidence: Evidence) -> tuple[Array, Array]:
    mining, mines = evidence.official["mining"], evidence.mines
    dry = MINES_IN_MINING * mines >= MOST * mining
    weight = mining[dry].sum() / mines[dry].sum()
    other = np.where(dry, mining / weight, mines)
    return np.where(dry, 0, np.maximum(mining - weight * other, 0)) / (1 - weight), other / max(
        other.sum(), 1
    )


def activity_shares(evidence: Evidence, national: NationalTable) -> Array:
    """Provinces x activities. What the provinces leave of an activity is extra-regional."""
    weights, studied = national.value_added, np.isin(range(len(PROVINCES)), list(evidence.older))
    shares = np.zeros((len(PROVINCES), len(weights)))
    for name, sections in statistics.SECTORS.items():
        within = np.isin(national.sections or (), list(sections))
        official = evidence.official[name] / max(evidence.official[name].sum(), 1)
        if name == "mining":
            is_oil = np.array([activity.id == OIL for activity in national.activities])
            oil, other = oil_and_mines(evidence)
            shares += np.outer(oil, is_oil) + np.outer(other, within & ~is_oil)
            continue
        whole = weights[within].sum()
        for row, older in evidence.older.items():
            shares[row, within] = older[within] * official[row] * whole / (older @ (weights * within))
        # The others share what the studied ones leave of each activity, and meet their own totals.
        left = (1 - shares[:, within].sum(0)) * weights[within]
        left *= official[~studied].sum() * whole / left.sum()
        seeds = _seeds(evidence, national)[~studied][:, within]
        fitted = gras(seeds * left, column_totals=left, row_totals=official[~studied] * whole)
        shares[np.ix_(~studied, within)] = fitted / weights[within]
    return _premises_where_used(shares, national)


def _premises_where_used(shares: Array, national: NationalTable) -> Array:
    """Business premises cannot travel, so a province has as many as its firms use. Housing gives way."""
    nation, weights, ids = (
        nation_by_activity(national),
        national.value_added,
        [a.id for a in national.activities],
    )
    premises, housing = np.isin(ids, PREMISES), np.isin(ids, HOUSING)
    shares = shares.copy()
    for _ in range(ROUNDS):
        table = with_origins(nation, auto(nation, Region(shares * nation.output), Settings()))
        use = table.use - table.abroad.flows.sum(-1) - table.abroad.final.sum(-1) + table.abroad.exports
        lacking = (use / nation.output - shares) * premises
        shares += lacking - np.outer(lacking @ weights / weights[housing].sum(), housing)
    return shares


def _seeds(evidence: Evidence, national: NationalTable) -> Array:
    by_section = {
        "C": evidence.factories,
        "D": evidence.utilities,
        "E": evidence.utilities,
        "F": evidence.construction,
    }
    return np.column_stack([by_section.get(one, np.ones(len(PROVINCES))) for one in national.sections or ()])


def broad_lines(national: NationalTable) -> list[Sector]:
    def line_of(activity: str, section: str) -> int:
        return 1 if activity == OIL else {"A": 0, "B": 2, "C": 3, "D": 4, "E": 4, "F": 5}.get(section, 6)

    places = {
        a.id: line_of(a.id, s) for a, s in zip(national.activities, national.sections or (), strict=True)
    }
    return [
        Sector(f"S{line + 1:02}", Text(*name), tuple(id for id, place in places.items() if place == line))
        for line, name in enumerate(LINES)
    ]


def basis(sector: Sector, national: NationalTable, studied: bool) -> str:
    held = membership([sector], national)[0] > 0
    within = {name: np.isin(national.sections or (), list(s)) for name, s in statistics.SECTORS.items()}
    if (held & within["mining"]).any():
        return "modelled"  # even as one line: oil and mines have the table's weights, not those of 1400
    if any((held == members).all() for members in within.values()):
        return "official"
    return "older" if studied else "modelled"


def accounts(
    shares: Array, older: tuple[AccountLine, ...], national: NationalTable, projected: Array
) -> bytes:
    """`shares` is readings x activities, with the best reading first."""
    sectors = [line.sector for line in older] or broad_lines(national)
    holds = membership(sectors, national)
    by_line = shares @ (holds * national.output).T / (holds @ national.output)
    best, bases = by_line[0], [basis(sector, national, bool(older)) for sector in sectors]
    reach = np.abs(by_line - best).max(0)
    for place, line in enumerate(older):
        if bases[place] == "older" and line.output:
            own = (line.output_high - line.output_low) / 2 / line.output
            reach[place] = max(reach[place], best[place] * own)
    # A revision could as well have gone the other way, so a range is as wide on both sides.
    reach = np.minimum(reach, WIDEST * best)
    low, high = best - reach, best + reach
    figures = np.column_stack([best, np.ones(len(low)), low, np.minimum(high, 1)]) * by_row(holds @ projected)
    notes = ["note_en", "note_fa"] if any(sector.note for sector in sectors) else []
    header = [
        "sector",
        "name_en",
        "name_fa",
        "activities",
        "output",
        "national_output",
        "output_low",
        "output_high",
    ]
    rows = [
        [
            s.id,
            s.name.en,
            s.name.fa,
            write_activities(s.activities, national),
            *(f"{v:.2f}" for v in values),
            kind,
        ]
        + ([s.note.en, s.note.fa] if s.note else [""] * len(notes))
        for s, values, kind in zip(sectors, figures, bases, strict=True)
    ]
    return csv_of_rows([[*header, "basis", *notes], *rows])


def config(province: IranProvince, folder: Path, studied: bool) -> bytes:
    source, kept = SOURCE, ""
    if studied:
        own, mark, study = (folder / CONFIG_FILE).read_text(encoding="utf-8").partition("\n[study]")
        kept = "".join(re.findall(r"(?m)^(?:trade_with|study_in) = .*\n", own)) + mark + study
        older = read_config(folder).as_published().source or Text("", "")
        source = Text(STUDIED_SOURCE.en.format(older=older.en), STUDIED_SOURCE.fa.format(older=older.fa))
    values = {"year": statistics.SHARES_YEAR, "table": TABLE, "unit": UNIT}
    return (CONFIG.format(name=province.name, source=source, **values) + kept).encode()


def files(parent: Path = SHIPPED_PROVINCES) -> dict[Path, bytes]:
    national = load_national(TABLE)
    series = read_series(statistics.FOLDER / statistics.SERIES, national.year)
    assert series and national.sections
    growth = series.growth_by_section(national.sections, national.year, statistics.SHARES_YEAR)
    projected = national.output * growth * conversion(national.unit, parse_unit(UNIT))

    folders = [parent / province.slug for province in PROVINCES]
    configs = [read_config(folder) if (folder / CONFIG_FILE).is_file() else None for folder in folders]
    studied = {
        row: load_province(folder, as_published=True).lines
        for row, (folder, found) in enumerate(zip(folders, configs, strict=True))
        if found and found.study.accounts
    }
    older: dict[int, Array] = {
        row: divide([line.output for line in lines], [line.national_output for line in lines])
        @ membership([line.sector for line in lines], national)
        for row, lines in studied.items()
    }
    shares = np.stack([activity_shares(evidence, national) for evidence in readings(older)], axis=1)
    made = {}
    for row, (province, folder, found) in enumerate(zip(PROVINCES, folders, configs, strict=True)):
        if found is None or found.generated:
            mix = [
                [a.id, f"{share:.8f}"] for a, share in zip(national.activities, shares[row, 0], strict=True)
            ]
            made[folder / CONFIG_FILE] = config(province, folder, row in studied)
            made[folder / "accounts.csv"] = accounts(shares[row], studied.get(row, ()), national, projected)
            made[folder / "mix.csv"] = csv_of_rows([["sector", "share"], *mix])
    return made


def stale(parent: Path = SHIPPED_PROVINCES) -> dict[Path, bytes]:
    made = {path: content.replace(b"\r\n", b"\n") for path, content in files(parent).items()}
    return {path: new for path, new in made.items() if not path.is_file() or path.read_bytes() != new}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="Only list the files that are out of date.")
    check, changed = parser.parse_args().check, stale()
    if check:
        sys.exit("\n".join(map(str, changed)) or 0)
    write_new(changed, force=True)
    print(f"Wrote {len(changed)} files.")
