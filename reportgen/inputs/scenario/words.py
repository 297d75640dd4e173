"""The words of a scenario file, in English and Persian."""

from collections.abc import Mapping
from itertools import pairwise
from typing import TypeVar

from reportgen.inputs.scenario.events import FOREIGN, WAGES, AmountUnit, Kind, Timing
from reportgen.sheets.names import keys_of, normalise, words

Word = TypeVar("Word", bound=str)

HEADINGS = {
    "phase": "stage|مرحله|فاز",
    "kind": "type|event|نوع|نوع رویداد|رویداد",
    "timing": "زمان‌بندی|تناوب",
    "buyers": "buyer|خریداران|خریدار|مصرف‌کنندگان",
    "months": "ماه|ماه‌ها|تعداد ماه|مدت",
}
KINDS: dict[Kind, str] = {
    "output": "production|ستانده|ستاده|تولید",
    "spending": "مخارج|هزینه|هزینه‌کرد|خرج",
    "cut": "shortage|کمبود|قطعی|قطع|محدودیت|کاهش عرضه",
    "price": "prices|قیمت",
    "demand": "final demand|تقاضا|تقاضای نهایی",
    "exports": "export|صادرات",
}
BASKETS = {
    "investment": "capital|capital budget|سرمایه‌گذاری|بودجه عمرانی|تشکیل سرمایه",
    "factory": "plant|احداث کارخانه|ساخت کارخانه|کارخانه",
    "households": "household|خانوار|خانوارها|مصرف خانوارها",
    "government": "دولت|مصرف دولت|مخارج جاری دولت",
    "visitors": "tourists|tourism|گردشگران|گردشگر|گردشگری|مسافران",
}
OTHER_PRICES = {
    FOREIGN: "foreign prices|imports|dollar|exchange rate|خارجی|قیمت‌های خارجی|واردات|ارز|نرخ ارز|دلار",
    WAGES: "wage|دستمزد|دستمزدها|مزد|حقوق و دستمزد",
}
TIMINGS: dict[Timing, str] = {
    "once": "one-off|یک‌بار|یک‌باره",
    "yearly": "annual|a year|per year|سالانه|سالیانه|هر سال",
}
UNITS: dict[AmountUnit, str] = {
    "share": "percent|per cent|درصد",
    "jobs": "job|workers|people|شغل|نفر|شاغل",
}
EVERYONE = keys_of("all|everyone|همه|کل")
_PHASE_WORDS: dict[Timing, str] = {
    "once": "building|build|construction|ساخت|احداث",
    "yearly": "operating|operation|operations|running|بهره‌برداری",
}


def word_for(text: str, spellings: Mapping[Word, str]) -> Word | None:
    """Returns the key that the text is, or is a spelling of."""
    key = normalise(text)
    return next((word for word, others in spellings.items() if key in keys_of(f"{word}|{others}")), None)


def timing_of_phase(phase: str) -> Timing | None:
    """Returns what a phase's name says of its timing: "building" happens once, and "operating" yearly."""
    parts = words(phase)
    pairs = [first + second for first, second in pairwise(parts)]
    return next(filter(None, (word_for(part, _PHASE_WORDS) for part in (*parts, *pairs))), None)
