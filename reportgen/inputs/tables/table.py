"""A national table, from a shipped name or a path."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from reportgen.core.arrays import Array
from reportgen.errors import InputError
from reportgen.inputs.grouping import SectorIndex
from reportgen.inputs.model import NationalTable, Unit
from reportgen.inputs.statement import Statement, said_by
from reportgen.inputs.tables.config import NationalConfig, NationalSource, find_national
from reportgen.inputs.tables.detect.symmetric import symmetric_frames
from reportgen.inputs.tables.detect.views import views_of
from reportgen.inputs.tables.explain.notes import table_notes
from reportgen.inputs.tables.explain.reading import show_layout
from reportgen.inputs.tables.explain.shares import implausible_shares
from reportgen.inputs.tables.names import name_activities
from reportgen.inputs.tables.read.balance import Balance
from reportgen.inputs.tables.read.conversion import by_product, by_sector
from reportgen.inputs.tables.read.faults import ratios_fault
from reportgen.inputs.tables.search import TableSearch
from reportgen.inputs.tables.sections import derive_sections
from reportgen.inputs.units import parse_unit, unit_name
from reportgen.sheets.names import listing, natural_order
from reportgen.sheets.numbers import raise_all
from reportgen.sheets.reader import read_sheets
from reportgen.sheets.reading import Reading
from reportgen.sheets.years import stated_year

_DOMESTIC_SHARE = (0.15, 1.1)  # of all flows; wide enough to catch only a slip of unit or year
_OTHER_DOLLARS = re.compile(r"(?i)\b(AUD|CAD|NZD|SGD|HKD|TWD)\b")  # which their own offices write as "$"


def load_national(
    path: Path | str, *, year: int | None = None, unit: Unit | None = None, domestic: Path | None = None
) -> NationalTable:
    """A table file, its folder or a shipped name. `year` and `unit` serve where it states none."""
    return read_national(find_national(str(path), Path()), year=year, unit=unit, domestic=domestic)


def read_national(
    source: NationalSource, *, year: int | None, unit: Unit | None, domestic: Path | None = None
) -> NationalTable:
    """The source's table, named and in the order of its ids. `domestic` is a file of its domestic flows."""
    config, balance = source.config, open_table(source)
    layout, products = balance.layout, by_product(balance)
    by_id = sorted(range(len(layout.sectors)), key=lambda i: natural_order(layout.sectors[i].id))
    naming = name_activities([layout.sectors[i] for i in by_id], source)
    order = [by_id[i] for i in naming.order]
    arrays = {
        name: values[np.ix_(order, order)] if name.endswith("flows") else values[order]
        for name, values in by_sector(balance, products).items()
    }
    year, unit = _year_and_unit(source, layout.statement, year, unit)
    national = NationalTable(
        activities=naming.activities,
        final_columns=tuple(products.final_uses),
        flows=arrays["flows"],
        final_demand=arrays["final_demand"],
        exports=arrays["exports"],
        imports=arrays["imports"],
        output=arrays["output"],
        value_added=arrays["value_added"],
        compensation=arrays.get("compensation"),
        domestic_flows=arrays.get("domestic_flows"),
        year=year,
        unit=unit,
        source=config.source,
        country=(config.country or naming.family.config.country or "").lower() or None,
        folder=source.folder,
        imported_inputs=arrays.get("imported_inputs"),
        overview=config.overview or naming.family.config.overview,
        groupings=tuple(config.groupings or naming.family.config.groupings),
        other_names=naming.other_names,
        sections=naming.sections or derive_sections([layout.sectors[i] for i in order]),
        warnings=(*naming.warnings, *products.notes, *table_notes(balance)),
        role_doubts=implausible_shares(balance),
        family_folder=naming.family.folder,
    )
    if domestic is not None:
        national = _with_domestic(national, domestic)
    for values in vars(national).values():
        if isinstance(values, np.ndarray):
            values.setflags(write=False)
    return national


def open_table(source: NationalSource) -> Balance:
    """The source's layout and its sums."""
    return TableSearch(
        read_sheets(source.table, with_hidden=True), source.config, source.keys_file
    ).any_table()


def show_national(source: NationalSource, year: int, unit: Unit) -> tuple[Reading, ...]:
    """What each part of the table's sheets is taken for, with its year and unit."""
    layout = open_table(source).layout
    readings, (year, unit) = show_layout(layout), _year_and_unit(source, layout.statement, year, unit)
    readings[-1].note(f"The figures are for {year}, in {unit_name(unit).en}.")
    return readings


def _year_and_unit(
    source: NationalSource, statement: Statement, year: int | None, unit: Unit | None
) -> tuple[int, Unit]:
    """The year and unit on which the table's keys and titles agree. Those given serve if neither says."""
    config, giver = source.config, source.metadata.name if source.metadata else "[national_table]"
    if dollar := _OTHER_DOLLARS.search(f"{config.unit or ''} {unit.currency.en if unit else ''}"):
        statement = Statement(
            tuple((at, text.replace("$", f" {dollar[0]} ")) for at, text in statement.texts)
        )
    titles = [text for _, text in statement.texts]
    own_year = statement.year(config.year, giver)
    if own_year is None and any(said_by(title).year for title in titles):
        # A Solar Hijri year may have its Gregorian one in another cell.
        own_year = stated_year("\n".join(titles))
    year = own_year or statement.price_year() or year
    statement.require_current_prices(year)
    if config.unit is not None:
        try:
            given = parse_unit(config.unit)
        except InputError as error:
            raise InputError(f"{source.metadata or source.table}: {error}") from error
        unit = statement.unit(given, giver)
    elif any(said_by(title).unit for title in titles):
        unit = statement.unit()
    elif unit is not None:
        unit = statement.unit(unit, "the province's config")
    if year is None or unit is None:
        raise InputError(
            f"{source.table} does not say its year and unit. Give them in "
            f'{source.table.with_suffix(".toml").name} beside it, as year = 2016 and unit = "million rials".'
        )
    return year, unit


def _with_domestic(national: NationalTable, path: Path) -> NationalTable:
    """The table with the domestic flows in a file, which must be a plausible part of its own."""
    flows = _domestic_flows(national, path)
    if fault := ratios_fault(flows, national.output):
        raise InputError(f"{path} {fault}")
    share = flows.sum() / national.flows.sum() if national.flows.any() else 1.0
    if not _DOMESTIC_SHARE[0] < share < _DOMESTIC_SHARE[1]:
        raise InputError(
            f"{path}: its flows come to {share:.3g} times those of the national table, of which they are "
            "the home-made part. Give both in the same unit and year."
        )
    warnings = national.warnings
    if above := int((flows > national.flows * 1.001 + 1).sum()):  # by more than rounding
        warnings += (f"{path}: {above} domestic flows exceed the national table's, which include imports.",)
    return replace(national, domestic_flows=flows, warnings=warnings)


def _domestic_flows(national: NationalTable, path: Path) -> Array:
    """The one block of flows in a file, in the order of the national table's activities."""
    frames = []
    for sheet in read_sheets(path):
        firsts = [next(symmetric_frames(view, NationalConfig(), []), None) for view in views_of(sheet, False)]
        frames += sorted(filter(None, firsts), key=lambda f: (-len(f.layout.sectors), -f.plausibility))[:1]
    most_sectors = max((len(frame.layout.sectors) for frame in frames), default=0)
    frames = [frame for frame in frames if len(frame.layout.sectors) > most_sectors / 2]
    if len(frames) != 1 or frames[0].layout.second or frames[0].objection:
        raise InputError(
            f"{path} must hold just one table of domestic flows, in which each sector heads one row and "
            "one column. Copy that table into a file of its own."
        )
    layout, index = frames[0].layout, SectorIndex(national.activities, national.other_names)
    position = {index.find(each.id): i for i, each in enumerate(layout.sectors)}
    missing = [each.id for each in national.activities if each.id not in position]
    extra = [each.id for each in layout.sectors if index.find(each.id) is None]
    if missing or extra:
        raise InputError(
            f"{layout.where} must have the national table's sectors. Missing: "
            f"{listing(missing) or 'none'}. Unknown: {listing(extra) or 'none'}."
        )
    order, cells = [position[each.id] for each in national.activities], layout.flows.cells
    faulty = layout.flows.among([*cells.faults, *cells.missing])
    raise_all(filter(None, (cells.numbers.fault(*at) for at in faulty)))
    return layout.flows.values[np.ix_(order, order)]
