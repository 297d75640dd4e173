"""Scaling a matrix to given totals: RAS, and GRAS where it has negative entries.

GRAS (Junius and Oosterhaven 2003) divides negative entries by the factors that multiply positive
ones, so signs are kept. With no negative entry it is RAS.
"""

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.errors import MethodError

TOLERANCE = 1e-10
SWEEPS = 200
NEWTON_STEPS = 100
ROW_SWEEPS = 1_000
# Rows' factors stay between this and its inverse, so totals that cannot be met overflow nothing.
LEAST_FACTOR = 1e-15


def gras(matrix: Array, column_totals: Array, row_totals: Array | None = None) -> Array:
    """The nearest matrix with these totals. Without `row_totals` the rows are free, and draws may be batched.

    Raises MethodError when no such matrix is found.
    """
    balanced = _scale_columns(matrix, column_totals)
    if row_totals is not None:
        for step in range(SWEEPS + NEWTON_STEPS):
            if _gaps(balanced.T, row_totals).max() <= TOLERANCE:
                break
            if step < SWEEPS:
                balanced = _scale_columns(balanced.T, row_totals).T
            else:
                balanced = _newton_step(balanced, row_totals, column_totals)
            balanced = _scale_columns(balanced, column_totals)
        _require_match(balanced.T, row_totals, "row")
    _require_match(balanced, column_totals, "column")
    return balanced


def scale_rows(matrix: Array, free: Array, row_totals: Array, chosen: Mask) -> tuple[Array, Array]:
    """RAS that brings the chosen rows to their totals, and keeps the sums of the matrix's columns.

    `free` holds further columns of the same rows, whose sums may change. No entry is negative, and draws may
    be batched. Returns both parts, with the rows as near to their totals as they came.
    """
    column_totals, free_totals = matrix.sum(-2), free.sum(-1)
    tolerance = TOLERANCE * np.maximum(row_totals, matrix.sum(-1) + free_totals)
    rows = np.ones_like(row_totals)
    for _ in range(ROW_SWEEPS):
        columns = divide(column_totals, (by_column(rows) @ matrix)[..., 0, :])
        unscaled = (matrix @ by_row(columns))[..., 0] + free_totals
        if (np.abs(rows * unscaled - row_totals) <= tolerance)[..., chosen].all():
            break
        rows = np.where(chosen, np.clip(divide(row_totals, unscaled), LEAST_FACTOR, 1 / LEAST_FACTOR), 1)
    scaled = by_row(rows) * matrix
    return scaled * by_column(divide(column_totals, scaled.sum(-2))), by_row(rows) * free


def _scale_columns(matrix: Array, totals: Array) -> Array:
    """Each column at its total: positive entries times a factor, and negative ones over it."""
    positive, negative = np.maximum(matrix, 0), np.maximum(-matrix, 0)
    gains, losses = positive.sum(-2), negative.sum(-2)
    root = np.sqrt(totals**2 + 4 * gains * losses)
    up, down = divide(root + totals, 2 * gains), divide(root - totals, 2 * losses)
    return positive * by_column(up) - negative * by_column(down)


def _newton_step(matrix: Array, row_totals: Array, column_totals: Array) -> Array:
    """One step of Newton's method, for where sweeps crawl: totals that force entries towards zero."""
    size = np.abs(matrix)
    hessian = np.block([[np.diag(size.sum(1)), size], [size.T, np.diag(size.sum(0))]])
    gaps = np.concatenate([row_totals - matrix.sum(1), column_totals - matrix.sum(0)])
    step = np.linalg.lstsq(hessian, gaps, rcond=None)[0]
    exponent = by_row(step[: len(row_totals)]) + by_column(step[len(row_totals) :])
    exponent = np.where(size > 0, exponent, 0.0)
    return matrix * np.exp(np.sign(matrix) * exponent / max(1.0, np.abs(exponent).max()))


def _gaps(matrix: Array, totals: Array) -> Array:
    """Each column's gap from its total, over the largest total or, if all are zero, the largest entry."""
    largest = np.abs(totals).max(-1, keepdims=True)
    scale = np.where(largest > 0, largest, np.abs(matrix).max((-2, -1))[..., None])
    return divide(np.abs(matrix.sum(-2) - totals), scale)


def _require_match(matrix: Array, totals: Array, side: str) -> None:
    gaps = np.nan_to_num(_gaps(matrix, totals), nan=np.inf)
    if gaps.max() > 100 * TOLERANCE:
        worst = int(np.unravel_index(gaps.argmax(), gaps.shape)[-1])
        raise MethodError(
            f"RAS did not converge: a {side} cannot reach its total. Check that total, and that the "
            f"{side} has entries to scale",
            position=worst,
        )
