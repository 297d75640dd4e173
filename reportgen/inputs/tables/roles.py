"""What the labels around a table's flows propose, in English, Persian or an office's codes.

A role is only a proposal. Whether a line is counted, and with what sign, is settled by the table's sums.
"""

import re
from collections.abc import Iterable, Mapping

from reportgen.sheets.names import normalise, words

FINAL_USES = ("household", "npish", "government", "investment", "inventory")
LABOUR = ("compensation", "wages", "contributions")
VALUE_ADDED_PARTS = (*LABOUR, "surplus", "depreciation", "production_taxes")

Patterns = tuple[tuple[str, str], ...]

# Searched in normalised labels, which have no spaces or hamzas. The first match wins.
_COLUMNS: Patterns = (
    ("net_exports", "netexport|tradebalance|خالصصادرات|صادراتخالص|ترازتجاری"),
    ("total", "intermediate|واسطه|supply|عرضه|تقاضایکل|کلتقاضا|مصارفکل|total(domestic)?(use|demand)"),
    ("output", "output|^(total|gross|domestic)*production$|ستانده|ستاده|تولید"),
    ("other", "purchasesabroad"),
    ("imports", "^(?!.*(tax|dut|مالیات)).*(import|واردات)"),
    ("exports", "export|صادرات"),
    ("inventory", "inventor|stock|موجودی|انبار"),
    ("investment", "capital|investment|gfcf|سرمایه"),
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
    ("taxes_on_products", "tax|subsid|مالیات|یارانه"),
    ("surplus", "surplus|mixedincome|مازاد|مختلط"),
    ("depreciation", "fixedcapital|depreciation|مصرفسرمایه|استهلاک"),
    ("adjustment", "ciffob|purchasesabroad|nonresident|transportmargin"),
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
        "taxes",
        "^(total|net|less)*(tax(es)?(less|on|$)|subsidies|(import|customs)(dut|tax)|vat$)|"
        "^(جمع|خالص|منهای)*(مالیات|یارانه|حقوق(ورودی|گمرکی|وعوارض))",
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
        "adjustment": "OP_RES OP_NRES PURR PURNR EXP_adj IntTTM",
        "imports": "P7 P71 P72 P7_B0 P7_D0 P7_U2 P7_U3 IMP IMPO",
        "output": "P1 GO OUT",
        "total": "P2 P2_ADJ TOTADJ TS_BP TTL_INT_FNL II_fob",
    }
)
_SUPPLY_CODES = _codes(
    {
        "imports": "P7 P7_B0 P7_D0 P7_U2 P7_U3 IMP IMPO",
        "margins": "OTTM",
        "taxes": "D21X31",
        "total": "TS_BP TS_PP",
    }
)


def column_role(labels: Iterable[str], codes: bool = True) -> str | None:
    keys = [normalise(label) for label in labels]
    role = _role(keys, _COLUMNS, _COLUMN_CODES if codes else {})
    return role or ("other" if codes and any(re.search(_OTHER_USES, key) for key in keys) else None)


def row_role(labels: Iterable[str], codes: bool = True) -> str | None:
    labels = list(labels)
    if codes and any("%" in label or _MEMO.search(" ".join(words(label))) for label in labels):
        return "memo"
    return _role([normalise(label) for label in labels], _ROWS, _ROW_CODES if codes else {})


def supply_role(labels: Iterable[str]) -> str | None:
    """Of a supply table's row or column. None is a product or an activity."""
    return _role([normalise(label) for label in labels], _SUPPLY_COLUMNS, _SUPPLY_CODES)


def partner(labels: Iterable[str]) -> str | None:
    """Whether trade is with other "provinces" or "abroad", where its label says just one of them."""
    for key in map(normalise, labels):
        said = [
            name for name, form in (("abroad", _ABROAD), ("provinces", _PROVINCES)) if re.search(form, key)
        ]
        if said:
            return said[0] if len(said) == 1 else None
    return None


def _role(keys: list[str], patterns: Patterns, codes: Mapping[str, str]) -> str | None:
    """Numbered codes come last, since offices differ: P1 is output in Europe, and wages in Australia."""
    for key in keys:
        if key.isalpha() and key in codes:
            return codes[key]
        if role := next((role for role, pattern in patterns if re.search(pattern, key)), None):
            return role
    return next((codes[key] for key in keys if key in codes), None)
