"""Checks printed policy matrices against their margins, their bound, and each other."""

from collections.abc import Iterator, Sequence

from reportgen.analysis.studies.model import Fault
from reportgen.analysis.studies.printed import TOTAL, PolicyTable

POLICY_DEMAND = 1000  # a policy matrix gives imports for this much final demand
FEWEST_COPIED = 2  # columns


def audit_policy_tables(tables: Sequence[PolicyTable]) -> Iterator[Fault]:
    """Yields the faults of each matrix: in its margins, its total, or columns copied from others."""
    for table in tables:
        yield from _margins_add_up(table)
        if table.total > POLICY_DEMAND:
            numbers = {"total": table.total}
            yield Fault("policy_bound", table.table, table.indicator, table.subject, numbers)
        yield from _columns_are_its_own(table, [other for other in tables if other is not table])


def missed_margins(table: PolicyTable) -> dict[tuple[str, str], tuple[float, float]]:
    """Returns each margin that its cells miss, by its place: their sum, and the printed figure."""
    misses = {}
    for (origin, destination), margin in table.cells.items():
        if TOTAL not in (origin, destination):
            continue
        cells = [
            cell
            for cell in table.inner.values()
            if origin in (TOTAL, cell.origin) and destination in (TOTAL, cell.destination)
        ]
        added = sum(cell.value for cell in cells)
        if cells and abs(added - margin.value) > sum(table.rounding(cell) for cell in (margin, *cells)):
            misses[origin, destination] = added, margin.value
    return misses


def _margins_add_up(table: PolicyTable) -> Iterator[Fault]:
    if misses := missed_margins(table):
        added, printed = max(misses.values(), key=lambda miss: abs(miss[0] - miss[1]))
        numbers = {"count": len(misses), "added": added, "printed": printed}
        yield Fault("policy_margins", table.table, table.indicator, table.subject, numbers)


def _columns_are_its_own(table: PolicyTable, others: Sequence[PolicyTable]) -> Iterator[Fault]:
    """Yields a fault if the matrix repeats the own columns of other sectors' matrices.

    Column j of sector k's matrix scales with L[j, k]. If it equals that of sector j's, L[j, j] was used.
    """
    copied = []
    for other in others:
        ours, theirs = table.column(other.policy_sector.id), other.column(other.policy_sector.id)
        # A stray digit in one cell does not hide a copy.
        same = sum(ours.get(origin) == value for origin, value in theirs.items())
        if sum(theirs.values()) > 0 and same >= max(2, len(theirs) - 1):
            copied.append(other)
    if len(copied) < FEWEST_COPIED:
        return
    leader = max(others, key=lambda other: other.total)
    own_id = table.policy_sector.id
    own_margin = table.cells.get((TOTAL, own_id))
    numbers = {
        "count": len(copied),
        "total": table.total,
        "own": own_margin.value if own_margin else sum(table.column(own_id).values()),
        "next": leader.total,
    }
    rule = "policy_diagonal_leads" if table.total > leader.total else "policy_diagonal"
    names = (table.policy_sector.name, leader.policy_sector.name)
    yield Fault(rule, table.table, table.indicator, table.subject, numbers, names)
