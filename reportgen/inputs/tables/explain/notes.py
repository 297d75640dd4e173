"""The notes that are printed of a table."""

from itertools import groupby

import numpy as np

from reportgen.inputs.tables.explain.shares import describe_shares, implausible_shares
from reportgen.inputs.tables.layout import FINAL, IMPORTED_FINAL, Area, TableLayout, list_lines
from reportgen.inputs.tables.read.balance import Balance
from reportgen.inputs.tables.read.conversion import is_domestic
from reportgen.inputs.tables.read.faults import counted_areas
from reportgen.inputs.tables.read.wages import wages_notes
from reportgen.sheets.names import listing, normalise


def layout_notes(layout: TableLayout) -> list[str]:
    """What is in doubt in a layout, with lines that share a doubt in one note."""
    doubted = sorted((each for each in layout.assignments if each.doubt), key=lambda each: each.doubt)
    runs = groupby(doubted, lambda each: (each.line.area.sheet.where(), each.doubt))
    notes = (f"{where}, {list_lines(each.line for each in run)}: {doubt}." for (where, doubt), run in runs)
    return [*layout.notes, *notes]


def table_notes(balance: Balance) -> tuple[str, ...]:
    """What the user should know of a table that was read. The shares are shown while any role is a guess."""
    layout, settled = balance.layout, (*balance.layout.keys.named(), "leave_out")
    notes = [*layout_notes(layout), *notes_on_cells(counted_areas(layout)), *wages_notes(balance)]
    notes += [f"{layout.where}: {note}" for note in _notes_on_sums(balance)]
    notes += [f"{layout.where}: {doubt.en}" for doubt in implausible_shares(balance)]
    guessed = [a for a in layout.assignments if a.role not in settled and IMPORTED_FINAL not in a.role]
    if any(normalise(each.line.label) != normalise(each.role.removeprefix(FINAL)) for each in guessed):
        notes.append(
            f"{layout.where}: its roles were guessed from its labels. {describe_shares(balance)} "
            "`reportgen check --draft` saves the layout, to correct or to keep."
        )
    return tuple(notes)


def notes_on_cells(areas: list[Area]) -> list[str]:
    """Which of the areas' cells are hidden, marked, or read as 0 though they hold a sign."""
    notes = []
    for cells in dict.fromkeys(area.cells for area in areas):
        own, sheet = [area for area in areas if area.cells is cells], cells.sheet
        notes += cells.numbers.notes(sorted({at for area in own for at in area.among(cells.unusual)}))
        missing = sorted({at for area in own for at in area.among(cells.missing)})
        if named := listing(f'{sheet.address(*at)} "{sheet.text(*at)}"' for at in missing):
            notes.append(f"{sheet.where()}: marked as missing, and read as 0, as the sums show: {named}.")
    return notes


def _notes_on_sums(balance: Balance) -> list[str]:
    """What was derived for want of a row, and what is odd in the figures without being a fault."""
    layout = balance.layout
    ids, given = np.array([each.id for each in layout.sectors]), layout.keys.named()
    by_buyer = [each.line for each in layout.having("imported_inputs") if each.line.values.any()]
    notes = []
    if not layout.having("value_added") and "value_added" not in given:
        notes.append("it has no value added row, so value added is what is left of output.")
    if not (layout.supply or layout.having("output") or "output" in given):
        notes.append("it has no output row, so output is the sum of each column, with which the rows agree.")
    if by_buyer and not is_domestic(layout):
        notes.append(f"the imports in {list_lines(by_buyer)} belong to no product, and count only as a cost.")
    if negative := (layout.all_flows < 0).sum():
        notes.append(f"{negative} flows are negative. Check their signs.")
    if residues := listing(ids[balance.is_residue]):
        notes.append(f"{residues} holds only a residue, and is taken as empty.")
    if idle := listing(ids[(balance.output == 0) & layout.all_flows.any(0) & ~balance.is_residue]):
        notes.append(f"{idle} buys inputs but has no output, so no multiplier counts them.")
    return notes
