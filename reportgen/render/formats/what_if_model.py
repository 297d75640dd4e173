"""The numbers that the pages' explorer works on."""

import json

from reportgen.analysis.estimate import Estimate
from reportgen.analysis.impact import effects_per_unit, imported_spending

MODEL_FILE = "what-if-model.js"
# Beyond this, three square matrices would pass 2 MB. Totals need none of them.
MOST_SECTORS_WITH_MATRICES = 150


def model_script(estimate: Estimate) -> bytes:
    """Returns the explorer's numbers as a script, since a page opened from a folder may not fetch JSON."""
    model: dict[str, object] = {
        "effects": {
            measure: {name: values.tolist() for name, values in rounds.items()}
            for measure, rounds in effects_per_unit(estimate).items()
        }
    }
    if len(estimate.ids) <= MOST_SECTORS_WITH_MATRICES:
        closed = estimate.closed_leontief
        model |= {
            "leontief": estimate.leontief.tolist(),
            "imports": estimate.table.import_coefficients.tolist(),
            # The explorer of 0.1.0 needs these too.
            "closed": None if closed is None else closed.tolist(),
            "importedSpending": imported_spending(estimate).tolist(),
            "rates": {name: rate.tolist() for name, rate in estimate.rates.items()},
        }
    return f"window.whatIfModel = {json.dumps(model, separators=(',', ':'))};\n".encode()
