"""The one search for sums. A line is a row, a column or a region.

`find_outline` says which lines are totals or parts of which. `find_sum` says which lines, in any order and
with what signs, give one whole. `closest_sums` is the search beneath it, for callers with their own choices.
`is_sum_of_neighbours` checks a single figure that is already known to be a total.

Words only propose. A line is a total if it equals the sum of its neighbours, before or after it, at any
depth. Small round figures add up by chance, so an unlabelled total needs enough digits to agree, or a
labelled total that comes out right only without it.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, combinations, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reportgen.sheets.names import words

Figures = NDArray[np.floating[Any]]

_OF_WHICH = re.compile(r"(of which|o w|thereof|including|incl|از ان|که از ان|از جمله|شامل)\b")
_SPARE_DIGITS = 2.0  # beyond those that so many trials would match by chance
_MOST_UNMARKED = 2  # unlabelled "of which" lines under one total
_MOST_SCATTERED = 12  # lines among which a labelled total's parts may be scattered
_MOST_FIGURES = 2_000_000  # compared in one step of the search
_BEAM = (8, 2_000)  # the fewest and most sums that a step keeps
_MOST_SEARCHED = 20  # parts; beyond the largest so many, only least squares finds a sum
_SAMPLE = 24  # figures enough to tell what a total is made of
_MOST_DECIMALS = 7  # that a figure is taken to be rounded to
_MOST_ROUNDED = 0.01  # of a whole: the most that rounding is allowed to explain
_NOISE = 1e-7  # of a figure: what floating-point arithmetic may add to it


@dataclass(frozen=True)
class Outline:
    """How lines, counted from 0, are made of one another."""

    size: int
    sums: dict[int, tuple[int, ...]] = field(default_factory=dict)  # each total's direct parts
    within: dict[int, int] = field(default_factory=dict)  # each "of which" line's whole
    unconfirmed: tuple[int, ...] = ()  # proposed by their words, and not borne out
    doubtful: dict[int, tuple[int, ...]] = field(default_factory=dict)  # add up, but perhaps by chance

    @property
    def leaves(self) -> list[int]:
        """The finest lines that count everything once. Unconfirmed and doubtful lines are among them."""
        return [i for i in range(self.size) if i not in self.sums and i not in self.within]

    @property
    def tops(self) -> list[int]:
        """The lines that are part of no other."""
        parts = {part for each in self.sums.values() for part in each}
        return [i for i in range(self.size) if i not in parts and i not in self.within]

    def leaves_of(self, line: int) -> list[int]:
        """The finest lines that make up this one: itself, if it is no total."""
        if line not in self.sums:
            return [line]
        return [leaf for part in self.sums[line] for leaf in self.leaves_of(part)]


def says_of_which(label: str) -> bool:
    """Whether the label says that its line is a part of another, as "of which: oil" does."""
    plain = " ".join(words(label))
    return _OF_WHICH.match(plain) is not None or " of which " in plain


def rounding_of(values: ArrayLike) -> float:
    """The most by which a figure may have been rounded: half of the last digit that any of them uses."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    exact = (d for d in range(_MOST_DECIMALS) if np.allclose(known, known.round(d), rtol=1e-14, atol=1e-9))
    return 0.5 / 10 ** next(exact, _MOST_DECIMALS)


def agree(first: ArrayLike, second: ArrayLike, slack: float) -> bool:
    """Whether each figure is within `slack`, and all gaps are little of the whole. NaNs are passed over."""
    left, right = np.atleast_1d(np.asarray(first, dtype=float), np.asarray(second, dtype=float))
    known = ~np.isnan(left - right)
    gaps, sizes = np.abs(left - right)[known], np.abs(left)[known]
    is_each_near = (gaps <= slack + _NOISE * sizes).all()
    return bool(known.any() and is_each_near and gaps.sum() <= _MOST_ROUNDED * sizes.sum())


def is_sum_of_neighbours(total: float, line: int, others: Mapping[int, float], slack: float) -> bool:
    """Whether the total on a line is the sum of all the other lines, or of a run just before or after it."""
    before = [others[i] for i in sorted(others, reverse=True) if i < line]
    after = [others[i] for i in sorted(others) if i > line]
    sums = [sum(others.values()), *accumulate(before), *accumulate(after)]
    return any(abs(total - each) <= slack for each in sums)


def is_within(part: Figures, whole: Figures, slack: float) -> bool:
    """Whether no figure of the part is larger than the whole's, whatever their signs."""
    return not (np.abs(part) > np.abs(whole) + slack).any()


def repeated(values: ArrayLike) -> list[int]:
    """Lines with just the figures of the one before, as a section with one division has."""
    figures = np.asarray(values, dtype=float)
    return [
        i for i in range(1, len(figures)) if figures[i].any() and np.array_equal(figures[i], figures[i - 1])
    ]


def closest_sums(target: Figures, choices: Sequence[Figures]) -> tuple[NDArray[np.int_], Figures]:
    """Ways to take one option from each choice so as to come near the target, and the gaps that they leave.

    A choice is options by figures. Each row of the result holds the option taken from each choice, and the
    first takes every first option. It is a beam search: the largest doubts are settled first.
    """
    gaps = (target - sum((each[0] for each in choices), np.zeros(len(target))))[None, :]
    picks = np.zeros((1, len(choices)), dtype=int)
    changes = [each - each[0] for each in choices]
    figures_a_step = _MOST_FIGURES * _MOST_SEARCHED // max(len(choices), _MOST_SEARCHED)
    for at in sorted(range(len(choices)), key=lambda at: -np.abs(changes[at]).sum(1).max()):
        if (options := len(changes[at])) > 1:
            misfit = np.abs(gaps).sum(1)
            misfit[0] = -1  # so that the way of all first options is always kept, and stays first
            kept = np.argsort(misfit, kind="stable")[: np.clip(figures_a_step // changes[at].size, *_BEAM)]
            gaps = (gaps[kept, None, :] - changes[at]).reshape(-1, len(target))
            picks = picks[kept].repeat(options, axis=0)
            picks[:, at] = np.tile(np.arange(options), len(kept))
    return picks, gaps


def find_sum(
    whole: ArrayLike, parts: ArrayLike, slack: float, signs: Sequence[int] = (0, 1)
) -> list[int] | None:
    """Each part's sign, such that the parts give the whole within `slack`; or None if no such sum is found.

    `parts` is lines by figures. Figures that any line lacks (NaN) are passed over, and an empty line gets 0.
    With `signs=(0, 1, -1)` a part may be subtracted too.
    """
    target = np.atleast_1d(np.asarray(whole, dtype=float))
    lines = np.asarray(parts, dtype=float).reshape(-1, len(target))
    known = ~np.isnan(target + lines.sum(0))
    target, lines = target[known], lines[:, known]
    filled = [i for i in np.argsort(-np.abs(lines).sum(1), kind="stable") if lines[i].any()]

    def trials() -> Iterator[tuple[list[int], ArrayLike]]:
        """Parts and signs to try, the cheapest first: all parts added, least squares, then a search."""
        yield filled, 1
        if len(filled) < len(target):
            yield filled, np.clip(np.linalg.lstsq(lines[filled].T, target)[0].round(), min(signs), 1)
        largest, sample = filled[:_MOST_SEARCHED], np.argsort(-np.abs(target), kind="stable")[:_SAMPLE]
        picks, gaps = closest_sums(target[sample], [np.outer(signs, lines[i, sample]) for i in largest])
        yield largest, np.array(signs)[picks[np.abs(gaps).sum(1).argmin()]]

    if not filled:
        return None
    for tried, their_signs in trials():
        weights = np.zeros(len(lines), dtype=int)
        weights[tried] = their_signs
        if agree(target, weights @ lines, slack):
            return [int(sign) for sign in weights]
    return None


def find_outline(
    values: ArrayLike,
    *,
    totals: Collection[int] = (),
    of_which: Collection[int] = (),
    plain: Collection[int] = (),
    rounding: float | None = None,
    trusting: bool = False,
) -> Outline:
    """Which lines are totals or parts of which.

    `values` is lines by figures, with NaN where one is missing; transpose it to outline columns.
    `totals` and `of_which` are the lines whose words propose them as such. `plain` lines are never totals.
    `trusting` takes doubtful sums too, for a caller that has another way to confirm them.
    """
    figures = np.asarray(values, dtype=float)
    if not figures.size:
        return Outline(len(figures))
    figures = figures.reshape(len(figures), -1)
    rounding = rounding_of(figures) if rounding is None else rounding
    as_asked = _Search(figures, rounding, totals, of_which, plain, trusting).run()
    if not (len(totals) and as_asked.doubtful):
        return as_asked
    with_doubtful = _Search(figures, rounding, totals, of_which, plain, trusting=True).run()

    def merit(outline: Outline) -> tuple[int, int]:
        covered = {leaf for total in totals for leaf in outline.leaves_of(total)}
        return -len(outline.unconfirmed), len(covered)

    return max(as_asked, with_doubtful, key=merit)


class _Search:
    """Folds parts into their total, shortest runs first, until nothing more adds up."""

    def __init__(
        self,
        figures: Figures,
        rounding: float,
        totals: Collection[int],
        of_which: Collection[int],
        plain: Collection[int],
        trusting: bool,
    ) -> None:
        self.figures, self.rounding, self.trusting = figures, rounding, trusting
        self.totals, self.of_which, self.plain = set(totals), set(of_which), set(plain)
        self.unfolded = list(range(len(figures)))  # the lines that are not yet part of another
        self.sums: dict[int, tuple[int, ...]] = {}
        self.parents: dict[int, int] = {}
        self.within: dict[int, int] = {}
        self.doubtful: dict[int, tuple[int, ...]] = {}
        self.is_empty = np.count_nonzero(np.nan_to_num(figures), axis=1) == 0
        # One figure for each line rules out nearly every run before whole lines are compared.
        complete = figures[:, ~np.isnan(figures).any(0)]
        self.screen = complete.sum(1)
        self.screen_rounding = rounding * complete.shape[1]
        self.sizes = np.abs(figures).sum(1, where=~np.isnan(figures))
        self.screen_noise = _NOISE * self.sizes

    def run(self) -> Outline:
        self._fold_marked_parts()
        while self._fold_runs() or self._fold_labelled():
            pass
        unconfirmed = (self.totals | self.of_which) - set(self.sums) - set(self.within)
        doubtful = {line: parts for line, parts in self.doubtful.items() if line not in self.sums}
        return Outline(len(self.figures), self.sums, self.within, tuple(sorted(unconfirmed)), doubtful)

    def _fold_marked_parts(self) -> None:
        """Puts each "of which" line within the nearest other line before it, if it fits there."""
        for line in sorted(self.of_which):
            whole = next((i for i in range(line - 1, -1, -1) if i not in self.of_which), None)
            if whole is not None and self._is_within(line, whole):
                self.within[line] = whole
                self.unfolded.remove(line)

    def _fold_runs(self) -> bool:
        """Folds the runs that add up to a neighbour and do not overlap. Says whether there were any."""

        def precedence(candidate: tuple[int, list[int]]) -> tuple[int, bool, bool]:
            """Short runs first, then labelled totals, then totals that follow their parts."""
            line, run = candidate
            return len(run), line not in self.totals, line < run[0]

        candidates = [(line, run) for line in range(len(self.figures)) for run in self._runs(line)]
        taken: set[int] = set()
        for line, run in sorted(candidates, key=precedence):
            if line in self.sums or taken & set(run) or self._ancestors(line) & set(run):
                continue
            if line in self.totals or self.trusting or self._is_beyond_chance(line, run):
                self._fold(line, run)
                taken |= set(run)
            else:
                self.doubtful.setdefault(line, tuple(run))
        return bool(taken)

    def _runs(self, line: int) -> Iterator[list[int]]:
        """On each side, the shortest run of neighbours that adds up to the line."""
        if line in self.sums or line in self.within or line in self.plain or self.is_empty[line]:
            return
        for side in self._sides(line):
            gaps = np.abs(np.cumsum(self.screen[side]) - self.screen[line])
            allowed = self.screen_rounding * np.arange(2, len(side) + 2) + self.screen_noise[line]
            for last in np.flatnonzero(gaps <= np.minimum(allowed, _MOST_ROUNDED * self.sizes[line])):
                run = side[: last + 1]
                if (~self.is_empty[run]).sum() > 1 and self._adds_up(line, run):
                    yield sorted(run)
                    break

    def _fold_labelled(self) -> bool:
        """Folds the first labelled total that adds up in a looser reading. Says whether there was one."""
        for line in sorted(self.totals - {*self.sums, *self.within, *self.plain}):
            for parts, inner in self._looser_readings(line):
                gap = abs(self.screen[parts].sum() - self.screen[line])
                if parts and gap <= self._screen_slack(line, len(parts)) and self._adds_up(line, parts):
                    self.within |= inner
                    self.unfolded = [i for i in self.unfolded if i not in inner]
                    self._fold(line, sorted(parts))
                    return True
        return False

    def _looser_readings(self, line: int) -> Iterator[tuple[list[int], dict[int, int]]]:
        """Parts that a labelled total may have, with the whole of each unlabelled "of which" line.

        They are its one neighbour, all other lines, a run without its inner lines, or scattered lines.
        """
        sides = self._sides(line)
        for side in sides:
            filled = next((n for n, i in enumerate(side) if not self.is_empty[i]), 0)
            yield side[: filled + 1], {}
        others = sorted(sides[0] + sides[1])
        yield others, {}
        for side in sides:
            stop = next((n for n, i in enumerate(side) if i in self.totals), len(side))
            for run in {tuple(sorted(side[:stop])), tuple(sorted(side))}:
                yield from self._without_inner_lines(line, run)
        if len(others) <= _MOST_SCATTERED:
            signs = find_sum(self.figures[line], self.figures[others], self.rounding * len(others)) or []
            scattered = [i for i, sign in zip(others, signs, strict=False) if sign]
            if len(scattered) > 1 and self._agreeing_digits(line, scattered) >= _SPARE_DIGITS + np.log10(
                2
            ) * len(others):
                yield scattered, {}

    def _without_inner_lines(
        self, line: int, run: tuple[int, ...]
    ) -> Iterator[tuple[list[int], dict[int, int]]]:
        """The run without lines that lie within the one before them, if just one choice fits."""
        excess = self.screen[list(run)].sum() - self.screen[line]
        allowed = self._screen_slack(line, len(run))
        inner = {
            i: before for before, i in pairwise(run) if not self.is_empty[i] and self._is_within(i, before)
        }
        for size in range(1, _MOST_UNMARKED + 1):
            fitting = []
            for dropped in combinations(inner, size):
                if abs(sum(self.screen[i] for i in dropped) - excess) <= allowed:
                    parts = [i for i in run if i not in dropped]
                    if self._adds_up(line, parts):
                        fitting.append((parts, {i: inner[i] for i in dropped}))
            # A missing or mistyped figure must not pass for an "of which" line.
            needed = _SPARE_DIGITS + size * np.log10(max(len(inner), 1))
            if len(fitting) == 1 and self._agreeing_digits(line, *fitting[0]) >= needed:
                yield fitting[0]

    def _screen_slack(self, line: int, parts: int) -> float:
        """How far rounding may put the screen of so many parts from their total's."""
        return self.screen_rounding * (parts + 1) + self.screen_noise[line]

    def _sides(self, line: int) -> tuple[list[int], list[int]]:
        """The unfolded lines before and after, nearest first, as far as the line's own totals and peers."""
        bounds = {i for total in self._ancestors(line) for i in (total, *self.sums[total])}
        first = max((i for i in bounds if i < line), default=-1)
        last = min((i for i in bounds if i > line), default=len(self.figures))
        return [i for i in reversed(self.unfolded) if first < i < line], [
            i for i in self.unfolded if line < i < last
        ]

    def _ancestors(self, line: int) -> set[int]:
        return {self.parents[line], *self._ancestors(self.parents[line])} if line in self.parents else set()

    def _fold(self, line: int, parts: list[int]) -> None:
        self.sums[line] = tuple(parts)
        self.parents |= dict.fromkeys(parts, line)
        self.unfolded = [i for i in self.unfolded if i not in parts]

    def _adds_up(self, line: int, parts: list[int]) -> bool:
        return agree(self.figures[line], self.figures[parts].sum(0), self.rounding * (len(parts) + 1))

    def _is_within(self, part: int, whole: int) -> bool:
        return is_within(self.figures[part], self.figures[whole], 2 * self.rounding)

    def _is_beyond_chance(self, line: int, run: list[int]) -> bool:
        return self._agreeing_digits(line, run) >= _SPARE_DIGITS + np.log10(len(self.figures))

    def _agreeing_digits(self, line: int, parts: list[int], left_out: Collection[int] = ()) -> float:
        """How many digits agree, without trailing zeros or those that the largest part alone gives."""
        block = self.figures[[line, *parts, *left_out]]
        block = block[:, ~np.isnan(block).any(0)]
        own = np.abs(block[1 : len(parts) + 1])
        size = np.abs(block[len(parts) + 1 :]).sum(0) if left_out else own.sum(0) - own.max(0, initial=0)
        step = 2 * self.rounding
        while block.any() and np.allclose(block / (10 * step), np.round(block / (10 * step)), 0, 1e-6):
            if 10 * step > np.abs(block).max():
                break
            step *= 10
        gaps = np.abs(block[0] - block[1 : len(parts) + 1].sum(0))
        return float(np.log10(np.maximum(size / (step + 2 * gaps), 1)).sum())
