"""Gives each line of a frame its role: the one that a key names, or else the one that makes it balance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.inputs.tables.detect.costs import assign_costs, assign_wages
from reportgen.inputs.tables.detect.doubts import leave_out, wages_note
from reportgen.inputs.tables.detect.lines import Candidate, having
from reportgen.inputs.tables.detect.uses import assign_uses
from reportgen.inputs.tables.detect.words import VAGUE
from reportgen.inputs.tables.layout import FINAL, IMPORTED_FINAL, Area, Assignment, Line, TableLayout
from reportgen.inputs.tables.read.balance import Balance, add_up
from reportgen.sheets.subtotals import agree


def draft_layouts(blocks: TableLayout, lines: Sequence[Candidate]) -> Iterator[TableLayout]:
    """A complete layout for each line that may be the output."""
    sold = blocks.flows.values.sum(1)

    def is_intermediate_total(line: Candidate) -> bool:
        return (
            line.is_use and line.role in VAGUE and agree(line.values, sold, blocks.flows.rounding * len(sold))
        )

    lines = [replace(line, role="total") if is_intermediate_total(line) else line for line in lines]
    named = [
        Assignment(line, line.key, -1.0 if line.is_turned else 1.0)
        for line in lines
        if line.key.startswith(("output", IMPORTED_FINAL))
    ]
    if not blocks.supply and "output" not in blocks.keys.named():
        free = [line for line in lines if not (line.key or line.is_wages)]
        for output in _outputs(free, blocks.flows.rounding):
            yield _draft(blocks, lines, [*named, output])
        if having(free, "output"):
            return
    yield _draft(blocks, lines, named)


def _outputs(lines: list[Candidate], rounding: float) -> Iterator[Assignment]:
    """The lines to try as output: rows so labelled, or else columns, or else unlabelled ones that may be."""
    rows, columns = [line for line in lines if not line.is_use], [line for line in lines if line.is_use]
    if stated := having(rows, "output") or having(columns, "output"):
        yield from (Assignment(line, "output", doubt=line.doubt) for line in stated)
        return
    if len(rows) < 2:
        return
    # Output is a total or the last row, or stands both under the table and beside it.
    likely = [
        row
        for row in reversed(having(rows, None))
        if row.is_total or row is rows[-1] or any(agree(row.values, c.values, 2 * rounding) for c in columns)
    ]
    if having(rows, "value_added", "surplus"):
        likely += [line for line in reversed(having(columns, None, "total")) if line.is_total]
    for line in likely:
        is_plain = line.is_total and not having(rows[-2:], "imports")
        yield Assignment(line, "output", doubt="" if is_plain else "taken for output")


def _draft(blocks: TableLayout, lines: list[Candidate], done: list[Assignment]) -> TableLayout:
    """Settles the rows, then the columns, then wages, and leaves out what is still without a role."""

    def waiting() -> list[Candidate]:
        taken = {each.line.area for each in done}
        return [line for line in lines if line.area not in taken]

    def so_far() -> Balance:
        unused = (Assignment(line, "leave_out") for line in waiting())
        return add_up(replace(blocks, assignments=(*done, *unused)))

    has_output = blocks.supply or any(each.role == "output" for each in done)
    for assign in (assign_uses, assign_costs) if has_output else (assign_costs, assign_uses):
        done = done + assign(so_far(), waiting())
    wages, rest = assign_wages(so_far(), lines)
    done = done + wages
    done = [*done, *leave_out(so_far(), lines), *_second_block_uses(blocks, done)]
    layout = replace(blocks, assignments=tuple(done), rest_of_value_added=rest)
    return replace(layout, notes=(*layout.notes, *wages_note(layout, lines)))


def _second_block_uses(layout: TableLayout, done: list[Assignment]) -> Iterator[Assignment]:
    """A second block's final uses, in the same columns as the first's, unless keys name them."""
    first, second = layout.flows, layout.second
    if not second or layout.keys.imported_final_demand:
        return
    for use in (each for each in done if each.role.startswith((FINAL, "exports"))):
        line, role = use.line, IMPORTED_FINAL + use.role.removeprefix(FINAL)
        if line.is_row:
            twin = Area(second.cells, line.area.rows, second.columns)
            is_aligned = first.rows == second.rows and line.index in second.cells.rows
        else:
            twin = Area(second.cells, second.rows, line.area.columns)
            is_aligned = first.columns == second.columns and line.index in second.cells.columns
        if is_aligned and line.area.cells is first.cells:
            yield Assignment(Line(twin, line.labels), role, use.sign)
