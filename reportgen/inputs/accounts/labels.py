"""What a title, heading or label of regional accounts says: a year, a measure, a place."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from reportgen.inputs.iran import match_province
from reportgen.inputs.statement import said_by
from reportgen.inputs.units import in_national_currency, stated_unit, without_units
from reportgen.sheets.headings import is_total, spellings, without_brackets
from reportgen.sheets.names import keys_of, latin_digits, nearest, normalise, words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.years import YEAR, is_part_of_year, plain_years

OUTPUT, VALUE_ADDED, INTERMEDIATE, EMPLOYMENT = "output", "value_added", "intermediate", "employment"
NOT_AMOUNTS, PART_YEAR, OTHER = "shares", "part_of_year", "other"

# Matched against a label's words, joined by single spaces.
_MEASURES = {
    NOT_AMOUNTS: r"shares?|percent\w*|pct|growth|per capita|per head|rank|ratio|deflator|"
    r"indices|index (of|numbers?)|(price|output|added|production) index|"
    r"سهم|درصد|رشد|سرانه|رتبه|نسبت|شاخص (قیمت|ضمنی|تولید|ستانده)",
    VALUE_ADDED: r"(gross )?value ?added|gva|b1g|g?rdp|gdp|gross (regional )?domestic product|"
    r"valeur ajoutee|valor (agregado|anadido|adicionado)|(brutto)?wertschopfung|nilai tambah|القیمه المضافه|"
    r"ارزش ?افزوده( ناخالص)?|(محصول|تولید) ناخالص داخلی",
    INTERMEDIATE: r"intermediate( consumption| inputs?| costs?)?|(مصرف|مصارف|هزینه( ?های)?) ?واسطه( ?ای)?",
    EMPLOYMENT: r"employment|jobs|employed|اشتغال|(تعداد )?شاغل[ای]ن",
    OUTPUT: r"(?<!input )(gross |total )?outputs?|"
    r"(?<!داده )(ارزش )?ستان?ده( کل(?! کشور))?|ارزش تولید|^تولید$",
    OTHER: r"compensation( of employees)?|wages( and salaries)?|(gross )?operating surplus|exports|imports|"
    r"(gross )?(fixed )?capital formation|investment|depreciation|hours worked|"
    r"جبران خدمات( کارکنان)?|دستمزد|مازاد عملیاتی|صادرات|واردات|تشکیل سرمایه( ثابت)?|سرمایه ?گذاری|استهلاک",
}
# Words that may be left of a label once its year and measure are taken out, and that name no place.
_NO_PLACE = {
    *words("year value values amount figure data at in of by current prices price region regional"),
    *words("basic market gross activity پایه بازار ناخالص فعالیت قیمت‌های های قیمتهای ارقام واحد unit"),
    *words("constant previous chain linked chained volume volumes measure measures real terms nominal ثابت"),
    *words("thousand thousands million millions billion billions persons هزار نفر"),
    *words("provisional preliminary revised final estimate مقدماتی قطعی برآورد"),
    *words("province provinces provincial sheet table سال مقدار مبلغ ارزش به قیمت جاری استان استانی جدول"),
}
# Words that change how a table is read, so that a misspelling of one is worth a warning.
_TELLING_WORDS = {
    "measure": ["output", "added", "intermediate", "employment", "percent", "ستانده", "افزوده", "اشتغال"],
    "prices": ["constant", "ثابت"],
}
_NEARLY = 0.8  # the share of letters in common
_SHORTEST_MISSPELT = 4  # letters; a shorter word resembles too many others
_LONGEST_CODE = 8  # characters
_LONGEST_PROVINCE, _LONGEST_HEADING = 4, 4  # words
_ISIC = re.compile(r"(isic|ایسیک)(?!\D{0,9}[23](?!\d| ?(digit|رقم)))|nace(?!\D{0,9}1(?!\d))|\bsic ?(20)?07")
_NUMBERED_SHEET = re.compile(r"(sheet|table|جدول|برگه?)\d+")
_NATION = keys_of(
    "nation|national|nationwide|country|whole country|i r iran|islamic republic of iran|"
    "total country|country total|national total|all country|iran|"
    "کل کشور|کشور|ملی|جمع کشور|جمع کل کشور|ایران|کل ایران|سراسر کشور|مجموع کشور"
)
_OUTSIDE = re.compile("فرامنطقه|فرااستان|extraregio|supraregio|ultraregio|unallocated")
# What lies between the activities' total and GDP.
_ADJUSTMENT = re.compile(
    "^(plus|less|minus)?((net)?tax(es|on)|subsid|fisim|importdut|imputedbank|statisticaldiscrep)|"
    "^imports|margins$|^واردات|^حاشیه|^افزوده(بازرگانی|حملونقل)|"
    "^(کسر|اضافه)?(میشود)?((خالص)?مالیات|یارانه|کارمزداحتسابی|اشتباهاتاماری)"
)
# Lines that stand under the activities for comparison.
_MEMO = re.compile(
    "^(gdp|grdp|grossdomesticproduct|grossregional|(gross)?valueadded|(gross)?output|population)|"
    "(محصول|تولید)ناخالص|^ارزشافزوده|^ستانده|^جمعیت|^سهم(از|استان)"
)
_PARTIAL = re.compile(r"\b(بدون|بجز|به جز|غیر ?نفتی|excl\w*|less|without|except|non oil)\b")
_WHOSE = re.compile(r"^(?:(?:رشته|بخش|بخشهای|فعالیتهای|اقتصادی|عمده|در|\d+) )+(.+)")
_AFTER_SUBJECT = re.compile(
    r" (?:به تفکیک|بر ?حسب|(?:در )?استان(?:ها|های)?|به قیمت|(?:در )?سال|by|at|\d{4})\b"
)
_BILINGUAL = re.compile(r"([^A-Za-z]+)([A-Za-z][ -~]*)|([A-Za-z][ -~]*)([^ -~][^A-Za-z]*)")
_TOTAL_WORD = re.compile(
    r"^(جمع|مجموع|کل|(sub)?total)\b[ :,،]*(کل |of |بخش |گروه )?|[ ,،:-]*\b(sub)?total$", re.I
)
_LEADING_CODE = re.compile(
    r"([A-U]?\d{1,4}(?:[-–_T][A-U]?\d{1,4})?|[A-U](?:[-–][A-U])?)(?: ?[-–:.)] ?| )(\D.+)"
)
_TRAILING_CODE = re.compile(r"(.+?) ?[(\[]([A-U]?\d{2,4}(?:[-–_T][A-U]?\d{2,4})?|[A-U])[)\]]")
_NUMBERING = re.compile(
    r"^(?:\d+(?:[-./]\d+)*\s*[-.):–]?\s+|\d+(?:[-./]\d+)*[-.)_]|(?:[A-Z]|الف|[بپتجد])\s?[-.)]\s)"
)
_COUNTERS = keys_of("row|no|number|n|index|ردیف|شماره|ش")
_ACTIVITY_HEADINGS = keys_of(
    "sector name|activity name|industry name|نام بخش|نام فعالیت|شرح فعالیت|عنوان فعالیت"
)
_HEADING_WORDS = {
    "code": "code codes id no nr شماره isic nace sic naics nuts کد شناسه آیسیک",
    "remark": "note notes remark remarks comment comments flag flags footnote footnotes status source level "
    "توضیح توضیحات ملاحظات یادداشت وضعیت منبع مأخذ سطح",
    "region": "province region area state geo geography territory county استان منطقه شهرستان",
    "year": "year time period سال دوره",
    "product": "product products commodity commodities cpc cpa محصول محصولات کالا کالاها",
}
_PLAIN_HEADING_WORDS = words(
    "itl nuts name names label description ref reference obs sh of نام شرح عنوان ها شمسی و خدمات"
)


@dataclass(frozen=True)
class Facets:
    """What one label says: "North output, 1400" has a year, a measure, and the rest "North"."""

    year: int | None = None
    measure: str | None = None
    rest: str = ""  # what else it says: perhaps a place
    is_facet: bool = False  # it gives a year, measure, unit or prices, and names nothing


@lru_cache(maxsize=5_000)
def facets(label: str) -> Facets:
    """The year and measure that a label states, and the rest of it. Of two years or measures, neither."""
    if in_national_currency(label):
        return Facets(is_facet=True)
    text, said = plain_years(label), said_by(label)
    plain = " ".join(words(YEAR.sub(" ", text.replace("%", " percent ").replace("٪", " درصد "))))
    measures = [name for name, pattern in _MEASURES.items() if re.search(rf"\b(?:{pattern})\b", plain)]
    measure = measures[0] if len(measures) == 1 or NOT_AMOUNTS in measures else None
    measure = PART_YEAR if is_part_of_year(text) else measure
    rest = without_brackets(text) if said.unit or said.scale else text
    if YEAR.search(text) or measures or said.prices or stated_unit(rest):
        rest = " ".join(words(YEAR.sub(" ", without_brackets(rest))))
        for pattern in _MEASURES.values():
            rest = re.sub(rf"\b(?:{pattern})\b", " ", rest)
        rest = " ".join(word for word in without_units(rest.split()) if word not in _NO_PLACE).title()
    if _NO_PLACE.issuperset(words(rest)) or _NUMBERED_SHEET.fullmatch(normalise(rest)):
        rest = ""
    is_facet = not rest and bool(said.year or measure or said.unit or said.scale or said.prices)
    return Facets(said.year, measure, rest, is_facet)


def parts_of(label: str) -> list[str]:
    """The parts of a time series' name, as "Victoria ; Mining ; Industry gross value added ;"."""
    if not label.endswith(";"):
        return [label]
    return [part.strip().removeprefix("Industry gross ") for part in label.split(" ;") if part]


@lru_cache(maxsize=5_000)
def misspelt(text: str) -> list[tuple[str, str, str]]:
    """Each word that is nearly one which would state a fact, with that fact's key and the word meant."""
    stated = {"measure": facets(text).measure, "prices": said_by(text).prices}
    slips = []
    for word, key in product(words(text), _TELLING_WORDS):
        if len(word) >= _SHORTEST_MISSPELT and not stated[key]:
            for meant in nearest(word, _TELLING_WORDS[key], cutoff=_NEARLY):
                if not word.startswith(meant) and abs(len(word) - len(meant)) <= 1:
                    slips.append((word, key, meant))
    return slips


def says_isic(heading: str) -> bool:
    """Whether it names ISIC Rev. 4, or a classification with its divisions: NACE Rev. 2 or SIC 2007."""
    return _ISIC.search(" ".join(words(heading))) is not None


def is_measure(label: str) -> bool:
    """Whether it names a measure, and nothing else."""
    return bool(facets(label).measure) and facets(label).is_facet


def is_nation(label: str) -> bool:
    return normalise(bare(label)) in _NATION


def is_outside_regions(label: str) -> bool:
    """Whether it names what belongs to no province, such as offshore oil and embassies."""
    return bool(_OUTSIDE.search(normalise(label)) and not _PARTIAL.search(" ".join(words(label))))


@lru_cache(maxsize=5_000)
def is_place(label: str) -> bool:
    return bool(match_province(bare(label))) or is_nation(label) or is_outside_regions(label)


def is_adjustment(label: str) -> bool:
    """Whether it names what lies between the activities' total and GDP, such as taxes on products."""
    return _ADJUSTMENT.search(normalise(bare(label))) is not None


def is_sum_of_lines(label: str, measures: set[str], has_adjustments: bool) -> bool:
    """Whether it is a total that must add up. GDP without its taxes or its oil need not."""
    plain, said = " ".join(words(label)), facets(bare(label))
    prices = said_by(label).prices
    if _PARTIAL.search(plain) or said.measure == NOT_AMOUNTS or (prices and not prices.is_current):
        return False
    if re.search("gdp|grdp|domestic product|ناخالص داخلی|market prices|قیمت بازار", plain):
        return has_adjustments and measures == {VALUE_ADDED}
    is_own_measure = measures == {said.measure} and (not said.rest or is_total(said.rest))
    return is_total(bare(label)) or is_own_measure


@lru_cache(maxsize=5_000)
def is_not_activity(label: str) -> bool:
    """Whether it is a total, or a line of the accounts such as taxes or GDP."""
    return is_total(bare(label)) or is_adjustment(label) or _MEMO.search(normalise(bare(label))) is not None


def without_total(label: str) -> str:
    """What "Total manufacturing" is the total of."""
    return _TOTAL_WORD.sub("", bare(label))


@lru_cache(maxsize=5_000)
def is_code(label: str) -> bool:
    """Whether it looks like a code, as 10, C10-C12 or MANUF, and not like a name."""
    text = latin_digits(label)
    if is_number(text) or re.fullmatch(r"[A-U\d]{1,4}(( ?[-–,،و] ?| \()[A-U\d]{1,4}\)?)+", text):
        return True
    is_short_word = text.isascii() and len(text) <= _LONGEST_CODE and " " not in text
    return is_short_word and (text.isupper() or not text.isalpha())


def are_codes(labels: Iterable[str]) -> bool:
    """Whether most of those that are not empty are codes."""
    given = list(filter(None, labels))
    return sum(map(is_code, given)) > len(given) / 2


def split_code(label: str) -> tuple[str, str]:
    """The code, if any, and the name in "C10 Food" or "Food (10)"."""
    if match := _LEADING_CODE.fullmatch(latin_digits(label)):
        return match[1], match[2]
    match = _TRAILING_CODE.fullmatch(latin_digits(label))
    return (match[2], match[1]) if match else ("", label)


def bare(label: str) -> str:
    """The label without its number in a list, a footnote mark, or a place's name in the other language."""
    text = re.sub(r"\s*(\(\d\)|[*¹²³]+)$", "", latin_digits(label))
    text = _NUMBERING.sub("", text).strip(" -–•·") or label
    named = {match_province(half) or normalise(half) in _NATION for half in both_languages(text)}
    return both_languages(text)[0] if len(named) == 1 and all(named) else text


def both_languages(label: str) -> tuple[str, ...]:
    """The halves of a label that is written in Persian and English. Nothing for any other."""
    match = None if label.isascii() else _BILINGUAL.fullmatch(label)
    return tuple(half.strip(" /()-") for half in match.groups() if half) if match else ()


@lru_cache(maxsize=5_000)
def place_in_title(title: str) -> str:
    """The place that a title names, or "".

    Among other Persian words, a name counts only beside "province", or «بانک مرکزی» would name one.
    """
    if is_place(rest := facets(title).rest):
        return rest
    parts = words(title)
    if {"شهرستان", "county"}.intersection(parts):
        return ""  # its province is only its address
    # What is measured is followed by whose it is.
    whose = _WHOSE.search(" ".join(words(rest))) if facets(title).measure else None
    if whose and is_place(whose[1]) and not _PARTIAL.search(" ".join(parts)):
        return whose[1]
    for size in range(_LONGEST_PROVINCE, 0, -1):
        for start in range(len(parts) - size + 1):
            around = {*parts[max(start - 1, 0) : start], *parts[start + size : start + size + 1]}
            name = " ".join(parts[start : start + size])
            if (around & {"استان", "province"} or name.isascii()) and (province := match_province(name)):
                return province.name.en
    return ""


def subject_of(title: str) -> str:
    """What a title is about: "mining" for "Table 3. Value added of mining by province, 1400"."""
    text = _AFTER_SUBJECT.split(" ".join(words(without_brackets(plain_years(title)))))[0]
    measures = "|".join(_MEASURES[each] for each in (OUTPUT, VALUE_ADDED, INTERMEDIATE, EMPLOYMENT))
    return re.sub(rf"^((جدول|table|\d+|{measures}|of|in|رشته)( |$))+", "", text)


@lru_cache(maxsize=5_000)
def heading_kind(heading: str) -> str | None:
    """What a column of labels holds, by its heading. None if the heading does not say.

    It is "counter", "unit", "region code", "activity", or a key of _HEADING_WORDS.
    """
    key, parts = normalise(without_brackets(heading)), set(words(without_brackets(heading)))
    if key in _COUNTERS:
        return "counter"
    if key in spellings("unit"):
        return "unit"
    said = facets(heading)
    is_of_figures = (
        said.year or said.measure or is_place(said.rest) or parts & {"value", "مقدار", "ارزش", "کل"}
    )
    is_of_labels = not is_of_figures or parts & {"code", "کد", "isic"}
    if len(parts) <= _LONGEST_HEADING and is_of_labels and not is_total(heading):
        kinds = [kind for kind, spelled in _HEADING_WORDS.items() if parts.intersection(words(spelled))]
        if kinds[:1] == ["code"]:
            return "region code" if "region" in kinds or "nuts" in parts else "code"
        # "Region 2" and "North Region" head the figures of one; "Region name" heads the names of many.
        if kinds and parts <= {*words(_HEADING_WORDS[kinds[0]]), *_PLAIN_HEADING_WORDS}:
            return kinds[0]
    return "activity" if key in spellings("sector") or key in _ACTIVITY_HEADINGS else None
