"""What a table's titles and labels say of its figures, in the terms of a layout."""

import re
from collections.abc import Callable, Iterable, Sequence

from reportgen.inputs.accounts.detect.blocks import Block
from reportgen.inputs.accounts.detect.roles import REGION, YEAR, Kinds
from reportgen.inputs.accounts.labels import (
    OTHER,
    facets,
    is_not_activity,
    is_place,
    parts_of,
    place_in_title,
    subject_of,
)
from reportgen.inputs.accounts.layout import LabelLine, Stated
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.model import Unit
from reportgen.inputs.statement import is_price_note, is_unit_note, said_by
from reportgen.inputs.units import NO_CURRENCY, in_national_currency, stated_people, unit_name
from reportgen.sheets.names import latin_digits, words
from reportgen.sheets.numbers import is_number
from reportgen.sheets.signs import without_marks
from reportgen.sheets.years import are_short_years, full_year, year_of_period

_KEYED_ACTIVITY = re.compile(r"[^:]*(?:activit|industry|sector|nace|فعالیت|بخش)[^:]*: (.+)", re.IGNORECASE)
_SHORT_YEAR = re.compile(r"(\d\d?)(?:[-/–]\d\d)?")
_LEAST_LONE_YEAR = 70  # of two digits; the codes of provinces are lower
_LONGEST_PLACE = 3  # words


def stated_by(texts: Iterable[str]) -> Stated:
    """The measure, year, unit and prices that some texts state. The later text wins."""
    stated: Stated = {}
    for text in texts:
        said = said_by(text)
        unit = in_national_currency(text) or said.unit or (said.scale and Unit(said.scale, NO_CURRENCY))
        people = stated_people(text)
        facts = {
            "measure": facets(text).measure,
            "year": facets(text).year,
            "unit": unit and unit_name(unit).en.strip(),
            "people": None if people == 1 else people,
            "prices": said.prices and said.prices.written,
        }
        stated |= {key: value for key, value in facts.items() if value}
    return stated


def stated_by_titles(block: Block, is_one_of_several: bool, is_stacked: bool) -> Stated:
    """What holds for a whole block: by its titles, then its sheet's name, then its file's, then its notes.

    One sheet of several may be named after an unknown place, and so may one of the tables in a stack.
    """
    sheet = block.sheet
    texts = [sheet.path.stem, sheet.name, *block.titles]
    stated: Stated = {}
    if unit := stated_by(filter(is_unit_note, block.notes)).get("unit"):
        stated["unit"] = unit
    if prices := stated_by(filter(is_price_note, reversed(block.notes))).get("prices"):
        stated["prices"] = prices
    stated |= stated_by(texts)
    by_file, by_sheet, *by_titles = map(place_in_title, texts)
    rests = [facets(title).rest for title in block.own_titles]
    short = [rest for rest in rests if 0 < len(rest.split()) <= _LONGEST_PLACE]
    if is_stacked and short and not any(map(place_in_title, block.own_titles)):
        by_titles.append(short[-1])
    sheet_name = facets(sheet.name).rest if is_one_of_several else ""
    # A sheet that is copied for another province often keeps its title.
    is_name_surer = is_place(sheet_name) and len(set(filter(None, by_titles))) < 2
    places = [sheet_name if is_name_surer else "", *reversed(by_titles), by_sheet, sheet_name, by_file]
    if place := next(filter(None, places), ""):
        stated["region"] = place
    return stated


def titled_activity(block: Block, is_known: Callable[[str], bool]) -> str:
    """The activity that a whole table is of. Failing a known name, the text most likely to be its own."""
    keyed = [match[1] for title in block.titles if (match := _KEYED_ACTIVITY.fullmatch(title))]
    texts = [*keyed, block.sheet.name, *reversed(block.own_titles), block.sheet.path.stem]
    if block.rows != block.body:  # one of a stack
        texts = [*block.own_titles[-1:], *filter(is_known, [block.sheet.name])]
    names = [name for text in texts for name in (text, subject_of(text)) if name]
    known = [name for name in names if is_known(name) and not is_number(name)]
    totals = [name for name in names if is_not_activity(name) and subject_of(name) == " ".join(words(name))]
    others = [text for text in texts if facets(text).rest and not is_number(text)]
    return [*known, *totals, *others, *names, "unlabelled table"][0]


def stated_by_labels(
    labels: dict[LabelLine, list[str]], kinds: Kinds, vocabulary: Vocabulary, has_region: bool
) -> dict[str, Stated]:
    """What each label says. `labels` has those of each row for all the columns, and of each column likewise.

    `has_region` says that the table's place is known without them.
    """
    stated: dict[str, Stated] = {}
    for line, texts in labels.items():
        is_solar = vocabulary.is_solar and isinstance(line, int)
        years = _years(set(texts), kinds[line] == YEAR, is_solar)
        of_line = {text: stated_by(parts_of(years.get(text, text))) for text in dict.fromkeys(texts) if text}
        is_of_measures = isinstance(line, str) and any("measure" in facts for facts in of_line.values())
        unless_known = {"measure": OTHER} if is_of_measures and kinds[line] != REGION else {}
        for label, facts in of_line.items():
            stated[label] = unless_known | facts | _named_in_series(label, vocabulary.knows)
    _add_places(stated, labels, kinds, has_region)
    return stated


def _add_places(
    stated: dict[str, Stated], labels: dict[LabelLine, list[str]], kinds: Kinds, has_region: bool
) -> None:
    """Adds a region to what is `stated` by the labels that name the place of a row or a column."""
    down = [labels[line] for line in labels if kinds[line] == REGION and isinstance(line, str)]
    across = [labels[line] for line in labels if kinds[line] == REGION and isinstance(line, int)]
    for beside in set(zip(*down, strict=True)):
        if label := _place_among(beside, stated) or next(filter(None, beside), ""):
            stated[label]["region"] = facets(label).rest or label
    places = {above: _place_among(above, stated) for above in set(zip(*across, strict=True))}
    has_plain = any(_is_dated_or_measured(above, stated) and not label for above, label in places.items())
    for above, label in places.items():
        # The rest of a heading such as "Output at factor cost" is no place.
        is_qualified = (has_region and _is_dated_or_measured([label], stated)) or bool(down)
        if label and (is_place(facets(label).rest) or not is_qualified):
            stated[label]["region"] = facets(label).rest
        elif label and down and has_plain and not _is_dated_or_measured(above, stated):
            stated[label]["measure"] = OTHER


def _years(labels: set[str], is_sure: bool, is_solar: bool) -> dict[str, str]:
    """The years of the labels that are dates, as Jun-2020, or Solar Hijri years of two digits, as 98-99."""
    matches = {label: _SHORT_YEAR.fullmatch(without_marks(latin_digits(label))) for label in labels}
    short = {label: match[1] for label, match in matches.items() if match}
    is_dated = (
        are_short_years(list(short.values())) or max(map(int, short.values()), default=0) >= _LEAST_LONE_YEAR
    )
    are_years = is_sure or (is_solar and is_dated)
    years = {label: str(full_year(int(each))) for label, each in short.items() if are_years}
    return years | {label: year for label in labels if is_sure and (year := year_of_period(label))}


def _named_in_series(label: str, is_known: Callable[[str], bool]) -> Stated:
    """The place and activity in the name of a time series: "Victoria ; Mining ; Gross value added ;"."""
    names = [part for part in parts_of(label) if not facets(part).is_facet] if label.endswith(";") else []
    names.sort(key=is_known)
    keys = ["activity"] if len(names) == 1 and is_known(names[0]) else ["region", "activity"]
    return dict(zip(keys, names, strict=False))


def _place_among(labels: Sequence[str], stated: dict[str, Stated]) -> str:
    """The label that names the place of a row or a column: a known place, or else the nearest name."""
    named = [each for each in reversed(labels) if each and facets(each).rest and not each.endswith(";")]
    # A year of two digits reads as a name, until its neighbours have shown what it is.
    named = [each for each in named if facets(each).year or "year" not in stated[each]]
    return min(named, key=lambda each: (not is_place(facets(each).rest), is_number(each)), default="")


def _is_dated_or_measured(labels: Sequence[str], stated: dict[str, Stated]) -> bool:
    return any({"year", "measure"} & set(stated[label]) for label in labels if label)
