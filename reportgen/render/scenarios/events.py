"""What a scenario asked, in words: its phases and its events."""

from collections.abc import Sequence

from reportgen.analysis.scenarios.outcomes import Outcome, PriceOutcome
from reportgen.inputs.model import Sector
from reportgen.inputs.scenario.events import MONTHS_IN_YEAR, Event
from reportgen.render.language.prose import Prose, joined
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.figures import AS_GIVEN, ScenarioFigures
from reportgen.sheets.text import LANGUAGES, Text

# Phases that are shown in the reader's language, whichever they were written in.
USUAL_PHASES = ("building", "operating", "drought", "summer", "reform")
MOST_EVENTS_LISTED = 6


def direction(change: float) -> str:
    return "fall" if change < 0 else "rise"


def phase_keys(voice: Voice) -> dict[str, str]:
    """Returns the key of each usual phase, by its name in either language, in lower case."""
    voices = [Voice(language, voice.templates) for language in LANGUAGES]
    return {speaker.say(f"scenario.phase.{key}").lower(): key for key in USUAL_PHASES for speaker in voices}


def heading_of(voice: Voice, outcome: Outcome) -> str:
    """Returns an answer's heading: its phase, and whether it is yearly, one-off or of prices."""
    kind = "price" if isinstance(outcome, PriceOutcome) else outcome.timing
    if not outcome.phase:
        return voice.say(f"scenario.heading.{kind}")
    key = phase_keys(voice).get(outcome.phase.lower())
    phase = voice.say(f"scenario.phase.{key}") if key else Text(outcome.phase, outcome.phase)
    return voice.say(f"scenario.phase_heading.{kind}", phase=phase)


def events_text(figures: ScenarioFigures, events: Sequence[Event]) -> Prose:
    """Returns the sentence that repeats what was asked. A long list ends in how many more there are."""
    voice = figures.voice
    texts = [_event_text(figures, event) for event in events]
    if len(texts) > MOST_EVENTS_LISTED:
        left_out = len(texts) - MOST_EVENTS_LISTED + 1
        texts[MOST_EVENTS_LISTED - 1 :] = [voice.prose("scenario.event.more", number=left_out)]
    return voice.prose("scenario.asked", events=joined(voice.say("format.semicolon"), texts))


def basket_name(voice: Voice, basket: str) -> str:
    key = f"scenario.basket.{basket}"
    return voice.say(key) if voice.has(key) else basket


def _event_text(figures: ScenarioFigures, event: Event) -> Prose:
    """Returns one event as a phrase, with its amount as it was given."""
    voice, way, size = figures.voice, direction(event.amount), abs(event.amount)
    amount = {
        "money": figures.in_unit(figures.of("output", size, AS_GIVEN)),
        "jobs": voice.say("scenario.jobs_given", number=figures.number(size, AS_GIVEN)),
        "share": figures.share(size, AS_GIVEN),
    }[event.unit]
    if not isinstance(event.target, Sector):
        if event.kind == "price":
            return voice.prose(f"scenario.event.{event.target}.{way}", amount=amount)
        return voice.prose(
            f"scenario.event.basket.{way}", amount=amount, basket=basket_name(voice, event.target)
        )
    sector = voice.name(event.target.name)
    if event.kind != "cut":
        return voice.prose(f"scenario.event.{event.kind}.{way}", amount=amount, sector=sector)
    names = [voice.name(buyer.name) for buyer in event.buyers]
    buyers = voice.listed(names) if names else voice.say("scenario.all_buyers")
    months = figures.number(event.months, AS_GIVEN)
    key = "scenario.event.cut" if event.months < MONTHS_IN_YEAR else "scenario.event.cut_all_year"
    return voice.prose(key, amount=amount, sector=sector, buyers=buyers, months=months)
