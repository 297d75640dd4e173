"""The rows under the flows: value added and other costs, which must close each column."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from reportgen.core.arrays import Array
from reportgen.inputs.tables.config import COST_KEYS
from reportgen.inputs.tables.detect import choices
from reportgen.inputs.tables.detect.choices import (
    Choice,
    choose_ways,
    signed_sum,
    ways_to_count,
    without_overlap,
)
from reportgen.inputs.tables.detect.lines import Candidate, having
from reportgen.inputs.tables.detect.uses import outline_lines
from reportgen.inputs.tables.detect.words import LABOUR, VALUE_ADDED_PARTS
from reportgen.inputs.tables.layout import Assignment
from reportgen.inputs.tables.read.balance import Balance
from reportgen.sheets.headings import without_brackets
from reportgen.sheets.names import keys_of, normalise, words
from reportgen.sheets.subtotals import is_within

# Labels that name the whole of their kind.
_WHOLES = keys_of(
    "compensation|compensation of employees|employee compensation|D1|wages|wages and salaries|D11|"
    "جبران خدمات|جبران خدمات کارکنان|حقوق و دستمزد|مزد و حقوق|دستمزد"
)
_MOST_LACKING = 6  # parts that are tried beside a row of net value added
_KEY_OF_ROLE = {"imports": "imported_inputs", "taxes_on_products": "taxes_on_products"}
_KEY_OF_ROLE |= dict.fromkeys(("value_added", *VALUE_ADDED_PARTS), "value_added")


def assign_costs(balance: Balance, lines: Sequence[Candidate]) -> list[Assignment]:
    """The roles of those of the lines that close the columns."""
    layout, rounding, given = balance.layout, balance.rounding, balance.layout.keys.named()
    rows = [
        line for line in lines if not (line.is_use or line.key or _KEY_OF_ROLE.get(str(line.role)) in given)
    ]
    taxes, imports = having(rows, "taxes_on_products"), having(rows, "imports")
    has_imports = layout.has_imported_block or layout.total("imports").any()
    value_added = _value_added_choices(rows, rounding)
    ways = [
        *(choices.named_choice(line) for line in lines if line.key in COST_KEYS),
        ways_to_count(taxes, without_overlap(taxes, rounding), optional=True),
        ways_to_count(imports, [] if has_imports else without_overlap(imports, rounding), optional=True),
        *value_added,
    ]
    is_stated = bool(value_added or given.get("value_added"))
    if is_stated and "other_costs" not in given:
        others = having(rows, None, "other_costs", "memo")
        ways += [choices.counted_or_not(line, line.role == "other_costs") for line in others]
    counted = {line: sign for choice in ways for line, sign in choice[0].items()}
    if layout.supply or layout.having("output"):
        target, allowed = balance.output - layout.all_flows.sum(0), balance.columns.allowed
        if is_stated:
            counted = choose_ways(target, ways, allowed, rounding)
        elif having(rows, None) and "value_added" not in given:
            tried = choose_ways(target, ways + _unrecognised_choices(rows, rounding), allowed, rounding)
            counted = tried if balance.columns.admits(signed_sum(tried, len(target)) - target) else counted
    assignments = []
    for line, sign in counted.items():
        role = line.key or _KEY_OF_ROLE.get(str(line.role), "other_costs" if is_stated else "value_added")
        assignments.append(Assignment(line, role, sign, choices.doubt_of(line, role, counted)))
    return assignments


def assign_wages(balance: Balance, lines: Sequence[Candidate]) -> tuple[list[Assignment], Array | None]:
    """Compensation of employees, and the rest of value added if the table gives its parts."""
    rows, rounding, size = [line for line in lines if not line.is_use], balance.rounding, len(balance.output)
    if "compensation" in balance.layout.keys.named():
        labour = [{line: -1.0 if line.is_turned else 1.0 for line in lines if line.is_wages}]
    else:
        labour = _labour_choice([line for line in rows if line.key in ("", "value_added")], rounding)
        labour = labour if having(labour[0], "compensation", "wages") else [{}]
    wages, rest, is_confirmed = labour[0], None, False
    rows = [line for line in rows if line not in wages]
    if wages and having(rows, "surplus"):
        parts = [labour, *_other_parts(rows, rounding), ways_to_count(having(rows, "taxes_on_products"), [])]
        counted = choose_ways(balance.value_added, parts, balance.columns.allowed, rounding)
        paid = {line: sign for line, sign in counted.items() if line.role in LABOUR or line in wages}
        is_confirmed = balance.columns.admits(signed_sum(counted, size) - balance.value_added)
        rest = signed_sum(counted, size) - signed_sum(paid, size)
        if is_confirmed:
            wages = paid
    is_sure = is_confirmed or sorted(str(line.role) for line in wages) == ["contributions", "wages"]
    assignments = []
    for line, sign in wages.items():
        doubt = "taken for wages, and not for a sector" if line.says("^household|خانوار") else line.doubt
        if len(wages) > 1 and not is_sure:
            doubt = "summed as compensation of employees, though no total confirms it"
        assignments.append(Assignment(line, "compensation", sign, "" if line.is_wages else doubt))
    return assignments, rest


def _value_added_choices(rows: Sequence[Candidate], rounding: float) -> list[Choice]:
    """The ways to count value added: a gross row, a narrower one with what it lacks, or else the parts."""
    stated = having(rows, "value_added")
    narrow = [line for line in stated if line.says("^net|^b1n$|factorcost|خالص(?<!ناخالص)|عوامل")]
    gross = [line for line in stated if line not in narrow]
    gross = [line for line in gross if not line.says("marketprice|purchaser|producer|بازار|خریدار")] or gross
    if gross:
        return [[*({line: 1.0} for line in gross), dict.fromkeys(gross, 1.0)]]
    if narrow:
        lacking = having(rows, "depreciation", "production_taxes", *LABOUR)[:_MOST_LACKING]
        extras = [some for size in range(len(lacking) + 1) for some in combinations(lacking, size)]
        return [[dict.fromkeys([line, *some], 1.0) for line in narrow for some in extras]]
    if having(rows, "surplus", "depreciation", "production_taxes"):
        return [_labour_choice(rows, rounding), *_other_parts(rows, rounding)]
    return []


def _unrecognised_choices(rows: Sequence[Candidate], rounding: float) -> list[Choice]:
    """The ways to make value added of wages and unrecognised rows. Their total is preferred to its parts."""
    unknown = having(rows, None, *LABOUR)
    tops = [unknown[i] for i in outline_lines(unknown, rounding).tops]
    wages = _labour_choice(rows, rounding)
    return [[*wages, {}], *(choices.counted_or_not(line, line in tops) for line in having(rows, None))]


def _labour_choice(rows: Sequence[Candidate], rounding: float) -> Choice:
    """The ways to count compensation of employees, of which wages and salaries are a part."""
    lines = having(rows, *LABOUR)
    outer = [line for line in lines if not any(_is_part(line, whole, lines, rounding) for whole in lines)]
    return ways_to_count(lines, without_overlap(outer or lines, rounding))


def _other_parts(rows: Sequence[Candidate], rounding: float) -> list[Choice]:
    """The ways to count the rest of value added. Gross surplus holds depreciation, and net does not."""
    kinds = {role: having(rows, role) for role in ("surplus", "depreciation", "production_taxes")}
    return [
        ways_to_count(lines, without_overlap(lines, rounding), optional=role != "surplus")
        for role, lines in kinds.items()
    ]


def _is_part(line: Candidate, whole: Candidate, lines: list[Candidate], rounding: float) -> bool:
    """Whether the line is nowhere larger, and its words make it a part. Of twins, the first is the whole."""
    if line is whole or not is_within(line.values, whole.values, 2 * rounding):
        return False
    if line.role != whole.role:
        return whole.role == "compensation" or line.is_of_which
    if np.array_equal(line.values, whole.values) and (_is_whole(line) or _is_whole(whole)):
        return lines.index(whole) < lines.index(line)
    return line.is_of_which or _is_whole(whole) or set(words(whole.label)) < set(words(line.label))


def _is_whole(line: Candidate) -> bool:
    return line.is_total or any(normalise(without_brackets(label)) in _WHOLES for label in line.labels)
