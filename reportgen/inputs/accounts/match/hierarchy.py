"""Subtotals among the lines of regional accounts. Words propose one, and its sum confirms it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.inputs.accounts.match.coverage import Coverage, Pieces, common, contains
from reportgen.inputs.accounts.read.table import ENOUGH_AGREEMENT, LineTable
from reportgen.sheets.subtotals import closest_sums, find_outline, repeated

Sums = dict[str, list[str]]  # each subtotal's direct parts
_SERIES_TRIED_ALONE = 3
_TWINS_DIGITS = 4  # fewer can be the same by chance
_ROUND_NUMBER = 100  # and so can multiples of this, in last digits


def descendants(line: str, sums: Sums) -> list[str]:
    """A subtotal's parts, their parts, and so on."""
    return [each for part in sums.get(line, ()) for each in (part, *descendants(part, sums))]


def leaves(line: str, sums: Sums) -> list[str]:
    """The finest lines under a subtotal."""
    return [each for each in descendants(line, sums) if each not in sums]


def smallest_first(sums: Sums) -> list[str]:
    """The subtotals, each after those that it holds."""
    return sorted(sums, key=lambda whole: len(descendants(whole, sums)))


@dataclass(frozen=True)
class SumFinder:
    table: LineTable
    coverage: Mapping[str, Coverage]  # of the lines whose names are known
    totals: Collection[str]  # the lines that call themselves so

    def find(self, lines: Sequence[str]) -> Sums:
        """The subtotals among the lines: by what their names take in, and then by their place."""
        sums: Sums = {}
        if self._unknown(lines):
            # Known lines divided more finely than any classification, which stand among other subtotals.
            for whole, parts in self._by_place(lines, {}).items():
                if whole in self.coverage and not any(map(self.coverage.get, parts)):
                    sums[whole] = parts
        sums = self._by_names(lines, sums)
        # The rest are found by their place: a subtotal stands just before or after its parts.
        sums |= self._twins(_outermost(lines, sums), sums)
        return sums | self._by_place(_outermost(lines, sums), sums)

    def _unknown(self, lines: Sequence[str]) -> list[str]:
        return [line for line in lines if line not in self.coverage and line not in self.totals]

    def _by_names(self, lines: Sequence[str], known: Sums) -> Sums:
        """The subtotals whose names take in other lines that add up to them, wherever those stand."""
        sums, coverage = dict(known), self.coverage
        tops = [line for line in lines if line in coverage]
        # A name is narrow by the least that it means, then by the most. Of namesakes, the part is smaller.
        tops.sort(key=lambda line: np.nansum(np.abs(self.table.vectors[line])))
        sizes = {line: (_breadth(coverage[line].certain), _breadth(coverage[line].possible)) for line in tops}
        for width in (sizes.__getitem__, lambda line: sizes[line][::-1]):
            narrow_first, tops = sorted(tops, key=width), []
            for whole in narrow_first:
                if whole not in sums and (parts := self._named_parts(whole, tops)):
                    sums[whole], tops = parts, [line for line in tops if line not in parts]
                tops.append(whole)
        return sums

    def _named_parts(self, whole: str, others: list[str]) -> list[str]:
        """The lines among `others` that the whole's name takes in and that add up to it, if any."""
        table, coverage = self.table, self.coverage
        certain, possible = coverage[whole].certain, coverage[whole].possible
        near = [line for line in others if common(coverage[line].certain, possible)]
        inside = [line for line in near if contains(possible, coverage[line].certain)]
        sure = [line for line in near if common(coverage[line].certain, certain)]
        if not any(coverage[line].activities & coverage[whole].activities for line in near):
            return []
        if sure and table.is_heading(whole):
            return sure
        but_one = ([line for line in inside if line != out] for out in inside if out not in sure)
        for parts in filter(None, [inside, sure, *but_one]):
            share = table.agreement(whole, parts)
            if share is None and table.is_within(parts, whole):  # all zero, or a part is missing
                return parts if sure and table.vectors[whole].any() else sure
            if (share or 0) >= ENOUGH_AGREEMENT and (sure or len(parts) > 1):
                return parts
        return []

    def _twins(self, lines: Sequence[str], sums: Sums) -> Sums:
        """The sections with a single activity in them, which have the same figures as their neighbours."""
        twins: Sums = {}
        values = np.array([self.table.vectors[line] / self.table.steps for line in lines])
        for i in repeated(values):
            pair, digits = lines[i - 1 : i + 1], np.log10(1 + np.abs(values[i])).sum()
            is_telling = digits > _TWINS_DIGITS and (values[i].round() % _ROUND_NUMBER).any()
            is_open = pair[0] not in sums and self._unknown(pair) and set(pair).isdisjoint(self.totals)
            if is_telling and is_open:
                twins[pair[0]] = [pair[1]]
        return twins

    def _by_place(self, lines: Sequence[str], known: Sums) -> Sums:
        """The subtotals that stand just before or after their parts. `known` have been found already."""
        table, unknown = self.table, self._unknown(lines)
        values = np.array([table.vectors[line] / table.steps for line in lines])
        covers = {line: self.coverage[line].activities for line in lines if line in self.coverage}
        claims = Counter(id for ids in covers.values() for id in ids)
        apart = {line for line, ids in covers.items() if all(claims[id] == 1 for id in ids)}
        plain = [i for i, line in enumerate(lines) if line in known or (line in apart and not unknown)]
        proposed = [i for i, line in enumerate(lines) if line in self.totals]
        # A fault in one province would hide a sum from all, so the fullest series are tried alone too.
        fullest = np.argsort(-np.count_nonzero(np.nan_to_num(values), axis=0), kind="stable")
        alone = [values[:, [each]] for each in fullest[:_SERIES_TRIED_ALONE]] if values.shape[1] > 1 else []
        best: Sums = {}
        for figures in [values, *alone]:
            outline = find_outline(figures, totals=proposed, plain=plain, rounding=0.5)
            # Few digits can agree by chance, but hardly in several series at once.
            positions = outline.sums | {
                whole: parts
                for whole, parts in outline.doubtful.items()
                if np.count_nonzero(figures[whole]) > 2 and all(lines[part] in unknown for part in parts)
            }
            sums = {lines[whole]: [lines[part] for part in parts] for whole, parts in positions.items()}
            confirmed = {whole: parts for whole, parts in sums.items() if self._holds(whole, parts)}
            best = max(best, confirmed, key=len)
        return best

    def _holds(self, whole: str, parts: Sequence[str]) -> bool:
        """Whether the parts add up, and any part's name fits the whole's, since sums can agree by chance."""
        of_whole = self.coverage.get(whole)
        named = [self.coverage[part].certain for part in parts if part in self.coverage]
        may_fit = not of_whole or not named or any(common(each, of_whole.possible) for each in named)
        return may_fit and self.table.holds(whole, parts)


def _outermost(lines: Sequence[str], sums: Sums) -> list[str]:
    """The lines that are no part of a subtotal."""
    inside = {part for parts in sums.values() for part in parts}
    return [line for line in lines if line not in inside]


def _breadth(pieces: Pieces) -> float:
    """How much the pieces cover: 1 for an activity, and a tenth as much for each digit of a part's code."""
    return sum(0.1 ** len(part) for _, part in pieces)


def best_sum(
    table: LineTable, total: str, lines: Sequence[str], extras: Sequence[str]
) -> tuple[list[str], list[str]]:
    """What a total adds and subtracts: the lines, and whichever taxes or left-out lines make it right."""
    options = [(list(lines), list[str]()), ([*lines, *extras], [])]
    values = np.nan_to_num([table.vectors[each] for each in extras]).reshape(-1, len(table.money))
    rest = np.nan_to_num(table.vectors[total] - table.total(lines))
    signs = np.array([0.0, 1.0, -1.0])
    picks, gaps = closest_sums(rest, [np.outer(signs, each) for each in values])
    # The sum that is right in most series, so that a fault in one of them does not mislead the choice.
    misfits = (np.abs(gaps) > table.steps * (len(lines) + len(extras) + 1) / 2).sum(1)
    best = picks[np.lexsort((np.abs(gaps).sum(1), misfits))[0]]
    added = [extra for extra, pick in zip(extras, best, strict=True) if signs[pick] > 0]
    subtracted = [extra for extra, pick in zip(extras, best, strict=True) if signs[pick] < 0]
    options.append(([*lines, *added], subtracted))
    return max(options, key=lambda each: table.agreement(total, *each) or 0)
