"""What a method is given (a nation, a region, settings) and what it returns (a regional table)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.core.leontief import embodied

DEFAULT_DELTA = 0.2
DEFAULT_MFLQ_THRESHOLDS = (0.5, 2.0)
FinalDemandRule = Literal["sector", "total"]


@dataclass(frozen=True, eq=False)
class Nation:
    """A national table whose flows and final demand include imports."""

    flows: Array
    final_demand: Array  # sectors x final uses, without trade
    exports: Array
    imports: Array
    output: Array
    taxes: Array  # net taxes on inputs: the part of a column that is neither inputs nor value added
    domestic_flows: Array | None = None
    unlisted_imports: Array | None = None  # imported inputs known only by buyer; they are part of `taxes`
    sections: tuple[str, ...] | None = None  # each sector's ISIC letter

    def within(self, sections: str) -> Mask:
        """The sectors in these sections; none where sections are not known."""
        return np.isin(self.sections or [""] * len(self.output), list(sections))

    @cached_property
    def coefficients(self) -> Array:
        return divide(self.flows, by_column(self.output))

    @cached_property
    def use(self) -> Array:
        return self.flows.sum(-1) + self.final_demand.sum(-1)

    @cached_property
    def value_added(self) -> Array:
        return self.output - self.flows.sum(-2) - self.taxes

    @cached_property
    def tax_rates(self) -> Array:
        return divide(self.taxes, self.output)

    @cached_property
    def domestic_coefficients(self) -> Array:
        """Coefficients without imports: as supplied, or with each row cut to its home-made share."""
        if self.domestic_flows is not None:
            return divide(self.domestic_flows, by_column(self.output))
        home_sales = np.maximum(self.output - self.exports, 0)
        home_share = np.clip(divide(home_sales, home_sales + self.imports, otherwise=1), 0, 1)
        return by_row(home_share) * self.coefficients

    @cached_property
    def unlisted_import_rates(self) -> Array:
        return divide(0 if self.unlisted_imports is None else self.unlisted_imports, self.output)

    @cached_property
    def home_shares(self) -> Array:
        """The home-made share of each flow."""
        return divide(self.domestic_coefficients, self.coefficients, otherwise=1)

    @cached_property
    def home_share_of_final_demand(self) -> Array:
        home_sales = np.maximum(self.output - self.exports, 0)
        to_final_users = home_sales - self.domestic_coefficients @ self.output
        return np.clip(divide(to_final_users, self.final_demand.sum(-1), otherwise=1), 0, 1)

    @cached_property
    def export_shares(self) -> Array:
        return np.clip(divide(self.exports, self.output), 0, 1)

    def aggregated(self, membership: Array) -> "Nation":
        """Summed to groups. `membership` is groups x sectors, with a single 1 in each column."""
        domestic, unlisted = self.domestic_flows, self.unlisted_imports
        return Nation(
            flows=membership @ self.flows @ membership.T,
            final_demand=membership @ self.final_demand,
            exports=membership @ self.exports,
            imports=membership @ self.imports,
            output=membership @ self.output,
            taxes=membership @ self.taxes,
            domestic_flows=None if domestic is None else membership @ domestic @ membership.T,
            unlisted_imports=None if unlisted is None else membership @ unlisted,
        )


@dataclass(frozen=True, eq=False)
class KnownTrade:
    """Trade with everywhere outside the region, as totals for lines of sectors. NaN is not known.

    Each line has its exports, its imports or both, or else its local share.
    """

    lines: Array  # lines x sectors: 1 where the line holds the sector, which is in one line at most
    exports: Array
    imports: Array
    local_share: Array  # of all that the region uses of the line's products


@dataclass(frozen=True, eq=False)
class Region:
    """What is known of a region, in the national table's sectors, year and unit."""

    output: Array
    value_added: Array | None = None
    known_trade: KnownTrade | None = None  # only `auto` reads it


@dataclass(frozen=True, eq=False)
class Settings:
    """A method's parameters. Each method reads the ones it needs."""

    delta: float | Array = DEFAULT_DELTA  # broadcasts against output: one value, or one per buyer
    final_demand: FinalDemandRule | None = None  # None leaves the choice to the method
    mflq_thresholds: tuple[float, float] = DEFAULT_MFLQ_THRESHOLDS


@dataclass(frozen=True, eq=False)
class Foreign:
    """The part of a region's imports and exports that is with other countries."""

    flows: Array
    final: Array
    exports: Array


class InputStructure(Protocol):
    """What indicators need of a table. An estimate and its draws both offer it, so they share each formula.

    Ad and Am are the local and the imported coefficients, and L is (I - Ad)^-1.
    """

    @property
    def output(self) -> Array: ...

    @property
    def present(self) -> Mask: ...

    @property
    def value_added(self) -> Array: ...

    @property
    def local_input_rates(self) -> Array:
        """Column sums of Ad."""

    @property
    def imported_input_rates(self) -> Array:
        """Column sums of Am."""

    def imports_for(self, output: Array) -> Array:
        """Am output: the imported inputs, by product, that this output takes."""

    def embodied(self, per_unit: Array) -> Array:
        """per_unit' L: how much of something a unit of each final demand calls for, in all rounds."""

    def called_for(self, demand: Array) -> Array:
        """L demand: the output that this final demand calls for, in all rounds."""

    def ghosh_totals(self) -> Array:
        """Row sums of the Ghosh inverse."""


@dataclass(frozen=True, eq=False)
class RegionalTable:
    """A complete regional table. Imports come from the rest of the nation and from abroad alike.

    Rows: output = local flows + local final demand + exports - shortfall.
    Columns: output = local flows + imported flows + taxes + value added.
    """

    output: Array
    local_flows: Array
    imported_flows: Array
    local_final: Array
    imported_final: Array
    exports: Array
    taxes: Array
    shortfall: Array  # imported because local coefficients ask for more than the region makes
    capped: Mask  # where cross-hauling was cut so that exports stay within output
    unlisted_imports: Array | None = None  # as the nation's
    foreign: Foreign | None = None
    known_inputs: Array | None = None  # by product: firms' purchases whose origin follows from known trade

    def aggregated(self, membership: Array) -> "RegionalTable":
        """Summed to groups, as a nation is."""
        spread, foreign, unlisted = membership.T, self.foreign, self.unlisted_imports
        return RegionalTable(
            output=self.output @ spread,
            local_flows=membership @ self.local_flows @ spread,
            imported_flows=membership @ self.imported_flows @ spread,
            local_final=membership @ self.local_final,
            imported_final=membership @ self.imported_final,
            exports=self.exports @ spread,
            taxes=self.taxes @ spread,
            shortfall=self.shortfall @ spread,
            capped=self.capped @ spread > 0,
            unlisted_imports=None if unlisted is None else unlisted @ spread,
            foreign=foreign
            and Foreign(
                membership @ foreign.flows @ spread, membership @ foreign.final, foreign.exports @ spread
            ),
            known_inputs=None if self.known_inputs is None else self.known_inputs @ spread,
        )

    @property
    def unlisted(self) -> Array:
        return np.zeros_like(self.output) if self.unlisted_imports is None else self.unlisted_imports

    @property
    def abroad(self) -> Foreign:
        assert self.foreign is not None, "origins.with_origins comes first"
        return self.foreign

    @cached_property
    def flows(self) -> Array:
        return self.local_flows + self.imported_flows

    @cached_property
    def final_demand(self) -> Array:
        return self.local_final + self.imported_final

    @cached_property
    def use(self) -> Array:
        return self.flows.sum(-1) + self.final_demand.sum(-1)

    @cached_property
    def imports(self) -> Array:
        return self.imported_flows.sum(-1) + self.imported_final.sum(-1) + self.shortfall

    @cached_property
    def value_added(self) -> Array:
        return self.output - self.flows.sum(-2) - self.taxes

    @cached_property
    def present(self) -> Mask:
        return self.output > 0

    @cached_property
    def self_sufficiency(self) -> Array:
        return self_sufficiency(self.imports, self.use, self.output)

    @cached_property
    def local_coefficients(self) -> Array:
        return divide(self.local_flows, by_column(self.output))

    @cached_property
    def import_coefficients(self) -> Array:
        return divide(self.imported_flows, by_column(self.output))

    @cached_property
    def allocations(self) -> Array:
        """Ghosh coefficients: the share of each seller's output that each local buyer takes."""
        return divide(self.local_flows, by_row(self.output))

    # The rest makes the table an InputStructure.

    @property
    def local_input_rates(self) -> Array:
        return self.local_coefficients.sum(-2)

    @property
    def imported_input_rates(self) -> Array:
        return self.import_coefficients.sum(-2)

    def imports_for(self, output: Array) -> Array:
        return (self.import_coefficients * by_column(output)).sum(-1)

    def embodied(self, per_unit: Array) -> Array:
        return embodied(self.local_coefficients, per_unit)

    def called_for(self, demand: Array) -> Array:
        return embodied(np.swapaxes(self.local_coefficients, -1, -2), demand)

    def ghosh_totals(self) -> Array:
        return embodied(np.swapaxes(self.allocations, -1, -2), self.present.astype(float))


def self_sufficiency(imports: Array, use: Array, output: Array) -> Array:
    """The local share of use. It is zero for a product that the region does not make."""
    share = np.clip(1 - divide(imports, np.maximum(use, 0)), 0, 1)
    return np.where(output > 0, share, 0.0)
