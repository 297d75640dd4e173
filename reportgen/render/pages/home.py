"""The home page: an atlas of the provinces, what each of them makes, and the verdicts on their studies."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from reportgen.analysis.scenarios.address import FOLDER as SCENARIOS
from reportgen.analysis.summary import Common, Summary, comparable_groups
from reportgen.inputs.model import Unit
from reportgen.inputs.province.paper import study_path
from reportgen.render.addresses import PAIRS_PATH
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.charts.canvas import text_width
from reportgen.render.charts.heat_map import step_of
from reportgen.render.charts.map import MAP_FILE, outlines
from reportgen.render.charts.map_labels import map_labels
from reportgen.render.document import (
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Link,
    Links,
    Paragraph,
    Section,
    Table,
    Widget,
)
from reportgen.render.formats.html import FONT_FILE
from reportgen.render.language.alphabet import alphabetical
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.statements import grade_name
from reportgen.render.language.voice import Voice
from reportgen.render.older_releases.home_map import graded_map
from reportgen.render.pages.atlas import Atlas, Entry
from reportgen.render.sections.comparison import (
    study_columns,
    study_row,
)
from reportgen.render.templates import Templates

LEADERS = 3  # the provinces that the opening sentence names
MOST_COLUMNS = 8  # of sectors, in the table of what provinces make
MOST_OPEN_ROWS = 12  # with more provinces, that table folds away
MOST_LARGE_LABELS = 10  # with more provinces, their names on the map are small
LARGE_LABEL, SMALL_LABEL = 10, 8  # font sizes on the map


def home_document(
    voice: Voice,
    title: str,
    entries: Sequence[Entry],
    more: Sequence[Link],
    templates: Templates,
    workbook: str = "",
) -> Document:
    """Returns the home page. `more` are its last links, and `workbook` is the path of the atlas's."""
    entries = sorted(entries, key=lambda entry: alphabetical(voice.text(entry.summary.name)))
    atlas = Atlas(voice, entries)
    comparisons: list[Block] = []
    for number, group in enumerate(atlas.nations):
        if len(group) > 1 and not any(entry.summary.map_code for entry in group):
            comparisons.append(_import_chart(voice, group, number))
        comparisons.append(_structure_table(voice, group, number))
    opening: list[Block] = [Paragraph(_opening_message(atlas)), _map_widget(atlas, templates, workbook)]
    sections = [
        Section("provinces", voice.say("home.provinces"), opening),
        Section("side-by-side", voice.say("home.side_by_side", count=len(entries)), comparisons),
        Section("studies", voice.say("home.studies"), _studies(voice, entries)),
        Section("more", voice.say("home.more"), [Links([*_tool_links(atlas), *more])]),
    ]
    return Document(
        "", title, voice.say("home.subtitle"), [section for section in sections if section.blocks]
    )


def _opening_message(atlas: Atlas) -> Prose:
    """Returns what the atlas shows at a glance: where GDP is made, and how far apart GDP per head is."""
    if len(atlas.nations) != 1:
        return Prose()
    voice = atlas.voice
    summaries = [entry.summary for entry in atlas.nations[0] if atlas.is_principal(entry)]
    summaries.sort(key=lambda summary: -summary.common.share_of_nation)
    # Among a few provinces, that three of them make most is no news.
    leaders = summaries[:LEADERS] if len(summaries) >= 2 * LEADERS else summaries[:1]
    concentration = voice.prose(
        "home.message.largest",
        count=len(leaders),
        names=voice.listed([voice.text(summary.name) for summary in leaders]),
        share=voice.share(sum(summary.common.share_of_nation for summary in leaders)),
    )
    return sentences(concentration if leaders else None, _gap_per_head(voice, summaries))


def _gap_per_head(voice: Voice, summaries: Sequence[Summary]) -> Prose | None:
    """Returns the lowest and the highest GDP per head, if two provinces have one, in the same money."""
    known = []
    for summary in summaries:
        gdp = summary.figures.gdp if summary.figures else None
        if gdp and gdp.per_person:
            known.append((gdp.per_person, gdp, summary.name))
    if len(known) < 2 or len({(gdp.currency, gdp.year) for _, gdp, _ in known}) > 1:
        return None
    known.sort(key=lambda province: province[0])
    (low, gdp, lowest), (high, _, highest) = known[0], known[-1]
    return voice.prose(
        "home.message.per_head",
        provinces=len(known),
        year=voice.year(gdp.year, short=True),
        low=voice.money(low, Unit(1, gdp.currency)),
        lowest=lowest,
        times=voice.significant(high / low, 2),
        highest=highest,
    )


def _tool_links(atlas: Atlas) -> list[Link]:
    """Returns links to the scenario pages and, for Iran's provinces, to the page of trade between them."""
    voice = atlas.voice
    scenarios, trade = (f"{voice.language}/{folder}/index.html" for folder in (SCENARIOS, PAIRS_PATH))
    links = [Link(voice.say("scenario.page.menu"), scenarios, voice.say("scenario.page.subtitle"))]
    if atlas.on_map:
        links.append(Link(voice.say("pairs.title"), trade, voice.say("pairs.subtitle")))
    return links


def _studies(voice: Voice, entries: Sequence[Entry]) -> list[Block]:
    """Returns a table of the published studies with their two verdicts, or nothing if there is none."""
    by_study: dict[str, list[Summary]] = defaultdict(list)
    for entry in entries:
        by_study[entry.summary.study_slug].append(entry.summary)
    rows = []
    for summaries in by_study.values():
        if (check := summaries[0].check) is None:
            continue
        names = voice.listed([voice.text(summary.name) for summary in summaries])
        page = study_path(check.slug) if check.slug else "validation"  # 0.1.0 wrote no study pages
        rows.append(study_row(voice, check, str(names), f"{voice.language}/{page}/index.html"))
    if not rows:
        return []
    title, subtitle = voice.say("table.studies.title"), voice.say("table.studies.subtitle")
    return [Table("studies-table", title, study_columns(voice), rows, subtitle, by_sector=False)]


def _map_widget(atlas: Atlas, templates: Templates, workbook: str) -> Widget:
    """Returns the map and its table, which `provinces.html` draws."""
    drawn = outlines(templates.path(MAP_FILE)) if atlas.on_map else None
    few = len(atlas.on_map) <= MOST_LARGE_LABELS
    size = LARGE_LABEL if few else SMALL_LABEL
    width_in_ems = partial(text_width, font_file=templates.path(FONT_FILE))
    names = {code: atlas.voice.text(entry.summary.name) for code, entry in atlas.on_map.items()}
    values = {
        "atlas": atlas,
        "entries": atlas.entries,
        "map": drawn,
        "labelled": few,
        "labels": map_labels(drawn, names, size, width_in_ems) if drawn else [],
        "label_size": size,
        "workbook": workbook,
        **graded_map(atlas.on_map),
    }
    return Widget("provinces.html", values)


def _import_chart(voice: Voice, entries: Sequence[Entry], number: int) -> Chart:
    """Returns the chart that stands in for the map where there is none."""
    ranked = sorted((entry.summary for entry in entries), key=lambda summary: -summary.import_share.value)
    bars = [
        Bar(
            voice.say("format.with_value", name=summary.name, value=grade_name(voice, summary.grade)),
            [summary.import_share.value],
            voice.percent(summary.import_share.value),
            strong=summary.grade != "indicative",
        )
        for summary in ranked
    ]
    span = voice.share_range(ranked[-1].import_share.value, ranked[0].import_share.value)
    words = (voice.say(f"chart.overview.{part}", range=span) for part in ("title", "subtitle", "reading"))
    title, subtitle, reading = words
    return Chart(f"imports-{number}", title, subtitle, reading, partial(ranked_bars, bars=bars))


def _structure_table(voice: Voice, entries: Sequence[Entry], number: int) -> Table:
    """Returns each province's value added by sector, beside the nation's in the commonest year."""
    commons = [entry.summary.common for entry in entries]
    years = [entry.summary.year for entry in entries]
    year = max(years, key=years.count)
    nation, groups = commons[years.index(year)].national_shares, comparable_groups(commons)
    by_size = sorted(groups, key=lambda group: -sum(nation[place] for place in group))
    shown = sorted(by_size[:MOST_COLUMNS])

    def shares(values: Sequence[float]) -> list[Cell]:
        totals = [sum(values[place] for place in group) for group in shown]
        return [Cell(voice.percent(total), total, shade=step_of(total, 1)) for total in totals]

    def name(summary: Summary) -> str:
        if summary.year == year:
            return voice.text(summary.name)
        return voice.say("format.with_value", name=summary.name, value=voice.year(summary.year, short=True))

    rows = [
        [Cell(name(entry.summary), link=entry.page), *shares(entry.summary.common.shares)]
        for entry in entries
    ]
    rows.append([Cell(voice.say("word.nation")), *shares(nation)])
    columns = [Column(_group_name(voice, commons, group)) for group in shown]
    notes = []
    if any(entry.summary.grade == "shares" for entry in entries):
        notes.append(voice.say("table.overview.split"))
    if len(groups) < len(nation):
        notes.append(voice.say("table.overview.merged"))
    if len(shown) < len(groups):
        notes.append(voice.say("table.overview.largest", count=len(shown)))
    return Table(
        f"structure-{number}",
        voice.say("table.overview.title"),
        [Column(voice.say("column.province"), numeric=False), *columns],
        rows,
        voice.say("table.overview.basis", year=voice.year(year)),
        notes,
        by_sector=False,
        appendix=len(entries) > MOST_OPEN_ROWS,
    )


def _group_name(voice: Voice, commons: Sequence[Common], group: Sequence[int]) -> str:
    """Returns a column's name. Joined sectors take that of an accounts line that is just those."""
    if len(group) > 1:
        for common in commons:
            for name, sectors in zip(common.line_names, common.joined, strict=True):
                if set(sectors) == set(group):
                    return voice.text(name)
    return " + ".join(voice.text(commons[0].names[place]) for place in group)
