"""Backward and forward linkages, Rasmussen's (1956) indices, dispersion and hypothetical extraction."""

from typing import Literal

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, divide
from reportgen.core.tables import InputStructure, RegionalTable

ForwardRule = Literal["ghosh", "leontief"]
CLASSES = ("key", "backward", "forward", "weak")
ABSENT = "absent"
# An index that is 1 but for rounding is not above average.
ABOVE_AVERAGE = 1 + 1e-9


def backward_totals(table: InputStructure) -> Array:
    """Column sums of the Leontief inverse: the output multipliers."""
    return table.embodied(table.present.astype(float))


def forward_coefficients(table: RegionalTable, rule: ForwardRule) -> Array:
    """Ghosh's (1958) b_ij = z_ij / x_i, or Leontief's a_ij = z_ij / x_j."""
    return table.allocations if rule == "ghosh" else table.local_coefficients


def forward_totals(table: InputStructure, rule: ForwardRule) -> Array:
    """Row sums of the Ghosh inverse, or of Leontief's."""
    return table.ghosh_totals() if rule == "ghosh" else table.called_for(table.present.astype(float))


def normalised(totals: Array, present: Mask) -> Array:
    """Each total over the mean of the sectors present."""
    kept = np.where(present, totals, 0.0)
    return divide(kept, divide(kept.sum(-1, keepdims=True), present.sum(-1, keepdims=True)))


def weighted(totals: Array, sizes: Array, present: Mask) -> Array:
    """Each total times its sector's size, over the mean of those products."""
    return normalised(totals * sizes, present)


def is_key(backward: Array, forward: Array) -> Mask:
    """Above average both ways (Rasmussen 1956)."""
    return (backward > ABOVE_AVERAGE) & (forward > ABOVE_AVERAGE)


def key_sectors(table: InputStructure, rule: ForwardRule, multipliers: Array) -> Mask:
    """The table's key sectors, given its output multipliers."""
    forward = forward_totals(table, rule)
    return is_key(normalised(multipliers, table.present), normalised(forward, table.present))


def classify(backward: Array, forward: Array, present: Mask) -> list[str]:
    """Each sector's class: one of CLASSES, or ABSENT."""
    conditions = [~present, is_key(backward, forward), backward > ABOVE_AVERAGE, forward > ABOVE_AVERAGE]
    return np.select(conditions, [ABSENT, *CLASSES[:3]], CLASSES[3]).tolist()


def dispersion(inverse: Array, present: Mask) -> Array:
    """Each column's coefficient of variation over the sectors present. Low means a widely spread effect."""
    kept = inverse[present]
    if len(kept) < 2:
        return np.zeros(len(present))
    return np.where(present, divide(kept.std(0, ddof=1), kept.mean(0)), 0.0)


def passes_strict_rule(index: Array, variation: Array) -> Mask:
    """The stricter test of a strong linkage: above average, and V / index below 1."""
    return (index > ABOVE_AVERAGE) & (variation < index)


def extraction_losses(inverse: Array, output: Array) -> Array:
    """Output lost in all if a sector stopped: its row, column and final demand removed.

    Removing sector k takes L[:, k] x_k / L_kk from output, so one inverse serves every sector.
    """
    return (inverse * by_column(output / np.diag(inverse))).sum(0)
