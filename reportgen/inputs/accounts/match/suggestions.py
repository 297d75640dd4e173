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
_LONGEST_NAME = 300  # characters that are looked at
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
    """Guesses the national activities of names that the vocabulary does not know."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.names = [named for each in vocabulary.classifications for named in each.names]
        self.by_key: dict[str, list[Coverage]] = {}
        for name, coverage in [*self.names, *vocabulary.hints]:
            self.by_key.setdefault(loose_key(name), []).append(coverage)
        self.suggest = lru_cache(maxsize=None)(self._suggest)

    def _suggest(self, label: str) -> frozenset[str]:
        """The activities of a known name that it misspells, or else those that its known words agree on."""
        name = bare(label)[:_LONGEST_NAME]
        if meant := self._misspelt(name):
            return meant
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
        coverages = [
            each for item in LIST_MARK.split(bare(label)) for each in self.by_key.get(loose_key(item), ())
        ]
        return frozenset(id for coverage in coverages for id in activities_of(coverage.possible))

    def _misspelt(self, name: str) -> frozenset[str]:
        """The activities of the known name that this nearly is, unless a word such as "non" parts them."""
        for key in difflib.get_close_matches(loose_key(name), self.by_key, 1, _MISSPELT):
            alike = [known for known, _ in self.names if loose_key(known) == key]
            if any(_turning_words(known) == _turning_words(name) for known in alike):
                return self._phrase(alike[0])
        return frozenset()

    def _phrase(self, text: str) -> frozenset[str]:
        """The activities of a known name or hint. Empty for any other text."""
        coverages = self.by_key.get(loose_key(text)) if loose_key(text) else None
        coverage = reconciled(coverages) if coverages else None
        return coverage.activities if coverage else frozenset()

    def _agreed(self, text: str) -> frozenset[str] | None:
        """What its known words agree on: None if they disagree, and nothing if none is known."""
        if whole := self._phrase(text):
            return whole
        parts, start, readings = words(text), 0, []
        while start < len(parts):
            ends = range(min(start + _LONGEST_PHRASE, len(parts)), start, -1)
            phrases = ((end, " ".join(parts[start:end])) for end in ends)
            end, phrase = next((each for each in phrases if self._phrase(each[1])), (start + 1, ""))
            if phrase and loose_key(phrase) not in _VAGUE and not _NEGATION.search(" ".join(parts[:start])):
                readings.append(self._phrase(phrase))
            start = end
        agreed = frozenset.intersection(*readings) if readings else frozenset()
        if readings and not agreed:
            return None
        return agreed if len(agreed) <= _MOST_NARROW else frozenset()

    def _of_owner(self, name: str, activities: frozenset[str]) -> frozenset[str]:
        """The private or the public ones among the activities, if the name says which. Otherwise all."""
        owner = _owner(name)
        names = {id: " ".join(vars(self.vocabulary.index.sectors[id].name).values()) for id in activities}
        return frozenset(id for id in activities if owner and _owner(names[id]) == owner) or activities

    def search(self, text: str) -> list[frozenset[str]]:
        """For someone looking for a match: its suggestion, then the activities whose names hold the text."""
        key = loose_key(text)
        holding = [coverage.activities for name, coverage in self.names if key and key in loose_key(name)]
        by_id = frozenset(filter(None, [self.vocabulary.index.find(text)]))
        holding.sort(key=lambda each: (len(each), sorted(each)))
        return list(filter(None, dict.fromkeys([by_id, self.suggest(text), *holding])))


def _owner(name: str) -> re.Pattern[str] | None:
    plain = " ".join(words(name))
    return next((owner for owner in _OWNERS if owner.search(plain)), None)


def _turning_words(name: str) -> tuple[object, ...]:
    """What can reverse a name's meaning: its owner, a "non" and an "except"."""
    plain = " ".join(words(name))
    return _owner(name), bool(_NEGATION.search(plain)), bool(_EXCEPT.search(plain))
