"""Shares a region's known number of workers among its activities."""

import numpy as np

from reportgen.core.arrays import Array, divide

# Workers follow output with this power, and population with the rest. benchmarks/fit_jobs.py chooses it.
OUTPUT_POWER = 0.3
# New output employs at most this many times the nation's workers per unit, and at least the inverse.
# A judgement: builders' earnings differ about threefold between the dearest province and the cheapest.
LARGEST_RATE_GAP = 1.8


def workers_by_activity(
    workers: float, national_workers: Array, output_shares: Array, power: float = OUTPUT_POWER
) -> Array:
    """Returns the workers in proportion to N_i s_i^power, and none where there is no output.

    N_i is the nation's workers in activity i, and s_i the region's share of its output. The power is below
    1 because a large share of output means large plants, which employ few people for their size.
    """
    weights = national_workers * np.where(output_shares > 0, np.abs(output_shares) ** power, 0)
    return workers * divide(weights, weights.sum())


def marginal_rates(workers: Array, output: Array, national_rates: Array) -> Array:
    """Returns jobs per unit of new output: the region's own average, kept near the nation's.

    An activity that the region lacks takes the nation's rate.
    """
    own = np.where(output > 0, divide(workers, output), national_rates)
    return np.clip(own, national_rates / LARGEST_RATE_GAP, national_rates * LARGEST_RATE_GAP)
