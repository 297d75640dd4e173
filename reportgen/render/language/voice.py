"""One language's messages, and its way of writing numbers, years, money and lists."""

import re
from collections.abc import Iterable, Sequence
from math import floor, log10
from string import Formatter

from babel import Locale

from reportgen.inputs.model import Unit
from reportgen.render.language.catalogue import catalogue
from reportgen.render.language.prose import Prose, joined
from reportgen.render.templates import Templates
from reportgen.sheets.names import is_persian
from reportgen.sheets.text import Language, Text

PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹"
_TO_PERSIAN = str.maketrans("0123456789.,%", f"{PERSIAN_DIGITS}٫٬٪")
_DIGITS_TO_PERSIAN = str.maketrans("0123456789", PERSIAN_DIGITS)
SCALES = {1e15: "quadrillion", 1e12: "trillion", 1e9: "billion", 1e6: "million", 1e3: "thousand", 1.0: "one"}
NO_FIGURE = "–"  # in a cell that has none
SMALL_SHARE = 0.03  # below it, whole percentages say too little
DUST = 1e-9  # a share this small is what arithmetic leaves of zero
LARGEST_EVERYDAY_SCALE = 1e12
LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK = "\u200e", "\u200f"
_PERSIAN_PERCENTAGE = re.compile(r"[\d٫٬]+٪")
LAST_SOLAR_HIJRI_YEAR = 1600  # a later year is taken as Gregorian
SOLAR_HIJRI_OFFSET = 621


class Voice:
    """Writes everything that a reader sees in one language. Figures come back in that language's digits."""

    def __init__(self, language: Language, templates: Templates | None = None) -> None:
        self.language = language
        self.rtl = language == "fa"
        self._locale = Locale(language)
        self.templates = templates or Templates()
        self._messages = catalogue(language, self.templates)

    def has(self, key: str) -> bool:
        return key in self._messages

    def say(self, key: str, /, **values: object) -> str:
        """Returns a message as plain text, with the values in its placeholders."""
        return str(self.prose(key, **values))

    def prose(self, key: str, /, **values: object) -> Prose:
        """Returns a message with its **emphasis**. `count` chooses among `zero`, `one` and `other` forms."""
        if key not in self._messages and isinstance(count := values.get("count"), int):
            key = self._form_for_count(key, count)
        whole = Prose()
        for place, stretch in enumerate(self._messages[key].split("**")):
            bold = place % 2 == 1
            for words, name, _, _ in Formatter().parse(stretch):
                whole += Prose.of(words, bold)
                if name is not None:
                    whole += Prose.of(self._value(values[name]), bold)
        return whole

    def text(self, text: Text) -> str:
        return text[self.language]

    def name(self, text: Text) -> Prose:
        """Returns a sector's name as it stands in a sentence, marked so that its commas do not mislead."""
        return self.prose("format.name", name=text)

    def names(self, texts: Iterable[Text], most: int = 6) -> Prose:
        """Returns a list of sectors' names. A long one ends in "and 4 others"."""
        names = [self.name(text) for text in texts]
        if len(names) > most + 1:
            names[most:] = [self.prose("format.more", count=len(names) - most)]
        return self.listed(names)

    def listed(self, items: Sequence[Prose | str]) -> Prose:
        """Returns "a, b and c"."""
        if len(items) < 2:
            return joined("", items)
        return self.prose("format.list", first=joined(self.say("format.comma"), items[:-1]), last=items[-1])

    def with_semicolons(self, items: Iterable[str]) -> str:
        """Returns "a; b; c"."""
        return self.say("format.semicolon").join(items)

    def digits(self, text: str) -> str:
        """Returns the text with this language's digits, and its other marks as they are."""
        return text.translate(_DIGITS_TO_PERSIAN) if self.rtl else text

    def number(self, value: float, decimals: int = 0) -> str:
        """Returns the value with separators and so many decimals: "1,234.5" or "۱٬۲۳۴٫۵"."""
        text = f"{abs(value):,.{decimals}f}"
        text = text.translate(_TO_PERSIAN) if self.rtl else text
        if round(value, decimals) >= 0:
            return text
        # The mark keeps the sign on the left of the digits in right-to-left text.
        return f"{LEFT_TO_RIGHT_MARK}−{text}" if self.rtl else f"−{text}"

    def significant(self, value: float, digits: int = 3, most_decimals: int = 4) -> str:
        """Returns the value to so many significant digits: to two, 173 is 170 and 6.54 is 6.5."""
        rounded = float(f"{value:.{digits}g}")
        if not rounded:
            return self.number(0)
        decimals = digits - 1 - floor(log10(abs(rounded)))
        return self.number(rounded, min(max(decimals, 0), most_decimals))

    def significant_digits(self, value: float, digits: int = 3) -> str:
        """Returns a count to so many significant digits, and without decimals."""
        return self.significant(value, digits, most_decimals=0)

    def ordinal(self, place: int) -> str:
        """Returns a rank in digits, unless a project's catalogue has a word for it."""
        form = f"word_{place}" if self.has(f"ordinal.word_{place}") else self._locale.ordinal_form(place)
        return self.say(f"ordinal.{form}", number=place)

    def trimmed(self, value: float) -> str:
        """Returns the value with up to three decimals, and no trailing zeros."""
        decimals = f"{value:.3f}".rstrip("0").partition(".")[2]
        return self.number(value, len(decimals))

    def percent(self, share: float, decimals: int = 0) -> str:
        """Returns a share for a table or a chart: "12%", or "<1%" for one that would read as zero."""
        sign = "٪" if self.rtl else "%"
        if _reads_as_zero(share, decimals):
            return self.say("format.below", value=self.number(10**-decimals, decimals) + sign)
        return self.number(100 * share, decimals) + sign

    def share(self, share: float, decimals: int = 0) -> str:
        """Returns a share for a sentence. A small one gains decimals, and never reads as zero."""
        decimals = max(decimals, _decimals_for(share))
        if _reads_as_zero(share, decimals):
            least = self.say("format.share", value=self.number(10**-decimals, decimals))
            return self.say("format.less_than", value=least)
        return self.say("format.share", value=self.number(100 * share, decimals))

    def share_range(self, low: float, high: float) -> str:
        """Returns a range of shares for a sentence."""
        decimals = _decimals_for(high)
        if _reads_as_zero(high, decimals):
            return self.share(high)
        if _reads_as_zero(low, decimals):
            decimals = max(decimals, 1)
        low_text, high_text = self.number(100 * low, decimals), self.number(100 * high, decimals)
        return self.say("format.share", value=self.between(low_text, high_text))

    def between(self, low: str, high: str) -> str:
        """Returns a range, or the one figure if both ends read alike."""
        return low if low == high else self.say("format.range", low=low, high=high)

    def year(self, year: int, short: bool = False) -> str:
        """Returns a year. In English a Solar Hijri one has its Gregorian years too, unless `short`."""
        if year > LAST_SOLAR_HIJRI_YEAR:
            return self.say("format.gregorian_year", year=self.digits(str(year)))
        first = year + SOLAR_HIJRI_OFFSET
        if short or self.rtl:
            return self.digits(str(year))
        return f"{year} ({first}/{(first + 1) % 100:02})"

    def unit(self, unit: Unit) -> str:
        """Returns a unit in words, such as "billion tomans"."""
        if unit.scale in SCALES:
            return self.say(f"scale.{SCALES[unit.scale]}", currency=unit.currency)
        return f"{self.number(unit.scale)} {self.text(unit.currency)}"

    def unit_of_year(self, unit: Unit, year: int) -> str:
        return self.say("format.unit_of_year", unit=self.unit(unit), year=self.year(year, short=True))

    def money(self, value: float, unit: Unit, up_to: float | None = None) -> str:
        """Returns an amount or a range, to three digits, in the scale that suits it."""
        shown = unit_for(abs(value or up_to or 0), unit, at_least=1)
        ends = [
            self.significant(end * unit.scale / shown.scale)
            for end in (value, value if up_to is None else up_to)
        ]
        return f"{self.between(*ends)} {self.unit(shown)}"

    def _form_for_count(self, key: str, count: int) -> str:
        """Returns the key of the message's form for this count: `zero`, `one` or `other`."""
        if count == 0 and self.has(f"{key}.zero"):
            return f"{key}.zero"
        return f"{key}.one" if self._locale.plural_form(count) == "one" else f"{key}.other"

    def _value(self, value: object) -> Prose | str:
        """Returns what stands in a placeholder."""
        if isinstance(value, Text):
            name = self.text(value)
            if is_persian(name) == self.rtl:
                return name
            # A name given only in the other language would carry what follows it the wrong way.
            return name + (RIGHT_TO_LEFT_MARK if self.rtl else LEFT_TO_RIGHT_MARK)
        if isinstance(value, int):
            return self.number(value)
        if isinstance(value, Prose):
            return value
        if _PERSIAN_PERCENTAGE.fullmatch(str(value)):
            # After a Persian word the sign would change sides; the mark keeps it as in the tables.
            return f"{LEFT_TO_RIGHT_MARK}{value}"
        return str(value)


def _decimals_for(share: float) -> int:
    """Returns the decimals that a percentage needs in a sentence."""
    if not DUST < abs(share) < SMALL_SHARE:
        return 0
    return 2 if _reads_as_zero(abs(share), 1) else 1


def _reads_as_zero(share: float, decimals: int) -> bool:
    """Whether a positive share would be rounded away, as a percentage with these decimals."""
    return bool(share > DUST and round(100 * share, decimals) == 0)


def unit_for(value: float, unit: Unit, at_least: float) -> Unit:
    """Returns the largest everyday unit in which the value still reads `at_least`."""
    for scale in SCALES:
        if scale <= LARGEST_EVERYDAY_SCALE and value * unit.scale / scale >= at_least:
            return Unit(scale, unit.currency)
    return Unit(1.0, unit.currency)
