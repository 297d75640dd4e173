"""The trade figures of a province's accounts: carried to the core's terms, and checked against its table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array, divide
from reportgen.core.known_trade import LEEWAY, line_figures
from reportgen.core.methods import BEST
from reportgen.core.tables import KnownTrade, Nation, RegionalTable
from reportgen.errors import InputError
from reportgen.inputs.province.known_trade import EXPORTS, IMPORTS, LOCAL_SHARE, LineTrade
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import first_faults

# A figure is met if the table is this near to it, as a part of the line's output and use.
MET_WITHIN = 1e-7
# Figures that multiply or divide a line's modelled use by more than this earn a warning.
SURPRISING = 1.5
_ADVICE = "Check the unit, and that trade with other provinces is counted as well as trade with abroad."


@dataclass(frozen=True, eq=False)
class GivenTrade:
    """The lines that have figures, and those figures in the core's terms."""

    lines: tuple[LineTrade, ...]
    terms: KnownTrade  # on the national table's activities, in the data files' money
    scales: Array  # by line: the data files' money for each unit of the accounts'

    @classmethod
    def of(
        cls, lines: Sequence[LineTrade | None], in_line: Array, output: Array, accounts_output: float
    ) -> "GivenTrade | None":
        """Returns the figures, scaled as their lines' output is; None if no line has any.

        `in_line` is lines x activities, `output` is by activity in the data files' money, and
        `accounts_output` is all the lines' output in the accounts' own. A line without output is scaled
        as that total is.
        """
        known = tuple(line for line in lines if line)
        if not known:
            return None
        holds = in_line[[line is not None for line in lines]]
        scales = divide(holds @ output, [line.output for line in known], output.sum() / accounts_output)

        def column(name: str) -> Array:
            return np.array([line.given.get(name, np.nan) for line in known])

        terms = KnownTrade(holds, column(EXPORTS) * scales, column(IMPORTS) * scales, column(LOCAL_SHARE))
        return cls(known, terms, scales)

    def check(self, nation: Nation, table: RegionalTable, modelled_alone: RegionalTable) -> list[str]:
        """Raises InputError with each figure that the table could not meet, or else returns warnings.

        `table` is `auto`'s by activity, and `modelled_alone` the same without the figures.
        """
        if nation.unlisted_imports is not None:
            self._refuse_imports()
        reached, modelled = self._figures_of(table), self._figures_of(modelled_alone)
        use, modelled_use = (self.terms.lines @ each.use / self.scales for each in (table, modelled_alone))
        faults, warnings = [], []
        for place, line in enumerate(self.lines):
            without = f"Without known trade, the model has {_listed(modelled[place])}."
            if unmet := _unmet(line, reached[place], use[place]):
                faults.append(
                    f"{line.named(unmet[0])} cannot be met: the province would use far more or less of one "
                    f"of these products than its buyers need ({LEEWAY:g} times either way is the limit). "
                    f"The nearest table has {_listed(reached[place])}. {without} {_ADVICE}"
                )
            elif modelled_use[place] > 0:
                ratio = use[place] / modelled_use[place]
                if not 1 / SURPRISING <= ratio <= SURPRISING:
                    warnings.append(
                        f"{line.named(next(iter(line.given)))} is honoured, but the province then uses "
                        f"{ratio:.2g} times as much of these products as modelled. {without} {_ADVICE}"
                    )
        if faults:
            raise InputError("\n".join(first_faults(faults)))
        return warnings

    def _figures_of(self, table: RegionalTable) -> list[dict[str, float]]:
        """Returns the table's figures for each line, by column and in the accounts' own unit."""
        found = line_figures(table, self.terms.lines)
        rows = zip(found.exports / self.scales, found.imports / self.scales, found.local_share, strict=True)
        return [{EXPORTS: exports, IMPORTS: imports, LOCAL_SHARE: share} for exports, imports, share in rows]

    def _refuse_imports(self) -> None:
        """Raises if a line gives imports or a local share, which need national imports by product."""
        faults = [
            f"{line.named(column)} cannot be used, since the national table does not give imports by "
            f"product. Use a table that does, or give {EXPORTS} alone."
            for line in self.lines
            for column in line.given
            if column != EXPORTS
        ]
        if faults:
            raise InputError("\n".join(first_faults(faults)))


def ignored_by(method: str, lines: Sequence[LineTrade | None]) -> list[str]:
    """Returns a warning if the accounts have trade figures that this method does not read."""
    columns = dict.fromkeys(column for line in lines if line for column in line.given)
    if method == BEST or not columns:
        return []
    return [f'The method {method} ignores {listing(columns)} in the accounts. Choose "{BEST}" to use them.']


def _unmet(line: LineTrade, reached: dict[str, float], use: float) -> list[str]:
    """Returns the columns whose figures the table did not reach. With no use, any share is reached."""
    sizes = {EXPORTS: 1.0, IMPORTS: 1.0, LOCAL_SHARE: use}
    return [
        column
        for column, value in line.given.items()
        if abs(reached[column] - value) * sizes[column] > MET_WITHIN * (line.output + use)
    ]


def _listed(figures: dict[str, float]) -> str:
    exports, imports = (_rounded(figures[column]) for column in (EXPORTS, IMPORTS))
    return f"exports of {exports}, imports of {imports} and a local share of {figures[LOCAL_SHARE]:.2f}"


def _rounded(amount: float) -> str:
    """Returns an amount to four significant digits, with no exponent: 12345.6 is 12,350."""
    without_dust = round(amount, 6) + 0.0  # adding 0.0 turns -0.0 into 0.0
    significant = float(f"{without_dust:.4g}")
    return f"{significant:,.15g}"
