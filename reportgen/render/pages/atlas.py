"""The atlas: each province's measures in words, its peers, and the classes that colour the map.

Projects' own copies of `provinces.html` use the attributes of these classes, so those keep their names.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from reportgen.analysis.peers import MOST_PEERS, nearest_peers
from reportgen.analysis.summary import Figures, Summary, by_nation, one_per_province
from reportgen.core.methods import BEST
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.model import Unit
from reportgen.inputs.settings import Grade
from reportgen.render.language.atlas_measures import MEASURES, AtlasMeasure, Group, Source, dated
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.statements import grade_name
from reportgen.render.language.voice import NO_FIGURE, Voice, unit_for
from reportgen.sheets.text import Text

CLASSES = 5  # the map's shades
SUMS_OF_GDP = ("gdp", "gdp_per_person")
_PLACES = {place.hasc: place for place in PROVINCES}


@dataclass(frozen=True)
class Entry:
    """A province in the site, with the paths of its page and its brief."""

    summary: Summary
    page: str
    brief: str | None


@dataclass(frozen=True)
class Value:
    """One province's figure for one measure."""

    text: str
    number: float | None = None  # None where it cannot be compared with the others
    step: int | None = None  # its colour on the map
    link: str = ""  # to the scenario behind it, from the site's root


@dataclass(frozen=True)
class Layer:
    """One measure for every province: a column of the table, and a colouring of the map."""

    name: str
    group: Group
    source: Source
    replaces: Sequence[str]
    label: str
    unit: str
    about: str
    values: Sequence[Value]  # in the order of the entries
    legend: Sequence[tuple[int, str]]  # each step's range; empty if the map cannot show it
    is_noise: bool  # the provinces differ by less than the error of their figures

    @property
    def official(self) -> bool:
        return self.source == "official"


@dataclass(frozen=True)
class _Sum:
    """A sum of money, in single units of its currency."""

    amount: float
    currency: Text
    year: int


@dataclass(frozen=True, eq=False)
class Atlas:
    """The site's provinces side by side, as the home page's map and table show them."""

    voice: Voice
    entries: Sequence[Entry]

    @cached_property
    def on_map(self) -> dict[str, Entry]:
        """The report that stands for each province of the map, by the province's code."""
        standing = one_per_province(self._summaries)
        return {summary.map_code: self._by_slug[summary.slug] for summary in standing if summary.map_code}

    @cached_property
    def nations(self) -> list[list[Entry]]:
        """The provinces with current figures, in groups that share a national table."""
        return [[self._by_slug[summary.slug] for summary in nation] for nation in by_nation(self._summaries)]

    @cached_property
    def layers(self) -> list[Layer]:
        """The measures that some province has. Jobs are left out where they only repeat the workers."""
        repeats_workers = all(
            "workers" in figures.values and not figures.own_jobs for figures in self._current
        )
        layers = [
            self._layer(measure) for measure in MEASURES if not (measure.name == "jobs" and repeats_workers)
        ]
        return [layer for layer in layers if any(value.text != NO_FIGURE for value in layer.values)]

    @cached_property
    def groups(self) -> dict[Group, list[Layer]]:
        groups: dict[Group, list[Layer]] = {}
        for layer in self.layers:
            groups.setdefault(layer.group, []).append(layer)
        return groups

    def is_principal(self, entry: Entry) -> bool:
        """Whether this is the report that stands for its province, and not a second one on it."""
        code = entry.summary.map_code
        return code is None or self.on_map[code] is entry

    def peers(self, entry: Entry) -> list[Entry]:
        """Returns the provinces most like this one, the nearest first."""
        return [self._by_slug[slug] for slug in self._peers.get(entry.summary.slug, [])]

    def has_no_peer(self, entry: Entry) -> bool:
        """Whether this province was compared with enough others, and is like none of them."""
        return self._peers.get(entry.summary.slug) == []

    def spellings(self, entry: Entry) -> str:
        """Returns the names that the search box matches, with bars between them."""
        summary, place = entry.summary, _PLACES.get(entry.summary.map_code or "")
        known = (place.name.en, place.name.fa, *place.other_names) if place else ()
        return "|".join(dict.fromkeys([summary.name.en, summary.name.fa, summary.slug, *known]))

    def remark(self, entry: Entry) -> str:
        """Returns what sets this province's figures apart from the others'."""
        summary, voice = entry.summary, self.voice
        figures = summary.current_figures
        if figures is None:
            return voice.say("atlas.outdated")
        remarks = []
        if summary.grade != self._usual_grade:
            remarks.append(voice.say("atlas.grade", grade=grade_name(voice, summary.grade)))
        if summary.method != BEST:
            remarks.append(voice.say("atlas.method", method=method_label(voice, summary.method)))
        if self._has_official_gdp and figures.gdp and not figures.gdp.from_official_share:
            remarks.append(voice.say("atlas.own_gdp", year=voice.year(summary.year, short=True)))
        if figures.own_jobs:
            remarks.append(voice.say("atlas.own_jobs"))
        return voice.with_semicolons(remarks)

    @cached_property
    def notes(self) -> list[str]:
        """What stands under the table: where the figures come from, and how far they can be compared."""
        voice, current = self.voice, self._current
        applies = {
            "sources": any(layer.official for layer in self.layers),
            "gdp_note": self._has_official_gdp,
            "modelled_note": bool(current),
            "stress_note": "stress" in self.groups,
            "peers_note": any(self._peers.values()),
            "projected": not self._has_official_gdp and any(figures.money.projected for figures in current),
            "sectors_differ": len({len(figures.sectors) for figures in current}) > 1,
        }
        grade = grade_name(voice, self._usual_grade)
        return [dated(voice, f"atlas.{key}", grade=grade, most=MOST_PEERS) for key in applies if applies[key]]

    @cached_property
    def _summaries(self) -> list[Summary]:
        return [entry.summary for entry in self.entries]

    @cached_property
    def _by_slug(self) -> dict[str, Entry]:
        return {entry.summary.slug: entry for entry in self.entries}

    @cached_property
    def _figures(self) -> list[Figures | None]:
        """Each entry's figures; None where an earlier release wrote them."""
        return [entry.summary.current_figures for entry in self.entries]

    @cached_property
    def _current(self) -> list[Figures]:
        return [figures for figures in self._figures if figures]

    @cached_property
    def _peers(self) -> dict[str, list[str]]:
        return nearest_peers(self._summaries)

    @cached_property
    def _has_official_gdp(self) -> bool:
        return any(figures.gdp and figures.gdp.from_official_share for figures in self._current)

    @cached_property
    def _usual_grade(self) -> Grade | None:
        grades = [entry.summary.grade for entry in self.entries if entry.summary.current_figures]
        return max(grades, key=grades.count, default=None)

    def _layer(self, measure: AtlasMeasure) -> Layer:
        """Returns one measure's values for all provinces, with their colours and its words."""
        voice, key = self.voice, f"measure.{measure.name}"
        if measure.written:
            values = [self._value(measure, figures) for figures in self._figures]
            unit = dated(voice, f"{key}.unit")
        else:
            values, unit = _in_one_unit(voice, [_sum_of(measure.name, figures) for figures in self._figures])
        is_noise = within_error(measure.name, self._current)
        mapped = [
            not is_noise and entry.summary.map_code is not None and self.is_principal(entry)
            for entry in self.entries
        ]
        values, legend = _with_classes(voice, values, mapped, equal_widths=measure.group == "stress")
        about = dated(voice, f"{key}.about")
        if measure.name in SUMS_OF_GDP and self._has_official_gdp:
            about += " " + dated(voice, "atlas.gdp_source")
        return Layer(
            name=measure.name,
            group=measure.group,
            source=measure.source,
            replaces=measure.replaces,
            label=voice.say(f"{key}.label"),
            unit=unit,
            about=about,
            values=values,
            legend=legend,
            is_noise=is_noise,
        )

    def _value(self, measure: AtlasMeasure, figures: Figures | None) -> Value:
        if figures is None or measure.name not in figures.values or measure.written is None:
            return Value(NO_FIGURE)
        number, scenario = figures.values[measure.name], figures.scenarios.get(measure.name)
        link = f"{self.voice.language}/{scenario}" if scenario else ""
        return Value(measure.written(self.voice, number), number, link=link)


def within_error(measure: str, provinces: Sequence[Figures]) -> bool:
    """Whether the highest and the lowest province are closer than the two ends of a typical range."""
    with_range = [figures for figures in provinces if measure in figures.values and measure in figures.ranges]
    if len(with_range) < 2:
        return False
    values = [figures.values[measure] for figures in with_range]
    widths = [high - low for low, high in (figures.ranges[measure] for figures in with_range)]
    return max(values) - min(values) < median(widths)


def _sum_of(measure: str, figures: Figures | None) -> _Sum | None:
    """Returns a measure that is money, as the province's report states it."""
    if figures is None or figures.gdp is None:
        return None
    gdp, money = figures.gdp, figures.money
    if measure == "gdp":
        return _Sum(gdp.total, gdp.currency, gdp.year)
    if measure == "gdp_per_person":
        return None if gdp.per_person is None else _Sum(gdp.per_person, gdp.currency, gdp.year)
    return _Sum(figures.values[measure] * money.unit.scale, money.unit.currency, money.year)


def _in_one_unit(voice: Voice, sums: Sequence[_Sum | None]) -> tuple[list[Value], str]:
    """Returns the sums as values, and their unit. Sums in unlike moneys name theirs, and have no rank."""
    known = [money for money in sums if money]
    if len({(money.currency, money.year) for money in known}) != 1:
        return [_with_its_money(voice, money) if money else Value(NO_FIGURE) for money in sums], ""
    smallest = min(known, key=lambda money: money.amount)
    unit = unit_for(smallest.amount, Unit(1, smallest.currency), at_least=1)
    values = [
        Value(voice.significant(money.amount / unit.scale), money.amount) if money else Value(NO_FIGURE)
        for money in sums
    ]
    return values, voice.unit_of_year(unit, smallest.year)


def _with_its_money(voice: Voice, money: _Sum) -> Value:
    amount = voice.money(money.amount, Unit(1, money.currency))
    return Value(voice.say("format.unit_of_year", unit=amount, year=voice.year(money.year, short=True)))


def _with_classes(
    voice: Voice, values: Sequence[Value], mapped: Sequence[bool], equal_widths: bool
) -> tuple[list[Value], list[tuple[int, str]]]:
    """Returns the values with their classes, and the legend.

    Classes hold about as many provinces each. With `equal_widths` they are equally wide instead, so that a
    crowd of nearly equal estimates gets one colour. Figures that read alike always share a class.
    """
    ranked = sorted(
        (value.number, value.text)
        for value, shown in zip(values, mapped, strict=True)
        if shown and value.number is not None
    )
    counts = Counter(text for _, text in ranked)  # from the lowest figure
    if len(counts) < 2:
        return list(values), []
    steps: dict[str, int] = {}
    members: dict[int, list[str]] = {}
    numbers = {text: number for number, text in ranked}
    lowest, highest, below = ranked[0][0], ranked[-1][0], 0
    for text, count in counts.items():
        if equal_widths:
            position = (numbers[text] - lowest) / (highest - lowest)
        else:
            position = (below + count / 2) / len(ranked)
        steps[text] = min(int(CLASSES * position), CLASSES - 1)
        members.setdefault(steps[text], []).append(text)
        below += count
    classed = [
        replace(value, step=steps.get(value.text)) if shown else value
        for value, shown in zip(values, mapped, strict=True)
    ]
    return classed, [(step, voice.between(texts[0], texts[-1])) for step, texts in members.items()]
