"""What no sum can confirm in a draft, and what makes it unfit even though it balances."""

import re
from collections.abc import Iterator, Sequence

from reportgen.inputs.tables.detect.lines import Candidate, having
from reportgen.inputs.tables.detect.uses import outline_lines
from reportgen.inputs.tables.detect.words import OVERRULED, REPEATED, VALUE_ADDED_PARTS
from reportgen.inputs.tables.layout import ABSENT, FINAL, Assignment, Line, TableLayout, list_lines
from reportgen.inputs.tables.read.balance import Balance
from reportgen.sheets.names import normalise
from reportgen.sheets.subtotals import agree, find_sum, is_within

_SAME_OUTPUT = 0.002  # the share by which a row and a column may differ and still be one sector
# The roles of lines of which a line may be the total, besides its own and those that are counted.
_KIN = {"other": ("inventory", "investment"), "value_added": (*VALUE_ADDED_PARTS, "taxes_on_products")}


def leave_out(balance: Balance, lines: Sequence[Candidate]) -> Iterator[Assignment]:
    """Leaves out the lines that have no role. Each is in doubt, unless it is a total or a part of others."""
    counted = {each.line.area for each in balance.layout.assignments if each.role != "leave_out"}
    for is_use in (True, False):
        side = [line for line in lines if line.is_use == is_use]
        rest = [line for line in side if line.area not in counted]
        sums = outline_lines(side, balance.rounding).sums if rest else {}
        linked = {side[i] for total, parts in sums.items() for i in (total, *parts)}
        with_roles = [line for line in side if line.area in counted]
        areas = {line.area for line in side}
        roles = {each.role for each in balance.layout.assignments if each.line.area in areas}
        for line in rest:
            is_sure = line.key or line in linked or _is_explained(balance, line, side, with_roles, roles)
            doubt = "" if is_sure else "left out, and no sum of other lines"
            yield Assignment(line, "leave_out", doubt=doubt)


def _is_explained(
    balance: Balance, line: Candidate, side: list[Candidate], counted: list[Candidate], roles: set[str]
) -> bool:
    """Whether a line is empty, a part of a counted one, or a sum of blocks, roles or lines of its kind.

    `side` is all the rows, or all the columns. `counted` are those of them that have one of the `roles`.
    """
    layout = balance.layout
    if not line.values.any() or line.role in (*VALUE_ADDED_PARTS, OVERRULED):
        return True
    slack = balance.rounding * (len(layout.products) + len(layout.assignments)) + 1e-6 * balance.output.max()
    kin = having(side, line.role, *_KIN.get(line.role, ())) if line.role else []
    wholes = [each for each in counted if line.is_of_which or each in kin]
    if any(is_within(line.values, whole.values, slack) for whole in wholes):
        return True
    blocks = [block.values.T if line.is_use else block.values for block in layout.blocks]
    totals = [*(block.sum(0) for block in blocks), balance.rows.output, balance.output]
    totals += [layout.total(role) for role in (roles | {"imports"}) - {"output", "leave_out"}]
    totals += [each.values for each in kin if each is not line]
    sectors = [own for block in blocks for own in block if is_within(own, line.values, slack)]
    totals = [each for each in totals if len(each) == len(line.values)]
    if line.role == REPEATED and not layout.keys.flows:
        return True
    return bool(find_sum(line.values, totals, slack, (0, 1, -1)) or find_sum(line.values, sectors, slack))


def wages_note(layout: TableLayout, lines: Sequence[Candidate]) -> list[str]:
    """Says which rows might hold the wages, where none was recognised. Nothing shows which of them does."""
    outputs = [each.line for each in layout.having("output")]
    rows = [
        row for row in having(lines, None) if not (row.is_use or row.is_total or row.key or row in outputs)
    ]
    if not rows or layout.having("compensation") or "compensation" in layout.keys.named():
        return []
    advice = f"If it is among {list_lines(rows)}, name it as compensation."
    return [f"{layout.where}: no row of wages was recognised. {advice}"]


def find_objection(layout: TableLayout, lines: Sequence[Candidate]) -> str:
    """Why a draft must be refused even if it balances, or nothing. What a key names is never objected to."""
    free = [line for line in lines if not (line.key or line.is_wages)]
    if objection := _same_labels(layout, free) or _unshown_imports(layout):
        return objection
    if layout.keys.flows:
        return ""
    return _lost_product(layout, free) if layout.supply else _lost_sector(layout, lines)


def _same_labels(layout: TableLayout, lines: list[Candidate]) -> str:
    """An objection if two rows, or two unrecognised final uses, cannot be told apart by their labels."""
    doubted = {each.line.area for each in layout.having(FINAL) if each.doubt}
    uses = [line for line in having(lines, None) if line.area in doubted]
    roleless = (None, "memo", "total", REPEATED, OVERRULED)
    rows = [row for row in lines if not row.is_use and row.role not in roleless]
    for line in [*uses, *rows]:
        same = [e for e in [*uses, *rows] if (e.labels, e.area.cells) == (line.labels, line.area.cells)]
        if line.labels and len(same) > 1:
            return (
                f"{layout.where}: {list_lines(same)} have the same label. Keep one, or name each one's role."
            )
    return ""


def _unshown_imports(layout: TableLayout) -> str:
    """An objection if a second block is taken for imports, though no value added or word shows that."""
    block = layout.second
    is_shown = layout.having("value_added") or layout.keys.imported_flows
    if is_shown or not (block and layout.has_imported_block):
        return ""
    top = min(row for row in block.rows if row != ABSENT)
    texts = (block.sheet.text(row, column) for row in (top - 1, top) for column in range(block.sheet.width))
    if any(re.search("^imp|import|وارد", normalise(text)) for text in texts):
        return ""
    return (
        f"{layout.where}: nothing shows that its second block is imports. If so, name it as imported_flows."
    )


def _lost_product(layout: TableLayout, lines: list[Candidate]) -> str:
    """An objection if a cost is imported. It is then a product that the supply table omits."""
    costs = [each.line for each in layout.having("other_costs", "value_added")]
    for row in (line for line in having(lines, None) if line in costs):
        if any(_crossing(row, each.line) for each in layout.having("imports")):
            return f"{layout.where}, {row.shown}: the supply table lacks this product. Add it there."
    return ""


def _lost_sector(layout: TableLayout, lines: Sequence[Candidate]) -> str:
    """An objection if a row and a column that pass for a cost and a final use are an unmatched sector.

    Such a row sells just what the column makes, and the column has value added.
    """
    rows = [line for line in lines if not line.is_use]
    value_added_rows = having(rows, "value_added", "surplus", "compensation")
    costs = [each.line for each in layout.having("other_costs", "value_added")]
    sales, imports = layout.having(FINAL, "exports"), layout.having("imports")
    unknown = {line.area for line in having(lines, None)}
    for row in having(rows, None, "memo", "imports", "taxes_on_products", "other_costs", "total"):
        if row.is_total or row.key:
            continue
        imported = sum(each.sign * _crossing(row, each.line) for each in imports)
        sold = row.values.sum() + sum(each.sign * _crossing(row, each.line) for each in sales) - imported
        for column in (each.line for each in [*sales, *imports]):
            made = [_crossing(line, column) for line in having(rows, "output")]
            made.append(column.values.sum() + sum(_crossing(line, column) for line in {row, *costs}))
            sells_all = sold and any(agree(each, sold, _SAME_OUTPUT * abs(sold)) for each in made)
            adds_value = any(_crossing(line, column) for line in value_added_rows)
            is_unknown = {row.area, column.area} <= unknown
            # One sign is enough where neither label is recognised.
            has_sign = (adds_value and imported) if value_added_rows else sells_all
            if (sells_all and adds_value) or (is_unknown and has_sign):
                return (
                    f"{layout.where}: {row.shown} and {column.shown} look like one sector. Give both the "
                    "same label, or name all the sectors' cells as flows."
                )
    return ""


def _crossing(first: Line, second: Line) -> float:
    """The figure where two lines cross, or 0 if they do not."""
    if first.area.cells is not second.area.cells or first.is_row == second.is_row:
        return 0.0
    row, column = (first, second) if first.is_row else (second, first)
    return float(first.area.cells.values[row.index, column.index])
