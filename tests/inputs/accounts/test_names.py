"""Standard names and codes match without a question, and the rest get a sound suggestion or none.

The Centre's lists here are model-labelled: they were written down from memory, not copied from its files.
"""

import random
from pathlib import Path

import pytest
from builders import write_csv
from click.testing import CliRunner
from imports import by_activities, mapping, run_import, said

from reportgen.cli import cli
from reportgen.inputs.accounts.match.coverage import reconciled
from reportgen.inputs.accounts.match.suggestions import Suggester
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.tables.table import load_national

TITLE = "ستانده استان سمنان، سال ۱۴۰۰ (میلیارد ریال)"
# Each line is a sector, then its activities.
REVISION_3 = """\
كشاورزي، شكار و جنگلداري|زراعت و باغداري|دامداري، مرغداري، پرورش كرم ابريشم و زنبور عسل و شكار|جنگلداري
ماهيگيري|ماهيگيري
معدن|نفت خام و گاز طبيعي|ساير معادن
صنعت|ساخت محصولات غذايي و انواع آشاميدنيها|ساخت محصولات از توتون و تنباكو|ساخت منسوجات|\
ساخت پوشاك، عمل آوري و رنگ كردن خز|دباغي و پرداخت چرم و ساير محصولات چرمي|ساخت چوب و محصولات چوبي|\
ساخت كاغذ و محصولات كاغذي|انتشار، چاپ و تكثير رسانه هاي ضبط شده|\
ساخت كك، فراورده هاي حاصل از تصفيه نفت و سوختهاي هسته اي|ساخت مواد شيميائي و محصولات شيميائي|\
ساخت محصولات از لاستيك و پلاستيك|ساخت ساير محصولات كاني غير فلزي|ساخت فلزات اساسي|\
ساخت محصولات فلزي فابريكي بجز ماشين آلات و تجهيزات|ساخت ماشين آلات و تجهيزات طبقه بندي نشده در جاي ديگر|\
ساخت ماشين آلات دفتري، حسابداري و محاسباتي|ساخت ماشين آلات و دستگاههاي برقي طبقه بندي نشده در جاي ديگر|\
ساخت راديو و تلويزيون، دستگاهها و وسايل ارتباطي|ساخت ابزار پزشكي، ابزار اپتيكي، ابزار دقيق و انواع ساعت|\
ساخت وسايل نقليه موتوري، تريلر و نيم تريلر|ساخت ساير تجهيزات حمل و نقل|\
ساخت مبلمان و مصنوعات طبقه بندي نشده در جاي ديگر|بازيافت
تامين آب، برق و گاز طبيعي|برق|توزيع گاز طبيعي|آب
ساختمان|ساختمانهاي مسكوني|ساير ساختمانها
عمده فروشي، خرده فروشي، تعمير وسايل نقليه و كالاها|عمده فروشي و خرده فروشي|\
تعمير وسايل نقليه موتوري، موتورسيكلت و كالاهاي شخصي و خانگي
هتل و رستوران|هتل و خوابگاه|رستوران
حمل و نقل، انبارداري و ارتباطات|راه آهن|حمل و نقل جاده اي|حمل و نقل لوله اي|حمل و نقل آبي|حمل و نقل هوائي|\
خدمات پشتيباني و انبارداري|پست و مخابرات
واسطه گريهاي مالي|بانك|ساير واسطه گريهاي مالي و فعاليتهاي جنبي آنها|بيمه
مستغلات، كرايه و خدمات كسب و كار|خدمات واحدهاي مسكوني شخصي|خدمات واحدهاي مسكوني اجاري|\
خدمات واحدهاي غير مسكوني|خدمات دلالان مستغلات|كرايه و خدمات كسب و كار
اداره امور عمومي، و خدمات شهري|امور عمومي|خدمات شهري|امور دفاعي|امور انتظامي|تامين اجتماعي اجباري
آموزش|آموزش ابتدائي دولتي|آموزش ابتدائي خصوصي|آموزش متوسطه عمومي و متوسطه فني و حرفه اي دولتي|\
آموزش متوسطه عمومي و متوسطه فني و حرفه اي خصوصي|آموزش عالي دولتي|آموزش عالي خصوصي|آموزش بزرگسالان دولتي|\
آموزش بزرگسالان خصوصي
بهداشت و مددكاري اجتماعي|بهداشت و درمان دولتي|بهداشت و درمان خصوصي|دامپزشكي|مددكاري اجتماعي
ساير خدمات عمومي، اجتماعي، شخصي و خانگي|تفريحي، فرهنگي و ورزشي|مذهبي و سياسي|ساير خدمات"""
REVISION_4 = """\
کشاورزی، جنگلداری و ماهیگیری|زراعت و باغداری|دامداری سنتی و صنعتی|مرغداری|\
پرورش زنبور عسل، کرم ابریشم، شکار و سایر فعالیت های کشاورزی|جنگلداری|ماهیگیری
استخراج معدن|استخراج نفت خام و گاز طبیعی|استخراج سایر معادن|خدمات پشتیبانی استخراج معدن
صنعت|ساخت محصولات غذایی|ساخت انواع آشامیدنی ها|ساخت فرآورده های توتون و تنباکو|ساخت منسوجات|ساخت پوشاک|\
ساخت چرم و محصولات وابسته|تولید چوب و محصولات چوبی|ساخت کاغذ و فرآورده های کاغذی|\
چاپ و تکثیر رسانه های ضبط شده|ساخت کک و فرآورده های حاصل از پالایش نفت|\
تولید مواد شیمیایی و فرآورده های شیمیایی|ساخت داروها و فرآورده های دارویی، شیمیایی و گیاهی|\
ساخت محصولات لاستیکی و پلاستیکی|ساخت سایر فرآورده های معدنی غیرفلزی|ساخت فلزات پایه|\
ساخت محصولات فلزی ساخته شده، به جز ماشین آلات و تجهیزات|ساخت محصولات رایانه ای، الکترونیکی و نوری|\
ساخت تجهیزات برقی|تولید ماشین آلات و تجهیزات طبقه بندی نشده در جای دیگر|\
تولید وسایل نقلیه موتوری، تریلر و نیم تریلر|تولید سایر تجهیزات حمل و نقل|ساخت مبلمان|ساخت سایر مصنوعات|\
تعمیر و نصب ماشین آلات و تجهیزات
تامین برق، گاز، بخار و تهویه هوا|تولید، انتقال و توزیع برق|تولید و توزیع گاز طبیعی
آبرسانی، مدیریت پسماند، فاضلاب و فعالیت های تصفیه
ساختمان|ساختمان های مسکونی|سایر ساختمان ها
عمده فروشی و خرده فروشی، تعمیر وسایل نقلیه موتوری و موتورسیکلت|\
عمده فروشی، خرده فروشی به جز وسایل نقلیه موتوری و موتورسیکلت|فروش و تعمیر وسایل نقلیه موتوری و موتورسیکلت
حمل و نقل و انبارداری|حمل و نقل از طریق راه آهن بین شهری|سایر حمل و نقل زمینی|حمل و نقل از طریق لوله|\
حمل و نقل آبی|حمل و نقل هوایی|انبارداری و فعالیت های پشتیبانی حمل و نقل|فعالیت های پست و پیک
فعالیت های خدماتی مربوط به تامین جا و غذا|تامین جا (اقامتگاه ها)|فعالیت های خدماتی مربوط به غذا و آشامیدنی
اطلاعات و ارتباطات|ارتباطات|سایر فعالیت های اطلاعات و ارتباطات
فعالیت های مالی و بیمه|بانک و موسسات مالی|سایر فعالیت های خدمات مالی و بیمه|بیمه
فعالیت های املاک و مستغلات|خدمات واحدهای مسکونی شخصی|خدمات واحدهای مسکونی اجاری|خدمات واحدهای غیرمسکونی|\
خدمات دلالان مستغلات
فعالیت های حرفه ای، علمی و فنی|تحقیق و توسعه|سایر فعالیت های حرفه ای، علمی و فنی|فعالیت های دامپزشکی
فعالیت های اداری و خدمات پشتیبانی
اداره امور عمومی و خدمات شهری|امور عمومی|خدمات شهری|امور دفاعی|امور انتظامی|تامین اجتماعی اجباری
آموزش|آموزش ابتدایی دولتی|آموزش ابتدایی خصوصی|آموزش متوسطه عمومی و فنی و حرفه ای دولتی|\
آموزش متوسطه عمومی و فنی و حرفه ای غیردولتی|آموزش عالی دولتی|آموزش عالی خصوصی|سایر آموزش ها
فعالیت های مربوط به سلامت انسان و مددکاری اجتماعی|فعالیت های مربوط به سلامت انسان دولتی|\
فعالیت های مربوط به سلامت انسان خصوصی|مددکاری اجتماعی
سایر خدمات عمومی، اجتماعی، شخصی و خانگی|هنر، سرگرمی و تفریح|سازمان های مذهبی و سازمان های دارای عضو|\
تعمیر رایانه و کالاهای شخصی و خانگی|سایر فعالیت های خدماتی شخصی"""
GAPS = {4, 34, 40, 44, 48, 54, 57, 67, 76, 83, 89}
DIVISIONS = [f"{number:02}" for number in range(1, 100) if number not in GAPS]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def vocabulary():
    return Vocabulary(load_national("iran-1395"))


def accounts(text, levels):
    draw, rows, total = random.Random(1), [], 0
    for sector, *parts in (line.split("|") for line in text.splitlines()):
        lines = [[part, draw.randint(1000, 4000)] for part in parts or [sector]]
        whole = [sector, sum(value for _, value in lines)]
        rows += {"sectors": [whole], "activities": lines, "both": [whole, *lines][: None if parts else 1]}[
            levels
        ]
        total += whole[1]
    return rows, total


@pytest.mark.parametrize("levels", ["sectors", "activities", "both"])
@pytest.mark.parametrize("text", [REVISION_3, REVISION_4], ids=["revision 3", "revision 4"])
def test_the_centres_lists_need_no_question(text, levels):
    rows, total = accounts(text, levels)
    run_import([[TITLE], ["شرح", "ستانده"], *rows])
    output, given = by_activities("semnan"), dict(rows)
    assert sum(output.values()) == total
    if levels == "sectors":
        assert len(output) == len(rows)
    else:
        schools = [value for name, value in rows if "دولت" in name and ("ابتدا" in name or "متوسطه" in name)]
        assert output["A80"] == sum(schools[:2])
        assert output["A78"] == sum(
            value for name, value in given.items() if "امور دفاع" in name or "انتظام" in name
        )
        assert len(output) > 60


@pytest.mark.parametrize("script", [True, False], ids=["english", "persian"])
def test_every_isic_division_is_known_by_name(vocabulary, script):
    names = [(name, meaning) for each in vocabulary.classifications for name, meaning in each.names]
    rows = []
    for code in DIVISIONS:
        fitting = [
            n
            for n, each in names
            if n.isascii() == script and vocabulary.isic[code].certain in (each.certain, each.possible)
        ]
        rows.append([max(fitting, key=len) if fitting else {"08": "سایر معادن"}[code], 1000 + int(code) ** 2])
    run_import([[TITLE], ["activity", "output"], *rows])
    output = by_activities("semnan")
    assert sum(output.values()) == sum(value for _, value in rows)
    assert (output["A25"], output["A49"]) == (1400, 2000 + 46**2 + 47**2)


@pytest.mark.parametrize("heading", ["کد آیسیک", "code"])
def test_isic_codes_match_names_that_are_unknown(heading):
    known = {"10": "صنایع غذایی", "55": "هتل", "65": "بیمه"} if heading == "code" else {}
    rows = [
        [int(code), known.get(code, f"رشته {chr(0x628 + i % 18) * (i // 18 + 2)}"), 900 + i * i]
        for i, code in enumerate(DIVISIONS)
    ]
    assert "Matched by ISIC Rev. 4 codes" in run_import([[TITLE], [heading, "شرح", "ستانده"], *rows])
    assert by_activities("semnan")["A03"] == 901


def test_codes_of_another_revision_are_not_used():
    rows = [[15, "صنایع غذایی", 50], [17, "منسوجات", 61], [24, "رشته ناشناخته", 72]]
    run_import([[TITLE], ["ISIC", "شرح", "ستانده"], *rows], status=1)
    assert mapping()["رشته ناشناخته"]["match"] == mapping()["رشته ناشناخته"]["suggestion"] == ""


def test_sections_by_letter_and_ranges_of_divisions():
    codes = ["A", "B", "C10-C12", "13T33", *"DEFGHIJKLMNOPQ", "R-T"]
    run_import([[TITLE], ["ISIC", "ستانده"], *([code, 7000 + i * i] for i, code in enumerate(codes))])
    output = by_activities("semnan")
    assert (output["A09..A14"], output["A15..A41"], output["A88..A89"]) == (7004, 7009, 7000 + 18**2)


def test_no_known_name_contradicts_itself(vocabulary):
    names = [name for each in vocabulary.classifications for name, _ in each.names]
    assert [name for name in names if not reconciled(each for _, each in vocabulary.readings(name))] == []


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("زراعت و باغدری", "A01"),
        ("پرورش گاو شیری", "A02"),
        ("بیمارستان‌های دولتی", "A85"),
        ("دانشگاه‌های غیرانتفاعی", "A83"),
        ("مهمانپذیرها", "A60"),
        ("دفاتر کاریابی", "A75"),
        ("کاغذ و چاپ", "A21 A22"),
        ("Cement works", "A29"),
        ("ماشین‌آلات کشاورزی", ""),
        ("حمل سیمان", ""),
        ("خدمات متفرقه", ""),
        ("Miscellaneous", ""),
    ],
)
def test_suggestions_go_by_meaning(vocabulary, name, expected):
    assert Suggester(vocabulary).suggest(name) == set(expected.split())


BROAD = [
    ["کشاورزی", 210],
    ["معدن", 34],
    ["کارخانه‌ها", 612],
    ["آب، برق و گاز", 73],
    ["بنایی", 188],
    ["خدمات", 951],
]


def answering(*typed, status):
    write_csv(Path("a.csv"), [[TITLE], ["فعالیت", "ستانده"], *([name, 100 * value] for name, value in BROAD)])
    result = CliRunner().invoke(cli, ["import", "a.csv", "--ask"], input="\n".join(typed) + "\n")
    assert result.exit_code == status, result.output
    return result.stderr


def test_questions_in_a_terminal():
    shown = answering("", "۱", "A999", "ساختمان خصوصی", "A46..A47", status=0)
    assert "1  A09..A41  صنعت (ساخت)  (suggested)" in shown and 'unknown sector "A999"' in shown
    assert "1  A46  ساختمان خصوصی" in shown
    assert (by_activities("semnan")["A09..A41"], by_activities("semnan")["A46..A47"]) == (61200, 18800)
    assert "Matches were read" in said("import", "a.csv", "--force")


def test_stopping_keeps_the_answers_so_far():
    answering("بله", "q", status=1)
    assert (mapping()["کارخانه‌ها"]["match"], mapping()["بنایی"]["match"]) == ("A09..A41", "")
    assert "کارخانه" not in answering("1", status=0).partition("was read as")[0]
