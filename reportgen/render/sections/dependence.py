"""Import dependence: which products are imported, which sectors buy them, and what new demand draws in.

The studies call these three sides origin, destination and policy sector. Broad accounts have too few lines
for the second to add anything to the third, so it is left out for them.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from reportgen.analysis.frames import import_requirements, policy_table
from reportgen.core.arrays import Array
from reportgen.render.charts.bars import Bar
from reportgen.render.charts.heat_map import heat_map
from reportgen.render.document import Block, Cell, Chart, Heading, Paragraph, Section
from reportgen.render.language.prose import sentences
from reportgen.render.language.voice import NO_FIGURE
from reportgen.render.sections.author import PER_DEMAND, Author, Row

HEAT_MAP_ROWS = 8
USES = ("import_origin", "import_consumption", "import_capital")


def dependence_section(author: Author) -> Section:
    voice, results = author.voice, author.report.results
    total, inputs = results["imports"].sum(), results["import_origin"].sum()
    _, provinces, abroad = author.report.inputs.per_hundred()
    intro = sentences(
        voice.prose("dependence.total", total=author.money(total), inputs=author.money(inputs)),
        voice.prose("dependence.origins", provinces=provinces, abroad=abroad),
    )
    destination = [] if author.report.is_broad else _destination(author)
    blocks = [Paragraph(intro), *_origin(author), *destination, *_policy(author)]
    return Section("imports", voice.say("dependence.title"), blocks)


def _opening(author: Author, side: str) -> list[Block]:
    return [
        Heading(author.voice.say(f"dependence.{side}.title")),
        Paragraph(author.voice.prose(f"dependence.{side}.text")),
    ]


def _origin(author: Author) -> list[Block]:
    """Returns the chart and the table of imports by product."""
    report = author.report

    def over_local_output(row: Row) -> Cell:
        if not row["output"] or row["sector"] in author.negligible:
            return Cell(NO_FIGURE)
        return author.numbers("import_origin_to_output")(row)

    columns = {
        "import_origin": author.amounts("import_origin"),
        "share_of_total": author.shares_of_total("import_origin"),
        "from_abroad": author.from_abroad,
        "import_origin_to_output": over_local_output,
        "import_consumption": author.amounts("import_consumption"),
        "import_capital": author.amounts("import_capital"),
    }
    rows = [
        row
        for row in author.ranked("import_origin", present_only=False)
        if not all(author.is_nothing(row[use]) for use in USES)
    ]
    blocks = [*_opening(author, "origin"), *_origin_chart(author), author.table("origin", rows, columns)]
    if report.roles.manufacturing_is_one_line and report.province.mix is None:
        blocks.append(Paragraph(author.voice.prose("dependence.origin.national_mix"), "note"))
    return blocks


def _origin_chart(author: Author) -> list[Chart]:
    """Returns bars of the most imported inputs, from provinces and from abroad; nothing if there are none."""
    bars = [
        Bar(
            author.label(row["sector"]),
            [row["import_origin_provinces"], row["import_origin_abroad"]],
            author.amount(row["import_origin"]),
        )
        for row in author.leading("import_origin")
        if author.is_imported_input(row)
    ]
    series = [author.voice.say(f"origin.{place}") for place in ("provinces", "abroad")]
    if not bars:
        return []
    return [author.bar_chart("import_origin", author.title("import_origin"), bars, series=series)]


def _destination(author: Author) -> list[Block]:
    """Returns the charts and the table of imported inputs by the sector that buys them."""

    def share_of_inputs(row: Row) -> Cell:
        inputs = row["import_direct"] + row["backward_direct"]
        if not inputs:
            return Cell(NO_FIGURE)
        share = row["import_direct"] / inputs
        return Cell(author.voice.percent(share), share)

    columns = {
        "import_destination": author.amounts("import_destination"),
        "share_of_total": author.shares_of_total("import_destination"),
        "import_to_output": author.percents("import_direct"),
        "share_of_inputs": share_of_inputs,
    }
    return [
        *_opening(author, "destination"),
        author.ranking_chart("import_destination", author.amount),
        _heat_map(author, "flows", author.report.estimate.table.imported_flows, author.amount),
        replace(author.table("destination", author.ranked("import_destination"), columns), minor=True),
    ]


def _policy(author: Author) -> list[Block]:
    """Returns the charts and the table of what 100 of demand for each sector draws in."""
    voice = author.voice
    rows = [
        row | {"import_indirect": row["import_total"] - row["import_direct"]}
        for row in author.ranked("import_total")
    ]
    bars = [
        Bar(
            author.label(row["sector"]),
            [row["import_direct"], row["import_total"] - row["import_direct"]],
            voice.number(PER_DEMAND * row["import_total"], 1),
        )
        for row in author.leading("import_total")
    ]
    series = [voice.say("round.direct"), voice.say("round.indirect")]
    columns = {
        "direct": author.numbers("import_direct", 1, PER_DEMAND),
        "indirect": author.numbers("import_indirect", 1, PER_DEMAND),
        "total": author.numbers("import_total", 1, PER_DEMAND),
        "of_which_abroad": author.numbers("import_total_abroad", 1, PER_DEMAND),
    }
    if main_imports := _main_imports(author, rows):
        columns["main_import"] = lambda row: Cell(main_imports[row["sector"].id])
    return [
        *_opening(author, "policy"),
        author.bar_chart("import_total", author.title("import_total"), bars, series=series),
        *_policy_matrix(author),
        author.table("policy", rows, columns, words=["main_import"]),
    ]


def _main_imports(author: Author, rows: Sequence[Row]) -> dict[str, str]:
    """Returns the largest import behind each sector, by its id; nothing if most have the same one."""
    if author.report.is_broad:
        return {}
    run = author.report.estimate
    requirements, names = import_requirements(run), {}
    for row in rows:
        imports = requirements[row["sector"].id].to_numpy()
        largest = run.sectors[imports.argmax()]
        names[row["sector"].id] = author.label(largest) if imports.max() > 0 else NO_FIGURE
    most_alike = max(Counter(names.values()).values())
    return names if most_alike <= len(names) / 2 else {}


def _policy_matrix(author: Author) -> list[Chart]:
    """Returns the matrix of the most dependent sector, if one can be named. The workbook has the others."""
    voice, report = author.voice, author.report
    leader = report.findings.rankings["import_total"].leader
    if leader is None or report.is_broad:
        return []
    flows = policy_table(report.estimate, leader.id).to_numpy()
    written = partial(voice.number, decimals=1)
    return [_heat_map(author, "policy_matrix", flows, written, sector=voice.name(leader.name))]


def _heat_map(
    author: Author, name: str, flows: Array, written: Callable[[float], str], **words: object
) -> Chart:
    """Returns a chart of flows (products x buyers), titled by the largest one that is fit to name."""
    voice, run, roles = author.voice, author.report.estimate, author.report.roles
    worth_naming = flows * np.outer(roles.specific, roles.nameable) * (1 - np.eye(len(flows)))
    seller, buyer = np.unravel_index(worth_naming.argmax(), flows.shape)
    # The flow that the title names comes first, so that it is on the chart at any width.
    rows = sorted(range(len(flows)), key=lambda row: (row != seller, -flows[row].sum()))[:HEAT_MAP_ROWS]
    columns = sorted(
        np.flatnonzero(run.table.present), key=lambda column: (column != buyer, -flows[:, column].sum())
    )
    labels = [author.label(sector) for sector in run.sectors]
    words |= {"product": voice.name(run.sectors[seller].name), "buyer": voice.name(run.sectors[buyer].name)}
    title, subtitle, reading = (
        voice.say(f"chart.{name}.{part}", unit=author.amount.unit, **words)
        for part in ("title", "subtitle", "reading")
    )
    draw = partial(
        heat_map,
        matrix=flows[rows][:, columns],
        row_names=[labels[row] for row in rows],
        column_names=[labels[column] for column in columns],
        axes=(voice.say("chart.flows.rows"), voice.say("chart.flows.columns")),
        written=written,
    )
    if worth_naming.max() <= 0:
        title = voice.say("rank.import_origin.plain")
    elif flows[seller, buyer] < flows.max():
        title = voice.say(f"chart.{name}.among", **words)
    return Chart(f"import-{name.replace('_', '-')}", title, subtitle, reading, draw)
