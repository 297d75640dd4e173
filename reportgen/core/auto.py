"""The default method: buyers choose between local and outside suppliers, as in a gravity model.

With S the region's supply to the home market, D its demand for home-made goods and s its size, the local
share is S / (S + w (1 - s) D). The pull of outside suppliers, w, is stronger for manufactures, and for
small products, which few plants make. docs/accuracy.md has the evidence.
"""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide
from reportgen.core.closure import close_from_local_sales
from reportgen.core.demand import final_demand, output_share
from reportgen.core.known_trade import fit_purchases, trade_targets, with_local_shares
from reportgen.core.sections import EXTRACTION, IMMOBILE, MANUFACTURING
from reportgen.core.tables import Nation, Region, RegionalTable, Settings


@dataclass(frozen=True)
class Pull:
    """The fitted parameters. benchmarks/fit_auto.py reproduces them."""

    base: float = 0.48  # w for a product with 1% of national output
    manufactured: float = 2.98  # times this for a manufacture
    size: float = 0.39  # w falls with this power of the product's size
    final_users: float = 0.07  # times this where final users buy anything but a manufacture


FITTED = Pull()
REFERENCE_SIZE = 0.01  # the share of national output at which w is `Pull.base`
# A product with this share in foreign trade counts as half a local service. Set by judgement.
BARELY_TRADED = 0.05


def auto(nation: Nation, region: Region, settings: Settings, pull: Pull = FITTED) -> RegionalTable:
    """National technology fitted to known value added, bought locally in the share S / (S + w (1 - s) D).

    The table is then fitted to whatever is known of the region's trade.
    """
    scale = _input_scale(nation, region)
    flows: Array = nation.coefficients * by_column(region.output * scale)
    table = _with_suppliers(nation, region, pull, flows, _final_demand(nation, region, settings, flows))
    if region.known_trade is not None:
        targets = trade_targets(table, region.known_trade)
        flows, final = fit_purchases(table, targets)
        # Firms now buy a little more or less of the other products, which changes what they leave.
        final = np.where(by_row(targets.known), final, _final_demand(nation, region, settings, flows))
        table = _with_suppliers(nation, region, pull, flows, final)
        table = with_local_shares(nation, region, table, targets)
    # Imports known only by buyer are inputs like any other, and grow or shrink with the rest.
    unlisted = nation.unlisted_import_rates * region.output
    return replace(table, taxes=table.taxes + unlisted * (scale - 1), unlisted_imports=unlisted * scale)


def _is_manufacture(nation: Nation) -> Array:
    """1 for a manufacture. Without sections, it nears 1 as a product's foreign trade passes the mean."""
    if nation.sections is not None:
        return nation.within(MANUFACTURING).astype(float)
    trade = np.maximum(nation.exports, 0) + np.maximum(nation.imports, 0)
    openness = divide(divide(trade, nation.output), trade.sum() / nation.output.sum())
    return openness**2 / (1 + openness**2)


def _with_suppliers(nation: Nation, region: Region, pull: Pull, flows: Array, final: Array) -> RegionalTable:
    """The table in which these purchases are divided between local and outside suppliers."""
    home_flows, home_final = flows * nation.home_shares, final * by_row(nation.home_share_of_final_demand)
    firms, final_users = _local_shares(nation, region, pull, home_flows.sum(-1), home_final.sum(-1))
    # In place, since a batch of draws is large.
    local_flows = np.multiply(by_row(firms), home_flows, out=home_flows)
    return close_from_local_sales(nation, region, flows, final, local_flows, by_row(final_users) * home_final)


def _home_supply(nation: Nation, region: Region) -> Array:
    """S: the region's output, less its exports abroad at national rates."""
    return region.output * (1 - nation.export_shares)


def _input_scale(nation: Nation, region: Region) -> Array:
    """What each national column is multiplied by to leave the known value added."""
    if region.value_added is None:
        return np.ones_like(region.output, dtype=float)
    unlisted = nation.unlisted_import_rates
    inputs = np.maximum(region.output * (1 - nation.tax_rates + unlisted) - region.value_added, 0)
    return divide(inputs, region.output * np.maximum(nation.coefficients.sum(0) + unlisted, 0), otherwise=1)


def _income_share(nation: Nation, region: Region) -> Array:
    """The region's share of value added outside mining, whose rents mostly leave it."""
    mining = nation.within(EXTRACTION)
    counted = mining if mining.all() else ~mining
    earned = region.value_added
    if earned is None:
        earned = region.output * divide(nation.value_added, nation.output)
    return np.maximum(divide((earned * counted).sum(-1, keepdims=True), nation.value_added @ counted), 0)


def _final_demand(nation: Nation, region: Region, settings: Settings, flows: Array) -> Array:
    """Final demand: for traded goods it follows income, and for a local service the region's output of it."""
    share = _income_share(nation, region)
    if settings.final_demand:
        return final_demand(nation, region, settings.final_demand, share)
    traded = np.maximum(nation.export_shares, np.clip(divide(nation.imports, nation.use), 0, 1))
    local = by_row(BARELY_TRADED / (BARELY_TRADED + traded))
    by_output = final_demand(nation, region, "sector", share)
    blended = local * by_output + (1 - local) * final_demand(nation, region, "total", share)
    national = nation.final_demand.sum(-1) * nation.home_share_of_final_demand
    left_by_firms = _home_supply(nation, region) - np.einsum("...ij,ij->...i", flows, nation.home_shares)
    remainder = nation.final_demand * by_row(divide(np.maximum(left_by_firms, 0), national))
    return np.where(by_row(_used_where_made(nation, national)), remainder, blended)


def _used_where_made(nation: Nation, home_final_demand: Array) -> Mask:
    """What cannot travel and goes mostly to final users, such as buildings: they take what firms leave."""
    return nation.within(IMMOBILE) & (home_final_demand > np.maximum(nation.output - nation.exports, 0) / 2)


def _local_shares(
    nation: Nation, region: Region, pull: Pull, by_firms: Array, by_final_users: Array
) -> tuple[Array, Array]:
    """The local share of each product's home-made purchases, for firms and for final users.

    Firms are served first, and neither can take more than the region has to sell at home.
    """
    supply, demand = _home_supply(nation, region), np.maximum(by_firms + by_final_users, 0)
    is_manufacture = _is_manufacture(nation)
    smallness = divide(REFERENCE_SIZE * nation.output.sum(), nation.output)
    weight = pull.base * pull.manufactured**is_manufacture * smallness**pull.size * ~nation.within(IMMOBILE)
    weight = weight * np.maximum(1 - output_share(nation, region), 0)

    def share(weight: Array, available: Array, wanted: Array) -> Array:
        chosen = divide(supply, supply + weight * demand)
        return np.minimum(chosen, divide(np.maximum(available, 0), np.maximum(wanted, 0), otherwise=1))

    # Stocks drawn down meet part of the firms' needs, and have the same origin as what firms buy.
    firms = share(weight, supply, by_firms + np.minimum(by_final_users, 0))
    final_users = share(
        weight * pull.final_users ** (1 - is_manufacture), supply - firms * by_firms, by_final_users
    )
    return firms, np.where(by_final_users < 0, firms, final_users)
