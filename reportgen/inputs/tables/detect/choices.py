"""The ways in which lines might be counted, and the one under which an identity holds."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.detect.lines import Candidate, having
from reportgen.inputs.tables.layout import FINAL, SUBTRACTED
from reportgen.sheets.subtotals import agree, closest_sums

Weights = dict[Candidate, float]  # the lines counted, each with its sign in the identity
Choice = list[Weights]  # one of these holds; the words propose the first

_MOST_COMBINED = 8  # lines of one kind, among which every subset is tried
_MOST_TURNED = 40  # ways that are tried again with a line's sign turned
_MOST_COMPARED = 200  # ways that fit alike
_NEAR = 0.1  # of the misfit that the words' own way has
_PLAINLY_IMPORTS = re.compile(r"(?i)\b(imports|imported|impo?|p7\w*)\b|^(جمع |کل )?واردات")
_MAY_BE_SUBTRACTED = "^(less)?(other)?subsid|^less|یارانه|سوبسید|^منهای|ciffob"


def signed_sum(weights: Weights, size: int) -> Array:
    """The sum of the lines, each with its sign."""
    return sum((sign * line.values for line, sign in weights.items()), np.zeros(size))


def without_overlap(lines: Sequence[Candidate], rounding: float) -> list[Candidate]:
    """Lines of one kind as their words would count them: a total beside its parts is counted once."""
    for line in lines:
        others = [each.values for each in lines if each is not line]
        if len(others) > 1 and agree(line.values, np.sum(others, axis=0), rounding * len(lines)):
            return [line]
    kept = [line for line in lines if not line.is_of_which] or list(lines)
    return [line for line in kept if not line.is_total] or kept[-1:]


def _signs(line: Candidate, role: str | None) -> list[float]:
    """The signs that a line may have in its identity, the likelier first."""
    if role == "imports":  # which are written with either sign
        sign = -1.0 if line.values.sum() >= 0 else 1.0
        may_turn = line.values.min() < 0 < line.values.max()
    else:
        sign = -1.0 if role in SUBTRACTED else 1.0
        may_turn = role in SUBTRACTED
    return [sign, -sign] if line.values.any() and (may_turn or line.says(_MAY_BE_SUBTRACTED)) else [sign]


def ways_to_count(
    lines: Sequence[Candidate], proposed: Sequence[Candidate], role: str | None = None, optional: bool = False
) -> Choice:
    """The ways to count lines of one kind, any of which may be a total or a part of the others.

    The `proposed` lines come first, and then the ways nearest to that. If `optional`, none may count.
    """
    filled = [line for line in lines if line.values.any()]
    empty = [line for line in proposed if line not in filled]
    first = [line for line in proposed if line in filled]
    if len(filled) <= _MOST_COMBINED:
        subsets = [list(subset) for size in range(len(filled)) for subset in combinations(filled, size + 1)]
    else:
        subsets = [filled, [line for line in filled if not line.is_total], *([line] for line in filled)]
        # The proposal with one line added or taken away.
        subsets += [[each for each in filled if (each in first) != (each is line)] for line in filled]
    subsets = [subset for subset in subsets if subset and subset != first]
    if optional and first:
        subsets.append([])
    subsets.sort(key=lambda subset: len({*subset} ^ {*first}))
    signs = {line: _signs(line, role) for line in lines}
    ways = [{line: signs[line][0] for line in [*subset, *empty]} for subset in [first, *subsets]]
    for line in (line for line in filled if len(signs[line]) > 1):
        ways += [way | {line: -way[line]} for way in ways[:_MOST_TURNED] if line in way]
    return ways


def named_choice(line: Candidate) -> Choice:
    """The ways for a line that a key names. It is counted; only a sign that was not written is open."""
    if line.is_turned:
        return [{line: 1.0 if line.key in SUBTRACTED else -1.0}]
    return [{line: sign} for sign in _signs(line, line.key)]


def counted_or_not(line: Candidate, is_counted: bool) -> Choice:
    """The ways for a line whose words say nothing of it: added, left out or subtracted."""
    ways: Choice = [{line: 1.0}, {}] if is_counted else [{}, {line: 1.0}]
    return [*ways, {line: -1.0}] if line.values.any() else ways[:1]


def doubt_of(line: Candidate, role: str, counted: Weights) -> str:
    """Why a line that the balance needs may have another role than this, or nothing."""
    if line.key:
        return ""
    if line.role in (None, "memo") and line.values.any():
        if not role.startswith(FINAL):
            return f"not recognised, and counted as {role.replace('_', ' ')}"
        if counted[line] * line.values.sum() < 0:
            return "not recognised, and taken away from final uses, as imports or their duties would be"
        return "not recognised, and counted as a final use of no known kind"
    is_one_of_several = line.role == "imports" and len(having(counted, "imports")) > 1
    if is_one_of_several and not (line.partner or any(map(_PLAINLY_IMPORTS.search, line.labels))):
        return "added to other imports, though one may be a tax on them"
    return line.doubt


def choose_ways(target: Array, choices: Sequence[Choice], allowed: Array, rounding: float) -> Weights:
    """One way from each choice, such that they add up to the target in as many sectors as can be.

    Of the readings that fit alike, it takes the one that leaves least to unrecognised lines, and then the
    one nearest to what the words propose. If none comes near, the words' own stands.
    """
    size, choices = len(target), [choice for choice in choices if choice]
    picks, gaps = closest_sums(
        target, [np.array([signed_sum(way, size) for way in each]) for each in choices]
    )
    failing, misfit = (np.abs(gaps) > allowed).sum(1), np.abs(gaps).sum(1)
    fails_least = failing == failing.min()
    alike_within = 2 * (misfit[fails_least].min() + size * rounding) + 1e-9 * np.abs(target).sum()

    def weights(pick: Sequence[int]) -> Weights:
        return {line: sign for each, at in zip(choices, pick, strict=True) for line, sign in each[at].items()}

    def vagueness(way: Weights) -> float:
        """How much the way leaves to lines that their words do not place."""
        return sum(abs(float(line.values.sum())) for line in way if line.role in (None, "other", "memo"))

    if failing.min() > size / 2 and misfit[fails_least].min() > _NEAR * misfit[0]:
        return weights(picks[0])
    fitting = sorted(
        picks[fails_least & (misfit <= alike_within)].tolist(), key=lambda p: (np.count_nonzero(p), sum(p))
    )
    ways = [weights(pick) for pick in fitting[:_MOST_COMPARED]]
    least = min(map(vagueness, ways))
    return next(way for way in ways if vagueness(way) <= least + alike_within)
