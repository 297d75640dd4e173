"""One workbook with every province of a site, made from their summaries."""

from collections.abc import Sequence

import pandas as pd

from reportgen.analysis.peers import nearest_peers
from reportgen.analysis.summary import SECTOR_COLUMNS, Figures, Summary
from reportgen.inputs.model import Unit
from reportgen.render.formats.spreadsheets import workbook_bytes
from reportgen.render.language.atlas_measures import MEASURES, Source, dated
from reportgen.render.language.voice import Voice

_ABOUT_THE_REPORT = ("province", "name_en", "name_fa", "grade", "method", "accounts_year", "sectors")
# Columns stand in the order in which releases added them, so that none of them moves.
_DESCRIBED = (
    *("population", "gdp_share", "gdp_per_head", "gdp_per_head_without_oil"),
    *("output", "value_added", "jobs", "spending_kept"),
    *("import_share", "inputs_from_provinces", "inputs_from_abroad", "mean_multiplier"),
    *("unit", "unit_year", "report_unit", "report_year", "to_report_money", "note"),
    *("gdp", "gdp_per_person", "gdp_currency", "gdp_year"),
    *("latest_population", "unemployment", "participation", "workers"),
    *("agriculture_share", "mining_share", "industry_share", "services_share"),
    *("drought_cost", "power_cost", "fuel_cost", "dollar_cost", "peers"),
)
_WHOLE_NUMBERS = ["sectors", "unit_year", "report_year", "gdp_year"]
_SOURCES: dict[str, Source] = {
    **{measure.name: measure.source for measure in MEASURES},
    "population": "official",
    "gdp_per_head": "derived",
    **dict.fromkeys(
        ("value_added", "spending_kept", "inputs_from_provinces", "inputs_from_abroad"), "modelled"
    ),
}


def provinces_workbook(summaries: Sequence[Summary]) -> bytes:
    """Returns the workbook: a sheet that explains the columns, one of provinces, and one of their sectors."""
    summaries = sorted(summaries, key=lambda summary: summary.slug)
    peers = nearest_peers(summaries)
    rows = [_row(summary) | {"peers": " ".join(peers.get(summary.slug, [])) or None} for summary in summaries]
    provinces = pd.DataFrame(rows, columns=[*_ABOUT_THE_REPORT, *_DESCRIBED]).dropna(axis=1, how="all")
    provinces = provinces.astype(dict.fromkeys(provinces.columns.intersection(_WHOLE_NUMBERS), "Int64"))
    return workbook_bytes(
        {
            "about": _about([name for name in _DESCRIBED if name in provinces]),
            "provinces": provinces.set_index("province"),
            "sectors": _sectors(summaries).set_index(["province", "sector"]),
        }
    )


def _sectors(summaries: Sequence[Summary]) -> pd.DataFrame:
    """Returns a row for each province and sector, without the columns that none has."""
    rows = [
        {
            "province": summary.slug,
            "sector": sector.id,
            "name_en": sector.name.en,
            "name_fa": sector.name.fa,
            **sector.values,
        }
        for summary in summaries
        if summary.figures
        for sector in summary.figures.sectors
    ]
    sectors = pd.DataFrame(rows, columns=["province", "sector", "name_en", "name_fa", *SECTOR_COLUMNS])
    return sectors.dropna(axis=1, how="all") if rows else sectors


def _row(summary: Summary) -> dict[str, object]:
    """Returns a province's cells by column. An earlier release's summary gives fewer, and a note."""
    row: dict[str, object] = {
        "province": summary.slug,
        "name_en": summary.name.en,
        "name_fa": summary.name.fa,
    }
    if summary.current_figures is None:
        row["note"] = Voice("en").say("atlas.outdated")
    if (figures := summary.figures) is None:
        return row
    row |= {"grade": summary.grade, "method": summary.method, "accounts_year": summary.year}
    row |= {"sectors": len(figures.sectors), **figures.values, **_money(figures)}
    if gdp := figures.gdp:
        row |= {"gdp": gdp.total, "gdp_per_person": gdp.per_person}
        row |= {"gdp_currency": gdp.currency.en, "gdp_year": gdp.year}
    return row


def _money(figures: Figures) -> dict[str, object]:
    """Returns the cells that carry sums from the unit of the data files to the money of the reports."""
    voice, money = Voice("en"), figures.money
    return {
        "unit": voice.unit(figures.unit),
        "unit_year": figures.year,
        "report_unit": voice.unit(Unit(figures.unit.scale, money.unit.currency)),
        "report_year": money.year,
        "to_report_money": money.unit.scale / figures.unit.scale,
    }


def _about(columns: Sequence[str]) -> pd.DataFrame:
    """Returns what each sheet and each of these columns holds, in both languages."""
    words = {}
    for voice in (Voice("en"), Voice("fa")):
        provinces = [voice.say("workbook.provinces")]
        if "gdp_share" in columns:
            provinces += [dated(voice, "atlas.sources"), dated(voice, "atlas.gdp_note")]
        described = [_column_meaning(voice, name) for name in columns]
        words[voice.language] = [" ".join(provinces), voice.say("workbook.sectors"), *described]
    return pd.DataFrame(words, index=pd.Index(["provinces", "sectors", *columns], name="item"))


def _column_meaning(voice: Voice, column: str) -> str:
    """Returns what a column holds, after whether it is official, derived or modelled."""
    key = f"workbook.{column}" if voice.has(f"workbook.{column}") else f"measure.{column}.about"
    meaning = dated(voice, key)
    return f"{voice.say(f'atlas.{_SOURCES[column]}')}: {meaning}" if column in _SOURCES else meaning
