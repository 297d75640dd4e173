"""What an unknown name may mean. A suggestion is only ever shown to the user, never used."""

import difflib
import re
from functools import lru_cache

from reportgen.inputs.accounts.labels import bare
from reportgen.inputs.accounts.match.coverage import Coverage, activities_of, reconciled
from reportgen.inputs.accounts.match.vocabulary import LIST_MARK, Vocabulary, loose_key
from reportgen.sheets.names import words

_MISSPELT = 0.88  # the share of letters in common
_LONGEST_PHRASE = 8  # words
_MOST_NARROW = 12  # activities; a word that covers more tells nothing beside words that are unknown
# One such word turns a name into its opposite, however many letters the two share.
_EXCEPT = re.compile(r"\b(بجز|به جز|جز|بدون|غیر ?از|except|excluding|excl|without|other than)\b.*")
_NEGATION = re.compile(r"غیر|\bnon\b")
_OWNERS = (
    re.compile(r"خصوصی|غیر ?دولتی|غیر ?انتفاعی|private"),
    re.compile(r"دولتی|\b(public|state|government)\b"),
)
_VAGUE = {loose_key(word) for word in ("خدمات", "services", "سایر خدمات", "other services", "صنعت", "صنایع")}


class Suggester:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.names = [named for each in vocabulary.classifications for named in each.names]
        self.by_key: dict[str, list[Coverage]] = {}
        for name, meaning in [*self.names, *vocabulary.hints]:
            self.by_key.setdefault(loose_key(name), []).append(meaning)
        self.suggest = lru_cache(maxsize=None)(self._suggest)

    def _suggest(self, label: str) -> frozenset[str]:
        """A misspelling of a known name; or else what the known words in it agree on; or nothing."""
        name = bare(label)[:300]
        if found := self._misspelt(name):
            return found
        # "Clothing and leather" lists two things; "leather machinery" is one, and neither word settles it.
        head = _EXCEPT.sub("", name.lower())
        items = [self._agreed(item) for item in ([head] if self._phrase(head) else LIST_MARK.split(head))]
        if None in items:
            return frozenset()
        if not all(items):  # "making" in "making and mending of nets" says nothing of which industry it is
            items = [item for item in items if item and len(item) <= _MOST_NARROW]
        return self._of_owner(name, frozenset(id for item in items if item for id in item))

    def possible(self, label: str) -> frozenset[str]:
        """What the known names in a list of them may also include."""
        meanings = [
            each for item in LIST_MARK.split(bare(label)) for each in self.by_key.get(loose_key(item), ())
        ]
        return frozenset(id for meaning in meanings for id in activities_of(meaning.possible))

    def _misspelt(self, name: str) -> frozenset[str]:
        for key in difflib.get_close_matches(loose_key(name), self.by_key, 1, _MISSPELT):
            alike = [known for known, _ in self.names if loose_key(known) == key]
            if any(_turning_words(known) == _turning_words(name) for known in alike):
                return self._phrase(alike[0])
        return frozenset()

    def _phrase(self, text: str) -> frozenset[str]:
        meanings = self.by_key.get(loose_key(text)) if loose_key(text) else None
        meaning = reconciled(meanings) if meanings else None
        return meaning.activities if meaning else frozenset()

    def _agreed(self, text: str) -> frozenset[str] | None:
        """What its known words agree on: None if they disagree, and nothing if none is known."""
        if whole := self._phrase(text):
            return whole
        parts, start, found = words(text), 0, []
        while start < len(parts):
            ends = range(min(start + _LONGEST_PHRASE, len(parts)), start, -1)
            phrases = ((end, " ".join(parts[start:end])) for end in ends)
            end, phrase = next((each for each in phrases if self._phrase(each[1])), (start + 1, ""))
            if phrase and loose_key(phrase) not in _VAGUE and not _NEGATION.search(" ".join(parts[:start])):
                found.append(self._phrase(phrase))
            start = end
        agreed = frozenset.intersection(*found) if found else frozenset()
        if found and not agreed:
            return None
        return agreed if len(agreed) <= _MOST_NARROW else frozenset()

    def _of_owner(self, name: str, activities: frozenset[str]) -> frozenset[str]:
        owner = _owner(name)
        names = {id: " ".join(vars(self.vocabulary.index.sectors[id].name).values()) for id in activities}
        return frozenset(id for id in activities if owner and _owner(names[id]) == owner) or activities

    def search(self, text: str) -> list[frozenset[str]]:
        """For someone looking for a match: its suggestion, then the activities whose names hold the text."""
        key = loose_key(text)
        holding = [meaning.activities for name, meaning in self.names if key and key in loose_key(name)]
        by_id = frozenset(filter(None, [self.vocabulary.index.find(text)]))
        holding.sort(key=lambda each: (len(each), sorted(each)))
        return list(filter(None, dict.fromkeys([by_id, self.suggest(text), *holding])))


def _owner(name: str) -> re.Pattern[str] | None:
    plain = " ".join(words(name))
    return next((owner for owner in _OWNERS if owner.search(plain)), None)


def _turning_words(name: str) -> tuple[object, ...]:
    plain = " ".join(words(name))
    return _owner(name), bool(_NEGATION.search(plain)), bool(_EXCEPT.search(plain))
