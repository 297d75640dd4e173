"""Regional accounts in any layout, as a list of figures, each with its place, activity, measure and year."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from reportgen.errors import InputError
from reportgen.inputs.accounts.axes import Axes, Kind, year_label
from reportgen.inputs.accounts.blocks import Block
from reportgen.inputs.accounts.labels import (
    OTHER,
    facets,
    is_code,
    is_not_activity,
    is_place,
    place_in_title,
    split_code,
    subject_of,
)
from reportgen.inputs.model import Unit
from reportgen.inputs.statement import Said, is_price_note, is_unit_note, said_by
from reportgen.inputs.units import in_national_currency, stated_people
from reportgen.sheets.addresses import column_letters
from reportgen.sheets.names import latin_digits, words
from reportgen.sheets.numbers import Numbers, is_number
from reportgen.sheets.reader import Sheet
from reportgen.sheets.records import require_aligned
from reportgen.sheets.signs import is_dash

_KEYED_ACTIVITY = re.compile(r"[^:]*(?:activit|industry|sector|nace|فعالیت|بخش)[^:]*: (.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Activity:
    name: str  # the code, where there is no name
    code: str = ""
    other_names: tuple[str, ...] = ()
    group: str = ""  # the heading that it stands under
    is_isic: bool = False  # the heading of its code says so


@dataclass(frozen=True)
class Position:
    """What the labels of a row or a column say, or the titles of a table, or all three of a figure."""

    region: str = ""
    activity: Activity | None = None
    measure: str | None = None
    year: int | None = None
    unit: Unit | None = None
    scale: float | None = None  # of a unit without its currency
    people: float | None = None  # in a unit of employment
    prices: str | None = None  # the text that speaks of them
    product: str = ""

    def over(self, wider: "Position") -> "Position":
        """The nearer label wins."""
        near: dict[str, Any] = {name: value for name, value in vars(self).items() if value}
        return replace(replace(wider, unit=None) if self.scale else wider, **near)


@dataclass(frozen=True, eq=False)
class Figure:
    at: Position
    activity: Activity
    numbers: Numbers
    row: int
    column: int
    line: int  # whichever of the two the activity heads
    amount: float | None = None  # where it is worked out from several cells

    @property
    def sheet(self) -> Sheet:
        return self.numbers.sheet

    @cached_property
    def value(self) -> float | None:
        """None for an empty cell, and NaN for a bad one, which does no harm unless it is needed."""
        with suppress(InputError):
            return self.numbers.read(self.row, self.column) if self.amount is None else self.amount
        return math.nan

    @property
    def is_blank(self) -> bool:
        """Read as 0, though it may stand for a figure that is withheld."""
        return self.value is None or (self.amount is None and is_dash(self.sheet.cell(self.row, self.column)))

    def fault(self) -> str | None:
        what = f"{self.at.region} {self.activity.name}".strip()
        return self.numbers.fault(self.row, self.column, what) if self.amount is None else None

    def where(self) -> str:
        return self.sheet.where(self.row, self.column) if self.amount is None else self.sheet.where()


def figures_of(block: Block, axes: Axes, context: Position) -> Iterator[Figure]:
    sheet, across = block.sheet, axes.activities_across
    if block.header:
        require_aligned(sheet, max(block.header, key=lambda row: len(sheet.rows[row])), block.rows)
    numbers = block.numbers
    has_region = bool(context.region) or "region" in axes.kinds.values()
    columns = _column_positions(axes, has_region, "region" in axes.kinds.values())
    for row, down in _row_positions(block, axes.kinds):
        down = down.over(context)
        for column, along in columns.items():
            at = along.over(down)
            if not sheet.text(row, column).strip("-–—") and not (axes.headings[column] and at.activity):
                continue
            unlabelled = f"column {column_letters(column)}" if across else f"row {row + 1}"
            activity = at.activity or Activity(f"unlabelled {unlabelled}")
            yield Figure(at, activity, numbers, row, column, column if across else row)


def _column_positions(axes: Axes, has_region: bool, regions_down: bool) -> dict[int, Position]:
    if axes.activities_across:
        return {
            column: replace(_position([], labels), region=axes.places.get(column, ""))
            for column, labels in axes.headings.items()
        }
    columns = {column: _position(labels, []) for column, labels in axes.headings.items()}
    is_any_plain = any((each.measure or each.year) and not each.region for each in columns.values())
    for column, position in columns.items():
        if not position.region or is_place(position.region) or not has_region:
            continue
        said = [facets(label) for label in axes.headings[column]]
        # The rest of a heading such as "Output at factor cost" is no place.
        if any(each.rest == position.region and (each.measure or each.year) for each in said):
            columns[column] = replace(position, region="")
        elif regions_down:
            is_other = is_any_plain and not position.measure and not position.year
            columns[column] = replace(position, region="", measure=OTHER if is_other else position.measure)
    return columns


def _row_positions(block: Block, kinds: dict[int, Kind]) -> Iterator[tuple[int, Position]]:
    """A merged cell reaches down, so a place, year or measure holds until the next."""
    sheet = block.sheet
    reaching = {column: "" for column, kind in kinds.items() if kind in ("region", "facet", "year")}
    naming = [column for column, kind in kinds.items() if kind in ("activity", "code")]
    headed = " ".join(block.heading(column) for column in naming)
    is_isic = bool(re.search("isic|nace|ایسیک", " ".join(words(headed)))) and not re.search("[23]", headed)
    measured = [column for column in reaching if kinds[column] == "facet" and _holds_measures(block, column)]
    names: list[str] = []
    group = next((title for title in block.own_titles[-1:]), "")
    for row in block.rows:
        own = {column: sheet.text(row, column) for column in kinds}
        own |= {column: year_label(latin_digits(own[column])) for column in own if kinds[column] == "year"}
        reaching = {column: own[column] or above for column, above in reaching.items()}
        is_continued = any(own[column] for column in reaching) and not any(own[column] for column in naming)
        names = names if is_continued else [own[column] for column in naming if own[column]]
        has_activity = "activity" in kinds.values() or (is_isic and "product" not in kinds.values())
        position = _position([label for label in reaching.values() if label], names if has_activity else [])
        places = [reaching[column] for column in reaching if kinds[column] == "region"]
        is_other = any(reaching[column] and not facets(reaching[column]).measure for column in measured)
        activity = position.activity
        yield (
            row,
            replace(
                position,
                region=_position(places, []).region or next(filter(None, places), ""),
                measure=OTHER if is_other else position.measure,
                activity=activity and replace(activity, group=activity.group or group, is_isic=is_isic),
                product=" ".join(own[column] for column in kinds if kinds[column] == "product").strip(),
            ),
        )


def _holds_measures(block: Block, column: int) -> bool:
    return any(facets(text).measure for text in {block.sheet.text(row, column) for row in block.rows})


def _position(labels: list[str], names: list[str]) -> Position:
    """`names` are on an activity's axis, where a measure or year may stand among them."""
    among = [name for name in names if facets(name).is_facet and not is_number(name)]
    among += [name for name in names if is_number(name) and facets(name).is_facet and name == names[0]][:1]
    if len(among) < len(names):
        labels, names = labels + among, [name for name in names if name not in among]
    nearest_first = labels[::-1]
    said = [facets(label) for label in nearest_first]
    places = sorted((each.rest for each in said if each.rest), key=is_number)
    sizes = (
        Said(in_national_currency(each)) if in_national_currency(each) else said_by(each)
        for each in nearest_first
    )
    sized = next((each for each in sizes if each.unit or each.scale), None)
    return Position(
        next((place for place in places if is_place(place)), places[0] if places else ""),
        _activity(names),
        next((each.measure for each in said if each.measure), None),
        next((each.year for each in said if each.year), None),
        sized.unit if sized else None,
        sized.scale if sized else None,
        next((people for people in map(stated_people, nearest_first) if people != 1), None),
        next((label for label in nearest_first if said_by(label).prices), None),
    )


def _activity(labels: list[str]) -> Activity | None:
    """The last name is the most specific, where a group's stands before it."""
    codes = [label for label in labels if is_code(label)]
    names = [label for label in labels if label not in codes]
    code = latin_digits(codes[-1]) if codes else ""
    if not names:
        return Activity(code, code) if code else None
    translations = tuple(name for name in names[:-1] if name.isascii() != names[-1].isascii())
    groups = [name for name in names[:-1] if name not in translations]
    return Activity(names[-1], code or split_code(names[-1])[0], translations[-1:], "".join(groups[-1:]))


def context_of(block: Block, named_sheets: bool, titles_name_places: bool = False) -> Position:
    """What holds for the whole block: from its titles, then its sheet's name, then its file's."""
    sheet = block.sheet
    texts = [*reversed(block.titles), sheet.name, sheet.path.stem]
    said = _position([*reversed(texts)], [])
    noted = _position([note for note in block.notes if is_unit_note(note)], [])
    places = [place_in_title(text) for text in texts]
    if titles_name_places:  # of stacked tables, each under the name of a place that may be unknown
        places[0] = places[0] or next((facets(title).rest for title in block.place_titles), "")
    own = facets(sheet.name).rest if named_sheets else ""
    if is_place(own) and len(set(filter(None, places[:-2]))) < 2:
        places.insert(0, own)
    region = next(filter(None, [*places[:-1], own, places[-1]]), "")
    prices = said.prices or next((note for note in block.notes if is_price_note(note)), None)
    return replace(said, region=region, prices=prices).over(Position(unit=noted.unit))


def titled_activity(block: Block, is_known: Callable[[str], bool]) -> Activity:
    """The one that a whole table is about. Failing a known name, the text most likely to be its own."""
    corner = {block.sheet.text(row, column) for row in block.header for column in block.label_columns}
    own = [title for title in block.own_titles if title not in corner]
    keyed = [found[1] for title in block.titles if (found := _KEYED_ACTIVITY.fullmatch(title))]
    is_stacked = block.rows != block.body
    texts = own[-1:] if is_stacked else [*keyed, block.sheet.name, *reversed(own), block.sheet.path.stem]
    names = [name for text in texts for name in (text, subject_of(text)) if name]
    known = [name for name in names if is_known(name) and not is_number(name)]
    totals = [name for name in names if is_not_activity(name) and subject_of(name) == " ".join(words(name))]
    others = [text for text in texts if facets(text).rest and not is_number(text)]
    return Activity([*known, *totals, *others, *names, "unlabelled table"][0])
