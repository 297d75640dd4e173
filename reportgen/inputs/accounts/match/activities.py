"""The lines of regional accounts, matched to the national table's activities: for certain, or not at all."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import (
    OUTPUT,
    bare,
    is_adjustment,
    is_not_activity,
    is_sum_of_lines,
    without_total,
)
from reportgen.inputs.accounts.match.classification import Members, find_members
from reportgen.inputs.accounts.match.codes import match_codes
from reportgen.inputs.accounts.match.coverage import Coverage, activities_of, common, joined, reconciled
from reportgen.inputs.accounts.match.hierarchy import (
    SumFinder,
    Sums,
    best_sum,
    descendants,
    leaves,
    smallest_first,
)
from reportgen.inputs.accounts.match.mapping import ACTIVITY, LEAVE_OUT, UNCOVERED, Answers
from reportgen.inputs.accounts.match.suggestions import Suggester
from reportgen.inputs.accounts.match.vocabulary import Classification
from reportgen.inputs.accounts.read.table import LineTable
from reportgen.inputs.grouping import parse_activities, write_activities
from reportgen.sheets.names import listing, normalise
from reportgen.sheets.reader import Sheet
from reportgen.sheets.subtotals import says_of_which

SUBTOTAL, TOTAL, HEADING, BY_USER = "a subtotal", "a total", "a heading", "by the mapping file"
_RESIDUAL = re.compile(r"(سایر|دیگر|بقیه|other|rest)\b", re.IGNORECASE)


@dataclass
class Matching:
    """All that was found of a file's lines, which go by their labels."""

    order: list[Classification]  # the best fitting first
    coverage: dict[str, Coverage] = field(default_factory=dict)  # by label
    usual: dict[str, frozenset[str]] = field(default_factory=dict)  # in the classification that fits best
    answered: set[str] = field(default_factory=set)
    members: Members = field(default_factory=dict)  # of the lines that the workbook's classification lists
    proposed: dict[str, list[frozenset[str]]] = field(default_factory=dict)  # unproven, and only suggested
    disputed: dict[str, str] = field(default_factory=dict)  # how the classification contradicts a line
    counted: list[str] = field(default_factory=list)  # the labels whose figures make the accounts
    left_out: dict[str, str] = field(default_factory=dict)  # each with the reason
    sums: Sums = field(default_factory=dict)
    totals: list[str] = field(default_factory=list)  # that should be the sum of all the counted lines
    extras: list[str] = field(default_factory=list)  # not counted, though a total may take them in
    clashes: Sums = field(default_factory=dict)  # each line with the narrower ones that it overlaps
    groups: dict[frozenset[str], list[str]] = field(default_factory=dict)  # activities, and the labels summed
    uncovered: list[str] = field(default_factory=list)  # national activities in no line
    remarks: list[str] = field(default_factory=list)


class ActivityMatcher:
    """Says what each line covers, which lines are counted, and which are summed into one sector."""

    def __init__(
        self, table: LineTable, suggester: Suggester, answers: Answers, other_sheets: list[Sheet]
    ) -> None:
        self.table, self.suggester, self.answers = table, suggester, answers
        self.vocabulary, self.other_sheets = suggester.vocabulary, other_sheets
        self.result = Matching(self.vocabulary.best_first(each.name for each in table.labels.values()))
        self.coverage, self.usual = self.result.coverage, self.result.usual
        self.lines = {label: each for label, each in table.labels.items() if not is_not_activity(label)}

    def run(self) -> Matching:
        """Takes the steps in order: what each line covers, then the subtotals, then the sectors."""
        result = self.result
        self._match_names()
        self._match_codes()
        self._match_members()
        lines = self._without_marked_parts(self._set_apart_non_activities())
        result.sums = SumFinder(self.table, self.coverage, result.totals).find(lines)
        result.counted = [line for line in lines if line not in result.totals]
        self._choose_level()
        self._share_out_members()
        self._name_by_elimination()
        self._settle_overlaps()
        # A total of some lines has been confirmed. Any other must be the total of all.
        result.totals = [
            total
            for total in result.totals
            if total not in result.sums or set(result.counted) <= set(descendants(total, result.sums))
        ]
        self._group()
        result.left_out = {
            label: result.left_out[label] for label in self.table.labels if label in result.left_out
        }
        return result

    def _match_names(self) -> None:
        """Gives a coverage to each line whose name is known, alone or after its group's."""
        labels, previous = self.table.labels, ""
        for label, activity in labels.items():
            # "Private" under "Higher education" is private higher education.
            under = [f"{group} {bare(activity.name)}" for group in (activity.group, previous) if group]
            names = [activity.name, *activity.other_names, without_total(activity.name), *under]
            name = next(filter(self.vocabulary.knows, names), "")
            previous = activity.name if name and name not in under else previous
            if name:
                self.coverage[label], self.usual[label] = self._coverage_of_name(name)

    def _match_codes(self) -> None:
        """Gives a coverage to each line whose code is proven, and proposes one where it is only likely."""
        labels = self.table.labels
        codes = {label: each.code for label, each in self.lines.items() if each.code}
        named = {
            label: each for label, each in self.coverage.items() if labels[label].name != codes.get(label)
        }
        by_code = match_codes(codes, named, any(each.is_isic for each in labels.values()), self.vocabulary)
        self.result.proposed = {label: [each.activities] for label, each in by_code.likely.items()}
        if new := [label for label in by_code.proven if label not in self.coverage]:
            self.result.remarks.append(f"Matched by {by_code.system} codes: {listing(new, 4)}.")
        for label, coverage in by_code.proven.items():
            # A code settles how much a name covers, unless the two contradict each other.
            possible = named.get(label, coverage).possible
            if common(coverage.certain, possible):
                self.coverage[label] = Coverage(coverage.certain, coverage.possible | possible)
                self.usual[label] = frozenset()
            else:
                del self.coverage[label]

    def _match_members(self) -> None:
        """Gives each line the members that the workbook lists, unless its own name says otherwise."""
        result, lines = self.result, self.lines
        if not (classified := find_members(self.other_sheets, lines, self.coverage, self.vocabulary)):
            return
        sheet, members = classified
        result.remarks.append(f'{len(members)} lines are matched by their members in sheet "{sheet.name}".')
        for label, parts in members.items():
            listed, known = joined(parts) or parts[0], self.coverage.pop(label, None)
            by_name = known.activities if known else self.suggester.suggest(lines[label].name)
            if by_name and not by_name & listed.activities:
                result.proposed[label] = [by_name, listed.activities]
                said, meant = (
                    write_activities(each, self.vocabulary.national) for each in result.proposed[label]
                )
                result.disputed[label] = f'Its name says {said}, but sheet "{sheet.name}" says {meant}.'
            else:
                result.members[label], self.coverage[label], self.usual[label] = parts, listed, frozenset()

    def _share_out_members(self) -> None:
        """Gives an activity with members in unlike lines to one of them, so that they are not merged.

        That is the line which has nothing else, or else the one with most of its members.
        """
        result = self.result
        claims = {
            label: Counter(id for member in members for id in member.activities)
            for label, members in result.members.items()
            if label in result.counted and label not in result.answered
        }
        for id in sorted(set().union(*claims.values())):
            rivals = [label for label in claims if id in claims[label]]
            owner = max(rivals, key=lambda label: (len(claims[label]) == 1, claims[label][id]))
            for label in [label for label in rivals if label != owner and len(claims[label]) > 1]:
                del claims[label][id]
                self.coverage[label] = self.coverage[label].without({id})
                result.remarks.append(
                    f'"{label}" holds a part of {id} too, but {id} is matched to "{owner}".'
                )

    def _coverage_of_name(self, name: str) -> tuple[Coverage, frozenset[str]]:
        """What a known name covers, and its activities in the classification that fits the file best."""
        readings = sorted(self.vocabulary.readings(name), key=lambda each: self.result.order.index(each[0]))
        _, best = readings[0]
        return reconciled(coverage for _, coverage in readings) or best, best.activities

    def _set_apart_non_activities(self) -> list[str]:
        """Applies the user's answers, and notes totals and taxes. Returns the labels that sums may hold."""
        result, lines = self.result, []
        has_adjustments = any(map(is_adjustment, self.table.labels))
        for label, activity in self.table.labels.items():
            answer = self.answers.match(ACTIVITY, label)
            if answer and answer != LEAVE_OUT:
                self.coverage[label], self.usual[label] = self._coverage_of_answer(label, answer), frozenset()
                result.answered.add(label)
            elif answer:
                self.coverage.pop(label, None)
                result.left_out[label] = BY_USER
            if label in self.coverage or not is_not_activity(activity.name):
                lines.append(label)
            elif is_adjustment(activity.name):
                result.left_out.setdefault(label, "not an activity")
                result.extras.append(label)
            elif not answer and is_sum_of_lines(activity.name, self.table.measures(label), has_adjustments):
                result.left_out[label] = TOTAL
                result.totals.append(label)
                lines.append(label)
            else:
                result.left_out.setdefault(label, "a total, or not an activity")
        return lines

    def _coverage_of_answer(self, label: str, answer: str) -> Coverage:
        try:
            return Coverage.of(parse_activities(answer, self.vocabulary.index))
        except InputError as error:
            if self.vocabulary.knows(answer):
                return self._coverage_of_name(answer)[0]
            raise self.answers.error(ACTIVITY, label, str(error)) from error

    def _without_marked_parts(self, lines: list[str]) -> list[str]:
        """The lines without those that say "of which", and whose figures fit in the line above."""
        kept: list[str] = []
        for line in lines:
            is_marked = says_of_which(bare(line)) and line not in self.coverage
            if is_marked and kept and self.table.is_within([line], kept[-1]):
                self.result.left_out.setdefault(line, f"part of {kept[-1]}")
            else:
                kept.append(line)
        return kept

    def _leave_out(self, label: str, reason: str) -> None:
        self.result.left_out.setdefault(label, reason)
        if label in self.result.counted:
            self.result.counted.remove(label)

    def _choose_level(self) -> None:
        """Counts the parts of each subtotal, or the subtotal itself where only that can be."""
        result = self.result
        for whole in sorted(result.sums, key=lambda label: -len(descendants(label, result.sums))):
            if whole in result.counted and self._is_better_than_parts(whole):
                for part in descendants(whole, result.sums):
                    self._leave_out(part, f"part of {whole}")
                    result.sums.pop(part, None)
                result.sums.pop(whole)
            elif whole in result.counted:
                self._leave_out(whole, HEADING if self.table.is_heading(whole) else SUBTOTAL)
        for label in [label for label in result.counted if label in result.left_out]:
            result.counted.remove(label)
            result.extras.append(label)

    def _name_by_elimination(self) -> None:
        """Matches unknown parts of a subtotal by their words, if that is just what it lacks."""
        result = self.result
        for whole in smallest_first(result.sums):
            parts = [part for part in leaves(whole, result.sums) if part in result.counted]
            unknown = [part for part in parts if part not in self.coverage]
            guesses = {part: self.suggester.suggest(self.table.labels[part].name) for part in unknown}
            if whole not in self.coverage or not guesses or not all(guesses.values()):
                continue
            known = [self.coverage[label] for label in result.counted if label in self.coverage]
            lacking = self.coverage[whole].activities.difference(*(each.activities for each in known))
            reached = {id for each in known for id, _ in each.possible}
            guessed = [id for ids in guesses.values() for id in ids]
            is_exact = len(guessed) == len(set(guessed)) and lacking - reached <= set(guessed) <= lacking
            if is_exact and self.table.holds(whole, parts):
                for part, ids in guesses.items():
                    self.coverage[part], self.usual[part] = Coverage.of(ids), frozenset()
                    written = write_activities(ids, self.vocabulary.national)
                    result.remarks.append(
                        f'"{part}" is taken as {written}, which "{whole}" would otherwise lack.'
                    )

    def _is_better_than_parts(self, whole: str) -> bool:
        """Whether to count a subtotal: its parts are all unknown, lack output, or are of one activity."""
        table, sums = self.table, self.result.sums
        parts, finest = descendants(whole, sums), leaves(whole, sums)
        if whole not in self.coverage or self.result.answered.intersection(parts):
            return False
        known = [part for part in parts if part in self.coverage]
        ids = self.coverage[whole].activities
        is_one_activity = len(ids) == 1 and all(self.coverage[part].activities == ids for part in known)
        lacks_parts = any(
            table.value(series, whole) and not any(table.is_given(series, part) for part in finest)
            for series in table.money
            if series[1] == OUTPUT
        )
        is_needless = is_one_activity and len(finest) > 1 and bool(table.vectors[whole].any())
        return not table.is_heading(whole) and (not known or lacks_parts or is_needless)

    def _overlaps(self) -> dict[str, list[str]]:
        """Each counted line with the narrower ones that its name takes in, or usually does."""
        result = self.result
        pieces = {label: self.coverage[label].certain for label in result.counted if label in self.coverage}
        covers = {label: activities_of(certain) for label, certain in pieces.items()}
        sizes = {
            label: (len(covers[label]), -min(len(part) for _, part in pieces[label])) for label in pieces
        }
        overlaps: dict[str, list[str]] = {}
        for first, second in combinations(sorted(sizes, key=sizes.__getitem__), 2):
            if covers[first] == covers[second] and result.answered & {first, second}:
                continue  # lines that the user gives the same activities are summed
            if first in result.members and second in result.members:
                continue  # a classification lists each member once
            if covers[first] & covers[second] and common(pieces[first], pieces[second]):
                overlaps.setdefault(second, []).append(first)
                continue
            for broad, narrow in ((first, second), (second, first)):
                is_usual = covers[narrow] & (self.usual[broad] - covers[broad])
                is_open = is_usual and narrow not in result.answered and not _RESIDUAL.match(bare(broad))
                if is_open and self.table.is_within([narrow], broad):
                    overlaps.setdefault(broad, []).append(narrow)
        return overlaps

    def _is_confirmed(self, lines: list[str]) -> bool:
        """Whether these lines add up to one of the file's totals."""
        table, result = self.table, self.result
        return any(
            table.holds(total, *best_sum(table, total, lines, result.extras)) for total in result.totals
        )

    def _settle_overlaps(self) -> None:
        """Tells by the file's total whether a narrower line is inside a broader one or beside it."""
        result, overlaps = self.result, self._overlaps()
        inner = {part: broad for broad, parts in overlaps.items() for part in parts}
        is_confirmed = self._is_confirmed(result.counted)
        if overlaps and is_confirmed and not result.answered.intersection(overlaps):
            for broad, parts in overlaps.items():
                self._narrow(broad, parts)
                result.remarks.append(f'By the total, "{broad}" does not include {listing(parts, 4)}.')
            return
        inner |= self._unknown_parts(inner)
        is_inside = all(self.table.is_within([part], broad) for part, broad in inner.items())
        outer = [line for line in result.counted if line not in inner]
        if inner and is_inside and not is_confirmed and self._is_confirmed(outer):
            for part, broad in inner.items():
                self._leave_out(part, f"part of {broad}")
        else:
            result.clashes = overlaps

    def _unknown_parts(self, inner: dict[str, str]) -> dict[str, str]:
        """The line above each unknown one, which may hold it if the known lines leave nothing out."""
        known = [line for line in self.result.counted if line in self.coverage and line not in inner]
        reached = activities_of(piece for line in known for piece in self.coverage[line].possible)
        if len(reached) != len(self.vocabulary.national.activities):
            return {}
        holders, above = {}, ""
        for line in self.result.counted:
            if line in known:
                above = line
            elif above and line not in self.coverage:
                holders[line] = above
        return holders

    def _narrow(self, broad: str, parts: list[str]) -> None:
        """Takes from a broad line the whole activities of the narrower lines that stand beside it."""
        taken = {id for part in parts for id, code in self.coverage[part].certain if not code}
        narrowed = self.coverage[broad].without(taken).certain or self.coverage[broad].certain
        self.coverage[broad] = Coverage(narrowed, self.coverage[broad].possible)

    def _group(self) -> None:
        """Groups the lines that share an activity, and finds the activities that are in no line."""
        result = self.result
        covers = self._activities_by_line()
        covered = {id for ids in covers.values() for id in ids}
        by_key = {normalise(label): label for label in covers}
        for id in (each.id for each in self.vocabulary.national.activities if each.id not in covered):
            answer = self.answers.match(UNCOVERED, id)
            if answer == LEAVE_OUT:
                result.groups[frozenset([id])] = []
            elif normalise(answer) in by_key:
                covers[by_key[normalise(answer)]].add(id)
            elif answer:
                problem = f'"{answer}" is not a matched line of the accounts. Copy its label.'
                raise self.answers.error(UNCOVERED, id, problem)
            else:
                result.uncovered.append(id)
        for label, ids in covers.items():
            sharing = [each for each in result.groups if each & ids]
            labels = [other for each in sharing for other in result.groups.pop(each)]
            result.groups[frozenset(ids.union(*sharing))] = [*labels, label]

    def _activities_by_line(self) -> dict[str, set[str]]:
        """Each line's activities. One that none names goes to the narrowest line that may include it."""
        coverage = {label: self.coverage[label] for label in self.result.counted if label in self.coverage}
        covers = {label: set(each.activities) for label, each in coverage.items()}
        # One part of an activity leaves the rest of it to be found.
        line_count = Counter(id for ids in covers.values() for id in ids)
        named = set()
        for label, ids in covers.items():
            named |= {id for id in ids if line_count[id] > 1 or (id, "") in coverage[label].possible}
        reach = {label: activities_of(each.possible) for label, each in coverage.items()}
        for id in {id for ids in reach.values() for id in ids} - named:
            claims = {
                label: (id not in self.usual[label], len(ids))
                for label, ids in reach.items()
                if (id, "") in coverage[label].possible
            }
            best = [label for label, claim in claims.items() if claim == min(claims.values())]
            # Between unlike lines with equal claims, the user decides.
            are_alike = best and set.intersection(*(covers[label] for label in best))
            if are_alike and not self.answers.match(UNCOVERED, id):
                covers[best[0]].add(id)
        return covers
