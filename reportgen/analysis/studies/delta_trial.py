"""The fit of delta on a constructed economy, for a study whose value added is not printed.

The economy has the province's real outputs, a delta that we choose, and input costs that stray from the
nation's. So its value added is known, and so is the answer that a fit should find.
"""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.estimate import Estimate
from reportgen.core.arrays import Array, by_row
from reportgen.core.delta import CRITERIA, GRID, criterion_value, fit_delta
from reportgen.core.methods import METHODS
from reportgen.core.tables import Region

TRUE_DELTA = 0.3
COST_SPREAD = 0.1  # each sector's input bill lies within this part of the one at national ratios
ECONOMIES = 200
SHOWN_CRITERION = "mu2"
FITTED_METHODS = ("flq", "aflq", "sflq")
SEED = 0
CURVE = np.append(GRID[::10], GRID[-1])  # the deltas at which errors are drawn: every tenth, and the last


@dataclass(frozen=True)
class DeltaTrial:
    """What the fits found. All but the last two fields are of the first economy drawn."""

    errors: dict[tuple[str, str], float]  # at the best fit, by criterion and method
    delta: float  # FLQ's best
    deltas: tuple[float, ...]  # SFLQ's, for the sectors present
    from_value_added: tuple[float, ...]  # FLQ's error along CURVE, as the study estimates output
    from_known_imports: tuple[float, ...]  # the same, were imported inputs known too
    at_top: float  # the part of all economies whose best delta is the grid's last
    recovered: tuple[float, float]  # the range of the best delta over them, were imported inputs known


def delta_trial(run: Estimate) -> DeltaTrial:
    """Constructs economies on this run's outputs, and fits delta to each."""
    nation, output = run.nation, run.region.output
    flq, unknown = METHODS["flq"], Region(output)
    true = flq.estimate(nation, unknown, replace(run.settings, delta=TRUE_DELTA))
    costs = 1 + np.random.default_rng(SEED).uniform(-COST_SPREAD, COST_SPREAD, (ECONOMIES, len(output)))
    value_added = output - true.taxes - costs * true.flows.sum(0)

    tried = flq.estimate(nation, unknown, replace(run.settings, delta=by_row(CURVE)))
    ghosh = np.linalg.inv(np.eye(len(output)) - tried.allocations)

    def curves(imported: Array) -> Array:
        """Deltas x economies."""
        return criterion_value(SHOWN_CRITERION, (value_added + true.taxes + imported) @ ghosh, output)

    estimated = curves(tried.imported_flows.sum(-2)[:, None, :])
    known = curves(costs * true.imported_flows.sum(0))
    fits = {
        (criterion, name): fit_delta(
            METHODS[name],
            nation,
            Region(output, value_added[0]),
            run.settings,
            criterion,
            METHODS[name].delta_by_sector,
        )
        for criterion in CRITERIA
        for name in FITTED_METHODS
    }
    recovered = CURVE[known.argmin(0)]
    return DeltaTrial(
        errors={key: fit.error for key, fit in fits.items()},
        delta=float(fits[SHOWN_CRITERION, "flq"].delta[0]),
        deltas=tuple(fits[SHOWN_CRITERION, "sflq"].delta[output > 0].tolist()),
        from_value_added=tuple(estimated[:, 0].tolist()),
        from_known_imports=tuple(known[:, 0].tolist()),
        at_top=float(np.mean(estimated.argmin(0) == len(CURVE) - 1)),
        recovered=(float(recovered.min()), float(recovered.max())),
    )
