"""Which parts a site should have, and the key of everything that each is made from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from reportgen.build import parts
from reportgen.build.ledger import Ledger, digest
from reportgen.build.parts import PAGE, PDFS, SCENARIOS, SUMMARY, Listed, ProvinceToBuild, TradeLink
from reportgen.build.project import Project, key_of
from reportgen.build.workers import Job
from reportgen.inputs.province.config import read_config
from reportgen.inputs.province.input_dependencies import (
    input_hashes,
    study_owner,
    trade_partners,
    trade_path,
)
from reportgen.inputs.province.locate import slug_of
from reportgen.sheets.text import LANGUAGES, Language

DATA = "data"


@dataclass(frozen=True)
class SitePart:
    """What one job makes. Its name is the folder of its files, such as `data/<slug>` or `fa/<slug>`."""

    name: str
    key: str
    make: Job
    declared_by: str = ""


@dataclass(frozen=True)
class Source:
    """A province's folder, with the hashes of its inputs and the trade pages that it is on."""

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
    """What one build is asked for. `before` is the ledger of the site as it stands."""

    project: Project
    sources: Sequence[Source]
    asked: Sequence[Language]
    before: Ledger
    word: bool = False

    @cached_property
    def project_key(self) -> str:
        return self.project.key()

    def province(self, source: Source) -> ProvinceToBuild:
        return ProvinceToBuild(source.folder, source.stamp, source.as_published, self.project.site.money)

    def languages_of(self, path: str) -> list[Language]:
        """Returns the languages asked for and those already there, so a page never lags behind its twin."""
        return [one for one in LANGUAGES if one in self.asked or f"{one}/{path}" in self.before.parts]

    def has_word_files(self, path: str) -> bool:
        """Whether Word files are asked for or already there. They never lag behind their page."""
        records = (self.before.parts.get(f"{language}/{path}") for language in LANGUAGES)
        return self.word or any(name.endswith(".docx") for one in records if one for name in one.files)

    def data_parts(self) -> Iterator[SitePart]:
        for source in self.sources:
            key = key_of(self.project_key, source.slug, source.stamp)
            yield SitePart(f"{DATA}/{source.slug}", key, partial(parts.province_data, self.province(source)))
            if source.partners:
                path = source.trades[0].path
                make = partial(parts.trade_data, [source.folder, *source.partners], path)
                yield SitePart(f"{DATA}/{path}", key, make, declared_by=source.slug)

    def province_parts(self, source: Source, engine: str | None, present: set[str]) -> Iterator[SitePart]:
        """Yields its pages in each language. `present` names the parts that they may link to."""
        languages, word = self.languages_of(source.slug), self.has_word_files(source.slug)
        for language in languages:
            trades = [trade for trade in source.trades if f"{language}/{trade.path}" in present]
            engine_name = engine and Path(engine).name
            key = key_of(
                self.project_key, source.slug, source.stamp, languages, engine_name, repr(trades), word
            )
            arguments = self.province(source), language, languages, engine, trades, word
            yield SitePart(
                f"{language}/{source.slug}", key, partial(parts.province_pages, self.project, *arguments)
            )

    def trade_parts(self) -> Iterator[SitePart]:
        """Yields the trade pages that the provinces' configs declare."""
        for source in (source for source in self.sources if source.partners):
            path, folders = source.trades[0].path, [source.folder, *source.partners]
            languages = self.languages_of(path)
            for language in languages:
                make = partial(
                    parts.trade_page, self.project, folders, path, self.province(source), language, languages
                )
                yield SitePart(f"{language}/{path}", key_of(self.project_key, source.stamp, languages), make)

    def shared_parts(self, files: set[str], read: Callable[[str], bytes]) -> Iterator[SitePart]:
        """Yields the parts that belong to no one province, given the names of the site's other files."""
        languages = self.languages_of("methods")
        plain_key = key_of(self.project_key, languages)
        for language in languages:
            provinces, trades = _listed(language, files, read)
            contents = [
                (digest(one.summary), one.page, one.brief, one.scenarios) for one in (*provinces, *trades)
            ]
            make = partial(parts.overview_pages, self.project, language, languages, provinces, trades)
            yield SitePart(language, key_of(self.project_key, languages, contents), make)
            if language == languages[0]:
                key = key_of(self.project_key, [digest(one.summary) for one in provinces])
                yield SitePart("workbook", key, partial(parts.workbook, provinces))
            make = partial(parts.methods_page, self.project, language, languages)
            yield SitePart(f"{language}/methods", plain_key, make)
        yield SitePart("assets", plain_key, partial(parts.front_door, self.project, languages))


def _listed(
    language: Language, files: set[str], read: Callable[[str], bytes]
) -> tuple[list[Listed], list[Listed]]:
    """Returns the provinces and the declared trade pages that the site holds, known by their summaries."""
    paths = sorted(
        name.removeprefix(f"{DATA}/").removesuffix(f"/{SUMMARY}")
        for name in files
        if name.startswith(f"{DATA}/") and name.endswith(f"/{SUMMARY}")
    )
    provinces, trades = [], []
    for path in paths:
        # A province built in one language only is still listed in the other.
        place = next(f"{one}/{path}" for one in (language, *LANGUAGES) if f"{one}/{path}/{PAGE}" in files)
        brief, scenarios = (
            f"{place}/{name}" if f"{place}/{name}" in files else None for name in (PDFS[0], SCENARIOS)
        )
        listed = Listed(read(f"{DATA}/{path}/{SUMMARY}"), f"{place}/{PAGE}", brief, scenarios)
        if "/" in path:
            trades.append(listed)
        else:
            provinces.append(listed)
    return provinces, trades
