"""`reportgen impact` and the API's scenarios, as a user runs them."""

import io
import re
import warnings
from pathlib import Path

import docx
import pandas as pd
import pytest
from pypdf import PdfReader
from pytest import approx
from support import read_rows, run, write

import reportgen

CASES = Path(__file__).with_name("cases")
EVERY_KIND = """\
phase,kind,sector,amount
building,spending,investment,30000
operating,output,A30,12000
operating,output,Hotels,300 jobs
drought,output,S01,-20%
summer,cut,Electricity,-15%
reform,price,A23,+100%
reform,price,foreign,+50%
"""


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def on_fars(shock, *more):
    return run("impact", "-p", "fars", "--shock", CASES / shock, "--out", "out", *more)


def rows_of(measure):
    return [row for row in read_rows(Path("out/impact.csv")) if row["measure"] == measure]


def in_one_line(text):
    return " ".join(text.split())


def test_the_files_name_their_money_and_hold_the_sums_as_given():
    on_fars("impact-files-without-unit/shock.csv")
    (output,), (jobs,) = rows_of("output"), rows_of("employment")
    assert float(output["direct"]) == approx(3_495_521, abs=1) and float(output["direct_given"]) == approx(
        5000
    )
    labels = [output[name] for name in ("province", "unit", "year", "unit_given", "year_given")]
    assert labels == ["fars", "million rials", "1395", "billion tomans", "1403"]
    assert (jobs["unit"], jobs["direct_given"]) == ("jobs", jobs["direct"])
    sectors = read_rows(Path("out/impact-sectors.csv"))
    assert sum(float(row["output_given"]) for row in sectors) == approx(float(output["total_given"]))


def test_an_amount_out_of_scale_is_warned_of_and_the_headline_leaves_out_wages_spent():
    shown = on_fars("impact-no-scale-warning/shock.csv").stdout
    assert "Check the amount and its unit" in in_one_line(shown)
    (output,) = rows_of("output")
    headline = float(output["direct_given"]) + float(output["indirect_given"])
    assert re.search(rf"^Output +{headline:,.2f} ", shown, re.MULTILINE)


def test_the_last_word_on_old_prices_gives_both_readings():
    last = on_fars("shock-in-old-prices/shock.csv").output.splitlines()[-1]
    old = float(rows_of("employment")[0]["before_induced"])
    assert "--todays-money" not in on_fars("shock-in-old-prices/shock.csv", "--todays-money").output
    new = float(rows_of("employment")[0]["before_induced"])
    assert old / new == approx(14.3, abs=0.05)
    assert [float(jobs.replace(",", "")) for jobs in re.findall(r"([\d,]+) jobs", last)] == approx(
        [old, new], rel=0.05
    )


def test_phases_percentages_and_prices_in_files_without_kinds():
    on_fars("shock-phases-and-percent/phases.csv", "--todays-money")
    assert [(row["phase"], row["timing"], float(row["direct_given"])) for row in rows_of("output")] == [
        ("ساخت", "once", approx(5000)),
        ("بهره‌برداری", "yearly", approx(1500)),
    ]
    assert "falls by about" in on_fars("shock-phases-and-percent/drought.csv").stdout
    farming = read_rows(Path("out/impact-sectors.csv"))[0]
    assert float(farming["output"]) == approx(-0.2 * reportgen.compute("fars").sectors["output"]["S01"])
    assert "cost of living rises" in on_fars("shock-phases-and-percent/price.csv").stdout
    prices = {row["sector"]: float(row["price_change"]) for row in read_rows(Path("out/prices.csv"))}
    assert len(prices) == 89 and prices["A37"] == approx(0.5) and 0 < prices["A46"] < 0.5


def test_a_note_of_every_kind_fits_two_pages_in_both_languages(tmp_path):
    shock = write(tmp_path / "s.csv", f"Steel <b>&</b> more\n{EVERY_KIND}")
    shown = in_one_line(run("impact", "-p", "kerman", "--shock", shock, "--out", "out", "--note").stdout)
    for language, phase in (("en", "Operating"), ("fa", "بهره‌برداری")):
        pdf = PdfReader(io.BytesIO(Path(f"out/note-{language}.pdf").read_bytes()))
        assert len(pdf.pages) <= 2 and pdf.metadata.title.startswith("Steel <b>&</b> more")
        paragraphs = [paragraph.text for paragraph in docx.Document(f"out/note-{language}.docx").paragraphs]
        assert any(text.startswith(phase) for text in paragraphs)
    english = [paragraph.text for paragraph in docx.Document("out/note-en.docx").paragraphs]
    leads = [text for text in english if text.startswith(("Value added in", "The cost of living"))]
    assert len(leads) == 5 and all(lead in shown for lead in leads)


def test_the_whole_country_has_a_row_for_each_province_and_a_map(tmp_path):
    shock = write(
        tmp_path / "s.csv", f"{EVERY_KIND.splitlines()[0]}\noil,output,A05,-30%\nfuel,price,A23,100%\n"
    )
    shown = run("impact", "--all", "--shock", shock, "--out", "out", "--note", "--lang", "en").stdout
    rows = rows_of("value_added")
    assert len({row["province"] for row in rows}) == 32 == len(read_rows(Path("out/producers-costs.csv")))
    assert re.search(
        rf"^Value added +−{-sum(float(row['before_induced_given']) for row in rows):,.2f}", shown, re.M
    )
    assert "Khuzestan" in PdfReader("out/note-en.pdf").pages[0].extract_text()
    assert len(docx.Document("out/note-en.docx").inline_shapes) == 2


@pytest.mark.parametrize(
    "arguments", [[], ["--all", "-p", "fars"], ["--all", "--method", "flq"], ["-p", "fars", "--note"]]
)
def test_flags_that_do_not_go_together(arguments):
    run("impact", "--shock", "s.csv", *arguments, status=2)


def test_the_api_takes_a_file_a_frame_or_dictionaries(tmp_path):
    path, kerman = write(tmp_path / "s.csv", EVERY_KIND), reportgen.compute("kerman")
    from_file = kerman.scenario(path)
    for events in (pd.read_csv(path), read_rows(path)):
        pd.testing.assert_frame_equal(kerman.impact(events).totals, from_file.totals)
    assert from_file.totals.loc["output", "phase"].tolist() == ["building", "operating", "drought", "summer"]
    assert from_file.prices.loc["A23", "price_change"] == approx(1) and "at risk" in from_file.summary


def test_the_api_reads_amounts_as_a_file_does():
    fars = reportgen.compute("fars")
    pd.testing.assert_frame_equal(fars.impact({"S01": "۱۰۰"}).totals, fars.impact({"S01": 100}).totals)
    for amounts in (
        {"S01": "many"},
        {"S01": None},
        {"S01": float("inf")},
        {"S99": 1},
        [5],
        [{"sector": "S01"}],
        5,
    ):
        with pytest.raises(reportgen.InputError):
            fars.impact(amounts)


def test_the_trade_example_gives_named_sums_without_residues_or_warnings():
    with warnings.catch_warnings(action="error"):
        trade = reportgen.trade()
        sales = trade.flows.loc["tehran", "isfahan"].rename(trade.sectors.loc["tehran", "name_en"])
    assert sales["Agriculture"] >= 0 and sales.max() > 0
    assert not trade.flows.abs().between(0, 1e-6, inclusive="neither").any()
