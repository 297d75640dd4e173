"""Divides a regional table among finer sectors, so that summing it gives the same table back."""

import numpy as np

from reportgen.core.arrays import Array, by_column, by_row, divide
from reportgen.core.tables import Foreign, Nation, RegionalTable


def split_table(table: RegionalTable, membership: Array, nation: Nation, sizes: Array) -> RegionalTable:
    """Returns the table on the nation's sectors. `membership` is the table's sectors x the nation's.

    Output is divided in proportion to `sizes`, and each flow as national recipes would divide it. Only
    products that the region makes get local sales. Rows need not balance on the finer sectors.
    """

    def among_rows(values: Array, *preferences: Array) -> Array:
        """By the first of the preferred weights that is not all zero within the sector."""
        weights = np.ones((len(sizes), values.shape[1]))
        for preferred in reversed(preferences):
            positive = np.maximum(preferred, 0)
            weights = np.where(membership.T @ membership @ positive > 0, positive, weights)
        return weights * (membership.T @ divide(values, membership @ weights))

    def among_cells(flows: Array, preferred: Array, otherwise: Array) -> Array:
        def block_sums(cells: Array) -> Array:
            return membership @ cells @ membership.T

        weights = np.where(membership.T @ block_sums(preferred) @ membership > 0, preferred, otherwise)
        return weights * (membership.T @ divide(flows, block_sums(weights)) @ membership)

    output = among_rows(by_row(table.output), by_row(sizes), by_row(nation.output))[:, 0]
    made, anything = by_row(output > 0), np.ones_like(nation.coefficients) * by_column(output)
    needs = np.maximum(nation.coefficients, 0) * by_column(output)
    final_needs = by_row(np.maximum(nation.final_demand, 0).sum(1))

    def by_output(values: Array) -> Array:
        return among_rows(by_row(values), by_row(output))[:, 0]

    foreign = among_cells(table.abroad.flows, needs, anything)
    return RegionalTable(
        output=output,
        local_flows=among_cells(table.local_flows, needs * made, anything * made),
        imported_flows=among_cells(table.imported_flows, needs, anything),
        local_final=among_rows(table.local_final, final_needs * made, by_row(output)),
        imported_final=among_rows(table.imported_final, final_needs),
        exports=by_output(table.exports),
        taxes=by_output(table.taxes),
        shortfall=by_output(table.shortfall),
        capped=table.capped @ membership > 0,
        unlisted_imports=by_output(table.unlisted),
        foreign=Foreign(
            foreign, among_rows(table.abroad.final, final_needs), by_output(table.abroad.exports)
        ),
    )
