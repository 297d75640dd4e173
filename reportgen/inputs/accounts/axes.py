"""What a table's headings and columns of labels stand for: places, activities, products or facets."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import Literal

from reportgen.errors import InputError
from reportgen.inputs.accounts.blocks import Block, short_years
from reportgen.inputs.accounts.labels import facets, heading_kind, is_code, is_measure, is_place, is_year
from reportgen.inputs.accounts.vocabulary import Vocabulary
from reportgen.sheets.addresses import column_letters
from reportgen.sheets.limits import require_few_regions
from reportgen.sheets.names import latin_digits
from reportgen.sheets.numbers import is_number
from reportgen.sheets.signs import without_marks
from reportgen.sheets.years import full_year, year_of_period

Kind = Literal["region", "activity", "code", "product", "facet", "year", "unused", "unknown"]


@dataclass(frozen=True)
class Axes:
    headings: dict[int, list[str]]  # of each column of figures, from the top down
    kinds: dict[int, Kind]  # of each column of labels
    activities_across: bool
    is_of_one_activity: bool = False  # which only its title or its sheet names
    places: dict[int, str] = field(default_factory=dict)  # of columns that are headed by an activity too


def find_axes(block: Block, vocabulary: Vocabulary) -> Axes:
    headings = _headings(block, short_years_too=False)
    places = _places_over_activities(headings, vocabulary)
    headings = {
        column: [each for each in own if each != places.get(column)] for column, own in headings.items()
    }
    known_across = sum(any(map(vocabulary.knows, labels)) for labels in headings.values())
    rests = [facets(label).rest for labels in headings.values() for label in labels]
    is_known_across = 2 * known_across > len(headings) and not any(map(is_place, rests))
    kinds = {column: _kind(block, column, vocabulary, is_known_across) for column in block.label_columns}
    dated = _headings(block, short_years_too=vocabulary.national.year < 1500)
    if not known_across and _lacks_activities(block, kinds, dated):
        kinds = {column: "unused" if kind in ("unknown", "code") else kind for column, kind in kinds.items()}
        return Axes(dated, kinds, False, is_of_one_activity=True)
    across = "activity" not in kinds.values() and not any(map(is_place, rests))
    across = across and (is_known_across or "unknown" not in kinds.values())
    if not across:
        headings = dated
        kinds = {column: "activity" if kind == "product" else kind for column, kind in kinds.items()}
    _doubt_later_names(block, kinds, vocabulary)
    _settle_unknown(
        block, kinds, across, any(facets(label).rest for each in headings.values() for label in each)
    )
    _require_one_table(block, kinds, vocabulary)
    return Axes(headings, kinds, across, places=places if across else {})


def _places_over_activities(headings: dict[int, list[str]], vocabulary: Vocabulary) -> dict[int, str]:
    """Where each column has two names, and they are a place's and an activity's."""
    names = {column: [each for each in own if not facets(each).is_facet] for column, own in headings.items()}
    if any(len(own) != 2 for own in names.values()):
        return {}
    for place, activity in ((0, 1), (1, 0)):
        pairs = {(own[place], own[activity]) for own in names.values()}
        places, activities = ({pair[side] for pair in pairs} for side in (0, 1))
        # Groups of activities do not repeat their members, as places do.
        are_places = all(map(is_place, places)) or (
            len(places) > 1 and len(pairs) == len(places) * len(activities)
        )
        if are_places and not any(map(vocabulary.knows, places)) and any(map(vocabulary.knows, activities)):
            return {column: own[place] for column, own in names.items()}
    return {}


def _lacks_activities(block: Block, kinds: dict[int, Kind], headings: dict[int, list[str]]) -> bool:
    """Whether places, years and measures account for both axes."""
    rests = {facets(label).rest for labels in headings.values() for label in labels} - {""}
    return all(map(is_place, rests)) and all(
        kind in ("region", "facet", "year", "unused")
        or (
            kind in ("unknown", "code")
            and "region" in kinds.values()
            and not _tells_apart(block, kinds, column)
        )
        for column, kind in kinds.items()
    )


def _headings(block: Block, short_years_too: bool) -> dict[int, list[str]]:
    """A merged heading reaches right, over lower headings."""
    sheet, headings = block.sheet, {column: list[str]() for column in block.value_columns}
    for level, row in enumerate(block.header):
        texts = {column: text for column in block.value_columns if (text := sheet.text(row, column))}
        texts |= _with_full_years(texts) if short_years_too else {}
        reaching = ""
        for column in block.value_columns:
            has_lower = any(sheet.text(lower, column) for lower in block.header[level + 1 :])
            reaching = texts.get(column) or (reaching if has_lower else "")
            if reaching:
                headings[column] += _parts_of(reaching)
    return headings


def _parts_of(heading: str) -> list[str]:
    """The name of a time series lists them: "Victoria ; Mining ; Industry gross value added ;"."""
    if not heading.endswith(";"):
        return [heading]
    return [part.strip().removeprefix("Industry gross ") for part in heading.split(" ;") if part]


def _with_full_years(headings: dict[int, str]) -> dict[int, str]:
    """Those that are Solar Hijri years of two digits, as 99 or 98-99. Codes of provinces are lower."""
    short = {
        column: found[1]
        for column, text in headings.items()
        if (found := re.fullmatch(r"(\d\d?)(?:[-/–]\d\d)?", without_marks(latin_digits(text))))
    }
    if short_years(list(short.values())) or any(int(each) >= 70 for each in short.values()):
        return {column: str(full_year(int(each))) for column, each in short.items()}
    return {}


def _cells(block: Block, column: int) -> list[str]:
    return [block.sheet.text(row, column) for row in block.body]


def _kind(block: Block, column: int, vocabulary: Vocabulary, is_known_across: bool) -> Kind:
    said, labels = heading_kind(block.heading(column)), set(_cells(block, column)) - {""}

    def most(matches: Iterable[object]) -> bool:
        return 2 * sum(map(bool, matches)) > len(labels)

    are_flags = not block.heading(column) and all(re.fullmatch("[bdeprsu]{1,2}", each) for each in labels)
    if said in ("counter", "remark") or not labels or are_flags:
        return "unused"
    if said == "year" or most(map(year_of_period, labels)):
        return "year"
    if said == "product" or (said == "code" and is_known_across):
        return "product" if said == "product" else "code"
    if said not in ("region", "code") and (most(map(_is_facet, labels)) or said == "unit"):
        return "facet"
    if said == "region" or most(map(is_place, labels)):
        require_few_regions(labels, block.sheet.where(), spare=3)
        return "region"
    if said == "region code":
        return "unknown"
    if said == "activity" or any(vocabulary.knows(label) for label in labels if not is_number(label)):
        # A supply table's products have the names of activities too.
        return (
            "product"
            if is_known_across and said != "activity" and len(block.value_columns) > 2
            else "activity"
        )
    if said is None and any(map(is_measure, labels)):
        return "facet" if len(labels) < len(block.body) / 2 else "unknown"
    return "code" if said == "code" or most(map(is_number, labels)) else "unknown"


def _is_facet(label: str) -> bool:
    said = facets(label)
    return said.is_facet or is_year(label) or bool(said.measure and "_" in label)


def _doubt_later_names(block: Block, kinds: dict[int, Kind], vocabulary: Vocabulary) -> None:
    """Remarks may mention an activity or two. They follow a full column of names, and name far fewer."""
    known = {
        column: sum(vocabulary.knows(cell) and not is_code(cell) for cell in _cells(block, column))
        for column, kind in kinds.items()
        if kind == "activity"
    }
    for first, later in combinations(known, 2):
        if 2 * known[later] < known[first] and not _has_gaps(block, first):
            kinds[later] = "unknown"


def _settle_unknown(block: Block, kinds: dict[int, Kind], across: bool, regions_across: bool) -> None:
    """A column of unknown names is whichever of places and activities the table still lacks.

    One that tells no two rows apart which the others do not is a code, a translation or a remark.
    """
    unknown = [column for column, kind in kinds.items() if kind == "unknown"]
    if across and "product" in kinds.values():
        kinds |= dict.fromkeys(unknown, "unused")
        return
    if not across and "activity" not in kinds.values() and unknown:
        # The most varied names are the activities', or those beside their codes.
        named = [column for column in unknown if heading_kind(block.heading(column)) != "region code"]
        beside = [column for column in named if kinds.get(column - 1) == "code"]
        chosen = (
            beside or sorted(named or unknown, key=lambda each: (-len(set(_cells(block, each))), -each))
        )[0]
        kinds[chosen] = "activity"
    # Names come before codes, so that the codes are the ones found to be needless.
    for column in sorted(unknown, key=lambda each: all(map(is_code, filter(None, _cells(block, each))))):
        if kinds[column] != "unknown":
            continue
        lacks_region = "region" not in kinds.values() and (across or not regions_across)
        names = [each for each, kind in kinds.items() if kind == "activity"]
        are_codes = all(is_code(cell) for each in names for cell in _cells(block, each) if cell)
        if lacks_region and (across or (_tells_apart(block, kinds, column) and column < min(names))):
            kinds[column] = "region"
        elif names and are_codes and column - 1 in names:
            kinds[column] = "activity"
        elif not across and _tells_apart(block, kinds, column):
            kinds[column] = "region" if lacks_region and not _has_gaps(block, column) else "activity"
        else:
            is_translation = any(_is_translation(block, column, each) for each in names)
            kinds[column] = "activity" if is_translation else "unused"


def _has_gaps(block: Block, column: int) -> bool:
    return not all(_cells(block, column))


def _tells_apart(block: Block, kinds: dict[int, Kind], column: int) -> bool:
    settled = [
        _cells(block, each) for each, kind in kinds.items() if kind not in ("unknown", "unused", "code")
    ]
    keys = set(zip(*settled, strict=True))
    return len(set(zip(*settled, _cells(block, column), strict=True))) > 1.2 * len(keys)


def _is_translation(block: Block, column: int, names: int) -> bool:
    pairs = set(zip(_cells(block, column), _cells(block, names), strict=True))
    other_script = sum(own.isascii() != name.isascii() and not is_code(own) for own, name in pairs)
    return other_script > 0.8 * len(pairs) and len(dict(pairs)) > 0.8 * len(pairs)


def _require_one_table(block: Block, kinds: dict[int, Kind], vocabulary: Vocabulary) -> None:
    """Tables side by side can be read as one only if their lines are the same."""
    names = [column for column, kind in kinds.items() if kind == "activity"]
    values = block.value_columns
    for first, second in pairwise(names):
        if any(first < each < second for each in values) and values[-1] > second:
            pairs = zip(_cells(block, first), _cells(block, second), strict=True)
            if any(
                dict(vocabulary.readings(one)) != dict(vocabulary.readings(other)) for one, other in pairs
            ):
                raise InputError(
                    f"{block.sheet.where()} has two tables side by side, with different lines in columns "
                    f"{column_letters(first)} and {column_letters(second)}. Move one to a sheet of its own."
                )


def year_label(text: str) -> str:
    """In a column of years, 99 is 1399."""
    return str(full_year(int(text))) if text.isdecimal() and len(text) <= 2 else year_of_period(text) or text
