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
from reportgen.inputs.tables.faults import require_flows
from reportgen.inputs.tables.finding import find_figures
from reportgen.inputs.tables.layout import Layout, find_layouts
from reportgen.inputs.tables.names import name_activities
from reportgen.inputs.tables.sections import derive_sections
from reportgen.inputs.tables.symmetric import layout_cells
from reportgen.inputs.units import parse_unit, unit_name
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import raise_all
from reportgen.sheets.reader import read_sheets
from reportgen.sheets.reading import Reading
from reportgen.sheets.years import stated_year

_OTHER_DOLLARS = re.compile(r"(?i)\b(AUD|CAD|NZD|SGD|HKD|TWD)\b")  # which their own offices write as "$"


def load_national(
    path: Path | str, *, year: int | None = None, unit: Unit | None = None, domestic: Path | None = None
) -> NationalTable:
    """A table file, its folder or a shipped name. `year` and `unit` serve where it states none."""
    return read_national(find_national(str(path), Path()), year=year, unit=unit, domestic=domestic)


def read_national(
    source: NationalSource, *, year: int | None, unit: Unit | None, domestic: Path | None = None
) -> NationalTable:
    return read_and_show(source, year=year, unit=unit, domestic=domestic)[0]


def read_and_show(
    source: NationalSource, *, year: int | None, unit: Unit | None, domestic: Path | None = None
) -> tuple[NationalTable, tuple[Reading, ...]]:
    """The table, and what each part of its sheets was taken for."""
    config = source.config
    figures = find_figures(source.table, config)
    naming = name_activities(figures.sectors, source)
    figures = figures.reordered(naming.order)
    year, unit = _year_and_unit(source, figures.statement, year, unit)
    notes = figures.readings[-1].notes
    notes.append(f"The figures are for {year}, in {unit_name(unit).en}.")
    sections = naming.sections or derive_sections(figures.sectors)
    if sections and not naming.sections:
        notes.append("The sectors' codes are those of ISIC Rev. 4 or NACE Rev. 2, and give their sections.")
    national = NationalTable(
        activities=naming.activities,
        final_columns=tuple(figures.final_uses),
        flows=figures.flows,
        final_demand=np.column_stack(list(figures.final_uses.values())),
        exports=figures.exports,
        imports=figures.imports,
        output=figures.output,
        value_added=figures.value_added,
        compensation=figures.compensation,
        domestic_flows=figures.domestic_flows,
        year=year,
        unit=unit,
        source=config.source,
        country=(config.country or naming.family.config.country or "").lower() or None,
        folder=source.folder,
        imported_inputs=figures.imported_inputs,
        overview=config.overview or naming.family.config.overview,
        groupings=tuple(config.groupings or naming.family.config.groupings),
        other_names=naming.other_names,
        sections=sections,
        warnings=(*naming.warnings, *figures.warnings),
        family_folder=naming.family.folder,
    )
    if domestic is not None:
        national = _with_domestic(national, domestic)
    for values in vars(national).values():
        if isinstance(values, np.ndarray):
            values.setflags(write=False)
    return national, figures.readings


def _year_and_unit(
    source: NationalSource, statement: Statement, year: int | None, unit: Unit | None
) -> tuple[int, Unit]:
    """The table's config and titles must agree. The province's year and unit serve where neither says."""
    config, giver = source.config, source.metadata.name if source.metadata else "[national_table]"
    if dollar := _OTHER_DOLLARS.search(f"{config.unit or ''} {unit.currency.en if unit else ''}"):
        statement = Statement(
            tuple((at, text.replace("$", f" {dollar[0]} ")) for at, text in statement.texts)
        )
    titles = [text for _, text in statement.texts]
    own_year = statement.year(config.year, giver)
    if own_year is None and any(said_by(title).year for title in titles):
        own_year = stated_year(
            "\n".join(titles)
        )  # a Solar Hijri year, with its Gregorian one in another cell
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
    flows = _domestic_flows(national, path)
    require_flows(flows, national.output, str(path))
    share = flows.sum() / national.flows.sum() if national.flows.any() else 1.0
    if not 0.15 < share < 1.1:
        raise InputError(
            f"{path}: its flows come to {share:.3g} times those of the national table, of which they are "
            "the home-made part. Give both in the same unit and year."
        )
    warnings = national.warnings
    if above := int((flows > national.flows * 1.001 + 1).sum()):
        warnings += (f"{path}: {above} domestic flows exceed the national table's, which include imports.",)
    return replace(national, domestic_flows=flows, warnings=warnings)


def _domestic_flows(national: NationalTable, path: Path) -> Array:
    layout = _only_layout(path)
    index = SectorIndex(national.activities, national.other_names)
    position = {index.find(place.id): i for i, place in enumerate(layout.sectors)}
    missing = [each.id for each in national.activities if each.id not in position]
    extra = [place.id for place in layout.sectors if index.find(place.id) is None]
    if missing or extra:
        raise InputError(
            f"{layout.sheet.where()} must have the national table's sectors. Missing: "
            f"{listing(missing) or 'none'}. Unknown: {listing(extra) or 'none'}."
        )
    order = [position[each.id] for each in national.activities]
    cells = layout_cells(layout, NationalConfig())
    missing_cells = cells.missing_in(layout.rows, layout.columns)
    raise_all(cells.missing_faults(missing_cells, "no total shows that it is 0"))
    return cells.block(layout.rows, layout.columns)[np.ix_(order, order)]


def _only_layout(path: Path) -> Layout:
    found = [list(find_layouts(sheet, NationalConfig())) for sheet in read_sheets(path)]
    best = [max(each, key=lambda one: (len(one.sectors), one.plausibility)) for each in found if each]
    tables = [each for each in best if len(each.sectors) > max(len(other.sectors) for other in best) / 2]
    if len(tables) != 1 or any(place.repeats for place in tables[0].sectors):
        raise InputError(
            f"{path} must hold just one table of domestic flows, in which each sector heads one row and "
            "one column. Copy that table into a file of its own."
        )
    return tables[0]
