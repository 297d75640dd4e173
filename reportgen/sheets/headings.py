"""What columns and totals are called, in English and Persian."""

import re
from functools import cache, lru_cache

from reportgen.sheets.names import keys_of, normalise, words

# A column is also known by its own name. Earlier spellings win; a later column may take what is left.
_SPELLINGS = {
    "sector": "code|id|sector id|sector code|activity code|کد|کد بخش|کد فعالیت|کد رشته فعالیت|شناسه|"
    "شناسه بخش|شماره بخش|بخش|فعالیت|رشته فعالیت|activity|industry",
    "name_en": "english name|name english|english|نام انگلیسی|نام لاتین|عنوان انگلیسی|نام انگلیسی بخش",
    "name_fa": "persian name|name persian|persian|farsi name|نام فارسی|عنوان فارسی|نام فارسی بخش",
    "name": "sector name|activity name|description|نام|نام بخش|نام فعالیت|عنوان|عنوان بخش|"
    "عنوان فعالیت|شرح|شرح فعالیت|"
    "بخش|فعالیت|رشته فعالیت|activity|industry",
    "activities": "national activities|فعالیت‌ها|فعالیت‌های ملی|کد فعالیت‌ها|رشته فعالیت‌ها",
    "output": "gross output|total output|provincial output|regional output|ستانده|ستاده|ستانده استان|"
    "ستانده استانی|ستانده کل|ارزش ستانده|ستانده منطقه|تولید|ارزش تولید",
    "national_output": "ستانده ملی|ستانده کشور|ستانده کل کشور|ستاده ملی|ستاده کشور|تولید ملی",
    "value_added": "gross value added|gva|ارزش افزوده|ارزش افزوده ناخالص|ارزش افزوده استان",
    "national_value_added": "ارزش افزوده ملی|ارزش افزوده کشور|ارزش افزوده کل کشور",
    "known_exports": "صادرات معلوم|صادرات شناخته‌شده",
    "known_imports": "واردات معلوم|واردات شناخته‌شده",
    "local_share": "سهم محلی|سهم تأمین محلی|سهم تأمین از استان",
    "employment": "jobs|employed|اشتغال|شاغلان|شاغلین|تعداد شاغلان|تعداد شاغلین",
    "output_low": "حد پایین ستانده|کران پایین ستانده|حداقل ستانده|کمینه ستانده|حد پایین|کران پایین",
    "output_high": "حد بالای ستانده|کران بالای ستانده|حداکثر ستانده|بیشینه ستانده|حد بالا|کران بالا",
    "note_en": "english note|یادداشت انگلیسی|توضیح انگلیسی",
    "note_fa": "persian note|یادداشت فارسی|توضیح فارسی",
    "amount": "change|shock|new demand|تقاضای جدید|مبلغ|مقدار|تغییر|تغییر تقاضا|تغییر تقاضای نهایی",
    "region": "province|استان|نام استان|منطقه",
    "year": "سال",
    "prices": "price|valuation|قیمت|نوع قیمت",
    "unit": "units|currency|واحد|واحد پول",
    "table": "جدول|شماره جدول",
    "indicator": "شاخص",
    "value": "مقدار|ارزش",
    "value_low": "حد پایین|کران پایین",
    "value_high": "حد بالا|کران بالا",
    "policy_sector": "بخش سیاستی",
    "origin": "مبدأ",
    "destination": "مقصد",
}
_TOTALS = keys_of(
    "total|totals|sum|grand total|subtotal|whole economy|"
    "all regions|all provinces|کل استان‌ها|همه استان‌ها|همه فعالیت‌ها|"
    "جمع|جمع کل|کل|مجموع|مجموع کل|جمع جزء|کل اقتصاد|کل استان|کل بخش‌ها|کل فعالیت‌ها|همه بخش‌ها"
)
_TOTAL_WORDS = {"total", "totals", "subtotal", "sum", "جمع", "مجموع"}
_QUALIFIER = re.compile(
    r" (?:(?:in|at|به) )?(?:سال )?(?:\d{4}\b|current|constant|قیمت|"
    r"(?:thousand|million|billion|trillion|rial|toman)s?\b|"
    r"هزار|میلیون|میلیارد|ریال|تومان|همت)"
)
_FOOTNOTE = re.compile(
    r"[*#†¹²³]|\(\d\)|(sources?|notes?|units?|generated|exported|منبع|منابع|مأخذ|ماخذ|توضیح|توضیحات|یادداشت|واحد)\b",
    re.IGNORECASE,
)


@cache
def spellings(column: str) -> list[str]:
    """The keys under which a column is recognised, the surest first."""
    return [normalise(each) for each in (column, *_SPELLINGS.get(column, "").split("|")) if each]


@lru_cache(maxsize=20_000)
def without_brackets(heading: str) -> str:
    """A heading without the unit or footnote mark in its brackets."""
    return re.sub(r"\(.*?\)|\[.*?\]", " ", heading).strip()


@lru_cache(maxsize=20_000)
def without_qualifiers(heading: str) -> str:
    """A heading without the unit, year or prices after its name, as in "amount, billion rials"."""
    return _QUALIFIER.split(" ".join(words(heading)), maxsplit=1)[0]


@lru_cache(maxsize=20_000)
def is_total(label: str) -> bool:
    """Whether the label says that its row or column is a sum of others."""
    if normalise(without_brackets(label)) in _TOTALS:
        return True
    parts = words(without_brackets(label))
    if parts[:2] == ["جمع", "اوری"]:  # "collection", as of water or waste
        return False
    if parts[:1] == ["all"] and parts[-1] in ("activities", "industries", "sectors") and "other" not in parts:
        return True
    return bool(parts) and (parts[0] in _TOTAL_WORDS or parts[-1] in ("total", "subtotal"))


def is_footnote(text: str) -> bool:
    """Whether the text starts as a note does: with a mark such as *, or a word such as "Source"."""
    return _FOOTNOTE.match(text) is not None
