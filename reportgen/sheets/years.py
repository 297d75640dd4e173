"""The year that a title or heading gives its figures."""

import re

from reportgen.sheets.names import latin_digits
from reportgen.sheets.signs import without_marks

_FULL = r"13[4-9]\d|14[0-4]\d|19[5-9]\d|20\d\d"
YEAR = re.compile(rf"(?<!\d)(?<!\d[.,])({_FULL})(?:[/–-]\d\d)?(?![.,]?\d)")
_SPAN = re.compile(rf"(?<!\d)(?<!\d[.,])({_FULL}|\d\d) ?[/–-] ?({_FULL}|\d\d)(?![.,/-]?\d)")
_SHORT = re.compile(r"(?<=سال) ?(\d\d)(?![.,/-]?\d)")
# A full date, a source, or the rest of a line on when the file was made, is not about the figures.
_OTHER_DATES = re.compile(
    r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|"
    r"\b(exported|extracted|downloaded|retrieved|accessed|generated|created|published|released|updated|"
    r"printed|date|sources?|edition|yearbook|census|base year|based on|reference year|"
    r"تاریخ|انتشار|سال پایه|منبع|منابع|مأخذ|ماخذ|سالنامه|سرشماری|ویرایش|بر ?اساس|بر ?مبنای)\b[^\n]*|"
    r"\b(sna|esa|sic|isic|nace|naics) ?\d{4}",
    re.IGNORECASE,
)
_PART_OF_YEAR = re.compile(
    r"\b(q[1-4]\W*\d{4}|\d{4}\W*q[1-4]|(first|second|third|fourth|1st|2nd|3rd|4th) (quarter|half)|"
    r"(سه|شش|نه|[369])\W?ماهه|فصل (بهار|تابستان|پاییز|زمستان)|نیمه\W*ی? ?(اول|دوم|نخست))\b",
    re.IGNORECASE,
)
_PERIOD = re.compile(r"(?:[A-Z][a-z]{2}[- ](?=\d{4}$))?(19\d\d|20\d\d)(?:-\d\d-\d\d(?: 00:00:00)?)?")
_LIKE_A_NUMBER = re.compile(r"([12])[,٬'’ ]?(\d{3})(?:[.٫]0+)?")
_SOLAR_TO_GREGORIAN = 621
_SOLAR_BELOW = 1500  # a year from this one on is Gregorian
_EARLIEST_SHORT = 40  # two digits from these on are in the 1300s, and lower ones in the 1400s
_SHORT_RUNS_START = range(1370, 1400)  # lower numbers in a run are more likely codes


def full_year(short: int) -> int:
    """The Solar Hijri year that two digits stand for."""
    return short + (1300 if short >= _EARLIEST_SHORT else 1400)


def _first_of_span(span: re.Match[str]) -> str:
    """The first year of 1399-1400, 2019/20 or, typed from the right, 99-1398. Both of a longer span."""
    first, second = int(span[1]), int(span[2])
    year, other = (second, first) if _is_short(first) else (first, second)
    if _is_short(year):
        return span[0]
    if other in (year + 1, (year + 1) % 100):
        return str(year)
    if other in (year - 1, (year - 1) % 100):
        return str(year - 1)
    return f"{year} {year - year % 100 + other if _is_short(other) else other}"


def _is_short(year: int) -> bool:
    return year < 100


def plain_years(text: str) -> str:
    """The text with Latin digits, and each of its years as four digits: "1,400" and "1400.0" are 1400."""
    if (typed := _LIKE_A_NUMBER.fullmatch(latin_digits(text))) and YEAR.fullmatch(typed[1] + typed[2]):
        return typed[1] + typed[2]
    text = _SHORT.sub(lambda match: f" {full_year(int(match[1]))}", latin_digits(text))
    return _SPAN.sub(_first_of_span, text)


def is_year(label: str) -> bool:
    """Whether the label is a year and nothing else, but for a footnote mark."""
    return YEAR.fullmatch(without_marks(plain_years(label))) is not None


def are_short_years(cells: list[str]) -> bool:
    """Whether they are Solar Hijri years of two digits that follow one another, as 97, 98, 99, 00."""
    plain = [latin_digits(cell) for cell in cells]
    if not all(cell.isdecimal() and len(cell) <= 2 for cell in plain):
        return False
    years = sorted({full_year(int(cell)) for cell in plain})
    is_run = len(years) > 1 and years[-1] - years[0] == len(years) - 1
    return is_run and (years[0] in _SHORT_RUNS_START or (years[0] == 1400 and "00" in plain))


def stated_year(title: str) -> int | None:
    """The one year that a title gives its figures, if any. A Gregorian one beside it does not count."""
    years = {int(year) for year in YEAR.findall(plain_years(_OTHER_DATES.sub(" ", latin_digits(title))))}
    years = set(filter(is_solar, years)) or years
    return years.pop() if len(years) == 1 else None


def is_part_of_year(title: str) -> bool:
    """Whether the title gives its figures a quarter, a half or a season."""
    return _PART_OF_YEAR.search(_OTHER_DATES.sub(" ", latin_digits(title))) is not None


def year_of_period(label: str) -> str:
    """The year in a time series' date, such as Jun-2020. Empty for anything else."""
    match = _PERIOD.fullmatch(label)
    return match[1] if match and match[1] != label else ""


def same_year(first: int, second: int) -> bool:
    """Whether they are one year in either calendar. A Solar Hijri year overlaps two Gregorian ones."""
    return abs(first - second) in (0, _SOLAR_TO_GREGORIAN, _SOLAR_TO_GREGORIAN + 1)


def is_solar(year: int) -> bool:
    return 0 < year < _SOLAR_BELOW


def solar_year(year: int) -> int:
    """The year in the Solar Hijri calendar: 2024 and 1403 are both 1403."""
    return year if year < _SOLAR_BELOW else year - _SOLAR_TO_GREGORIAN
