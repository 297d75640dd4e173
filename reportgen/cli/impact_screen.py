"""Prints a scenario's answers in the terminal: the page's words, and a table with more digits."""

import textwrap

import click

from reportgen.analysis.measures import JOBS
from reportgen.analysis.scenarios.effects import WITH_SUPPLIERS, WITH_WAGES
from reportgen.analysis.scenarios.outcomes import QuantityOutcome
from reportgen.analysis.scenarios.tables import is_money, tables_of
from reportgen.cli.console import print_table
from reportgen.cli.impact_runs import ImpactRun
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.answers import answer_to
from reportgen.render.scenarios.pictures import listed

WIDTH = 110
BY_SECTOR = ("output", "value_added", "import_origin", "import_destination")


def show(run: ImpactRun) -> None:
    """Prints each outcome: its words, its tables, and what it assumes."""
    voice, money = Voice("en"), run.scenario.money
    setting = run.setting(voice)
    place = setting.place if run.report else "All provinces"
    click.echo(f"{place}, in {voice.unit(money.unit)} of {voice.year(money.year)}\n")
    for outcome in run.outcomes:
        answer = answer_to(setting, outcome)
        click.echo(f"{answer.heading}\n{'=' * len(answer.heading)}")
        warnings = [voice.say("scenario.warning", text=warning) for warning in answer.warnings]
        for paragraph in filter(None, (answer.asked, answer.lead, answer.details, *warnings)):
            _print_paragraph(str(paragraph))
        if isinstance(outcome, QuantityOutcome) and not outcome.is_cut:
            _print_rounds(run, voice, outcome)
        elif answer.table:
            print_table(answer.table[0], answer.table[1:], numeric=range(1, len(answer.table[0])))
        if isinstance(outcome, QuantityOutcome) and all(event.kind == "demand" for event in outcome.events):
            _print_sectors(run, voice, outcome)
        for panel in answer.panels:
            print_table([panel.heading.partition(":")[0], ""], listed(voice, panel), numeric=[1])
        _print_paragraph(voice.say("scenario.assumption", text=answer.assumes))


def _print_paragraph(text: str) -> None:
    click.echo(textwrap.fill(text, WIDTH) + "\n")


def _formatted(run: ImpactRun, voice: Voice, value: float, measure: str = "output") -> str:
    if is_money(measure):
        return voice.number(value / run.scenario.money.worth, 2)
    return voice.number(value, 1 if measure == JOBS else 2)


def _print_rounds(run: ImpactRun, voice: Voice, outcome: QuantityOutcome) -> None:
    """Prints each measure's direct, indirect and induced effects, and its range."""
    figures, measures = run.setting(voice).figures, outcome.effects.measures
    has_induced = any(stages[WITH_WAGES] != stages[WITH_SUPPLIERS] for stages in measures.values())
    rows = []
    for name, (direct, in_all, with_wages) in measures.items():
        if run.report is None and name in ("imports_provinces", "imports_abroad"):
            continue  # the country's imports are all from abroad
        values = [direct, in_all - direct, *([with_wages - in_all, with_wages] if has_induced else [])]
        rows.append(
            [
                run.setting(voice).measure_label(name, outcome.timing),
                _formatted(run, voice, in_all, name),
                figures.span(name, outcome.ranges[name].low, outcome.ranges[name].high),
                *(_formatted(run, voice, value, name) for value in values),
            ]
        )
    headings = ["Effect", "In all", "Likely range", "Direct", "Indirect"]
    print_table(
        headings + (["Induced", "With wages spent"] if has_induced else []), rows, numeric=range(1, 7)
    )


def _print_sectors(run: ImpactRun, voice: Voice, outcome: QuantityOutcome) -> None:
    """Prints the effects on each of the province's sectors. The whole country has no such table."""
    if run.report is None:
        return
    tables = tables_of(run.report.estimate, run.scenario.money, [outcome])
    sectors = tables.sector_table(outcome)
    rows = [
        [f"{sector} {row['name_en']}", *(_formatted(run, voice, row[column]) for column in BY_SECTOR)]
        for sector, row in sectors.iterrows()
    ]
    by_households = sectors["import_origin"].sum() - sectors["import_destination"].sum()
    rows.append([voice.say("whatif.households"), "", "", "", _formatted(run, voice, by_households)])
    first = "Sector, with wages spent" if tables.has_induced else "Sector"
    print_table([first, *(voice.say(f"measure.{column}") for column in BY_SECTOR)], rows, numeric=range(1, 5))
