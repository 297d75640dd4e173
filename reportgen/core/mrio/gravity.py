"""Who sells to whom, when each region's sales and purchases are known: a doubly constrained gravity model.

    T[r, s] = a[r] b[s] (d[r, s] + d0) ** -beta        for r != s

The factors a and b make the rows and columns meet their totals (Wilson 1967, "A statistical theory of
spatial distribution models"; for input-output tables, Leontief and Strout 1963). d0 stands for the cost
that even next-door trade bears. With beta = 0 this is the distance-free rule. docs/trade.md has the evidence.
"""

from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array, Mask, by_column, by_row, divide

EARTH_RADIUS = 6371.0  # km
TOLERANCE = 1e-9
MOST_SWEEPS = 300
# No seller's factor falls below this part of the largest, so totals that cannot be met overflow nothing.
LEAST_FACTOR = 1e-30


@dataclass(frozen=True)
class Decay:
    """The fitted parameters. benchmarks/fit_gravity.py reproduces them."""

    goods: float = 1.0  # beta
    services: float = 0.5
    offset: float = 200  # d0, in km


FITTED = Decay()
DISTANCE_FREE = Decay(goods=0, services=0)


def distances(latitudes: Array, longitudes: Array) -> Array:
    """Along the great circle, in km, by the haversine formula. NaN for a place without coordinates."""
    north, east = np.radians(latitudes), np.radians(longitudes)
    across = np.outer(np.cos(north), np.cos(north)) * np.sin((by_row(east) - east) / 2) ** 2
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.sin((by_row(north) - north) / 2) ** 2 + across))


def nearness(kilometres: Array, goods: Mask, decay: Decay = FITTED) -> Array:
    """Products x sellers x buyers. A region that is nowhere in particular is equally near to all."""
    apart = ~np.eye(len(kilometres), dtype=bool)
    cost = np.where(apart, np.nan_to_num(kilometres, nan=float(np.nanmean(kilometres))) + decay.offset, 1)
    powers = np.where(goods, decay.goods, decay.services)
    return np.where(apart, cost ** -powers[:, None, None], 0.0)


def source_shares(offered: Array, wanted: Array, near: Array) -> Array:
    """Sellers x buyers x products: the part of each buyer's purchases that each seller supplies.

    `offered` and `wanted` are regions x products. Buyers get just what they want. Sellers' totals give way:
    in proportion where the two sides differ, and further where a region wants more than all others offer.
    A buyer's shares are all zero if no other region offers the product.
    """
    sales, purchases = np.maximum(offered, 0).T, np.maximum(wanted, 0).T
    sales = divide(sales, by_row(sales.sum(1)))
    purchases = divide(purchases, by_row(purchases.sum(1)))
    factors = sales.copy()
    unsettled = np.flatnonzero(sales.any(1) & purchases.any(1))
    for _ in range(MOST_SWEEPS):
        if not unsettled.size:
            break
        kernel, sellers, target = near[unsettled], factors[unsettled], sales[unsettled]
        buyers = divide(purchases[unsettled], (by_column(sellers) @ kernel)[:, 0])
        reach = (kernel @ by_row(buyers))[..., 0]
        scaled = np.where(reach > 0, divide(target, reach), sellers)
        factors[unsettled] = np.maximum(scaled / by_row(scaled.max(1)), LEAST_FACTOR) * (target > 0)
        unsettled = unsettled[np.abs(sellers * reach - target).max(1) > TOLERANCE]
    weights = by_row(factors) * near
    return divide(weights, by_column(weights.sum(1))).transpose(1, 2, 0)
