"""The rows and columns around a table's flows, and the ways in which they might be counted."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Literal

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.roles import partner
from reportgen.sheets.addresses import column_letters
from reportgen.sheets.headings import is_total
from reportgen.sheets.names import listing, normalise
from reportgen.sheets.reader import Sheet
from reportgen.sheets.subtotals import agree, says_of_which

_MOST_COMBINED = 8  # lines of one kind, among which every subset is tried


@dataclass(frozen=True, eq=False)
class Line:
    """A row or column with one value for each sector, or each product."""

    sheet: Sheet
    axis: Literal["row", "column"]
    index: int
    labels: tuple[str, ...]  # the most specific first
    role: str | None
    values: Array
    is_named: bool = False  # by the config

    @property
    def label(self) -> str:
        return self.labels[0] if self.labels else self.place

    @property
    def place(self) -> str:
        """Its number or letters, as a config would name it."""
        if self.axis == "row":
            return f"row {self.index + 1}"
        return f"column {column_letters(self.sheet.file_column(self.index))}"

    @property
    def shown(self) -> str:
        wordy = next((label for label in self.labels if len(label) > 5), self.label)
        return f'{self.place} "{wordy[:60]}"' if any(self.labels) else self.place

    @cached_property
    def is_total(self) -> bool:
        own = (
            self.labels if self.axis == "row" else self.labels[:1] + self.labels[1:2] * (len(self.label) < 5)
        )
        return not self.is_named and any(map(is_total, own))

    @cached_property
    def is_of_which(self) -> bool:
        return not self.is_named and any(map(says_of_which, self.labels))

    @cached_property
    def partner(self) -> str | None:
        return partner(self.labels)

    def says(self, pattern: str) -> bool:
        return any(re.search(pattern, normalise(label)) for label in self.labels)


Weights = dict[Line, float]  # the lines counted, each with its sign
Choice = list[Weights]  # one of these holds; the words propose the first


def summed(weights: Weights, size: int, *roles: str | None) -> Array:
    """Of all the lines, or of those with one of the roles."""
    chosen = (sign * line.values for line, sign in weights.items() if not roles or line.role in roles)
    return sum(chosen, np.zeros(size))


def having(lines: Iterable[Line], *roles: str | None) -> list[Line]:
    return [line for line in lines if line.role in roles]


def shown(lines: Iterable[Line]) -> str:
    return listing(line.shown for line in lines)


def without_overlap(lines: Sequence[Line], rounding: float) -> list[Line]:
    """Lines of one kind as their words would count them: a total beside its parts is counted once."""
    for line in lines:
        others = [each.values for each in lines if each is not line]
        if len(others) > 1 and agree(line.values, np.sum(others, axis=0), rounding * len(lines)):
            return [line]
    kept = [line for line in lines if not line.is_of_which] or list(lines)
    return [line for line in kept if not line.is_total] or kept[-1:]


def ways_to_count(
    lines: Sequence[Line], proposed: Sequence[Line], *, optional: bool = False, subtracted: bool = False
) -> Choice:
    """Any of these lines of one kind may be a total or a part of the others. The nearest ways come first.

    `subtracted` lines may be written with either sign, as imports are.
    """
    filled = [line for line in lines if line.values.any()]
    empty = [line for line in proposed if line not in filled]
    first = [line for line in proposed if line in filled]
    if len(filled) <= _MOST_COMBINED:
        subsets = [list(some) for size in range(len(filled)) for some in combinations(filled, size + 1)]
    else:
        subsets = [filled, [line for line in filled if not line.is_total], *([line] for line in filled)]
        subsets += [[each for each in filled if (each in first) != (each is line)] for line in filled]
    subsets = [some for some in subsets if some and some != first] + [[]] * (optional and bool(first))
    subsets.sort(key=lambda some: len({*some} ^ {*first}))

    def weights(some: list[Line]) -> Weights:
        return {line: -1.0 if subtracted and line.values.sum() >= 0 else 1.0 for line in [*some, *empty]}

    ways = [weights(some) for some in [first, *subsets]]
    for line in filled:
        is_mixed = line.values.min() < 0 < line.values.max()
        if (subtracted and is_mixed) or line.says("^(less)?(other)?subsid|^less|یارانه|^منهای|ciffob"):
            ways += [way | {line: -way[line]} for way in ways[:40] if line in way]
    return ways


def counted_or_not(line: Line, is_counted: bool) -> Choice:
    """For a line whose words say nothing of it."""
    ways: Choice = [{line: 1.0}, {}] if is_counted else [{}, {line: 1.0}]
    return [*ways, {line: -1.0}] if line.values.any() else ways[:1]
