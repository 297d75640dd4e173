"""A national table carried to another year, of which only each sector's output and value added are known.

Each column keeps its recipe and grows with its sector's costs. Rows then no longer balance, so they are
scaled by GRAS (Junius and Oosterhaven 2003): where a product's supply has grown faster than its use, its
sales and exports rise and its imports fall, all by one factor. No entry changes sign.
"""

import numpy as np

from reportgen.core.arrays import Array, by_column, by_row, divide
from reportgen.core.ras import gras
from reportgen.core.tables import Nation
from reportgen.errors import MethodError

MOST_SWEEPS = 2_000
TOLERANCE = 1e-13


def projected(nation: Nation, output: Array, value_added: Array) -> Nation:
    """Returns the balanced table that has this output and value added, in the same unit of money."""
    cost_growth = divide(output - value_added, nation.output - nation.value_added)
    flows: Array = nation.flows * by_column(cost_growth)
    final_demand: Array = nation.final_demand * value_added.sum() / nation.value_added.sum()
    exports: Array = nation.exports * divide(output, nation.output, otherwise=1)
    use_before = _turnover(nation.flows, nation.final_demand)
    imports: Array = nation.imports * divide(_turnover(flows, final_demand), use_before, otherwise=1)

    flows, final_uses = _balanced(flows, np.column_stack([final_demand, exports, -imports]), output)
    final_demand, exports, imports = final_uses[:, :-2], final_uses[:, -2], -final_uses[:, -1]
    unlisted = nation.unlisted_imports
    return Nation(
        flows=flows,
        final_demand=final_demand,
        exports=exports,
        imports=imports,
        output=output,
        taxes=output - value_added - flows.sum(0),
        domestic_flows=_domestic_flows(nation, flows, final_demand, imports),
        unlisted_imports=None if unlisted is None else unlisted * cost_growth,
        sections=nation.sections,
    )


def _balanced(flows: Array, final_uses: Array, output: Array) -> tuple[Array, Array]:
    """Scales rows to their output. Columns of flows keep their sums, and final uses take what is left."""
    inputs, size = flows.sum(0), len(output)
    for _ in range(MOST_SWEEPS):
        rows = gras(np.column_stack([flows, final_uses]).T, output).T
        flows, final_uses = rows[:, :size], rows[:, size:]
        gaps = np.abs(flows.sum(0) - inputs)
        if gaps.max() <= TOLERANCE * output.max():
            return flows, final_uses
        flows = gras(flows, inputs)
    raise MethodError("no balanced table has these sizes of sectors", position=int(gaps.argmax()))


def _turnover(flows: Array, final_demand: Array) -> Array:
    """Each product's purchases at home, leaving aside stocks drawn down."""
    return flows.sum(1) + np.maximum(final_demand, 0).sum(1)


def _domestic_flows(before: Nation, flows: Array, final_demand: Array, imports: Array) -> Array | None:
    """Each flow's imported share moves as much as the imported share of its whole product."""
    if before.domestic_flows is None:
        return None
    share_before = divide(before.imports, _turnover(before.flows, before.final_demand))
    change = divide(divide(imports, _turnover(flows, final_demand)), share_before, otherwise=1)
    return flows * (1 - np.minimum((1 - before.home_shares) * by_row(change), 1))
