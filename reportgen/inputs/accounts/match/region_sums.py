"""Places that are no region, found by their figures: the nation, a group of regions, or part of one."""

from dataclasses import replace

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.accounts.labels import EMPLOYMENT, OUTPUT, VALUE_ADDED, is_nation, is_not_activity
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.model import NationalTable, Unit
from reportgen.inputs.units import conversion, same_currency
from reportgen.sheets.headings import is_total
from reportgen.sheets.subtotals import agree, find_outline, find_sum, rounding_of, says_of_which

# Places that get no folder. No slug has a space, so these cannot clash with one.
NATION, TOTAL, OUTSIDE = "the nation", "the total", "outside the provinces"
PERHAPS_NATION = "perhaps the nation"
_SAME_AS_TABLE = 0.02  # how near the national table's size a place must be, to be taken for the nation
_MOST_OF_TABLE = 0.9  # the share of it from which the user is asked
_NEARLY_ALL = 0.99  # of the other regions' sum, which the nation reaches on every line
_MOST_SEARCHED = 100  # regions, among which any may be the parts of a sum
_SPARE_DIGITS = 4  # that must agree, beyond those that so many trials would match by chance


def roles_by_sums(
    figures: list[FileFigure], labels: list[str], unit: Unit, national: NationalTable
) -> dict[str, str]:
    """The role of each label that is no region: NATION, TOTAL, PERHAPS_NATION, or why it is left out."""
    places, measures, values = _by_place(figures if labels else [], unit)
    if len(places) < 2:
        return {}
    named = [i for i, place in enumerate(places) if is_total(place) or is_nation(place)]
    candidates = [i for i, place in enumerate(places) if place in labels]
    outline = find_outline(
        values,
        totals=named,
        of_which=[i for i, place in enumerate(places) if says_of_which(place)],
        plain=[i for i in range(len(places)) if i not in candidates and i not in named],
    )
    outline = replace(outline, sums=outline.sums | _scattered_sums(values, outline.leaves, candidates))
    regions = [i for i in outline.leaves if i not in named]
    roles = {part: f"part of {places[whole]}" for part, whole in outline.within.items()}
    for i in set(candidates) - set(outline.within):
        if i in outline.sums:
            roles[i] = TOTAL if set(regions) <= set(outline.leaves_of(i)) else "a group of regions"
        others = np.nansum(values[[each for each in regions if each != i]], axis=0)
        is_largest = others.any() and not (np.abs(values[i]) < _NEARLY_ALL * np.abs(others)).any()
        if is_largest and i not in named and not any(map(is_nation, places)):
            share = _share_of_table(values[i], measures, unit, national)
            is_whole = roles.get(i) == TOTAL and (share or 0) > 1  # in a later year
            if is_whole or (share and abs(share - 1) < _SAME_AS_TABLE):
                roles[i] = NATION
            elif i not in outline.sums and (share is None or share > _MOST_OF_TABLE) and len(regions) > 1:
                roles[i] = PERHAPS_NATION
    return {places[i]: role for i, role in roles.items() if i in candidates}


def _scattered_sums(values: Array, places: list[int], candidates: list[int]) -> dict[int, tuple[int, ...]]:
    """The sums that do not stand beside their parts, which are found among the smaller places."""
    values = values[:, ~np.isnan(values).any(0)]
    rounding, sums, smaller = rounding_of(values), {}, list[int]()
    for place in sorted(places, key=lambda each: np.abs(values[each]).sum()):
        figures, slack = values[place], rounding * (len(smaller) + 1)
        parts = smaller if place in candidates and np.count_nonzero(figures) > 2 else []
        spare_digits = np.log10(np.maximum(np.abs(figures) / (2 * slack), 1)).sum() - np.log10(2) * len(parts)
        if 2 < len(parts) < _MOST_SEARCHED and (spare_digits > _SPARE_DIGITS or len(parts) < len(figures)):
            signs = find_sum(figures, values[parts], slack) or []
            parts = [part for part, sign in zip(parts, signs, strict=False) if sign]
        has_several = np.count_nonzero(values[parts].any(1)) > 1
        if has_several and agree(figures, values[parts].sum(0), rounding * (len(parts) + 1)):
            sums[place] = tuple(parts)
        else:
            smaller = [*smaller, place]
    return sums


def _by_place(figures: list[FileFigure], unit: Unit) -> tuple[list[str], list[str], Array]:
    """The places, the measure of each of their figures, and those figures."""
    cells: dict[str, dict[tuple[str, str], float]] = {}
    for figure in figures:
        if figure.measure != EMPLOYMENT and not is_not_activity(figure.activity.name):
            amount = (figure.value or 0.0) * figure.factor(unit)
            cells.setdefault(figure.region, {}).setdefault((figure.measure, figure.activity.name), amount)
    keys = list(dict.fromkeys(key for amounts in cells.values() for key in amounts))
    values = np.array([[amounts.get(key, 0.0) for key in keys] for amounts in cells.values()])
    return list(cells), [measure for measure, _ in keys], values


def _share_of_table(values: Array, measures: list[str], unit: Unit, national: NationalTable) -> float | None:
    """A place's total over the national table's. None if they share no measure or no currency."""
    for measure, of_table in ((OUTPUT, national.output), (VALUE_ADDED, national.value_added)):
        if measure in measures and of_table.sum() and same_currency(unit, national.unit):
            total = np.nansum(values[[each == measure for each in measures]])
            return float(total * conversion(unit, national.unit) / of_table.sum())
    return None
