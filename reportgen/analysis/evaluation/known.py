"""A data set: a national table, and the true tables of some of its regions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.core.leontief import embodied
from reportgen.core.linkages import is_key, normalised
from reportgen.core.tables import KnownTrade, Nation, Region


@dataclass(frozen=True, eq=False)
class KnownTables:
    """Arrays have one leading entry for each region, and money is in the regions' own unit."""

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

    def region(self, use_value_added: bool) -> Region:
        """All that a method is told, with the regions as a batch."""
        if self.value_added is None or not use_value_added:
            return Region(self.output * self.to_national)
        return Region(self.output * self.to_national, self.value_added * self.to_national)

    def trade_of(self, products: Mask, figures: Sequence[str]) -> KnownTrade:
        """These products' true "exports", "imports" or "local_share", as a user would give them."""
        assert self.exports is not None and self.imports is not None
        exports, imports = np.clip(self.exports, 0, self.output), np.maximum(self.imports, 0)
        true = {
            "exports": exports * self.to_national,
            "imports": imports * self.to_national,
            "local_share": divide(self.output - exports, self.output - exports + imports),
        }
        given = {name: np.where(name in figures, values, np.nan)[:, products] for name, values in true.items()}
        return KnownTrade(np.eye(len(products))[products], **given)

    @property
    def has_trade(self) -> bool:
        """Whether `auto` can be told each product's trade."""
        return self.exports is not None and self.imports is not None and self.has_national_imports

    @property
    def has_national_imports(self) -> bool:
        return self.nation.unlisted_imports is None

    def aggregated(self, membership: Array) -> "KnownTables":
        """On fewer sectors. Each takes the id and the section of its first member."""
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
    return embodied(coefficients, np.ones(coefficients.shape[:-1]))


def key_sectors(coefficients: Array, output: Array, present: Mask) -> Mask:
    allocations = divide(coefficients * by_column(output), by_row(output))
    forward = output_multipliers(np.swapaxes(allocations, -1, -2))
    return is_key(normalised(output_multipliers(coefficients), present), normalised(forward, present))
