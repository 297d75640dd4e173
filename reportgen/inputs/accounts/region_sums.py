"""Places that are no region, found by their figures: the nation, a group of regions, or part of one."""

from dataclasses import replace

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.accounts.figures import Figure
from reportgen.inputs.accounts.labels import EMPLOYMENT, OUTPUT, VALUE_ADDED, is_nation, is_not_activity
from reportgen.inputs.model import NationalTable, Unit
from reportgen.inputs.units import conversion, same_currency
from reportgen.sheets.headings import is_total
from reportgen.sheets.subtotals import Outline, agree, find_outline, rounding_of, says_of_which

# Places that get no folder. No slug has a space, so these cannot clash with one.
NATION, TOTAL, OUTSIDE, PERHAPS_NATION = (
    "the nation",
    "the total",
    "outside the provinces",
    "perhaps the nation",
)
_SAME_AS_TABLE = 0.02
_MOST_OF_TABLE = 0.9
_MOST_SOLVED_FOR = 100  # regions


def roles_by_sums(
    figures: list[Figure], labels: list[str], unit: Unit, national: NationalTable
) -> dict[str, str]:
    """For those of `labels` that are not regions: NATION, TOTAL, PERHAPS_NATION, or why to leave one out."""
    if not labels:
        return {}
    places, measures, values = _by_place(figures, unit)
    if len(places) < 2:
        return {}
    outline = find_outline(
        values,
        totals=[i for i, place in enumerate(places) if is_total(place) or is_nation(place)],
        of_which=[i for i, place in enumerate(places) if says_of_which(place)],
        plain=[i for i, place in enumerate(places) if place not in labels and not is_nation(place)],
    )
    outline = replace(
        outline,
        sums=outline.sums
        | _scattered(values, outline, [places.index(each) for each in labels if each in places]),
    )
    regions = [i for i in outline.leaves if not is_total(places[i]) and not is_nation(places[i])]
    has_nation = any(map(is_nation, places))
    roles = {places[part]: f"part of {places[whole]}" for part, whole in outline.within.items()}
    for i, place in enumerate(places):
        if place not in labels or i in outline.within:
            continue
        if i in outline.sums:
            is_of_all = set(regions) <= set(outline.leaves_of(i))
            roles[place] = TOTAL if is_of_all else "a group of regions"
        others = np.nansum(values[[each for each in regions if each != i]], axis=0)
        is_largest = others.any() and not (np.abs(values[i]) < 0.99 * np.abs(others)).any()
        if is_largest and not has_nation and not is_total(place):
            share = _share_of_table(values[i], measures, unit, national)
            is_whole = roles.get(place) == TOTAL and (share or 0) > 1  # in a later year
            if is_whole or (share and abs(share - 1) < _SAME_AS_TABLE):
                roles[place] = NATION
            elif i not in outline.sums and (share is None or share > _MOST_OF_TABLE) and len(regions) > 1:
                roles[place] = PERHAPS_NATION
    return {place: role for place, role in roles.items() if place in labels}


def _scattered(values: Array, outline: Outline, candidates: list[int]) -> dict[int, tuple[int, ...]]:
    """Sums that do not stand beside their parts: of all the others, or of those that least squares picks."""
    values = values[:, ~np.isnan(values).any(0)]
    rounding, found = rounding_of(values), {}
    smaller: list[int] = []
    for place in sorted(outline.leaves, key=lambda each: np.abs(values[each]).sum()):
        tried = [smaller]
        if place in candidates and 2 < len(smaller) < min(values.shape[1], _MOST_SOLVED_FOR):
            weights = np.linalg.lstsq(values[smaller].T, values[place])[0]
            tried.append([each for each, weight in zip(smaller, weights, strict=True) if weight > 0.5])
        for parts in tried if place in candidates and np.count_nonzero(values[place]) > 2 else ():
            if np.count_nonzero(values[parts].any(1)) > 1 and agree(
                values[place], values[parts].sum(0), rounding * (len(parts) + 1)
            ):
                found[place] = tuple(parts)
                break
        else:
            smaller = [*smaller, place]
    return found


def _by_place(figures: list[Figure], unit: Unit) -> tuple[list[str], list[str | None], Array]:
    cells: dict[str, dict[tuple[str | None, str], float]] = {}
    for figure in figures:
        if figure.at.measure != EMPLOYMENT and not is_not_activity(figure.activity.name):
            factor = conversion(figure.at.unit, unit) if figure.at.unit else 1
            key = figure.at.measure, figure.activity.name
            cells.setdefault(figure.at.region, {}).setdefault(key, (figure.value or 0.0) * factor)
    keys = list({key: None for own in cells.values() for key in own})
    values = np.array([[own.get(key, 0.0) for key in keys] for own in cells.values()])
    return list(cells), [measure for measure, _ in keys], values


def _share_of_table(
    values: Array, measures: list[str | None], unit: Unit, national: NationalTable
) -> float | None:
    if not same_currency(unit, national.unit):
        return None
    for measure, own in ((OUTPUT, national.output), (VALUE_ADDED, national.value_added)):
        if measure in measures and own.sum():
            total = np.nansum(values[[each == measure for each in measures]])
            return float(total * conversion(unit, national.unit) / own.sum())
    return None
