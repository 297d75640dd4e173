"""The downloads: a province's CSV files, workbook and manifest, and those of trade."""

import json
from collections.abc import Sequence
from importlib.metadata import version

import numpy as np
import pandas as pd

from reportgen import __version__
from reportgen.analysis import frames
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.report import Report
from reportgen.analysis.studies.model import CrossCheck
from reportgen.analysis.trade import Trade
from reportgen.core.methods import uses_delta
from reportgen.inputs.model import Province, Sector
from reportgen.render.formats.spreadsheets import csv_bytes, workbook_bytes
from reportgen.render.formats.study_files import evidence_columns
from reportgen.render.language.check_wording import fault_text, reason_text
from reportgen.render.language.voice import Voice
from reportgen.sheets.text import LANGUAGES

# The policy sheet grows with the cube of this.
MOST_POLICY_SECTORS = 30


def province_files(report: Report) -> dict[str, bytes]:
    """Returns a province's downloads by their names."""
    check = report.check
    checks = _checks_table(check)
    sheets = {"sectors": report.results, **_matrices(report.estimate), "checks": checks}
    origins = frames.origin_tables(report.estimate)
    sheets |= {name: _with_names(frame, report.estimate.sectors) for name, frame in origins.items()}
    return {
        "sectors.csv": csv_bytes(report.results),
        "checks.csv": csv_bytes(checks),
        "check-values.csv": csv_bytes(frames.check_values(check)),
        "audit.csv": csv_bytes(_audit_table(check)),
        "tables.xlsx": workbook_bytes(_with_contents(sheets, report.province, "sheet")),
        "manifest.json": (json.dumps(_manifest(report), ensure_ascii=False, indent=2) + "\n").encode(),
    }


def trade_files(trade: Trade) -> dict[str, bytes]:
    """Returns the downloads of a page on trade between provinces, by their names."""
    flows = _with_names(trade.flows.to_frame(), trade.sectors)
    sheets = {"flows": flows, "regions": trade.results, "multiregional": trade.table}
    return {
        "flows.csv": csv_bytes(flows),
        "regions.csv": csv_bytes(trade.results),
        "multiregional.xlsx": workbook_bytes(_with_contents(sheets, trade.provinces[0], "trade_sheet")),
    }


def _checks_table(check: CrossCheck | None) -> pd.DataFrame:
    """Returns a row for each comparison with the study, with its reason in both languages."""
    rows, comparisons = frames.check_rows(check), check.comparisons if check else ()
    for voice in (Voice("en"), Voice("fa")):
        rows[f"reason_{voice.language}"] = [reason_text(voice, comparison) for comparison in comparisons]
    return rows.join(evidence_columns(check))


def _audit_table(check: CrossCheck | None) -> pd.DataFrame:
    """Returns a row for each fault in the study's printed figures, worded in both languages."""
    voices = Voice("en"), Voice("fa")
    rows = [
        (fault.table, fault.indicator, fault.rule, *(str(fault_text(voice, fault)) for voice in voices))
        for fault in (check.faults if check else ())
    ]
    return pd.DataFrame(rows, columns=["table", "indicator", "rule", "finding_en", "finding_fa"])


def _matrices(estimate: Estimate) -> dict[str, pd.DataFrame]:
    """Returns the workbook's sheets of tables and inverses, by their names."""
    table = estimate.table
    squares = {
        "local_coefficients": table.local_coefficients,
        "import_coefficients": table.import_coefficients,
        "leontief": estimate.leontief,
        "leontief_type2": estimate.closed_leontief,
        "ghosh": estimate.ghosh,
    }
    sheets = {
        "table": frames.regional_table(estimate),
        "local": frames.local_table(estimate),
        "imported": frames.import_table(estimate),
        **{name: frames.square(estimate, matrix) for name, matrix in squares.items() if matrix is not None},
        "import_requirements": frames.import_requirements(estimate),
        "importers": frames.importers(estimate),
    }
    if len(estimate.ids) <= MOST_POLICY_SECTORS:
        policies = {sector: frames.policy_table(estimate, sector) for sector in estimate.ids}
        sheets["policy"] = pd.concat(policies, names=["policy_sector"])
    return {name: _with_names(frame, estimate.sectors) for name, frame in sheets.items()}


def _with_names(frame: pd.DataFrame, sectors: Sequence[Sector]) -> pd.DataFrame:
    """Returns the table with each sector's two names as its first columns."""
    named, ids = frame.copy(), frame.index.get_level_values("sector")
    for language in LANGUAGES:
        names = {sector.id: sector.name[language] for sector in sectors}
        named.insert(0, f"name_{language}", [names.get(label) for label in ids])
    return named


def _with_contents(
    sheets: dict[str, pd.DataFrame], province: Province, group: str
) -> dict[str, pd.DataFrame]:
    """Returns the sheets after a first one that describes them, from the messages under `group`."""
    about = {}
    for voice in (Voice("en"), Voice("fa")):
        unit = voice.unit(province.national.unit)
        money = voice.say("download.money", unit=unit, year=voice.year(province.money_year))
        about[voice.language] = [money, *(voice.say(f"{group}.{name}") for name in sheets)]
    return {"about": pd.DataFrame(about, index=pd.Index(["", *sheets], name="sheet")), **sheets}


def _manifest(report: Report) -> dict[str, object]:
    """Returns what the report was made from and with, and its headline figures. New keys go last."""
    run, province = report.estimate, report.province
    config, national = province.config, province.national
    delta: object = run.delta
    if uses_delta(run.method) and delta is None:
        delta = dict(zip(run.ids, np.asarray(run.settings.delta).tolist(), strict=True))
    return {
        "format": 1,
        "province": province.slug,
        "fingerprint": report.fingerprint,
        "inputs": report.hashes,
        "grade": config.grade,
        "accounts_year": config.year,
        "table_year": national.year,
        "unit": Voice("en").unit(national.unit),
        "settings": {
            "method": run.method,
            "delta": delta,
            "delta_rule": run.delta_rule,
            "final_demand": config.final_demand,
            "forward": run.forward,
            "sectors": len(run.ids),
            "uncertainty": config.uncertainty.model_dump() | {"methods": report.draws.methods},
        },
        "headline": {name: vars(figure) for name, figure in report.findings.economy.items()},
        "notices": {notice.code: [sector.id for sector in notice.sectors] for notice in report.notices},
        "versions": {
            "reportgen": __version__,
            **{name: version(name) for name in ("numpy", "pandas")},
            "scipy": "not used",  # the key stays for readers of earlier releases' manifests
        },
        "money_year": province.money_year,
        "purchases": {"inputs": vars(report.inputs), "spending": vars(report.spending)},
        "report_money": {
            "year": report.money.year,
            "currency": report.money.unit.currency.en,
            "per_unit": report.money.unit.scale,
            "projected": report.money.projected,
        },
        "economy": {
            "gdp": report.economy.gdp,
            "share_of_nation": report.economy.share_of_nation,
            "weights_year": config.year if province.unprojected else national.year,
        },
        "further_accounts": {key: measure.unit for key, measure in run.measures.items() if measure.name},
    }
