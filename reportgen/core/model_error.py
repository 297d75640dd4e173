"""Tables that the true one might be: an estimate, disturbed as much as estimates are known to err.

A draw rescales the rows and columns of the local and the imported flows. So all draws share two matrices,
and a round of purchases in all of them is one matrix product.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.core.leontief import sum_rounds
from reportgen.core.tables import RegionalTable

COVERAGE = 0.9  # of every range
RANGE_ENDS = ((1 - COVERAGE) / 2, (1 + COVERAGE) / 2)  # as quantiles
LIKELY = 0.8  # from this probability on, a sector is called key
LEAST_LEFT = 0.1  # a share that rises leaves at least this much of its remainder
PRECISION = 1e-5  # of the sums of rounds
# How often the buyers of a sold-out product turn to other local ones, before they import what is missing.
SECOND_CHOICES = 2


@dataclass(frozen=True)
class Spread:
    """The bounds that errors stay within nine times in ten, in logs. benchmarks/fit_auto.py measures them."""

    region: float = 0.23  # of the local share of inputs, shared by all of a region's sectors
    buyer: float = 0.3  # the same, for each buying sector by itself
    seller: float = 0.71  # of each product's weight among purchases
    inputs: float = 0.26  # of inputs per unit of output, where value added is not known
    # The part of each of the first three that is left where the trade of every product is known.
    region_left: float = 0.33
    buyer_left: float = 0.79
    seller_left: float = 0.76


MEASURED = Spread()
NO_ERROR = Spread(0, 0, 0, 0)


@dataclass(frozen=True, eq=False)
class Scaled:
    """The matrices diag(rows) M diag(columns). The factors have an axis of draws before that of sectors."""

    matrix: Array
    rows: Array
    columns: Array

    @classmethod
    def with_column_sums(cls, matrix: Array, rows: Array, sums: Array) -> "Scaled":
        """The matrix with its rows scaled by these factors, and then its columns to these sums."""
        return cls(matrix, rows, divide(sums, rows @ matrix))

    @cached_property
    def column_sums(self) -> Array:
        return self.rows @ self.matrix * self.columns

    @cached_property
    def _transposed(self) -> Array:
        return np.ascontiguousarray(np.swapaxes(self.matrix, -1, -2))

    def left_multiply(self, vector: Array) -> Array:
        """vector' M, for each draw."""
        product = (vector * self.rows) @ self.matrix
        product *= self.columns
        return product

    def right_multiply(self, vector: Array) -> Array:
        """M vector, for each draw."""
        product = (vector * self.columns) @ self._transposed
        product *= self.rows
        return product


@dataclass(frozen=True, eq=False)
class Disturbed:
    """Draws of a table's coefficients, as an InputStructure. Arrays are (tables x) draws x sectors."""

    output: Array
    local: Scaled
    imported: Scaled
    tax_rates: Array

    @cached_property
    def present(self) -> Mask:
        return self.output > 0

    @cached_property
    def value_added(self) -> Array:
        return (1 - self.local_input_rates - self.imported_input_rates - self.tax_rates) * self.output

    @property
    def local_input_rates(self) -> Array:
        return self.local.column_sums

    @property
    def imported_input_rates(self) -> Array:
        return self.imported.column_sums

    def imports_for(self, output: Array) -> Array:
        return self.imported.right_multiply(output)

    def embodied(self, per_unit: Array) -> Array:
        return sum_rounds(per_unit, self.local.left_multiply, PRECISION)

    def called_for(self, demand: Array) -> Array:
        return sum_rounds(demand, self.local.right_multiply, PRECISION)

    def ghosh_totals(self) -> Array:
        # Ghosh's coefficients are diag(1 / x) Ad diag(x).
        local = self.local
        allocations = Scaled(local.matrix, divide(local.rows, self.output), local.columns * self.output)
        return sum_rounds(self.present.astype(float), allocations.right_multiply, PRECISION)


def disturb(
    table: RegionalTable,
    count: int,
    random: np.random.Generator,
    knows_value_added: bool,
    spread: Spread = MEASURED,
) -> Disturbed:
    """`count` draws around the table, in none of which a sector sells more locally than it can.

    Errors are as likely to double as to halve, so the table is near the middle of its draws.
    """
    shape = (*table.output.shape[:-1], count, table.output.shape[-1])
    inputs: Array = by_column(table.local_input_rates + table.imported_input_rates)
    share = divide(by_column(table.local_input_rates), inputs)
    region_bound, buyer_bound, seller_bound = _bounds(table, spread)

    def errors_of_sectors(bound: float | Array) -> Array:
        # Most sectors are nearly right and a few far off, as Laplace's distribution has it.
        return random.laplace(size=shape) * (bound / -np.log(1 - COVERAGE))

    error_of_region = (
        random.normal(size=(*shape[:-1], 1)) * region_bound / NormalDist().inv_cdf(RANGE_ENDS[1])
    )
    share = _scaled_share(share, error_of_region + errors_of_sectors(buyer_bound))
    if not knows_value_added:
        inputs = _scaled_share(inputs, errors_of_sectors(spread.inputs))
    local = _within_output(table, np.exp(errors_of_sectors(seller_bound)), inputs * share)
    # A buyer that imports nothing may now have to, and then imports what it bought locally.
    imported_mix = np.where(
        by_column(table.imported_input_rates == 0), table.local_coefficients, table.import_coefficients
    )
    imported = inputs * (1 - share) + np.maximum(inputs * share - local.column_sums, 0)
    return Disturbed(
        output=np.broadcast_to(by_column(table.output), shape),
        local=local,
        imported=Scaled.with_column_sums(imported_mix, np.exp(errors_of_sectors(seller_bound)), imported),
        tax_rates=by_column(divide(table.taxes, table.output)),
    )


def _bounds(table: RegionalTable, spread: Spread) -> tuple[float | Array, float | Array, float | Array]:
    """The bounds of the region's, the buyers' and the sellers' errors.

    Each narrows with the part of the purchases concerned whose origin follows from known trade.
    """
    if table.known_inputs is None:
        return spread.region, spread.buyer, spread.seller
    purchases = np.maximum(table.flows, 0)
    of_product = np.clip(divide(table.known_inputs, table.flows.sum(-1)), 0, 1)
    known = (by_row(of_product) * purchases).sum(-2)
    of_buyer = divide(known, purchases.sum(-2))
    of_region = divide(known.sum(-1), purchases.sum((-1, -2)))[..., None]

    def narrowed(bound: float, left: float, known_part: Array) -> Array:
        return by_column(bound * (1 - known_part * (1 - left)))

    return (
        narrowed(spread.region, spread.region_left, of_region),
        narrowed(spread.buyer, spread.buyer_left, of_buyer),
        narrowed(spread.seller, spread.seller_left, of_product),
    )


def _within_output(table: RegionalTable, weights: Array, wanted: Array) -> Scaled:
    """Local coefficients with these sellers' weights, whose columns sum to `wanted` if output allows.

    A sector that sells more than it makes in the table itself, as from stocks, may sell that much.
    """
    output, sold = by_column(table.output), by_column(table.local_flows.sum(-1))
    most = sold + (1 - LEAST_LEFT) * np.maximum(output - sold, 0)
    for _ in range(1 + SECOND_CHOICES):
        local = Scaled.with_column_sums(table.local_coefficients, weights, wanted)
        sales = local.right_multiply(output)
        weights = weights * np.divide(most, sales, out=np.ones_like(sales), where=(sales > most) & (most > 0))
    return replace(local, rows=weights)


def _scaled_share(share: Array, log_factor: Array) -> Array:
    """The share times exp(log_factor), kept below 1. One outside (0, 1) is no matter of degree, and stays."""
    scaled = np.minimum(share * np.exp(log_factor), 1 - LEAST_LEFT * (1 - share))
    return np.where((share > 0) & (share < 1), scaled, share)
