"""Which lines make an identity hold, among the ways that their words allow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array, Mask
from reportgen.inputs.tables.lines import Choice, Weights, summed
from reportgen.sheets.subtotals import agree

_MOST_FIGURES = 2_000_000  # compared in one step of the search
_SAMPLE = 24  # sectors enough to tell what a total is made of


@dataclass(frozen=True, eq=False)
class Precision:
    """How closely a table can be expected to add up."""

    rounding: float  # of one figure
    allowed: Array  # the gap in each sector's row or column

    @classmethod
    def of(cls, output: Array, rounding: float, terms: int, tolerance: float) -> "Precision":
        total = float(np.abs(output).sum())
        explained = min(rounding * terms, 0.001 * total)
        return cls(rounding, np.maximum(tolerance * np.abs(output), explained) + 1e-12 * total)

    def failing(self, gaps: Array) -> Mask:
        return np.abs(gaps) > self.allowed


def settle(target: Array, choices: Sequence[Choice], precision: Precision) -> Weights:
    """One way from each choice, such that they add up to the target in as many sectors as can be.

    Of the readings that fit alike, it takes the one that leaves least to unrecognised lines, and then the
    one nearest to what the words propose.
    """
    size = len(target)
    choices = [choice for choice in choices if choice]
    amounts = [np.array([summed(way, size) for way in choice]) for choice in choices]
    gaps = (target - sum((each[0] for each in amounts), np.zeros(size)))[None, :]
    picks = np.zeros((1, len(choices)), dtype=int)
    # A beam search. The largest doubts go first, so that small lines are judged on what is left.
    for at in sorted(range(len(choices)), key=lambda at: -np.abs(amounts[at] - amounts[at][0]).sum(1).max()):
        ways = len(choices[at])
        if ways > 1:
            misfit = np.abs(gaps).sum(1)
            misfit[0] = -1  # what the words propose always stays in view
            room = _MOST_FIGURES // (ways * size * (1 + len(choices) // 20))
            best = np.argsort(misfit, kind="stable")[: np.clip(room, 8, 2_000)]
            gaps = (gaps[best, None, :] - (amounts[at] - amounts[at][0])).reshape(-1, size)
            picks = picks[best].repeat(ways, axis=0)
            picks[:, at] = np.tile(np.arange(ways), len(best))

    failing, misfit = precision.failing(gaps).sum(1), np.abs(gaps).sum(1)
    fewest = failing == failing.min()
    alike = 2 * (misfit[fewest].min() + size * precision.rounding) + 1e-9 * np.abs(target).sum()

    def vagueness(pick: Sequence[int]) -> float:
        counted = [line for choice, at in zip(choices, pick, strict=True) for line in choice[at]]
        return sum(abs(float(line.values.sum())) for line in counted if line.role in (None, "other", "memo"))

    fitting = sorted(picks[fewest & (misfit <= alike)].tolist(), key=lambda p: (np.count_nonzero(p), sum(p)))
    vague = [vagueness(pick) for pick in fitting[:200]]
    chosen = next(pick for pick, each in zip(fitting, vague, strict=False) if each <= min(vague) + alike)
    return {
        line: sign for choice, at in zip(choices, chosen, strict=True) for line, sign in choice[at].items()
    }


def is_sum_of(whole: Array, parts: Sequence[Array], slack: float, signed: Sequence[int] = (0, 1, -1)) -> bool:
    """Whether adding and subtracting some of the parts gives the whole."""
    sample = np.argsort(-np.abs(whole), kind="stable")[:_SAMPLE]
    filled = sorted((part for part in parts if part.any()), key=lambda part: -np.abs(part).sum())[:20]
    gaps, signs = whole[None, sample], np.zeros((1, 0))
    for part in filled:
        best = np.argsort(np.abs(gaps).sum(1), kind="stable")[:700]
        gaps = np.vstack([gaps[best] - sign * part[sample] for sign in signed])
        signs = np.vstack([np.column_stack([signs[best], np.full(len(best), sign)]) for sign in signed])
    return bool(filled) and agree(whole, signs[np.abs(gaps).sum(1).argmin()] @ np.array(filled), slack)
