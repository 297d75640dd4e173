"""The mixed model: some outputs are given, and the others follow demand (Miller and Blair 2009, ch. 13)."""

from collections.abc import Callable

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import MethodError

PRECISION = 1e-13  # of the largest change: rounds of purchases stop when one moves nothing by more
MOST_ROUNDS = 20_000


def settle(inputs_for: Callable[[Array], Array], demand: Array, given: Array, ceilings: Array) -> Array:
    """Returns the change x in each sector's output.

        x = given                       where `given` is not NaN
        x = min(ceiling, A x + demand)  elsewhere

    `inputs_for(x)` is A x. A ceiling is infinite where there is none. A sector that is held back by a
    shortage and also loses orders falls by the larger of the two, not by their sum.
    """
    is_free = np.isnan(given)
    change = np.zeros_like(demand)
    for _ in range(MOST_ROUNDS):
        following = np.where(is_free, np.minimum(inputs_for(change) + demand, ceilings), given)
        if np.abs(following - change).max() <= PRECISION * np.abs(following).max():
            return following
        change = following
    raise MethodError("the rounds of purchases do not die away. Check the table's inputs and output")
