"""Provinces linked by trade: who supplies whom, and where demand ends."""

import pytest
from analysis.by_hand.economies import ThreeValleys, nation, valley
from pytest import approx

from reportgen.analysis import partners
from reportgen.analysis.country import Country
from reportgen.analysis.partners import Partner, Side, partners_in, partners_of
from reportgen.inputs.iran import PROVINCES, match_province


def test_trade_falls_with_the_distance_between_capitals_and_faster_for_goods():
    # A degree is 111.2 km northwards, and that times the cosine of the latitude eastwards:
    #   Tehran-Qom      117 km north,  50 east: 127      Tehran-Mashhad   67 north, 736 east: 739
    #   Shiraz-Mashhad  744 north,    660 east: 994      Shiraz-Qom      559 north, 156 east: 581
    # In this ratio of four flows the sizes cancel. Each distance has 200 km added.
    odds = (739 + 200) * (581 + 200) / ((127 + 200) * (994 + 200))
    names, national = ("tehran", "fars", "qom", "razavi-khorasan"), nation(country="iran")
    country = Country(tuple(map(match_province, names)), tuple(valley(national=national) for _ in names))
    (tehran, shiraz, qom, mashhad), trade = range(4), country.model.trade
    found = trade[tehran, qom] * trade[shiraz, mashhad] / (trade[tehran, mashhad] * trade[shiraz, qom])
    assert found == approx([odds, odds, odds**0.5], rel=0.005)
    assert country.model.output[-1] == approx([1000 - 400, 1000 - 400, 1000 - 200])


@pytest.fixture
def qom(monkeypatch):
    country = ThreeValleys.make()
    monkeypatch.setattr(partners, "country_around", lambda run: country)
    return partners_of(country.runs[0])


def shares(places):
    return {one.place.slug: one.share for one in places}


def test_suppliers_and_customers(qom):
    # Every region buys 20 + 4 + 15 + 10 + 10 + 5 + 6 = 70 from the others. Qom sells only to Yazd.
    assert (qom.purchases.with_provinces, qom.purchases.abroad) == approx((70, 10 + 1 + 5 + 20 + 10 + 2))
    assert (qom.sales.with_provinces, qom.sales.abroad) == approx((40 + 60 + 40, 12 + 20))
    assert shares(qom.purchases.partners) == approx({"fars": 0.75, "yazd": 0.25})
    assert shares(qom.sales.partners) == approx({"yazd": 1, "fars": 0})
    # In units of 70, Fars sells 1.75, Yazd 1.25 and the remainder 0.5, so Fars is half of Qom's market.
    assert [one.intensity for one in qom.purchases.partners] == approx([0.75 / 0.5, 0.25 / (1.25 / 3.5)])


def test_where_a_unit_of_demand_for_hotels_ends(qom):
    # Qom buys 0.08 of flour and 0.02 of crops from the others. A unit of flour leaves 0.6 where it is milled,
    # 0.2 with that region's suppliers of crops, and 0.1 abroad. Fars mills 0.06 of it, and Yazd 0.02.
    landing = qom.by_sector["H"]
    fars, yazd = 0.015 + 0.06 * 0.6, 0.005 + 0.02 * 0.6 + 0.06 * 0.2
    assert landing.here == approx(0.8 + 0.1 * 0.6)
    assert shares(landing.gainers) == approx({"fars": fars, "yazd": yazd})
    assert landing.feedback == approx(0.02 * 0.2 / 2)
    assert landing.elsewhere == approx(fars + yazd + 0.02 * 0.2 / 2)
    assert landing.abroad == approx(0.02 + (0.1 + 0.08) * 0.1)


def test_the_whole_province_weighs_sectors_by_their_final_sales(qom):
    assert qom.landing.here == approx((80 * 1 + 95 * 0.6 + 50 * 0.86) / 225)


@pytest.mark.parametrize(
    ("share", "by_size", "stands_out"),
    [(0.375, 0.25, True), (0.37, 0.25, False), (0.02, 0.001, True), (0.019, 0.001, False)],
)
def test_a_partner_stands_out_by_intensity_and_by_share(share, by_size, stands_out):
    assert bool(Side(1, 1, (Partner(PROVINCES[0], share, by_size),), 0).beyond_size) == stands_out


def test_the_remainders_share_of_a_provinces_sales():
    # Fars sells 0.75 of a region's purchases to Qom, and a whole one to the remainder.
    country = ThreeValleys.make()
    assert partners_in(country.model.trade.sum(-1), 1, country.places)[1] == approx(1 / 1.75)


def test_unsold_offers_and_shortfalls_both_count_as_discrepancy():
    # Each region buys (41, 19, 10) and offers (40, 60, 40), and Fars 200 more of crops. Qom and the remainder
    # each supply 0.5 of a region's purchases, Fars 1.75, and Yazd 1.25: 11.25 more crops than it offers.
    gaps = 2 * (140 - 35) + (340 - 1.75 * 70) + (11.25 + 100 - 1.25 * 29)
    assert ThreeValleys.make().discrepancy == approx(gaps / (4 * 70))
