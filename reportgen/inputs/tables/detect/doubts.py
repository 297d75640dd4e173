"""What no sum can confirm in a draft, and what makes it unfit even though it balances."""

from collections import Counter
from collections.abc import Iterator, Sequence

from reportgen.inputs.tables.detect.lines import Candidate, having
from reportgen.inputs.tables.detect.uses import outline_lines
from reportgen.inputs.tables.detect.words import OVERRULED, REPEATED, VALUE_ADDED_PARTS
from reportgen.inputs.tables.layout import FINAL, Assignment, Line, TableLayout, list_lines
from reportgen.inputs.tables.read.balance import Balance
from reportgen.sheets.subtotals import agree, find_sum, is_within

# The roles of lines of which a line may be the total, besides its own and those that are counted.
_KIN = {"other": ("inventory", "investment"), "value_added": (*VALUE_ADDED_PARTS, "taxes_on_products")}


def leave_out(balance: Balance, lines: Sequence[Candidate]) -> Iterator[Assignment]:
    """Leaves out the lines that have no role. Each is in doubt, unless it is a total or a part of others."""
    layout = balance.layout
    roles = {each.line.area: each for each in layout.assignments[::-1] if each.role != "leave_out"}
    slack = balance.rounding * (len(layout.products) + len(lines)) + 1e-6 * balance.output.max()
    for is_use in (True, False):
        side = [line for line in lines if line.is_use == is_use]
        counted = [line for line in side if line.area in roles]
        if len(counted) == len(side):
            continue
        sums = outline_lines(side, balance.rounding).sums
        linked = {side[i] for total, parts in sums.items() for i in (total, *parts)}
        blocks = [block.values.T if is_use else block.values for block in layout.blocks]
        known = [*(block.sum(0) for block in blocks), balance.rows.output if is_use else balance.output]
        known += [layout.total(role) for role in {roles[line.area].role for line in counted} - {"output"}]
        known += [] if layout.supply else [layout.total("imports")]
        for line in (line for line in side if line.area not in roles):
            kin = having(side, line.role, *_KIN.get(line.role, ())) if line.role else []
            parts = [*known, *(each.values for each in kin if each is not line)]
            wholes = [each for each in counted if line.is_of_which or each in kin]
            inner = [own for block in blocks for own in block if is_within(own, line.values, slack)]
            is_explained = (
                line.key
                or not line.values.any()
                or line.role in (*VALUE_ADDED_PARTS, REPEATED, OVERRULED)
                or line in linked
                or any(is_within(line.values, whole.values, slack) for whole in wholes)
                or find_sum(
                    line.values, [each for each in parts if len(each) == len(line.values)], slack, (0, 1, -1)
                )
                or find_sum(line.values, inner, slack)
            )
            yield Assignment(
                line,
                "leave_out",
                doubt="" if is_explained else "left out, and no sum of other lines",
            )


def wages_note(layout: TableLayout, lines: Sequence[Candidate]) -> list[str]:
    """Says which rows might hold the wages, where none was recognised. Nothing shows which of them does."""
    outputs = [each.line for each in layout.having("output")]
    rows = [line for line in having(lines, None) if not (line.is_use or line.is_total or line.key)]
    if layout.having("compensation") or "compensation" in layout.keys.named() or not {*rows} - {*outputs}:
        return []
    named = list_lines(row for row in rows if row not in outputs)
    return [
        f"{layout.where}: no row of wages was recognised. If it is among {named}, name it as compensation."
    ]


def find_objection(layout: TableLayout, lines: Sequence[Candidate]) -> str:
    """Why a draft must be refused even if it balances, or nothing. What a key names is never objected to."""
    doubted = {each.line.area for each in layout.having(FINAL) if each.doubt}
    alike = Counter(
        (line.labels, line.area.cells)
        for line in lines
        if line.labels
        and not (line.key or line.is_wages or line.role in ("memo", "total", REPEATED, OVERRULED))
        if (line.area in doubted and not line.role if line.is_use else line.role)
    )
    for labels in (labels for (labels, _), count in alike.items() if count > 1):
        same = list_lines(line for line in lines if line.labels == labels)
        return f"{layout.where}: {same} have the same label. Keep one, or name each one's role."
    if layout.second and layout.has_imported_block and not layout.having("value_added"):
        top, sheet = min(row for row in layout.second.rows if row >= 0), layout.second.sheet
        above = tuple(sheet.text(row, column) for row in (top - 1, top) for column in range(sheet.width))
        if not (
            layout.keys.imported_flows
            or Candidate(layout.second, above, False, None).says("^imp|import|وارد")
        ):
            return f"{layout.where}: nothing shows that its second block is imports, as imported_flows would."
    return "" if layout.keys.flows else _lost_sector(layout, lines)


def _lost_sector(layout: TableLayout, lines: Sequence[Candidate]) -> str:
    """A sector that was not matched passes for a cost and a final use. But it sells what it makes."""
    cells, is_transposed = layout.flows.cells, layout.flows.is_transposed
    rows = [line for line in lines if line.area.cells is cells and not line.is_use]
    sales = [each for each in layout.having(FINAL, "exports", "imports") if each.line.area.cells is cells]
    sales = [each for each in sales if each.line.is_row == is_transposed]
    paid, unknown = having(rows, "value_added", "surplus", "compensation"), having(lines, None)

    def crossing(row: Line, column: Line) -> float:
        return float(cells.values[(column.index, row.index) if is_transposed else (row.index, column.index)])

    costs = [each.line for each in layout.having("other_costs", "value_added") if each.line in rows]
    for row in having(rows, None, "memo", "imports", "taxes_on_products", "other_costs", "total"):
        sold = [
            crossing(row, each.line) * (-each.sign if each.role == "imports" else each.sign) for each in sales
        ]
        is_imported = any(amount for amount, each in zip(sold, sales, strict=True) if each.role == "imports")
        if layout.supply and row.role is None and row in costs and is_imported:
            return f"{layout.where}, {row.shown}: the supply table lacks this product. Add it there."
        for column in (each.line for each in sales if not (layout.supply or row.is_total or row.key)):
            is_unknown = not row.role and column.area in {line.area for line in unknown}
            adds_value = any(crossing(line, column) for line in paid)
            made = [crossing(line, column) for line in having(rows, "output")]
            made.append(column.values.sum() + sum(crossing(line, column) for line in {row, *costs}))
            total = row.values.sum() + sum(sold)
            is_sum = total and any(agree(each, total, 0.002 * abs(total)) for each in made)
            if (adds_value and (is_sum or (is_unknown and is_imported))) or (
                is_sum and is_unknown and not paid
            ):
                return (
                    f"{layout.where}: {row.shown} and {column.shown} look like one sector. Give both the "
                    "same label, or name all the sectors' cells as flows."
                )
    return ""
