"""The Leontief cost model: every producer passes on its costs in full (Miller and Blair 2009, ch. 2)."""

import numpy as np

from reportgen.core.arrays import Array
from reportgen.core.leontief import embodied
from reportgen.core.tables import Nation


def foreign_inputs(nation: Nation) -> Array:
    """Returns each sector's imported inputs per unit of output."""
    return (nation.coefficients - nation.domestic_coefficients).sum(0) + nation.unlisted_import_rates


def cost_push(nation: Nation, set_prices: Array, foreign: float, wage_costs: Array) -> Array:
    """Returns the change p in the price of each home-made product, as a fraction.

        p = set_prices        where that is not NaN
        p = Ad' p + m f + w   elsewhere

    Ad holds home-made inputs per unit of output, and m imported ones. f is the change in `foreign` prices,
    and w the rise in wages per unit of output.
    """
    is_free = np.isnan(set_prices)
    first_round = np.where(is_free, foreign * foreign_inputs(nation) + wage_costs, set_prices)
    return embodied(nation.domestic_coefficients * is_free, first_round)
