"""Labels matched with labels: a sheet's rows with its columns, or one table's with another's."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from reportgen.inputs.tables.detect.words import column_role, row_role
from reportgen.inputs.tables.layout import Item
from reportgen.sheets.headings import is_total, spellings
from reportgen.sheets.names import id_key, keys_of, latin_digits, nearest, normalise
from reportgen.sheets.numbers import is_figure, is_number
from reportgen.sheets.reader import Cell, Sheet, cell_text, count_filled

Pair = tuple[int, int]  # a row and a column

LABEL_COLUMNS, _HEADER_ROWS = 5, 30  # how far into a sheet's filled part the labels may be
_LEADING_COLUMNS = 50  # among which that part begins
_LONGEST_CODE = 8  # letters
_SAMPLE = 40  # cells enough to tell words from figures
_NOT_SECTORS = {
    *keys_of("output|value added|imports|exports|ستانده|ارزش افزوده|واردات|صادرات"),
    *spellings("sector"),
    *spellings("name"),
} - {"industry"}
# Offices mark a code with the side it is on: TTL_01 or DOM_01 against D01, CPA_B against B, r1 against c1.
_WORD_PREFIX = re.compile(r"(?i)[a-z]{1,10}(_(?=\w)|[ .:-](?=\d))|(domestic|home|imported):? ")
_ORIGIN = re.compile(r"(?i)[ ,(-]+(domestic|home|imported|imports|داخلی|وارداتی)\)?$")
_LETTER_PREFIX = re.compile(r"[A-Za-z]{1,3}(?=\d)")


@dataclass(frozen=True)
class Pairing:
    """The rows and columns that share a label, and where those labels stand."""

    header_row: int = 0
    id_column: int = 0
    pairs: tuple[Pair, ...] = ()
    doubted: tuple[Pair, ...] = ()  # the same label heads both, but its words say that it is no sector
    repeats: tuple[Pair, ...] = ()  # further rows under a sector's label, each with that sector's column
    is_by_label: bool = True  # and not only by their order


class _Option(NamedTuple):
    """A row and a column that may hold the labels, and the rows and columns that they would pair."""

    cuts: int  # how many prefixes and origins were cut from the labels
    header_row: int
    id_column: int
    matched: list[Pair]

    def first_label(self, sheet: Sheet) -> Cell:
        return sheet.cell(self.matched[0][0], self.id_column)


def leading_columns(sheet: Sheet, rows: Sequence[int]) -> list[int]:
    """Those of the sheet's first columns that hold anything in these rows."""
    columns = range(min(sheet.width, _LEADING_COLUMNS))
    return [column for column in columns if any(sheet.cell(row, column) != "" for row in rows)]


def label_key(label: str) -> str:
    """The key on which a label is matched: as a name if it is long, and otherwise as a code."""
    return normalise(label) if len(label) > _LONGEST_CODE and not is_number(label) else id_key(label)


def worded(labels: Iterable[str]) -> tuple[str, ...]:
    """The labels that are neither empty nor numbers."""
    return tuple(label for label in labels if label and not is_number(label))


def key_forms(labels: Sequence[str]) -> list[list[str]]:
    """The labels' keys as they stand, and then without the origins and prefixes that several share."""
    forms = [[latin_digits(label) for label in labels]]
    if sum(bool(_ORIGIN.search(label)) for label in labels) > max(3, len(labels) / 3):
        forms.append([_ORIGIN.sub("", label) for label in forms[0]])
    for prefix, most in ((_WORD_PREFIX, 3), (_LETTER_PREFIX, 1)):
        starts = [match[0] if (match := prefix.match(label)) else "" for label in forms[-1]]
        shared = {start for start, count in Counter(filter(None, starts)).most_common(most) if count > 1}
        if shared:
            cuts = [start if start in shared else "" for start in starts]
            forms.append([label.removeprefix(cut) for label, cut in zip(forms[-1], cuts, strict=True)])
    return [[label_key(label) for label in form] for form in forms]


def find_matches(own: Sequence[Item], others: Mapping[int, Item]) -> list[int | None]:
    """Where each sector or product is among another table's rows or columns: by name, or else by code."""
    own_codes, their_codes = (key_forms([each.id for each in side]) for side in (own, others.values()))
    own_names, their_names = (
        [normalise("".join(each.names[:1])) for each in side] for side in (own, others.values())
    )
    ways = [(own_names, their_names), *product(own_codes, their_codes)]
    ways.sort(key=lambda way: -len({*way[0]} & {*way[1]} - {""}))
    # Codes that only count the rows say nothing if the two tables are in different orders; names do.
    counts = Counter([*own_names, *their_names])
    unique_names = [name if counts[name] == 2 else "" for name in own_names]
    matches: list[int | None] = [None] * len(own)
    for own_keys, their_keys in [(unique_names, their_names), *ways]:
        free: dict[str, list[int]] = {}
        taken = set(matches)
        for key, at in zip(their_keys, others, strict=True):
            if key and at not in taken:
                free.setdefault(key, []).append(at)
        for i, key in enumerate(own_keys):
            if matches[i] is None and free.get(key):
                matches[i] = free[key].pop(0)
    return matches


def find_pairings(sheet: Sheet) -> Iterator[Pairing]:
    """The header row and label column that share most labels; then those that do without their prefixes.

    Neither can be known without the other, so `sheets.header` cannot find this row.
    """
    rows = [row for row, cells in enumerate(sheet.rows) if count_filled(cells) > 1]
    columns = leading_columns(sheet, rows)[:LABEL_COLUMNS]
    down = {column: key_forms([sheet.text(row, column) for row in rows]) for column in columns}
    across = {row: key_forms([*map(cell_text, sheet.rows[row])]) for row in rows[:_HEADER_ROWS]}

    def find_options(is_cut: bool) -> Iterator[_Option]:
        for header, column in product(across, down):
            for (i, keys), (j, heads) in product(enumerate(down[column]), enumerate(across[header])):
                if (i + j > 0) == is_cut:
                    matched = _matches(zip(rows, keys, strict=True), heads, header, column)
                    yield _Option(i + j, header, column, matched)

    most_pairs = 1
    for is_cut in (False, True):
        options = list(find_options(is_cut))
        best = _best(sheet, options)
        if len(best.pairs) <= most_pairs:
            continue
        most_pairs = len(best.pairs)
        yield best
        if is_number(sheet.cell(best.pairs[0][0], best.id_column)):
            # In a small table, figures can match as well by chance as the labels do.
            named = _best(sheet, [o for o in options if o.matched and not is_number(o.first_label(sheet))])
            if len(named.pairs) > 1 and named.pairs != best.pairs:
                yield named


def _matches(keys: Iterable[tuple[int, str]], heads: list[str], header: int, column: int) -> list[Pair]:
    """Each row under the header, with the first column right of the labels that has the same key."""
    column_of = {key: c for c, key in reversed(list(enumerate(heads))) if key and c > column}
    return [(row, column_of[key]) for row, key in keys if row > header and key in column_of]


def _best(sheet: Sheet, options: list[_Option]) -> Pairing:
    """The pairing with the most sectors, and then with the fewest cuts. An empty one if there is none."""
    best, best_score = Pairing(), (0, 0, 0)
    for cuts, header, column, matched in options:
        if len(matched) >= max(2, best_score[0]) and _can_label(sheet, header, column, matched[0][0]):
            pairing = _pairing(sheet, header, column, matched)
            # Between codes and names that match equally well, the shorter are the ids.
            score = (
                len(pairing.pairs),
                -cuts,
                -sum(len(sheet.text(row, column)) for row, _ in pairing.pairs),
            )
            if pairing.pairs and score > best_score:
                best, best_score = pairing, score
    return best


def _can_label(sheet: Sheet, header: int, column: int, first_row: int) -> bool:
    """Whether the row and column stand where the figures have not yet begun. Figures match by chance."""
    figures_before = sum(is_number(sheet.cell(first_row, c)) for c in range(column))
    corner = sheet.text(header, column)
    return figures_before < 2 and (not is_number(corner) or corner == "0" or not column)


def _pairing(sheet: Sheet, header: int, label_column: int, matched: list[Pair]) -> Pairing:
    """Sorts the matched rows and columns into sectors, doubted pairs and repeats, and drops captions."""
    rows, columns = [row for row, _ in matched], sorted({column for _, column in matched})
    # A caption may stand both above and beside the labels. A sector's row and column hold figures.
    captions = {
        c for c in columns[:LABEL_COLUMNS] if holds_words(sheet.text(row, c) for row in rows[:_SAMPLE])
    }
    columns = [column for column in columns if column not in captions]
    headings = {row for row in rows[:5] if holds_words(sheet.text(row, c) for c in columns[:_SAMPLE])}
    matched = [(row, column) for row, column in matched if column not in captions and row not in headings]
    first_row: dict[int, int] = {}
    for row, column in matched:
        first_row.setdefault(column, row)
    initials = Counter(sheet.text(row, label_column)[:1] for row in first_row.values())
    pairs: list[Pair] = []
    doubted: list[Pair] = []
    for column, row in first_row.items():
        beside = worded(sheet.text(row, c) for c in range(min(columns[0], _LEADING_COLUMNS)))
        above = worded(
            sheet.text(r, column) for r in range(max(0, header - 1), min(header + 3, matched[0][0]))
        )
        # P7 is a code for imports, unless it is one of P1, P2 and so on.
        trusts_codes = initials[sheet.text(row, label_column)[:1]] <= len(first_row) / 2
        if _is_sector(beside, above, trusts_codes):
            pairs.append((row, column))
        else:
            doubted.append((row, column))
    repeats = tuple((row, column) for row, column in matched if first_row[column] != row)
    return Pairing(header, label_column, tuple(pairs), tuple(doubted), repeats)


def holds_words(cells: Iterable[str]) -> bool:
    """Whether the cells have more words than figures."""
    return sum(-1 if is_figure(cell) else 1 for cell in cells if cell) > 0


def _is_sector(beside: tuple[str, ...], above: tuple[str, ...], codes: bool) -> bool:
    """Whether a row's and a column's labels are a sector's, and not a total's or a cost's and a use's."""
    if any(is_total(label) or normalise(label) in _NOT_SECTORS for label in beside):
        return False
    if (role := row_role(beside, codes)) in ("output", "imports") and role == column_role(above, codes):
        return False
    as_row, as_column = row_role(beside, codes=False), column_role(above, codes=False)
    if not (as_row and as_column):
        return True
    return bool(nearest(max(beside, key=len), above, cutoff=0.8))
