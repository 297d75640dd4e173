"""Regional accounts in, the files of province folders out: all of them, or none."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.accounts.explain.draft import write_draft
from reportgen.inputs.accounts.explain.reading import Fate, show_fates
from reportgen.inputs.accounts.labels import EMPLOYMENT, OTHER, OUTPUT, VALUE_ADDED
from reportgen.inputs.accounts.match.activities import ActivityMatcher, Matching
from reportgen.inputs.accounts.match.mapping import (
    Answers,
    MappingRow,
    latest_mapping,
    new_mapping,
    open_questions,
)
from reportgen.inputs.accounts.match.questions import Questions, unanswered
from reportgen.inputs.accounts.match.regions import (
    Regions,
    match_regions,
    nearest_province,
    provinces_asked_for,
)
from reportgen.inputs.accounts.match.suggestions import Suggester
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.accounts.read.selection import NO_UNIT, NO_YEAR, Selection
from reportgen.inputs.accounts.read.table import LineTable, tabulate
from reportgen.inputs.accounts.request import ImportOutcome, Request
from reportgen.inputs.accounts.sources import Sources
from reportgen.inputs.accounts.write.checks import Checker
from reportgen.inputs.accounts.write.config_text import NewConfig
from reportgen.inputs.accounts.write.folders import ACCOUNTS_FILE, checked_files
from reportgen.inputs.accounts.write.lines import Column, SectorAccounts
from reportgen.inputs.accounts.write.naming import name_lines
from reportgen.inputs.province.folder import national_series
from reportgen.inputs.tables.config import find_national, keys_beside
from reportgen.inputs.tables.table import read_national
from reportgen.inputs.units import unit_name
from reportgen.sheets.files import is_lock_file, read_bytes
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import first_faults, raise_all

# Given the open questions and what was wrong with the last answer, it answers the first; None stops asking.
Ask = Callable[[list[MappingRow], str], str | None]


def import_accounts(request: Request, ask: Ask | None = None) -> ImportOutcome:
    """What to write and to say for these files. Nothing is written, and a refusal is returned, not raised."""
    run = _Import(request)
    outcome, sources = run.outcome, run.sources
    try:
        run.read()
        run.match(ask)
        run.make_files()
    except InputError as error:
        outcome.refusal, outcome.files = error, {}
    show_fates(outcome.readings, run.fates())
    # Names in question are settled in the mapping file, which a draft would only distract from.
    is_of_layout = outcome.refusal and (not run.questions or any(each.doubts for each in sources.tables))
    if sources.tables and (request.draft or is_of_layout):
        outcome.draft = write_draft(sources.tables, sources.figures, run.at_fault)
    elif request.draft and sources.supplies:
        outcome.draft = sources.supplies[0].layout
    return outcome


class _Import:
    """One run: `read`, `match` and `make_files` are called in that order, and fill `outcome`."""

    def __init__(self, request: Request) -> None:
        self.request, self.outcome = request, ImportOutcome()
        self.stem = next((path for path in request.files if not is_lock_file(path)), request.files[0]).stem
        self.source = find_national(request.national, Path())
        self.national = read_national(self.source, year=NO_YEAR, unit=NO_UNIT)
        self.suggester = Suggester(Vocabulary(self.national))
        self.answers = Answers(request.mapping or latest_mapping(request.out, self.stem))
        self.sources = Sources(request, self.suggester.vocabulary, self.outcome)
        self.selection, self.regions = Selection(request, self.national, self.outcome), Regions()
        self.table, self.matching = LineTable(NO_UNIT), Matching([])
        self.questions: list[MappingRow] = []
        self.at_fault: dict[FileFigure, str] = {}

    def read(self) -> None:
        """Reads the files, keeps one year's figures, and settles the national table's year and unit."""
        self.sources.read()
        self._require_accounts()
        self.selection.choose(self.sources.figures)
        unit = self.selection.unit if self.national.unit == NO_UNIT else self.national.unit
        self.national = replace(self.national, year=self.national.year or self.selection.year, unit=unit)
        self.series = national_series(self.source, self.national)

    def _require_accounts(self) -> None:
        """Refuses figures that nothing shows to be accounts, before their headings are taken for places."""
        doubted = [table for table in self.sources.tables if "regions" in table.doubts]
        if not doubted or self.request.measure or self.answers.path:
            return
        figures = [each for each in self.sources.figures if each.measure != OTHER]
        places = dict.fromkeys(each.region for each in figures if each.region)
        is_labelled = any(each.measure or each.unit for each in figures)
        if not is_labelled and not any(map(nearest_province, places)):
            raise InputError(
                f"{doubted[0].sheet.where()}: no accounts were found, only figures for {listing(places, 4)}. "
                "If those are places, say what the figures are: --measure output, or --measure value-added. "
                "For another country, pass --national."
            )

    def match(self, ask: Ask | None) -> None:
        """Matches the names, anew after each answer. Raises InputError if any is still in question."""
        answers, outcome = self.answers, self.outcome
        if answers.path:
            outcome.remarks.append(f"Matches were read from {answers.path}.")
        entries, problem = self._match_once(), ""
        while ask and (questions := open_questions(entries)) and (answer := ask(questions, problem)):
            key = questions[0].kind, questions[0].label
            answers.typed[key] = answer
            try:
                entries, problem = self._match_once(), ""
            except InputError as error:
                del answers.typed[key]
                entries, problem = self._match_once(), str(error)
        for each in (self.regions, self.matching):
            outcome.left_out += [f"{label} ({reason})" for label, reason in each.left_out.items()]
            outcome.remarks += each.remarks
        self.questions = open_questions(entries)
        if answers.typed or not all(map(answers.is_open, self.questions)):
            outcome.mapping = new_mapping(self.request.out, self.stem, entries)
        if self.questions:
            to_fill = next(iter(outcome.mapping), answers.path)
            raise unanswered(self.questions, to_fill, is_named=bool(self.request.mapping))
        if not self.table.money:
            raise InputError(f"{self.request.files[0]}: no province has figures for {self.selection.year}.")

    def _match_once(self) -> list[MappingRow]:
        """Matches places and activities with the answers so far, and returns the mapping file's rows."""
        regions = match_regions(self.selection.figures, self.selection.unit, self.national, self.answers)
        if regions.place_of != self.regions.place_of:
            self.table = tabulate(self.selection.figures, regions.place_of, self.selection.unit)
        self.regions = regions
        if not self.table.money:
            return regions.entries
        matcher = ActivityMatcher(self.table, self.suggester, self.answers, self.sources.other_sheets)
        self.matching = matcher.run()
        return regions.entries + Questions(self.matching, self.table, self.suggester, self.answers).entries()

    def make_files(self) -> None:
        """Checks the matched figures, and adds each chosen province's files to the outcome."""
        request, outcome, table, year = self.request, self.outcome, self.table, self.selection.year
        lines = name_lines(self.matching, table, self.suggester.vocabulary)
        accounts = SectorAccounts(table, lines, self.national)
        slugs = [slug for slug in self.regions.names if any(place == slug for place, _ in table.cells)]
        outcome.left_out += [f"{slug} (no figures)" for slug in self.regions.names if slug not in slugs]
        if not slugs:
            raise InputError(f"{request.files[0]} has national figures only. Give the provinces' too.")
        chosen = provinces_asked_for(slugs, request.provinces, self.national)
        nation = accounts.nation(slugs, year, request.national_output)
        outcome.remarks += accounts.remarks(self.matching)
        checker = Checker(accounts, self.matching, chosen, nation, outcome)
        checker.run(slugs)
        outcome.remarks.append(nation.remark)
        if not nation.places and year != self.national.year and self.series and year in self.series:
            outcome.remarks[-1] += f" It is carried from {self.national.year} to {year} by national growth."
        self.at_fault = dict.fromkeys(checker.bad_cells, "cannot be read")
        self.at_fault |= dict.fromkeys(checker.gaps, "does not add up")
        faults = list(checker.gaps.values())
        if any((place, VALUE_ADDED) in checker.unsound for place in nation.value_added_places):
            outcome.warnings.append(
                "The nation's value added does not add up to its own totals, and is left out."
            )
            nation = replace(nation, value_added_places=[])
        try:
            raise_all(checker.bad_cells.values())
            of_nation = accounts.national_columns(nation)
        except InputError as error:
            faults.insert(0, str(error))
        else:
            for slug in chosen:
                try:
                    self._add_province(slug, accounts, of_nation)
                except InputError as error:
                    faults.append(f"{slug}: {error}")
        if faults:
            others = " The other provinces can be chosen with --province." if len(chosen) > 1 else ""
            raise InputError("\n".join([*first_faults(faults), f"Nothing was written.{others}"]))
        outcome.folders = [request.out / slug for slug in chosen]

    def _add_province(self, slug: str, accounts: SectorAccounts, of_nation: dict[str, Column]) -> None:
        """Adds one province's files to the outcome, with the notes on them."""
        request, derived, survey = self.request, accounts.derived(slug), self._survey_files(slug)
        config = NewConfig(
            name=self.regions.names[slug],
            year=self.selection.year,
            national=request.national,
            accounts=ACCOUNTS_FILE,
            unit=unit_name(self.selection.unit).en,
            grade=request.grade,
            output_from_value_added=bool(derived),
            check_units=request.check_units,
            survey=next(iter(survey), None),
        )
        files, notes = checked_files(request.out / slug, config, accounts, of_nation, self.series, survey)
        if derived:
            which = listing(map(accounts.name, derived), 4) if accounts.has(slug, OUTPUT) else "every line"
            notes.append(
                f"output is derived from value added at national ratios, for {which}. Reports will say so."
            )
        if any(path.name == config.survey for path in files):
            self.outcome.remarks.append(
                f"The workbook is kept as {config.survey}. To report on the province's own table, with the "
                'estimate beside it, write method = "survey" in its province.toml.'
            )
        self.outcome.files |= files
        for note in notes:
            self.outcome.doubts.setdefault(note, []).append(slug)

    def _survey_files(self, slug: str) -> dict[str, bytes]:
        """The province's own supply and use workbook and layout, if its accounts are the whole of that."""
        figures = self.table.cells.get((slug, OUTPUT), {})
        sheets = {figure.sheet for figure in figures.values()}
        supplies = [each for each in self.sources.supplies if each.has_use and sheets == {each.sheet}]
        if not supplies or any(figures[label].value for label in self.matching.left_out if label in figures):
            return {}
        path = supplies[0].sheet.path
        files = {f"survey{path.suffix.lower()}": read_bytes(path)}
        is_laid_out = self.request.layout or self.request.sheet or keys_beside(path)
        return files | ({"survey.toml": supplies[0].layout.encode()} if is_laid_out else {})

    def fates(self) -> Iterator[Fate]:
        """What became of each figure."""
        selection, matching = self.selection, self.matching
        label_of = {figure: label for cells in self.table.cells.values() for label, figure in cells.items()}
        asked = {entry.label for entry in self.questions}
        yield from ((figure, "left out", reason) for figure, reason in selection.passed_over)
        yield from ((figure, "doubt", fault) for figure, fault in self.at_fault.items())
        for figure in selection.figures:
            label = label_of.get(figure, "")
            reason = self.regions.left_out.get(figure.region) or matching.left_out.get(label, "")
            if "total" in reason or reason.startswith(("part", "the sum", "a group")):
                yield figure, "check", "sums or parts of others: not counted"
            elif reason:
                yield figure, "left out", reason
            elif asked & {figure.region, label}:
                yield figure, "doubt", "a name is in question"
            else:
                money = figure.unit or selection.unit
                unit = "people" if figure.measure == EMPLOYMENT else unit_name(money).en
                measure, year = figure.measure.replace("_", " ") or "figures", selection.year or figure.year
                yield figure, "figures", ", ".join(str(each) for each in (measure, year, unit) if each)
