"""Import dependence by policy sector, and the two rankings of where to act."""

from reportgen.core.arrays import Array, by_column, divide
from reportgen.core.tables import InputStructure

SUBSTITUTED_SHARE = 0.1


def total_import_coefficients(table: InputStructure) -> Array:
    """Column sums of Am L: imports per unit of final demand, direct and indirect."""
    return table.embodied(table.imported_input_rates)


def policy_matrix(import_coefficients: Array, leontief: Array, sector: int) -> Array:
    """Am diag(L[:, k]): who imports what, per unit of final demand for one sector."""
    return import_coefficients * by_column(leontief[:, sector])


def substitution_gains(table: InputStructure, share: float = SUBSTITUTED_SHARE) -> Array:
    """Value added gained if this share of a product's intermediate imports were made locally.

    share (Zm 1)_i (v'L)_i: the replaced imports count as new demand, at today's coefficients.
    """
    multipliers = table.embodied(divide(table.value_added, table.output))
    return share * table.imports_for(table.output) * multipliers


def exposure(table: InputStructure) -> Array:
    """Output that rests on each imported product, directly and through local suppliers.

    A sector's output is exposed in proportion to the product's share of its input bill, counting
    what its local suppliers import for it: sum_j x_j (Am L)_ij / (1'A)_j.
    """
    output_per_input = divide(table.output, table.local_input_rates + table.imported_input_rates)
    return table.imports_for(table.called_for(output_per_input))
