"""Labels matched with labels: a sheet's rows with its columns, or one table's with another's."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from reportgen.inputs.tables.detect.words import column_role, row_role
from reportgen.inputs.tables.layout import Item
from reportgen.sheets.headings import is_total, spellings
from reportgen.sheets.names import id_key, keys_of, latin_digits, nearest, normalise
from reportgen.sheets.numbers import is_figure, is_number
from reportgen.sheets.reader import Sheet

Pair = tuple[int, int]  # a row and a column

LABEL_COLUMNS, _HEADER_ROWS = 5, 30  # how far into a sheet's filled part the labels may be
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


def label_key(label: str) -> str:
    """The key on which a label is matched: as a name if it is long, and otherwise as a code."""
    return normalise(label) if len(label) > 8 and not is_number(label) else id_key(label)


def texts(labels: Iterable[str]) -> tuple[str, ...]:
    """The labels that are neither empty nor numbers."""
    return tuple(label for label in labels if label and not is_number(label))


def key_forms(labels: Sequence[str]) -> list[list[str]]:
    """The labels' keys as they stand, and then without the origins and prefixes that several share."""
    forms = [[latin_digits(label) for label in labels]]
    if sum(bool(_ORIGIN.search(label)) for label in labels) > max(3, len(labels) / 3):
        forms.append([_ORIGIN.sub("", label) for label in forms[0]])
    for prefix, most in ((_WORD_PREFIX, 3), (_LETTER_PREFIX, 1)):
        starts = [found[0] if (found := prefix.match(label)) else "" for label in forms[-1]]
        shared = {start for start, count in Counter(filter(None, starts)).most_common(most) if count > 1}
        if shared:
            cuts = [len(start) * (start in shared) for start in starts]
            forms.append([label[cut:] for label, cut in zip(forms[-1], cuts, strict=True)])
    return [[label_key(label) for label in form] for form in forms]


def partners(own: Sequence[Item], others: Mapping[int, Item]) -> list[int | None]:
    """Where each sector or product is among another table's rows or columns: by name, or else by code."""
    found: list[int | None] = [None] * len(own)
    codes = [key_forms([each.id for each in some]) for some in (own, others.values())]
    names, theirs = ([normalise("".join(each.names[:1])) for each in some] for some in (own, others.values()))
    ways = sorted([(names, theirs), *product(*codes)], key=lambda way: -len({*way[0]} & {*way[1]} - {""}))
    # Codes that only count the rows say nothing if the two tables are in different orders; names do.
    counts = Counter([*names, *theirs])
    for keys, other_keys in [([name if counts[name] == 2 else "" for name in names], theirs), *ways]:
        free: dict[str, list[int]] = {}
        taken = set(found)
        for key, at in zip(other_keys, others, strict=True):
            if key and at not in taken:
                free.setdefault(key, []).append(at)
        for i, key in enumerate(keys):
            if found[i] is None and free.get(key):
                found[i] = free[key].pop(0)
    return found


def find_pairings(sheet: Sheet) -> Iterator[Pairing]:
    """The header row and label column that share most labels; then those that do without their prefixes."""
    rows = [row for row, cells in enumerate(sheet.rows) if len(cells) - cells.count("") > 1]
    columns = [c for c in range(min(sheet.width, 50)) if any(sheet.cell(row, c) != "" for row in rows)]
    down = {c: key_forms([sheet.text(row, c) for row in rows]) for c in columns[:LABEL_COLUMNS]}
    across = {
        header: key_forms([sheet.text(header, column) for column in range(len(sheet.rows[header]))])
        for header in rows[:_HEADER_ROWS]
    }
    most = 1
    for is_cut in (False, True):
        options = [
            (i + j, header, column, _matches(zip(rows, keys, strict=True), heads, header, column))
            for header in across
            for column in down
            for (i, keys), (j, heads) in product(enumerate(down[column]), enumerate(across[header]))
            if bool(i + j) == is_cut
        ]
        if len((best := _best(sheet, options)).pairs) > most:
            most = len(best.pairs)
            yield best
            if is_number(sheet.cell(best.pairs[0][0], best.id_column)):
                # In a small table, figures can match as well by chance as the labels do.
                wordy = [
                    each for each in options if each[3] and not is_number(sheet.cell(each[3][0][0], each[2]))
                ]
                if len((named := _best(sheet, wordy)).pairs) > 1 and named.pairs != best.pairs:
                    yield named


def _matches(keys: Iterable[tuple[int, str]], heads: list[str], header: int, column: int) -> list[Pair]:
    column_of = {key: c for c, key in reversed(list(enumerate(heads))) if key and c > column}
    return [(row, column_of[key]) for row, key in keys if row > header and key in column_of]


def _best(sheet: Sheet, options: list[tuple[int, int, int, list[Pair]]]) -> Pairing:
    best, best_score = Pairing(), (0, 0, 0)
    for cuts, header, column, matched in options:
        if len(matched) >= max(2, best_score[0]) and _can_label(sheet, header, column, matched[0][0]):
            found = _pairing(sheet, header, column, matched)
            # Between codes and names that match equally well, the shorter are the ids.
            score = (len(found.pairs), -cuts, -sum(len(sheet.text(row, column)) for row, _ in found.pairs))
            if found.pairs and score > best_score:
                best, best_score = found, score
    return best


def _can_label(sheet: Sheet, header: int, column: int, first_row: int) -> bool:
    """Figures can match by chance. Labels stand where the figures have not yet begun."""
    figures_before = sum(is_number(sheet.cell(first_row, c)) for c in range(column))
    corner = sheet.text(header, column)
    return figures_before < 2 and (not is_number(corner) or corner == "0" or not column)


def _pairing(sheet: Sheet, header: int, label_column: int, matched: list[Pair]) -> Pairing:
    rows, columns = [row for row, _ in matched], sorted({column for _, column in matched})
    # A caption may stand both above and beside the labels. A sector's row and column hold figures.
    captions = {c for c in columns[:LABEL_COLUMNS] if holds_words(sheet.text(row, c) for row in rows[:40])}
    columns = [column for column in columns if column not in captions]
    headings = {row for row in rows[:5] if holds_words(sheet.text(row, c) for c in columns[:40])}
    matched = [(row, column) for row, column in matched if column not in captions and row not in headings]
    first: dict[int, int] = {}
    for row, column in matched:
        first.setdefault(column, row)
    initials = Counter(sheet.text(row, label_column)[:1] for row in first.values())
    pairs: list[Pair] = []
    doubted: list[Pair] = []
    for column, row in first.items():
        beside = texts(sheet.text(row, c) for c in range(min(columns[0], 50)))
        above = texts(
            sheet.text(r, column) for r in range(max(0, header - 1), min(header + 3, matched[0][0]))
        )
        # P7 is a code for imports, unless it is one of P1, P2 and so on.
        codes = initials[sheet.text(row, label_column)[:1]] <= len(first) / 2
        (pairs if _is_sector(beside, above, codes) else doubted).append((row, column))
    repeats = tuple((row, column) for row, column in matched if first[column] != row)
    return Pairing(header, label_column, tuple(pairs), tuple(doubted), repeats)


def holds_words(cells: Iterable[str]) -> bool:
    """More words than figures."""
    return sum(-1 if is_figure(cell) else 1 for cell in cells if cell) > 0


def _is_sector(beside: tuple[str, ...], above: tuple[str, ...], codes: bool) -> bool:
    """Totals head both a row and a column too, and numbering may run on past the sectors."""
    if any(is_total(label) or normalise(label) in _NOT_SECTORS for label in beside):
        return False
    if (role := row_role(beside, codes)) in ("output", "imports") and role == column_role(above, codes):
        return False
    as_row, as_column = row_role(beside, codes=False), column_role(above, codes=False)
    if not (as_row and as_column):
        return True
    return bool(nearest(max(beside, key=len), above, cutoff=0.8))
