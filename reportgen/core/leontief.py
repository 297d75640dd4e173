"""The Leontief and Ghosh inverses: formed, solved for, or summed round by round."""

from collections.abc import Callable

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import MethodError

# From one round of purchases to the next: v -> v' A, or v -> A v.
Round = Callable[[Array], Array]
FULL_PRECISION = 1e-14
MOST_ROUNDS = 20_000
# A round this many times the first shows that the rounds grow without end.
DIVERGED = 1e14
_NOT_PRODUCTIVE = "the table is not productive: its sectors use up as much as they make, or more. "


def inverse(coefficients: Array) -> Array:
    """(I - A)^-1: Leontief's inverse of input coefficients, or Ghosh's of allocations."""
    return np.linalg.inv(np.eye(coefficients.shape[-1]) - coefficients)


def embodied(coefficients: Array, per_unit: Array) -> Array:
    """per_unit' (I - A)^-1: how much of something a unit of each final demand calls for, in all rounds."""
    system = np.eye(coefficients.shape[-1]) - np.swapaxes(coefficients, -1, -2)
    return np.linalg.solve(system, per_unit[..., None])[..., 0]


def sum_rounds(first: Array, next_round: Round, precision: float = FULL_PRECISION) -> Array:
    """v (I + A + A^2 + ...) = v (I - A)^-1, without forming A.

    It stops at a round that is `precision` times the first, and raises MethodError if none comes.
    """
    total, latest = first.astype(float), first
    scale = np.abs(first).max()
    for _ in range(MOST_ROUNDS):
        latest = next_round(latest)
        total += latest
        size = max(latest.max(), -latest.min())
        if size <= precision * scale:
            return total
        if not size < DIVERGED * scale:
            break
    raise MethodError(_NOT_PRODUCTIVE + "Check their inputs, output and value added")


def require_productive(coefficients: Array) -> None:
    """Raises MethodError for an economy that uses up more than it makes: its inverse would mean nothing."""
    if np.abs(coefficients).sum(0).max() < 1:
        return
    if np.abs(np.linalg.eigvals(coefficients)).max() >= 1 - 1e-9:
        raise MethodError(
            _NOT_PRODUCTIVE + "Check this sector's inputs, output and value added",
            position=int(coefficients.sum(0).argmax()),
        )
