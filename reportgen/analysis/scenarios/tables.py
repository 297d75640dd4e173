"""A scenario's outcomes as labelled tables, for its files and the API.

Money is in the data files' unit, which `unit` and `year` name. Columns that end in `_given` repeat it in the
money in which the scenario was given.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reportgen.analysis.country import Country
from reportgen.analysis.estimate import Estimate
from reportgen.analysis.impact import ROUNDS
from reportgen.analysis.measures import JOBS
from reportgen.analysis.national import membership
from reportgen.analysis.scenarios.effects import DIRECT, IMPORTS
from reportgen.analysis.scenarios.nationwide import NationwideOutcome
from reportgen.analysis.scenarios.outcomes import Outcome, PriceOutcome, QuantityOutcome
from reportgen.analysis.trade import REST
from reportgen.core.arrays import divide
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.money import Denomination
from reportgen.inputs.units import unit_name

MONEY = (
    "demand",
    "output",
    "value_added",
    "tax",
    "income",
    *IMPORTS,
    "import_origin",
    "import_destination",
    "bill",
)
WHOLE_COUNTRY = "all"


def is_money(measure: str) -> bool:
    return measure in MONEY


@dataclass(frozen=True, eq=False)
class ScenarioTables:
    """The tables of one place. `province` gives the national table and its money."""

    slug: str
    province: Province
    sectors: Sequence[Sector]
    money: Denomination
    outcomes: Sequence[Outcome]
    jobs_are_modelled: bool
    has_induced: bool

    def totals(self) -> pd.DataFrame:
        """Returns a row for each phase and measure."""
        return _stacked(map(self._totals, self._quantity_outcomes))

    def by_sector(self) -> pd.DataFrame:
        """Returns a row for each phase and sector, with the spending of wages."""
        return _stacked(map(self._by_sector, self._quantity_outcomes))

    def prices(self) -> pd.DataFrame:
        """Returns a row for each phase and national activity."""
        return _stacked(map(self._prices, self._price_outcomes))

    def cost_of_living(self) -> pd.DataFrame:
        """Returns the nation's change for each phase: for all households, and then by decile."""
        rows = []
        for outcome in self._price_outcomes:
            if outcome.cost_of_living is None:
                continue
            rows.append(("all", outcome.cost_of_living, outcome.phase))
            if outcome.by_decile is not None:
                for decile, change in enumerate(outcome.by_decile, start=1):
                    rows.append((f"decile_{decile}", change, outcome.phase))
        return pd.DataFrame(rows, columns=["households", "price_change", "phase"]).set_index("households")

    def bills(self) -> pd.DataFrame:
        """Returns what the place's producers pay more, for each phase of prices."""
        frames = []
        for outcome in self._price_outcomes:
            figures = {
                "cost_change": outcome.mean_cost,
                "bill": outcome.bill,
                "bill_to_gdp": divide(outcome.bill, outcome.gdp).item(),
            }
            frames.append(self._labelled(pd.DataFrame([figures]), outcome).set_index("province"))
        return _stacked(frames)

    def elsewhere(self) -> pd.DataFrame:
        """Returns the value added that lands in each other province, for each phase."""
        frames = []
        for outcome in self._quantity_outcomes:
            if outcome.by_province:
                places = pd.Index([place.slug for place in outcome.by_province], name="lands_in")
                frame = pd.DataFrame({"value_added": list(outcome.by_province.values())}, index=places)
                frames.append(self._labelled(frame, outcome))
        return _stacked(frames)

    def measure_table(self, outcome: QuantityOutcome) -> pd.DataFrame:
        """Returns measures x (direct, indirect, induced, total)."""
        measures = outcome.effects.measures
        names = self._in_order(measures)
        rounds = pd.DataFrame(
            [np.diff(measures[name], prepend=0) for name in names],
            index=pd.Index(names, name="measure"),
            columns=list(ROUNDS),
        )
        table = rounds.assign(total=rounds.sum(axis=1))
        return table if self.has_induced else table.drop(columns="induced")

    def sector_table(self, outcome: QuantityOutcome) -> pd.DataFrame:
        """Returns sectors x (names, demand, measures, imports). `demand` is the direct change in output."""
        columns = {"demand": outcome.effects.output[DIRECT], **outcome.effects.by_activity}
        in_sector = membership(self.sectors, self.province.national)
        return _names_table(self.sectors).assign(
            **{name: in_sector @ columns[name] for name in self._in_order(columns)}
        )

    @property
    def _quantity_outcomes(self) -> list[QuantityOutcome]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, QuantityOutcome)]

    @property
    def _price_outcomes(self) -> list[PriceOutcome]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, PriceOutcome)]

    def _in_order(self, names: Iterable[str]) -> list[str]:
        """Returns the measures in earlier releases' order, then modelled jobs and the user's accounts."""
        names, older = list(names), list(MONEY)
        older.insert(len(older) if self.jobs_are_modelled else older.index("imports"), JOBS)
        return [*(name for name in older if name in names), *(name for name in names if name not in older)]

    def _totals(self, outcome: QuantityOutcome) -> pd.DataFrame:
        """Returns one phase's measures by round with their ranges, and the same in the given money."""
        frame = self.measure_table(outcome)
        names = list(frame.index)
        headlines = {
            "before_induced": [outcome.effects.headline(name) for name in names],
            "low": [outcome.ranges[name].low for name in names],
            "high": [outcome.ranges[name].high for name in names],
            "most": [outcome.most.headline(name) if outcome.most else np.nan for name in names],
        }
        frame = frame.assign(**headlines)
        in_money = np.array([is_money(name) for name in names])
        given = frame.div(np.where(in_money, self.money.worth, 1), axis=0).add_suffix("_given")
        labelled = pd.concat([frame.assign(**self._labels(outcome)), given], axis=1)
        labelled = labelled.assign(**self._given_labels())
        units = {JOBS: "jobs"} | {account.id: account.unit for account in self.province.lines[0].further}
        for column in ("unit", "unit_given"):
            labelled[column] = labelled[column].where(in_money, [units.get(name, "") for name in names])
        return labelled

    def _by_sector(self, outcome: QuantityOutcome) -> pd.DataFrame:
        return self._labelled(self.sector_table(outcome), outcome)

    def _prices(self, outcome: PriceOutcome) -> pd.DataFrame:
        costs = np.where(outcome.sizes > 0, outcome.costs, np.nan)
        frame = _names_table(self.province.national.activities)
        return frame.assign(
            price_change=outcome.prices, cost_change=costs, phase=outcome.phase, province=self.slug
        )

    def _labelled(self, frame: pd.DataFrame, outcome: Outcome) -> pd.DataFrame:
        """Returns the table with its phase, place and units, and its sums repeated in the given money."""
        given = {f"{name}_given": frame[name] / self.money.worth for name in frame if is_money(str(name))}
        return frame.assign(**self._labels(outcome), **given, **self._given_labels())

    def _labels(self, outcome: Outcome) -> dict[str, str | int]:
        unit, year = unit_name(self.province.national.unit).en, self.province.money_year
        return {
            "phase": outcome.phase,
            "province": self.slug,
            "unit": unit,
            "year": year,
            "timing": outcome.timing,
        }

    def _given_labels(self) -> dict[str, str | int]:
        return {"unit_given": unit_name(self.money.unit).en, "year_given": self.money.year}


def _names_table(sectors: Sequence[Sector]) -> pd.DataFrame:
    names = {
        "name_en": [sector.name.en for sector in sectors],
        "name_fa": [sector.name.fa for sector in sectors],
    }
    return pd.DataFrame(names, index=pd.Index([sector.id for sector in sectors], name="sector"))


def _stacked(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    filled = [frame for frame in frames if len(frame)]
    return pd.concat(filled) if filled else pd.DataFrame()


def tables_of(estimate: Estimate, money: Denomination, outcomes: Sequence[Outcome]) -> ScenarioTables:
    province, has_induced = estimate.province, estimate.households is not None
    return ScenarioTables(
        province.slug, province, estimate.sectors, money, outcomes, estimate.jobs_are_modelled, has_induced
    )


def result_files(tables: ScenarioTables) -> dict[str, pd.DataFrame]:
    """Returns one province's tables by the names of their files, without those that are empty."""
    files = {
        "impact.csv": tables.totals(),
        "impact-sectors.csv": tables.by_sector(),
        "impact-elsewhere.csv": tables.elsewhere(),
        "prices.csv": tables.prices(),
        "cost-of-living.csv": tables.cost_of_living(),
        "producers-costs.csv": tables.bills(),
    }
    return {name: frame for name, frame in files.items() if len(frame)}


def nationwide_files(
    country: Country, money: Denomination, outcomes: Sequence[NationwideOutcome]
) -> dict[str, pd.DataFrame]:
    """Returns the whole country's tables by their files' names: the effects by region, the prices once."""
    first = tables_of(country.runs[0], money, [outcome.nation for outcome in outcomes])
    nation = replace(first, slug=WHOLE_COUNTRY, sectors=country.shared_lines)
    regions = [
        replace(nation, slug=slug, outcomes=[outcome.regions[number] for outcome in outcomes])
        for number, slug in enumerate([*(place.slug for place in country.places), REST])
    ]
    files = {
        "impact.csv": _stacked(region.totals() for region in regions),
        "impact-sectors.csv": _stacked(region.by_sector() for region in regions),
        "prices.csv": nation.prices(),
        "cost-of-living.csv": nation.cost_of_living(),
        "producers-costs.csv": _stacked(region.bills() for region in regions),
    }
    return {name: frame for name, frame in files.items() if len(frame)}
