"""How far each method's tables are from the true ones."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.evaluation.known import TRADE_GIVEN, KnownTables, key_sectors, output_multipliers
from reportgen.core.arrays import Array, by_column, divide
from reportgen.core.delta import GRID
from reportgen.core.methods import BEST, METHODS
from reportgen.core.origins import with_origins
from reportgen.core.tables import FinalDemandRule, RegionalTable, Settings
from reportgen.errors import MethodError

BASELINE = "national"
DELTAS = (0.1, 0.2, 0.3, 0.999)
COARSE_STEP = 20  # of the first search for the best delta, in steps of its grid


@dataclass(frozen=True)
class Run:
    """A method with its settings."""

    method: str
    delta: float | None = None
    best_delta: bool = False  # chosen by looking at the true tables, which no user can do
    final_demand: FinalDemandRule | None = None
    value_added: bool | None = None  # whether it was given; None where it makes no difference
    known_trade: str | None = None  # what it was told of trade: a name in TRADE_GIVEN


@dataclass(frozen=True)
class Score:
    """One run's errors, as fractions. A positive bias is an overestimate."""

    run: Run
    multiplier_error: float  # mean absolute percentage error, unweighted over regions and sectors
    multiplier_bias: float
    coefficient_error: float  # sum of absolute errors over the sum of true local coefficients
    import_error: float | None  # the same, for imported inputs per unit of each buyer's output
    import_bias: float | None
    key_found: int  # true key sectors that the method also calls key
    key_true: int
    key_named: int


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Every method's scores on one data set."""

    known: KnownTables
    scores: tuple[Score, ...]
    skipped: dict[str, str]  # method -> why


def evaluate(known: KnownTables) -> Evaluation:
    """The scores of every method that can run on the data set, and of the national coefficients."""
    scores, skipped = [_baseline(known)], {}
    for name, method in METHODS.items():
        if method.needs_national_imports and not known.has_national_imports:
            skipped[name] = "needs national imports by product (national.csv)"
        elif method.needs_value_added and known.value_added is None:
            skipped[name] = "needs value added (region_value_added.csv)"
        elif method.delta_by_sector:
            skipped[name] = "with one delta for all sectors it is flq"
        else:
            try:
                scores += [each for run in _runs(known, name) for each in _scores(known, run)]
            except MethodError as error:
                at_fault = "" if error.position is None else f"sector {known.sectors[error.position]}: "
                skipped[name] = f"{at_fault}{error}"
    scores += [_score_of_table(known, run, run_method(known, run)) for run in _runs_with_trade(known)]
    return Evaluation(known, tuple(scores), skipped)


def run_method(known: KnownTables, run: Run) -> RegionalTable:
    """The run's tables of all the regions, as a batch."""
    settings = Settings(final_demand=run.final_demand)
    if run.delta is not None:
        settings = replace(settings, delta=run.delta)
    region = known.region(bool(run.value_added), TRADE_GIVEN.get(run.known_trade or ""))
    return with_origins(known.nation, METHODS[run.method].estimate(known.nation, region, settings))


def imports_per_unit(table: RegionalTable) -> Array:
    """Each buyer's inputs from other regions and from abroad, whether or not their products are known."""
    return divide(table.imported_flows.sum(-2) + table.unlisted, table.output)


def multiplier_errors(known: KnownTables, local_coefficients: Array) -> Array:
    """Estimated over true multipliers, less one, for the sectors present in each region."""
    return (output_multipliers(local_coefficients) / known.multipliers - 1)[known.present]


def best_delta(known: KnownTables, method: str) -> float:
    """The one delta for all regions that gives the least multiplier error: a coarse search, then a fine."""

    def error(step: int) -> float:
        table = run_method(known, Run(method, float(GRID[step])))
        return float(np.abs(multiplier_errors(known, table.local_coefficients)).mean())

    near = min(range(0, len(GRID), COARSE_STEP), key=error)
    return float(GRID[min(range(max(near - COARSE_STEP, 0), min(near + COARSE_STEP, len(GRID))), key=error)])


def score(known: KnownTables, run: Run, local: Array, imported: Array) -> Score:
    """The errors of these local coefficients, and of these imported inputs per unit of output."""
    present = known.present
    errors = multiplier_errors(known, local)
    named = key_sectors(local, known.output * known.to_national, present)
    import_error = import_bias = None
    if known.imported_inputs is not None:
        true_imports = divide(known.imported_inputs, known.output)[present]
        gaps = imported[present] - true_imports
        import_error = float(divide(np.abs(gaps).sum(), np.abs(true_imports).sum()))
        import_bias = float(divide(gaps.sum(), np.abs(true_imports).sum()))
    true = known.coefficients * by_column(present)
    return Score(
        run=run,
        multiplier_error=float(np.abs(errors).mean()),
        multiplier_bias=float(errors.mean()),
        coefficient_error=float(divide(np.abs(local - true).sum(), np.abs(true).sum())),
        import_error=import_error,
        import_bias=import_bias,
        key_found=int((named & known.key_sectors).sum()),
        key_true=int(known.key_sectors.sum()),
        key_named=int(named.sum()),
    )


def _baseline(known: KnownTables) -> Score:
    """The score of the nation's domestic coefficients, as if regions bought nothing from each other."""
    present, nation = by_column(known.region(False).output > 0), known.nation
    local = nation.domestic_coefficients * present
    imported = (nation.coefficients * present - local).sum(-2) + nation.unlisted_import_rates
    return score(known, Run(BASELINE), local, imported)


def _runs(known: KnownTables, name: str) -> Iterator[Run]:
    """The settings at which a method is scored."""
    if METHODS[name].uses_delta:
        yield from (Run(name, delta) for delta in DELTAS)
        yield Run(name, best_delta(known, name), best_delta=True)
        return
    yield Run(name)
    if name == "charm":
        # Its usual form abroad; the default follows the Iranian studies.
        yield Run(name, final_demand="total")


def _runs_with_trade(known: KnownTables) -> list[Run]:
    return [
        Run(BEST, value_added=known.value_added is not None, known_trade=name) for name in known.trade_cases
    ]


def _score_of_table(known: KnownTables, run: Run, table: RegionalTable) -> Score:
    return score(known, run, table.local_coefficients, imports_per_unit(table))


def _scores(known: KnownTables, run: Run) -> list[Score]:
    """A run's scores with value added and without, or one score where that makes no difference."""
    runs = []
    if known.value_added is not None:
        runs.append(replace(run, value_added=True))
    if not METHODS[run.method].needs_value_added:
        runs.append(replace(run, value_added=False))
    tables = [run_method(known, each) for each in runs]
    if len(tables) == 2 and np.array_equal(tables[0].local_flows, tables[1].local_flows):
        runs, tables = [run], tables[:1]
    return [_score_of_table(known, each, table) for each, table in zip(runs, tables, strict=True)]
