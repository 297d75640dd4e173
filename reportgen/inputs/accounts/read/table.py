"""The chosen figures in one unit, by place, measure and line, and whether lines add up."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import EMPLOYMENT, is_not_activity
from reportgen.inputs.accounts.read.figures import Activity, FileFigure
from reportgen.inputs.model import Unit
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import normalise
from reportgen.sheets.subtotals import rounding_of

Series = tuple[str, str]  # a place and a measure

ENOUGH_AGREEMENT = 0.5  # the share of the series in which a sum must hold
_NOISE = 1e-6  # of a sum: what figures kept to seven digits may be off by
_MOST_NAMESAKES = 0.4  # of the lines; more show that a whole table is given twice
_MOST_ROUNDING = 0.02  # of a sum, unless that is less than its last digit


@dataclass
class LineTable:
    """The file's lines by their labels, each with a figure in every series: a place and a measure."""

    unit: Unit
    labels: dict[str, Activity] = field(default_factory=dict)  # in the file's order
    cells: dict[Series, dict[str, FileFigure]] = field(default_factory=dict)

    def value(self, series: Series, label: str) -> float:
        """The figure in the table's unit: 0 where there is none, and NaN where it is missing or bad."""
        figure = self.cells.get(series, {}).get(label)
        return (figure.value or 0.0) * figure.factor(self.unit) if figure else 0.0

    def is_given(self, series: Series, label: str) -> bool:
        return label in self.cells.get(series, {}) and self.cells[series][label].value is not None

    def is_blank(self, series: Series, label: str) -> bool:
        return label not in self.cells[series] or self.cells[series][label].is_blank

    def measures(self, label: str) -> set[str]:
        """The measures of money in which the line has a figure."""
        return {series[1] for series in self.money if self.is_given(series, label)}

    def is_heading(self, label: str) -> bool:
        """Whether the line has no figure in any series."""
        return all(self.is_blank(series, label) for series in self.cells)

    @cached_property
    def money(self) -> list[Series]:
        """The series other than employment."""
        return [series for series in self.cells if series[1] != EMPLOYMENT]

    @cached_property
    def steps(self) -> Array:
        """The size of the last digit in each series of money."""
        steps = []
        for series in self.money:
            # A share or a figure per head under the table has decimals of its own.
            cells = self.cells[series].values()
            figures = [each for each in cells if not is_not_activity(each.activity.name)] or list(cells)
            last_digit = 2 * rounding_of([figure.value or 0.0 for figure in figures])
            steps.append(last_digit * max(each.factor(self.unit) for each in figures))
        return np.array(steps)

    @cached_property
    def vectors(self) -> dict[str, Array]:
        """Each line's figures in all the series of money."""
        return {label: np.array([self.value(each, label) for each in self.money]) for label in self.labels}

    def total(self, labels: Iterable[str]) -> Array:
        return sum((self.vectors[label] for label in labels), np.zeros(len(self.money)))

    def gaps(self, whole: str, parts: Sequence[str], less: Sequence[str] = ()) -> Array:
        """The whole less its parts in each series: 0 within rounding, and NaN where a figure is missing."""
        stated = self.vectors[whole]
        gaps = stated - self.total(parts) + self.total(less)
        gaps[within_rounding(gaps, stated, self.steps, len(parts) + len(less))] = 0
        gaps[[not self.is_given(series, whole) for series in self.money]] = np.nan
        return gaps

    def agreement(self, whole: str, parts: Sequence[str], less: Sequence[str] = ()) -> float | None:
        """The share of the series in which the parts add up. None if there is none to tell by."""
        gaps = self.gaps(whole, parts, less)
        telling = ~np.isnan(gaps) & ((gaps != 0) | (self.vectors[whole] != 0))
        return float((gaps[telling] == 0).mean()) if telling.any() else None

    def holds(self, whole: str, parts: Sequence[str], less: Sequence[str] = ()) -> bool:
        """Whether the parts add up in half the series or more. The others then have a fault to be named."""
        return (self.agreement(whole, parts, less) or 0) >= ENOUGH_AGREEMENT

    def is_within(self, parts: Sequence[str], whole: str) -> bool:
        """Whether the parts together fit in the whole, in every series."""
        total = np.nansum([self.vectors[part] for part in parts], axis=0)
        return not (np.abs(total) > np.abs(self.vectors[whole]) + self.steps * len(parts)).any()


def within_rounding(gaps: Array, sizes: Array, steps: Array | float, parts: int) -> NDArray[np.bool_]:
    """Which gaps the rounding of so many parts can explain. `steps` is the size of the last digit."""
    rounding = np.minimum(steps * (parts + 1) / 2, np.maximum(_MOST_ROUNDING * np.abs(sizes), steps))
    return np.abs(gaps) <= rounding * (1 + 1e-9) + _NOISE * np.abs(sizes)


def tabulate(figures: list[FileFigure], place_of: Mapping[str, str], unit: Unit) -> LineTable:
    """The figures of the places in `place_of`, which gives each label's. None may be given twice."""
    table = LineTable(unit)
    labels: dict[tuple[str, int], str] = {}
    seen: Counter[tuple[Series, str]] = Counter()
    first: dict[tuple[Series, str], FileFigure] = {}
    again: dict[Series, list[tuple[FileFigure, FileFigure]]] = {}
    for figure in _without_copies([each for each in figures if each.region in place_of], place_of):
        series = (place_of[figure.region], figure.measure)
        name = normalise(figure.activity.name) or figure.activity.name
        # One name can stand twice in a table, as "Other" does under two headings.
        if (earlier := first.setdefault((series, name), figure)) is not figure:
            if earlier.sheet is not figure.sheet or earlier.line == figure.line:
                raise _given_twice(earlier, figure, series)
            again.setdefault(series, []).append((earlier, figure))
        seen[series, name] += 1
        count = seen[series, name]
        label = labels.setdefault((name, count), figure.activity.name + (f" [{count}]" if count > 1 else ""))
        table.labels.setdefault(label, figure.activity)
        table.cells.setdefault(series, {})[label] = figure
    for series, pairs in again.items():
        if len(pairs) >= _MOST_NAMESAKES * len(table.cells[series]):
            raise _given_twice(*pairs[0], series)
    if len(table.labels) > MAX_SECTORS:
        raise InputError(
            f"{figures[0].sheet.where()}: there are more lines than the limit of {MAX_SECTORS:,}."
        )
    table.cells = {
        series: cells
        for series, cells in table.cells.items()
        if any(each.value is not None for each in cells.values())
    }
    return table


def _without_copies(figures: list[FileFigure], place_of: Mapping[str, str]) -> Iterator[FileFigure]:
    """The figures without a series that is repeated whole, as the nation's beside each province's."""
    keys = [
        ((place_of[each.region], each.measure), each.activity.name, each.unit, repr(each.value))
        for each in figures
    ]
    counts = Counter(keys)
    copies: dict[Series, int] = {}
    for (series, *_), count in counts.items():
        copies[series] = math.gcd(copies.get(series, 0), count)
    wanted = {key: count // copies[key[0]] for key, count in counts.items()}
    for figure, key in zip(figures, keys, strict=True):
        wanted[key] -= 1
        if wanted[key] >= 0:
            yield figure


def _given_twice(first: FileFigure, second: FileFigure, series: Series) -> InputError:
    return InputError(
        f"{second.where()} and {first.where()} both give the {series[1].replace('_', ' ')} of "
        f"{first.activity.name} for {series[0]}. Say in the layout how they differ, or choose a sheet with "
        "--sheet."
    )
