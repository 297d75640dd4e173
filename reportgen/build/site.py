"""Brings a site up to date: makes in memory whatever is stale, then puts it in place all at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from reportgen.build import ledger
from reportgen.build.ledger import Ledger, PartRecord, digest, file_digest
from reportgen.build.pairs import pair_parts
from reportgen.build.parts import PAGE, SUMMARY, prepare_for_workers
from reportgen.build.plan import DATA, Plan, SitePart, Source
from reportgen.build.project import Project
from reportgen.build.studies import studies_of, study_data_parts, study_page_parts
from reportgen.build.workers import Job, Workers
from reportgen.cache import one_run
from reportgen.errors import InputError, OutputError, ReportgenError
from reportgen.inputs.province.input_dependencies import input_hashes
from reportgen.render.formats.pdf import HOW_TO_GET_PDFS, find_engine, usual_engine
from reportgen.sheets.names import listing
from reportgen.sheets.text import Language
from reportgen.writer import commit, locked, unfinished_claims


@dataclass(frozen=True)
class Options:
    """The choices of `reportgen build`."""

    out: Path
    languages: Sequence[Language]
    pdf: bool = True
    jobs: int = 1
    force: bool = False
    as_published: bool = False
    word: bool = False


@dataclass(frozen=True)
class BuildResult:
    """How many parts were made and how many kept, and what the user should know."""

    made: int
    kept: int
    warnings: list[str]


def build_site(project: Project, folders: Sequence[Path], options: Options) -> BuildResult:
    """Builds these provinces into the site, and keeps those already there. A failure changes nothing."""
    if options.out.exists() and not options.out.is_dir():
        raise OutputError(f"{options.out} is a file. Give a folder as --out.")
    with one_run(), locked(options.out):
        sources, errors = _sources(folders, options.as_published)
        plan = Plan(project, sources, options.languages, Ledger.read(options.out), options.word)
        first = plan.province(sources[0]) if sources else None
        with Workers(options.jobs, partial(prepare_for_workers, project, first, options.pdf)) as workers:
            build = _Build(plan, options, workers)
            # Numbers first: they are quick, and meet every fault in the inputs before any page is drawn.
            build.bring_up_to_date("Computing", [*plan.data_parts(), *study_data_parts(plan)], errors)
            build.forget_what_is_gone()
            build.bring_up_to_date("Rendering", build.page_parts())
            shared = plan.shared_parts(set(build.after.files()), build.read)
            build.bring_up_to_date("Linking", [*pair_parts(plan), *shared])
        if build.made and (changed := _changed(sources)):
            raise InputError(f"The files of {listing(changed)} changed during the build. Run it again.")
        build.write()
    return BuildResult(build.made, len(build.after.parts) - build.made, list(dict.fromkeys(build.warnings)))


def _changed(sources: Sequence[Source]) -> list[str]:
    """Returns the slugs of the provinces whose files are no longer those that the build began with."""
    with one_run():  # a new one, which reads every file again
        return [source.slug for source in sources if input_hashes(source.folder) != source.hashes]


def _sources(folders: Sequence[Path], as_published: bool) -> tuple[list[Source], list[str]]:
    """Returns the provinces that can be built, and an error for each that cannot."""
    sources: dict[str, Source] = {}
    errors = []
    for folder in folders:
        try:
            source = Source.at(folder, as_published)
        except InputError as error:
            errors.append(str(error))
            continue
        # Folded, because Windows does not tell the two cases apart.
        if (twin := sources.setdefault(source.slug.casefold(), source)) is not source:
            errors.append(f"{twin.folder} and {folder} would share one folder in the site. Rename one.")
    return list(sources.values()), errors


@dataclass(eq=False)
class _Build:
    """One build in progress. `files` holds what is new, and `after` is the ledger that it will leave."""

    plan: Plan
    options: Options
    workers: Workers
    made: int = 0
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.after = self.plan.before.model_copy(deep=True)

    def bring_up_to_date(self, label: str, parts: Iterable[SitePart], errors: Sequence[str] = ()) -> None:
        """Makes those of the parts that are stale. Raises all failures together, after `errors`."""
        stale = {part.name: part for part in parts if not self._is_current(part)}
        by_path: dict[str, dict[str, Job]] = {}  # a page's languages are made from the same numbers
        for name, part in stale.items():
            by_path.setdefault(name.partition("/")[2] or name, {})[name] = part.make
        made, failures = self.workers.run(label, list(by_path.values()))
        if errors or failures:
            raise ReportgenError("\n".join(dict.fromkeys([*errors, *failures])))
        for name, result in made.items():
            hashes = {path: digest(content) for path, content in result.files.items()}
            self.after.parts[name] = PartRecord(
                key=stale[name].key if result.whole else "", files=hashes, declared_by=stale[name].declared_by
            )
            self.files |= result.files
            self.warnings += result.warnings
        self.made += len(made)

    def forget_what_is_gone(self) -> None:
        """Drops from the site what is not being built and can no longer be listed."""
        declared = {source.trades[0].path for source in self.plan.sources if source.partners}
        declared |= studies_of(self.plan).keys()
        built = {source.slug for source in self.plan.sources}
        for name in [name for name in self.after.parts if name.startswith(f"{DATA}/")]:
            path = name.removeprefix(f"{DATA}/")
            if path in built | declared:
                continue
            family = [part for part in self.after.parts if part.partition("/")[2] == path]
            undeclared = self.after.parts[name].declared_by in built
            if undeclared or not self._can_be_listed(family):
                for part in family:
                    del self.after.parts[part]
                if not undeclared:
                    self.warnings.append(f"{path} has lost files, so the site leaves it out. Build it again.")

    def page_parts(self) -> list[SitePart]:
        """Returns the pages of provinces, studies and declared trade that may need making."""
        trades = list(self.plan.trade_parts())
        present = {*self.after.parts, *(part.name for part in trades)}

        def provinces(engine: str | None) -> list[SitePart]:
            return [
                part
                for source in self.plan.sources
                for part in self.plan.province_parts(source, engine, present)
            ] + [*study_page_parts(self.plan, engine)]

        # Pages that are current with their PDFs stay, even under --no-pdf; and so no engine need be loaded.
        with_pdfs = provinces(usual_engine())
        current = {part.name for part in with_pdfs if self._is_current(part)}
        if len(current) == len(with_pdfs):
            return trades
        engine = find_engine() if self.options.pdf else None
        if self.options.pdf and engine is None:
            self.warnings.append(f"The site was built without PDFs. {HOW_TO_GET_PDFS}")
        return [*(part for part in provinces(engine) if part.name not in current), *trades]

    def read(self, name: str) -> bytes:
        return self.files[name] if name in self.files else (self.options.out / name).read_bytes()

    def write(self) -> None:
        """Puts the new files in place and removes the obsolete, unless that would overwrite someone's own."""
        out, before = self.options.out, self.plan.before.files()
        ours = {*before, *unfinished_claims(out)}
        changed = {
            name: content
            for name, content in self.files.items()
            if file_digest(out / name) != digest(content)
        }
        if foreign := [name for name in changed if name not in ours and (out / name).exists()]:
            raise OutputError(
                f"{out} holds files that reportgen did not write and would overwrite: {listing(foreign)}. "
                "Move them, or choose another --out."
            )
        # A file that someone has edited since is theirs now.
        wanted = self.after.files()
        obsolete = [
            name for name, known in before.items() if name not in wanted and file_digest(out / name) == known
        ]
        if changed or obsolete or self.after != self.plan.before or unfinished_claims(out):
            # Pages go in after the files that they link to, and the ledger after all.
            in_order = dict(
                sorted(changed.items(), key=lambda item: (item[0].endswith(PAGE), -item[0].count("/")))
            )
            commit(out, in_order | {ledger.NAME: self.after.to_bytes()}, obsolete)

    def _can_be_listed(self, family: Sequence[str]) -> bool:
        """Whether the pages and the summary of these parts are still in the folder."""
        files = {name: known for part in family for name, known in self.after.parts[part].files.items()}
        summaries = [name for name in files if name.endswith(SUMMARY)]
        return all((self.options.out / name).is_file() for name in files if name.endswith(PAGE)) and all(
            file_digest(self.options.out / name) == files[name] for name in summaries
        )

    def _is_current(self, part: SitePart) -> bool:
        return not self.options.force and self.plan.before.is_current(self.options.out, part.name, part.key)
