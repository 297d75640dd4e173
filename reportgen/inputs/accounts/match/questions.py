"""The rows of the mapping file for a matching: what was settled, and what must be asked."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from reportgen.errors import InputError
from reportgen.inputs.accounts.match.activities import BY_USER, Matching
from reportgen.inputs.accounts.match.coverage import activities_of
from reportgen.inputs.accounts.match.hierarchy import descendants, smallest_first
from reportgen.inputs.accounts.match.mapping import (
    ACTIVITY,
    LEAVE_OUT,
    UNCOVERED,
    Answers,
    Choice,
    MappingRow,
)
from reportgen.inputs.accounts.match.suggestions import Suggester
from reportgen.inputs.accounts.read.table import LineTable
from reportgen.inputs.grouping import write_activities
from reportgen.sheets.names import is_persian, listing, normalise
from reportgen.sheets.text import Language

_MOST_CHOICES, _MOST_LISTED, _MOST_NAMES, _NEAREST_LINES = 8, 12, 4, 3
_FEWEST_IN_ORDER, _MOSTLY = 5, 0.85  # known lines, and the share of them that follow the one before


class Questions:
    """Writes the mapping file's rows for activities, with a suggestion for each unknown line."""

    def __init__(self, matching: Matching, table: LineTable, suggester: Suggester, answers: Answers) -> None:
        self.matching, self.table, self.suggester, self.answers = matching, table, suggester, answers
        self.national = suggester.vocabulary.national
        self.sectors = [each for classification in matching.order for each in classification.sectors]
        self.unknown = [label for label in matching.counted if label not in matching.coverage]
        self.covers = {label: ids for ids, labels in matching.groups.items() for label in labels}
        self.named = {id for label in self.covers for id in matching.coverage[label].activities}
        self.free = [each.id for each in self.national.activities if each.id not in self.named]
        self.position = {each.id: i for i, each in enumerate(self.national.activities)}
        self.language: Language = "fa" if any(map(is_persian, table.labels)) else "en"

    def entries(self) -> list[MappingRow]:
        """A row for each line, and for each national activity that is in no line."""
        suggested = self._suggestions()
        entries = [
            self._unknown_row(label, suggested[label]) if label in suggested else self._known_row(label)
            for label in self.table.labels
        ]
        expected = set().union(*suggested.values())
        for activity in self.national.activities:
            if answer := self.answers.match(UNCOVERED, activity.id):
                entries.append(MappingRow(UNCOVERED, activity.id, answer))
            elif activity.id in self.matching.uncovered and activity.id not in expected:
                remark = "In no line. Add it to a match, write its line's label here, or - for no output."
                name = " / ".join(dict.fromkeys([activity.name.en, activity.name.fa]))
                choices = partial(self._lines_near, activity.id)
                line = self._line_of_division(activity.id)
                entries.append(MappingRow(UNCOVERED, activity.id, "", line, name, remark, choices=choices))
        return entries

    def _choice_of(self, ids: Collection[str]) -> Choice:
        """The activities as the user would write them, with their sector's name or else their own."""
        sectors = [each for each in self.sectors if set(each.activities) == set(ids)][:1]
        sectors = sectors or [each for each in self.national.activities if each.id in ids]
        names = [each.name[self.language] for each in sectors]
        if len(names) > _MOST_NAMES:
            names[_MOST_NAMES:] = ["…"]
        shown = ("؛ " if self.language == "fa" else "; ").join(names)
        return Choice(write_activities(ids, self.national), shown)

    def _suggestions(self) -> dict[str, frozenset[str]]:
        """The activities to suggest for each unknown line. Lines share one only if it is all they have."""
        guesses = {label: self._suggestion(label) for label in self.unknown}
        gaps = list(self._gaps({}))
        # Files in an older ISIC order move a few lines. Their activities are then in nobody's gap.
        in_no_gap = set(self.free).difference(*(between for _, between in gaps))
        for labels, between in gaps:
            for label in labels:
                if between and label not in self.matching.proposed and not guesses[label] <= self.named:
                    guesses[label] = (guesses[label] & set(between)) or (guesses[label] & in_no_gap)
        suggested = {}
        for label, ids in guesses.items():
            narrower = [
                other for rival, other in guesses.items() if rival != label and len(other) <= len(ids)
            ]
            suggested[label] = ids.difference(*narrower) if len(ids) > 1 else ids
        for labels, between in self._gaps({label: ids for label, ids in suggested.items() if ids}):
            if len(labels) == len(between):
                suggested |= {label: frozenset([id]) for label, id in zip(labels, between, strict=True)}
            elif len(labels) == 1:
                suggested[labels[0]] = frozenset(between)
        spare = set(self.free).difference(*suggested.values())
        for label, ids in suggested.items():
            if ids:
                suggested[label] = ids | (self.suggester.possible(label) & spare)
                spare -= suggested[label]
        return suggested

    def _suggestion(self, label: str) -> frozenset[str]:
        """One line's likely activities: by its code, its words, or what its subtotal otherwise lacks."""
        matching = self.matching
        if proposed := matching.proposed.get(label):
            return next((ids for ids in proposed if not ids <= self.named), proposed[0])
        by_words = self.suggester.suggest(self.table.labels[label].name)
        for whole in smallest_first(matching.sums):
            parts = descendants(whole, matching.sums)
            if whole in matching.coverage and label in parts:
                inside = activities_of(matching.coverage[whole].possible)
                is_alone = len(set(parts).intersection(self.unknown)) == 1
                by_words = (by_words & inside) or (inside - self.named if is_alone else frozenset())
                break
        sectors = (set(each.activities) for each in self.sectors)
        if not by_words and len(self.unknown) == 1 and set(matching.uncovered) in sectors:
            return frozenset(matching.uncovered)  # the one sector that the file lacks
        # Activities that other lines have are suggested only if that would merge none of those lines.
        is_in_one_line = any(by_words <= ids for ids in matching.groups)
        return (by_words - self.named) or (by_words if is_in_one_line else frozenset())

    def _gaps(self, suggested: dict[str, frozenset[str]]) -> Iterator[tuple[list[str], list[str]]]:
        """Each run of unknown lines, with the free activities between its neighbours' in the national table.

        There are none unless the known lines are in the table's order.
        """
        places = {
            label: min(map(self.position.__getitem__, ids))
            for label, ids in (self.covers | suggested).items()
        }
        known = [places[label] for label in self.matching.counted if label in self.covers]
        rising = sum(first <= second for first, second in pairwise(known))
        if len(known) < _FEWEST_IN_ORDER or rising < _MOSTLY * (len(known) - 1):
            return
        free = [id for id in self.free if not any(id in ids for ids in suggested.values())]
        run, start = list[str](), -1
        for label in [*self.matching.counted, ""]:
            if label and label not in places:
                run.append(label)
                continue
            stop = places.get(label, len(self.position))
            if run:
                yield run, [id for id in free if start < self.position[id] < stop]
            run, start = [], stop

    def _line_of_division(self, id: str) -> str:
        """The line with the nearest earlier activity of its ISIC division, whose name may stand for both."""
        isic = self.suggester.vocabulary.isic
        divisions = [isic[code].activities for code in isic if len(code) == 2]
        fellows = {each for division in divisions if id in division for each in division}
        earlier = {
            self.position[each]: label
            for label, ids in self.covers.items()
            for each in ids & fellows
            if self.position[each] < self.position[id]
        }
        return earlier[max(earlier)] if earlier else ""

    def _unknown_row(self, label: str, suggested: frozenset[str]) -> MappingRow:
        """The question on a line that is not matched."""
        if label in self.matching.disputed:
            remark = self.matching.disputed[label]
        elif suggested and not suggested <= self.named:
            remark = ""
        elif suggested or not self.free:
            remark = (
                "Other lines cover its activities. Leave it out if they include it; "
                "otherwise give it the activities of the line to add it to."
            )
        else:
            remark = "Not a known name. Write its national activities."
        written = self._choice_of(suggested)
        choices = partial(self._activities_for, [suggested, *self.matching.proposed.get(label, ())])
        return MappingRow(ACTIVITY, label, "", written.answer, written.meaning, remark, choices=choices)

    def _known_row(self, label: str) -> MappingRow:
        """The row of a line that is matched or left out. It is a question only if the line clashes."""
        matching = self.matching
        if reason := matching.left_out.get(label):
            automatic = "" if reason == BY_USER else LEAVE_OUT
            return MappingRow(ACTIVITY, label, LEAVE_OUT, remark=f"Left out: {reason}.", automatic=automatic)
        if label in matching.clashes:
            return self._clash_row(label, matching.clashes[label])
        written = self._choice_of(self.covers[label])
        if label in matching.answered:
            return MappingRow(ACTIVITY, label, self.answers.match(ACTIVITY, label), "", written.meaning)
        return MappingRow(ACTIVITY, label, written.answer, "", written.meaning, automatic=written.answer)

    def _clash_row(self, label: str, parts: list[str]) -> MappingRow:
        """The question on a line that shares activities with narrower ones, but is not their sum."""
        coverage = self.matching.coverage
        activities = coverage[label].activities
        rest = activities.difference(*(coverage[part].activities for part in parts))
        gaps = self.table.gaps(label, parts)
        worst = int(np.abs(np.nan_to_num(gaps)).argmax())
        stated, summed = self.table.vectors[label][worst], self.table.total(parts)[worst]
        remark = (
            f"Shares activities with {listing(parts, 3)}, but is not their sum ({stated:,.12g} against "
            f"{summed:,.12g} for {self.table.money[worst][0]}). If it is a subtotal, "
            "leave it out; if it stands beside them, write its own activities."
        )
        names = {self.table.labels[each].name for each in (label, *parts)}
        are_namesakes = len(names) == len(activities) == 1
        written = self._choice_of(activities if are_namesakes else rest)
        choices = partial(self._activities_for, [rest or activities])
        return MappingRow(ACTIVITY, label, "", written.answer, written.meaning, remark, choices=choices)

    def _activities_for(self, suggested: list[frozenset[str]], typed: str) -> list[Choice]:
        """The choices for a line: those that fit the words typed, or else the suggestions."""
        options = (
            self.suggester.search(typed) if typed else [*suggested, *self._runs(self.matching.uncovered)]
        )
        return [self._choice_of(ids) for ids in dict.fromkeys(options) if ids][:_MOST_CHOICES]

    def _runs(self, ids: list[str]) -> list[frozenset[str]]:
        """Neighbouring activities that no line names, where there are few enough to choose from."""
        runs = groupby((each.id for each in self.national.activities), ids.__contains__)
        free_runs = [frozenset(run) for is_free, run in runs if is_free]
        return free_runs if len(free_runs) < _MOST_CHOICES else []

    def _lines_near(self, id: str, typed: str) -> list[Choice]:
        """The matched lines, by how near they are to the activity in the national table."""
        distance = {
            line: min(abs(self.position[each] - self.position[id]) for each in ids)
            for line, ids in self.covers.items()
        }
        lines = sorted(distance, key=distance.__getitem__)
        fitting = [line for line in lines if normalise(typed) in normalise(line)]
        most = _MOST_CHOICES if typed else _NEAREST_LINES
        return [Choice(line, "this line includes it") for line in fitting[:most]]


def unanswered(questions: list[MappingRow], mapping: Path | None, is_named: bool) -> InputError:
    """The refusal that lists the open questions. `is_named` says that the user gave --mapping."""
    lines = []
    for entry in [each for each in questions if each.kind != UNCOVERED]:
        name = f" ({entry.suggestion_name})" if entry.suggestion_name else ""
        guess = f"perhaps {entry.suggestion}{name}" if entry.suggestion else ""
        lines.append(f"  {entry.label}: {'. '.join(filter(None, [guess, entry.remark]))}")
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [f"  and {len(lines) - _MOST_LISTED} more"]
    uncovered = [f"{each.label} ({each.suggestion_name})" for each in questions if each.kind == UNCOVERED]
    if uncovered:
        lines.append(f"  In no line so far: {listing(uncovered, 3)}.")
    lines.insert(0, "No province was written: some names cannot be matched for certain.")
    lines.append(
        f"Open the mapping file {mapping} and fill in its empty `match` cells: yes to accept the suggestion, "
        "national activities such as A01..A04, or - to leave a line out. Then run the same command again"
        + (f" with --mapping {mapping}." if is_named else ".")
    )
    return InputError("\n".join(lines))
