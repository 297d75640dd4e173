"""Writes the nation's weights of 1400 and the 31 provinces' accounts, from national/iran-statistics.

    python scripts/make_provinces.py [--check]

A studied province keeps its study's lines and everything from `[study]` on. A folder that is no longer
marked as generated is left alone. docs/data.md describes the method.
"""

import argparse
import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import national_weights
import numpy as np
import province_evidence as evidence
from province_shares import activity_shares

from reportgen.analysis.national import membership
from reportgen.analysis.projection import expected_growth, table_of_year
from reportgen.core.arrays import Array, by_row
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

TABLE, UNIT = "iran-1395", "billion rials"
# A province without a study has these lines, each with the ISIC sections that it holds.
BROAD_LINES = (
    (Text("Agriculture", "کشاورزی"), "A"),
    (Text("Crude oil and natural gas", "نفت خام و گاز طبیعی"), evidence.OIL),
    (Text("Mines and quarries", "معدن"), "B"),
    (Text("Manufacturing", "صنعت (ساخت)"), "C"),
    (Text("Water, electricity and gas", "آب، برق و گاز"), "DE"),
    (Text("Construction", "ساختمان"), "F"),
    (Text("Services", "خدمات"), statistics.SECTORS["services"]),
)
# Names that a line had in an earlier release, by its English name.
EARLIER_NAMES = {"Manufacturing": ("صنعت",)}
WIDEST = 0.5  # half a range, over its line
# Lists of plants give capacity or tonnes, and not value, so such a line's range is at least this wide.
NARROWEST_FOR_PLANTS = 0.2


@dataclass(frozen=True)
class Industry:
    """An industry that gets a line of its own in the provinces where the sources put enough of it."""

    name: Text
    activities: tuple[str, ...]
    least: float  # of the nation's listed plants


INDUSTRIES = (
    Industry(Text("Oil refining", "پالایش نفت"), (evidence.REFINING,), 0),
    Industry(Text("Basic metals", "فلزات اساسی"), ("A30", "A31", "A32"), 0),
    Industry(Text("Petrochemicals and chemicals", "پتروشیمی و مواد شیمیایی"), (evidence.CHEMICALS,), 0),
    # The list of car plants covers two months of assembly, which can carry only its largest entry.
    Industry(Text("Motor vehicles", "خودروسازی"), (evidence.VEHICLES,), 0.5),
)
# What a line is called once industries have left it, by its English name before.
REMAINDERS = {
    "Manufacturing": Text("Other manufacturing", "سایر صنایع"),
    "Chemicals, metals and minerals": Text("Other chemicals and minerals", "سایر مواد شیمیایی و کانی"),
    "Machinery, vehicles and other manufacturing": Text(
        "Machinery and other manufacturing", "ماشین‌آلات و سایر صنایع"
    ),
}
SOURCE = Text(
    "The Statistical Centre of Iran's shares of value added for 1400, in four sectors. Mining and industry "
    "are split by its shares of mine and factory output, by lists of large plants, and by population",
    "سهم استان از ارزش افزودهٔ چهار بخش در سال ۱۴۰۰، مرکز آمار ایران. معدن و گروه صنعت بر پایهٔ سهم استان از "
    "تولید معادن و کارگاه‌های صنعتی، فهرست واحدهای بزرگ صنعتی و جمعیت تفکیک شده است",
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
mix_year = {year}
unit = "{unit}"
grade = "shares"
generated = true
source.en = "{source.en}"
source.fa = "{source.fa}"
"""


def broad_lines(national: NationalTable) -> list[Sector]:
    members: list[list[str]] = [[] for _ in BROAD_LINES]
    for activity, section in zip(national.activities, national.sections or (), strict=True):
        key = activity.id if activity.id == evidence.OIL else section
        members[
            next(
                place
                for place, (_, holds) in enumerate(BROAD_LINES)
                if key == holds or (key in holds and holds != evidence.OIL)
            )
        ].append(activity.id)
    return [
        Sector(f"S{place + 1:02}", name, tuple(members[place]), other_names=EARLIER_NAMES.get(name.en, ()))
        for place, (name, _) in enumerate(BROAD_LINES)
    ]


def with_industries(sectors: list[Sector], plants: dict[str, float]) -> list[Sector]:
    """Gives the province's listed industries lines of their own, after the others.

    The line that they leave keeps its id, and its earlier name still finds it.
    """
    originals, sectors, added = sectors, list(sectors), list[Sector]()
    for industry in INDUSTRIES:
        place = next(p for p, one in enumerate(sectors) if industry.activities[0] in one.activities)
        line, before = sectors[place], originals[place].name
        if before.en in REMAINDERS and max(plants.get(id, 0) for id in industry.activities) > industry.least:
            left = tuple(id for id in line.activities if id not in industry.activities)
            sectors[place] = replace(
                line,
                name=REMAINDERS[before.en],
                activities=left,
                other_names=(before.en, before.fa, *originals[place].other_names),
            )
            added.append(Sector(f"S{len(sectors) + len(added) + 1:02}", industry.name, industry.activities))
    return sectors + added


def basis(sector: Sector, national: NationalTable, older: tuple[AccountLine, ...]) -> str:
    held = membership([sector], national)[0] > 0
    within = {name: np.isin(national.sections or (), list(s)) for name, s in statistics.SECTORS.items()}
    if any((held == members).all() for members in within.values()):
        return "official"
    if any(sector.activities == one.activities and sector.name == one.name for one in INDUSTRIES) and not any(
        line.sector.id == sector.id for line in older
    ):
        return "plants"
    return "older" if older and not (held & within["mining"]).any() else "modelled"


def accounts(
    sectors: list[Sector],
    shares: Array,
    older: tuple[AccountLine, ...],
    national: NationalTable,
    level: Array,
) -> bytes:
    """Returns accounts.csv. `shares` is readings x activities, the best first; `level` is national output."""
    holds = membership(sectors, national)
    by_line = shares @ (holds * level).T / (holds @ level)
    best, bases = by_line[0], [basis(sector, national, older) for sector in sectors]
    reach = np.abs(by_line - best).max(0)
    for place, kind in enumerate(bases):
        if kind == "plants":
            reach[place] = max(reach[place], NARROWEST_FOR_PLANTS * best[place])
        elif kind == "older" and (line := older[place]).output:
            reach[place] = max(
                reach[place], best[place] * (line.output_high - line.output_low) / 2 / line.output
            )
    # A revision could as well have gone the other way, so a range is as wide on both sides.
    reach = np.minimum(reach, WIDEST * best)
    figures = np.column_stack([best, np.ones(len(best)), best - reach, np.minimum(best + reach, 1)])
    columns = {
        "sector": [one.id for one in sectors],
        "name_en": [one.name.en for one in sectors],
        "name_fa": [one.name.fa for one in sectors],
        "activities": [write_activities(one.activities, national) for one in sectors],
    }
    amounts = (figures * by_row(holds @ level)).T
    for name, values in zip(("output", "national_output", "output_low", "output_high"), amounts, strict=True):
        columns[name] = [f"{value:.2f}" for value in values]
    columns |= {
        "basis": bases,
        "note_en": [one.note.en if one.note else "" for one in sectors],
        "note_fa": [one.note.fa if one.note else "" for one in sectors],
        "other_names": ["|".join(one.other_names) for one in sectors],
    }
    filled = {name: cells for name, cells in columns.items() if any(cells)}
    return csv_of_rows([list(filled), *map(list, zip(*filled.values(), strict=True))])


def config(province: IranProvince, folder: Path, studied: bool) -> bytes:
    source, kept = SOURCE, ""
    if studied:
        own, mark, study = (folder / CONFIG_FILE).read_text(encoding="utf-8").partition("\n[study]")
        kept = "".join(re.findall(r"(?m)^(?:trade_with|study_in) = .*\n", own)) + mark + study
        older = read_config(folder).as_published().source or Text("", "")
        source = Text(STUDIED_SOURCE.en.format(older=older.en), STUDIED_SOURCE.fa.format(older=older.fa))
    values = {"year": statistics.SHARES_YEAR, "table": TABLE, "unit": UNIT}
    return (CONFIG.format(name=province.name, source=source, **values) + kept).encode()


def by_activity(national: NationalTable, shares: Array) -> bytes:
    rows = [[one.id, f"{share:.8f}"] for one, share in zip(national.activities, shares, strict=True)]
    return csv_of_rows([["sector", "share"], *rows])


def weights_file() -> dict[Path, bytes]:
    table, best = load_national(TABLE), evidence.readings(national_weights.sector_weights()["mining"])[0]
    weights = national_weights.activity_weights(table, best)
    return {statistics.FOLDER / statistics.WEIGHTS: by_activity(table, weights)}


def province_files(parent: Path) -> dict[Path, bytes]:
    table = load_national(TABLE)
    series = read_series(statistics.FOLDER / statistics.SERIES, table.year)
    national = table_of_year(table, series, statistics.SHARES_YEAR)
    level = table.output * expected_growth(table, series, statistics.SHARES_YEAR)
    level *= conversion(table.unit, parse_unit(UNIT))

    folders = [parent / province.slug for province in PROVINCES]
    configs = [read_config(folder) if (folder / CONFIG_FILE).is_file() else None for folder in folders]
    studied = {
        row: load_province(folder, as_published=True, with_printed=False).lines
        for row, (folder, found) in enumerate(zip(folders, configs, strict=True))
        if found and found.study.accounts
    }
    readings = evidence.readings(national_weights.sector_weights()["mining"])
    shares = np.stack([activity_shares(reading, national, studied) for reading in readings], axis=1)
    plants = evidence.listed_plants() | {evidence.REFINING: readings[0].refining}
    made = {}
    for row, (province, folder, found) in enumerate(zip(PROVINCES, folders, configs, strict=True)):
        if found is None or found.generated:
            older = studied.get(row, ())
            sectors = [line.sector for line in older] or broad_lines(national)
            sectors = with_industries(sectors, {id: float(listed[row]) for id, listed in plants.items()})
            made[folder / CONFIG_FILE] = config(province, folder, bool(older))
            made[folder / "accounts.csv"] = accounts(sectors, shares[row], older, national, level)
            made[folder / "mix.csv"] = by_activity(national, shares[row, 0])
    return made


def stale(files: dict[Path, bytes]) -> dict[Path, bytes]:
    """Returns those of the files that differ from what is on the disk."""
    made = {path: content.replace(b"\r\n", b"\n") for path, content in files.items()}
    return {path: new for path, new in made.items() if not path.is_file() or path.read_bytes() != new}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="Only list the files that are out of date.")
    if parser.parse_args().check:
        sys.exit("\n".join(map(str, stale(weights_file() | province_files(SHIPPED_PROVINCES)))) or 0)
    # The provinces rest on the weights, so those are written first.
    write_new(stale(weights_file()), force=True)
    changed = stale(province_files(SHIPPED_PROVINCES))
    write_new(changed, force=True)
    print(f"Wrote {len(changed)} files of provinces.")
