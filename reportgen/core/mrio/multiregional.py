"""The multi-regional table, in which every buyer of a product in a region shares one mix of sources."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from reportgen.core.arrays import Array, by_column, by_row, divide
from reportgen.core.leontief import Round, embodied, sum_rounds
from reportgen.core.tables import Nation


class TradingRegions(Protocol):
    """What indicators need of a multi-regional table. Its square matrix is never formed for them."""

    @property
    def output(self) -> Array: ...

    def own_coefficients(self) -> Array:
        """Regions x products x buyers: each region's inputs from itself."""

    def import_direct(self) -> Array:
        """Foreign inputs per unit of output."""

    def backward_round(self) -> Round:
        """v -> v' A, for each of several regions x sectors arrays."""

    def forward_round(self) -> Round:
        """v -> B v, where B = diag(1/x) A diag(x) holds the Ghosh coefficients."""


@dataclass(frozen=True, eq=False)
class MultiRegionalTable:
    """Arrays are regions x sectors unless noted. The last region is the rest of the nation."""

    nation: Nation
    output: Array
    final_demand: Array  # regions x sectors x final uses, from all sources
    trade: Array  # origins x destinations x sectors, zero on the diagonal
    foreign_imports: Array  # for use in the region
    re_exports: Array  # by sector: national imports that leave again unused

    @cached_property
    def use(self) -> Array:
        return self.output @ self.nation.coefficients.T + self.final_demand.sum(-1)

    @property
    def taxes(self) -> Array:
        return self.nation.tax_rates * self.output

    @property
    def value_added(self) -> Array:
        return divide(self.nation.value_added, self.nation.output) * self.output

    @cached_property
    def foreign_shares(self) -> Array:
        return divide(self.foreign_imports, self.use)

    @cached_property
    def source_shares(self) -> Array:
        """Origins x destinations x sectors: the share of the destination's use that each origin supplies."""
        shares = divide(self.trade, self.use)
        own = np.arange(len(shares))
        shares[own, own] = np.maximum(1 - self.foreign_shares - shares.sum(0), 0) * (self.output > 0)
        return shares

    @cached_property
    def foreign_exports(self) -> Array:
        return np.maximum(self.output - (self.source_shares * self.use).sum(1), 0)

    def coefficients(self) -> Array:
        """The square matrix of domestic coefficients, ordered by region and then by sector."""
        technology = self.nation.coefficients * by_column(self.output > 0)
        blocks = np.einsum("rsi,sij->risj", self.source_shares, technology)
        return blocks.reshape(self.output.size, self.output.size)

    def flows(self) -> Array:
        return self.coefficients() * self.output.ravel()

    def final_flows(self) -> Array:
        """Domestic sales to final use: (origin, sector) x (destination, final use)."""
        return np.einsum("rsi,sic->risc", self.source_shares, self.final_demand).reshape(self.output.size, -1)

    def foreign_inputs(self) -> Array:
        """Regions x products x buyers."""
        return by_row(self.foreign_shares) * self.nation.coefficients * by_column(self.output)

    def foreign_final(self) -> Array:
        return by_row(self.foreign_shares) * self.final_demand

    def own_coefficients(self) -> Array:
        own = np.arange(len(self.output))
        return by_row(self.source_shares[own, own]) * self.nation.coefficients * by_column(self.output > 0)

    def import_direct(self) -> Array:
        return self.foreign_shares @ self.nation.coefficients * (self.output > 0)

    def backward_round(self) -> Round:
        """A is source shares times one technology, so a round is two small products."""
        shares = np.ascontiguousarray(self.source_shares.transpose(2, 0, 1))
        technology, present = self.nation.coefficients, self.output > 0

        def next_round(values: Array) -> Array:
            at_destination = values.transpose(2, 0, 1).copy() @ shares
            return np.tensordot(at_destination, technology, axes=(0, 0)) * present

        return next_round

    def forward_round(self) -> Round:
        sold_per_output = divide(self.source_shares, self.output[:, None, :])
        technology = self.nation.coefficients
        return lambda values: np.einsum("rsi,si->ri", sold_per_output, (values * self.output) @ technology.T)


@dataclass(frozen=True, eq=False)
class Spillovers:
    """An output multiplier in three parts, each regions x sectors of the final demand."""

    local: Array  # what the region's own table gives
    feedback: Array  # what comes back to it through other regions
    spillover: Array  # origins x regions x sectors: what falls to each other region


@dataclass(frozen=True, eq=False)
class Indicators:
    """Each is regions x sectors, and zero for an absent sector. Effects in every region count."""

    multipliers: Array  # column sums of the Leontief inverse
    forward: Array  # row sums of the Ghosh inverse
    import_direct: Array  # foreign inputs per unit of output
    import_total: Array  # foreign inputs per unit of final demand, direct and indirect

    @property
    def backward(self) -> Array:
        """The total backward linkage is the output multiplier."""
        return self.multipliers


def indicators(table: TradingRegions) -> Indicators:
    """1'L, G1 and m'L, where m is foreign inputs per unit of output."""
    present, import_direct = (table.output > 0).astype(float), table.import_direct()
    multipliers, import_total = sum_rounds(np.stack([present, import_direct]), table.backward_round())
    return Indicators(multipliers, sum_rounds(present, table.forward_round()), import_direct, import_total)


def spillovers(table: TradingRegions) -> Spillovers:
    """Region s's multiplier is 1'(I - A_ss)^-1, plus feedback, plus 1'L_rs for each other region r."""
    own, present = np.arange(len(table.output)), table.output > 0
    by_origin = sum_rounds(np.eye(len(own))[:, :, None] * present, table.backward_round())
    local = embodied(table.own_coefficients(), present.astype(float))
    feedback = np.maximum(by_origin[own, own] - local, 0)
    by_origin[own, own] = 0
    return Spillovers(local, feedback, by_origin)
