"""The rows and columns around a block, each with the role that its words propose."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.inputs.tables.detect.grid import TableGrid, holds_number
from reportgen.inputs.tables.detect.pairing import holds_words
from reportgen.inputs.tables.detect.words import (
    CONSUMERS,
    VAGUE,
    column_role,
    is_plainly_consumption,
    respelt,
    row_role,
    says_only_who,
    trade_partner,
)
from reportgen.inputs.tables.layout import FINAL_USES, Line
from reportgen.sheets.headings import is_total
from reportgen.sheets.names import normalise
from reportgen.sheets.subtotals import says_of_which

_LONGEST_CODE = 4  # letters, as in P3 or TU


@dataclass(frozen=True, eq=False)
class Candidate(Line):
    """A line whose role is not yet settled."""

    is_use: bool  # it stands beside the products, and not under the sectors
    role: str | None  # as its words propose
    doubt: str = ""
    partner: str | None = None
    key: str = ""  # the role that a key gives it
    is_turned: bool = False  # by a minus in that key
    is_wages: bool = False  # the key compensation names it, which does not keep it from another role

    @cached_property
    def is_total(self) -> bool:
        """Whether its own label says so. A column under a heading "Total" may be only a part."""
        if not self.is_use:
            return any(map(is_total, self.labels))
        has_code = len(self.label) <= _LONGEST_CODE
        return any(map(is_total, self.labels[: 2 if has_code else 1]))

    @cached_property
    def is_of_which(self) -> bool:
        return any(map(says_of_which, self.labels))

    def says(self, pattern: str) -> bool:
        """Whether the pattern is in any of its labels, once they are normalised."""
        return any(re.search(pattern, normalise(label)) for label in self.labels)


def having(lines: Iterable[Candidate], *roles: str | None) -> list[Candidate]:
    """The lines that are proposed for one of the roles."""
    return [line for line in lines if line.role in roles]


def lines_under(grid: TableGrid, taken: Collection[int], columns: Sequence[int]) -> list[Candidate]:
    """The grid's rows, other than those taken, across the sectors' columns."""
    lines = []
    for row in sorted(set(grid.rows) - set(taken)):
        if holds_number(grid.sheet.cell(row, column) for column in columns):
            number = [text for c in grid.label_columns if (text := grid.sheet.text(row, c))][-1:]
            labels = grid.row_labels(row) or tuple(number)
            lines.append(_respelt(Candidate(grid.area([row], columns), labels, False, row_role(labels))))
    return lines


def lines_beside(grid: TableGrid, rows: Sequence[int], taken: Collection[int]) -> list[Candidate]:
    """The grid's columns, other than those taken, down the products' rows."""
    headings, lines = grid.headings(max(taken, default=-1) + 1), {}
    for column in sorted(set(grid.columns) - set(taken)):
        labels, cells = grid.column_labels(column), [grid.sheet.text(row, column) for row in rows]
        if column_role(labels) in VAGUE or column_role(labels, codes=False):  # unless its code says it all
            labels = tuple(dict.fromkeys([*labels, *headings.get(column, ())]))
        role = column_role(labels)
        if (holds_number(cells) and (role or not holds_words(cells))) or role in ("exports", "imports"):
            line = Candidate(grid.area(rows, [column]), labels, True, role, partner=trade_partner(labels))
            lines[column] = _respelt(line)
    lowest = {column: column_role(line.labels[:1]) for column, line in lines.items()}
    if "household" in lowest.values() and not having(lines.values(), *CONSUMERS, "other"):
        # What leaves an economy no consumption at all is a title, and no heading.
        for column, line in lines.items():
            lines[column] = replace(line, labels=line.labels[:1], role=lowest[column] or line.role)
    own_roles = {line: column_role(grid.column_labels(column)) for column, line in lines.items()}
    return [_doubted(line, own_roles, is_merged=bool(grid.sheet.merged)) for line in own_roles]


def _doubted(line: Candidate, own_roles: dict[Candidate, str | None], is_merged: bool) -> Candidate:
    """The column, with any doubt of its kind of final use.

    `own_roles` has each column's role without the headings of the groups that it stands under.
    """
    if line.doubt or line.role not in (*FINAL_USES, "other"):
        return line
    own, group = own_roles[line], [each for each in own_roles if each.labels[-1:] == line.labels[-1:]]
    if line.role == "other":
        is_part = len(group) > 1 and not column_role(line.labels[:1])
        return replace(line, doubt="counted as a final use of no known kind") if is_part else line
    # Only merged cells say where a heading ends. Without them, it stops before a consumer who would
    # otherwise have no column, unless it is itself divided by who spends.
    if own in CONSUMERS and not having(own_roles, own):
        is_divided = column_role(group[0].labels[:1]) in CONSUMERS
        if not (is_merged or is_divided):
            return replace(line, role=own, doubt=f'taken for consumption, and not for "{line.labels[-1]}"')
    if not (own or is_merged) and line is group[-1] and not says_only_who(line.labels[:1]):
        return replace(line, doubt=f'not recognised, and taken to stand under "{line.labels[-1]}"')
    is_alone = len(having(own_roles, line.role)) == 1
    if line.role in ("household", "government") and not is_plainly_consumption(line.labels, is_alone):
        return replace(line, doubt=f"taken for {line.role} consumption, though it says only who spends")
    return line


def _respelt(line: Candidate) -> Candidate:
    """The line, with the role that it would have but for a slip of spelling."""
    if line.role not in (*VAGUE, *CONSUMERS):
        return line
    labels = [respelt(label) for label in line.labels]
    role = column_role(labels) if line.is_use else row_role(labels)
    if role in (line.role, None, "memo"):
        return line
    return replace(line, role=role, doubt=f'read as if it said "{" / ".join(labels)}"')
