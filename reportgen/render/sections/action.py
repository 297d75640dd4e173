"""The evidence on supplies: which goods could be made locally, and on which production rests."""

from reportgen.analysis.indicators import NO_BASE_QUOTIENT
from reportgen.analysis.narrative.roles import SIZEABLE
from reportgen.core.imports import SUBSTITUTED_SHARE
from reportgen.render.document import Block, Cell, Paragraph, Section
from reportgen.render.language.voice import NO_FIGURE
from reportgen.render.sections.author import Author

FEWEST_BARS = 3


def action_section(author: Author) -> Section | None:
    """Returns the section, or None: indicative data supports no advice, and broad accounts name no good."""
    voice, report = author.voice, author.report
    rankings = report.findings.rankings
    if not report.may_recommend or report.is_broad:
        return None
    if not rankings["exposure"].sectors and not rankings["substitution_gain"].sectors:
        return None
    total, replaceable = report.findings.economy["output"].value, rankings["substitution_gain"].sectors
    gain = author.amounts("substitution_gain")
    columns = {
        "import_origin": author.amounts("import_origin"),
        "from_abroad": author.from_abroad,
        "exposure_share": lambda row: Cell(voice.percent(row["exposure"] / total, 1), row["exposure"]),
    }
    if replaceable:
        columns["substitution_gain"] = lambda row: (
            gain(row) if row["sector"] in replaceable else Cell(NO_FIGURE)
        )
    rule = {"quotient": voice.trimmed(NO_BASE_QUOTIENT), "least": voice.percent(SIZEABLE)}
    blocks: list[Block] = [Paragraph(voice.prose("action.exposure"))]
    if len(rankings["exposure"].sectors) >= FEWEST_BARS:
        blocks.append(author.ranking_chart("exposure", author.amount))
    if replaceable:
        blocks.append(
            Paragraph(voice.prose("action.replacing", share=voice.share(SUBSTITUTED_SHARE), **rule))
        )
    listed = {*replaceable, *rankings["exposure"].sectors}
    rows = [row for row in author.ranked("exposure", present_only=False) if row["sector"] in listed]
    return Section("action", voice.say("action.title"), [*blocks, author.table("action", rows, columns)])
