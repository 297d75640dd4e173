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
_WIDEST, _HEADER_ROWS = 12, 5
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
        if sheet.width > _WIDEST or len(sheet.rows) > 2 * MAX_SECTORS:
            continue
        rows = list(filled_rows(sheet))
        columns = [[sheet.text(row, column) for row in rows] for column in range(sheet.width)]
        owners = [_owners(cells, lines) for cells in columns]
        # Where the sheet has the lines' codes, their names in it may be those of members.
        merits = [
            (2 * len(set(own) - {""}) > len(lines), are_codes(cells), len(set(own)))
            for own, cells in zip(owners, columns, strict=True)
        ]
        key = merits.index(max(merits))
        others = [cells for column, cells in enumerate(columns) if column != key]
        isic = next((cells for cells in others if any(map(says_isic, cells[:_HEADER_ROWS]))), None)
        names = max(
            (each for each in others if not are_codes(each)),
            key=lambda cells: len(set(filter(vocabulary.knows, cells))),
            default=None,
        )
        members: Members = {}
        for i, label in enumerate(owners[key]):
            member = label and (
                (names and vocabulary.coverage(names[i])) or (isic and _by_codes(isic[i], vocabulary))
            )
            if member:
                members.setdefault(label, []).append(member)
        wholes = {label: joined(own) for label, own in members.items()}
        is_sound, is_proven = agrees_with_names(wholes, by_name)
        is_more_than_a_list = (
            isic or any(len(own) > 1 for own in members.values()) or set(members) - set(by_name)
        )
        if 2 * len(members) > len(lines) and is_more_than_a_list and (is_proven or (is_sound and isic)):
            return sheet, members
    return None


def _owners(cells: list[str], lines: Mapping[str, Activity]) -> list[str]:
    """The line that each cell of a column names, if any. A merged cell reaches down."""
    labels = {normalise(each.name): label for label, each in lines.items()}
    labels |= {id_key(each.code): label for label, each in lines.items() if each.code}
    found = [""]
    for cell in cells:
        found.append(labels.get(id_key(cell)) or labels.get(normalise(cell), "") if cell else found[-1])
    return found[1:]


def _by_codes(text: str, vocabulary: Vocabulary) -> Coverage | None:
    """What "07 except 071 + part of 08" covers. A part of a code counts only where there is no whole one."""
    terms = _EXCEPTION.sub(" ", latin_digits(text)).split("+")
    whole = [term for term in terms if not re.search(_PART_OF, term, re.IGNORECASE)]
    codes = [
        code for term in whole or terms for code in codes_in(term.strip()) or re.findall(r"\d{2,4}", term)
    ]
    found = coverage_of(codes, vocabulary.isic)
    return found if found and (whole or len(found.activities) == 1) else None
