"""The province's trade with the others, and where the effect of new demand lands.

Large provinces are everyone's largest partners, which says nothing of this one. So the section names only the
partners that matter more than their size would suggest.
"""

from functools import partial

from reportgen.analysis.country import NOTABLE_GAP, NOTABLE_SHORTFALL
from reportgen.analysis.partners import NOTABLE_INTENSITY, NOTABLE_SHARE, Partners, Side, partners_of
from reportgen.analysis.trade_error import trade_error
from reportgen.render.addresses import pair_address
from reportgen.render.charts.map import MAP_FILE, outlines
from reportgen.render.charts.partner_maps import Panel, Shading, partner_maps
from reportgen.render.document import (
    Block,
    Cell,
    Chart,
    Column,
    Heading,
    Link,
    Links,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.language.voice import Voice
from reportgen.render.sections.author import PER_DEMAND, Author, sector_column

MOST_NAMED = 3
LEAST_UNASSIGNED = 0.01  # a smaller share goes unmentioned


def partners_section(author: Author) -> Section | None:
    """Returns the section, or None for a province outside the national model."""
    partners, voice = partners_of(author.report.estimate), author.voice
    if partners is None:
        return None
    blocks: list[Block] = [Paragraph(_totals(author, partners)), Paragraph(_beyond_size(voice, partners))]
    if partners.purchases.beyond_size or partners.sales.beyond_size:
        blocks.append(_maps(author, partners))
    blocks += [_partners_table(voice, partners), Paragraph(_basis(voice, partners), "note")]
    blocks.append(_link_to_pairs(voice, partners))
    if not author.report.is_broad:
        blocks += [
            Heading(voice.say("partners.landing_title")),
            Paragraph(voice.prose("partners.landing_by_sector")),
            _landing_table(author, partners),
        ]
    return Section("partners", voice.say("partners.title"), blocks)


def _sides(partners: Partners) -> dict[str, Side]:
    return {"suppliers": partners.purchases, "customers": partners.sales}


def _totals(author: Author, partners: Partners) -> Prose:
    """Returns what the province buys and sells, and how much of it the model cannot place."""
    voice, parts = author.voice, []
    falls_short = partners.shortfall > NOTABLE_SHORTFALL
    for role, side in _sides(partners).items():
        sums = {"provinces": author.money(side.with_provinces), "abroad": author.money(side.abroad)}
        parts.append(voice.prose(f"partners.{role}.total", **sums))
        if side.unassigned >= LEAST_UNASSIGNED:
            whose = "unaccounted" if falls_short else "unassigned"
            parts.append(voice.prose(f"partners.{role}.{whose}", share=voice.share(side.unassigned)))
    if falls_short:
        parts.append(voice.prose("partners.shortfall", share=voice.share(partners.shortfall)))
    if partners.discrepancy > NOTABLE_GAP:
        parts.append(voice.prose("partners.unbalanced", share=voice.share(partners.discrepancy)))
    return sentences(*parts)


def _beyond_size(voice: Voice, partners: Partners) -> Prose:
    """Returns the sentences that name the partners who stand out, or say that none does."""
    parts = []
    for role, side in _sides(partners).items():
        named = [
            voice.prose(
                "partners.beyond_size",
                name=partner.place.name,
                share=voice.share(partner.share),
                by_size=voice.share(partner.share_by_size),
            )
            for partner in side.beyond_size[:MOST_NAMED]
        ]
        if named:
            parts.append(voice.prose(f"partners.{role}.notable", partners=voice.listed(named)))
    return sentences(voice.prose("partners.by_size"), *(parts or [voice.prose("partners.none_notable")]))


def _maps(author: Author, partners: Partners) -> Chart:
    """Returns the maps of suppliers and of customers, titled by the closest partner."""
    voice, drawn = author.voice, outlines(author.voice.templates.path(MAP_FILE))
    panels = []
    for role, side in _sides(partners).items():
        shadings = {
            partner: Shading(partner.place.hasc, voice.text(partner.place.name), partner.intensity)
            for partner in side.partners
        }
        named = [shadings[partner] for partner in side.beyond_size[:MOST_NAMED]]
        panels.append(Panel(voice.say(f"chart.partners.{role}"), list(shadings.values()), named))
    own = Shading(partners.place.hasc, voice.text(author.report.province.config.name), 0)
    closest = max(
        (shading for panel in panels for shading in panel.named), key=lambda shading: shading.intensity
    )
    reading = voice.say(
        "chart.partners.how_to_read",
        times=voice.trimmed(NOTABLE_INTENSITY),
        least=voice.say("format.share", value=voice.trimmed(100 * NOTABLE_SHARE)),
    )
    # The isolate marks keep the credit's Latin letters and brackets in order within Persian text.
    credit = voice.say("map.credit", source=f"\u2066{drawn.credit}\u2069") if drawn.credit else None
    return Chart(
        "partners-map",
        voice.say("chart.partners.closest", name=closest.name),
        voice.say("chart.partners.intensity"),
        str(sentences(reading, credit)),
        partial(partner_maps, panels=panels, outlines=drawn, own=own),
    )


def _partners_table(voice: Voice, partners: Partners) -> Table:
    """Returns each other province's share and intensity, in purchases and in sales."""
    customers = {partner.place: partner for partner in partners.sales.partners}
    rows = []
    for supplier in partners.purchases.partners:
        trade_page = pair_address(voice.language, partners.place, supplier.place)
        row = [Cell(voice.text(supplier.place.name), link=trade_page)]
        for partner in (supplier, customers[supplier.place]):
            row.append(Cell(voice.percent(partner.share, 1), partner.share))
            row.append(Cell(voice.number(partner.intensity, 1), partner.intensity))
        rows.append(row)
    headers = ("purchases", "purchases_intensity", "sales", "sales_intensity")
    columns = [
        Column(voice.say("column.province"), numeric=False),
        *(Column(voice.say(f"table.partners.{header}")) for header in headers),
    ]
    return Table(
        "partners-table", voice.say("table.partners.title"), columns, rows, by_sector=False, folded=True
    )


def _link_to_pairs(voice: Voice, partners: Partners) -> Links:
    """Returns a link to the trade page, opened on the partner that stands out most, or else the largest."""
    first = [*partners.purchases.beyond_size, *partners.sales.beyond_size, *partners.purchases.partners][0]
    address = pair_address(voice.language, partners.place, first.place)
    return Links([Link(voice.say("pairs.title"), address, voice.say("pairs.subtitle"))])


def _landing_table(author: Author, partners: Partners) -> Table:
    """Returns where new demand for each sector ends up: here, in other provinces, or abroad."""
    voice, parts = author.voice, ("here", "elsewhere", "abroad")
    sectors = [row["sector"] for row in author.ranked("output")]
    rows = []
    for sector in sectors:
        values = [getattr(partners.by_sector[sector.id], part) for part in parts]
        rows.append(
            [
                Cell(author.label(sector)),
                *(Cell(voice.number(PER_DEMAND * value, 1), value) for value in values),
            ]
        )
    return Table(
        "landing-table",
        voice.say("table.landing.title"),
        [
            sector_column(voice),
            *(Column(voice.say(f"table.landing.{part}")) for part in parts),
        ],
        rows,
        voice.say("table.landing.subtitle"),
        [voice.say("table.landing.note"), *author.table_notes(sectors)],
        minor=True,
    )


def _basis(voice: Voice, partners: Partners) -> Prose:
    """Returns the note on how the flows are modelled, and how far that has erred."""
    error, left_out = trade_error(), [voice.text(place.name) for place in partners.left_out]
    measured = voice.prose(
        "partners.basis",
        count=error.data_sets,
        misplaced=voice.share_range(error.least, error.most),
        first=voice.share(error.first_right),
    )
    return sentences(
        measured, voice.prose("partners.left_out", names=voice.listed(left_out)) if left_out else None
    )
