"""A data set: a national table, and the true tables of some of its regions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.core.leontief import embodied
from reportgen.core.linkages import is_key, normalised
from reportgen.core.sections import GOODS
from reportgen.core.tables import KnownTrade, Nation, Region


@dataclass(frozen=True)
class TradeGiven:
    """Which of the true trade figures `auto` is told."""

    figures: tuple[str, ...]  # fields of KnownTrade
    goods_only: bool


# By the names that scores carry.
TRADE_GIVEN = {
    "goods trade": TradeGiven(("exports", "imports"), goods_only=True),
    "goods exports": TradeGiven(("exports",), goods_only=True),
    "goods imports": TradeGiven(("imports",), goods_only=True),
    "goods local share": TradeGiven(("local_share",), goods_only=True),
    "all trade": TradeGiven(("exports", "imports"), goods_only=False),
}


@dataclass(frozen=True, eq=False)
class KnownTables:
    """One data set. Arrays have a leading entry for each region, and money is in the regions' unit."""

    name: str
    regions: tuple[str, ...]
    sectors: tuple[str, ...]
    nation: Nation
    output: Array
    value_added: Array | None
    local_flows: Array
    imported_inputs: Array | None  # by buyer, from other regions and from abroad
    to_national: Array  # by sector: what carries regional money to the national table
    bought_from_regions: Array | None = None  # by product, for all uses
    notes: tuple[str, ...] = ()
    exports: Array | None = None  # by product, to other regions and abroad
    imports: Array | None = None  # by product, from both and for all uses

    def region(self, use_value_added: bool, trade: TradeGiven | None = None) -> Region:
        """All that a method is told, with the regions as a batch."""
        value_added = None
        if use_value_added and self.value_added is not None:
            value_added = self.value_added * self.to_national
        return Region(self.output * self.to_national, value_added, self._true_trade(trade) if trade else None)

    @property
    def trade_cases(self) -> dict[str, TradeGiven]:
        """Those of TRADE_GIVEN that the data set has the figures for."""
        if self.exports is None or self.imports is None or not self.has_national_imports:
            return {}
        has_goods = self.nation.within(GOODS).any()
        return {name: given for name, given in TRADE_GIVEN.items() if has_goods or not given.goods_only}

    def _true_trade(self, given: TradeGiven) -> KnownTrade:
        """The true trade as a user would give it, with each product as a line. Exports are cut to output."""
        assert self.exports is not None and self.imports is not None
        exports, imports = np.clip(self.exports, 0, self.output), np.maximum(self.imports, 0)
        true = {
            "exports": exports * self.to_national,
            "imports": imports * self.to_national,
            "local_share": divide(self.output - exports, self.output - exports + imports),
        }
        products = self.nation.within(GOODS) if given.goods_only else np.ones(len(self.sectors), dtype=bool)
        figures = {name: np.where(name in given.figures, true[name], np.nan)[:, products] for name in true}
        return KnownTrade(np.eye(len(products))[products], **figures)

    @property
    def has_national_imports(self) -> bool:
        return self.nation.unlisted_imports is None

    def aggregated(self, membership: Array) -> "KnownTables":
        """The data set on fewer sectors. Each takes the id and the section of its first member."""
        spread, first, sections = membership.T, membership.argmax(1).tolist(), self.nation.sections
        output = self.output @ spread
        return replace(
            self,
            sectors=tuple(self.sectors[position] for position in first),
            nation=replace(
                self.nation.aggregated(membership),
                sections=sections and tuple(sections[position] for position in first),
            ),
            output=output,
            value_added=None if self.value_added is None else self.value_added @ spread,
            local_flows=membership @ self.local_flows @ spread,
            imported_inputs=None if self.imported_inputs is None else self.imported_inputs @ spread,
            to_national=divide((self.output.sum(0) * self.to_national) @ spread, output.sum(0)),
            bought_from_regions=None,
            exports=None,
            imports=None,
        )

    @cached_property
    def present(self) -> Mask:
        return self.output * self.to_national > 0

    @cached_property
    def coefficients(self) -> Array:
        return divide(self.local_flows, by_column(self.output))

    @cached_property
    def multipliers(self) -> Array:
        return output_multipliers(self.coefficients)

    @cached_property
    def key_sectors(self) -> Mask:
        return key_sectors(self.coefficients, self.output, self.present)


def output_multipliers(coefficients: Array) -> Array:
    """Column sums of the Leontief inverse."""
    return embodied(coefficients, np.ones(coefficients.shape[:-1]))


def key_sectors(coefficients: Array, output: Array, present: Mask) -> Mask:
    """The sectors above average both in output multiplier and in Ghosh's forward linkage."""
    allocations = divide(coefficients * by_column(output), by_row(output))
    forward = output_multipliers(np.swapaxes(allocations, -1, -2))
    return is_key(normalised(output_multipliers(coefficients), present), normalised(forward, present))
