"""A workbook's own sheet of classifications, which lists the members of each line of its accounts."""

import re
from collections.abc import Iterable, Mapping

from reportgen.inputs.accounts.labels import are_codes, says_isic
from reportgen.inputs.accounts.match.codes import agrees_with_names
from reportgen.inputs.accounts.match.coverage import Coverage, joined
from reportgen.inputs.accounts.match.isic import codes_in, coverage_of
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.accounts.read.figures import Activity
from reportgen.sheets.header import filled_rows
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import id_key, latin_digits, normalise
from reportgen.sheets.reader import Sheet

Members = dict[str, list[Coverage]]  # by the line's label
_MOST_COLUMNS, _HEADER_ROWS = 12, 5
_PART_OF = r"(?:(?:قسمتی|بخشی) از|parts? of|\bex\b)"
_EXCEPTION = re.compile(rf"(?:بجز|به جز|except|excl\w*\.?)\s*{_PART_OF}?\s*[\d.]+", re.IGNORECASE)


def find_members(
    sheets: Iterable[Sheet],
    lines: Mapping[str, Activity],
    by_name: Mapping[str, Coverage],
    vocabulary: Vocabulary,
) -> tuple[Sheet, Members] | None:
    """The first sheet that lists most of the lines, by code or by name, and agrees with the known names."""
    for sheet in sheets:
        if sheet.width > _MOST_COLUMNS or len(sheet.rows) > 2 * MAX_SECTORS:
            continue
        members, has_isic = _members_in(sheet, lines, vocabulary)
        wholes = {label: joined(parts) for label, parts in members.items()}
        is_sound, is_proven = agrees_with_names(wholes, by_name)
        has_several = any(len(parts) > 1 for parts in members.values())
        is_more_than_a_list = has_isic or has_several or set(members) - set(by_name)
        if len(members) > len(lines) / 2 and is_more_than_a_list and (is_proven or (is_sound and has_isic)):
            return sheet, members
    return None


def _members_in(sheet: Sheet, lines: Mapping[str, Activity], vocabulary: Vocabulary) -> tuple[Members, bool]:
    """The members that a sheet lists for each line, and whether it has a column of ISIC codes."""
    rows = list(filled_rows(sheet))
    columns = [[sheet.text(row, column) for row in rows] for column in range(sheet.width)]
    owners = [_owners(cells, lines) for cells in columns]
    # Where the sheet has the lines' codes, their names in it may be those of members.
    merits = [
        (len(set(labels) - {""}) > len(lines) / 2, are_codes(cells), len(set(labels)))
        for labels, cells in zip(owners, columns, strict=True)
    ]
    line_column = merits.index(max(merits))
    others = [cells for column, cells in enumerate(columns) if column != line_column]
    isic = next((cells for cells in others if any(map(says_isic, cells[:_HEADER_ROWS]))), None)
    names = max(
        (cells for cells in others if not are_codes(cells)),
        key=lambda cells: len(set(filter(vocabulary.knows, cells))),
        default=None,
    )
    members: Members = {}
    for i, label in enumerate(owners[line_column]):
        if not label:
            continue
        if member := (names and vocabulary.coverage(names[i])) or (isic and _by_codes(isic[i], vocabulary)):
            members.setdefault(label, []).append(member)
    return members, bool(isic)


def _owners(cells: list[str], lines: Mapping[str, Activity]) -> list[str]:
    """The line that each cell of a column names, if any. A merged cell reaches down."""
    labels = {normalise(each.name): label for label, each in lines.items()}
    labels |= {id_key(each.code): label for label, each in lines.items() if each.code}
    owners, owner = [], ""
    for cell in cells:
        if cell:
            owner = labels.get(id_key(cell)) or labels.get(normalise(cell), "")
        owners.append(owner)
    return owners


def _by_codes(text: str, vocabulary: Vocabulary) -> Coverage | None:
    """What "07 except 071 + part of 08" covers. A part of a code counts only where there is no whole one."""
    terms = _EXCEPTION.sub(" ", latin_digits(text)).split("+")
    whole = [term for term in terms if not re.search(_PART_OF, term, re.IGNORECASE)]
    codes = [
        code for term in whole or terms for code in codes_in(term.strip()) or re.findall(r"\d{2,4}", term)
    ]
    coverage = coverage_of(codes, vocabulary.isic)
    return coverage if coverage and (whole or len(coverage.activities) == 1) else None
