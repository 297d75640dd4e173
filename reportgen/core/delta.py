"""Choosing Flegg's delta: from value added (Nasrollahi and Zarei 2017), or by regression."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array, Mask, by_row, divide
from reportgen.core.demand import output_share
from reportgen.core.leontief import embodied
from reportgen.core.methods import Method
from reportgen.core.tables import Nation, Region, Settings
from reportgen.errors import MethodError

GRID = np.arange(1000) / 1000
CRITERIA = ("mu1", "mu2", "mu3", "mu4")
# Value added this close to national ratios differs from them by rounding alone.
SAME_AS_NATIONAL = 1e-3
MAX_PASSES = 100
CELLS_PER_BATCH = 2_000_000


@dataclass(frozen=True, eq=False)
class FittedDelta:
    """The best delta on the grid, its criterion, and whether it lies at an end of the grid."""

    delta: Array  # one value per buying sector; all equal unless fitted by sector
    error: float
    at_boundary: bool


def criterion_value(criterion: str, estimate: Array, output: Array) -> Array:
    """How far estimated output is from actual output, over the n sectors present.

    With gaps g: mu1 = sum|g| / n^2, mu2 = 100 mean(|g| / x), mu3 = 100 sum|g| / sum x,
    mu4 = 100 sqrt(sum g^2 / sum x^2).
    """
    gap, sectors = np.abs(estimate - output) * (output > 0), np.count_nonzero(output)
    if criterion == "mu1":
        return gap.sum(-1) / sectors**2
    if criterion == "mu2":
        return 100 * divide(gap, output).sum(-1) / sectors
    if criterion == "mu3":
        return 100 * gap.sum(-1) / output.sum()
    return 100 * np.sqrt((gap**2).sum(-1) / (output**2).sum())


def implied_output(method: Method, nation: Nation, region: Region, settings: Settings) -> Array:
    """(value added + taxes + imported inputs)' (I - Bd)^-1, with the known value added."""
    table = method.estimate(nation, region, settings)
    primary = _value_added(region) + table.taxes + table.imported_flows.sum(-2)
    return embodied(table.allocations, primary)


def fit_delta(
    method: Method, nation: Nation, region: Region, settings: Settings, criterion: str, by_sector: bool
) -> FittedDelta:
    """The grid's minimum of the criterion. By sector, one delta moves at a time until none improves it."""
    _refuse_national_ratios(nation, region)
    sectors = len(region.output)

    def errors(deltas: Array) -> Array:
        batches = np.array_split(deltas, 1 + len(deltas) * sectors**2 // CELLS_PER_BATCH)
        estimates = [implied_output(method, nation, region, replace(settings, delta=b)) for b in batches]
        return criterion_value(criterion, np.concatenate(estimates), region.output)

    delta = np.full(sectors, GRID[errors(by_row(GRID)).argmin()])
    if by_sector:
        errors_for = _one_column_errors(method, nation, region, settings, criterion)
        # The criterion can have several valleys, so the search also starts from both ends of the grid.
        starts = [delta, *(np.where(region.output > 0, end, delta) for end in GRID[[0, -1]])]
        ends = np.stack([_descend(errors_for, start, region.output > 0) for start in starts])
        reached = errors(ends)
        delta = ends[np.argmax(reached <= reached.min() * (1 + 1e-9))]
    at_boundary = bool(np.isin(delta[region.output > 0], GRID[[0, -1]]).any())
    return FittedDelta(delta, float(errors(delta[None])[0]), at_boundary)


def regression_delta(nation: Nation, region: Region, import_propensity: float = 1.0) -> float:
    """Flegg and Tohmo's (2013) estimate from Finnish regions, kept within the grid.

    ln delta = -1.8379 + 0.33195 ln(size) + 1.5834 ln(import propensity) - 2.8812 ln(input ratio).
    """
    size = 100 * output_share(nation, region).item()
    if region.value_added is None:
        inputs = nation.coefficients.sum(0) @ region.output
    else:
        inputs = (region.output * (1 - nation.tax_rates) - region.value_added).sum()
    input_ratio = (inputs / region.output.sum()) / (nation.flows.sum() / nation.output.sum())
    delta = np.exp(-1.8379) * size**0.33195 * import_propensity**1.5834 * max(input_ratio, 1e-9) ** -2.8812
    return float(min(delta, GRID[-1]))


def _descend(errors_for: Callable[[Array, int], Array], start: Array, present: Mask) -> Array:
    """Moves each buyer's delta in turn to its best value, until none moves."""
    delta = start.copy()
    for _ in range(MAX_PASSES):
        before = delta.copy()
        for buyer in np.flatnonzero(present).tolist():
            errors = errors_for(delta, buyer)
            if errors.min() < errors[round(delta[buyer] * len(GRID))] * (1 - 1e-12):
                delta[buyer] = GRID[errors.argmin()]
        if np.array_equal(before, delta):
            break
    return delta


def _one_column_errors(
    method: Method, nation: Nation, region: Region, settings: Settings, criterion: str
) -> Callable[[Array, int], Array]:
    """A function that gives the criterion at every delta on the grid, for one buyer at a time.

    A buyer's delta moves only its own column, so each trial is a rank-one update of one inverse.
    """
    sectors = len(region.output)
    batches = np.array_split(by_row(GRID), 1 + len(GRID) * sectors**2 // CELLS_PER_BATCH)
    tables = (method.estimate(nation, region, replace(settings, delta=batch)) for batch in batches)
    allocations = np.concatenate([table.allocations for table in tables])
    # Estimated minus actual output is (known - implied value added)' G.
    gap = _value_added(region) - divide(nation.value_added, nation.output) * region.output

    def errors(delta: Array, buyer: int) -> Array:
        current = allocations[np.rint(delta * len(GRID)).astype(int), :, np.arange(sectors)].T
        ghosh = np.linalg.inv(np.eye(sectors) - current)
        miss, change = gap @ ghosh, allocations[:, :, buyer] - current[:, buyer]
        misses = miss + np.outer(change @ miss / (1 - change @ ghosh[buyer]), ghosh[buyer])
        return criterion_value(criterion, region.output + misses, region.output)

    return errors


def _value_added(region: Region) -> Array:
    if region.value_added is None:
        raise MethodError(
            "fitting delta needs value added. Add a value_added column to the accounts, "
            'or give delta as a number or "regression"'
        )
    return region.value_added


def _refuse_national_ratios(nation: Nation, region: Region) -> None:
    ratios = divide(_value_added(region), region.output)
    net = divide(nation.value_added, nation.output)
    for national in (net, net + nation.tax_rates):
        if np.abs(ratios - national)[region.output > 0].max() < SAME_AS_NATIONAL:
            raise MethodError(
                "delta cannot be fitted: value added is what national ratios imply, so every delta fits "
                'equally well. Use surveyed value added, or give delta as a number or "regression"'
            )
