"""Trade between several regions and the rest of the nation (Többen and Kronenberg 2015)."""

from collections.abc import Sequence

import numpy as np

from reportgen.core.arrays import Array, by_row, divide
from reportgen.core.commodity_balance import cross_hauling_between
from reportgen.core.demand import income_share
from reportgen.core.mrio.multiregional import MultiRegionalTable
from reportgen.core.ras import gras
from reportgen.core.tables import Nation, Region, Settings
from reportgen.errors import MethodError

# Accounts are rounded, so regions that make up the whole nation may pass it slightly.
ROUNDING = 1e-3
NOISE = 1e-12


def multiregional_table(nation: Nation, regions: Sequence[Region], settings: Settings) -> MultiRegionalTable:
    """The regions in the order given, then the rest of the nation. They add up to the national table."""
    output, final = _with_rest_of_nation(nation, regions, settings)
    use = output @ nation.coefficients.T + final.sum(-1)
    # Where stocks are drawn down by more than is used, the rest is there to sell.
    wanted, available = np.maximum(use, 0), output + np.maximum(-use, 0)
    # Imports beyond all use leave again. The lower limit absorbs the national table's rounding.
    imported = np.clip(nation.imports, np.maximum(wanted.sum(0) - available.sum(0), 0), wanted.sum(0))
    foreign_imports = wanted * divide(imported, wanted.sum(0))
    demand = wanted - foreign_imports
    supply = available * divide(demand.sum(0), available.sum(0))
    exports, imports = _margins(nation, supply, demand)
    trade = [_trade(*product) for product in zip(exports.T, imports.T, supply[-1], strict=True)]
    return MultiRegionalTable(
        nation=nation,
        output=output,
        final_demand=final,
        trade=np.stack(trade, axis=-1),
        foreign_imports=foreign_imports,
        re_exports=np.maximum(nation.imports - imported, 0),
    )


def _with_rest_of_nation(
    nation: Nation, regions: Sequence[Region], settings: Settings
) -> tuple[Array, Array]:
    output = np.stack([region.output for region in regions])
    covered = divide(output.sum(0), nation.output)
    if covered.max() > 1 + ROUNDING:
        raise MethodError(
            f"together the provinces make {covered.max():.1%} of the nation's output. Check their accounts",
            position=int(covered.argmax()),
        )
    output = output / np.maximum(covered, 1)
    output = np.vstack([output, np.where(covered > 1 - NOISE, 0, nation.output - output.sum(0))])
    incomes = np.concatenate([income_share(nation, region) for region in regions])
    # The rest has no accounts of its own: its income is what is left, and none if it makes nothing.
    incomes = np.maximum(np.append(incomes, (1 - incomes.sum()) * output[-1].any()), 0)
    weights = np.broadcast_to(by_row(incomes), output.shape)
    # Stocks are drawn down, on balance, only where the product is made.
    drawn_down = nation.final_demand.sum(-1) < 0
    weights = np.where(drawn_down & (output == 0) & (nation.output > 0), 0, weights)
    by_output = (nation.output > 0) & ((settings.final_demand == "sector") | (weights.sum(0) == 0))
    weights = np.where(by_output, output, weights)
    return output, nation.final_demand * by_row(divide(weights, weights.sum(0)))


def _margins(nation: Nation, supply: Array, demand: Array) -> tuple[Array, Array]:
    """Each region's exports to all the others, and its imports from them."""
    others = np.minimum(supply.sum(0) - supply, demand.sum(0) - demand)
    each_way = cross_hauling_between(nation, np.minimum(supply, demand), others)
    surplus, deficit = np.maximum(supply - demand, 0), np.maximum(demand - supply, 0)
    # RAS needs margins that agree exactly, also where they are no more than rounding.
    surplus = surplus * divide(deficit.sum(0), surplus.sum(0))
    return each_way + surplus, each_way + deficit * (surplus.sum(0) > 0)


def _trade(exports: Array, imports: Array, supply_of_rest: float) -> Array:
    """Origins x destinations, for one product."""
    if len(exports) == 3:
        trade = _trade_of_a_pair(exports, imports)
        # That rule leaves the remainder to the rest of the nation, which may not have the goods.
        if trade[-1].sum() < supply_of_rest:
            return trade
    return _trade_by_ras(exports, imports)


def _trade_of_a_pair(exports: Array, imports: Array) -> Array:
    """Each sends to the other in proportion to what that one imports (Shadabfar and Bazzazan 2018)."""
    trade = np.zeros((3, 3))
    for origin, partner in ((0, 1), (1, 0)):
        sent = exports[origin] * divide(imports[partner], imports[partner] + imports[2])
        trade[origin, partner] = min(sent.item(), imports[partner])
        trade[origin, 2] = exports[origin] - trade[origin, partner]
        trade[2, partner] = imports[partner] - trade[origin, partner]
    return trade


def _trade_by_ras(exports: Array, imports: Array) -> Array:
    """RAS with a zero diagonal, except for the rest of the nation, whose provinces trade with each other.

    Were its diagonal zero too, provinces that are all net sellers (or buyers) of a product could
    trade it only with the rest, never among themselves.
    """
    hub = int((exports + imports)[:-1].argmax())
    if exports[hub] + imports[hub] >= exports.sum() * (1 - NOISE):
        # One region takes all that the others send and sends all that they take; it can do no more.
        trade: Array = np.zeros((len(exports), len(exports)))
        trade[hub], trade[:, hub] = np.minimum(imports, exports[hub]), np.minimum(exports, imports[hub])
        trade[hub, hub] = 0
        return trade
    prior = 1 - np.eye(len(exports))
    prior[-1, -1] = 1
    trade = gras(prior, column_totals=imports, row_totals=exports)
    trade[-1, -1] = 0
    return trade
