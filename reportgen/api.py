"""The Python API, for notebooks. Results are pandas tables labelled by sector id."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import overload

import pandas as pd

from reportgen.analysis import frames
from reportgen.analysis.country import whole_country
from reportgen.analysis.report import Report, named_grouping
from reportgen.analysis.scenarios.run import quantity_outcome, run_scenario
from reportgen.analysis.scenarios.tables import tables_of
from reportgen.analysis.trade import load_traders, trade_between
from reportgen.errors import InputError
from reportgen.inputs.money import Denomination, Money
from reportgen.inputs.province.locate import all_provinces, find_province, slug_of
from reportgen.inputs.scenario.file import ScenarioReader
from reportgen.inputs.settings import DeltaSetting
from reportgen.inputs.site import read_site

ProvinceName = str | PathLike[str]
# A scenario file's path, or its rows: as dictionaries, or as a DataFrame with the file's headings.
Events = str | PathLike[str] | pd.DataFrame | Iterable[Mapping[str, object]]


@dataclass(frozen=True, eq=False)
class Impact:
    """The effects of new final demand. Money is in the national table's unit, like the amounts given."""

    totals: pd.DataFrame  # measure x (direct, indirect, induced, total)
    sectors: pd.DataFrame  # sector x (demand, output, value added, ..., imports by origin and destination)
    household_imports: float  # bought by households: in imports by origin, but no sector's destination


@dataclass(frozen=True, eq=False)
class ScenarioResults:
    """The tables that `reportgen impact` writes, empty where no event calls for one, and its words."""

    totals: pd.DataFrame  # impact.csv
    sectors: pd.DataFrame  # impact-sectors.csv
    elsewhere: pd.DataFrame  # impact-elsewhere.csv
    prices: pd.DataFrame  # prices.csv
    cost_of_living: pd.DataFrame  # cost-of-living.csv
    producers_costs: pd.DataFrame  # producers-costs.csv
    summary: str  # each phase's answer, with its warnings and assumptions


class Results:
    """One province by one method. Money is in the national table's year and unit."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._estimate = report.estimate

    def __repr__(self) -> str:
        return f"<Results {self._report.province.slug}: {self.method}, {len(self._estimate.ids)} sectors>"

    @property
    def method(self) -> str:
        return self._estimate.method

    @property
    def sectors(self) -> pd.DataFrame:
        """One row per sector, with the columns of `sectors.csv`."""
        return self._report.results.copy()

    @property
    def table(self) -> pd.DataFrame:
        """The regional table, laid out like the national one."""
        return frames.regional_table(self._estimate)

    @property
    def local_flows(self) -> pd.DataFrame:
        return frames.square(self._estimate, self._estimate.table.local_flows.copy())

    @property
    def imported_flows(self) -> pd.DataFrame:
        return frames.square(self._estimate, self._estimate.table.imported_flows.copy())

    @property
    def flows_from_provinces(self) -> pd.DataFrame:
        """The part of `imported_flows` that comes from the rest of the nation."""
        return self.imported_flows - self.flows_from_abroad

    @property
    def flows_from_abroad(self) -> pd.DataFrame:
        return frames.square(self._estimate, self._estimate.table.abroad.flows.copy())

    @property
    def leontief(self) -> pd.DataFrame:
        return frames.square(self._estimate, self._estimate.leontief.copy())

    @property
    def ghosh(self) -> pd.DataFrame:
        return frames.square(self._estimate, self._estimate.ghosh.copy())

    @property
    def checks(self) -> pd.DataFrame:
        """One row per comparison with the published study, as in `checks.csv`."""
        from reportgen.render.formats.study_files import evidence_columns

        check = self._report.check
        return frames.check_rows(check).join(
            evidence_columns(check)[["tables_verdict", "conclusions_verdict"]]
        )

    def policy(self, sector: str) -> pd.DataFrame:
        """Imports by origin (rows) and destination (columns) per 1,000 of final demand for a sector."""
        return frames.policy_table(self._estimate, sector)

    @overload
    def impact(self, amounts: Mapping[str, float | str]) -> Impact: ...
    @overload
    def impact(self, amounts: Events) -> ScenarioResults: ...
    def impact(self, amounts: Mapping[str, float | str] | Events) -> Impact | ScenarioResults:
        """Returns the effects of new final demand, given by sector. Anything else goes to `scenario`."""
        if not isinstance(amounts, Mapping | pd.Series):
            return self.scenario(amounts)
        estimate, money = self._estimate, Denomination.of_files(self._report.province)
        rows = [{"kind": "demand", "sector": sector, "amount": amount} for sector, amount in amounts.items()]
        reader = ScenarioReader(estimate.province, estimate.sectors, money)
        scenario = reader.read_rows(rows or [{"sector": estimate.ids[0], "amount": 0}])
        outcome = quantity_outcome(estimate, scenario.events, with_map=False)
        tables = tables_of(estimate, money, [outcome])
        sectors = tables.sector_table(outcome)
        by_households = sectors["import_origin"].sum() - sectors["import_destination"].sum()
        return Impact(tables.measure_table(outcome), sectors, float(by_households))

    def scenario(self, events: Events) -> ScenarioResults:
        """Returns the results of a scenario. Events are in the reports' money, as in a file with kinds."""
        from reportgen.render.scenarios.answers import summary_of

        estimate, province = self._estimate, self._report.province
        money = Denomination.of_explorer(province, Money.of(province, read_site(Path()).money))
        reader = ScenarioReader(province, estimate.sectors, money)
        if isinstance(events, str | PathLike):
            scenario = reader.read_file(Path(events))
        elif isinstance(events, pd.DataFrame):
            scenario = reader.read_rows(events.rename(columns=str).to_dict("records"))  # type: ignore[arg-type]
        elif isinstance(events, Iterable):
            scenario = reader.read_rows([events] if isinstance(events, Mapping) else events)
        else:
            raise InputError(f"The events are {events!r}. Give a file's path, or a list of dictionaries.")
        for note in scenario.notes:
            warnings.warn(note, stacklevel=2)
        outcomes = run_scenario(estimate, scenario.events)
        tables = tables_of(estimate, scenario.money, outcomes)
        return ScenarioResults(
            tables.totals(),
            tables.by_sector(),
            tables.elsewhere(),
            tables.prices(),
            tables.cost_of_living(),
            tables.bills(),
            summary_of(province, scenario.money, outcomes),
        )


class TradeResults:
    """Several provinces and the rest of the nation (`rest`), with foreign trade as `abroad`."""

    def __init__(self, flows: pd.Series, sectors: pd.DataFrame, table: pd.DataFrame) -> None:
        self.flows = flows
        self.sectors = sectors
        self.table = table


def provinces() -> list[str]:
    """The slugs of the provinces in ./provinces, or else of those shipped."""
    return [slug_of(folder) for folder in all_provinces()]


def compute(
    province: ProvinceName,
    method: str | None = None,
    delta: DeltaSetting | None = None,
    sectors: str | None = None,
    as_published: bool = False,
) -> Results:
    """A province by its folder, slug or name. The arguments override its `province.toml`.

    `as_published` starts from the accounts and method of the province's study.
    """
    return Results(Report.of(find_province(str(province)), method, delta, sectors, as_published))


def trade(provinces: Sequence[ProvinceName] | None = None, sectors: str | None = None) -> TradeResults:
    """Trade between two or more provinces, on their common sectors or on a named grouping.

    Without `provinces` it is the national model of all 31, as in `trade --all`.
    """
    if provinces is None:
        country, notes = whole_country()
        result = country.trade(named_grouping(sectors, country.provinces[0]) if sectors else None)
        for note in (*notes, *country.split_by(result.sectors)):
            warnings.warn(note, stacklevel=2)
    else:
        loaded = load_traders([find_province(str(province)) for province in provinces])
        result = trade_between(loaded, named_grouping(sectors, loaded[0]) if sectors and loaded else None)
    return TradeResults(result.flows, result.results, result.table)
