"""Words each outcome of a scenario: a lead, its details, its warnings, and what its model assumes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.analysis.scenarios.outcomes import Caution, Outcome, PriceOutcome, QuantityOutcome
from reportgen.core.sections import UTILITIES
from reportgen.core.shortages import CRITICAL_NETWORK_SHARE, CRITICAL_SHARE
from reportgen.inputs.model import NationalTable, Province, Sector
from reportgen.inputs.money import Denomination
from reportgen.inputs.scenario.events import FOREIGN, Event
from reportgen.inputs.scenario.products import ProductFinder
from reportgen.inputs.scenario.spending_data import TABLE_BASKETS
from reportgen.render.document import Stat
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.events import events_text, heading_of
from reportgen.render.scenarios.figures import AS_GIVEN, ScenarioFigures
from reportgen.render.scenarios.pictures import BarPanel, MapPanel
from reportgen.render.scenarios.prices import PriceWords
from reportgen.render.scenarios.quantities import QuantityWords
from reportgen.render.scenarios.setting import Setting


@dataclass(frozen=True)
class Answer:
    """One outcome in words and pictures, which the terminal and the note each lay out."""

    heading: str
    asked: Prose
    lead: Prose
    stats: Sequence[Stat]
    details: Prose
    panels: Sequence[BarPanel | MapPanel]
    table: Sequence[Sequence[str]]  # its headings, then its rows; or nothing
    warnings: Sequence[str]
    assumes: str


def answer_to(setting: Setting, outcome: Outcome) -> Answer:
    """Returns the outcome in the setting's language and money."""
    voice, figures = setting.voice, setting.figures
    words: PriceWords | QuantityWords
    if isinstance(outcome, PriceOutcome):
        words = PriceWords(setting, outcome)
    else:
        assert isinstance(outcome, QuantityOutcome)
        words = QuantityWords(setting, outcome)
    keys = dict.fromkeys(key for event in outcome.events for key in _assumptions(setting.national, event))
    critical = {
        "share": figures.share(CRITICAL_SHARE, AS_GIVEN),
        "network_share": figures.share(CRITICAL_NETWORK_SHARE, AS_GIVEN),
    }
    return Answer(
        heading=heading_of(voice, outcome),
        asked=events_text(figures, outcome.events),
        lead=words.lead(),
        stats=list(words.stats()),
        details=sentences(*words.details()),
        panels=[panel for panel in words.panels() if panel],
        table=words.table(),
        warnings=list(dict.fromkeys(_warning(setting, caution) for caution in outcome.cautions)),
        assumes=" ".join(voice.say(f"scenario.assumes.{key}", **critical) for key in keys),
    )


def summary_of(province: Province, money: Denomination, outcomes: Sequence[Outcome]) -> str:
    """Returns the answers as English text, a paragraph for each."""
    setting = Setting(ScenarioFigures(Voice("en"), money), province)
    answers = [answer_to(setting, outcome) for outcome in outcomes]
    return "\n\n".join(
        str(sentences(f"{answer.heading}.", answer.lead, answer.details, *answer.warnings, answer.assumes))
        for answer in answers
    )


def lagging_prices(national: NationalTable) -> list[str]:
    """Returns the ids of Iran's power, gas, water and refined fuel, whose set prices have lagged others."""
    if national.country != "iran":
        return []
    fuel = ProductFinder((), national).find("fuel")
    sections = zip(national.activities, national.sections or (), strict=False)
    utilities = [activity.id for activity, section in sections if section in list(UTILITIES)]
    return [*utilities, *(fuel.activities if fuel else ())]


def _warning(setting: Setting, caution: Caution) -> str:
    voice, share = setting.voice, setting.figures.share(caution.share)
    sector = voice.name(caution.sector.name) if caution.sector else ""
    return voice.say(f"scenario.caution.{caution.code}", sector=sector, share=share, place=setting.place)


def _assumptions(national: NationalTable, event: Event) -> Iterator[str]:
    """Yields the keys of the sentences on what this event's model assumes."""
    if event.kind == "price":
        yield "price"
        if event.target == FOREIGN and national.country == "iran":
            yield "dollar"
        if isinstance(event.target, Sector) and set(event.target.activities) & set(lagging_prices(national)):
            yield "energy"
    elif event.kind == "spending":
        yield "spending"
        if isinstance(event.target, str) and event.target not in TABLE_BASKETS:
            yield "assumed_basket"
    elif event.kind == "output":
        yield "output_fall" if event.amount < 0 else "output"
    else:
        yield "cut" if event.kind == "cut" else "demand"
