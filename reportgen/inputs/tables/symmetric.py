"""A symmetric table's figures, from the first reading of its layout under which it balances."""

import numpy as np

from reportgen.core.arrays import Array, divide
from reportgen.core.leontief import require_productive
from reportgen.errors import InputError, MethodError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.alternatives import alternatives
from reportgen.inputs.tables.cells import Cells, read_cells
from reportgen.inputs.tables.config import NationalConfig
from reportgen.inputs.tables.faults import require_flows
from reportgen.inputs.tables.figures import Figures, Misread
from reportgen.inputs.tables.fit import Fit, Margins
from reportgen.inputs.tables.layout import Layout, require_one_column_each
from reportgen.inputs.tables.lines import Line, Weights, having, shown, summed
from reportgen.inputs.tables.refusals import no_output, require_sound, second_row
from reportgen.inputs.tables.shown import show_fit
from reportgen.inputs.tables.uses import final_uses, net_trade
from reportgen.inputs.tables.wages import read_wages
from reportgen.sheets.names import listing
from reportgen.sheets.records import require_aligned
from reportgen.sheets.subtotals import is_within


def layout_cells(layout: Layout, config: NationalConfig) -> Cells:
    sheet, columns = layout.sheet, set(layout.columns)
    rows = {row for place in layout.sectors for row in (place.row, *place.repeats)}
    if not config.flows:
        require_one_column_each(layout)
        require_aligned(sheet, max(range(min(rows)), key=lambda row: len(sheet.rows[row])), sorted(rows))
    return read_cells(
        sheet,
        [*rows, *layout.other_rows],
        [*columns, *layout.other_columns],
        lambda row, column: row in rows or column in columns,
    )


def read_symmetric(layout: Layout, config: NationalConfig) -> Figures:
    cells, refusals = layout_cells(layout, config), []
    for alternative in alternatives(layout, cells):
        margins = Margins.of(alternative, cells, config)
        outputs = margins.outputs()
        stated = having(outputs, "output")
        largest = max((line.values for line in outputs), key=np.sum, default=None)
        require_flows(margins.all_flows, largest, layout.sheet.where())
        for output in outputs:
            try:
                return _figures(Fit.of(margins, output, config.tolerance))
            except Misread as refusal:
                refusals.append(refusal if stated or margins.rows[-1:] == [output] else no_output(margins))
        if not outputs:
            refusals.append(no_output(margins))
    nearest = min(refusals, key=lambda refusal: refusal.misfit, default=None)
    repeated = sum(bool(place.repeats) for place in layout.sectors)
    if nearest is None or (repeated and (repeated == 1 or nearest.misfit >= 0.5)):
        raise second_row(layout, nearest)
    raise nearest


def _figures(fit: Fit) -> Figures:
    require_sound(fit)
    margins, costs = fit.margins, fit.costs
    layout, cells, size = margins.layout, margins.cells, len(margins.flows)
    where, ids = layout.sheet.where(), np.array([place.id for place in layout.sectors])
    flows, output, value_added = margins.all_flows.copy(), fit.output.values.copy(), costs.value_added.copy()
    final, exports, imports, domestic = _uses(fit)
    by_buyer = summed(costs.counted, size, "imports")
    is_domestic = not imports.any() and bool(having(costs.counted, "imports"))
    is_domestic &= bool(by_buyer.any()) or not having(fit.uses, "imports")
    wages = read_wages(margins.rows, value_added, output, ids.tolist(), fit.columns.precision)
    if wages:
        wages.require_known(cells, layout.columns, output)

    reading, warnings = show_fit(fit, wages)
    warnings += [*cells.notes, *(wages.warnings if wages else [])]
    rows = [*layout.rows, *layout.second_rows.values()]
    warnings += cells.zeros_note(
        [*rows, *(line.index for line in [*costs.counted, *fit.uses, fit.output] if line.axis == "row")],
        [*layout.columns, *(line.index for line in [*fit.uses, fit.output] if line.axis == "column")],
    )
    if costs.is_residual:
        warnings.append(f"{where} has no value_added row, so value added is what is left of output.")
    is_last = any(line.role == "imports" for line in sorted(costs.counted, key=lambda line: line.index)[-1:])
    if is_domestic and is_last and fit.output.role != "output":
        warnings.append(
            f"{where}: {fit.output.shown} was taken for output, and imports for each sector's imported "
            'inputs. If they are imports by product, add a row "output" without them.'
        )
    if by_buyer.any() and not is_domestic:
        warnings.append(
            f"{where}: the imported inputs in {shown(having(costs.counted, 'imports'))} belong to no "
            "product, so they count as a cost, like taxes, and not among imports."
        )
    if flows.min() < 0:
        warnings.append(f"{where}: {int((flows < 0).sum())} flows are negative. Check their signs.")
    if (turned := np.minimum(exports, imports) < 0).any():
        exports, imports = net_trade(exports, imports)
        warnings.append(
            f"{where}: the trade of {listing(ids[turned])} has the other sign than the rest, and its row "
            "balances so. A negative import is counted as an export, and a negative export as an import."
        )
    if fit.specks.any():
        _clear(fit, [flows.T, output, value_added], [flows, exports, imports, *final.values()])
        warnings.append(f"{where}: {listing(ids[fit.specks])} holds only a residue, and is taken as empty.")
    try:
        require_productive(divide(flows, output[None, :]))
    except MethodError as error:
        place = layout.sectors[error.position or 0]
        raise InputError(f"{layout.sheet.where(None, place.column)} ({place.id}): {error}.") from error
    return Figures(
        sectors=layout.sectors,
        flows=flows,
        final_uses=final,
        exports=exports,
        imports=imports,
        output=output,
        value_added=value_added,
        compensation=wages.values * ~fit.specks if wages else None,
        imported_inputs=by_buyer if is_domestic else None,
        domestic_flows=flows if is_domestic else domestic,
        statement=Statement.of(layout.sheet, layout.title_cells, max([*rows, *layout.other_rows]) + 1),
        readings=(reading,),
        warnings=tuple(warnings),
    )


def _uses(fit: Fit) -> tuple[dict[str, Array], Array, Array, Array | None]:
    """Final uses, exports, imports, and the domestic flows where a second block gives them."""
    margins, size = fit.margins, len(fit.margins.flows)
    layout, second = margins.layout, margins.second_flows

    def of_second(weights: Weights) -> Array:
        columns = (
            sign * margins.second(line.index) for line, sign in weights.items() if line.axis == "column"
        )
        return sum(columns, np.zeros(size))

    def whole(weights: Weights) -> Array:
        return summed(weights, size) + (of_second(weights) if layout.second_is == "added" else 0.0)

    sales = {line: sign for line, sign in fit.uses.items() if line.role != "imports"}
    final = {use: whole(weights) for use, weights in final_uses(sales).items()}
    exports = whole({line: sign for line, sign in sales.items() if line.role == "exports"})
    imports = 0.0 - summed(fit.uses, size, "imports")
    if not layout.second_is:
        return final, exports, imports, None
    supplied, precision = second.sum(1) + of_second(sales), fit.rows.precision
    if layout.second_is == "added" and not imports.any():
        if not fit.costs.is_residual or _says_imported(layout):
            return final, exports, supplied, margins.flows
    elif layout.second_is == "within" and is_within(second, margins.flows, 2 * margins.rounding):
        if not precision.failing(supplied - imports).any():
            return final, exports, imports, margins.flows - second
        if not precision.failing(supplied - fit.output.values).any():
            return final, exports, imports, second
    raise Misread("Its second block is neither its imports nor its domestic part.")


def _says_imported(layout: Layout) -> bool:
    first = min(layout.second_rows.values())
    labels = tuple(layout.sheet.text(row, c) for row in (first - 1, first) for c in layout.label_columns)
    return Line(layout.sheet, "row", first, labels, None, np.zeros(0)).says("^imp|import|وارد")


def _clear(fit: Fit, by_buyer: list[Array], by_seller: list[Array]) -> None:
    """An empty sector's product may still be imported, so its row goes only if it is a residue too."""
    largest = np.max([np.abs(values).reshape(len(values), -1).max(1) for values in by_seller], axis=0)
    for values in by_buyer:
        values[fit.specks] = 0
    for values in by_seller:
        values[fit.specks & (largest <= fit.rows.precision.allowed)] = 0
