"""Fitting an estimated table to what the user knows of its trade.

A figure is a total for a line of the accounts, which may hold many sectors. With output x, exports e and
imports m, a line sells x - e locally, and the region uses x - e + m of it. The fit takes three steps:

1. `trade_targets` turns each line's figures into the use and the local sales of each of its sectors.
2. `fit_purchases` scales what buyers take of those products to that use, and keeps their value added.
3. `with_local_shares` moves purchases between local and outside suppliers, to give those local sales.

Figures that cannot be met are met as nearly as they can be. `line_figures` shows what was reached.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array, Mask, by_row, divide
from reportgen.core.closure import close_from_local_sales
from reportgen.core.ras import scale_rows
from reportgen.core.tables import KnownTrade, Nation, Region, RegionalTable

# Known figures may multiply or divide the modelled purchases of a line by at most this.
LEEWAY = 3.0
# What is not known of a line (its exports, imports or local sales) keeps at least this part of its estimate.
LEAST_KEPT = 0.1


@dataclass(frozen=True, eq=False)
class TradeTargets:
    """What the table should show for each product. Only those that are `known` count."""

    known: Mask
    use: Array
    local_sales: Array


def line_figures(table: RegionalTable, lines: Array) -> KnownTrade:
    """The table's own exports, imports and local share of each line."""
    imports, use = table.imports @ lines.T, table.use @ lines.T
    return KnownTrade(lines, table.exports @ lines.T, imports, divide(use - imports, use))


def trade_targets(table: RegionalTable, known: KnownTrade) -> TradeTargets:
    """Each product's use and local sales: near the table's own, and summing to the figures of its line."""

    def line_total(values: Array) -> Array:
        return values @ known.lines.T @ known.lines

    output, use = table.output, np.maximum(table.use, 0)
    local_sales: Array = np.clip(output - table.exports, 0, np.minimum(output, use))
    purchases = np.maximum(table.flows, 0).sum(-1) + np.maximum(table.final_demand, 0).sum(-1)
    most_use = use + purchases * (LEEWAY - 1)
    least_use = np.maximum(use - purchases * (1 - 1 / LEEWAY), 0)

    line_sales, line_use = _line_totals(known, *(part @ known.lines.T for part in (output, use, local_sales)))
    line_sales, line_use = line_sales @ known.lines, line_use @ known.lines
    line_use = np.clip(line_use, line_total(least_use), line_total(most_use))
    line_sales = np.minimum(line_sales, line_use)

    use = _moved_to_total(use, most_use, line_use, line_total)
    # Local sales first take the place of imports. Only then does a product's use grow to hold more of them.
    for ceiling in (use, most_use):
        local_sales = _moved_to_total(local_sales, np.minimum(output, ceiling), line_sales, line_total)
    imports = np.maximum(use - local_sales, 0)
    imports = imports * divide(np.maximum(line_use - line_total(local_sales), 0), line_total(imports))
    return TradeTargets(known.lines.sum(0) > 0, local_sales + imports, local_sales)


def fit_purchases(table: RegionalTable, targets: TradeTargets) -> tuple[Array, Array]:
    """The flows and the final demand, from all sources, whose rows sum to the targets' use.

    All buyers of a product are scaled alike. A firm's other inputs give way, so its total stays.
    """
    flows, final = np.maximum(table.flows, 0), np.maximum(table.final_demand, 0)
    negative_flows, drawn_down = table.flows - flows, table.final_demand - final
    # Stocks of a known product are not drawn down by more than is bought, so its use is never negative.
    surplus = np.minimum(table.use, 0) * targets.known
    drawn_down = drawn_down * by_row(np.maximum(1 - divide(surplus, drawn_down.sum(-1)), 0))
    purchases = targets.use - negative_flows.sum(-1) - drawn_down.sum(-1)
    flows, final = scale_rows(flows, final, purchases, targets.known)
    return flows + negative_flows, final + drawn_down


def with_local_shares(
    nation: Nation, region: Region, table: RegionalTable, targets: TradeTargets
) -> RegionalTable:
    """The table with the targets' local sales. Buyers who bought more locally than others still do."""
    local_sales = np.minimum(targets.local_sales, np.maximum(table.use, 0))
    share = by_row(np.where(targets.use > 0, divide(local_sales, table.use), table.present))
    every_use = np.concatenate([table.flows, table.final_demand], axis=-1)
    estimated = np.concatenate([table.local_flows, table.local_final], axis=-1)
    home_shares = np.broadcast_to(by_row(nation.home_share_of_final_demand), nation.final_demand.shape)
    home_shares = np.clip(np.hstack([nation.home_shares, home_shares]), 0, 1)

    def row_total(values: Array) -> Array:
        return values.sum(-1, keepdims=True)

    # Stocks drawn down are negative purchases. Their local share moves as the product's does.
    stock_shares = _moved_alike(divide(estimated, every_use), by_row(table.self_sufficiency), share)
    from_stocks = stock_shares * np.minimum(every_use, 0)
    bought, local = np.maximum(every_use, 0), np.maximum(estimated, 0)
    total = share * by_row(table.use) - row_total(from_stocks)
    # Local suppliers take the place of other regions first, and only then of foreign ones.
    for ceiling in (np.maximum(bought * home_shares, local), bought):
        local = _moved_to_total(local, ceiling, total, row_total)
    local = np.where(by_row(targets.known), local + from_stocks, estimated)
    local_flows, local_final = np.split(local, [len(nation.output)], axis=-1)
    fitted = close_from_local_sales(nation, region, table.flows, table.final_demand, local_flows, local_final)
    return replace(fitted, known_inputs=table.flows.sum(-1) * targets.known)


def _line_totals(known: KnownTrade, output: Array, use: Array, local_sales: Array) -> tuple[Array, Array]:
    """Each line's local sales and use, given the model's own. Its use stands wherever the figures allow."""
    exports, imports, share = known.exports, known.imports, known.local_share
    most_sales = output - LEAST_KEPT * (output - local_sales)
    sales = np.select(
        [~np.isnan(exports), ~np.isnan(imports)],
        [np.clip(output - exports, 0, output), np.clip(use - imports, LEAST_KEPT * local_sales, most_sales)],
        np.minimum(share * use, most_sales),
    )
    new_use = np.select(
        [~np.isnan(imports), ~np.isnan(exports), share > 0],
        [sales + imports, np.maximum(use, sales + LEAST_KEPT * (use - local_sales)), divide(sales, share)],
        use,
    )
    return sales, new_use


def _moved_alike(shares: Array, before: Array, after: Array) -> Array:
    """The shares, moved as far towards 0 or towards 1 as another went from `before` to `after`."""
    raised = 1 - (1 - shares) * divide(1 - after, 1 - before)
    return np.where(after < before, shares * divide(after, before), raised)


def _moved_to_total(parts: Array, ceilings: Array, total: Array, add_up: Callable[[Array], Array]) -> Array:
    """The parts, all cut by one factor or all raised the same part of the way to their ceilings.

    They then add up to the total, unless the ceilings do not. `add_up` gives the total of each part's group.
    """
    parts = np.minimum(parts, ceilings)
    now, room = add_up(parts), ceilings - parts
    raised = parts + room * np.minimum(divide(total - now, add_up(room)), 1)
    return np.where(total < now, parts * divide(total, now), raised)
