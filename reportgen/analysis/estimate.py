"""One run of one method on one province."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from reportgen.analysis.accounts import Accounts, with_caveats
from reportgen.analysis.jobs import ALL_GROUPS, has_modelled_jobs, measured_errors
from reportgen.analysis.known_trade import GivenTrade, ignored_by
from reportgen.analysis.measures import OUTPUT, TAX, VALUE_ADDED, WAGES, Measure, measures_of
from reportgen.analysis.national import membership, nation_by, nation_by_activity
from reportgen.analysis.projection import in_accounts_year, on_table
from reportgen.analysis.surveyed import surveyed_table
from reportgen.core import delta as delta_rules
from reportgen.core.arrays import Array, divide
from reportgen.core.households import Households, closed_coefficients, local_share_of_consumption
from reportgen.core.leontief import inverse, require_productive
from reportgen.core.linkages import ForwardRule
from reportgen.core.methods import BEST, CHOICES, METHODS, SURVEY, Method, needs_national_imports, uses_delta
from reportgen.core.origins import with_origins
from reportgen.core.tables import DEFAULT_DELTA, Nation, Region, RegionalTable, Settings
from reportgen.errors import InputError, MethodError
from reportgen.inputs.grouping import deltas_by_sector
from reportgen.inputs.model import NationalTable, Province, Sector
from reportgen.inputs.settings import DeltaSetting

HOUSEHOLD_COLUMN = "household"


@dataclass(frozen=True, eq=False)
class Estimate:
    province: Province
    sectors: tuple[Sector, ...]
    method: str
    forward: ForwardRule
    accounts: Accounts
    nation: Nation
    region: Region
    settings: Settings
    table: RegionalTable
    delta_rule: str | None = None  # "fit" or "regression" where delta was not given as a number
    delta_at_boundary: bool = False
    detail: RegionalTable | None = None  # on the national table's own sectors, if the method ran there
    own_wages: Array | None = None  # compensation by sector, where a survey gives it
    given_trade: GivenTrade | None = None  # the accounts' own figures of trade, if the method honours them

    @property
    def final_columns(self) -> tuple[str, ...]:
        survey = self.province.survey
        return (
            survey.final_columns if survey and self.method == SURVEY else self.province.national.final_columns
        )

    @cached_property
    def _accounts_by_activity(self) -> Accounts:
        return Accounts.of(self.province, self.province.national.activities)

    def rerun(
        self, method: str, shares: Array | None = None, settings: Settings | None = None
    ) -> RegionalTable:
        """On the same sectors, by any method, and perhaps at other shares of the accounts' lines."""
        chosen, national, settings = METHODS[method], self.province.national, settings or self.settings
        if not chosen.at_full_detail:
            return chosen.estimate(self.nation, self.accounts.region(shares), settings)
        region = self._accounts_by_activity.region(shares)
        if self.given_trade:
            region = replace(region, known_trade=self.given_trade.terms)
        detail = chosen.estimate(nation_by_activity(national), region, settings)
        return detail.aggregated(membership(self.sectors, national))

    @cached_property
    def ids(self) -> list[str]:
        return [sector.id for sector in self.sectors]

    def position(self, sector: str) -> int:
        if sector not in self.ids:
            raise InputError(f"There is no sector {sector!r}. Use one of: {', '.join(self.ids)}.")
        return self.ids.index(sector)

    @property
    def delta(self) -> float | None:
        """The one delta in use; None for a method without one, or with one for each sector."""
        values = np.unique(self.settings.delta)
        return float(values[0]) if uses_delta(self.method) and len(values) == 1 else None

    @property
    def jobs_are_modelled(self) -> bool:
        return has_modelled_jobs(self.province)

    @property
    def job_range(self) -> tuple[float, float]:
        """The factors between which a total of jobs may lie, by the measured error of modelled jobs."""
        factor = measured_errors()[ALL_GROUPS]["factor_for_group"] if self.jobs_are_modelled else 1.0
        return 1 / factor, factor

    @cached_property
    def measures(self) -> dict[str, Measure]:
        return measures_of(self.province, self._accounts_by_activity.region())

    @cached_property
    def activity_rates(self) -> dict[str, Array]:
        """By measure: what a unit of new output brings, for every national activity."""
        return {id: measure.rates for id, measure in self.measures.items()}

    @cached_property
    def counts(self) -> dict[str, Array]:
        """By sector: what the province has now of each measure that is not money, such as jobs."""
        holds = membership(self.sectors, self.province.national)
        return {id: holds @ measure.amounts for id, measure in self.measures.items() if not measure.is_money}

    @cached_property
    def rates(self) -> dict[str, Array]:
        """By measure: what a unit of each sector's new output brings. Money follows the table."""
        table, output = self.table, self.measures[OUTPUT].amounts
        holds = membership(self.sectors, self.province.national)
        rates = {
            id: divide(holds @ (measure.rates * output), table.output)
            for id, measure in self.measures.items()
        }
        rates[OUTPUT] = table.present.astype(float)
        rates[VALUE_ADDED] = divide(table.value_added, table.output)
        rates[TAX] = divide(table.taxes, table.output)
        if self.own_wages is not None:
            rates[WAGES] = divide(self.own_wages, table.output)
        elif WAGES in rates and self.detail is None:
            rates[WAGES] = self._textbook_wage_rates()
        return rates

    def _textbook_wage_rates(self) -> Array:
        """A textbook method gives each sector the nation's recipe, and its wages, up to its value added."""
        national, table = self.province.national, self.table
        assert national.compensation is not None
        rates = divide(membership(self.sectors, national) @ national.compensation, self.nation.output)
        if self.region.value_added is not None:
            rates = np.minimum(rates, divide(np.maximum(self.region.value_added, 0), table.output))
        return rates * table.present

    @property
    def share_of_nation(self) -> float:
        """Of value added."""
        return float(self.table.value_added.sum() / self.nation.value_added.sum())

    @cached_property
    def leontief(self) -> Array:
        return inverse(self.table.local_coefficients)

    @cached_property
    def ghosh(self) -> Array:
        return inverse(self.table.allocations)

    @cached_property
    def households(self) -> Households | None:
        """How wages are earned and spent; None where the tables lack wages or households."""
        national = self.province.national
        if WAGES not in self.rates or HOUSEHOLD_COLUMN not in national.final_columns:
            return None
        consumption = self.nation.final_demand[:, national.final_columns.index(HOUSEHOLD_COLUMN)]
        wages = self.rates[WAGES] * self.nation.output
        if national.compensation is not None:
            wages = membership(self.sectors, national) @ national.compensation
        in_the_nation = Households.from_nation(wages, consumption, self.nation.output)
        return replace(in_the_nation, wage_rates=self.rates[WAGES])

    @cached_property
    def household_local_share(self) -> Array:
        """The local share of what households buy: from their own column, where the method estimates one."""
        if self.method != BEST or HOUSEHOLD_COLUMN not in self.final_columns:
            return self.table.self_sufficiency
        return local_share_of_consumption(self.table, self.final_columns.index(HOUSEHOLD_COLUMN))

    @cached_property
    def closed_leontief(self) -> Array | None:
        """The type II inverse; None where households cannot be closed."""
        if self.households is None:
            return None
        table = self.table
        closed = closed_coefficients(table.local_coefficients, self.households, self.household_local_share)
        return inverse(closed * table.present)


def can_run(method: str, province: Province) -> bool:
    """Whether the province's data holds what the method needs."""
    lacks_imports = needs_national_imports(method) and province.national.imported_inputs is not None
    return not lacks_imports and not (
        METHODS[method].needs_value_added and province.lines[0].value_added is None
    )


def estimate(
    province: Province,
    method: str | None = None,
    delta: DeltaSetting | None = None,
    sectors: Sequence[Sector] | None = None,
    forward: ForwardRule | None = None,
    national: NationalTable | None = None,
) -> Estimate:
    """Runs the province's own method and settings, or the ones given.

    The best method and a survey use the national table moved to the accounts' year, unless `national` names
    another. Textbook methods and published studies use the table as it is.
    """
    config = province.config
    name = method or config.method
    if name not in CHOICES:
        raise InputError(f"There is no method {name!r}. Choose one of: {', '.join(CHOICES)}.")
    if needs_national_imports(name) and province.national.imported_inputs is not None:
        raise InputError(f"{province.folder}: {name} needs national imports by product. Choose auto or flq.")
    province = province.as_read
    if national is not None:
        province = on_table(province, national)
    elif name in (BEST, SURVEY) and not province.as_published:
        province = in_accounts_year(province)
    sectors = with_caveats(sectors or province.sectors, province)
    accounts = Accounts.of(province, sectors)
    nation, region = nation_by(sectors, province.national), accounts.region()
    settings = Settings(final_demand=config.final_demand, mflq_thresholds=config.mflq_thresholds)
    forward_rule = forward or config.forward
    where = f"{province.folder / 'province.toml'}: method {name!r}"
    warnings = ignored_by(name, [line.known_trade for line in province.lines])

    def estimated(table: RegionalTable, **details: Any) -> Estimate:
        warned = replace(province, warnings=(*province.warnings, *warnings)) if warnings else province
        return Estimate(
            warned, sectors, name, forward_rule, accounts, nation, region, settings, table, **details
        )

    if name == SURVEY:
        with explained(where, sectors):
            table, wages = surveyed_table(province, sectors)
        region = Region(table.output, table.value_added)
        return estimated(table, own_wages=wages)
    chosen = METHODS[name]
    if chosen.at_full_detail:
        with explained(where, sectors):
            detail, given, doubts = _in_detail(chosen, province, settings)
            table = detail.aggregated(membership(sectors, province.national))
            require_productive(table.local_coefficients)
        warnings += doubts
        return estimated(table, detail=detail, given_trade=given)

    if delta is None:
        # Deltas by sector belong to the province's own method and sectors.
        borrowed = name != config.method or sectors != with_caveats(province.sectors, province)
        delta = DEFAULT_DELTA if borrowed and isinstance(config.delta, list | dict) else config.delta
    with explained(where, sectors):
        at_boundary = False
        if chosen.uses_delta:
            value, at_boundary = _choose_delta(delta, chosen, province, sectors, nation, region, settings)
            settings = replace(settings, delta=value)
        table = with_origins(nation, chosen.estimate(nation, region, settings))
        require_productive(table.local_coefficients)
    rule = delta if chosen.uses_delta and isinstance(delta, str) else None
    return estimated(table, delta_rule=rule, delta_at_boundary=at_boundary)


def _in_detail(
    method: Method, province: Province, settings: Settings
) -> tuple[RegionalTable, GivenTrade | None, list[str]]:
    """Returns the table on the national activities, the known trade that it honours, and warnings on that."""
    national, lines = province.national, province.lines
    nation, region = nation_by_activity(national), Accounts.of(province, national.activities).region()
    table = method.estimate(nation, region, settings)
    in_line = membership([line.sector for line in lines], national)
    given = GivenTrade.of(
        [line.known_trade for line in lines], in_line, region.output, sum(line.output for line in lines)
    )
    if given is None:
        return with_origins(nation, table), None, []
    aided = method.estimate(nation, replace(region, known_trade=given.terms), settings)
    return with_origins(nation, aided), given, given.check(nation, aided, table)


@contextmanager
def explained(where: str, sectors: Sequence[Sector]) -> Iterator[None]:
    """Gives the core's errors the file and the sector's name, which it does not know."""
    try:
        yield
    except MethodError as error:
        if error.position is not None and error.position < len(sectors):
            sector = sectors[error.position]
            where += f", sector {sector.id} ({sector.name.en})"
        raise InputError(f"{where}: {error}.") from error


def _choose_delta(
    delta: DeltaSetting,
    method: Method,
    province: Province,
    sectors: tuple[Sector, ...],
    nation: Nation,
    region: Region,
    settings: Settings,
) -> tuple[float | Array, bool]:
    config = province.config
    if delta == "regression":
        return delta_rules.regression_delta(nation, region, config.import_propensity), False
    if delta == "fit":
        fitted = delta_rules.fit_delta(
            method, nation, region, settings, config.delta_criterion, method.delta_by_sector
        )
        return fitted.delta, fitted.at_boundary
    if isinstance(delta, list | dict):
        if not method.delta_by_sector:
            raise MethodError('it takes one delta, not one for each sector. Give a number, or choose "sflq"')
        try:
            return np.array(deltas_by_sector(delta, sectors)), False
        except InputError as error:
            raise MethodError(str(error).rstrip(".")) from error
    if isinstance(delta, str) or not 0 <= delta < 1:
        raise MethodError(f'delta is {delta!r}. Give a number from 0 to 0.999, "fit" or "regression"')
    return delta, False
