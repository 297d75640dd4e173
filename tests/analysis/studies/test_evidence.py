"""What counts as evidence: baselines, one vote for a column, misprints, and a study's conclusions."""

import pytest
from pytest import approx
from studied import shipped_study
from support import add_province, write

from reportgen.analysis.studies import verdicts
from reportgen.analysis.studies.compare import Study
from reportgen.analysis.studies.model import Comparison, Pair, Subject, conclusions_verdict
from reportgen.analysis.studies.tables import our_column
from reportgen.errors import InputError
from reportgen.render.language.check_wording import reason_text
from reportgen.render.language.voice import Voice
from reportgen.render.sections.comparison import overall_verdict
from reportgen.sheets.text import Text

WORDS = 'text = { en = "So it is.", fa = "چنین است." }\n'


def shipped(slug):
    return shipped_study(slug).check


def compared(check, indicator):
    return next(comparison for comparison in check.comparisons if comparison.indicator == indicator)


def study(project, paper="", extra="", **indicators):
    rows = [
        f"1,{name},{sector},{value}\n"
        for name, values in indicators.items()
        for sector, value in zip(["A", "B", "C", ""], values, strict=False)
    ]
    folder = add_province(project, "paper", extra=extra, published="".join(rows))
    write(folder / "study.toml", paper)
    return Study.of(folder)


def row(column, verdict, counted=True):
    subject = Subject("slq")
    return Comparison("1", "", subject, "value", "", None, (), None, verdict, "", None, column, counted)


def misprint(printed, corrected, reason='reason = "total"'):
    place = 'table = "1"\nindicator = "output"\nsector = "A"'
    return f"[[misprints]]\n{place}\nprinted = {printed}\ncorrected = {corrected}\n{reason}\n"


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([*[row("a", "consistent")] * 4, row("b", "differs")], "differs"),
        ([row("a", "consistent"), row("a", "differs")], "differs"),
        ([row("a", "consistent"), row("a", "undecided")], "consistent"),
        ([row("a", "consistent"), row("b", "undecided"), row("c", "differs")], "undecided"),
        ([row("a", "reproduced"), row("b", "differs", counted=False)], "reproduced"),
        ([row("a", "reproduced", counted=False)], "undecided"),
        ([row("a", "not comparable")], "not comparable"),
    ],
)
def test_a_column_has_one_vote(rows, verdict):
    assert verdicts.overall(rows) == verdict


def test_the_national_baseline_by_hand(project):
    # The nation makes 90/110, 150/190 and 270/280 of what it uses of A, B and C.
    foreign = (2 / 11, 4 / 19, 1 / 28)
    columns = ((0.1, 0.3, 0.05), (0.1, 0.2, 0.175), (0, 0.2, 0.15))
    direct = [sum(a * m for a, m in zip(column, foreign, strict=True)) for column in columns]
    (comparison,) = study(project, import_direct=[f"{one:.5f}" for one in direct]).check.comparisons
    national = comparison.baseline("national").statistics
    assert (national.our_mean, national.spearman) == approx((sum(direct) / 3, 1))
    assert comparison.baseline("size").statistics.spearman == approx(-0.5)


def test_an_order_that_size_alone_gives_is_no_evidence(project):
    check = study(project, value_added_rank=(2, 3, 1)).check
    (ranks,) = check.comparisons
    assert (check.verdict, ranks.reason, ranks.matched_by) == ("undecided", "within_rounding", "size")
    assert "sector size alone" in reason_text(Voice("en"), ranks)


def test_two_empty_sets_reproduce_nothing():
    pairs = [Pair(sector, Text("", ""), 0, 0) for sector in "ABC"]
    assert verdicts.judge(pairs, "set", verdicts.statistics(pairs, "set")) == ("undecided", "empty_sets")


def test_an_index_printed_at_the_threshold_leaves_its_sector_out(project):
    check = study(project, backward=("1.100", "1.100", "0.800"), forward=("1.000", "1.200", "0.800")).check
    implied = compared(check, "key_sector")
    assert [(pair.sector, pair.printed) for pair in implied.pairs] == [("B", 1), ("C", 0)]
    assert not implied.counted


def test_a_column_that_fails_the_audit_is_not_comparable_nor_are_its_ranks(project):
    check = study(project, value_added=(150, 5, 36, 56), value_added_rank=(1, 3, 2)).check
    assert [comparison.reason for comparison in check.comparisons] == ["faulty", "faulty"]


@pytest.mark.parametrize("reason", ['reason = "total"', 'reason = "percentage"\npercentage = 30'])
def test_an_evident_correction_is_used_openly(project, reason):
    check = study(project, misprint(300, 30, reason), output=(300, 10, 60, 100)).check
    (comparison,), (correction,) = check.comparisons, check.corrections
    assert (comparison.verdict, comparison.marks, check.faults) == ("reproduced", ("corrected",), ())
    assert (correction.printed, correction.corrected) == (300, 30)


@pytest.mark.parametrize(
    ("paper", "message"),
    [
        (misprint(300, 35), "Only an evident correction"),
        (misprint(300, 30, 'reason = "percentage"\npercentage = 40'), "Only an evident correction"),
        (misprint(300, 30, 'reason = "percentage"'), "needs the study's own figure"),
        (misprint(310, 30), "has no 310 at A"),
        (f'[[conclusions]]\n{WORDS}claim = "largest"\nindicators = ["outptu"]\nof = ["A"]', "mean .output"),
        (f'[[conclusions]]\n{WORDS}claim = "largest"\nindicators = ["output"]\nof = ["Z"]', "names 'Z'"),
        (f'[[conclusions]]\n{WORDS}claim = "largest"\nindicators = ["output"]', "needs `of`"),
    ],
)
def test_a_bad_description_is_refused_by_name(project, paper, message):
    with pytest.raises(InputError, match=rf"study\.toml.*{message}"):
        _ = study(project, paper, output=(300, 10, 60, 100)).check


@pytest.mark.parametrize(
    ("claim", "named", "printed", "own", "standing"),
    [  # our value added is 15, 5 and 36
        ("largest", '["A"]', "holds", "fails", "fails"),
        ("largest", '["A", "B"]', "holds", "partly", "partly"),
        ("smallest", '["B"]', "fails", "holds", "undecided"),  # the smallest sector, so size says so too
        ("figure", '["A"]', "holds", "fails", "fails"),
    ],
)
def test_conclusions_are_tested_on_both_sides(project, claim, named, printed, own, standing):
    paper = f'[[conclusions]]\n{WORDS}claim = "{claim}"\nindicators = ["value_added"]\nof = {named}'
    (found,) = study(project, paper, value_added=(30, 20, 6)).check.claims
    assert (found.printed.outcome, found.own.outcome, found.standing) == (printed, own, standing)


def test_the_shipped_verdicts():
    found = {slug: shipped(slug).verdict for slug in ("ilam", "kurdistan", "yazd", "tehran", "kermanshah")}
    assert list(found.values()) == ["differs", "consistent", "consistent", "differs", "not comparable"]
    conclusions = [shipped(slug).conclusions_verdict for slug in found]
    assert conclusions == ["fails", "partly", "fails", "fails", "untested"]


@pytest.mark.parametrize(
    ("standings", "verdict"),
    [
        ("", "unrecorded"),
        ("holds holds", "holds"),
        ("holds untested", "partly"),
        ("holds fails", "partly"),
        ("partly fails fails untested", "fails"),
        ("fails undecided undecided", "fails"),
        ("undecided untested", "undecided"),
        ("untested", "untested"),
    ],
)
def test_the_verdict_on_conclusions(standings, verdict):
    assert conclusions_verdict(standings.split()) == verdict


def test_ilam_is_not_tested_on_our_own_input():
    check = shipped("ilam")
    assert {comparison.reason for comparison in check.comparisons if comparison.table == "3"} == {"input"}
    assert compared(check, "import_destination").baseline("size").statistics.spearman > 0.8
    assert compared(check, "policy_B1").totals[0] == 162.163
    assert [claim.standing for claim in check.claims] == ["undecided", "undecided", "fails"]


def test_yazds_key_sectors_are_those_of_its_text():
    check = shipped("yazd")
    flq = compared(check, "key_sector_flq")
    assert [pair.sector for pair in flq.pairs if pair.printed] == ["S08"]
    assert (flq.verdict, flq.delta) == ("differs", 0.999)
    assert [claim.printed.outcome for claim in check.claims] == ["holds", "undecided", "holds", "holds"]


def test_isfahans_shares_are_those_of_the_papers_text():
    check = shipped("tehran")
    shares = {pair.sector: pair.printed for pair in compared(check, "isfahan_interregional_exports").pairs}
    assert (round(100 * shares["S01"]), round(100 * shares["S06"])) == (2, 73)
    assert {compared(check, f"isfahan_{name}").reason for name in ("foreign_exports", "to_rest")} == {
        "faulty"
    }
    assert next(fault for fault in check.faults if fault.rule == "part").indicator == "isfahan_to_rest"


@pytest.mark.parametrize(("slug", "word"), [("kurdistan", "decoded"), ("tehran", "regrouped")])
def test_disclosures_go_with_every_verdict(slug, word):
    check, voice = shipped(slug), Voice("en")
    texts = [str(overall_verdict(voice, check)), *(reason_text(voice, one) for one in check.comparisons)]
    assert all(word in text.lower() for text in texts)


def test_the_best_estimate_of_a_provinces_sales_is_split_between_its_partner_and_the_rest():
    study = shipped_study("tehran")
    sales = {one.indicator: our_column(study, one, "best").get("") for one in study.series}
    parts = sales["tehran_to_isfahan"] + sales["tehran_to_rest"]
    # The two come from the linked model, where sellers' totals give way a little to buyers'.
    assert sales["tehran_to_isfahan"] > 0 and parts == approx(sales["tehran_interregional_exports"], rel=0.1)
