"""Which parts a site should have, and the key of everything that each is made from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from reportgen.build import parts
from reportgen.build.ledger import Ledger, digest, file_digest
from reportgen.build.parts import PAGE, PDFS, SCENARIOS, SUMMARY, Listed, Subject, TradeLink
from reportgen.build.project import Project, key_of
from reportgen.build.workers import Job
from reportgen.inputs.province.config import read_config
from reportgen.inputs.province.locate import slug_of
from reportgen.inputs.province.related import (
    input_hashes,
    study_owner,
    trade_partners,
    trade_path,
)
from reportgen.resources import SHIPPED_NATIONAL
from reportgen.sheets.text import LANGUAGES, Language

DATA = "data"


@dataclass(frozen=True)
class Part:
    """Its name is the folder of its files, such as `data/<slug>` or `fa/<slug>`."""

    name: str
    key: str
    make: Job
    declared_by: str = ""


@dataclass(frozen=True)
class Source:
    """A province to build."""

    folder: Path
    slug: str
    hashes: dict[str, str]
    partners: tuple[Path, ...]  # on the trade page that it declares
    trades: tuple[TradeLink, ...]  # the trade pages that it is on
    as_published: bool

    @classmethod
    def at(cls, folder: Path, as_published: bool) -> "Source":
        owners = dict.fromkeys([folder.resolve(), study_owner(folder).resolve()])
        groups = [[owner, *partners] for owner in owners if (partners := trade_partners(owner))]
        trades = tuple(
            TradeLink(tuple(read_config(one).name for one in group), trade_path(group)) for group in groups
        )
        declared = tuple(trade_partners(folder))
        return cls(folder, slug_of(folder), input_hashes(folder), declared, trades, as_published)

    @cached_property
    def stamp(self) -> str:
        return key_of(self.hashes, self.as_published)


@dataclass(frozen=True, eq=False)
class Plan:
    project: Project
    sources: Sequence[Source]
    asked: Sequence[Language]
    before: Ledger
    word: bool = False

    @cached_property
    def project_key(self) -> str:
        for_scenarios = sorted(SHIPPED_NATIONAL.glob("*/scenarios/*.csv"))
        return key_of(self.project.key(), [file_digest(path) for path in for_scenarios])

    def subject(self, source: Source) -> Subject:
        return Subject(source.folder, source.stamp, source.as_published, self.project.site.money)

    def languages_of(self, path: str) -> list[Language]:
        """Those asked for, and those already there: a page is never left behind by its twin."""
        return [one for one in LANGUAGES if one in self.asked or f"{one}/{path}" in self.before.parts]

    def has_word_files(self, path: str) -> bool:
        """Asked for, or already there: they are never left out of date beside their page."""
        records = (self.before.parts.get(f"{language}/{path}") for language in LANGUAGES)
        return self.word or any(name.endswith(".docx") for one in records if one for name in one.files)

    def data_parts(self) -> Iterator[Part]:
        for source in self.sources:
            key = key_of(self.project_key, source.slug, source.stamp)
            yield Part(f"{DATA}/{source.slug}", key, partial(parts.province_data, self.subject(source)))
            if source.partners:
                path = source.trades[0].path
                make = partial(parts.trade_data, [source.folder, *source.partners], path)
                yield Part(f"{DATA}/{path}", key, make, declared_by=source.slug)

    def province_parts(self, source: Source, engine: str | None, present: set[str]) -> Iterator[Part]:
        languages, word = self.languages_of(source.slug), self.has_word_files(source.slug)
        for language in languages:
            trades = [trade for trade in source.trades if f"{language}/{trade.path}" in present]
            engine_name = engine and Path(engine).name
            key = key_of(
                self.project_key, source.slug, source.stamp, languages, engine_name, repr(trades), word
            )
            arguments = self.subject(source), language, languages, engine, trades, word
            yield Part(
                f"{language}/{source.slug}", key, partial(parts.province_pages, self.project, *arguments)
            )

    def trade_parts(self) -> Iterator[Part]:
        for source in (source for source in self.sources if source.partners):
            path, folders = source.trades[0].path, [source.folder, *source.partners]
            languages = self.languages_of(path)
            for language in languages:
                make = partial(
                    parts.trade_page, self.project, folders, path, self.subject(source), language, languages
                )
                yield Part(f"{language}/{path}", key_of(self.project_key, source.stamp, languages), make)

    def shared_parts(self, files: set[str], read: Callable[[str], bytes]) -> Iterator[Part]:
        """The pages that list whatever the site holds, given the names of its other files."""
        languages = self.languages_of("methods")
        paths = sorted(
            name.removeprefix(f"{DATA}/").removesuffix(f"/{SUMMARY}")
            for name in files
            if name.startswith(f"{DATA}/") and name.endswith(f"/{SUMMARY}")
        )
        for language in languages:
            provinces: list[Listed] = []
            trades: list[Listed] = []
            for path in paths:
                # A province built in one language only is still listed in the other.
                place = next(
                    f"{one}/{path}" for one in (language, *LANGUAGES) if f"{one}/{path}/{PAGE}" in files
                )
                brief, scenarios = (
                    f"{place}/{name}" if f"{place}/{name}" in files else None for name in (PDFS[0], SCENARIOS)
                )
                listed = Listed(read(f"{DATA}/{path}/{SUMMARY}"), f"{place}/{PAGE}", brief, scenarios)
                (trades if "/" in path else provinces).append(listed)
            contents = [
                (digest(one.summary), one.page, one.brief, one.scenarios) for one in (*provinces, *trades)
            ]
            make = partial(parts.overview_pages, self.project, language, languages, provinces, trades)
            yield Part(language, key_of(self.project_key, languages, contents), make)
            if language == languages[0]:
                summaries = [digest(one.summary) for one in provinces]
                yield Part(
                    "workbook", key_of(self.project_key, summaries), partial(parts.workbook, provinces)
                )
            make = partial(parts.methods_page, self.project, language, languages)
            yield Part(f"{language}/methods", key_of(self.project_key, languages), make)
        yield Part(
            "assets", key_of(self.project_key, languages), partial(parts.front_door, self.project, languages)
        )
