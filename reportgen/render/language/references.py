"""The works behind the methods and the studies, for the methods page and the Quarto bibliography."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.render.language.voice import Voice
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
    def short(self) -> str:
        return self.label(Voice("en"))

    @property
    def text(self) -> str:
        return self.detail(Voice("en"))

    @property
    def url(self) -> str:
        return f"https://doi.org/{self.doi}" if self.doi else self.address

    def label(self, voice: Voice) -> str:
        """Returns its authors and year, as text in this language cites it."""
        if voice.rtl and not self.persian:
            return f"\u200e{self.short}\u200e"
        work = self.persian if voice.rtl and self.persian else self
        year = voice.digits(str(work.year)) if work.year else voice.say("reference.undated")
        return f"{voice.listed(work.families)} ({year})"

    def detail(self, voice: Voice) -> str:
        """Returns its title and where it was published."""
        work = self.persian if voice.rtl and self.persian else self
        parts = [
            work.title,
            work.published_in,
            "" if voice.rtl or not self.persian else voice.say("reference.in_persian"),
        ]
        text = " ".join(f"{part}." for part in parts if part)
        # The mark keeps the last full stop at the end of Latin words on a Persian page.
        return f"{text}\u200e" if voice.rtl and text.isascii() else text

    def is_study(self, label: Text | None, doi: str | None) -> bool:
        """Whether a province's `[study]` describes this work."""
        if doi and self.doi:
            return doi.casefold() == self.doi.casefold()
        return label is not None and label.en == self.short


def _reference(row: dict[str, str]) -> Reference:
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


REFERENCES = tuple(
    map(
        _reference,
        csv.DictReader(Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines()),
    )
)
