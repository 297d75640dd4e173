"""What any table is read into, whether it was symmetric or a pair of supply and use tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.statement import Statement
from reportgen.inputs.tables.layout import Place
from reportgen.sheets.reading import Reading


@dataclass(frozen=True, eq=False)
class Figures:
    sectors: tuple[Place, ...]
    flows: Array
    final_uses: dict[str, Array]
    exports: Array
    imports: Array
    output: Array
    value_added: Array
    compensation: Array | None
    imported_inputs: Array | None  # by buyer, in a table that has no imports by product
    domestic_flows: Array | None
    statement: Statement
    readings: tuple[Reading, ...]
    warnings: tuple[str, ...]

    def reordered(self, order: Sequence[int]) -> "Figures":
        at = list(order)
        arrays = {
            name: values[np.ix_(*[at] * values.ndim)]
            for name, values in vars(self).items()
            if isinstance(values, np.ndarray)
        }
        final_uses = {use: values[at] for use, values in self.final_uses.items()}
        return replace(self, sectors=tuple(self.sectors[i] for i in at), final_uses=final_uses, **arrays)  # type: ignore[arg-type]


class Misread(InputError):
    """A refusal that can show how far the reading got. `misfit` ranks the readings that were tried."""

    def __init__(self, message: str, readings: Iterable[Reading] = (), misfit: float = 1.0) -> None:
        super().__init__(message)
        self.readings, self.misfit = tuple(readings), misfit
