"""The catalogues, number formats, and users' words staying words."""

import re

import openpyxl
import pytest
from support import add_province, edit, quick_build, read_rows, write

from reportgen.core.methods import METHODS
from reportgen.inputs.iran import PROVINCES
from reportgen.inputs.model import Unit
from reportgen.render.language.catalogue import catalogue, placeholders
from reportgen.render.language.voice import Voice
from reportgen.render.templates import Templates
from reportgen.resources import SHIPPED_TEMPLATES
from reportgen.sheets.text import Text

ENGLISH, PERSIAN = catalogue("en", Templates()), catalogue("fa", Templates())
MILLION_RIALS = Unit(1e6, Text("rials", "ریال"))
HOSTILE = "=1+1</text></script><img src=x onerror=window.hit=1>{{7*7}}{x}**'"


def test_catalogues_have_the_same_keys_and_placeholders():
    assert {key: placeholders(text) for key, text in ENGLISH.items()} == {
        key: placeholders(text) for key, text in PERSIAN.items()
    }
    assert all(f"method.{name}.{part}" in ENGLISH for name in METHODS for part in ("label", "idea"))


def test_every_key_that_the_code_spells_out_exists():
    root = SHIPPED_TEMPLATES.parent
    sources = [*root.glob("reportgen/**/*.py"), *root.glob("templates/**/*.html")]
    used = {
        key
        for path in sources
        for key in re.findall(
            r"""(?:say|voice\.prose)\(\s*["']([\w.]+[a-z])["']""", path.read_text(encoding="utf-8")
        )
    }
    assert len(used) > 100
    assert {key for key in used if key not in ENGLISH and f"{key}.other" not in ENGLISH} == set()


def test_persian_messages_use_persian_letters_digits_and_marks():
    assert [key for key, text in PERSIAN.items() if re.search(r"[يك0-9?;,%]|(?<!\w)ن?می [آ-ی]", text)] == []


def test_no_code_or_template_names_a_province():
    root = SHIPPED_TEMPLATES.parent
    paths = [
        *root.glob("reportgen/**/*.py"),
        *root.glob("templates/**/*.html"),
        *root.glob("templates/**/*.toml"),
    ]
    names = re.compile(
        r"\b(" + "|".join(re.escape(name) for one in PROVINCES for name in (one.name.en, one.slug)) + r")\b"
    )
    assert [path.name for path in paths if names.search(path.read_text(encoding="utf-8"))] == []


def test_numbers_years_and_money():
    persian, english = Voice("fa"), Voice("en")
    assert persian.number(1234.5, 1) == "۱٬۲۳۴٫۵" and persian.number(-2) == "\u200e−۲"
    assert english.number(-0.001, 1) == "0.0"
    assert (persian.year(1395), english.year(1378), persian.year(2016)) == (
        "۱۳۹۵",
        "1378 (1999/00)",
        "۲۰۱۶ میلادی",
    )
    assert persian.money(33_500_000, MILLION_RIALS) == "۳۳٫۵ هزار میلیارد ریال"
    assert english.money(900_000, MILLION_RIALS, up_to=1_200_000) == "900–1,200 billion rials"
    assert [english.ordinal(place) for place in (2, 11, 22, 23)] == ["2nd", "11th", "22nd", "23rd"]
    assert [persian.ordinal(place) for place in (6, 16)] == ["۶", "۱۶"]


def test_significant_digits_are_all_that_is_kept():
    english = Voice("en")
    written = [english.significant(value, 2) for value in (173, 6.54, 9.96, 0.0123, -1234, 0)]
    assert written == ["170", "6.5", "10", "0.012", "−1,200", "0"]
    assert [english.significant_digits(count) for count in (8, 1_384_211)] == ["8", "1,380,000"]


def test_a_small_share_never_reads_as_zero():
    persian, english = Voice("fa"), Voice("en")
    assert [english.percent(share) for share in (0, 1e-17, 0.004, 0.006)] == ["0%", "0%", "<1%", "1%"]
    assert (english.percent(0.0004, 1), persian.percent(0.004)) == ("<0.1%", "زیر \u200e۱٪")
    shares = [english.share(share) for share in (0, 0.00002, 0.0004, 0.004, 0.04)]
    assert shares == ["0%", "less than 0.01%", "0.04%", "0.4%", "4%"]
    assert english.share_range(0.002, 0.05) == "0.2–5.0%"


def test_users_words_stay_words_everywhere(page, project):
    accounts = (
        f'sector,name_en,output,note_en\nA,"{HOSTILE}",60,\nB,Industry,10,"{HOSTILE}"\nC,Services,30,\n'
    )
    folder = add_province(project, accounts=accounts)
    edit(folder / "province.toml", '"North"', f'"{HOSTILE}"')
    write(folder / "notes.en.md", f"# Mine\n\n**Bold** {HOSTILE} [x](javascript:alert(1)) ![y](secret.png)")
    quick_build()
    for path in ("index.html", "north/index.html"):
        page.goto((project / "site/en" / path).as_uri())
        assert HOSTILE in page.inner_text("main") and page.evaluate("window.hit") is None
        assert not page.locator("img, a[href^=javascript]").count()
    assert page.inner_text("#notes h3") == "Mine" and HOSTILE in page.inner_text("#findings")
    assert HOSTILE in page.inner_text("[data-breakdown=output]") and HOSTILE in page.text_content(
        "#output .wide"
    )
    assert read_rows(project / "site/data/north/sectors.csv")[0]["name_en"] == f"'{HOSTILE}"
    cell = openpyxl.load_workbook(project / "site/data/north/tables.xlsx")["sectors"]["B2"]
    assert (cell.value, cell.data_type) == (HOSTILE, "s")


def test_a_project_sets_its_title_logo_and_styles(page, project):
    write(project / "mark.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    write(project / "reportgen.toml", 'title = { en = "Our atlas", fa = "اطلس" }\nlogo = "mark.svg"\n')
    write(project / "templates/assets/site.css", "h1 { color: rgb(1, 2, 3) }")
    quick_build()
    page.goto((project / "site/en/index.html").as_uri())
    assert (
        page.inner_text("h1") == "Our atlas"
        and page.evaluate("document.querySelector('.brand img').naturalWidth") == 9
    )
    assert page.evaluate("getComputedStyle(document.querySelector('h1')).color") == "rgb(1, 2, 3)"


@pytest.mark.parametrize(
    "accounts",
    [
        "sector,output\nA,100\nB,200\nC,300\n",
        "sector,output\nA,30\nB,0\nC,0\n",
        "sector,activities,output\nALL,A..C,60\n",
    ],
    ids=["the whole nation", "one sector present", "one line"],
)
def test_odd_economies_still_get_a_report(project, accounts):
    add_province(project, accounts=accounts, method="auto")
    quick_build()
    text = (project / "site/en/north/index.html").read_text(encoding="utf-8")
    assert "Main messages" in text and not re.search(r"\b(nan|NaN|inf)\b", text)
