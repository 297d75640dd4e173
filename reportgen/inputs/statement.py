"""What a file says of its own figures: their unit, year and prices. One rule for every kind of input.

The file's word is taken. Where a config or an option says otherwise, both are named and neither wins.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from reportgen.errors import InputError
from reportgen.inputs.model import Unit
from reportgen.inputs.units import same_unit, stated_scale, stated_unit, unit_name, without_units
from reportgen.sheets.header import filled_columns
from reportgen.sheets.headings import is_footnote, spellings
from reportgen.sheets.names import normalise, words
from reportgen.sheets.reader import Sheet, count_filled
from reportgen.sheets.records import Records
from reportgen.sheets.years import plain_years, same_year, stated_year

# Matched against a text's words, joined by single spaces.
_YEAR = r"(1[349]\d\d|20\d\d)"
_PRICE = r"(?:ب|به)?قیمت(?: ?های)?"
_MONEY = r"(?:prices?|dollars|euros|pounds|rials|tomans)"
_PRICE_YEAR = re.compile(
    rf"\b(?:(?:at|in|constant|chained) (?:constant )?{_YEAR} (?:constant |basic |market )?{_MONEY}|"
    rf"(?<!basic )(?<!market ){_MONEY} of {_YEAR}|constant prices {_YEAR}$|{_YEAR} (?:constant )?prices|"
    rf"{_PRICE} (?:ثابت )?(?:سال (?:پایه )?)?{_YEAR}|ثابت (?:سال )?(?:پایه )?{_YEAR}|"
    rf"{_YEAR} 100|100 {_YEAR})\b"
)
_FIXED = re.compile(
    r"\b(constant(e?s)?|konstanten?|chain(ed| linked)|volumes?(?! (\d|i+\b))|cvm|clv\d*|pyp|"
    r"deflated|inflation adjusted|real(?! (estate|property))|(previous|preceding) years?( s)? prices|"
    r"fixed prices|harga konstan|"
    rf"{_PRICE} (جاری و )?ثابت|^ثابت|(ریال|تومان|ستانده|افزوده|ارقام|داخلی) (ثابت|واقعی|حقیقی)|"
    rf"{_PRICE} سال (قبل|پایه)|زنجیره ?ای|شاخص (حجم|مقدار)|تورم ?زدایی)\b"
)
_CURRENT = re.compile(r"\b(current|nominal|جاری|اسمی)\b")
_UNIT_LINE = re.compile(
    r"\W*(units?|notes?|figures|amounts|values|in|واحد|ارقام|مبالغ|توضیح)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Prices:
    """Whether figures are at current prices, or at constant ones."""

    is_current: bool
    year: int | None = None  # whose prices they are, if fixed

    @property
    def written(self) -> str:
        """The prices as a layout states them."""
        if self.is_current:
            return "current"
        return f"constant {self.year} prices" if self.year else "constant prices"

    def suit(self, year: int | None) -> bool:
        """Whether they are the current prices of the year, as those of a base year are in that year."""
        return self.is_current or bool(year and self.year and same_year(year, self.year))


@dataclass(frozen=True)
class Said:
    """What one title or heading says."""

    unit: Unit | None = None
    scale: float | None = None  # "in millions", with no currency that is known
    year: int | None = None
    prices: Prices | None = None


@lru_cache(maxsize=5_000)
def said_by(text: str) -> Said:
    """The unit, year and prices that a text states. Two years, or both kinds of prices, settle neither."""
    dated = plain_years(text)
    plain = " ".join(words(dated))
    based = _PRICE_YEAR.search(plain)
    price_year = int(next(filter(None, based.groups()))) if based else None
    is_fixed, is_current = bool(based or _FIXED.search(plain)), bool(_CURRENT.search(plain))
    if is_current and not _FIXED.search(plain):  # "at current 1395 prices"
        is_fixed, price_year = False, None
    if price_year:
        dated = dated.replace(str(price_year), " ", 1)
    prices = Prices(is_current, price_year) if is_fixed != is_current else None
    unit = stated_unit(text)
    return Said(unit, None if unit else stated_scale(text), stated_year(dated), prices)


@dataclass(frozen=True)
class Statement:
    """The titles and headings of a table, each after its place in the file."""

    texts: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, sheet: Sheet, cells: Iterable[tuple[int, int]], below: int | None = None) -> "Statement":
        """What these cells and the sheet's name say, and any note on units or prices from row `below` on."""
        texts = [
            (sheet.where(*at), cell) for at in cells if isinstance(cell := sheet.cell(*at), str) and cell
        ]
        texts += [(sheet.where(), sheet.name)] if sheet.name else []
        for row in range(len(sheet.rows) if below is None else below, len(sheet.rows)):
            filled = filled_columns(sheet, row)
            note = sheet.text(row, filled[0]) if len(filled) == 1 else ""
            if is_unit_note(note) or (is_price_note(note) and _UNIT_LINE.match(note)):
                texts.append((sheet.where(row, filled[0]), note))
        return cls(tuple(texts))

    @classmethod
    def of_records(cls, records: Records, money: Iterable[str]) -> "Statement":
        """What the titles say, and the headings of the columns that hold money."""
        sheet, header = records.sheet, records.header_row
        columns = [records.columns[name] for name in money if name in records.columns]
        others = set(records.columns.values()) - set(columns)
        cells = [(row, column) for row in range(header, records.records[0].row) for column in columns]
        for row in reversed(range(header)):
            is_title = count_filled(sheet.rows[row]) == 1
            cells += [(row, c) for c in range(len(sheet.rows[row])) if is_title or c not in others or not c]
        # A column that says the same on every line says it of the table.
        repeated = []
        for column in set(range(sheet.width)) - set(records.columns.values()):
            text, *other_texts = {sheet.text(each.row, column) for each in records}
            heading = normalise(sheet.text(header, column))
            is_headed = heading in (*spellings("unit"), *spellings("year"), *spellings("prices"))
            if text and not other_texts and (is_headed or not without_units(words(text))):
                repeated.append((sheet.where(records.records[0].row, column), text))
        return cls((*repeated, *cls.of(sheet, cells, records.records[-1].row + 1).texts))

    def unit(self, given: Unit | None = None, giver: str = "") -> Unit | None:
        """The file's unit, or else the one given. `giver` names who gave it, as "province.toml"."""
        for where, text in self.texts:
            stated = said_by(text).unit
            if stated and given and not same_unit(stated, given):
                raise InputError(
                    f"{where} says that the figures are in {unit_name(stated).en}, but {giver} says "
                    f"{unit_name(given).en}. Correct the one that is wrong."
                )
            if stated and not given:
                given, giver = stated, where
        if not any(said_by(text).unit for _, text in self.texts):
            for where, text in self.texts:
                require_scale(where, said_by(text).scale, given, giver)
        return given

    def year(self, given: int | None = None, giver: str = "") -> int | None:
        """The year given, which the file must not contradict; or else the file's only one."""
        stated = {year: (where, text) for where, text in self.texts if (year := _year_of(text))}
        if given is None:
            return next(iter(stated)) if len(stated) == 1 else None
        # "1399-1400" is 1399, but whoever calls it 1400 is not contradicted.
        named = [int(each) for _, text in stated.values() for each in re.findall(r"\d{4}", text)]
        if stated and not any(same_year(given, year) for year in [*stated, *named]):
            year, (where, _) = next(iter(stated.items()))
            raise InputError(
                f"{where} says that the figures are for {year}, but {giver} says {given}. "
                "Correct the one that is wrong."
            )
        return given

    def price_year(self) -> int | None:
        """The year in "at 1403 prices"."""
        return next((prices.year for _, _, prices in self._prices() if prices.year), None)

    def require_current_prices(self, year: int | None) -> None:
        """Refuses constant prices. The first text on prices decides, so a heading overrules a title."""
        for where, text, prices in self._prices()[:1]:
            if not prices.suit(year):
                raise fixed_prices_error(where, text)

    def _prices(self) -> list[tuple[str, str, Prices]]:
        return [(where, text, prices) for where, text in self.texts if (prices := said_by(text).prices)]


def is_unit_note(text: str) -> bool:
    """Whether it is a line under a table such as "Unit: billion rials"."""
    return _UNIT_LINE.match(text) is not None and said_by(text).unit is not None


def is_price_note(text: str) -> bool:
    """Whether it is a line such as "At constant 1395 prices"."""
    return bool(said_by(text).prices and re.search(r"prices|terms|قیمت", text, re.IGNORECASE))


def _year_of(text: str) -> int | None:
    return None if is_footnote(text) else said_by(text).year


def require_scale(where: str, scale: float | None, unit: Unit | None, giver: str) -> None:
    """Refuses a scale that is stated without a currency, unless it is the unit's."""
    if scale and (unit is None or unit.scale != scale):
        against = f", and {giver} says {unit_name(unit).en}" if unit else ""
        raise InputError(
            f"{where} says that the figures are in units of {scale:,.0f}, but not of what currency{against}. "
            'Write the whole unit there, such as "billion rials".'
        )


def fixed_prices_error(where: str, text: str) -> InputError:
    """The refusal of a text that says its figures are at constant prices."""
    return InputError(
        f'{where} says "{text[:80]}". Figures at constant prices, or in volumes, do not add up to the '
        "money of their year, so they cannot be used. Give the figures at current prices."
    )
