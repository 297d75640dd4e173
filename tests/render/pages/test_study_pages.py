"""Each study's own page, and how the rest of the site leads to it."""

from dataclasses import replace
from functools import cache

import pytest
from pytest import approx
from studied import shipped_study as shipped
from support import add_province, edit, quick_build, read_rows, write

from reportgen.analysis.report import Report
from reportgen.analysis.studies import delta_trial
from reportgen.analysis.studies.compare import Study
from reportgen.analysis.trade import load_traders, trade_between
from reportgen.cli.check_study import print_check
from reportgen.inputs.money import MoneyChoice
from reportgen.render.document import Bullets, Paragraph, Table
from reportgen.render.formats.study_files import study_files
from reportgen.render.language.check_wording import both_verdicts, reason_text
from reportgen.render.language.voice import Voice
from reportgen.render.pages.study import study_document
from reportgen.render.pages.trade import trade_document
from reportgen.render.sections.comparison import comparison_section

PUBLISHED = "1,value_added,A,150\n1,value_added,B,5\n1,value_added,C,36\n1,value_added,,56\n"
PAPER = """\
question = { en = "<b>Why</b> {x}?", fa = "چرا؟" }
[[misprints]]
table = "1"
indicator = "value_added"
sector = "A"
printed = 150
corrected = 15
reason = "total"
"""


@cache
def document(slug, language="en"):
    return study_document(Voice(language), shipped(slug), shipped(slug).check)


def tables(slug, language="en"):
    blocks = document(slug, language).blocks()
    return {b.id: [[cell.text for cell in row] for row in b.rows] for b in blocks if isinstance(b, Table)}


def words(slug):
    blocks = list(document(slug).blocks())
    bullets = [item for block in blocks if isinstance(block, Bullets) for item in block.items]
    return " ".join(map(str, [*(block.text for block in blocks if isinstance(block, Paragraph)), *bullets]))


@pytest.mark.parametrize("slug", ["ilam", "kurdistan", "yazd", "tehran", "kermanshah"])
def test_both_languages_hold_the_same_tables_and_no_row_of_blanks(slug):
    english, persian = tables(slug), tables(slug, "fa")
    assert {name: len(rows) for name, rows in english.items()} == {n: len(r) for n, r in persian.items()}
    assert all(set(row[1:]) != {"–"} for rows in english.values() for row in rows)
    assert len(english["conclusions-table"]) == len(shipped(slug).paper.conclusions) > 0


def test_consistent_tables_are_never_shown_without_the_conclusions_that_fail(capsys):
    study, voice = shipped("yazd"), Voice("en")
    assert [(fact.label, fact.value, fact.badge) for fact in document("yazd").facts[:2]] == [
        ("Its tables", "Consistent", "consistent"),
        ("Its conclusions", "Not borne out", "differs"),
    ]
    print_check("Yazd", study.check, details=False)
    for text in (
        words("yazd"),
        capsys.readouterr().out,
        str(comparison_section(voice, study.check).blocks[0].text),
    ):
        assert "consistent" in text and "Its conclusions are not borne out." in text
    assert both_verdicts(study.check) == "tables: consistent; conclusions: not borne out"
    for name in ("comparisons.csv", "conclusions.csv"):
        heading, first, *_ = study_files(study, study.check)[name].decode().splitlines()
        assert heading.endswith(",tables_verdict,conclusions_verdict") and first.endswith(",consistent,fails")


def test_all_eight_policy_matrices_have_their_printed_totals():
    matrices = [rows for name, rows in tables("ilam").items() if name.startswith("policy-")]
    assert [len(rows) for rows in matrices] == [18] * 8
    assert matrices[0][-2][-1] == "162.163"
    ours = [float(cell) for cell in matrices[0][-1][1:]]
    assert sum(ours[:-1]) == approx(ours[-1], abs=0.005)


def test_a_misprint_is_shown_with_both_values_and_the_regrouping_with_its_reason():
    assert tables("tehran")["redone-2"][0][3] == "2,147\nprinted 20,147"
    assert "matches the study's own 2%" in words("tehran") and "We moved machinery" in words("tehran")
    assert tables("tehran")["redone-8"][0][1] == "546,000"


def test_four_key_sectors_are_named_and_seventy_three_rows_are_not_printed():
    assert [row[0] for row in tables("kermanshah")["redone-1"]] == [
        *("Textiles", "Coke and refined petroleum", "Chemicals", "Electricity")
    ]
    assert max(map(len, tables("kermanshah").values())) == 4


def test_the_provinces_own_report_states_the_studys_conclusions():
    blocks = comparison_section(Voice("en"), shipped("kermanshah").check).blocks
    assert "textiles, coke and refined petroleum, chemicals, and electricity" in str(blocks[1].items[0])
    assert blocks[-1].items[0].target == "en/studies/kermanshah/index.html"


def test_decoded_figures_are_not_passed_as_read():
    assert "not read but decoded" in words("kurdistan") and "break none" not in words("kurdistan")


def test_the_fit_of_delta_says_that_its_economy_is_constructed():
    assert "a constructed economy, not on Yazd" in words("yazd")
    assert words("yazd").count("not compared") == 1


def test_the_search_finds_delta_only_when_imports_are_known(monkeypatch):
    study = shipped("yazd")
    run, _ = study.viewer("own").counterparts.run(study.series[0].config, study.series[0].sectors)
    monkeypatch.setattr(delta_trial, "CRITERIA", ["mu2"])
    trials = []
    for true in (0.2, 0.6):
        monkeypatch.setattr(delta_trial, "TRUE_DELTA", true)
        trials.append(trial := delta_trial.delta_trial(run))
        assert trial.recovered == approx((true, true), abs=0.05)
        assert trial.errors["mu2", "sflq"] <= trial.errors["mu2", "flq"]
        assert trial.errors["mu2", "flq"] == approx(min(trial.from_value_added), abs=0.005)
    assert trials[0].from_value_added == approx(trials[1].from_value_added)


def test_a_study_is_built_with_a_province_that_it_covers_and_leaves_with_its_figures(project, page):
    owner = add_province(project, "paper", published=PUBLISHED)
    write(owner / "study.toml", PAPER)
    edit(project / "provinces/north/province.toml", "method =", 'study_in = "paper"\nmethod =')
    quick_build("-p", "north")
    page.goto((project / "site/en/north/index.html").as_uri())
    page.click("#comparison a")
    assert "<b>Why</b> {x}?" in page.inner_text("#about") and "printed 150" in page.inner_text("#tables")
    first = read_rows(project / "site/data/studies/paper/figures.csv")[0]
    assert [float(first[name]) for name in ("as_printed", "compared", "own_method")] == approx([150, 15, 15])
    assert read_rows(project / "site/data/north/checks.csv")[0]["disclosures"] == "corrected"
    for name in ("study.toml", "published.csv"):
        (owner / name).unlink()
    quick_build()
    assert not list((project / "site").glob("*/studies/paper/*"))


@pytest.mark.parametrize(
    ("method", "published"),
    [
        ("cb", "1,happiness,A,1\n1,happiness,B,2\n"),
        ("cb", "1,imports,,50\n2,output,A,0\n2,output,B,0\n2,output,C,0\n"),
        ("flq", "2,mu1,,5\n3,delta_mu2,A,0.3\ntext,key_sector,B,1\n"),
        ("auto", "1,backward,A,1.1\n1,backward,B,1.0\n1,backward,C,0.9\n1,forward,A,1.2\n1,slq_rank,A,1\n"),
    ],
)
def test_a_sparse_study_without_a_description_still_gets_its_page(project, method, published):
    folder = add_province(project, "paper", method=method, published=published)
    write(folder / "published-policy.csv", "table,policy_sector,origin,destination,value\n9,A,A,B,1.5\n")
    study = Study.of(folder)
    for language in ("fa", "en"):
        assert "tables" in [one.id for one in study_document(Voice(language), study, study.check).sections]
    assert study_files(study, study.check)["figures.csv"].count(b"\n") == published.count("\n") + 2


def test_no_key_sector_is_said_in_words():
    one = next(one for one in shipped("yazd").check.comparisons if one.indicator == "key_sector_flq")
    assert reason_text(Voice("en"), one) == "We find no key sector, where the study finds 1."
    assert "هیچ بخشی کلیدی نیست" in reason_text(Voice("fa"), one)


def test_check_gives_one_line_to_a_table_that_cannot_be_redone(capsys):
    print_check("Yazd", shipped("yazd").check, details=False)
    lines = [line for line in capsys.readouterr().out.splitlines() if "mu1_flq" in line or "mu4_sflq" in line]
    assert len(lines) == 1 and "not comparable. It needs surveyed provincial value added" in lines[0]


def test_the_trade_page_is_in_the_reports_money_and_says_why_their_flows_differ():
    folders = [shipped("tehran").province.folder.with_name(slug) for slug in ("tehran", "isfahan")]
    trade, report = trade_between(load_traders(folders)), Report.of(folders[0])

    def opening(declaring):
        page = trade_document(Voice("en"), trade, "trade/tehran-isfahan", declaring)
        flows, note = page.sections[0].blocks[:2]
        return page.warning, str(flows.items[0]), str(note.text)

    warning, flow, note = opening(report)
    assert "tomans of 1403" in warning and "294 trillion tomans" in flow
    assert "accounts of 1390" in note and "their figures differ" in note
    warning, flow, _ = opening(replace(report, money_choice=MoneyChoice(year=1395, currency="rials")))
    assert "projection" not in warning and "205 trillion rials" in flow
