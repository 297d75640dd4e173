"""Our figure for a printed one: by the study's own method and settings, our best estimate, or a baseline."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from reportgen.analysis.estimate import Estimate, estimate
from reportgen.analysis.indicators import sector_results
from reportgen.analysis.studies.audit_policy import POLICY_DEMAND
from reportgen.analysis.studies.best_trade import BestTrade
from reportgen.analysis.studies.model import Lens
from reportgen.analysis.studies.printed import PolicyTable, PrintedSeries
from reportgen.analysis.trade import ABROAD, REST, Trade, trade_between
from reportgen.core import delta as delta_rules
from reportgen.core.arrays import Array, divide
from reportgen.core.imports import policy_matrix
from reportgen.core.linkages import normalised
from reportgen.core.location_quotients import quotient_table
from reportgen.core.methods import BEST, METHODS
from reportgen.core.tables import Nation, Region, Settings
from reportgen.errors import MethodError
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.province.study import IndicatorConfig

TRADE_METHOD = "charm-2region"
MONEY = {
    *("output", "value_added", "exports", "imports", "import_origin", "import_destination"),
    *("import_consumption", "import_capital", "extraction_loss", "substitution_gain", "exposure"),
    *("flow", "flow_to_rest", "flow_from_rest"),
    *("interregional_exports", "interregional_imports", "interregional_volume"),
    *("foreign_exports", "foreign_imports"),
}
# Measures of a product, which exist even where the province does not make it.
OF_PRODUCTS = {"output", "slq", "imports", "import_origin", "self_sufficiency", "exposure"}
SETS = ("key_sector", "strict_key")
# Measures that the accounts give without any method.
OF_SIZE = ("output", "output_share", "national_share", "slq")
DELTA_CRITERIA = {"delta_mu123": "mu2", **{f"delta_{name}": name for name in delta_rules.CRITERIA}}


@dataclass(frozen=True, eq=False)
class Counterpart:
    """Our figures for one printed column, or the reason why there are none."""

    method: str
    delta: float | None = None
    values: pd.Series | None = None  # by sector id; a figure of the whole economy has the id ""
    output: float = 0.0  # total output of the province that the figure speaks of
    missing: str = "no_counterpart"  # why there are no values

    @cached_property
    def by_id(self) -> dict[str, float]:
        return {} if self.values is None else dict(zip(self.values.index, self.values.tolist(), strict=True))


@dataclass(eq=False)
class Counterparts:
    """Computes counterparts through one `Lens`, running each method on each grouping only once."""

    province: Province
    partners: Sequence[Province]
    lens: Lens = "own"
    _runs: dict[str, tuple[Estimate, pd.DataFrame]] = field(default_factory=dict)
    _trades: dict[tuple[Sector, ...], Trade] = field(default_factory=dict)
    _best_trades: dict[tuple[Sector, ...], BestTrade] = field(default_factory=dict)

    def run(
        self, config: IndicatorConfig, sectors: tuple[Sector, ...], method: str = ""
    ) -> tuple[Estimate, pd.DataFrame]:
        """Returns the estimate that an indicator's settings call for, and its results by sector."""
        study = self.province.config.study
        name = config.method or method or study.method
        delta = study.delta if config.delta is None else config.delta
        if self.lens != "own":
            # A baseline takes nothing but the sectors' sizes from its run, so any method serves.
            name = BEST if self.lens == "best" else "slq"
            delta = None
        key = repr((name, delta, sectors))
        if key not in self._runs:
            run = estimate(self.province, name, delta, sectors, study.forward)
            if self.lens == "national":
                table = quotient_table(_national_coefficients, run.nation, run.region, run.settings)
                run = replace(run, table=table)
            self._runs[key] = run, sector_results(run)
        return self._runs[key]

    def of(self, series: PrintedSeries) -> Counterpart:
        """Returns our figures for a printed column."""
        if series.regions:
            return self._of_trade(series)
        measure = series.subject.measure
        run, results = self.run(series.config, series.sectors, series.subject.method)
        if measure in delta_rules.CRITERIA or measure in DELTA_CRITERIA:
            if not METHODS[run.method].uses_delta:
                return Counterpart(run.method)
            return self._of_delta_search(measure, run)
        values = self._measure(measure, run, results)
        if values is not None and self.lens == "size":
            values = results["output"]
            if measure in SETS:
                values = (values.rank(ascending=False) <= sum(series.values.values())).astype(float)
        if values is not None and measure not in OF_PRODUCTS:
            values = values[run.table.present]
        return Counterpart(run.method, run.delta, values, float(run.table.output.sum()))

    def of_policy(self, printed: PolicyTable) -> Counterpart:
        """Returns our cells for a printed policy matrix, under the ids `ORIGIN/DESTINATION`."""
        run, _ = self.run(printed.config, printed.sectors)
        if self.lens == "size":
            matrix = np.outer(run.table.output, run.table.output)
        else:
            sector = run.position(printed.policy_sector.id)
            matrix = POLICY_DEMAND * policy_matrix(run.table.import_coefficients, run.leontief, sector)
        places = [f"{origin}/{destination}" for origin in run.ids for destination in run.ids]
        return Counterpart(run.method, run.delta, pd.Series(matrix.ravel(), index=places))

    def _measure(self, measure: str, run: Estimate, results: pd.DataFrame) -> pd.Series | None:
        """Returns a measure by sector, or None if we compute no such thing."""
        province = self.province
        same_year = province.config.study.year in (None, province.config.year)
        if measure == "slq" and same_year and run.sectors == tuple(line.sector for line in province.lines):
            return self._quotients_of_the_accounts_year()
        if measure == "key_sector":
            return (results["linkage_class"] == "key").astype(float)
        if measure == "backward_total":
            return results["output_multiplier"]
        if (stem := measure.removesuffix("_normalised")) != measure:
            values = self._measure(stem, run, results)
            if values is None:
                return None
            return pd.Series(normalised(values.to_numpy(), run.table.present), run.ids)
        if measure in results and not pd.api.types.is_string_dtype(results[measure]):
            return results[measure].astype(float)
        return None

    def _quotients_of_the_accounts_year(self) -> pd.Series:
        """Returns simple location quotients from the accounts alone, without the national table."""
        lines = self.province.lines
        regional, national = np.array([(line.output, line.national_output) for line in lines]).T
        quotients = divide(regional / regional.sum(), national / national.sum())
        return pd.Series(quotients, index=[line.sector.id for line in lines])

    def _of_delta_search(self, measure: str, run: Estimate) -> Counterpart:
        """Fits delta, and returns either the fitted deltas or the fit's error, as the measure asks."""
        method, by_sector = METHODS[run.method], METHODS[run.method].delta_by_sector
        try:
            criterion = DELTA_CRITERIA.get(measure, measure)
            fitted = delta_rules.fit_delta(method, run.nation, run.region, run.settings, criterion, by_sector)
        except MethodError:
            return Counterpart(run.method, missing="needs_value_added")
        if measure in DELTA_CRITERIA:
            return Counterpart(run.method, values=pd.Series(fitted.delta, index=run.ids))
        return Counterpart(run.method, values=pd.Series({"": fitted.error}))

    def _of_trade(self, series: PrintedSeries) -> Counterpart:
        """Returns our figures for a column of trade. There are none unless the study has partners."""
        if not self.partners:
            return Counterpart(TRADE_METHOD)
        if series.sectors not in self._trades:
            self._trades[series.sectors] = trade_between([self.province, *self.partners], series.sectors)
        trade, measure = self._trades[series.sectors], series.subject.measure
        results = pd.DataFrame(trade.results.xs(series.regions[0], level="region"))
        output = float(results["output"].sum())
        if self.lens == "best":
            best = self._best_trades.setdefault(series.sectors, BestTrade(trade.provinces, series.sectors))
            return Counterpart(BEST, None, best.of(measure, series.regions), output, "no_flows")
        values: pd.Series | None
        if self.lens == "size":
            values = results["output"]
        elif self.lens == "national":
            values = _trade_at_national_rates(measure, trade.model.nation, results["output"])
        else:
            values = _trade_measure(series, trade, results)
        return Counterpart(TRADE_METHOD, values=values, output=0.0 if values is None else output)


def _trade_measure(series: PrintedSeries, trade: Trade, results: pd.DataFrame) -> pd.Series:
    """Returns a trade measure by sector. `results` are those of the first province that it names."""
    measure, region, partner = series.subject.measure, series.regions[0], series.regions[-1]
    ends = {"flow": (region, partner), "flow_to_rest": (region, REST), "flow_from_rest": (REST, region)}
    sources = {"partner_import_ratio": partner, "rest_import_ratio": REST, "foreign_import_ratio": ABROAD}
    if measure in ends:
        return trade.flow(*ends[measure])
    if measure in sources:
        return results.loc[results["output"] > 0, f"import_ratio_{sources[measure]}"]
    if measure == "interregional_volume":
        return results["interregional_exports"] + results["interregional_imports"]
    return results[measure]


def _trade_at_national_rates(measure: str, nation: Nation, output: pd.Series) -> pd.Series | None:
    """Returns foreign trade in the nation's proportions to output. None for trade between regions."""
    if measure not in ("foreign_exports", "foreign_imports", "foreign_import_ratio"):
        return None
    national = nation.exports if measure == "foreign_exports" else nation.imports
    rates = pd.Series(divide(national, nation.output), index=output.index)
    return rates[output > 0] if measure == "foreign_import_ratio" else rates * output


def _national_coefficients(nation: Nation, region: Region, settings: Settings) -> Array:
    """Returns the coefficients of a small copy of the nation, which buys at home whatever it does."""
    return nation.domestic_coefficients * np.outer(region.output > 0, region.output > 0)
