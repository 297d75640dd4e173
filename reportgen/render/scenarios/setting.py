"""What the wording of all answers shares: the place, and lists of the activities and provinces most hit."""

from dataclasses import dataclass

import numpy as np

from reportgen.analysis.measures import JOBS
from reportgen.analysis.scenarios.outcomes import Outcome
from reportgen.core.arrays import Array
from reportgen.inputs.model import NationalTable, Province
from reportgen.render.language.prose import Prose
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios.figures import ScenarioFigures
from reportgen.render.scenarios.pictures import MapPanel

NAMED, BARS = 3, 7  # the most activities or provinces in a sentence, and in a chart
NEGLIGIBLE = 1e-6  # of the largest figure in a list


@dataclass(frozen=True)
class Setting:
    """The language, money and place that answers are given in."""

    figures: ScenarioFigures
    province: Province  # for the whole country, any of them
    is_nationwide: bool = False

    @property
    def national(self) -> NationalTable:
        return self.province.national

    @property
    def voice(self) -> Voice:
        return self.figures.voice

    @property
    def place(self) -> str:
        if self.is_nationwide:
            return self.voice.say("scenario.country")
        return self.voice.say("scenario.province", name=self.province.config.name)

    def measure_label(self, measure: str, timing: str) -> str:
        """Returns the name of a measure's row. The user's own accounts bring their names and units."""
        if measure == JOBS:
            return self.voice.say(f"scenario.row.employment.{timing}")
        for account in self.province.lines[0].further:
            if account.id == measure:
                return self.voice.say("format.with_value", name=account.name, value=account.unit)
        return self.voice.say(f"effect.{measure}")

    def top_activities(self, ranked_by: Array, shares: Array) -> Prose:
        """Returns the activities that are largest in `ranked_by`, each with its share in brackets."""
        voice, named = self.voice, []
        for index in largest(ranked_by, NAMED):
            name = voice.name(self.national.activities[index].name)
            named.append(voice.prose("format.with_value", name=name, value=self.figures.share(shares[index])))
        return voice.listed(named)

    def share_map(self, outcome: Outcome, heading: str) -> MapPanel | None:
        """Returns the map of each province's own change, over its GDP."""
        if not any(outcome.by_province.values()):
            return None
        return MapPanel.of(self.voice.say(heading), outcome.by_province, self.figures.percent)

    def hardest_hit(self, outcome: Outcome, key: str) -> Prose | None:
        """Returns the message `key`, naming the provinces whose change is the largest share of their GDP."""
        places, shares = list(outcome.by_province), np.array(list(outcome.by_province.values()))
        named = [
            self.voice.say(
                "format.with_value", name=places[index].name, value=self.figures.share(shares[index])
            )
            for index in largest(shares, NAMED)
        ]
        return self.voice.prose(key, provinces=self.voice.listed(named)) if named else None


def largest(values: Array, count: int) -> list[int]:
    """Returns the positions of the values that are largest in size, without any that is next to nothing."""
    sizes = np.abs(values)
    order = np.argsort(-sizes, kind="stable")[:count]
    return [int(index) for index in order if sizes[index] > NEGLIGIBLE * sizes.max()]
