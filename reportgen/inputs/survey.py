"""A province's own table, on the lines of its accounts. `tables/survey.py` reads it."""

from dataclasses import dataclass

import numpy as np

from reportgen.core.arrays import Array
from reportgen.core.tables import RegionalTable
from reportgen.sheets.reading import Reading

ACTIVITIES_COLUMN = "survey_activities"  # in the accounts: each line's activities in the survey


@dataclass(frozen=True, eq=False)
class Survey:
    """Arrays follow the accounts' lines, in their unit and year, at basic prices.

    Rows: output = local flows + local final use + exports of both kinds.
    Columns: output = flows from all three origins + taxes + value added.
    """

    output: Array
    value_added: Array
    compensation: Array | None
    local_flows: Array
    flows_from_provinces: Array
    flows_from_abroad: Array
    final_columns: tuple[str, ...]  # household, npish, government, investment, inventory, or the file's own
    local_final: Array  # lines x final uses
    final_from_provinces: Array
    final_from_abroad: Array
    exports_to_provinces: Array  # without what is only passed on
    exports_abroad: Array
    readings: tuple[Reading, ...]
    warnings: tuple[str, ...]

    @property
    def table(self) -> RegionalTable:
        """With both origins of imports together, and both kinds of exports."""
        imported = self.flows_from_provinces + self.flows_from_abroad
        return RegionalTable(
            output=self.output,
            local_flows=self.local_flows,
            imported_flows=imported,
            local_final=self.local_final,
            imported_final=self.final_from_provinces + self.final_from_abroad,
            exports=self.exports_to_provinces + self.exports_abroad,
            taxes=self.output - (self.local_flows + imported).sum(0) - self.value_added,
            shortfall=np.zeros_like(self.output),
            capped=np.zeros(len(self.output), dtype=bool),
        )
