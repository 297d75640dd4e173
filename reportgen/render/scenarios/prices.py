"""The words, pictures and table of an outcome of prices."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.analysis.scenarios.outcomes import PriceOutcome
from reportgen.inputs.model import Sector
from reportgen.render.document import Stat
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.scenarios.events import direction
from reportgen.render.scenarios.pictures import BarPanel, EffectBar, MapPanel
from reportgen.render.scenarios.setting import BARS, Setting, largest


@dataclass(frozen=True)
class PriceWords:
    setting: Setting
    outcome: PriceOutcome

    def lead(self) -> Prose:
        """Returns the change in the cost of living, where it is known, and in the place's costs."""
        voice, figures, outcome = self.setting.voice, self.setting.figures, self.outcome
        costs = voice.prose(
            f"scenario.lead.costs.{direction(outcome.mean_cost)}",
            place=self.setting.place,
            share=figures.share(outcome.mean_cost),
        )
        change = outcome.cost_of_living
        if change is None:
            return costs
        living = voice.prose(f"scenario.lead.living.{direction(change)}", share=figures.share(change))
        return sentences(living, costs)

    def stats(self) -> Iterator[Stat]:
        """Yields the cost of living, the mean cost and the bill, each as a size: its label says which way."""
        voice, figures, outcome = self.setting.voice, self.setting.figures, self.outcome
        for name, share in (("living", outcome.cost_of_living), ("costs", outcome.mean_cost)):
            if share is not None:
                yield Stat(
                    figures.number(100 * abs(share)), voice.say(f"scenario.stat.{name}.{direction(share)}")
                )
        sign = -1 if outcome.bill < 0 else 1
        between = figures.span("bill", sign * outcome.bill_range.low, sign * outcome.bill_range.high)
        label = voice.say(f"scenario.stat.bill.{direction(outcome.bill)}", unit=figures.unit)
        yield Stat(
            figures.of("bill", abs(outcome.bill)), label, voice.say("scenario.stat.range", range=between)
        )

    def details(self) -> Iterator[Prose | None]:
        """Yields the producers' bill, and the activities, households and provinces most hit."""
        setting, outcome = self.setting, self.outcome
        voice, figures = setting.voice, setting.figures
        yield voice.prose(
            f"scenario.detail.bill.{direction(outcome.bill)}",
            sum=figures.sum(outcome.bill),
            share=figures.share(outcome.bill / outcome.gdp),
            place=setting.place,
        )
        if hit := setting.top_activities(outcome.costs * outcome.sizes, outcome.costs):
            yield voice.prose("scenario.detail.costs", activities=hit)
        if outcome.by_decile is not None:
            poorest, richest = (figures.share(outcome.by_decile[end]) for end in (0, -1))
            yield voice.prose("scenario.detail.deciles", poorest=poorest, richest=richest)
        if setting.is_nationwide:
            yield setting.hardest_hit(outcome, "scenario.detail.provinces.bill")

    def panels(self) -> Iterator[BarPanel | MapPanel | None]:
        """Yields bars of the prices that follow those which were set, and the map of provinces' bills."""
        setting, outcome = self.setting, self.outcome
        voice, figures = setting.voice, setting.figures
        named: set[str] = set()
        for event in outcome.events:
            if isinstance(event.target, Sector):
                named.update(event.target.activities)
        following = outcome.prices * [activity.id not in named for activity in setting.national.activities]

        def bar(label: str, change: float) -> EffectBar:
            return EffectBar(label, change, change, figures.percent(change))

        bars = [
            bar(voice.text(setting.national.activities[index].name), following[index])
            for index in largest(following, BARS)
        ]
        yield BarPanel(voice.say("scenario.panel.prices"), bars) if bars else None
        yield setting.share_map(outcome, "scenario.panel.bills")

    def table(self) -> list[list[str]]:
        """Returns a row of deciles and a row of their costs of living, or nothing if they are not known."""
        voice, deciles = self.setting.voice, self.outcome.by_decile
        if deciles is None:
            return []
        return [
            [
                voice.say("scenario.column.decile"),
                *(voice.number(decile) for decile in range(1, len(deciles) + 1)),
            ],
            [voice.say("scenario.row.living"), *(self.setting.figures.percent(change) for change in deciles)],
        ]
