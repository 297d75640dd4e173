"""A province's own surveyed table, in the form and the money of an estimated one."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.analysis.accounts import Accounts, slices_of_lines
from reportgen.analysis.national import membership
from reportgen.core.arrays import Array
from reportgen.core.tables import Foreign, RegionalTable
from reportgen.errors import MethodError
from reportgen.inputs.model import Province, Sector

MONEY_FIELDS = (
    "output",
    "local_flows",
    "imported_flows",
    "local_final",
    "imported_final",
    "exports",
    "taxes",
)


def surveyed_table(province: Province, sectors: Sequence[Sector]) -> tuple[RegionalTable, Array | None]:
    """Returns the surveyed table and its wages by sector, scaled by one factor to the data files' money."""
    survey, national = province.survey, province.national
    if survey is None:
        raise MethodError(
            "it needs the province's own supply and use tables. Import their workbook, which sets `survey`"
        )
    lines = [line.sector for line in province.lines]
    holds = (membership(sectors, national) @ membership(lines, national).T > 0).astype(float)
    if slices_of_lines(sectors, province) or (holds.sum(0) > 1).any():
        raise MethodError(
            "a surveyed line cannot be split. Choose sectors that are whole lines of the accounts"
        )
    foreign = Foreign(survey.flows_from_abroad, survey.final_from_abroad, survey.exports_abroad)
    factor = Accounts.of(province, sectors).region().output.sum() / survey.output.sum()
    table = replace(survey.table, foreign=foreign).aggregated(holds)
    money = {name: getattr(table, name) * factor for name in MONEY_FIELDS}
    scaled = replace(
        table, **money, foreign=Foreign(*(part * factor for part in vars(table.abroad).values()))
    )
    return scaled, None if survey.compensation is None else holds @ survey.compensation * factor
