"""Regions' own tables, linked into one by saying where each region's purchases from the others come from.

Unlike MultiRegionalTable, each region keeps its own technology, and each buyer its own local and foreign
shares. Only the mix of other regions is the same for all buyers of a product in a region.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.core.arrays import Array, by_column, divide
from reportgen.core.leontief import Round
from reportgen.core.mrio.gravity import source_shares
from reportgen.core.tables import Foreign, Nation, RegionalTable


@dataclass(frozen=True, eq=False)
class LinkedTable:
    """Arrays are regions x sectors unless noted.

    Rows: output = local sales + sales to other regions + foreign exports + discrepancy.
    """

    nation: Nation
    regions: RegionalTable  # a batch, with origins
    sources: Array  # origins x destinations x sectors: shares of what the destination buys from the others

    def aggregated(self, membership: Array) -> "LinkedTable":
        trade = self.trade @ membership.T
        # Purchases that stocks drawn down cancel to nothing still need an origin.
        plain = self.sources @ membership.T
        weights = np.where(trade.sum(0) != 0, trade, plain)
        return LinkedTable(
            self.nation.aggregated(membership),
            self.regions.aggregated(membership),
            divide(weights, weights.sum(0)),
        )

    @property
    def output(self) -> Array:
        return self.regions.output

    @property
    def taxes(self) -> Array:
        return self.regions.taxes

    @property
    def value_added(self) -> Array:
        return self.regions.value_added

    @cached_property
    def trade(self) -> Array:
        return self.sources * wanted(self.regions)

    @cached_property
    def foreign_imports(self) -> Array:
        return self.foreign_inputs().sum(-1) + self.foreign_final().sum(-1)

    @property
    def foreign_exports(self) -> Array:
        return self.regions.abroad.exports

    @property
    def re_exports(self) -> Array:
        return np.maximum(self.nation.exports - self.nation.output, 0)

    @cached_property
    def discrepancy(self) -> Array:
        """What a region's own table sells to the others, less what their tables buy from it."""
        sold_at_home = self.regions.local_flows.sum(-1) + self.regions.local_final.sum(-1)
        return self.output - sold_at_home - self.foreign_exports - self.trade.sum(1)

    @cached_property
    def bought_coefficients(self) -> Array:
        """Regions x products x buyers: inputs from the other regions, per unit of output."""
        return divide(self.regions.imported_flows - self.foreign_inputs(), by_column(self.output))

    def own_coefficients(self) -> Array:
        return self.regions.local_coefficients

    def import_direct(self) -> Array:
        return divide(self.foreign_inputs().sum(1), self.output)

    def foreign_inputs(self) -> Array:
        return self.regions.abroad.flows

    def foreign_final(self) -> Array:
        return self.regions.abroad.final

    def flows(self) -> Array:
        """The square matrix, ordered by region and then by sector."""
        return self._by_origin(self.regions.local_flows, self.regions.imported_flows - self.foreign_inputs())

    def final_flows(self) -> Array:
        return self._by_origin(self.regions.local_final, self.regions.imported_final - self.foreign_final())

    def backward_round(self) -> Round:
        shares = np.ascontiguousarray(self.sources.transpose(2, 0, 1))
        own, bought = self.own_coefficients(), self.bought_coefficients

        def next_round(values: Array) -> Array:
            at_destination = (values.transpose(2, 0, 1).copy() @ shares).transpose(2, 1, 0).copy()
            return (values.swapaxes(0, 1) @ own + at_destination @ bought).swapaxes(0, 1)

        return next_round

    def forward_round(self) -> Round:
        return lambda values: divide(self._inputs(values * self.output), self.output)

    def _inputs(self, output: Array) -> Array:
        """A times this output: what each region supplies towards it."""
        local = (self.own_coefficients() @ output[..., None])[..., 0]
        bought = (self.bought_coefficients @ output[..., None])[..., 0]
        return local + np.einsum("rsi,si->ri", self.sources, bought)

    def _by_origin(self, local: Array, bought: Array) -> Array:
        blocks, own = np.einsum("rsi,sij->risj", self.sources, bought), np.arange(len(local))
        blocks[own, :, own] += local
        return blocks.reshape(self.output.size, -1)


def wanted(table: RegionalTable) -> Array:
    """Purchases from the other regions, by product."""
    return table.imports - table.abroad.flows.sum(-1) - table.abroad.final.sum(-1)


def offered(table: RegionalTable) -> Array:
    """Sales to the other regions, by product."""
    return table.exports - table.abroad.exports


def linked(nation: Nation, tables: Sequence[RegionalTable], near: Array) -> LinkedTable:
    """The regions' tables joined by trade, with sellers chosen by this nearness.

    The last region is the remainder. It is credited with what a region buys and no other one makes.
    """
    regions = _stacked(tables)
    sources = source_shares(offered(regions), wanted(regions), near)
    if (unserved := sources.sum(0) == 0).any():
        sources = np.where(unserved, source_shares(regions.output, wanted(regions), near), sources)
        sources[-1] += sources.sum(0) == 0
    return LinkedTable(nation, regions, sources)


def _stacked(tables: Sequence[RegionalTable]) -> RegionalTable:
    """The tables as one batch, with a leading axis of regions."""
    return RegionalTable(
        output=np.stack([table.output for table in tables]),
        local_flows=np.stack([table.local_flows for table in tables]),
        imported_flows=np.stack([table.imported_flows for table in tables]),
        local_final=np.stack([table.local_final for table in tables]),
        imported_final=np.stack([table.imported_final for table in tables]),
        exports=np.stack([table.exports for table in tables]),
        taxes=np.stack([table.taxes for table in tables]),
        shortfall=np.stack([table.shortfall for table in tables]),
        capped=np.stack([table.capped for table in tables]),
        unlisted_imports=np.stack([table.unlisted for table in tables]),
        foreign=Foreign(
            flows=np.stack([table.abroad.flows for table in tables]),
            final=np.stack([table.abroad.final for table in tables]),
            exports=np.stack([table.abroad.exports for table in tables]),
        ),
    )
