"""The columns beside the flows: final uses, exports and imports, which must close each row."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from reportgen.inputs.tables.config import USE_KEYS
from reportgen.inputs.tables.detect import choices
from reportgen.inputs.tables.detect.lines import Candidate, having
from reportgen.inputs.tables.detect.words import OVERRULED, REPEATED, VAGUE
from reportgen.inputs.tables.layout import FINAL, FINAL_USES, SUBTRACTED, Assignment
from reportgen.inputs.tables.read.balance import Balance
from reportgen.sheets.names import normalise
from reportgen.sheets.subtotals import Outline, agree, find_outline

_NEVER_COUNTED = ("total", "output", "net_exports", OVERRULED, REPEATED)
_ONE_OF_MANY = ("decile", "quintile", "دهک", "پنجک")  # one of which can equal two others together


def assign_uses(balance: Balance, lines: Sequence[Candidate]) -> list[Assignment]:
    """The roles of those of the lines that close the rows."""
    layout, rounding, given = balance.layout, balance.rounding, balance.layout.keys.named()
    free = [line for line in lines if not line.key]
    columns, covered = _choose_among_totals([line for line in free if line.is_use], rounding)
    ways = [choices.named_choice(line) for line in lines if line.key.startswith((FINAL, *USE_KEYS))]
    # A row of imports is by product if it closes the rows, and by buyer if it closes the columns.
    rows = [line for line in having(free, "imports") if not line.is_use]
    has_column = "imports" in given or any(line.values.any() for line in having(columns, "imports"))
    if not (has_column or layout.supply or layout.has_imported_block):
        proposed = choices.without_overlap(rows, rounding)
        ways.append(choices.ways_to_count(rows, proposed, "imports", optional=True))
    optional = [*SUBTRACTED] if layout.supply or rows or "imported_inputs" in given else []
    optional += FINAL_USES if layout.keys.final_demand else ()
    ways += _use_choices(columns, covered, optional, rounding)
    counted = choices.choose_ways(-balance.rows.gaps, ways, balance.rows.allowed, rounding)
    assignments = []
    for line, weight in counted.items():
        use = line.label if line.role in VAGUE else str(line.role)
        role = line.key or (use if line.role in USE_KEYS else FINAL + use)
        sign = -weight if role in SUBTRACTED else weight
        partner = line.partner if role in ("exports", "imports") else None
        assignments.append(Assignment(line, role, sign, choices.doubt_of(line, role, counted), partner))
    return assignments


def outline_lines(lines: Sequence[Candidate], rounding: float) -> Outline:
    """Which of the lines are sums of their neighbours."""
    plain = [
        i
        for i, line in enumerate(lines)
        if not line.is_total and any(word in normalise(line.label) for word in _ONE_OF_MANY)
    ]
    return find_outline(
        np.array([line.values for line in lines]), plain=plain, rounding=rounding, trusting=True
    )


def _choose_among_totals(
    columns: Sequence[Candidate], rounding: float
) -> tuple[list[Candidate], set[Candidate]]:
    """The columns, and those that need not be counted: of a total and its parts, whichever says less."""
    lines, outline, covered = list(columns), outline_lines(columns, rounding), set[int]()

    def adds_nothing(part: Candidate, whole: Candidate) -> bool:
        return not part.values.any() or (
            part.role in (None, whole.role) and part.partner in (None, whole.partner)
        )

    def visit(at: int) -> None:
        """Keeps the line if its parts say no more than it does, and otherwise goes down to them."""
        whole, has_role = lines[at], lines[at].role not in (*VAGUE, *_NEVER_COUNTED)
        if has_role and all(adds_nothing(lines[leaf], whole) for leaf in outline.leaves_of(at)):
            cover(at, whole)
        elif at in outline.sums:
            covered.add(at)
            for part in outline.sums[at]:
                if lines[part].role is None and whole.role in (*FINAL_USES, "exports"):
                    lines[part] = replace(lines[part], role=whole.role)
                visit(part)

    def cover(at: int, whole: Candidate) -> None:
        """Marks the line's parts at every depth as not counted, but for empty ones of another role."""
        for part in outline.sums.get(at, ()):
            if lines[part].values.any() or lines[part].role in (None, whole.role):
                covered.add(part)
            cover(part, whole)

    for top in outline.tops:
        visit(top)
    return lines, {lines[at] for at in covered}


def _use_choices(
    lines: Sequence[Candidate], covered: set[Candidate], optional: Sequence[str], rounding: float
) -> list[choices.Choice]:
    """The ways to count each kind of column. The table may do without the `optional` kinds."""
    ways = [
        choices.counted_or_not(line, not (line in covered or line.is_total or line.is_of_which))
        for line in having(lines, *VAGUE)
    ]
    for role in dict.fromkeys(line.role for line in lines if line.role not in (*VAGUE, *_NEVER_COUNTED)):
        kind = having(lines, role)
        wanted = [line for line in kind if line not in covered]
        # Imports, margins and taxes may stand in the supply table, the use table, or both.
        tables = dict.fromkeys(line.area.cells for line in wanted) if role in SUBTRACTED else {}
        groups = [[line for line in wanted if line.area.cells is cells] for cells in tables] or [wanted]
        proposed = max((_by_partner(group, rounding) for group in groups), key=len)
        is_optional = role in optional or all(line.is_of_which for line in kind)
        ways.append(choices.ways_to_count(kind, proposed, role, is_optional))
    return ways


def _by_partner(lines: list[Candidate], rounding: float) -> list[Candidate]:
    """The lines to count. Trade with other provinces and with abroad stay apart, even beside their total."""
    apart = [[line for line in lines if line.partner == each] for each in ("provinces", "abroad")]
    parts = [line for group in apart for line in choices.without_overlap(group, rounding)]
    if all(apart):
        return parts
    rest = [line for line in lines if not line.partner]
    if parts:  # one partner is named; a total may show which line is the other
        for other, total in permutations(rest, 2):
            if agree(total.values, other.values + sum(line.values for line in parts), rounding * len(lines)):
                return [*parts, other]
    return choices.without_overlap(lines, rounding)
