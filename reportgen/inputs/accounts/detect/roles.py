"""Which rows and columns of labels name a table's activities, which its places, and which say the rest."""

import re
from collections.abc import Iterable
from itertools import combinations, permutations

from reportgen.inputs.accounts.detect.blocks import Block
from reportgen.inputs.accounts.labels import (
    are_codes,
    facets,
    heading_kind,
    is_code,
    is_measure,
    is_place,
    parts_of,
)
from reportgen.inputs.accounts.layout import LabelLine, TableKeys
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.sheets.addresses import column_letters, column_number
from reportgen.sheets.numbers import is_number
from reportgen.sheets.years import is_year, year_of_period

# The kinds of label. They become a layout's roles, but a "product" makes the table one of supply or use.
ACTIVITY, CODE, REGION, FACET, YEAR = "activities", "codes", "regions", "headings", "year"
PRODUCT, UNUSED, UNKNOWN = "product", "unused", "unknown"
Kinds = dict[LabelLine, str]
_STATUS_FLAG = re.compile("[bdeprsu]{1,2}")  # as Eurostat's p for provisional, and e for estimated
_MORE_ROWS_APART = 1.2  # how many more rows a column must tell apart, for it to be more than a remark
_TRANSLATED = 0.8  # the share of names that have one counterpart in the other script


def guess_kinds(block: Block, given: TableKeys, vocabulary: Vocabulary) -> Kinds:
    """The kind of each row and column of labels. Those that the user has given settle the others."""
    headings = [
        [part for label in labels for part in parts_of(label)]
        for labels in block.header.headings(block.value_columns).values()
    ]
    names = {facets(label).rest for labels in headings for label in labels} - {""}
    place_row = _row_of_places(block, vocabulary)
    given_rows = {role for line, role in given.roles.items() if isinstance(line, int)}
    known = sum(any(map(vocabulary.knows, labels)) for labels in headings)
    is_series = any(len(parts_of(block.header.own(column))) > 1 for column in block.value_columns)
    has_only_places = any(map(is_place, names)) and place_row is None and not is_series
    is_known_across = known > len(headings) / 2 and not has_only_places
    kinds = {
        column: _column_kind(block, column, vocabulary, is_known_across) for column in block.label_columns
    }
    kinds = _as_given(kinds, given)
    if given.activities is not None:
        is_across = ACTIVITY in given_rows
    elif given.activity or (not known and all(map(is_place, names)) and _lacks_activities(block, kinds)):
        # Only its title or its sheet's name says which activity the table is of.
        kinds = {column: UNUSED if kind in (UNKNOWN, CODE) else kind for column, kind in kinds.items()}
        is_across = False
    else:
        is_free = bool(names) and not has_only_places and REGION not in given_rows
        has_names = ACTIVITY in kinds.values() or (UNKNOWN in kinds.values() and not is_known_across)
        is_across = is_free and not has_names
        if not is_across:
            _choose_names(block, kinds, vocabulary)
    has_regions_across = REGION in given_rows or (bool(names) and not is_across)
    _settle_unknown(block, kinds, is_across, has_regions_across)
    rows = {row + 1: _row_kind(block, row, place_row) if is_across else REGION for row in block.header.rows}
    by_line: Kinds = {column_letters(column): kind for column, kind in kinds.items()}
    by_line.update(rows.items())
    for line, role in given.roles.items():
        if role != FACET or by_line[line] not in (REGION, YEAR):  # headings may name places and years
            by_line[line] = role
    return by_line


def _as_given(kinds: dict[int, str], given: TableKeys) -> dict[int, str]:
    """The kinds with the user's roles in place. No other column keeps a role that the user has given."""
    taken = [role for role in (ACTIVITY, CODE, REGION) if getattr(given, role)]
    guessed = {column: UNKNOWN if kind in taken else kind for column, kind in kinds.items()}
    roles = {line: role for line, role in given.roles.items() if role != FACET}
    return guessed | {column_number(line): role for line, role in roles.items() if isinstance(line, str)}


def _labels_in(block: Block, row: int) -> list[str]:
    return list(block.header.level(row, block.value_columns).values())


def _row_of_places(block: Block, vocabulary: Vocabulary) -> int | None:
    """The row that names each column's place, where another names its activity."""
    named = {row: _labels_in(block, row) for row in block.header.rows}
    named = {row: labels for row, labels in named.items() if all(labels) and not any(map(_is_facet, labels))}
    if len(named) != 2:
        return None
    for row, other in permutations(named):
        places, activities = set(named[row]), set(named[other])
        # Groups of activities do not repeat their members, as places do.
        is_repeated = len(set(zip(named[row], named[other], strict=True))) == len(places) * len(activities)
        are_places = all(map(is_place, places)) or (len(places) > 1 and is_repeated)
        if are_places and not any(map(vocabulary.knows, places)) and any(map(vocabulary.knows, activities)):
            return row
    return None


def _row_kind(block: Block, row: int, place_row: int | None) -> str:
    """The kind of one row of a header that names activities."""
    labels = list(filter(None, _labels_in(block, row)))
    if row == place_row:
        return REGION
    if _most(facets(label).is_facet or len(parts_of(label)) > 1 for label in labels):
        return FACET
    return CODE if are_codes(labels) else ACTIVITY


def _most(matches: Iterable[object]) -> bool:
    answers = list(map(bool, matches))
    return sum(answers) > len(answers) / 2


def _column_kind(block: Block, column: int, vocabulary: Vocabulary, is_known_across: bool) -> str:
    """What a column's heading and its own labels show it to be."""
    heading, labels = block.header.own(column), set(block.cells(column)) - {""}
    headed_as = heading_kind(heading)
    are_flags = not heading and all(map(_STATUS_FLAG.fullmatch, labels))
    if headed_as in ("counter", "remark") or not labels or are_flags:
        return UNUSED
    if headed_as == "year" or _most(map(year_of_period, labels)):
        return YEAR
    if headed_as == "product":
        return PRODUCT
    if headed_as == "code" and is_known_across:
        return CODE
    if headed_as == "unit" or (headed_as not in ("region", "code") and _most(map(_is_facet, labels))):
        return FACET
    if headed_as == "region" or _most(map(is_place, labels)):
        return REGION
    if headed_as == "region code":
        return UNKNOWN
    if headed_as == "activity" or any(vocabulary.knows(label) for label in labels if not is_number(label)):
        # A supply table's products have the names of activities too.
        is_product = is_known_across and headed_as != "activity" and len(block.value_columns) > 2
        return PRODUCT if is_product else ACTIVITY
    if headed_as is None and any(map(is_measure, labels)):
        return FACET if len(labels) < len(block.body) / 2 else UNKNOWN
    return CODE if headed_as == "code" or _most(map(is_number, labels)) else UNKNOWN


def _is_facet(label: str) -> bool:
    return facets(label).is_facet or is_year(label) or bool(facets(label).measure and "_" in label)


def _columns_of(kinds: dict[int, str], *wanted: str) -> list[int]:
    return [column for column, kind in kinds.items() if kind in wanted]


def _lacks_activities(block: Block, kinds: dict[int, str]) -> bool:
    """Whether places, years and measures are all that tells the rows apart."""
    return not _columns_of(kinds, ACTIVITY, PRODUCT) and all(
        _columns_of(kinds, REGION) and not _tells_apart(block, kinds, column)
        for column in _columns_of(kinds, UNKNOWN, CODE)
    )


def _choose_names(block: Block, kinds: dict[int, str], vocabulary: Vocabulary) -> None:
    """Leaves at least one column of activities, and none that only mentions some in its remarks."""
    kinds |= dict.fromkeys(_columns_of(kinds, PRODUCT), ACTIVITY)
    known = {
        column: sum(vocabulary.knows(cell) and not is_code(cell) for cell in block.cells(column))
        for column in _columns_of(kinds, ACTIVITY)
    }
    for first, later in combinations(known, 2):
        if known[later] < known[first] / 2 and all(block.cells(first)):
            kinds[later] = UNKNOWN

    def likelihood(column: int) -> tuple[bool, bool, int, int]:
        """Ranks a column as that of the activities: first one beside codes, then the most varied."""
        is_free = heading_kind(block.header.own(column)) != "region code"
        return is_free, kinds.get(column - 1) == CODE, len(set(block.cells(column))), column

    if not known and (candidates := _columns_of(kinds, UNKNOWN) or _columns_of(kinds, CODE)):
        kinds[max(candidates, key=likelihood)] = ACTIVITY


def _settle_unknown(block: Block, kinds: dict[int, str], is_across: bool, has_regions_across: bool) -> None:
    """Makes each column of unknown names whichever of places and activities the table still lacks.

    One that tells no two rows apart which the others do not is a code, a translation or a remark.
    """

    def holds_codes(column: int) -> bool:
        return all(map(is_code, filter(None, block.cells(column))))

    # Names come before codes, so that the codes are the ones found to be needless.
    for column in sorted(_columns_of(kinds, UNKNOWN), key=holds_codes):
        names, is_telling = _columns_of(kinds, ACTIVITY), _tells_apart(block, kinds, column)
        lacks_region = not _columns_of(kinds, REGION, PRODUCT) and not has_regions_across
        if lacks_region and (is_across or (is_telling and column < min(names, default=column + 1))):
            kinds[column] = REGION
        elif column - 1 in names and all(map(holds_codes, names)):
            kinds[column] = ACTIVITY
        elif is_telling and not is_across:
            kinds[column] = REGION if lacks_region and all(block.cells(column)) else ACTIVITY
        else:
            kinds[column] = ACTIVITY if any(_translates(block, column, each) for each in names) else UNUSED
    names = _columns_of(kinds, ACTIVITY)
    headed = [column for column in names if heading_kind(block.header.own(column)) == "code"]
    coded = [column for column in names if column in headed or are_codes(block.cells(column))]
    if len(coded) < len(names):
        kinds |= dict.fromkeys(coded, CODE)
    if is_across:
        kinds |= dict.fromkeys(_columns_of(kinds, CODE), UNUSED)


def _tells_apart(block: Block, kinds: dict[int, str], column: int) -> bool:
    """Whether a column tells apart many rows that look alike in the columns whose kinds are settled."""
    settled = [block.cells(each) for each, kind in kinds.items() if kind not in (UNKNOWN, UNUSED, CODE)]
    without = set(zip(*settled, strict=True))
    return len(set(zip(*settled, block.cells(column), strict=True))) > _MORE_ROWS_APART * len(without)


def _translates(block: Block, column: int, names: int) -> bool:
    """Whether a column holds the names of the column `names` in the other script."""
    pairs = set(zip(block.cells(column), block.cells(names), strict=True))
    other_script = sum(label.isascii() != name.isascii() and not is_code(label) for label, name in pairs)
    return min(other_script, len(dict(pairs))) > _TRANSLATED * len(pairs)
