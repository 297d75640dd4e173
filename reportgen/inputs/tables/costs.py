"""The rows under the flows: value added and other costs, which must close each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from reportgen.core.arrays import Array
from reportgen.inputs.tables.identity import Precision, settle
from reportgen.inputs.tables.lines import (
    Choice,
    Line,
    Weights,
    counted_or_not,
    having,
    summed,
    ways_to_count,
    without_overlap,
)
from reportgen.inputs.tables.roles import LABOUR, VALUE_ADDED_PARTS
from reportgen.inputs.tables.wages import labour_choice, other_parts_choices

VALUE_ADDED = ("value_added", *VALUE_ADDED_PARTS)


@dataclass(frozen=True, eq=False)
class Costs:
    counted: Weights
    value_added: Array
    is_residual: bool  # the table gives no value added, so its columns confirm nothing
    gaps: Array  # by which the costs exceed what the flows leave of output


def read_costs(rows: Sequence[Line], remainder: Array, precision: Precision, has_imports: bool) -> Costs:
    """`remainder` is output less inputs. `has_imports` says that the flows already include imports."""
    size, rounding = len(remainder), precision.rounding
    taxes, imports = having(rows, "taxes_on_products"), having(rows, "imports")
    known = [
        ways_to_count(taxes, without_overlap(taxes, rounding), optional=True),
        ways_to_count(imports, [] if has_imports else without_overlap(imports, rounding), optional=True),
    ]
    value_added = _value_added_choices(rows, rounding)
    if not value_added:
        counted = known[0][0] | known[1][0]
        return Costs(counted, remainder - summed(counted, size), True, 0 * remainder)
    others = [
        counted_or_not(line, line.role == "adjustment") for line in having(rows, None, "adjustment", "memo")
    ]
    counted = settle(remainder, [*value_added, *known, *others], precision)
    return Costs(counted, summed(counted, size, *VALUE_ADDED), False, summed(counted, size) - remainder)


def _value_added_choices(rows: Sequence[Line], rounding: float) -> list[Choice]:
    """A row of gross value added; failing that, a narrower one and what it lacks; failing that, the parts."""
    stated = having(rows, "value_added")
    narrow = [line for line in stated if line.says("^net|^b1n$|factorcost|خالص(?<!ناخالص)|عوامل")]
    gross = [line for line in stated if line not in narrow or line.is_named]
    gross = [line for line in gross if not line.says("marketprice|purchaser|producer|بازار|خریدار")] or gross
    if gross:
        return [[*({line: 1.0} for line in gross), *[dict.fromkeys(gross, 1.0)] * (len(gross) > 1)]]
    if narrow:
        lacking = having(rows, "depreciation", "production_taxes", *LABOUR)[:6]
        extras = [some for size in range(len(lacking) + 1) for some in combinations(lacking, size)]
        return [[dict.fromkeys([line, *some], 1.0) for line in narrow for some in extras]]
    if having(rows, "surplus", "depreciation", "production_taxes"):
        return [labour_choice(rows, rounding), *other_parts_choices(rows, rounding)]
    return []
