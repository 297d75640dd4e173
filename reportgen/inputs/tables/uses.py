"""The columns beside the flows: final uses, exports and imports, which must close each row."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.lines import (
    Choice,
    Line,
    Weights,
    counted_or_not,
    having,
    ways_to_count,
    without_overlap,
)
from reportgen.inputs.tables.roles import FINAL_USES
from reportgen.sheets.names import natural_order
from reportgen.sheets.subtotals import Outline, agree, find_outline

NEVER_COUNTED = ("total", "output", "net_exports", "unnamed")
_VAGUE = (None, "other")


def outline_lines(
    lines: Sequence[Line], sectors: dict[int, Array], rounding: float
) -> tuple[list[Line | None], Outline]:
    """The lines in the sheet's order, with None for each sector among them, and which are sums of which."""
    by_index = {line.index: line for line in lines}
    order = sorted([*by_index, *sectors])
    values = [by_index[at].values if at in by_index else sectors[at] for at in order]
    # One decile can equal two others together.
    plain = [i for i, at in enumerate(order) if at in sectors or _is_one_of_many(by_index[at])]
    outline = find_outline(np.array(values), plain=plain, rounding=rounding, trusting=True)
    return [by_index.get(at) for at in order], outline


def _is_one_of_many(line: Line) -> bool:
    own = replace(line, labels=line.labels[:1])
    return own.says("decile|quintile|دهک|پنجک") and not line.is_total


def propose_uses(
    columns: Sequence[Line], sectors: dict[int, Array], rounding: float
) -> tuple[list[Line], list[Choice], set[Line]]:
    """The columns, the choices among them, and those that are shown to be totals or parts of others.

    Of a total and its parts, it proposes whichever says more.
    """
    ordered, outline = outline_lines(columns, sectors, rounding)
    covered: set[int] = set()

    def visit(at: int) -> None:
        whole = ordered[at]
        if whole is None or at not in outline.sums:
            return
        leaves = [ordered[leaf] for leaf in outline.leaves_of(at)]
        if whole.role not in (*_VAGUE, *NEVER_COUNTED) and all(_adds_nothing(each, whole) for each in leaves):
            cover(at, whole)
            return
        covered.add(at)
        for part in outline.sums[at]:
            if (line := ordered[part]) and line.role is None and whole.role in (*FINAL_USES, "exports"):
                ordered[part] = replace(line, role=whole.role)
            visit(part)

    def cover(at: int, whole: Line) -> None:
        for part in outline.sums.get(at, ()):
            if (line := ordered[part]) and (line.values.any() or line.role in (None, whole.role)):
                covered.add(part)
            cover(part, whole)

    for top in outline.tops:
        visit(top)
    lines = [line for line in ordered if line]
    explained = {line for at in covered if (line := ordered[at])}
    choices = [
        counted_or_not(line, not (line in explained or line.is_total or line.is_of_which))
        for line in having(lines, *_VAGUE)
    ]
    for role in dict.fromkeys(line.role for line in lines if line.role not in (*_VAGUE, *NEVER_COUNTED)):
        kind = having(lines, role)
        proposed = by_partner([line for line in kind if line not in explained], rounding)
        is_inner = all(line.is_of_which for line in kind)
        choices.append(ways_to_count(kind, proposed, optional=is_inner, subtracted=role == "imports"))
    return lines, choices, explained


def _adds_nothing(part: Line | None, whole: Line) -> bool:
    if part is None or not part.values.any():
        return part is not None
    return part.role in (None, whole.role) and part.partner in (None, whole.partner)


def by_partner(lines: list[Line], rounding: float) -> list[Line]:
    """Trade with other provinces and with abroad stay apart, even beside their total."""
    apart = [[line for line in lines if line.partner == each] for each in ("provinces", "abroad")]
    parts = [line for some in apart for line in without_overlap(some, rounding)]
    if all(apart):
        return parts
    rest = [line for line in lines if not line.partner]
    for other, total in permutations(rest, 2) if parts else ():
        if agree(total.values, other.values + sum(line.values for line in parts), rounding * len(lines)):
            return [*parts, other]
    return without_overlap(lines, rounding)


def final_uses(counted: Weights) -> dict[str, Weights]:
    """The columns of each final use: the usual kinds, and then the others under their own names."""
    found: dict[str, Weights] = {}
    for line, sign in counted.items():
        if line.role not in ("exports", "imports", "margins", "taxes"):
            found.setdefault(line.label if line.role in _VAGUE else str(line.role), {})[line] = sign
    known = [use for use in FINAL_USES if use in found]
    return {use: found[use] for use in [*known, *sorted(set(found) - set(known), key=natural_order)]}


def net_trade(exports: Array, imports: Array) -> tuple[Array, Array]:
    """A negative import is an export, and a negative export an import."""
    return np.maximum(exports, 0) - np.minimum(imports, 0), np.maximum(imports, 0) - np.minimum(exports, 0)
