"""How much output buyers lose when they get less of an input: a least and a most.

The rule of rationing decides the answer (Pichler and Farmer 2021), so there is one for each bound. In both,
a[k, j] is the cost of product k per unit of j's output, and s[k, j] the share of it that j goes without.
"""

import numpy as np

from reportgen.core.arrays import Array, Mask, by_row

# A buyer depends wholly on an input that costs this share of its output. Both are set by judgement.
CRITICAL_SHARE = 0.10
CRITICAL_NETWORK_SHARE = 0.02  # power, gas and water are cheap for what rests on them


def least_loss(coefficients: Array, shortage: Array, is_network: Mask) -> Array:
    """Returns the share of each buyer's output that is lost if it adapts: the sum of a s over networks.

    Other products are replaced from outside. Power, gas and water cannot be, so the buyer gives up their
    least valuable uses, which are worth what it paid.
    """
    return np.clip((coefficients * shortage)[is_network].sum(0), 0, 1)


def most_loss(coefficients: Array, shortage: Array, is_network: Mask) -> Array:
    """Returns the share of each buyer's output that is lost if nothing is replaced.

        the largest, over products, of s min(1, a / c)^2

    Output falls in step with an input that reaches the critical share c. One that costs half of that has a
    quarter of the effect, so a lack of paper clips stops no factory. The scarcest input decides.
    """
    critical = np.where(is_network, CRITICAL_NETWORK_SHARE, CRITICAL_SHARE)
    dependence = np.clip(coefficients / by_row(critical), 0, 1) ** 2
    return np.maximum((shortage * dependence).max(0), least_loss(coefficients, shortage, is_network))
