"""Units of money: a scale and a currency."""

import math
import re
from functools import lru_cache
from itertools import pairwise

from reportgen.errors import InputError
from reportgen.inputs.model import Unit
from reportgen.sheets.names import did_you_mean, latin_digits, nearest, normalise, tidy, words
from reportgen.sheets.text import Text

RIALS = Text("rials", "ریال")
TOMANS = Text("tomans", "تومان")
RIALS_PER_TOMAN = 10
NATIONAL_CURRENCY = Text("national currency", "پول ملی")
NO_CURRENCY = Text("", "")  # of a unit that is only a scale

_SCALE_NAMES = {
    1e3: Text("thousand", "هزار"),
    1e6: Text("million", "میلیون"),
    1e9: Text("billion", "میلیارد"),
    1e12: Text("trillion", "هزار میلیارد"),
}
_SCALES = {
    word: scale
    for scale, spellings in {
        1e3: "thousand thousands هزار ribu",
        1e6: "million millions mn m mio mln میلیون ملیون juta",
        1e9: "billion billions bn bln mrd milliard میلیارد ملیارد miliar",
        1e12: "trillion trillions tn تریلیون triliun",
        10.0: "ten ده",
        100.0: "hundred صد",
    }.items()
    for word in spellings.split()
}
_PLAIN_SCALES = {word for word in _SCALES if len(word) > 3}  # shorter ones, as "m", need a currency beside
_CURRENCIES = {
    normalise(spelling): currency
    for currency, spellings in {
        RIALS: "rial|rials|irr|rls|iranian rial|iranian rials|ریال|ریال ایران",
        TOMANS: "toman|tomans|tuman|tumans|irt|iranian toman|iranian tomans|تومان|تومن",
        Text("rupiah", "روپیه"): "rupiah|rupiahs|idr|rp|روپیه",
        Text("pounds", "پوند"): "gbp|pound|pounds|pounds sterling|پوند",
        Text("dollars", "دلار"): "usd|dollar|dollars|us dollars|دلار",
        Text("euros", "یورو"): "eur|euro|euros|یورو",
        NATIONAL_CURRENCY: "national currency",
        Text("yuan", "یوان"): "cny|rmb|yuan|یوان",
    }.items()
    for spelling in spellings.split("|")
}
_SPELLED_OUT = {"£": " GBP ", "$": " USD ", "€": " EUR "}
_FILLER = {"of", "in", "current", "به", "جاری"}
_HEAD_COUNTS = {"persons", "people", "jobs", "workers", "employment", "نفر", "اشتغال", "شاغلان"}
_LARGEST_SCALE = 1e18


def parse_unit(unit: str | Text, needs_currency: bool = True) -> Unit:
    """The unit in "billion rials", with any currency. Text in two languages gives that both names."""
    if isinstance(unit, Text):
        english, persian = parse_unit(unit.en), parse_unit(unit.fa)
        both_known = {english.currency, persian.currency} <= set(_CURRENCIES.values())
        if english.scale != persian.scale or (both_known and english != persian):
            raise InputError(f'the units "{unit.en}" and "{unit.fa}" differ. Make them the same amount.')
        return Unit(english.scale, Text(english.currency.en, persian.currency.fa))
    scale, rest = 1.0, []
    for word in _unit_words(unit):
        if word.casefold() in _SCALES:
            scale *= _SCALES[word.casefold()]
        elif re.fullmatch(r"10{0,15}", plain := latin_digits(word).replace(",", "").replace("٬", "")):
            scale *= int(plain)
        elif word.casefold() not in _FILLER:
            rest.append(word)
    for word in rest:
        if normalise(word) not in _CURRENCIES and nearest(word, _SCALES, cutoff=0.8):
            raise InputError(f'the unit "{unit}" has the unknown word "{word}".{did_you_mean(word, _SCALES)}')
    if (needs_currency and not rest) or scale > _LARGEST_SCALE:
        raise InputError(f'the unit "{unit}" needs a scale and a currency, such as "million rials".')
    name = " ".join(rest)
    return Unit(scale, _CURRENCIES.get(normalise(name), Text(name, name)))


def currency_name(written: str) -> str:
    """The English name of a known currency: "RIALS" and «ریال» are "rials". Other text is kept."""
    return _CURRENCIES.get(normalise(written), Text(written, written)).en


def _unit_words(unit: str) -> list[str]:
    """A unit's words, with signs spelt out and Persian scales parted from what they are joined to."""
    text = re.sub(r"\bهمت\b", "هزار میلیارد تومان", tidy(unit)).replace("MEUR", " million EUR")
    text = re.sub("(هزار|میلیون|میلیارد)(?:\u200c?ها)?", r" \1 ", text)
    for sign, name in _SPELLED_OUT.items():
        text = text.replace(sign, name)
    return re.findall(r"[^\s()\u200c]+", text)


def _title_words(title: str) -> list[str]:
    """A title's words, with powers of ten spelt out: '000, 1,000 and 10^3 are each "thousand"."""
    text = latin_digits(" ".join(_unit_words(title))).replace("10³", "10^3").replace("10⁶", "10^6")
    text = re.sub(
        r"10\^(3|6|9|12)\b", lambda match: " thousand " * (int(match[1]) // 3), text.replace("10⁹", "10^9")
    )
    text = re.sub(
        r"(?<![\d,٬.])(?:1|['’]|(?=000s\b))((?:[,٬]?000)+)s?(?![\d,٬])",
        lambda match: " thousand " * match[1].count("000"),
        text,
    )
    return words(text)


def stated_unit(title: str) -> Unit | None:
    """The unit that a title or heading mentions, such as "Output (billion rials)"."""
    parts = _title_words(title)
    between = _FILLER | {"iranian", "us", "constant", "chained", "canadian", "australian"}
    unscaled = None
    for end, word in enumerate(parts):
        if word not in _CURRENCIES:
            continue
        start, stop = end, end + 1
        while start and (parts[start - 1] in _SCALES or parts[start - 1] in between):
            start -= 1
        while stop < len(parts) and (parts[stop] in _SCALES or parts[stop] in ("in", "به")):
            stop += 1
        scales = [part for part in parts[start:end] if part in _SCALES]
        scales = scales or [part for part in parts[end:stop] if part in _SCALES]
        if scales and math.prod(_SCALES[each] for each in scales) <= _LARGEST_SCALE:
            return parse_unit(" ".join([*scales, word]))
        if _CURRENCIES[word] in (RIALS, TOMANS):
            # In Persian, م before a currency is short for million.
            unscaled = unscaled or Unit(1e6 if parts[end - 1 : end] == ["م"] else 1, _CURRENCIES[word])
    return unscaled


@lru_cache(maxsize=5_000)
def in_national_currency(label: str) -> Unit | None:
    """The unit of a series that Eurostat gives beside the one in euros, without naming its currency."""
    match = re.search(r"million units of national currency|\b(MIO_|CP_M|PYP_M)NAC\b", label, re.IGNORECASE)
    return Unit(1e6, NATIONAL_CURRENCY) if match else None


def stated_scale(title: str) -> float | None:
    """The scale of a text that names no known currency, as "Output (millions)" does."""
    parts = _title_words(title)
    if any(word in _HEAD_COUNTS for word in parts) or not re.search(r"[(\[]|\b(in|به|واحد|unit)\b", title):
        return None
    spelled = set(words(title))
    scales = [_SCALES[word] for word in parts if word in spelled and word in _PLAIN_SCALES]
    return math.prod(scales) if scales else None


@lru_cache(maxsize=5_000)
def stated_people(heading: str) -> float:
    """How many people a unit of employment is: 1,000 under "Jobs (thousands)" or "هزار نفر"."""
    parts = _title_words(heading)
    if not _HEAD_COUNTS.intersection(parts):
        return 1
    scales = [(word, after) for word, after in pairwise([*parts, ""]) if word in _PLAIN_SCALES]
    if stated_unit(heading):  # the title of money and of people at once
        scales = [(word, after) for word, after in scales if after in _HEAD_COUNTS]
    return math.prod(_SCALES[word] for word, _ in scales)


def without_units(parts: list[str]) -> list[str]:
    """Words, less those of a unit of money."""
    return [word for word in parts if word not in _CURRENCIES and word not in _SCALES and word != "همت"]


def conversion(source: Unit, target: Unit) -> float:
    """What to multiply an amount in `source` by to have it in `target`."""
    (source_scale, source_currency), (target_scale, target_currency) = _base(source), _base(target)
    if source_currency != target_currency:
        raise InputError(
            f"{unit_name(source).en} cannot be converted to {unit_name(target).en}. Use one currency."
        )
    return source_scale / target_scale


def same_currency(first: Unit, second: Unit) -> bool:
    """Whether one can be converted to the other, as rials and tomans can."""
    return _base(first)[1] == _base(second)[1]


def same_unit(first: Unit, second: Unit) -> bool:
    """Whether they are the same amount, as ten rials and a toman are."""
    return _base(first) == _base(second)


def _base(unit: Unit) -> tuple[float, str]:
    """The unit's scale and the key of its currency, with tomans as rials."""
    if unit.currency.en == TOMANS.en:
        return unit.scale * RIALS_PER_TOMAN, RIALS.en
    return unit.scale, normalise(unit.currency.en)


def unit_name(unit: Unit) -> Text:
    """The unit as it would be written in a config file: "million rials"."""
    if unit.scale == 1:
        return unit.currency
    scale = _SCALE_NAMES.get(unit.scale, Text(f"{unit.scale:.0f}", f"{unit.scale:.0f}"))
    return Text(f"{scale.en} {unit.currency.en}", f"{scale.fa} {unit.currency.fa}")


def rescaled_name(unit: Unit, factor: float) -> str:
    """The English name of `factor` times the unit, in tomans or rials where that is the rounder."""
    scale, currency = _base(unit)
    scale = float(f"{scale * factor:.0e}")
    if currency == RIALS.en and scale / RIALS_PER_TOMAN in (1, *_SCALE_NAMES):
        return unit_name(Unit(scale / RIALS_PER_TOMAN, TOMANS)).en
    named = max((each for each in _SCALE_NAMES if each <= scale), default=1)
    name = unit_name(Unit(named, RIALS if currency == RIALS.en else unit.currency)).en
    return name if named == scale else f"{scale / named:g} {name}"
