"""The explorer of 0.1.0, which a project keeps if it overrides its template or its script."""

from collections.abc import Sequence

from reportgen.analysis.impact import ROUNDS
from reportgen.inputs.model import Unit
from reportgen.render.document import Widget
from reportgen.render.sections.author import ROUND_SUM, Author

OLD_TEMPLATE, OLD_SCRIPT = "pages/what-if.html", "assets/what-if.js"


def keeps_old_explorer(author: Author) -> bool:
    """Whether the project has its own copy of the template or the script."""
    own = author.voice.templates.folders[:-1]
    return any((folder / name).is_file() for folder in own for name in (OLD_TEMPLATE, OLD_SCRIPT))


def old_explorer(author: Author, sectors: Sequence[object], measures: Sequence[str], unit: Unit) -> Widget:
    """Returns its widget. It takes amounts in `unit`, which is the table's money."""
    province = author.report.province
    values = {
        "sectors": sectors,
        "unit": author.voice.unit_of_year(unit, province.money_year),
        "unit_scale": unit.scale / province.national.unit.scale,
        "measures": [*measures, "imports"],
        "rounds": ROUNDS if author.report.estimate.closed_leontief is not None else ROUNDS[:2],
        "example": ROUND_SUM,
    }
    return Widget("what-if.html", values)
