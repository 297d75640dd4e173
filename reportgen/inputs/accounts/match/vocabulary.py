"""The activity names that can be matched: the national table's, its groupings', and its known-names.csv."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import bare, both_languages, split_code
from reportgen.inputs.accounts.match.coverage import Coverage, Pieces, reconciled
from reportgen.inputs.accounts.match.isic import isic_of_table
from reportgen.inputs.grouping import (
    SectorIndex,
    find_grouping,
    grouping_path,
    other_names,
    parse_activities,
    read_grouping,
    read_sectors,
)
from reportgen.inputs.model import NationalTable, Sector
from reportgen.sheets.names import id_key, is_persian, normalise, tidy, words
from reportgen.sheets.records import Record, read_records
from reportgen.sheets.years import is_solar

KNOWN_NAMES = "known-names.csv"
LIST_MARK = re.compile(r"[،,؛;/]| و (?!(?:نقل|کار|ساز)\b)| and | & ")

# Some classifications count the repair and installation of goods with their making.
_MAKING = re.compile(
    r"^(ساخت|تولید|صنعت|صنایع|manufactur(e|ing))(( ?[،,] ?| و | and )(تعمیر|نصب|repair|installation))*"
    r"(?(2) of) (?!و )",
    re.IGNORECASE,
)
_SMALL_WORDS = set(words("and of the sector activities activity products industry بخش گروه ی"))
_SPELLINGS = {"غیردولتی": "خصوصی", "بهجز": "بجز", "ذغال": "زغال", "موسسات": "موسسه", "یی": "ی"}
# Removed from the joined letters, since Persian plurals and "and" are typed with or without spaces.
_SMALL_LETTERS = re.compile("فعالیت|مربوطبه|انواع|فراورده|محصولات|طبقهبندینشده(درجایدیگر)?|nec$|های?|و")


@dataclass(frozen=True, eq=False)
class Classification:
    """One way of dividing the national activities into sectors, with what each id and name covers."""

    sectors: tuple[Sector, ...]  # none in the list of known names, whose entries overlap
    by_id: dict[str, Coverage] = field(default_factory=dict)
    names: list[tuple[str, Coverage]] = field(default_factory=list)


@lru_cache(maxsize=10_000)
def loose_key(name: str) -> str:
    """A name's key, the same for ساخت and تولید, and with or without words such as "activities"."""
    parts = [word for word in words(_MAKING.sub("", tidy(name))) if word not in _SMALL_WORDS]
    joined = "".join(word.removesuffix("s").replace("z", "s") for word in parts)
    for spelling, usual in _SPELLINGS.items():
        joined = joined.replace(spelling, usual)
    return _SMALL_LETTERS.sub("", joined)


def _classification(named: Sequence[tuple[Sector, Iterable[str]]]) -> Classification:
    """The classification of these sectors, without any name that two of them share."""
    names = [(name, sector) for sector, others in named for name in {*vars(sector.name).values(), *others}]
    owners = Counter(key for key, _ in {(normalise(name), sector) for name, sector in names})
    return Classification(
        tuple(sector for sector, _ in named),
        {id_key(sector.id): Coverage.of(sector.activities) for sector, _ in named},
        [
            (name, Coverage.of(sector.activities))
            for name, sector in sorted(names, key=lambda pair: pair[0])
            if owners[normalise(name)] == 1 and any(map(str.isalpha, name))
        ],
    )


class Vocabulary:
    """Every known name and code of a national table's activities, and what each covers."""

    def __init__(self, national: NationalTable) -> None:
        self.national = national
        self.index = SectorIndex(national.activities, national.other_names)
        self.isic: dict[str, Coverage] = {}  # by ISIC Rev. 4 code
        self.hints: list[tuple[str, Coverage]] = []  # words that only suggest a meaning
        activities = [(each, national.other_names.get(each.id, ())) for each in national.activities]
        self.classifications = [_classification(activities)]
        for name in national.groupings:
            records = read_grouping(grouping_path(name, national.folder, national))
            named = [(sector, other_names(record)) for sector, record in read_sectors(records, national)]
            self.classifications.append(_classification(named))
        self._read_known_names()
        self.isic = self.isic or isic_of_table(national.activities)
        self.is_solar = not national.year or is_solar(national.year)
        self._by_key: dict[str, list[tuple[str, Classification, Coverage]]] = {}
        for each in self.classifications:
            for name, coverage in each.names:
                for key in {loose_key(name), normalise(name)} - {""}:
                    self._by_key.setdefault(key, []).append((normalise(name), each, coverage))
        self._readings: dict[str, list[tuple[Classification, Coverage]]] = {}

    def _read_known_names(self) -> None:
        """Adds known-names.csv as one more classification, with its ISIC codes and hints."""
        national, known = self.national, Classification(())
        path = find_grouping(KNOWN_NAMES, [national.folder, national.family_folder or national.folder])
        optional = ["may_include", "isic", "hints"]
        for record in read_records(path, ["activities", "names"], optional, keep_totals=True) if path else ():
            certain = self._pieces(record, "activities")
            coverage = Coverage(certain, certain | self._pieces(record, "may_include"))
            self.isic |= dict.fromkeys(record.text("isic").split(), coverage)
            known.names.extend((name, coverage) for name in record.text("names").split("|") if name)
            self.hints += [(word, coverage) for word in record.text("hints").split("|") if word]
        if known.names:
            self.classifications.append(known)

    def _pieces(self, record: Record, column: str) -> Pieces:
        """The pieces in a cell such as "A09..A13 A49/47", where a slash gives the ISIC code of a part."""
        written = [each.partition("/") for each in record.text(column).split()]
        try:
            return frozenset(
                (id, part) for ids, _, part in written for id in parse_activities(ids, self.index)
            )
        except InputError as error:
            raise record.error(column, str(error)) from error

    def readings(self, label: str) -> list[tuple[Classification, Coverage]]:
        """What the name or id stands for in each classification that has it."""
        if label not in self._readings:
            key = id_key(label)
            by_id = [(each, each.by_id[key]) for each in self.classifications if key in each.by_id]
            named = map(self._by_name, (label, bare(label), bare(split_code(label)[1])))
            self._readings[label] = by_id or next(filter(None, named), []) or self._by_both_names(label)
        return self._readings[label]

    def _by_both_names(self, label: str) -> list[tuple[Classification, Coverage]]:
        """The readings of a label in two languages, if both halves are known and agree."""
        halves = [self._by_name(bare(half)) for half in both_languages(label)]
        readings = [reading for half in halves for reading in half]
        return readings if halves and all(halves) and reconciled(coverage for _, coverage in readings) else []

    def _by_name(self, name: str) -> list[tuple[Classification, Coverage]]:
        """The readings of a name, loosely spelt. If those disagree, only the ones of its exact spelling."""
        entries = [*self._by_key.get(normalise(name), ()), *self._by_key.get(loose_key(name), ())]
        if entries and not reconciled(coverage for _, _, coverage in entries):
            entries = [each for each in entries if each[0] == normalise(name)]
        return [(classification, coverage) for _, classification, coverage in entries]

    def knows(self, label: str) -> bool:
        return bool(label and self.readings(label))

    def coverage(self, label: str) -> Coverage | None:
        """What a known name covers under all its readings."""
        readings = [coverage for _, coverage in self.readings(label)] if label else []
        return (reconciled(readings) or readings[0]) if readings else None

    def translation(self, name: str) -> str:
        """A known name in the other language, or a list of known names item by item. Empty for any other."""
        readings, is_from_persian = self.readings(name), is_persian(name)
        sectors = [sector for each in self.classifications for sector in each.sectors]
        for (_, coverage), sector in product(readings, sectors):
            if Coverage.of(sector.activities) == coverage:
                return sector.name.en if is_from_persian else sector.name.fa
        synonyms = [
            other
            for classification, coverage in readings
            for other, of_other in classification.names
            if of_other == coverage and is_persian(other) != is_from_persian
        ]
        if synonyms:
            return min(synonyms, key=len)
        items = LIST_MARK.split(name)
        if len(items) > 1 and all(parts := [self.translation(item.strip()) for item in items]):
            return ("; " if is_from_persian else "؛ ").join(parts)
        return ""

    def best_first(self, labels: Iterable[str]) -> list[Classification]:
        """The classifications, by how well each fits the names of a file."""
        fit = Counter(each for label in labels for each in dict(self.readings(label)))
        return sorted(
            self.classifications, key=lambda each: -(fit[each] ** 2) / len(each.sectors or each.names)
        )
