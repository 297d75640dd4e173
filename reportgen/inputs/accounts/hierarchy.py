"""Subtotals among the lines of regional accounts. Words propose one, and its sum confirms it."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise, product

import numpy as np

from reportgen.inputs.accounts.meaning import Meaning, Pieces, activities_of, common, contains
from reportgen.inputs.accounts.table import Table
from reportgen.sheets.subtotals import find_outline

Sums = dict[str, list[str]]  # each subtotal's direct parts
_SERIES_TRIED_ALONE = 3
_MOST_EXTRAS = 6  # taxes, subsidies and the like, of which every combination is tried


def find_sums(
    table: Table, lines: Sequence[str], meanings: Mapping[str, Meaning], totals: Collection[str]
) -> Sums:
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


def _by_names(table: Table, lines: Sequence[str], meanings: Mapping[str, Meaning], known: Sums) -> Sums:
    """Wherever they stand, the lines that a name takes in should add up to it. Narrow names go first."""
    sums = dict(known)
    tops = [line for line in lines if line in meanings]
    # A name is narrow by the least that it means, then by the most. Of namesakes, the smaller is the part.
    tops.sort(key=lambda line: np.nansum(np.abs(table.vectors[line])))
    for first, second in (("core", "reach"), ("reach", "core")):
        sizes = {line: [_size(getattr(meanings[line], each)) for each in (first, second)] for line in tops}
        narrow_first, tops = sorted(tops, key=sizes.__getitem__), []
        for whole in narrow_first:
            if whole not in sums and (parts := _named_parts(table, whole, tops, meanings)):
                sums[whole], tops = parts, [line for line in tops if line not in parts]
            tops.append(whole)
    return sums


def _named_parts(table: Table, whole: str, others: list[str], meanings: Mapping[str, Meaning]) -> list[str]:
    core, reach = meanings[whole].core, meanings[whole].reach
    near = [line for line in others if common(meanings[line].core, reach)]
    inside = [line for line in near if contains(reach, meanings[line].core)]
    sure = [line for line in near if common(meanings[line].core, core)]
    if not any(activities_of(meanings[line].core) & activities_of(core) for line in near):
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
    table: Table, lines: Sequence[str], meanings: Mapping[str, Meaning], totals: Collection[str], sums: Sums
) -> Sums:
    """A section with a single activity in it has the same figures as its neighbour."""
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
    table: Table, lines: Sequence[str], meanings: Mapping[str, Meaning], totals: Collection[str], known: Sums
) -> Sums:
    values = np.array([table.vectors[line] / table.steps for line in lines])
    unknown = [line for line in lines if line not in meanings and line not in totals]
    claims = Counter(id for line in lines if line in meanings for id in activities_of(meanings[line].core))
    apart = {
        line for line in lines if line in meanings and all(claims[id] == 1 for id, _ in meanings[line].core)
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


def _may_hold(whole: str, parts: Sequence[str], meanings: Mapping[str, Meaning]) -> bool:
    """Sums can agree by chance, so the names must not all speak against it."""
    named = [meanings[part].core for part in parts if part in meanings]
    return whole not in meanings or not named or any(common(each, meanings[whole].reach) for each in named)


def best_sum(
    table: Table, total: str, lines: Sequence[str], extras: Sequence[str]
) -> tuple[list[str], list[str]]:
    """What a total adds and subtracts: the lines, and whichever taxes or left-out lines make it right."""

    def readings() -> Iterator[tuple[list[str], list[str]]]:
        yield list(lines), []
        yield [*lines, *extras], []
        for signs in product((0, 1, -1), repeat=min(len(extras), _MOST_EXTRAS)):
            signed = list(zip(extras, signs, strict=False))
            yield (
                [*lines, *(each for each, sign in signed if sign > 0)],
                [each for each, sign in signed if sign < 0],
            )

    best, best_share = (list(lines), list[str]()), 0.0
    for reading in readings():
        share = table.agreement(total, *reading) or 0
        if share > best_share:
            best, best_share = reading, share
        if share == 1:
            break
    return best
