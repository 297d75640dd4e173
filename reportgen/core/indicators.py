"""The measures that findings rank and that ranges are given for, of an estimate and of its draws alike."""

from reportgen.core import imports, linkages
from reportgen.core.arrays import Array, divide
from reportgen.core.linkages import ForwardRule
from reportgen.core.tables import InputStructure


def ranked_measures(table: InputStructure, forward: ForwardRule) -> dict[str, Array]:
    """Each sector's measures, by the names and in the order that `sectors.csv` has them."""
    multipliers = linkages.backward_totals(table)
    forward_totals = linkages.forward_totals(table, forward)
    return {
        "output": table.output,
        "value_added": table.value_added,
        "import_origin": table.imports_for(table.output),
        "import_destination": table.imported_input_rates * table.output,
        "import_direct": table.imported_input_rates,
        "import_total": imports.total_import_coefficients(table),
        "output_multiplier": multipliers,
        "forward_total": forward_totals,
        "backward": linkages.normalised(multipliers, table.present),
        "forward": linkages.normalised(forward_totals, table.present),
        "substitution_gain": imports.substitution_gains(table),
        "exposure": imports.exposure(table),
    }


def economy_figures(table: InputStructure, multipliers: Array) -> dict[str, Array]:
    """The headline figures of the whole economy, given its output multipliers."""
    output = table.output.sum(-1)
    imported = (table.imported_input_rates * table.output).sum(-1)
    local = (table.local_input_rates * table.output).sum(-1)
    return {
        "output": output,
        "value_added": table.value_added.sum(-1),
        "imported_inputs": imported,
        "import_share": divide(imported, imported + local),
        "imports_to_output": divide(imported, output),
        "mean_multiplier": divide(multipliers.sum(-1), table.present.sum(-1)),
    }
