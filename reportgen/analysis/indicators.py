"""Every per-sector result of an estimate, by the names that `sectors.csv` uses."""

import numpy as np
import pandas as pd

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.purchases import inputs_by_origin
from reportgen.core import linkages
from reportgen.core.arrays import Array, divide
from reportgen.core.indicators import ranked_measures
from reportgen.core.location_quotients import simple_quotients
from reportgen.core.mrio.linked import offered, wanted

CAPITAL_COLUMNS = ("investment", "inventory")
# Below this location quotient a province has no base to speak of in a product.
NO_BASE_QUOTIENT = 0.25


def sector_results(estimate: Estimate) -> pd.DataFrame:
    """Returns the columns of `sectors.csv` that stand before the ranges."""
    table, nation = estimate.table, estimate.nation
    measures = ranked_measures(table, estimate.forward)
    quotients = simple_quotients(nation, estimate.region)
    columns = {
        "name_en": [sector.name.en for sector in estimate.sectors],
        "name_fa": [sector.name.fa for sector in estimate.sectors],
        "output": table.output,
        "output_share": divide(table.output, table.output.sum()),
        "national_share": nation.output / nation.output.sum(),
        "slq": quotients,
        "exports": table.exports,
        "imports": table.imports,
        "self_sufficiency": table.self_sufficiency,
        **measures,
        "import_origin_to_output": divide(measures["import_origin"], table.output),
        "import_destination_to_output": measures["import_direct"],
        **_final_imports(estimate),
        **_linkage_details(estimate, measures),
        **_multipliers(estimate),
        "no_base": quotients < NO_BASE_QUOTIENT,
        "cross_hauling_capped": table.capped,
        "shortfall": table.shortfall,
    }
    return pd.DataFrame(columns, index=pd.Index(estimate.ids, name="sector"))


def trade_and_weighted_columns(estimate: Estimate) -> dict[str, Array]:
    """Returns the columns that follow the ranges: trade by partner, weighted linkages, jobs."""
    table, leontief = estimate.table, estimate.leontief
    foreign, (provinces, abroad) = table.abroad, inputs_by_origin(table)
    by_product = foreign.flows.sum(1)
    rates = {"provinces": divide(provinces, table.output), "abroad": divide(abroad, table.output)}
    demand = np.maximum(table.output - table.local_flows.sum(1), 0)
    columns = {
        "imports_provinces": wanted(table),
        "imports_abroad": by_product + foreign.final.sum(1),
        "exports_provinces": offered(table),
        "exports_abroad": foreign.exports,
        "import_origin_provinces": table.imported_flows.sum(1) - by_product,
        "import_origin_abroad": by_product,
        **{f"import_direct_{origin}": rate for origin, rate in rates.items()},
        **{f"import_total_{origin}": rate @ leontief for origin, rate in rates.items()},
        "backward_weighted": linkages.weighted(linkages.backward_totals(table), demand, table.present),
        "forward_weighted": linkages.weighted(
            linkages.forward_totals(table, estimate.forward), np.maximum(table.value_added, 0), table.present
        ),
        "spillover_multiplier": (leontief.sum(0) - np.diag(leontief)) * table.present,
    }
    return columns | estimate.counts


def _final_imports(estimate: Estimate) -> dict[str, Array]:
    """Returns each product's imports for final use: for consumption, and for investment and stocks."""
    capital = np.isin(estimate.final_columns, CAPITAL_COLUMNS)
    imported = estimate.table.imported_final
    return {"import_consumption": imported[:, ~capital].sum(1), "import_capital": imported[:, capital].sum(1)}


def _linkage_details(estimate: Estimate, measures: dict[str, Array]) -> dict[str, object]:
    """Returns each sector's class, its direct linkages, their spread, and the loss if it stopped."""
    table, backward, forward = estimate.table, measures["backward"], measures["forward"]
    forward_inverse = estimate.ghosh if estimate.forward == "ghosh" else estimate.leontief
    backward_variation = linkages.dispersion(estimate.leontief, table.present)
    forward_variation = linkages.dispersion(forward_inverse.T, table.present)
    losses = linkages.extraction_losses(estimate.leontief, table.output)
    return {
        "linkage_class": linkages.classify(backward, forward, table.present),
        "backward_direct": table.local_coefficients.sum(0),
        "forward_direct": linkages.forward_coefficients(table, estimate.forward).sum(1),
        "backward_variation": backward_variation,
        "forward_variation": forward_variation,
        "strict_key": linkages.passes_strict_rule(backward, backward_variation)
        & linkages.passes_strict_rule(forward, forward_variation),
        "extraction_loss": losses,
        "extraction_share": divide(losses, table.output.sum()),
    }


def _multipliers(estimate: Estimate) -> dict[str, Array]:
    """Returns each measure per unit of final demand: type I, and type II where there are households."""
    rates = estimate.rates
    columns: dict[str, Array] = {
        f"{name}_multiplier": rate @ estimate.leontief for name, rate in rates.items()
    }
    del columns["output_multiplier"]  # already among the ranked measures
    if (closed := estimate.closed_leontief) is not None:
        columns |= {
            f"{name}_multiplier_type2": rate @ closed for name, rate in rates.items() if name != "tax"
        }
    return columns
