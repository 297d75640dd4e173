"""An account of every line that holds figures: what it was taken for, or why it is not counted."""

from collections.abc import Collection, Sequence
from itertools import groupby

from reportgen.core.arrays import Array
from reportgen.inputs.tables.identity import is_sum_of
from reportgen.inputs.tables.lines import Line, Weights, shown, summed
from reportgen.inputs.tables.roles import VALUE_ADDED_PARTS
from reportgen.sheets.names import listing
from reportgen.sheets.reading import Reading, Role
from reportgen.sheets.subtotals import is_within

_MEANINGS: dict[str | None, tuple[Role, str]] = {
    "household": ("final use", "household consumption"),
    "npish": ("final use", "consumption of non-profit institutions"),
    "government": ("final use", "government consumption"),
    "investment": ("final use", "investment"),
    "inventory": ("final use", "change in inventories"),
    "other": ("final use", "a final use, under its own name"),
    "exports": ("trade", "exports"),
    "imports": ("trade", "imports, by product"),
    "margins": ("costs", "trade and transport margins"),
    "taxes": ("costs", "taxes less subsidies on products"),
    "value_added": ("costs", "value added"),
    "taxes_on_products": ("costs", "taxes less subsidies on products"),
    "adjustment": ("costs", "an adjustment to costs, outside value added"),
    **dict.fromkeys(VALUE_ADDED_PARTS, ("costs", "added into value added")),
}
_KIN: dict[str | None, tuple[str, ...]] = {
    "exports": ("exports",),
    "imports": ("imports",),
    "other": ("inventory", "investment"),
    "value_added": (*VALUE_ADDED_PARTS, "taxes_on_products"),
}
_PARTNERS = {None: "", "provinces": ", other provinces", "abroad": ", abroad"}


class Account:
    """Of the lines along one side of a table. `across` is the rows or columns of its sectors."""

    def __init__(self, reading: Reading, lines: Sequence[Line], across: Collection[int]) -> None:
        self.reading, self.across = reading, across
        self.lines = [line for line in lines if line.sheet is reading.sheet]
        self.meanings: dict[Line, tuple[Role, str]] = {}
        self.warnings: list[str] = []

    def take(self, lines: Collection[Line], role: Role, meaning: str) -> None:
        self.meanings |= dict.fromkeys(lines, (role, meaning))

    def count(self, counted: Weights, are_costs: bool = False) -> None:
        strays = []
        for line, sign in counted.items():
            role, meaning = _MEANINGS.get(line.role, ("final use", f"the final use {line.role}"))
            if line.role in (None, "memo"):
                role, meaning = "doubt", f"not recognised: {'a cost' if are_costs else 'a final use'}"
                strays += [line] * (line in self.lines and bool(line.values.any()))
            elif line.role == "imports" and are_costs:
                meaning = "imported inputs, by buyer"
            elif line.role == "imports" and sign > 0:
                meaning += ", written as negative"
            if line.role in ("exports", "imports"):
                meaning += _PARTNERS[line.partner]
            if sign < 0 and line.role not in ("imports", "margins", "taxes"):
                meaning += ", subtracted"
            self.meanings.setdefault(line, (role, meaning))
        if strays and are_costs:
            self._warn(
                f"{shown(strays)}: not recognised, and counted as costs outside value added because the "
                'columns then balance. If one is a part of value added, add a row "value added".'
            )
        elif strays:
            self._warn(
                f"{shown(strays)}: not recognised, and counted as final uses of no known kind because the "
                "rows then balance. Rename any that is households' consumption, investment or exports, or "
                "name it under [national_table]."
                + ' One that is taken away may be imports or their duties: head it "imports, other".'
                * any(counted[line] * line.values.sum() < 0 for line in strays)
            )

    def close(self, counted: Weights, known: Sequence[Array], sums: Collection[Line], slack: float) -> None:
        """The lines that are left must be totals or parts of those counted, or else be announced."""
        kinds = [summed(counted, len(known[0]), role) for role in {line.role for line in counted}]
        parts = [*known, *kinds, *(line.values for line in counted if line.role in (None, "other"))]
        dropped = []
        for line in self.lines:
            if line in self.meanings:
                continue
            wholes = [each for each in counted if each.role == line.role or line.is_of_which]
            if not line.values.any():
                self.take([line], "left out", "all zeros")
            elif line.role in VALUE_ADDED_PARTS:
                self.take([line], "check", "part of value added, not counted again")
            elif line in sums or is_sum_of(line.values, [*parts, *_same_kind(self.lines, line)], slack):
                self.take([line], "check", "a total or a part of others, by its sum")
            elif (line.role or line.is_of_which) and any(
                is_within(line.values, each.values, slack) for each in wholes
            ):
                self.take([line], "check", "part of another, not counted again")
            elif line.role == "unnamed":
                self.take([line], "left out", "left out, since the config names others")
            else:
                self.take([line], "left out", "left out")
                dropped.append(line)
        if dropped:
            self._warn(f"{shown(dropped)}: left out, since the table balances without them.")
        self.record()

    def record(self) -> None:
        in_order = sorted(self.lines, key=lambda line: line.index)
        unsettled: tuple[Role, str] = ("left out", "not counted")
        for (role, meaning), run in groupby(in_order, lambda line: self.meanings.get(line, unsettled)):
            lines = list(run)
            labels = listing((line.shown.removeprefix(line.place).strip() or "no label" for line in lines), 3)
            own = [line.index for line in lines]
            place = (own, self.across) if lines[0].axis == "row" else (self.across, own)
            self.reading.add(role, f"{meaning}: {labels}", *place)

    def _warn(self, message: str) -> None:
        self.warnings.append(f"{self.reading.sheet.where()}, {message}")


def _same_kind(lines: Sequence[Line], line: Line) -> list[Array]:
    """Other splits of one total, as of trade by two groupings of countries."""
    return [each.values for each in lines if each is not line and each.role in _KIN.get(line.role, ())]
