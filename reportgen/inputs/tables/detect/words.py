"""What the labels around a table's flows propose, in English, Persian or an office's codes.

A role is only a proposal. Whether a line is counted, and with what sign, is settled by the table's sums.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from reportgen.sheets.names import keys_of, nearest, normalise, words

VAGUE = (None, "other")  # a line that its words do not place
REPEATED = "repeated"  # a line that only sums or splits sectors
OVERRULED = "overruled"  # a line whose own role a key gives to others
LABOUR = ("compensation", "wages", "contributions")
VALUE_ADDED_PARTS = (*LABOUR, "surplus", "depreciation", "production_taxes")
CONSUMERS = ("household", "npish", "government")

Patterns = tuple[tuple[str, str], ...]

# Duties are taxes, though their label speaks of imports, as it does in several other languages too.
_DUTIES = (
    "dut(y|ies)|tariff|customs|levies|(derech|droit|direit|arancel|impuest|impost|impot).*import|importzoll|"
    "حقوق(ورودی|گمرکی|وعوارض|واردات)|عوارض|تعرفه|سودبازرگانی|سوبسید"
)
_IMPORTS_VALUED = "^(total|less)*imports.*(incl|excl|plus|with|before|after|paid)|^واردات.*(شامل|بدون|احتساب)"
# Searched in normalised labels, which have no spaces or hamzas. The first match wins.
_COLUMNS: Patterns = (
    ("net_exports", "netexport|tradebalance|خالصصادرات|صادراتخالص|ترازتجاری"),
    ("total", "intermediate|واسطه|supply|عرضه|تقاضایکل|کلتقاضا|مصارفکل|total(domestic)?(use|demand)"),
    ("output", "output|^(total|gross|domestic)*production$|ستانده|ستاده|تولید"),
    ("other", "purchasesabroad"),
    ("imports", f"{_IMPORTS_VALUED}|^(?!.*(tax|مالیات|یارانه|{_DUTIES})).*(import|واردات)"),
    ("exports", "export|صادرات"),
    ("inventory", "inventor|stock|موجودی|انبار"),
    ("investment", "capital|investment|gfcf|fixedasset|سرمایه"),
    ("household", "^household|^(مخارج|هزینه)?(مصرف)?(نهایی)?خانوار"),
    ("npish", "npish|nonprofit|غیرانتفاعی"),
    ("household", "household|private|personalconsumption|decile|خانوار|خصوصی|دهک"),
    ("government", "government|publicconsumption|دولت"),
)
# Final uses of none of those kinds. They keep their own names.
_OTHER_USES = "final|valuables|discrepanc|statistical|نه[ای]*ی|اشتباهاتاماری|خطایاماری|گرانبها|نفیس"
_ROWS: Patterns = (
    ("output", "^(total|gross|domestic)*output"),
    ("surplus", "othervalueadded|سایر(اجزای)?ارزشافزوده"),
    ("value_added", "valueadded(?!tax)|^gva|(?<!بر)ارزشافزوده"),
    ("compensation", "compensation|remuneration|labou?r(cost|income)|employmentincome|جبرانخدمت?ا?ت"),
    ("compensation", "paymentsto(labou?r|employees)|(پرداختی?به|هزینه|درامد)نیرویکار"),
    ("production_taxes", "(tax|subsid).*on(production|wage|payroll)|(مالیات|یارانه).*برتولید"),
    ("wages", "wages|salaries|دستمزد|مزدوحقوق|حقوقومزایا"),
    (
        "contributions",
        "(social|employer|pension).*contribution|employer.*insurance|سهمکارفرما|حقبیمه|بیمهکارفرما",
    ),
    ("compensation", "^households?(income)?$|^(درامد)?خانوار(ها)?$"),
    ("imports", _IMPORTS_VALUED),
    ("taxes_on_products", f"tax|subsid|مالیات|یارانه|{_DUTIES}"),
    ("surplus", "surplus|mixedincome|مازاد|مختلط"),
    ("depreciation", "fixedcapital|depreciation|مصرفسرمایه|استهلاک"),
    ("other_costs", "ciffob|purchasesabroad|nonresident|transportmargin"),
    ("imports", "import|واردات"),
    ("total", "intermediate|واسطه|supply|عرضه"),
    (
        "output",
        "output|^totalinputs?$|^(total|gross|domestic|australian)*production$|ستانده|ستاده|"
        "^(جمع|کل|ارزش)*تولید(کل|داخلی)?$",
    ),
)
# Rows that are not amounts of money spent. Searched in words, since "ratio" is also in "remuneration".
_MEMO = re.compile(
    r"\b(number|persons|earners|jobs|hours|fte|per|average|ratio|rate|percent|coefficients?|multipliers?|"
    r"emissions?|stocks?|formation|gdp|gross domestic product|تعداد|نفر|سرانه|متوسط|ضریب|درصد|نسبت|تشکیل)\b|"
    r"^(total )?(employment|employees|اشتغال|شاغلان|شاغلین)$"
)
# A supply table's activities may be called anything, so only the start of a label proposes.
_SUPPLY_COLUMNS: Patterns = (
    (
        "taxes_by_product",
        "^(total|net|less)*(tax(es)?(less|on|$)|subsidies|(import|customs)(dut|tax|tariff)|duties|tariffs$|vat$)|"
        "^(جمع|خالص|منهای)*(مالیات|یارانه|سوبسید|تعرفه|حقوق(ورودی|گمرکی|وعوارض))",
    ),
    ("margins", "margins?$|^(جمع|کل)*(حاشیه|افزوده|مارجین)"),
    (
        "imports",
        "^(total|less)*(imports?(?!ers|ing|and)|ciffob|directpurchases)|"
        "^(جمع|کل|کسرمیشود|منهای|ارزش)*(واردات|تعدیل)",
    ),
    ("output", "^(total|gross|domestic|product|commodity)*(output|production$)|^(جمع|کل)*(ستانده|ستاده)"),
    ("output", "^(جمع|کل)*تولید(ات)?(کل|داخلی|استان)*(بهقیمت.*)?$"),
    ("total", "^total.*supply|^(domestic)?supply(at.*)?$|^(جمع|کل)*عرضه(کل|داخلی|استان)*(بهقیمت.*)?$"),
)
_ABROAD = (
    "abroad|overseas|(from|to)row$|world|international|foreign|countries|"
    "خارج(از)?کشور|خارجی|کشورها|دنیا|جهان|بینالملل|خارج$"
)
_PROVINCES = (
    "otherprovinc|otherregion|otherstates|inter(provinc|region|state)|restof(the)?(country|nation|iran)|"
    "(سایر|دیگر|بین|خارج|خارجاز)(استان|مناطق|منطقه|نقاط)|استانها|(صادرات|واردات)استانی$|داخلکشور|داخلی$|بقیهکشور"
)
_CONSUMPTION = "consum|مصرف"
_BARE_CONSUMERS = keys_of(
    "private|private sector|government|general government|خصوصی|بخش خصوصی|دولت|دولتی|بخش دولتی"
)
# The words that give a role, which a misspelt word may be near; and those that may stand beside a consumer.
_ROLE_WORDS = words(
    "capital formation investment inventories inventory households household government consumption exports "
    "imports compensation salaries surplus output added duties subsidies "
    "سرمایه گذاری موجودی خانوار خانوارها صادرات واردات جبران دستمزد افزوده ستانده مالیات"
)
_OF_CONSUMERS = re.compile(
    r"(household|government|private|public|personal|general|central|local|state|federal|national|urban|rural|"
    r"resident|individual|collective|final|demand|use|expenditure|spending|sector|total|decile|npish|non|"
    r"profit|institution|organi[sz]ation|serving|domestic|and|of|by|خانوار|دولت|خصوصی|بخش|شهری|روستایی|دهک|"
    r"مخارج|هزینه|نهایی|تقاضا|جمع|کل|موسس|غیر|انتفاعی|در|خدمت|فردی|عمومی|و|ها)(s|ی|ها|های|ات)?|.{1,2}|.*\d.*"
)


def _codes(by_role: Mapping[str, str]) -> dict[str, str]:
    return {normalise(code): role for role, codes in by_role.items() for code in codes.split()}


# Those of the SNA and ESA, the OECD, and WIOD and the ADB.
_COLUMN_CODES = _codes(
    {
        "household": "P3_S14 P31_S14 P3_S14_S15 HFCE HHFCE HH PCE CONS_h F1",
        "npish": "P3_S15 P31_S15 CONS_np F2",
        "government": "P3_S13 P31_S13 P32_S13 GGFC GGFCE GFCE GOV CONS_g F3",
        "investment": "P5 P51 P51G GCF F4",
        "inventory": "P52 P5M P52_P53 INVNT INVEN INVT F5",
        "other": "P3 P3_S1 P53 TFU FD DPABR CONS_ABR",
        "exports": "P6 P61 P62 P6_B0 P6_D0 P6_U2 P6_U3 P6_S21 P6_S22 P61EU P61RW EXP EXPO CONS_NONRES NONRES",
        "imports": "P7 P71 P72 P7_B0 P7_D0 P7_U2 P7_U3 IMP IMPO",
        "output": "P1 GO OUT",
        "total": "TU",
    }
)
_ROW_CODES = _codes(
    {
        "value_added": "B1G B1N VA VALU",
        "compensation": "D1 COE LABR",
        "wages": "D11",
        "contributions": "D12",
        "production_taxes": "D29X39 D29_M_D39 OTXS",
        "taxes_on_products": "D21X31 D21_M_D31 TLS TXSP TXS_IMP_FNL TXS_INT_FNL",
        "surplus": "B2A3G B2A3N B2G B2N B3G B2G_B3G B2N_B3N GOS GOPS NOPS",
        "depreciation": "P51C K1 CFC",
        "other_costs": "OP_RES OP_NRES PURR PURNR EXP_adj IntTTM",
        "imports": "P7 P71 P72 P7_B0 P7_D0 P7_U2 P7_U3 IMP IMPO",
        "output": "P1 GO OUT",
        "total": "P2 P2_ADJ TOTADJ TS_BP TTL_INT_FNL II_fob",
    }
)
_SUPPLY_CODES = _codes(
    {
        "imports": "P7 P7_B0 P7_D0 P7_U2 P7_U3 IMP IMPO",
        "margins": "OTTM",
        "taxes_by_product": "D21X31",
        "total": "TS_BP TS_PP",
    }
)


def column_role(labels: Iterable[str], codes: bool = True) -> str | None:
    """The role that a column's headings propose. They come from the bottom up, and each includes those above.

    "Private" says only who spends. Under "Fixed capital formation" it is investment.
    """
    keys = [normalise(label) for label in labels]
    role = _role(keys, _COLUMNS, _COLUMN_CODES if codes else {})
    if role in CONSUMERS and not re.search(_CONSUMPTION, keys[0]):
        above = (_role([key], _COLUMNS, {}) for key in keys[1:] if not re.search(_CONSUMPTION, key))
        return next((each for each in above if each in ("investment", "inventory", "exports")), role)
    return role or ("other" if codes and any(re.search(_OTHER_USES, key) for key in keys) else None)


def says_only_who(labels: Iterable[str]) -> bool:
    """Whether the labels have no word but those that describe a consumer, such as "urban" and "sector"."""
    return all(_OF_CONSUMERS.fullmatch(word) for label in labels if "_" not in label for word in words(label))


def is_plainly_consumption(labels: Sequence[str], is_alone: bool) -> bool:
    """Whether a consumer's headings leave no room for investment. `is_alone`: no other has its role."""
    keys = [normalise(label) for label in labels]
    if any(re.search(_CONSUMPTION, key) or key in _COLUMN_CODES for key in keys):
        return True
    return says_only_who(labels) and (is_alone or keys[0] not in _BARE_CONSUMERS)


@lru_cache(maxsize=1_000)
def respelt(label: str) -> str:
    """The label with slips in the words that give a role put right: "exprots" becomes "exports"."""
    return " ".join(next(iter(nearest(word, _ROLE_WORDS, cutoff=0.8)), word) for word in words(label))


def row_role(labels: Iterable[str], codes: bool = True) -> str | None:
    """The role that a row's labels propose. A "memo" is no amount of money spent."""
    labels = list(labels)
    if codes and any("%" in label or _MEMO.search(" ".join(words(label))) for label in labels):
        return "memo"
    return _role([normalise(label) for label in labels], _ROWS, _ROW_CODES if codes else {})


def supply_role(labels: Iterable[str]) -> str | None:
    """The role that a supply table's row or column proposes. None is a product or an activity."""
    return _role([normalise(label) for label in labels], _SUPPLY_COLUMNS, _SUPPLY_CODES)


def trade_partner(labels: Iterable[str]) -> str | None:
    """Whether trade is with other "provinces" or "abroad", where its label says just one of them."""
    for key in map(normalise, labels):
        named = [
            name for name, form in (("abroad", _ABROAD), ("provinces", _PROVINCES)) if re.search(form, key)
        ]
        if named:
            return named[0] if len(named) == 1 else None
    return None


def _role(keys: list[str], patterns: Patterns, codes: Mapping[str, str]) -> str | None:
    """The role of the first key that a pattern or a code of letters fits, or else of a numbered code.

    Numbered codes come last, since offices differ: P1 is output in Europe, and wages in Australia.
    """
    for key in keys:
        if key.isalpha() and key in codes:
            return codes[key]
        if role := next((role for role, pattern in patterns if re.search(pattern, key)), None):
            return role
    return next((codes[key] for key in keys if key in codes), None)
