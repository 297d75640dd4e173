"""A province's headline, messages, chart and advice, with which its brief and its report open."""

from dataclasses import dataclass
from functools import cached_property

from reportgen.analysis.narrative.story import Story
from reportgen.analysis.scenarios.address import scenario_address
from reportgen.core.sections import AGRICULTURE, EXTRACTION, MANUFACTURING
from reportgen.inputs.statistics import POPULATION_YEAR, SHARES_YEAR, Profile
from reportgen.render.charts.bars import Bar
from reportgen.render.document import Block, Bullets, Chart, FindingList, Link, Paragraph
from reportgen.render.language.prose import Prose
from reportgen.render.sections.author import Author
from reportgen.render.sections.standing import exposure_message, known_for_message, level, standing_message

BARS = 4
# The part of the economy that each headline from a province's own accounts is about.
HEADLINED_SECTIONS = {"own.extraction": EXTRACTION, "own.factories": MANUFACTURING, "own.farms": AGRICULTURE}


@dataclass(frozen=True, eq=False)
class Messages:
    author: Author

    @property
    def story(self) -> Story:
        return self.author.report.story

    @cached_property
    def headline(self) -> str:
        story = self.story
        values = self._official_values(story.official) if story.official else self._values_of_accounts()
        return str(self.author.opening(f"headline.{story.kind}", **values))

    def findings(self) -> FindingList:
        found = [message(self.author) for message in (standing_message, known_for_message, exposure_message)]
        return FindingList([finding for finding in found if finding])

    def scenario_link(self) -> Link | None:
        """Returns the link to the stress test that the last message tells of."""
        exposure, voice = self.story.exposure, self.author.voice
        if exposure is None:
            return None
        address = scenario_address(self.author.report.province.slug, [exposure.test.event])
        return Link(voice.say("opening.stress.link"), f"{voice.language}/{address}")

    def chart(self) -> Chart:
        official = self.story.official
        return self._shares_of_the_nation(official) if official else self._beside_the_nation()

    def advice(self) -> Block:
        author = self.author
        if not author.report.may_recommend:
            return Paragraph(author.voice.prose("action.withheld"))
        items = [
            author.opening(
                f"advice.{action.kind}", sector=action.sector and author.voice.name(action.sector.name)
            )
            for action in author.report.advice.actions
        ]
        return Bullets(items) if items else Paragraph(author.opening("advice.none"))

    def _official_values(self, profile: Profile) -> dict[str, object]:
        voice, told = self.author.voice, self.story.headlined
        return {
            "size_rank": voice.ordinal(profile.rank("gdp_share")),
            "head_rank": voice.ordinal(profile.rank("gdp_per_head")),
            "level": level(self.author, profile.gdp_per_head),
            "level_without_oil": level(self.author, profile.gdp_per_head_without_oil),
            "of_nation": voice.share(profile.gdp_share),
            "industry_times": voice.number(profile.sector_shares["industry"] / profile.population_share, 1),
            "farm_times": voice.number(profile.sector_shares["agriculture"] / profile.gdp_share, 1),
            "share": voice.share(told.share) if told else "",
            "rank": voice.ordinal(told.rank) if told else "",
        }

    def _values_of_accounts(self) -> dict[str, object]:
        voice, story, makeup = self.author.voice, self.story, self.story.makeup
        values: dict[str, object] = {"of_nation": voice.share(makeup.economy.share_of_nation, 1)}
        if story.kind in HEADLINED_SECTIONS:
            part = makeup.within(HEADLINED_SECTIONS[story.kind])
        elif makeup.specialities:
            part, values["sector"] = (
                makeup.of(makeup.specialities[0]),
                voice.name(makeup.specialities[0].name),
            )
        else:
            return values
        return values | {"share": voice.share(part.share), "times": voice.number(part.quotient, 1)}

    def _shares_of_the_nation(self, profile: Profile) -> Chart:
        """Returns a chart of official figures alone: its shares of the four sectors and of people."""
        author, voice = self.author, self.author.voice
        bars = [
            Bar(voice.say(f"opening.official.{name}"), [share], voice.percent(share, 1))
            for name, share in profile.sector_shares.items()
        ]
        people = voice.say(
            "chart.of_the_nation.reference",
            share=voice.percent(profile.population_share, 1),
            year=voice.year(POPULATION_YEAR, short=True),
        )
        title = voice.say(
            "chart.of_the_nation.title", name=self._name, year=voice.year(SHARES_YEAR, short=True)
        )
        return author.bar_chart("of_the_nation", title, bars, reference=(profile.population_share, people))

    def _beside_the_nation(self) -> Chart:
        """Returns a chart of the accounts' shares of value added, each with the nation's."""
        author, makeup, voice = self.author, self.story.makeup, self.author.voice
        largest = makeup.largest(makeup.roles.sound)
        # What the province is known for belongs on the chart, even if it is not among the largest.
        shown = list(dict.fromkeys([*makeup.specialities[:1], *largest]))[:BARS]
        bars = []
        for sector in (one for one in largest if one in shown):
            part = makeup.of(sector)
            figures = voice.say(
                "chart.against_nation.figures",
                own=voice.percent(part.share),
                nation=voice.percent(part.national_share),
            )
            bars.append(Bar(author.label(sector), [part.share], figures, marker=part.national_share))
        title, series, marker = (
            voice.say(f"chart.against_nation.{key}", name=self._name) for key in ("title", "bar", "marker")
        )
        return author.bar_chart("against_nation", title, bars, series=[series], marker=marker)

    @property
    def _name(self) -> Prose:
        return self.author.opening("name")
