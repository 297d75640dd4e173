"""The words, pictures and table of an outcome of demand, output, spending or a cut."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reportgen.analysis.measures import JOBS, VALUE_ADDED
from reportgen.analysis.scenarios.effects import DIRECT, WITH_SUPPLIERS, WITH_WAGES
from reportgen.analysis.scenarios.outcomes import QuantityOutcome
from reportgen.analysis.scenarios.tables import is_money
from reportgen.core.arrays import divide
from reportgen.render.document import Stat
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.scenarios.events import direction
from reportgen.render.scenarios.figures import IN_TABLES
from reportgen.render.scenarios.pictures import BarPanel, EffectBar, MapPanel
from reportgen.render.scenarios.setting import BARS, NAMED, Setting, largest

NOTABLY_EXPOSED = 0.2  # of the share of its output that the worst-hit buyer loses
# The table's rows, before the user's own accounts. The other measures are left to the files.
FIRST_ROWS = (VALUE_ADDED, JOBS, "income", "output", "imports_provinces", "imports_abroad")


@dataclass(frozen=True)
class QuantityWords:
    setting: Setting
    outcome: QuantityOutcome

    def lead(self) -> Prose:
        """Returns the change in value added, and in jobs where they are known."""
        voice, figures, outcome = self.setting.voice, self.setting.figures, self.outcome
        if outcome.is_cut:
            return self._lead_of_cut()
        change = outcome.effects.headline(VALUE_ADDED)
        if not change:
            return voice.prose("scenario.lead.none", place=self.setting.place)
        lead = voice.prose(
            f"scenario.lead.{direction(change)}.{outcome.timing}",
            place=self.setting.place,
            sum=figures.sum(change),
            share=figures.share(change / outcome.gdp),
        )
        if JOBS not in outcome.effects.measures:
            return lead
        jobs = outcome.effects.headline(JOBS)
        key = f"scenario.jobs.{direction(jobs)}.{outcome.timing}"
        return sentences(lead, voice.prose(key, jobs=figures.number(abs(jobs))))

    def stats(self) -> Iterator[Stat]:
        """Yields value added, its share of GDP, and jobs, each as a size: its label says which way."""
        voice, figures, outcome = self.setting.voice, self.setting.figures, self.outcome
        timing = "once" if outcome.is_cut else outcome.timing
        shown = [
            (VALUE_ADDED, VALUE_ADDED, 1.0),
            ("share", VALUE_ADDED, 100 / outcome.gdp),
            (JOBS, JOBS, 1.0),
        ]
        for name, measure, scale in shown:
            if measure not in outcome.effects.measures:
                continue
            value, span = outcome.effects.headline(measure), outcome.ranges[measure]
            ends = self._bounds(measure) if outcome.is_cut else (span.low, span.high)
            way = direction(ends[1] if outcome.is_cut else value)
            scale = -scale if way == "fall" else scale
            label = voice.say(f"scenario.stat.{name}.{way}.{timing}", unit=figures.unit)
            between = figures.span(name, scale * ends[0], scale * ends[1])
            if outcome.is_cut:
                yield Stat(between, label, voice.say("scenario.stat.bounds"))
            else:
                yield Stat(
                    figures.of(name, scale * value), label, voice.say("scenario.stat.range", range=between)
                )

    def details(self) -> Iterator[Prose | None]:
        """Yields the buyers that a shortage would stop, and the provinces that feel the change most."""
        setting, outcome = self.setting, self.outcome
        voice, figures = setting.voice, setting.figures
        if outcome.most and outcome.exposed.any():
            lost = divide(outcome.most.output[WITH_SUPPLIERS], outcome.sizes)
            # Those that the shortage itself stops, and not their suppliers.
            is_stopped = outcome.most.output[DIRECT] < outcome.effects.output[DIRECT]
            is_stopped &= lost <= NOTABLY_EXPOSED * (lost * is_stopped).min()
            exposed = setting.top_activities(outcome.exposed * is_stopped, lost)
            most = outcome.most.headline(VALUE_ADDED)
            if exposed and not outcome.is_cut and most < 0:
                yield voice.prose(
                    "scenario.detail.if_not_replaced",
                    sum=figures.sum(most),
                    share=figures.share(most / outcome.gdp),
                )
            yield voice.prose("scenario.detail.exposed", activities=exposed) if exposed else None
        if setting.is_nationwide:
            yield setting.hardest_hit(
                outcome, f"scenario.detail.provinces.{'cut' if outcome.is_cut else 'change'}"
            )
        elif not outcome.is_cut and (elsewhere := sum(outcome.by_province.values())):
            places, sums = list(outcome.by_province), np.array(list(outcome.by_province.values()))
            named = voice.listed([voice.text(places[index].name) for index in largest(sums, NAMED)])
            yield voice.prose(
                f"scenario.detail.elsewhere.{direction(elsewhere)}",
                sum=figures.sum(elsewhere),
                provinces=named,
            )

    def panels(self) -> Iterator[BarPanel | MapPanel | None]:
        """Yields bars of the activities whose value added changes most, and the map of the provinces."""
        setting, outcome = self.setting, self.outcome
        voice, figures = setting.voice, setting.figures
        least, most = outcome.value_added, outcome.value_added + outcome.exposed
        bars = [
            EffectBar(
                voice.text(setting.national.activities[index].name),
                least[index],
                most[index],
                figures.span(VALUE_ADDED, least[index], most[index]),
            )
            for index in largest(np.maximum(np.abs(least), np.abs(most)), BARS)
        ]
        key = "scenario.panel.bounds" if outcome.exposed.any() else "scenario.panel.activities"
        yield BarPanel(voice.say(key, unit=figures.unit), bars) if bars else None
        if setting.is_nationwide:
            yield setting.share_map(
                outcome, f"scenario.panel.{'most_by_province' if outcome.is_cut else 'by_province'}"
            )
        elif any(outcome.by_province.values()):
            key = "scenario.panel.least_elsewhere" if outcome.is_cut else "scenario.panel.elsewhere"
            yield MapPanel.of(
                voice.say(key, unit=figures.unit),
                outcome.by_province,
                lambda value: figures.of(VALUE_ADDED, value),
            )

    def table(self) -> list[list[str]]:
        """Returns the headings, and a row for each measure: by round, or for a cut by its two bounds."""
        voice, figures, outcome = self.setting.voice, self.setting.figures, self.outcome
        measures = outcome.effects.measures
        names = [
            name
            for name in FIRST_ROWS
            if name in measures and not (self.setting.is_nationwide and name == "imports_provinces")
        ]
        names += [name for name in measures if name != JOBS and not is_money(name)]
        has_induced = any(stages[WITH_WAGES] != stages[WITH_SUPPLIERS] for stages in measures.values())
        columns = ["least", "most"] if outcome.is_cut else ["direct", "indirect", "in_all", "range"]
        if has_induced and not outcome.is_cut:
            columns.append("with_wages")

        def cell(name: str, column: str) -> str:
            stages = measures[name]
            if column == "range":
                return figures.span(name, outcome.ranges[name].low, outcome.ranges[name].high)
            values = {
                "direct": stages[DIRECT],
                "in_all": stages[WITH_SUPPLIERS],
                "least": stages[WITH_SUPPLIERS],
                "indirect": stages[WITH_SUPPLIERS] - stages[DIRECT],
                "with_wages": stages[WITH_WAGES],
                "most": self._bounds(name)[1],
            }
            return figures.of(name, values[column], IN_TABLES)

        timing = "once" if outcome.is_cut else outcome.timing
        headings = [
            voice.say(f"scenario.column.{column}", unit=figures.unit) for column in ("measure", *columns)
        ]
        rows = [
            [self.setting.measure_label(name, timing), *(cell(name, column) for column in columns)]
            for name in names
        ]
        return [headings, *rows]

    def _lead_of_cut(self) -> Prose:
        """Returns the two bounds: as losses, unless other events make one of them a gain."""
        voice, figures = self.setting.voice, self.setting.figures
        has_jobs = JOBS in self.outcome.effects.measures
        least, most = self._bounds(VALUE_ADDED)
        sign, key = (-1, "cut") if max(least, most) <= 0 else (1, "mixed_cut")
        values = {
            "sum": figures.in_unit(figures.span(VALUE_ADDED, sign * least, sign * most)),
            "share": self._share_span(sign * least, sign * most),
            "jobs": figures.span(JOBS, *(sign * end for end in self._bounds(JOBS))) if has_jobs else "",
        }
        return sentences(
            voice.prose(f"scenario.lead.{key}", place=self.setting.place, **values),
            voice.prose(f"scenario.jobs.{key}", **values) if has_jobs else None,
        )

    def _bounds(self, measure: str) -> tuple[float, float]:
        """Returns a measure's headline if buyers adapt, and if they cannot."""
        effects = self.outcome.effects
        return effects.headline(measure), (self.outcome.most or effects).headline(measure)

    def _share_span(self, first: float, second: float) -> str:
        """Returns two sums as a range of shares of GDP."""
        ends = (100 * end / self.outcome.gdp for end in (first, second))
        return self.setting.voice.say("format.share", value=self.setting.figures.span("share", *ends))
