"""The rules that turn two sets of figures into a verdict. They are the same for every study."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reportgen.analysis.studies.model import (
    AGREEING,
    VERDICTS,
    Baseline,
    Basis,
    Comparison,
    Pair,
    Statistics,
    column_verdicts,
)
from reportgen.inputs.province.study import Verdict

MIN_SPEARMAN = 0.7
MAX_LEVEL_GAP = 0.25
MAX_SECTOR_GAP = 0.5
MIN_SET_OVERLAP = 0.5
PLACES = 5  # top and bottom sectors that are compared, or a third of all if that is fewer
FEWEST_TO_RANK = 3


def statistics(pairs: Sequence[Pair], basis: Basis) -> Statistics | None:
    """Returns how close our figures are to the printed ones, or None if we have none."""
    compared = [pair for pair in pairs if pair.ours is not None]
    if not compared:
        return None
    printed = pd.Series([pair.printed for pair in compared])
    ours = pd.Series([pair.ours for pair in compared], dtype=float)
    ranked = basis != "set" and len(compared) >= FEWEST_TO_RANK and min(printed.nunique(), ours.nunique()) > 1
    scaled = basis not in ("rank", "set") and printed.sum() != 0
    places = min(PLACES, len(compared) // 3) if ranked else 0
    # Rank 1 is the top, where for values it is the largest.
    sign = 1 if basis == "rank" else -1
    printed_order, our_order = (np.argsort(sign * each.to_numpy(), kind="stable") for each in (printed, ours))
    top_overlap = len(set(printed_order[:places]) & set(our_order[:places]))
    return Statistics(
        count=len(compared),
        printed_mean=float(printed.mean()),
        our_mean=float(ours.mean()),
        spearman=float(printed.rank().corr(ours.rank())) if ranked else None,
        level=float(ours.sum() / printed.sum()) if scaled else None,
        gap=float((ours - printed).abs().sum() / printed.abs().sum()) if scaled else None,
        places=places,
        top_overlap=int(printed @ ours) if basis == "set" else top_overlap,
        bottom_overlap=len(set(printed_order[::-1][:places]) & set(our_order[::-1][:places])),
    )


def judge(pairs: Sequence[Pair], basis: Basis, closeness: Statistics) -> tuple[Verdict, str]:
    """Returns the verdict on figures that may be compared, and the key of its reason."""
    compared = [(pair, pair.ours) for pair in pairs if pair.ours is not None]
    if basis == "set":
        both = sum(bool(pair.printed and ours) for pair, ours in compared)
        either = sum(bool(pair.printed or ours) for pair, ours in compared)
        if not either:
            return "undecided", "empty_sets"
        if both == either:
            return "reproduced", "same_set"
        if both / either >= MIN_SET_OVERLAP:
            return "consistent", "sets_overlap"
        return "differs", "sets_apart"
    if all(_within_rounding(pair, ours) for pair, ours in compared):
        return "reproduced", "within_rounding"
    if closeness.spearman is not None and closeness.spearman < MIN_SPEARMAN:
        return "differs", "order"
    if basis == "rank":
        return ("differs", "order") if closeness.spearman is None else ("consistent", "same_order")
    if closeness.level is None or abs(closeness.level - 1) > MAX_LEVEL_GAP:
        return "differs", "level"
    if closeness.gap is not None and closeness.gap > MAX_SECTOR_GAP:
        return "differs", "sectors"
    if closeness.spearman is None:
        return "consistent", "close_level"
    # Shares and indices have the same mean by construction, so their level says nothing.
    return "consistent", "same_order" if round(closeness.level, 2) == 1 else "same_order_and_level"


def does_as_well(
    baseline: Baseline, pairs: Sequence[Pair], basis: Basis, verdict: Verdict, ours: Statistics
) -> bool:
    """Whether a baseline, whose figures are in `pairs`, earns our verdict or orders the sectors as well."""
    theirs = baseline.statistics
    if not baseline.order_only and VERDICTS.index(judge(pairs, basis, theirs)[0]) >= VERDICTS.index(verdict):
        return True
    if verdict == "reproduced" or theirs.spearman is None or ours.spearman is None:
        return False
    # "The smaller the sector, the larger the figure" needs no method either.
    return (abs(theirs.spearman) if baseline.lens == "size" else theirs.spearman) >= ours.spearman


def overall(comparisons: Sequence[Comparison]) -> Verdict:
    """Returns the verdict on a study's tables.

    They differ when half of the comparable columns do, and agree only when more than half do.
    """
    verdicts = [verdict for verdict in column_verdicts(comparisons).values() if verdict != "not comparable"]
    if not verdicts:
        is_any_compared = any(each.verdict != "not comparable" for each in comparisons)
        return "undecided" if is_any_compared else "not comparable"
    if verdicts.count("differs") >= len(verdicts) / 2:
        return "differs"
    if sum(verdict in AGREEING for verdict in verdicts) <= len(verdicts) / 2:
        return "undecided"
    return "reproduced" if set(verdicts) == {"reproduced"} else "consistent"


def _within_rounding(pair: Pair, ours: float) -> bool:
    low = pair.printed if pair.low is None else pair.low
    high = pair.printed if pair.high is None else pair.high
    return low - pair.tolerance <= ours <= high + pair.tolerance
