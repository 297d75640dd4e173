"""The works behind the methods and the studies, for the methods page and the Quarto bibliography."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.render.language.voice import LEFT_TO_RIGHT_MARK, Voice
from reportgen.sheets.text import Text


@dataclass(frozen=True)
class Reference:
    key: str
    kind: str  # BibTeX's
    authors: tuple[str, ...]  # each as "Family, Given"
    year: int | None
    title: str  # as printed
    published_in: str
    doi: str
    address: str  # where it has no DOI
    methods: tuple[str, ...]
    persian: "Reference | None" = None  # a Persian work as Persian text cites it: by its Solar year

    @property
    def families(self) -> list[str]:
        return [author.partition(",")[0] for author in self.authors]

    @property
    def english_label(self) -> str:
        return self.label(Voice("en"))

    @property
    def url(self) -> str:
        return f"https://doi.org/{self.doi}" if self.doi else self.address

    def as_cited_in(self, voice: Voice) -> "Reference":
        """Returns its Persian form in Persian text, if it has one, and otherwise itself."""
        return self.persian if voice.rtl and self.persian else self

    def label(self, voice: Voice) -> str:
        """Returns its authors and year, as text in this language cites it."""
        if voice.rtl and not self.persian:
            return f"{LEFT_TO_RIGHT_MARK}{self.english_label}{LEFT_TO_RIGHT_MARK}"
        work = self.as_cited_in(voice)
        year = voice.digits(str(work.year)) if work.year else voice.say("reference.undated")
        return f"{voice.listed(work.families)} ({year})"

    def detail(self, voice: Voice) -> str:
        """Returns its title and where it was published."""
        work = self.as_cited_in(voice)
        parts = [work.title, work.published_in]
        if self.persian and not voice.rtl:
            parts.append(voice.say("reference.in_persian"))
        text = " ".join(f"{part}." for part in parts if part)
        # The mark keeps the last full stop at the end of Latin words on a Persian page.
        return f"{text}{LEFT_TO_RIGHT_MARK}" if voice.rtl and text.isascii() else text

    def is_study(self, label: Text | None, doi: str | None) -> bool:
        """Whether a province's `[study]` describes this work."""
        if doi and self.doi:
            return doi.casefold() == self.doi.casefold()
        return label is not None and label.en == self.english_label


def _reference(row: dict[str, str]) -> Reference:
    """Returns the work in one row of references.csv."""
    work = Reference(
        row["key"],
        row["kind"],
        tuple(row["authors"].split("; ")),
        int(row["year"]) if row["year"] else None,
        row["title"],
        row["published_in"],
        row["doi"],
        row["url"],
        tuple(row["methods"].split()),
    )
    if not row["in_persian"]:
        return work
    persian = replace(
        work,
        authors=tuple(row["authors_fa"].split("; ")),
        year=int(row["year_fa"]) if row["year_fa"] else None,
        title=row["title_fa"] or work.title,
        published_in=row["published_in_fa"],
    )
    return replace(work, persian=persian)


def _read_references() -> tuple[Reference, ...]:
    lines = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()
    return tuple(map(_reference, csv.DictReader(lines)))


REFERENCES = _read_references()
