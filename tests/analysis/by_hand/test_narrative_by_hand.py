"""The rules of the brief, each on both sides of its threshold, among made-up provinces."""

from dataclasses import replace
from types import SimpleNamespace

import pandas as pd
import pytest
from analysis.by_hand.economies import F, H, M, line, nation_without_inputs, profile, province, sector
from pytest import approx

from reportgen.analysis.estimate import estimate
from reportgen.analysis.narrative import advice, distinctions, exposure, story
from reportgen.analysis.narrative.roles import Roles
from reportgen.analysis.report import Report
from reportgen.inputs import statistics
from reportgen.inputs.scenario.events import Event

# Farms, quarries, mills, smelters, builders, hotels and government: each is a seventh of the nation.
NATION = nation_without_inputs(F="A", Q="B", M="C", S="C", B="F", H="I", G="O")
# GDP per head in these runs from 0.41 to 1.36 of the nation's, with 0.86 and 0.91 in the middle.
OTHERS = {
    f"other-{step}": profile(
        gdp_share=0.04 * (0.41 + 0.05 * step),
        unemployment=0.0525 + 0.005 * step,
        participation=0.35 + 0.005 * step,
        labour_shares={"agriculture": 0.1 + 0.01 * step, "industry": 0.2 + 0.01 * step},
    )
    for step in range(20)
}
OIL = {"gdp_share": 0.08, "gdp_share_without_oil": 0.04, "sector_shares": {"mining": 0.3}}


def report_of(official=None, **outputs):
    """Each activity makes 100 unless it is named."""
    lines = [line(one, outputs.get(one.id, 100)) for one in NATION.activities]
    return Report(estimate(province(*lines, national=NATION, profile=official, generated=True)), {})


def ranked(share, place):
    """A list of all provinces, in which the valley has this share and this place."""
    return {"valley": share} | {slug: 2 * share if at < place - 1 else 1e-6 for at, slug in enumerate(OTHERS)}


@pytest.fixture
def official(monkeypatch):
    """Gives the report of a province with these official figures, and these shares of landmarks."""

    def report(landmarks=None, **figures):
        own = profile(**figures)
        shares = {"factory_output": {"valley": own.population_share}} | (landmarks or {})
        made_up = {
            "profiles": lambda: OTHERS | {"valley": own},
            "national_labour": lambda: statistics.NationalLabour(10_000, unemployment=0.1, participation=0.4),
            "shares_of": lambda landmark: shares.get(landmark.id, {}),
        }
        for module in (statistics, distinctions, story, advice):
            for name in made_up.keys() & vars(module).keys():
                monkeypatch.setattr(module, name, made_up[name])
        return report_of(own)

    return report


@pytest.mark.parametrize(
    ("landmark", "shares", "figures", "counts"),
    [
        ("steel", {"valley": 0.049}, {}, True),  # 1.2 times its 4% of the people is 4.8%
        ("steel", {"valley": 0.047}, {}, False),
        ("steel", {"valley": 0.03}, {"population_share": 0.01}, True),
        ("steel", {"valley": 0.029}, {"population_share": 0.01}, False),  # one small plant
        ("milk", ranked(0.029, 9), {"population_share": 0.01}, True),
        ("milk", ranked(0.034, 4), {}, True),  # a first place needs only 4% / 1.2
        ("milk", ranked(0.033, 4), {}, False),
        ("milk", ranked(0.034, 5), {}, False),
        ("students", ranked(0.061, 1), {}, True),  # 1.5 times, whatever the place
        ("students", ranked(0.059, 1), {}, False),
        ("agriculture", ranked(0.033, 9), {"gdp_share": 0.02}, True),  # 1.6 times its share of GDP
        ("agriculture", ranked(0.031, 9), {"gdp_share": 0.02}, False),
        ("oil", {"valley": 0.3}, OIL, True),
        ("oil", {"valley": 0.3}, {"sector_shares": {"mining": 0.3}}, False),  # mines, not oil
    ],
)
def test_what_counts_as_a_distinction(official, landmark, shares, figures, counts):
    found = official({landmark: shares}, **figures).story.distinctions
    assert [one.id for one in found] == ([landmark] if counts else [])


def test_the_weightiest_distinctions_are_told_after_the_headlines_and_one_of_each_theme(official):
    # Weights are share x log(share / 4%): cars 0.4 x 2.3, port 0.25 x 1.8, milk 0.1 x 0.9, tiles 0.08 x 0.7.
    shares = {"tiles": 0.08, "milk": 0.1, "eggs": 0.09, "port": 0.25, "cars": 0.4}
    found = official({id: {"valley": share} for id, share in shares.items()}).story
    assert [one.id for one in found.distinctions] == ["cars", "port", "milk", "tiles"]
    assert [one.id for one in found.told] == ["port", "cars", "milk"]


@pytest.mark.parametrize(
    ("landmarks", "figures", "headline", "actions"),
    [
        ({}, {}, "per_head", []),
        ({}, OIL, "oil", ["beyond_oil"]),
        ({}, OIL | {"gdp_share_without_oil": 0.03}, "oil_masks", ["beyond_oil"]),
        ({}, OIL | {"unemployment": 0.121}, "oil_without_work", ["beyond_oil", "local_hiring"]),
        ({}, {"unemployment": 0.121}, "per_head", ["public_works"]),
        ({}, {"unemployment": 0.119}, "per_head", []),
        ({}, {"unemployment": 0.15}, "most_unemployed", ["public_works"]),
        ({}, {"gdp_share": 0.15}, "giant", ["giant"]),
        ({}, {"gdp_share": 0.149}, "per_head", []),
        ({"mine_output": {"valley": 0.25}}, {}, "mines", ["mines"]),
        ({"mine_output": {"valley": 0.15}}, {}, "mines_lift", ["mines"]),
        ({"mine_output": {"valley": 0.149}}, {}, "per_head", ["mines"]),
        ({"steel": {"valley": 0.25}, "copper": {"valley": 0.1}}, {}, "steel", ["metals"]),
        ({"agriculture": ranked(0.1, 1)}, {}, "farm_first", []),
        (
            {"agriculture": ranked(0.1, 2), "factory_output": {"valley": 0.03}},
            {},
            "farm_leader",
            ["process_crops"],
        ),
        ({}, {"gdp_share": 0.016}, "poorest", ["poorest"]),
        ({}, {"gdp_share": 0.021, "unemployment": 0.121}, "poor_and_unemployed", ["public_works"]),
        ({}, {"gdp_share": 0.023, "unemployment": 0.121}, "per_head", ["public_works"]),  # fifth from last
        ({}, {"gdp_share": 0.041, "sector_shares": {"industry": 0.051}}, "industry_lifts", []),
        ({}, {"gdp_share": 0.039, "sector_shares": {"industry": 0.051}}, "industrial", []),
        ({}, {"sector_shares": {"industry": 0.049}}, "per_head", []),
        ({}, {"gdp_share": 0.05, "population_share": 0.08}, "large_not_rich", []),
        ({}, {"gdp_share": 0.034, "unemployment": 0.08}, "work_without_wealth", ["productivity"]),
        (
            {},
            {"gdp_share": 0.038, "unemployment": 0.08},
            "per_head",
            [],
        ),  # below the nation, above the median
        (
            {},
            {"gdp_share": 0.03, "labour_shares": {"agriculture": 0.3}},
            "farm_work_earns_little",
            ["farm_earnings"],
        ),
        ({}, {"gdp_share": 0.03, "labour_shares": {"industry": 0.4}}, "industry_workers", ["small_firms"]),
        ({}, {"labour_shares": {"industry": 0.4}, "sector_shares": {"industry": 0.023}}, "per_head", []),
        ({}, {"participation": 0.351}, "per_head", ["participation"]),  # 0.88 of the nation's is 0.352
        ({}, {"participation": 0.353}, "per_head", []),
        ({}, {"sector_shares": {"agriculture": 0.08}}, "farms", []),
    ],
)
def test_headlines_and_advice_from_official_figures(official, landmarks, figures, headline, actions):
    found = official(landmarks, **figures).story
    assert found.kind == headline
    assert [one.kind for one in advice.Advice(found, pd.DataFrame(), None, False).actions] == actions


@pytest.mark.parametrize(
    ("outputs", "headline"),
    [
        ({}, "own.size"),
        ({"Q": 201}, "own.extraction"),  # a quarter of the economy is 200 of 800
        ({"Q": 199}, "own.speciality"),
        ({"M": 168, "S": 168}, "own.factories"),  # 1.4 times 2/7 is 333 of 833
        ({"M": 166, "S": 166}, "own.speciality"),
        ({"F": 151}, "own.farms"),  # 1.4 times 1/7 is 150 of 750
        ({"H": 125}, "own.speciality"),  # 1.2 times 1/7 is 124.1 of 724.1
        ({"H": 124}, "own.size"),
        ({"G": 300, "B": 300}, "own.size"),  # no economy lives on its own government or builders
    ],
)
def test_headlines_from_a_users_own_accounts(outputs, headline):
    assert report_of(**outputs).story.kind == headline


def test_specialities_are_ordered_by_their_excess_share_and_not_by_their_quotient():
    # Of 700, factories have 350 against the nation's 200, and hotels 200 against 100.
    lines = [line("F", 50), line("Q", 0), line("MS", 350), line("B", 50), line("H", 200), line("G", 50)]
    makeup = Report(estimate(province(*lines, national=NATION)), {}).story.makeup
    assert [one.id for one in makeup.specialities] == ["MS", "H"]
    assert vars(makeup.within("C")) == approx(
        {"share": 0.5, "national_share": 2 / 7, "jobs": None, "of_nation": 350 / 2000}
    )
    assert [name for name, _ in makeup.groups[:2]] == ["manufacturing", "services"]


def test_jobs_are_advised_where_orders_can_make_them_the_most_first():
    rates = pd.DataFrame({"employment_multiplier": [5, 9, 2, 0, 4, 3, 8]})
    found = advice.Advice(report_of().story, rates, None, False)
    assert [one.id for one in found.for_jobs] == ["F", "B", "H", "M"]


def test_a_sector_is_sizeable_only_by_both_output_and_value_added():
    # Mills have 2% of output, but 8 of 908 of value added.
    run = estimate(province(line(F, 580), line(M, 20), line(H, 400)), "slq")
    assert Roles(run).sizeable.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("first", "is_catch_all"),
    [
        (sector("FQMS"), False),  # three sections
        (sector("FQMB"), True),
        (sector("H", "Other services"), True),
        (sector("H", "سایر خدمات"), True),
        (sector("H", "Restaurants"), False),
    ],
)
def test_a_catch_all_is_known_by_its_name_or_by_its_four_sections(first, is_catch_all):
    lines = [line(first, 100), *(line(one, 100) for one in NATION.activities if one.id not in first.id)]
    assert Roles(estimate(province(*lines, national=NATION))).catch_all[0] == is_catch_all


@pytest.fixture
def exposure_of(monkeypatch):
    """Gives the exposure of a province with GDP of 700. In three others, each test costs 7, 14 and 28."""

    def greatest(official=None, **costs):
        own, others = report_of(official).estimate, [report_of().estimate for _ in range(3)]
        everyone = {own: costs} | {
            run: dict.fromkeys(costs, (cost, cost)) for run, cost in zip(others, (7, 14, 28), strict=True)
        }
        events = {
            "fuel": Event("price", M, 1),
            "drought": Event("output", F, -1),
            "power": Event("cut", M, -1),
        }

        def tests(run):
            return {
                name: SimpleNamespace(
                    name=name, event=events[name], amount=cost, cost=cost, low=low, most_hit=()
                )
                for name, (cost, low) in everyone[run].items()
            }

        monkeypatch.setattr(exposure, "stress_tests", tests)
        return exposure.greatest_exposure(own, SimpleNamespace(runs=others))

    return greatest


@pytest.mark.parametrize(
    ("name", "cost", "low", "stands_out"),
    [
        ("drought", 28, 14.1, True),
        ("drought", 28, 13.9, False),
        ("power", 21.1, 1, True),  # a cut's upper bound must pass the median by a half
        ("power", 20.9, 20, False),
        ("fuel", 18.3, 18.3, True),  # accounts without ranges still leave the error of recipes, e^0.26 = 1.3
        ("fuel", 18.0, 18.0, False),
    ],
)
def test_an_exposure_stands_out_only_beyond_its_error(exposure_of, name, cost, low, stands_out):
    found = exposure_of(**{name: (cost, low)})
    assert (found.share, found.median) == approx((cost / 700, 14 / 700))
    assert found.stands_out == stands_out


def test_a_sure_exposure_comes_before_a_larger_unsure_one(exposure_of):
    found = exposure_of(drought=(56, 10), fuel=(28, 20))
    # The others' logs are log 2 apart, so their deviation is log 2 x (2/3)^0.5.
    assert (found.test.name, found.unusualness) == ("fuel", approx(1.5**0.5))


@pytest.mark.parametrize(("lowest", "named"), [(115, ["Q"]), (113, [])])
def test_a_mainstay_passes_the_median_even_at_the_low_end_of_its_range(lowest, named):
    # The median province's quarries are a seventh of it, which here would be 114.3 of 800.
    place = report_of(Q=200).province.as_read
    lines = [replace(one, output_low=lowest) if one.sector.id == "Q" else one for one in place.lines]
    makeup = Report(estimate(replace(place, lines=tuple(lines))), {}).story.makeup
    country = SimpleNamespace(runs=[report_of(Q=output).estimate for output in (0, 100, 900)])
    assert [one.id for one in exposure.mainstays(makeup, country)] == named


def test_an_oil_provinces_exposure_is_a_share_of_its_other_value_added(exposure_of):
    found = exposure_of(profile(**OIL), fuel=(30, 30))
    assert (found.share, found.without_oil) == (approx(30 / 600), True)


def test_a_slice_of_a_line_and_the_bulk_of_manufacturing_are_not_named_as_goods():
    place = province(*(line(ids, 100) for ids in ("F", "Q", "MS", "BHG")), national=NATION)
    assert Roles(estimate(place)).specific_goods.tolist() == [True, True, False, False]
    assert Roles(estimate(place, sectors=NATION.activities)).sound.tolist() == [True, True] + [False] * 5


def test_advice_on_the_economy_leaves_room_for_its_people(official):
    found = official({"port": {"valley": 0.2}, "steel": {"valley": 0.1}}, **OIL, unemployment=0.121).story
    actions = advice.Advice(found, pd.DataFrame(), None, False).actions
    assert [one.kind for one in actions] == ["beyond_oil", "port", "local_hiring"]


def test_a_users_own_accounts_replace_the_official_share_of_farming(official):
    place = official({"agriculture": ranked(0.1, 1), "steel": {"valley": 0.1}}).province.as_read
    own = replace(place, config=place.config.model_copy(update={"generated": False}))
    assert [one.id for one in Report(estimate(own), {}).story.distinctions] == ["steel"]


@pytest.mark.parametrize(("basis", "named"), [("official", [("jobs", "B")]), ("modelled", [])])
def test_advice_for_jobs_names_neither_farms_nor_a_modelled_line(basis, named):
    lines = [line(one, 100, basis=basis) for one in NATION.activities]
    found = Report(estimate(province(*lines, national=NATION)), {}).story
    rates = pd.DataFrame({"employment_multiplier": [5, 9, 2, 0, 4, 3, 8]})
    unranked = SimpleNamespace(leader=None, sectors=())
    findings = SimpleNamespace(rankings=dict.fromkeys(("exposure", "substitution_gain"), unranked), hubs=())
    assert [
        (one.kind, one.sector.id) for one in advice.Advice(found, rates, findings, False).actions
    ] == named
