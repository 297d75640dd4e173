"""Regional accounts in, the files of province folders out: all of them, or none."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.accounts.activities import BY_USER, ActivityMatcher, Matching
from reportgen.inputs.accounts.checks import Checker
from reportgen.inputs.accounts.config_text import NewConfig
from reportgen.inputs.accounts.figures import Figure
from reportgen.inputs.accounts.folders import ACCOUNTS_FILE, checked_files
from reportgen.inputs.accounts.labels import EMPLOYMENT, OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.lines import Accounts, Column, Nation
from reportgen.inputs.accounts.mapping import UNCOVERED, Answers, Entry, latest_mapping, new_mapping
from reportgen.inputs.accounts.meaning import activities_of
from reportgen.inputs.accounts.naming import name_lines
from reportgen.inputs.accounts.outcome import Outcome, Request
from reportgen.inputs.accounts.questions import Questions
from reportgen.inputs.accounts.regions import Regions, match_regions, name_region
from reportgen.inputs.accounts.selection import NO_UNIT, NO_YEAR, Selection, select
from reportgen.inputs.accounts.shown import show_fates
from reportgen.inputs.accounts.sources import read_sources
from reportgen.inputs.accounts.suggestions import Suggester
from reportgen.inputs.accounts.table import Table, tabulate
from reportgen.inputs.accounts.vocabulary import Vocabulary
from reportgen.inputs.province.folder import national_series
from reportgen.inputs.tables.config import find_national
from reportgen.inputs.tables.table import read_national
from reportgen.inputs.units import unit_name
from reportgen.sheets.files import is_lock_file, read_bytes
from reportgen.sheets.names import did_you_mean, listing
from reportgen.sheets.numbers import first_faults, raise_all
from reportgen.sheets.reading import Role

# Given the open questions and what was wrong with the last answer, it answers the first; None stops asking.
Ask = Callable[[list[Entry], str], str | None]


def import_accounts(request: Request, ask: Ask | None = None) -> Outcome:
    run = _Import(request)
    try:
        run.read()
        run.match(ask)
        run.make_files()
    except InputError as error:
        run.outcome.refusal, run.outcome.files = error, {}
    show_fates(run.outcome.readings, run.fates())
    return run.outcome


class _Import:
    def __init__(self, request: Request) -> None:
        self.request, self.outcome = request, Outcome()
        self.stem = next((path for path in request.files if not is_lock_file(path)), request.files[0]).stem
        self.source = find_national(request.national, Path())
        self.national = read_national(self.source, year=NO_YEAR, unit=NO_UNIT)
        self.vocabulary = Vocabulary(self.national)
        self.suggester = Suggester(self.vocabulary)
        self.answers = Answers(request.mapping or latest_mapping(request.out, self.stem))
        self.chosen, self.regions = Selection([]), Regions()
        self.table, self.matching = Table(NO_UNIT), Matching([])
        self.doubted: dict[Figure, str] = {}

    def read(self) -> None:
        request, chosen, national = self.request, self.chosen, self.national
        self.sources = read_sources(request.files, request.sheet, self.vocabulary, self.outcome)
        chosen.figures = self.sources.figures
        select(chosen, request, national, self.outcome)
        unit = chosen.unit if national.unit == NO_UNIT else national.unit
        self.national = replace(national, year=national.year or chosen.year, unit=unit)
        self.series = national_series(self.source, self.national)

    def match(self, ask: Ask | None) -> None:
        answers, outcome = self.answers, self.outcome
        if answers.path:
            outcome.remarks.append(f"Matches were read from {answers.path}.")
        entries, problem = self._entries(), ""
        while ask and (questions := _open(entries)) and (answer := ask(questions, problem)):
            key = questions[0].kind, questions[0].label
            answers.typed[key] = answer
            try:
                entries, problem = self._entries(), ""
            except InputError as error:
                del answers.typed[key]
                entries, problem = self._entries(), str(error)
        for each in (self.regions, self.matching):
            outcome.left_out += [f"{label} ({reason})" for label, reason in each.left_out.items()]
            outcome.remarks += each.remarks
        if answers.typed or not all(map(answers.is_open, _open(entries))):
            outcome.mapping = new_mapping(self.request.out, self.stem, entries)
        if _open(entries):
            raise self._unanswered(_open(entries))
        if not self.table.cells:
            raise InputError(f"{self.request.files[0]}: no province has figures for {self.chosen.year}.")

    def _entries(self) -> list[Entry]:
        regions = match_regions(self.chosen.figures, self.chosen.unit, self.national, self.answers)
        if regions.place_of != self.regions.place_of:
            self.table = tabulate(self.chosen.figures, regions.place_of, self.chosen.unit)
        self.regions = regions
        if not self.table.money:
            self.table.cells = {}
            return regions.entries
        self.matching = ActivityMatcher(self.table, self.suggester, self.answers).run()
        return regions.entries + Questions(self.matching, self.table, self.suggester, self.answers).entries()

    def _unanswered(self, questions: list[Entry]) -> InputError:
        path = next(iter(self.outcome.mapping), self.answers.path)
        lines = [
            f"  {entry.label}: "
            + (f"perhaps {entry.suggestion}" if entry.suggestion else "")
            + (f" ({entry.suggestion_name})" if entry.suggestion_name else "")
            + (". " if entry.suggestion and entry.remark else "")
            + entry.remark
            for entry in questions
            if entry.kind != UNCOVERED
        ]
        lines = [*lines[:12], *([f"  and {len(lines) - 12} more"] if lines[12:] else [])]
        if uncovered := [
            f"{each.label} ({each.suggestion_name})" for each in questions if each.kind == UNCOVERED
        ]:
            lines.append(f"  In no line so far: {listing(uncovered, 3)}.")
        again = "run the same command again" + (f" with --mapping {path}" if self.request.mapping else "")
        advice = (
            f"Open the mapping file {path} and fill in its empty `match` cells: yes to accept the "
            f"suggestion, national activities such as A01..A04, or - to leave a line out. Then {again}."
        )
        return InputError(
            "\n".join(["No province was written: some names cannot be matched for certain.", *lines, advice])
        )

    def make_files(self) -> None:
        request, outcome, table = self.request, self.outcome, self.table
        groups = {
            ids: [table.labels[label] for label in labels] for ids, labels in self.matching.groups.items()
        }
        named = name_lines(groups, self.matching.order, self.vocabulary)
        accounts = Accounts(table, {named[ids]: self.matching.groups[ids] for ids in named}, self.national)
        outcome.remarks += self._how_lines_were_made(accounts)
        slugs = [slug for slug in self.regions.names if any(place == slug for place, _ in table.cells)]
        outcome.left_out += [f"{slug} (no figures)" for slug in self.regions.names if slug not in slugs]
        chosen = self._asked_for(slugs)
        nation = accounts.nation(slugs, self.chosen.year, request.national_output)
        found = Checker(accounts, self.matching, chosen, nation).run(slugs)
        outcome.remarks += [*found.confirmed, nation.remark + self._carrying(nation) + nation.advice]
        outcome.warnings += found.warnings
        outcome.doubts |= found.blanks
        self.doubted = dict.fromkeys(found.bad_cells, "cannot be read") | dict.fromkeys(
            found.gaps, "does not add up"
        )
        faults = list(found.gaps.values())
        try:
            raise_all(found.bad_cells.values())
            of_nation = {
                OUTPUT: accounts.national_output(nation),
                VALUE_ADDED: accounts.national_value_added(nation, slugs, self.chosen.year),
            }
        except InputError as error:
            faults.insert(0, str(error))
        else:
            faults += [fault for slug in chosen for fault in self._add_province(slug, accounts, of_nation)]
        if faults:
            others = ", or choose the other provinces with --province" if len(chosen) > 1 else ""
            advice = f"Nothing was written. Correct the file{others}."
            raise InputError("\n".join([*first_faults(faults), advice]))
        outcome.folders = [request.out / slug for slug in chosen]

    def _carrying(self, nation: Nation) -> str:
        year, own = self.chosen.year, self.national.year
        if nation.places or year == own or not (self.series and year in self.series):
            return ""
        return f" It is carried from {own} to {year} by national growth, and reports will say so."

    def _how_lines_were_made(self, accounts: Accounts) -> Iterator[str]:
        """Where a line is not simply one of the file's, or covers what its name might not."""
        names = {each.id: each.name.en for each in self.national.activities}
        for sector, labels in accounts.lines.items():
            if len(labels) > 1:
                yield f"Summed as {sector.name.en}: {listing(labels, 4)}."
            cores = [activities_of(self.matching.meanings[label].core) for label in labels]
            usual = [self.matching.usual[label] for label in labels]
            more = [
                f"{id} ({names[id]})"
                for id in sector.activities
                if labels and not any(id in each for each in cores + usual)
            ]
            if more:
                yield f'"{accounts.name(sector)}" is taken to include {listing(more, 3)}.'

    def _add_province(self, slug: str, accounts: Accounts, of_nation: dict[str, Column | None]) -> list[str]:
        """Its faults, if it cannot be added."""
        request, derived, survey = self.request, accounts.derived(slug), self._survey(slug)
        config = NewConfig(
            self.regions.names[slug],
            self.chosen.year,
            request.national,
            ACCOUNTS_FILE,
            unit_name(self.chosen.unit).en,
            request.grade,
            bool(derived),
            request.check_units,
            f"survey{survey.suffix.lower()}" if survey else None,
        )
        try:
            files, notes = checked_files(request.out / slug, config, accounts, of_nation, self.series)
        except InputError as error:
            return [f"{slug}: {error}"]
        if derived:
            which = listing(map(accounts.name, derived), 4) if accounts.has(slug, OUTPUT) else "every line"
            notes.append(
                f"output is derived from value added at national ratios, for {which}. Reports will say so."
            )
        if survey and config.survey:
            files[request.out / slug / config.survey] = read_bytes(survey)
            self.outcome.remarks.append(
                f"The workbook is kept as {config.survey}. To report on the province's own table, with the "
                'estimate beside it, write method = "survey" in its province.toml.'
            )
        self.outcome.files |= files
        for note in notes:
            self.outcome.doubts.setdefault(note, []).append(slug)
        return []

    def _survey(self, slug: str) -> Path | None:
        """The province's own supply and use workbook, if its accounts are the whole of that."""
        figures = self.table.cells.get((slug, OUTPUT), {})
        sheets = {figure.sheet for figure in figures.values()}
        is_whole = not any(figures[label].value for label in self.matching.left_out if label in figures)
        return next((each.path for each in self.sources.surveys if sheets == {each} and is_whole), None)

    def _asked_for(self, slugs: list[str]) -> list[str]:
        if not slugs:
            raise InputError(f"{self.request.files[0]} has national figures only. Give the provinces' too.")
        wanted = {
            name_region(name, self.national.country == "iran")[0]: name for name in self.request.provinces
        }
        for slug, name in wanted.items():
            if slug not in slugs:
                raise InputError(
                    f'the accounts have no province "{name}".{did_you_mean(name, slugs)} '
                    f"They have: {listing(slugs, 40)}."
                )
        return [slug for slug in slugs if slug in wanted or not wanted]

    def fates(self) -> Iterator[tuple[Figure, Role, str]]:
        chosen, matching = self.chosen, self.matching
        label_of = {figure: label for cells in self.table.cells.values() for label, figure in cells.items()}
        asked = {entry.label for entry in _open(self.regions.entries)}
        yield from ((figure, "left out", reason) for figure, reason in chosen.passed_over)
        for figure in chosen.figures:
            at, label = figure.at, label_of.get(figure, "")
            reason = self.regions.left_out.get(at.region) or matching.left_out.get(label)
            if figure in self.doubted:
                yield figure, "doubt", self.doubted[figure]
            if reason:
                is_check = reason != BY_USER and (
                    "total" in reason or reason.startswith(("part", "the sum", "a group"))
                )
                yield (
                    figure,
                    *(
                        ("check", "sums or parts of others: not counted")
                        if is_check
                        else ("left out", reason)
                    ),
                )
            elif (
                at.region in asked or label in matching.clashes or (label and label not in matching.meanings)
            ):
                yield figure, "doubt", "a name is in question"
            else:
                unit = "people" if at.measure == EMPLOYMENT else unit_name(at.unit or chosen.unit).en
                said = [(at.measure or "figures").replace("_", " "), str(chosen.year or at.year or ""), unit]
                yield figure, "figures", ", ".join(filter(None, said))


def _open(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not entry.match]
