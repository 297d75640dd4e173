"""An estimate's matrices and a cross-check's rows, as labelled pandas tables."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.studies.model import CrossCheck
from reportgen.core.arrays import Array, by_row
from reportgen.core.imports import policy_matrix
from reportgen.core.mrio.linked import offered

CHECK_COLUMNS = [
    *("table", "indicator", "method", "delta", "basis", "count", "published", "ours", "spearman", "level"),
    *("gap", "places", "top_overlap", "bottom_overlap", "input", "verdict", "expected", "reason"),
]
VALUE_COLUMNS = ["table", "indicator", "basis", "sector", "name_en", "name_fa", "published", "ours"]


def square(estimate: Estimate, matrix: Array) -> pd.DataFrame:
    """Returns a sectors x sectors matrix with the sectors' ids on both sides."""
    return pd.DataFrame(matrix, index=pd.Index(estimate.ids, name="sector"), columns=estimate.ids)


def regional_table(estimate: Estimate) -> pd.DataFrame:
    """Returns the table laid out like the nation's: flows include imports, which their column subtracts."""
    table = estimate.table
    trade = {"exports": table.exports, "imports": table.imports, "output": table.output}
    return _bordered(estimate, table.flows, table.final_demand, trade, _primary_inputs(estimate))


def local_table(estimate: Estimate) -> pd.DataFrame:
    """Returns the table of what is bought within the province. Imported inputs are one row."""
    table = estimate.table
    columns = {"exports": table.exports, "shortfall": -table.shortfall, "output": table.output}
    rows = {"imported_inputs": table.imported_flows.sum(0), **_primary_inputs(estimate)}
    return _bordered(estimate, table.local_flows, table.local_final, columns, rows)


def import_table(estimate: Estimate) -> pd.DataFrame:
    """Returns who buys each imported product, from other provinces and abroad together."""
    table = estimate.table
    columns = {"shortfall": table.shortfall, "imports": table.imports}
    return _bordered(estimate, table.imported_flows, table.imported_final, columns, {})


def origin_tables(estimate: Estimate) -> dict[str, pd.DataFrame]:
    """Returns the table of imports in its two parts, each with the exports that go the other way."""
    table, foreign = estimate.table, estimate.table.abroad
    parts = {
        "from_provinces": (
            table.imported_flows - foreign.flows,
            table.imported_final - foreign.final,
            {"shortfall": table.shortfall, "exports": offered(table)},
            {},
        ),
        "from_abroad": (
            foreign.flows,
            foreign.final,
            {"exports": foreign.exports},
            {"product_unknown": table.unlisted} if table.unlisted.any() else {},
        ),
    }
    return {name: _bordered(estimate, *part) for name, part in parts.items()}


def import_requirements(estimate: Estimate) -> pd.DataFrame:
    """Returns S = Am L: imports of each product (rows) per unit of each final demand (columns)."""
    return square(estimate, estimate.table.import_coefficients @ estimate.leontief)


def importers(estimate: Estimate) -> pd.DataFrame:
    """Returns V = diag(1'Am) L: imports by each buyer (rows) per unit of each final demand (columns)."""
    return square(estimate, by_row(estimate.table.import_coefficients.sum(0)) * estimate.leontief)


def policy_table(estimate: Estimate, sector: str) -> pd.DataFrame:
    """Returns imports by origin and destination per 1,000 of final demand for one sector."""
    matrix = policy_matrix(estimate.table.import_coefficients, estimate.leontief, estimate.position(sector))
    return square(estimate, 1000 * matrix)


def check_rows(check: CrossCheck | None) -> pd.DataFrame:
    """Returns a row for each comparison with a published study: its statistics and its verdict."""
    rows = []
    for comparison in check.comparisons if check else ():
        found = asdict(comparison.statistics) if comparison.statistics else {}
        printed = [pair.printed for pair in comparison.pairs]
        means = {"published": found.get("printed_mean", np.mean(printed)), "ours": found.get("our_mean")}
        rows.append({**vars(comparison), **found, **means, "input": comparison.is_input})
    counts = dict.fromkeys(("count", "places", "top_overlap", "bottom_overlap"), "Int64")
    return pd.DataFrame(rows, columns=CHECK_COLUMNS).astype(counts)


def check_values(check: CrossCheck | None) -> pd.DataFrame:
    """Returns a row for each published figure, beside ours."""
    rows = [
        (c.table, c.indicator, c.basis, pair.sector, pair.name.en, pair.name.fa, pair.printed, pair.ours)
        for c in (check.comparisons if check else ())
        for pair in c.pairs
    ]
    return pd.DataFrame(rows, columns=VALUE_COLUMNS)


def _primary_inputs(estimate: Estimate) -> dict[str, Array]:
    table = estimate.table
    return {"taxes_on_products": table.taxes, "value_added": table.value_added, "output": table.output}


def _bordered(
    estimate: Estimate, flows: Array, final: Array, columns: dict[str, Array], rows: dict[str, Array]
) -> pd.DataFrame:
    """Returns flows with final demand and `columns` on their right, and `rows` below them."""
    labels = [*estimate.ids, *estimate.final_columns, *columns]
    values = np.full((len(flows) + len(rows), len(labels)), np.nan)
    values[: len(flows)] = np.column_stack([flows, final, *columns.values()])
    for offset, row in enumerate(rows.values()):
        values[len(flows) + offset, : len(flows)] = row
    return pd.DataFrame(values, index=pd.Index([*estimate.ids, *rows], name="sector"), columns=labels)
