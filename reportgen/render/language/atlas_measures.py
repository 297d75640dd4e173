"""The measures on which provinces are compared: where each comes from, and how it is written."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.scenarios import stress
from reportgen.inputs import statistics
from reportgen.render.language.voice import Voice

# Published as it stands; worked out from published figures; or a result of the model.
Source = Literal["official", "derived", "modelled"]
Group = Literal["economy", "shares", "people", "stress", "model"]


@dataclass(frozen=True)
class AtlasMeasure:
    """One measure. `name` is its key in a summary, in the page's address, and in the messages."""

    name: str
    group: Group
    source: Source
    written: Callable[[Voice, float], str] | None = None  # None for a sum of money
    replaces: tuple[str, ...] = ()  # measures of 0.2.0, whose addresses now lead here


def _percent(voice: Voice, share: float) -> str:
    return voice.percent(share, 1)


def _index(voice: Voice, ratio: float) -> str:
    return voice.number(100 * ratio)


def _thousands(voice: Voice, count: float) -> str:
    return voice.number(count / 1000)


def _rounded_thousands(voice: Voice, count: float) -> str:
    return voice.significant_digits(count / 1000)


def _multiplier(voice: Voice, value: float) -> str:
    return voice.number(value, 2)


MEASURES = (
    AtlasMeasure("gdp", "economy", "derived"),
    AtlasMeasure("gdp_per_person", "economy", "derived", replaces=("gdp_per_head",)),
    AtlasMeasure("gdp_per_head_without_oil", "economy", "derived", _index),
    AtlasMeasure("gdp_share", "economy", "official", _percent),
    AtlasMeasure("latest_population", "people", "official", _thousands),
    AtlasMeasure("unemployment", "people", "official", _percent),
    AtlasMeasure("participation", "people", "official", _percent),
    AtlasMeasure("workers", "people", "derived", _rounded_thousands, replaces=("jobs",)),
    *(AtlasMeasure(f"{sector}_share", "shares", "official", _percent) for sector in statistics.SECTORS),
    *(
        AtlasMeasure(f"{test}_cost", "stress", "modelled", _percent)
        for test in ("drought", "power", "fuel", "dollar")
    ),
    AtlasMeasure("output", "model", "modelled"),
    AtlasMeasure("jobs", "model", "modelled", Voice.significant_digits),
    AtlasMeasure(
        "import_share", "model", "modelled", Voice.percent, replaces=("inputs_from_abroad", "spending_kept")
    ),
    AtlasMeasure("mean_multiplier", "model", "modelled", _multiplier),
)


def dated(voice: Voice, key: str, **values: object) -> str:
    """Returns a message that may name the years of the statistics and the sizes of the stress tests."""
    return voice.say(
        key,
        shares_year=voice.year(statistics.SHARES_YEAR, short=True),
        population_year=voice.year(statistics.POPULATION_YEAR, short=True),
        labour_year=voice.year(statistics.WORKERS_YEAR, short=True),
        census_year=voice.year(statistics.CENSUS_YEAR, short=True),
        harvest_lost=voice.share(stress.HARVEST_LOST),
        power_cut=voice.share(stress.POWER_CUT),
        months=stress.POWER_CUT_MONTHS,
        fuel_rise=voice.share(stress.FUEL_RISE),
        dollar_rise=voice.share(stress.DOLLAR_RISE),
        **values,
    )
