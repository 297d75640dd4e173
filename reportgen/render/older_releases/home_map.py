"""The values that the home page's template of 0.1.0 needs, which colours the map by grade."""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.render.language.statements import GRADES, grade_key
from reportgen.render.pages.atlas import Entry


def graded_map(on_map: Mapping[str, Entry]) -> dict[str, object]:
    """Returns the entries by their code on the map, and the grades for its legend."""
    by_code = {code: _in_known_grade(entry) for code, entry in on_map.items()}
    grades = {entry.summary.grade for entry in by_code.values()}
    return {"by_code": by_code, "grades": [grade_key(grade) for grade in GRADES if grade in grades]}


def _in_known_grade(entry: Entry) -> Entry:
    """Returns the entry with a grade that 0.1.0 knew, since its style sheet would paint a newer one black."""
    newer = entry.summary.grade == "shares"
    return replace(entry, summary=replace(entry.summary, grade="reconstructed")) if newer else entry
