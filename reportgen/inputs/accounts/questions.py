"""The rows of the mapping file for a matching: what was settled, and what must be asked."""

from collections.abc import Collection
from functools import partial
from itertools import groupby

import numpy as np

from reportgen.inputs.accounts.activities import BY_USER, Matching
from reportgen.inputs.accounts.hierarchy import descendants
from reportgen.inputs.accounts.mapping import ACTIVITY, LEAVE_OUT, UNCOVERED, Answers, Choice, Entry
from reportgen.inputs.accounts.meaning import activities_of
from reportgen.inputs.accounts.suggestions import Suggester
from reportgen.inputs.accounts.table import Table
from reportgen.inputs.grouping import write_activities
from reportgen.sheets.names import is_persian, listing, normalise
from reportgen.sheets.text import Language

_MOST_CHOICES = 8


class Questions:
    def __init__(self, matching: Matching, table: Table, suggester: Suggester, answers: Answers) -> None:
        self.matching, self.table, self.suggester, self.answers = matching, table, suggester, answers
        self.national = suggester.vocabulary.national
        self.unknown = [label for label in matching.counted if label not in matching.meanings]
        self.covers = {label: ids for ids, labels in matching.groups.items() for label in labels}
        self.named = {id for label in self.covers for id in activities_of(matching.meanings[label].core)}
        self.free = [each.id for each in self.national.activities if each.id not in self.named]
        self.language: Language = "fa" if any(map(is_persian, table.labels)) else "en"

    def entries(self) -> list[Entry]:
        suggested = {label: self._suggestion(label) for label in self.unknown}
        spare = set(self.free).difference(*suggested.values())
        for label, ids in suggested.items():
            suggested[label] = ids and ids | (self.suggester.reach(label) & spare)
            spare -= suggested[label]
        entries = [
            self._unknown(label, suggested[label]) if label in suggested else self._known(label)
            for label in self.table.labels
        ]
        expected = set().union(*suggested.values())
        for activity in self.national.activities:
            if answer := self.answers.match(UNCOVERED, activity.id):
                entries.append(Entry(UNCOVERED, activity.id, answer))
            elif activity.id in self.matching.uncovered and activity.id not in expected:
                remark = "In no line. Add it to a match, write its line's label here, or - for no output."
                name = " / ".join(dict.fromkeys([activity.name.en, activity.name.fa]))
                choices = partial(self._lines_near, activity.id)
                entries.append(Entry(UNCOVERED, activity.id, "", "", name, remark, choices=choices))
        return entries

    def _written(self, ids: Collection[str]) -> Choice:
        groups = (each for classification in self.matching.order for each in classification.sectors)
        sectors = [each for each in groups if set(each.activities) == set(ids)][:1]
        sectors = sectors or [each for each in self.national.activities if each.id in ids]
        names = [each.name[self.language] for each in sectors]
        shown = ("؛ " if self.language == "fa" else "; ").join([*names[:4], *["…"] * (len(names) > 4)])
        return Choice(write_activities(ids, self.national), shown)

    def _suggestion(self, label: str) -> frozenset[str]:
        """By its words; or, for the only unknown part of a known subtotal, what the other parts leave."""
        matching = self.matching
        by_words = self.suggester.suggest(self.table.labels[label].name)
        for whole in sorted(matching.sums, key=lambda each: len(descendants(each, matching.sums))):
            parts = descendants(whole, matching.sums)
            if whole in matching.meanings and label in parts:
                inside = activities_of(matching.meanings[whole].reach)
                is_alone = len(set(parts).intersection(self.unknown)) == 1
                return by_words & inside or (inside - self.named if is_alone else frozenset())
        if not by_words and len(self.unknown) == 1:
            # The one sector that the file lacks.
            sectors = (each for classification in matching.order for each in classification.sectors)
            if any(set(each.activities) == set(matching.uncovered) for each in sectors):
                return frozenset(matching.uncovered)
        return by_words - self.named or by_words

    def _unknown(self, label: str, suggested: frozenset[str]) -> Entry:
        choices, written = partial(self._activities_for, suggested), self._written(suggested)
        if suggested and not suggested <= self.named:
            return Entry(ACTIVITY, label, "", written.answer, written.meaning, choices=choices)
        if suggested or not self.free:
            remark = (
                "Other lines cover its activities. Leave it out if they include it; "
                "otherwise give it the activities of the line to add it to."
            )
            return Entry(ACTIVITY, label, "", written.answer, written.meaning, remark, choices=choices)
        return Entry(
            ACTIVITY, label, remark="Not a known name. Write its national activities.", choices=choices
        )

    def _known(self, label: str) -> Entry:
        matching = self.matching
        if reason := matching.left_out.get(label):
            automatic = "" if reason == BY_USER else LEAVE_OUT
            return Entry(ACTIVITY, label, LEAVE_OUT, remark=f"Left out: {reason}.", automatic=automatic)
        if label in matching.clashes:
            return self._clash(label, matching.clashes[label])
        written = self._written(self.covers[label])
        if label in matching.answered:
            return Entry(ACTIVITY, label, self.answers.match(ACTIVITY, label), "", written.meaning)
        return Entry(ACTIVITY, label, written.answer, "", written.meaning, automatic=written.answer)

    def _clash(self, label: str, parts: list[str]) -> Entry:
        meanings = self.matching.meanings
        own = activities_of(meanings[label].core)
        rest = own.difference(*(activities_of(meanings[part].core) for part in parts))
        gaps = self.table.gaps(label, parts)
        worst = int(np.abs(np.nan_to_num(gaps)).argmax())
        stated, summed = self.table.vectors[label][worst], self.table.total(parts)[worst]
        remark = (
            f"Shares activities with {listing(parts, 3)}, but is not their sum ({stated:,.12g} against "
            f"{summed:,.12g} for {self.table.money[worst][0]}). If it is a subtotal, correct the figures or "
            "leave it out; if it stands beside them, write its own activities."
        )
        written = self._written(rest)
        choices = partial(self._activities_for, rest or own)
        return Entry(ACTIVITY, label, "", written.answer, written.meaning, remark, choices=choices)

    def _activities_for(self, suggested: frozenset[str], typed: str) -> list[Choice]:
        found = self.suggester.search(typed) if typed else [suggested, *self._runs(self.matching.uncovered)]
        return [self._written(ids) for ids in dict.fromkeys(found) if ids][:_MOST_CHOICES]

    def _runs(self, ids: list[str]) -> list[frozenset[str]]:
        """Neighbouring activities that no line names, where there are few enough to choose from."""
        runs = groupby((each.id for each in self.national.activities), ids.__contains__)
        found = [frozenset(run) for is_free, run in runs if is_free]
        return found if len(found) < _MOST_CHOICES else []

    def _lines_near(self, id: str, typed: str) -> list[Choice]:
        """The matched lines, by how near they are to the activity in the national table."""
        position = {each.id: i for i, each in enumerate(self.national.activities)}
        lines = sorted(
            self.covers,
            key=lambda line: min(abs(position[each] - position[id]) for each in self.covers[line]),
        )
        found = [line for line in lines if normalise(typed) in normalise(line)]
        return [Choice(line, "this line includes it") for line in found[: _MOST_CHOICES if typed else 3]]
