"""Ways to finish a regional table so that it balances: from its imports, or from what is bought locally."""

from dataclasses import replace

import numpy as np

from reportgen.core.arrays import Array, Mask, by_row, divide
from reportgen.core.tables import Nation, Region, RegionalTable, self_sufficiency


def close_from_imports(
    nation: Nation, region: Region, flows: Array, final: Array, imports: Array, capped: Mask | None = None
) -> RegionalTable:
    """The table in which all buyers of a product import one share of it, and what is left is exported."""
    local_share = by_row(self_sufficiency(imports, flows.sum(-1) + final.sum(-1), region.output))
    table = close_from_local_sales(nation, region, flows, final, local_share * flows, local_share * final)
    return table if capped is None else replace(table, capped=capped)


def close_from_local_flows(
    nation: Nation, region: Region, flows: Array, final: Array, local_flows: Array
) -> RegionalTable:
    """The table with these local flows. Each row's remainder is exported or, if negative, imported.

    Final users take those imports first. What they cannot take is the shortfall, so that the
    method's coefficients stay as its formula gives them.
    """
    output = region.output
    final_total = final.sum(-1)
    remainder = output - local_flows.sum(-1) - final_total
    deficit = np.maximum(-remainder, 0)
    final_imports = np.minimum(deficit, np.maximum(final_total, 0))
    imported_final = by_row(divide(final_imports, final_total)) * final
    return RegionalTable(
        output=output,
        local_flows=local_flows,
        imported_flows=flows - local_flows,
        local_final=final - imported_final,
        imported_final=imported_final,
        exports=np.maximum(remainder, 0),
        taxes=nation.tax_rates * output,
        shortfall=deficit - final_imports,
        capped=np.zeros(output.shape, dtype=bool),
    )


def close_from_local_sales(
    nation: Nation, region: Region, flows: Array, final: Array, local_flows: Array, local_final: Array
) -> RegionalTable:
    """The table with these local sales, which are within output. What they leave is exported."""
    output = region.output
    # Stocks drawn down can outweigh a product's purchases, but its imports cannot be negative.
    imported_flows = flows - local_flows
    all_local = by_row((imported_flows.sum(-1) + (final - local_final).sum(-1) < 0) & (output > 0))
    if all_local.any():
        local_flows = np.where(all_local, flows, local_flows)
        local_final = np.where(all_local, final, local_final)
        np.subtract(flows, local_flows, out=imported_flows)
    return RegionalTable(
        output=output,
        local_flows=local_flows,
        imported_flows=imported_flows,
        local_final=local_final,
        imported_final=final - local_final,
        exports=np.maximum(output - local_flows.sum(-1) - local_final.sum(-1), 0),
        taxes=nation.tax_rates * output,
        shortfall=np.zeros_like(output),
        capped=np.zeros(output.shape, dtype=bool),
    )
