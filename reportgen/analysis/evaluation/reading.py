"""Reads data sets of known tables. docs/accuracy.md describes the folder."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from reportgen.analysis.evaluation.grid import LabelledGrid, find_table, read_grid
from reportgen.analysis.evaluation.known import KnownTables
from reportgen.core.arrays import Array, by_column, divide
from reportgen.core.leontief import require_productive
from reportgen.core.tables import Nation
from reportgen.errors import InputError, MethodError
from reportgen.inputs.tables.names import SECTION_COLUMN, read_sections
from reportgen.sheets.limits import MAX_REGIONS, MAX_SECTORS
from reportgen.sheets.names import id_key, listing
from reportgen.sheets.records import read_records

# Regions that make this much of national output are taken to be the whole nation.
WHOLE_NATION = 0.9
IMBALANCE = 0.01
_MAIN_FILES = ("region_output", "national", "national_domestic")
_NOT_FINAL_USES = ("exports", "imports", "output")
_IMPORTS_BY_BUYER = ("interregional_inputs_by_buyer", "foreign_inputs_by_buyer")


def read_data_sets(folder: Path) -> list[KnownTables]:
    """The data set in this folder, or each one in the folders inside it."""
    folders = _data_set_folders(folder)
    if not folders:
        raise InputError(
            f"{folder} holds no data set. One needs region_output.csv, national.csv or "
            "national_domestic.csv, and regions/NAME/intra_flows.csv."
        )
    return [read_data_set(each) for each in folders]


def read_data_set(folder: Path) -> KnownTables:
    """The national table and the true regional ones in this folder, matched by label."""
    outputs = read_grid(folder, "region_output")
    all_regions, sectors = outputs.rows.labels, outputs.columns.labels
    if len(all_regions) > MAX_REGIONS or len(sectors) > MAX_SECTORS:
        raise InputError(
            f"{outputs.where()} is too large: the limit is {MAX_REGIONS} regions by {MAX_SECTORS:,} sectors."
        )
    every_output = _outputs(outputs, all_regions, sectors)
    nation, notes = _read_nation(folder, sectors)
    to_national, note = _scale_to_nation(outputs, every_output, nation.output)

    places = {id_key(each.name): each for each in _folders(folder / "regions")}
    regions = tuple(name for name in all_regions if id_key(name) in places)
    if not regions:
        raise InputError(
            f"{folder / 'regions'} has no folder named after a row of {outputs.where()}: "
            f"{listing(all_regions)}. Add one, with intra_flows.csv in it."
        )
    if unlisted := [each.name for each in places.values() if each.name not in outputs.rows]:
        raise InputError(f"{outputs.where()} has no row for {listing(unlisted)}, found in regions/. Add it.")
    if unknown := [name for name in all_regions if name not in regions]:
        notes.append(f"Not scored, for want of a folder in regions/: {listing(unknown)}.")
    folders = [places[id_key(name)] for name in regions]
    output = outputs.block(regions, sectors)
    flows = np.stack([_local_flows(each, sectors, row) for each, row in zip(folders, output, strict=True)])
    value_added = _value_added(folder, regions, sectors, output)
    trade = [read_grid(each, "trade") if find_table(each, "trade") else None for each in folders]
    imported = _from_trade_files(trade, sectors, _IMPORTS_BY_BUYER)
    if imported is None and value_added is not None:
        imported = output - value_added - flows.sum(-2)
    return KnownTables(
        name=folder.resolve().name,
        regions=regions,
        sectors=sectors,
        nation=nation,
        output=output,
        value_added=value_added,
        local_flows=flows,
        imported_inputs=imported,
        to_national=to_national,
        bought_from_regions=_from_trade_files(trade, sectors, ["imports_interregional"]),
        notes=(note, *notes),
        exports=_from_trade_files(trade, sectors, ["exports_interregional", "exports_foreign"]),
        imports=_from_trade_files(trade, sectors, ["imports_interregional", "imports_foreign"]),
    )


def data_set_files(folder: Path) -> list[Path]:
    """Every file that `read_data_sets` reads."""
    paths = []
    for data_set in _data_set_folders(folder):
        paths += [find_table(data_set, stem) for stem in (*_MAIN_FILES, "region_value_added", "sectors")]
        for region in _folders(data_set / "regions"):
            paths += [find_table(region, stem) for stem in ("intra_flows", "trade")]
    return [path for path in paths if path]


def _data_set_folders(folder: Path) -> list[Path]:
    return [folder] if _is_data_set(folder) else [each for each in _folders(folder) if _is_data_set(each)]


def _is_data_set(folder: Path) -> bool:
    return any(find_table(folder, stem) for stem in _MAIN_FILES)


def _folders(parent: Path) -> list[Path]:
    try:
        return sorted(each for each in parent.iterdir() if each.is_dir() and not each.name.startswith("."))
    except OSError as error:
        raise InputError(
            f"{parent} cannot be read as a folder ({error.strerror}). Check its name."
        ) from error


def _outputs(grid: LabelledGrid, rows: Sequence[str], sectors: Sequence[str]) -> Array:
    """The outputs in these rows. Raises InputError if one is negative, or a row has none."""
    output = grid.block(rows, sectors)
    if output.min() < 0:
        row, column = np.argwhere(output < 0)[0].tolist()
        raise InputError(f"{grid.where(rows[row], sectors[column])}: output is negative. Correct it.")
    if empty := [name for name, of_row in zip(rows, output, strict=True) if not of_row.any()]:
        raise InputError(f"{grid.where(empty[0])}: output is zero in every sector. Fill it in.")
    return output


def _read_nation(folder: Path, sectors: Sequence[str]) -> tuple[Nation, list[str]]:
    """The nation, from its total table, its domestic one or both, and a note if it does not balance."""
    domestic = read_grid(folder, "national_domestic") if find_table(folder, "national_domestic") else None
    grid = domestic if domestic and not find_table(folder, "national") else read_grid(folder, "national")
    flows, output = grid.block(sectors, sectors), _outputs(grid, ["output"], sectors)[0]
    known = {id_key(label) for label in (*sectors, *_NOT_FINAL_USES)}
    uses = [label for label in grid.columns.labels if id_key(label) not in known]
    if missing := [label for label in uses if label in grid.rows]:
        raise InputError(
            f"{grid.where()} has sectors that region_output lacks: {listing(missing)}. Add them."
        )
    _require_productive(grid, flows, output, sectors)

    def optional_row(label: str) -> Array:
        return grid.row(label, sectors) if label in grid.rows else np.zeros(len(sectors))

    imported_inputs = optional_row("imported_inputs")
    if grid is not domestic:  # its flows include them
        imported_inputs = np.zeros(len(sectors))
    taxes = optional_row("taxes_on_products")
    if "value_added" in grid.rows:
        taxes = output - flows.sum(0) - imported_inputs - grid.row("value_added", sectors)
    nation = Nation(
        flows=flows,
        final_demand=grid.block(sectors, uses),
        exports=grid.column("exports", sectors),
        imports=np.zeros(len(sectors)) if grid is domestic else grid.column("imports", sectors),
        output=output,
        taxes=taxes + imported_inputs,
        domestic_flows=domestic.block(sectors, sectors) if domestic else None,
        unlisted_imports=imported_inputs if grid is domestic else None,
        sections=_sections(folder, sectors),
    )
    gaps = divide(np.abs(nation.use + nation.exports - nation.imports - output), output)
    notes = []
    if gaps.max() > IMBALANCE:
        notes.append(
            f"{grid.where(sectors[int(gaps.argmax())])} misses its output by {gaps.max():.0%}, so the "
            "scores may mislead. Check that every final use is there, and that imports are positive."
        )
    return nation, notes


def _sections(folder: Path, sectors: Sequence[str]) -> tuple[str, ...] | None:
    """Each sector's ISIC letter, if sectors.csv gives them."""
    path = find_table(folder, "sectors")
    records = list(read_records(path, ["sector"], [SECTION_COLUMN, "name"])) if path else []
    letters = read_sections(records)
    if letters is None:
        return None
    by_id = {id_key(record.text("sector")): letter for record, letter in zip(records, letters, strict=True)}
    if missing := [sector for sector in sectors if id_key(sector) not in by_id]:
        raise InputError(f"{path} has no row for {listing(missing)}. Add one for each.")
    return tuple(by_id[id_key(sector)] for sector in sectors)


def _scale_to_nation(grid: LabelledGrid, output: Array, national: Array) -> tuple[Array, str]:
    """What to multiply each sector's regional money by for the national table, and a note on it."""
    covered = output.sum() / national.sum()
    if len(output) > 1 and covered >= WHOLE_NATION:
        note = "each region's share of their total is taken as its share of the national sector"
        return divide(national, output.sum(0)), f"The regions make {covered:.1%} of national output: {note}."
    if covered > 1 + IMBALANCE:
        raise InputError(
            f"{grid.where()}: output is {covered:,.1f} times the nation's. Use one unit in both."
        )
    note = f"The regions make {covered:.1%} of national output: their outputs are used as they stand."
    return (national > 0).astype(float), note


def _local_flows(folder: Path, sectors: Sequence[str], output: Array) -> Array:
    grid = read_grid(folder, "intra_flows")
    flows = grid.block(sectors, sectors)
    _require_productive(grid, flows, output, sectors)
    return flows


def _require_productive(grid: LabelledGrid, flows: Array, output: Array, sectors: Sequence[str]) -> None:
    try:
        require_productive(divide(flows, by_column(output)))
    except MethodError as error:
        where = grid.where(column=sectors[error.position or 0])
        raise InputError(f"{where}: {error}, and that flows and output have one unit.") from error


def _value_added(folder: Path, regions: Sequence[str], sectors: Sequence[str], output: Array) -> Array | None:
    if not find_table(folder, "region_value_added"):
        return None
    grid = read_grid(folder, "region_value_added")
    value_added = grid.block(regions, sectors)
    excess = (value_added - output).sum(-1)
    if excess.max() > 0:
        where = grid.where(regions[int(excess.argmax())])
        raise InputError(f"{where}: value added exceeds output. Use one unit in both.")
    return value_added


def _from_trade_files(
    grids: Sequence[LabelledGrid | None], sectors: Sequence[str], columns: Sequence[str]
) -> Array | None:
    """The sum of these columns, where every region gives them."""
    sums = []
    for grid in grids:
        if grid is None or not all(label in grid.columns for label in columns):
            return None
        sums.append(grid.block(sectors, columns).sum(-1))
    return np.stack(sums)
