"""Persian and English text, made comparable however it was typed."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2)
_PERSIAN_LETTERS = str.maketrans("يىك", "ییک")
_FOLDED_LETTERS = str.maketrans("ةۀەھ", "هههه", "ء")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u061c\u0640\u200b\u200d-\u200f"
    "\u202a-\u202e\u2060-\u2069\ufeff\ufffe\uffff]"
)
_PRESENTATION_FORMS = re.compile("[\ufb50-\ufdff\ufe70-\ufefc\uff01-\uff5e]+")
_STRAY_NON_JOINER = re.compile("(?<![\u0621-\u06d3])\u200c|\u200c(?![\u0621-\u06d3])")
_LONGEST_COMPARED = 200  # letters of a name; the time grows with their square
_PERSIAN = re.compile("[\u0621-\u064a\u067e-\u06d3]")


def tidy(text: str) -> str:
    """Text fit to print: Persian ی and ک, single spaces, and no stray invisible marks."""
    text = _INVISIBLE.sub("", text)
    if not text.isascii():
        text = _PRESENTATION_FORMS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
        text = unicodedata.normalize("NFC", text).translate(_PERSIAN_LETTERS)
        text = _STRAY_NON_JOINER.sub("", re.sub("\u200c+", "\u200c", text))
    return " ".join(text.split())


def latin_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_DIGITS)


def is_persian(text: str) -> bool:
    """Whether the text has any Persian or Arabic letter."""
    return _PERSIAN.search(text) is not None


def is_lost(text: str) -> bool:
    """Whether saving in another code page has turned letters into question marks."""
    return "???" in text or "\ufffd" in text or ("??" in text and not any(map(str.isalnum, text)))


def words(text: str) -> list[str]:
    """The words of a name, without case, accents, hamzas or punctuation."""
    letters = unicodedata.normalize("NFKD", latin_digits(tidy(text)).replace("&", " and ").casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", bare.translate(_PERSIAN_LETTERS).translate(_FOLDED_LETTERS))


@lru_cache(maxsize=20_000)
def normalise(text: str) -> str:
    """The key on which names are matched. Spaces go too, since Persian compounds are typed three ways."""
    return "".join(words(text))


def keys_of(spellings: str) -> frozenset[str]:
    """The keys of spellings separated by bars."""
    return frozenset(map(normalise, spellings.split("|")))


def id_key(text: str) -> str:
    """The key on which ids are matched. Punctuation counts; the zeros that programs add or drop do not."""
    key = latin_digits(tidy(text)).casefold().replace("\u200c", "").replace(" ", "")
    whole = key.removesuffix(".0")
    return (whole.lstrip("0") or "0") if whole.isdecimal() else key


def natural_order(text: str) -> tuple[list[str | tuple[int, str]], str]:
    """A sort key that puts S2 before S10."""
    parts = re.split(r"([0-9]+)", text.casefold())
    digits = [part.lstrip("0") for part in parts]
    return [(len(digits[i]), digits[i]) if i % 2 else part for i, part in enumerate(parts)], text


def nearest(name: str, options: Iterable[str], count: int = 1, cutoff: float = 0.6) -> list[str]:
    """Up to `count` options that are spelt like the name, the likest first. `cutoff` is from 0 to 1."""
    by_key = {normalise(option): option for option in options}
    compared = normalise(name)[:_LONGEST_COMPARED]
    return [by_key[key] for key in difflib.get_close_matches(compared, by_key, count, cutoff)]


def did_you_mean(name: str, options: Iterable[str]) -> str:
    """A sentence to append to a message, or nothing where no option is near."""
    return "".join(f' Did you mean "{option}"?' for option in nearest(name, options))


def listing(items: Iterable[str], most: int = 8) -> str:
    """The first items, for a message: "a, b, c and 4 more"."""
    every = list(items)
    return ", ".join(every[:most]) + (f" and {len(every) - most} more" if len(every) > most else "")
