"""Subtotals among the lines of regional accounts. Words propose one, and its sum confirms it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import numpy as np

from reportgen.inputs.accounts.match.coverage import Coverage, Pieces, activities_of, common, contains
from reportgen.inputs.accounts.read.table import LineTable
from reportgen.sheets.subtotals import closest_sums, find_outline

Sums = dict[str, list[str]]  # each subtotal's direct parts
_SERIES_TRIED_ALONE = 3


def find_sums(
    table: LineTable, lines: Sequence[str], meanings: Mapping[str, Coverage], totals: Collection[str]
) -> Sums:
    """The subtotals among the lines: by what their names take in, and then by their place."""
    sums: Sums = {}
    if any(line not in meanings and line not in totals for line in lines):
        # Known lines divided more finely than any classification, which stand among other subtotals.
        finer = _by_place(table, lines, meanings, totals, {}).items()
        sums = {
            whole: parts for whole, parts in finer if whole in meanings and not any(map(meanings.get, parts))
        }
    sums = _by_names(table, lines, meanings, sums)
    # The rest are found by their place: a subtotal stands just before or after its parts.
    sums |= _twins(table, _tops(lines, sums), meanings, totals, sums)
    return sums | _by_place(table, _tops(lines, sums), meanings, totals, sums)


def _tops(lines: Sequence[str], sums: Sums) -> list[str]:
    inside = {part for parts in sums.values() for part in parts}
    return [line for line in lines if line not in inside]


def descendants(line: str, sums: Sums) -> list[str]:
    return [each for part in sums.get(line, ()) for each in (part, *descendants(part, sums))]


def leaves(line: str, sums: Sums) -> list[str]:
    return [each for each in descendants(line, sums) if each not in sums]


def _size(pieces: Pieces) -> float:
    return sum(0.1 ** len(part) for _, part in pieces)


def _by_names(table: LineTable, lines: Sequence[str], meanings: Mapping[str, Coverage], known: Sums) -> Sums:
    """The subtotals whose names take in other lines that add up to them, wherever those stand."""
    sums = dict(known)
    tops = [line for line in lines if line in meanings]
    # A name is narrow by the least that it means, then by the most. Of namesakes, the smaller is the part.
    tops.sort(key=lambda line: np.nansum(np.abs(table.vectors[line])))
    for first, second in (("certain", "possible"), ("possible", "certain")):
        sizes = {line: [_size(getattr(meanings[line], each)) for each in (first, second)] for line in tops}
        narrow_first, tops = sorted(tops, key=sizes.__getitem__), []
        for whole in narrow_first:
            if whole not in sums and (parts := _named_parts(table, whole, tops, meanings)):
                sums[whole], tops = parts, [line for line in tops if line not in parts]
            tops.append(whole)
    return sums


def _named_parts(
    table: LineTable, whole: str, others: list[str], meanings: Mapping[str, Coverage]
) -> list[str]:
    certain, possible = meanings[whole].certain, meanings[whole].possible
    near = [line for line in others if common(meanings[line].certain, possible)]
    inside = [line for line in near if contains(possible, meanings[line].certain)]
    sure = [line for line in near if common(meanings[line].certain, certain)]
    if not any(activities_of(meanings[line].certain) & activities_of(certain) for line in near):
        return []
    if sure and table.is_heading(whole):
        return sure
    but_one = ([line for line in inside if line != out] for out in inside if out not in sure)
    for parts in filter(None, [inside, sure, *but_one]):
        share = table.agreement(whole, parts)
        if share is None and table.is_within(parts, whole):  # all zero, or a part is missing
            return parts if sure and table.vectors[whole].any() else sure
        if (share or 0) >= 0.5 and (sure or len(parts) > 1):
            return parts
    return []


def _twins(
    table: LineTable,
    lines: Sequence[str],
    meanings: Mapping[str, Coverage],
    totals: Collection[str],
    sums: Sums,
) -> Sums:
    """The sections with a single activity in them, which have the same figures as their neighbours."""
    found: Sums = {}
    for first, second in pairwise(lines):
        values = table.vectors[first] / table.steps
        has_digits = (
            np.log10(1 + np.abs(np.nan_to_num(values))).sum() > 4 and (values.round() % 100 != 0).any()
        )
        is_open = (
            first not in sums and not {first, second} <= set(meanings) and not {first, second} & {*totals}
        )
        if has_digits and is_open and (table.vectors[first] == table.vectors[second]).all():
            found[first] = [second]
    return found


def _by_place(
    table: LineTable,
    lines: Sequence[str],
    meanings: Mapping[str, Coverage],
    totals: Collection[str],
    known: Sums,
) -> Sums:
    values = np.array([table.vectors[line] / table.steps for line in lines])
    unknown = [line for line in lines if line not in meanings and line not in totals]
    claims = Counter(id for line in lines if line in meanings for id in activities_of(meanings[line].certain))
    apart = {
        line
        for line in lines
        if line in meanings and all(claims[id] == 1 for id, _ in meanings[line].certain)
    }
    plain = [i for i, line in enumerate(lines) if line in known or (line in apart and not unknown)]
    proposed = [i for i, line in enumerate(lines) if line in totals]
    # A fault in one province would hide a sum from all of them, so the fullest series are tried alone too.
    fullest = np.argsort(-np.count_nonzero(np.nan_to_num(values), axis=0), kind="stable")
    alone = [values[:, [each]] for each in fullest[:_SERIES_TRIED_ALONE]] if values.shape[1] > 1 else []
    best: Sums = {}
    for figures in [values, *alone]:
        outline = find_outline(figures, totals=proposed, plain=plain, rounding=0.5)
        # Few digits can agree by chance, but hardly in several series at once.
        repeated = {
            whole: parts
            for whole, parts in outline.doubtful.items()
            if np.count_nonzero(figures[whole]) > 2 and all(lines[part] in unknown for part in parts)
        }
        found = outline.sums | repeated
        sums = {lines[whole]: [lines[part] for part in parts] for whole, parts in found.items()}
        sums = {
            whole: parts
            for whole, parts in sums.items()
            if table.holds(whole, parts) and _may_hold(whole, parts, meanings)
        }
        best = max(best, sums, key=len)
    return best


def _may_hold(whole: str, parts: Sequence[str], meanings: Mapping[str, Coverage]) -> bool:
    """Whether any part's name fits the whole's, since sums can agree by chance."""
    named = [meanings[part].certain for part in parts if part in meanings]
    return whole not in meanings or not named or any(common(each, meanings[whole].possible) for each in named)


def best_sum(
    table: LineTable, total: str, lines: Sequence[str], extras: Sequence[str]
) -> tuple[list[str], list[str]]:
    """What a total adds and subtracts: the lines, and whichever taxes or left-out lines make it right."""
    options = [(list(lines), list[str]()), ([*lines, *extras], [])]
    values = np.nan_to_num([table.vectors[each] for each in extras]).reshape(-1, len(table.money))
    rest = np.nan_to_num(table.vectors[total] - table.total(lines))
    picks, gaps = closest_sums(rest, [np.array([0 * each, each, -each]) for each in values])
    # The sum that is right in most series, so that a fault in one of them does not mislead the choice.
    misfits = (np.abs(gaps) > table.steps * (len(lines) + len(extras) + 1) / 2).sum(1)
    signed = list(zip(extras, picks[np.lexsort((np.abs(gaps).sum(1), misfits))[0]], strict=True))
    added, subtracted = ([each for each, own in signed if own == pick] for pick in (1, 2))
    options.append(([*lines, *added], subtracted))
    return max(options, key=lambda each: table.agreement(total, *each) or 0)
