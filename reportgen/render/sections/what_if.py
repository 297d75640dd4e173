"""The section of a province's page that tries out new demand, and leads to the scenario page."""

from collections.abc import Iterable
from math import floor, log10

from reportgen.analysis.impact import effects_per_unit
from reportgen.analysis.scenarios.address import scenario_address
from reportgen.inputs.model import Unit
from reportgen.render.document import Block, Link, Links, Paragraph, Section, Widget
from reportgen.render.language.voice import unit_for
from reportgen.render.older_releases.explorer import OLD_SCRIPT, keeps_old_explorer, old_explorer
from reportgen.render.sections.author import ROUND_SUM, Author

NATION_IN_LINK_UNITS = (
    100_000  # an address's unit is the largest in which the nation's output reads this much
)


def what_if_section(author: Author) -> Section:
    voice, page = author.voice, scenario_address(author.report.province.slug)
    blocks: list[Block] = [
        Links([Link(voice.say("scenario.page.from_explorer"), f"{voice.language}/{page}")]),
        Paragraph(voice.prose("whatif.intro")),
        _explorer(author),
        Paragraph(voice.prose("whatif.limits"), "note"),
    ]
    return Section("what-if", voice.say("whatif.title"), blocks, site_only=True)


def explorer_script(author: Author) -> str:
    """Returns the path of the script that goes with the explorer's template."""
    return OLD_SCRIPT if keeps_old_explorer(author) else "assets/explorer.js"


def link_worth(author: Author) -> float:
    """Returns what one unit in the explorer's address is in the data files' money."""
    return _link_unit(author).scale / author.report.province.national.unit.scale


def _named_measures(author: Author, measures: Iterable[str]) -> list[str]:
    """Returns the measures without the user's own accounts, which the scenario page shows."""
    return [name for name in measures if author.voice.has(f"effect.{name}")]


def _explorer(author: Author) -> Widget:
    """Returns the explorer. It opens on the best sector for jobs, with up to a tenth of its output."""
    voice, report, money = author.voice, author.report, author.denomination
    if keeps_old_explorer(author):
        return old_explorer(
            author, _sectors(author), _named_measures(author, report.estimate.rates), _link_unit(author)
        )
    measures = _named_measures(author, effects_per_unit(report.estimate))
    has_induced = report.estimate.closed_leontief is not None
    example = next(iter(report.advice.for_jobs), author.ranked("output")[0]["sector"])
    tenth = report.results["output"][example.id] / money.worth / 10
    values = {
        "sectors": _sectors(author),
        "unit": voice.unit_of_year(money.unit, money.year),
        "short_unit": voice.unit(money.unit),
        "worth": money.worth,
        "link_worth": link_worth(author),
        "leading": [name for name in ("employment", "value_added", "output") if name in measures],
        "measures": sorted(measures, key=lambda name: name != "employment"),
        "rounds": ["type1", "direct", "indirect", *(["induced", "total"] if has_induced else [])],
        "example_sector": example.id,
        "example": min(ROUND_SUM, 10 ** floor(log10(tenth))),
    }
    return Widget("explorer.html", values)


def _sectors(author: Author) -> list[tuple[str, str, float]]:
    """Returns each sector's id, label and output."""
    return [(row["sector"].id, author.label(row["sector"]), row["output"]) for row in author.rows]


def _link_unit(author: Author) -> Unit:
    """Returns the unit of amounts in an address: the table's money, scaled to the nation's size."""
    nation = float(author.report.province.as_read.national.output.sum())
    return unit_for(nation, author.report.province.national.unit, at_least=NATION_IN_LINK_UNITS)
