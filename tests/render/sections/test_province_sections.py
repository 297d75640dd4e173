"""A province's sections say only what its accounts can fill."""

import numpy as np
import pytest
from pytest import approx
from support import add_province

from reportgen.analysis.partners import Partner, Side, partners_in, partners_of
from reportgen.analysis.report import Report
from reportgen.analysis.trade_error import trade_error
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.site import Site
from reportgen.render.document import Cell, Chart, Paragraph, Table
from reportgen.render.formats.html import Press
from reportgen.render.language.voice import Voice
from reportgen.render.sections.author import Author
from reportgen.render.sections.dependence import dependence_section
from reportgen.render.sections.linkages import linkage_section
from reportgen.render.sections.partners import partners_section
from reportgen.render.templates import Templates
from reportgen.resources import SHIPPED_PROVINCES


@pytest.fixture(scope="module")
def broad():
    return Author(Report.of(SHIPPED_PROVINCES / "fars"), Voice("en"))


@pytest.fixture(scope="module")
def detailed():
    return Author(Report.of(SHIPPED_PROVINCES / "ilam"), Voice("en"))


def by_id(section):
    return {block.id: block for block in section.blocks if isinstance(block, Chart | Table)}


def words(section):
    return " ".join(str(block.text) for block in section.blocks if isinstance(block, Paragraph))


def column(table, header):
    place = [one.header for one in table.columns].index(header)
    return {row[0].text: row[place].text for row in table.rows}


def test_intensity_by_hand():
    # Three provinces and the remainder. The partners' sizes are 90, 30, 10 and 10: 50 without the first.
    flows = np.array([[0, 8, 10, 2], [40, 0, 0, 8], [50, 22, 0, 0], [0, 0, 0, 0.0]])
    (third, second), remainder = partners_in(flows, 0, PROVINCES[:3])
    assert (third.place, second.place, remainder) == (PROVINCES[2], PROVINCES[1], approx(0.1))
    assert (third.share, third.share_by_size, third.intensity) == approx((0.5, 0.2, 2.5))
    assert (second.share, second.share_by_size, second.intensity) == approx((0.4, 0.6, 2 / 3))


def test_a_partner_stands_out_only_if_it_is_both_intense_and_of_some_weight():
    giant, near, nearest, speck = (
        Partner(place, *shares)
        for place, shares in zip(
            PROVINCES, [(0.3, 0.25), (0.08, 0.05), (0.06, 0.02), (0.01, 0.001)], strict=False
        )
    )
    assert Side(1, 1, (giant, near, nearest, speck), 0).beyond_size == [nearest, near]


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_largest_partner_is_no_finding_and_a_neighbour_is(broad, language):
    press, partners, error = (
        Press(language, Templates(), Site()),
        partners_of(broad.report.estimate),
        trade_error(),
    )
    voice, largest, closest = press.voice, partners.purchases.partners[0], partners.purchases.beyond_size[0]
    assert (largest.place.slug, closest.place.slug) == ("tehran", "bushehr")
    section = partners_section(Author(broad.report, voice))
    chart = by_id(section)["partners-map"]
    assert voice.text(largest.place.name) not in words(section) + chart.title
    assert f"{voice.text(closest.place.name)} ({voice.share(closest.share)}" in words(section)
    assert voice.share_range(error.least, error.most) in words(section)
    for narrow in (False, True):
        svg = press.chart(chart, narrow).svg
        assert svg.count("<path") == 62 and svg.count(voice.say("sea.persian_gulf")) == 2


def test_without_a_partner_that_stands_out_there_is_no_map(broad, monkeypatch):
    monkeypatch.setattr("reportgen.analysis.partners.NOTABLE_INTENSITY", 10)
    section = partners_section(broad)
    assert "partners-map" not in by_id(section) and "No partner" in words(section)


def test_broad_accounts_get_one_table_of_leakage_and_no_word_of_key_sectors(broad, detailed):
    def tables(author):
        return {**by_id(dependence_section(author)), **by_id(partners_section(author))}

    of_leakage = {"destination-table", "policy-table", "landing-table"}
    assert of_leakage & tables(broad).keys() == {"policy-table"} and of_leakage <= tables(detailed).keys()
    assert "Largest import behind it" not in [one.header for one in tables(broad)["policy-table"].columns]
    assert "key" not in words(linkage_section(broad)) and "key" in words(linkage_section(detailed))


def test_no_imports_have_no_foreign_share_and_no_small_share_reads_as_zero(broad):
    table = by_id(dependence_section(broad))["origin-table"]
    assert column(table, "Imported as inputs")["Construction"] == "0.0"
    assert column(table, "Part from abroad")["Construction"] == "–"
    assert column(table, "Share of the total")["Construction"] == "<0.1%"


def test_manufacturing_as_one_line_is_no_finding_and_a_trace_of_imports_has_no_foreign_share():
    blocks = by_id(dependence_section(Author(Report.of(SHIPPED_PROVINCES / "qom"), Voice("en"))))
    amounts = column(blocks["origin-table"], "Imported as inputs")
    assert next(iter(amounts)) == "Manufacturing" and "Manufacturing" not in blocks["import-origin"].title
    assert (
        amounts["Construction"] != "0"
        and column(blocks["origin-table"], "Part from abroad")["Construction"] == "–"
    )


def test_a_negligible_line_is_named_under_the_table_and_not_ranked(project):
    accounts = "sector,name_en,output\nA,Farming,50\nB,Workshop,0.05\nC,Services,60\n"
    author = Author(Report.of(add_province(project, "tiny", accounts)), Voice("en"))
    table = author.table("multipliers", author.ranked("output"), {"output": author.amounts("output")})
    assert [row[0].text for row in table.rows] == ["Services", "Farming"] and "Workshop" in table.notes[-1]
    assert len(author.ranked("output", present_only=False)) == 3


def test_a_column_that_reads_the_same_in_every_row_is_left_out(broad):
    columns = {"output": broad.amounts("output"), "main_import": lambda row: Cell("Manufacturing")}
    table = broad.table("policy", broad.ranked("output"), columns)
    assert [one.header for one in table.columns] == ["Sector", "Output"] and len(table.rows[0]) == 2


def test_a_hub_is_stated_with_the_measure_that_ranks_it(detailed):
    results, hubs = detailed.report.results, detailed.report.findings.hubs
    on_others = results["backward_weighted"] * results["spillover_multiplier"] / results["output_multiplier"]
    assert hubs and [hub.pull for hub in hubs] == approx(
        [on_others[h.sector.id] / on_others.mean() for h in hubs]
    )
    assert f"{hubs[0].sector.name.en} ({hubs[0].pull:.1f} times" in words(linkage_section(detailed))
