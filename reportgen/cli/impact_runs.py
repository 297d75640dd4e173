"""The work of `reportgen impact`: a scenario read and run, with its files, notes and warnings."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from reportgen.analysis.country import Country, whole_country
from reportgen.analysis.measures import JOBS
from reportgen.analysis.report import Report
from reportgen.analysis.scenarios.nationwide import run_nationwide
from reportgen.analysis.scenarios.outcomes import Outcome, QuantityOutcome
from reportgen.analysis.scenarios.run import run_scenario
from reportgen.analysis.scenarios.tables import nationwide_files, result_files, tables_of
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.money import Denomination, Money, MoneyChoice
from reportgen.inputs.scenario.events import Scenario
from reportgen.inputs.scenario.file import ScenarioReader
from reportgen.render.language.statements import about_the_data
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.figures import ScenarioFigures
from reportgen.render.scenarios.setting import Setting
from reportgen.sheets.text import Language


@dataclass(frozen=True, eq=False)
class ImpactRun:
    """A scenario's outcomes on one province or on the country, with all that the command says of them."""

    scenario: Scenario
    outcomes: Sequence[Outcome]
    province: Province  # for the whole country, any of them
    report: Report | None  # None for the whole country
    files: Callable[[], dict[str, pd.DataFrame]]
    warnings: Sequence[str]
    last_warnings: Sequence[str]  # those that must not scroll out of sight

    def setting(self, voice: Voice) -> Setting:
        return Setting(
            ScenarioFigures(voice, self.scenario.money), self.province, is_nationwide=self.report is None
        )

    def notes(self, title: str, languages: Sequence[Language]) -> tuple[dict[str, bytes], list[str]]:
        """Returns the note's files, and why there are no PDFs if there are none."""
        from reportgen.build.parts import press_of
        from reportgen.build.project import Project
        from reportgen.render.formats.browser import PrintError
        from reportgen.render.formats.pdf import HOW_TO_GET_PDFS, find_engine
        from reportgen.render.scenarios.answers import answer_to
        from reportgen.render.scenarios.note import Note

        project, engine, files = Project.at(Path()), find_engine(), {}
        faults = [] if engine else [f"The note was written for Word only. {HOW_TO_GET_PDFS}"]
        for language in languages:
            press = press_of(project, language)
            setting = self.setting(press.voice)
            answers = [answer_to(setting, outcome) for outcome in self.outcomes]
            note = Note.of(setting, answers, title, self.report)
            files[f"note-{language}.docx"] = note.word(press)
            try:
                if engine:
                    files[f"note-{language}.pdf"] = note.pdf(press, project.assets, engine)
            except PrintError as error:
                faults = [f"The note lacks a PDF, because {error}. Run `reportgen doctor`."]
        return files, faults


def run_on_province(report: Report, shock: Path, todays_money: bool) -> ImpactRun:
    estimate, province, voice = report.estimate, report.province, Voice("en")
    reader = ScenarioReader(province, estimate.sectors, Denomination.of_explorer(province, report.money))
    scenario = reader.read_file(shock, todays_money)
    outcomes = run_scenario(estimate, scenario.events)
    grade = [] if report.may_recommend else [voice.say("grade.indicative.warning")]
    warnings = [*scenario.notes, *province.warnings, *grade, *map(str, about_the_data(voice, report))]
    older = _older_prices(
        reader, shock, scenario, outcomes, lambda other: run_scenario(estimate, other.events)
    )
    files = partial(result_files, tables_of(estimate, scenario.money, outcomes))
    return ImpactRun(scenario, outcomes, province, report, files, warnings, older)


def run_on_country(choice: MoneyChoice, shock: Path, todays_money: bool) -> ImpactRun:
    country, warnings = whole_country()
    first = country.provinces[0]
    reader = ScenarioReader(
        first, _usual_sectors(country), Denomination.of_explorer(first, Money.of(first, choice))
    )
    scenario = reader.read_file(shock, todays_money)
    by_region = run_nationwide(country, scenario.events)
    outcomes = [each.nation for each in by_region]
    older = _older_prices(
        reader,
        shock,
        scenario,
        outcomes,
        lambda other: [each.nation for each in run_nationwide(country, other.events)],
    )
    files = partial(nationwide_files, country, scenario.money, by_region)
    return ImpactRun(scenario, outcomes, first, None, files, [*scenario.notes, *warnings], older)


def _usual_sectors(country: Country) -> list[Sector]:
    """What each sector id stands for in the whole country: its commonest meaning, if all provinces use it."""
    lines = [sector for province in country.provinces for sector in province.sectors]
    counts = Counter(line.id for line in lines)
    # The commonest meaning of an id comes last, and so replaces the others.
    by_id = {line.id: line for line, _ in reversed(Counter(lines).most_common())}
    return [line for id, line in by_id.items() if counts[id] == len(country.provinces)]


def _older_prices(
    reader: ScenarioReader,
    shock: Path,
    scenario: Scenario,
    outcomes: Sequence[Outcome],
    run: Callable[[Scenario], Sequence[Outcome]],
) -> list[str]:
    """A warning, with the other reading's figure, if amounts were taken at the table's older prices."""
    if scenario.other_year is None:
        return []
    figures = ScenarioFigures(Voice("en"), scenario.money)

    def headline(results: Sequence[Outcome]) -> str:
        first = next((each for each in results if isinstance(each, QuantityOutcome)), None)
        if first is None:
            return "the same prices"
        if JOBS in first.effects.measures:
            return f"{figures.number(first.effects.headline(JOBS))} jobs"
        return f"{figures.percent(first.effects.headline('value_added') / first.gdp)} of GDP"

    other = run(reader.read_file(shock, todays_money=True))
    return [
        f"{shock} states a unit but no year, so it was read at the prices of {scenario.money.year}, which "
        f"gives {headline(outcomes)}. At those of {scenario.other_year}, as in the reports, it gives "
        f"{headline(other)}. For that, add --todays-money."
    ]
