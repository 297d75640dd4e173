"""What statistical offices print in place of a figure, or beside one."""

import re

from reportgen.sheets.names import keys_of, latin_digits, normalise

NOT_CALCULATED, FAILED = "#NOT CALCULATED", "#ERROR"  # what a workbook's formula without a value reads as

# The Statistical Centre of Iran prints 000 for "not available", × for "not applicable", ×× for
# "not calculable", a box for "confidential" and // for "negligible". The rest are other offices'.
_MISSING = re.compile(
    r"000|[.…·•]+|[×xX✕]{1,3}|[□■☐▪\uf000-\uf0ff]|:( ?[a-z])?|\*+|[?؟]|[\[(][cdxzCDXZ][\])]"
)
_MISSING_WORDS = keys_of(
    "n/a|nan|np|null|none|missing|not available|not applicable|confidential|suppressed|withheld|"
    "نامشخص|نامعلوم|ناموجود|محرمانه|موجود نیست|در دسترس نیست|فاقد آمار|فاقد اطلاعات"
)
_NEGLIGIBLE_WORDS = keys_of("negligible|neg|nil|ناچیز|جزئی")
_LONGEST_SIGN, _LONGEST_FIGURE = 20, 60  # letters; longer text is words, and is not searched
_MARK = r"[*†‡٭]+|⁽?[⁰¹²³⁴-⁹]+⁾?|[(\[](?:\d\d?|[ac-jn-z]|الف|[بپتج]|\*+)[)\]]"
_MARKED = re.compile(rf"(?:(?:{_MARK}) ?)*(.*?\d.*?)(?: ?(?:{_MARK})| [pre])*")


def is_missing(cell: str | float) -> bool:
    """Whether the cell marks a figure that exists, or may, but is not given. That is never zero."""
    if not isinstance(cell, str) or not 0 < len(cell) < _LONGEST_SIGN or cell.startswith("#"):
        return False
    if cell[-1] in "123456789":
        return False
    return _MISSING.fullmatch(latin_digits(cell)) is not None or normalise(cell) in _MISSING_WORDS


def is_negligible(cell: str | float) -> bool:
    """Whether the cell marks a figure too small to print, which reads as 0."""
    if not isinstance(cell, str):
        return False
    return cell in ("//", "/ /") or normalise(cell[:_LONGEST_SIGN]) in _NEGLIGIBLE_WORDS


def is_dash(cell: str | float) -> bool:
    """Whether the cell is a dash: nil in most tables, but "not collected" in some."""
    return isinstance(cell, str) and cell != "" and not cell.strip("-−–—‐‑‒―")


def is_failed_formula(cell: str | float) -> bool:
    """Whether the cell is a spreadsheet's error, such as #REF! or ####."""
    return isinstance(cell, str) and re.fullmatch(r"#[A-Z][A-Z/0 _]+[!?]?|#{3,}|Err:\d+", cell) is not None


def without_marks(text: str) -> str:
    """A figure without its footnote marks: 1234(1), *1234, 1234 p."""
    match = _MARKED.fullmatch(text) if len(text) < _LONGEST_FIGURE else None
    return match[1] if match else text
