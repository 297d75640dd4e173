"""Runs one method on one province, and returns an `Estimate`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.analysis.accounts import Accounts, with_caveats
from reportgen.analysis.estimated import Estimate
from reportgen.analysis.known_trade import GivenTrade, ignored_by
from reportgen.analysis.national import membership, nation_by, nation_by_activity
from reportgen.analysis.projection import in_accounts_year, on_table
from reportgen.analysis.surveyed import surveyed_table
from reportgen.core import delta as delta_rules
from reportgen.core.arrays import Array
from reportgen.core.leontief import require_productive
from reportgen.core.linkages import ForwardRule
from reportgen.core.methods import BEST, CHOICES, METHODS, SURVEY, Method, needs_national_imports
from reportgen.core.origins import with_origins
from reportgen.core.tables import DEFAULT_DELTA, Nation, Region, RegionalTable, Settings
from reportgen.errors import InputError, MethodError
from reportgen.inputs.grouping import deltas_by_sector
from reportgen.inputs.model import NationalTable, Province, Sector
from reportgen.inputs.settings import DeltaSetting

__all__ = ["Estimate", "can_run", "estimate", "explained"]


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
            detail, given, doubts = _estimate_by_activity(chosen, province, settings)
            table = detail.aggregated(membership(sectors, province.national))
            require_productive(table.local_coefficients)
        warnings += doubts
        return estimated(table, detail=detail, given_trade=given)

    if delta is None:
        # Deltas by sector belong to the province's own method and sectors.
        is_own_run = name == config.method and sectors == with_caveats(province.sectors, province)
        is_by_sector = isinstance(config.delta, list | dict)
        delta = DEFAULT_DELTA if is_by_sector and not is_own_run else config.delta
    with explained(where, sectors):
        at_boundary = False
        if chosen.uses_delta:
            value, at_boundary = _choose_delta(delta, chosen, province, sectors, nation, region, settings)
            settings = replace(settings, delta=value)
        table = with_origins(nation, chosen.estimate(nation, region, settings))
        require_productive(table.local_coefficients)
    rule = delta if chosen.uses_delta and isinstance(delta, str) else None
    return estimated(table, delta_rule=rule, delta_at_boundary=at_boundary)


def _estimate_by_activity(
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
    """Turns a MethodError into an InputError that names the file (`where`) and the sector."""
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
    """Returns delta as a number or one for each sector, and whether a fit ended at the edge of its range."""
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
