"""A layout written as TOML, for the user to correct and keep."""

import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path

from reportgen.inputs.drafts import save_beside, toml_key, toml_value
from reportgen.inputs.tables.config import LINE_KEYS
from reportgen.inputs.tables.layout import ABSENT, FINAL, IMPORTED_FINAL, Area, Assignment, TableLayout
from reportgen.inputs.toml import quoted
from reportgen.sheets.addresses import cell_name, column_letters, runs
from reportgen.sheets.names import listing

_WIDTH = 100  # of a comment
_USUAL_ROLES = (
    FINAL + "household",
    FINAL + "investment",
    "exports",
    "imports",
    "value_added",
    "compensation",
)


def write_draft(layout: TableLayout, keys_file: Path, fault: str = "") -> str:
    """The whole layout, with the keys already given, and with what is in doubt marked."""
    given = layout.keys.model_dump(exclude_defaults=True)
    blocks: dict[str, object] = {}
    for key, block in (
        ("flows", layout.flows),
        ("supply", layout.supply),
        (layout.second_key, layout.second),
    ):
        if block:
            if key not in given:
                blocks[key] = _cells_text(block)
            blocks["supply_transposed" if key == "supply" else "transposed"] = block.is_transposed
    settings = {key: value for key, value in given.items() if key not in LINE_KEYS and "demand" not in key}
    path = layout.flows.sheet.path
    first_fault = fault and "REFUSED: " + fault.partition("\n")[0].replace(str(path), path.name)
    lines = [
        f"# The layout of {path.name}. Correct it, and save it as {keys_file.name}.",
        "# To change a line's role, move it to another key, or rename its key.",
        "# A minus turns a line's sign. Under imports, positive figures need none.",
        f"# Its {len(layout.sectors)} sectors are: {listing((each.shown for each in layout.sectors), 4)}.",
        *(f"# {line}" for line in textwrap.wrap(first_fault, _WIDTH)),
        *(f"{key} = {toml_value(value)}" for key, value in (settings | blocks).items()),
        "",
        *_role_lines(layout),
    ]
    return "\n".join(lines) + "\n"


def save_draft(layout: TableLayout, keys_file: Path, fault: str = "") -> str:
    """Saves the draft beside the table under a name that is free, and returns what to tell the user."""
    text = write_draft(layout, keys_file, fault)
    if not (path := save_beside(layout.flows.sheet.path, text)):
        return f"A draft of the layout could not be saved beside the table. It is:\n\n{text}"
    return f"A draft of the layout is in {path}. Correct it, and save it as {keys_file.name}."


def _role_lines(layout: TableLayout) -> Iterator[str]:
    """The draft's lines for each role. A usual role that nothing has is a comment, marked as a doubt."""
    given, by_role = layout.keys.named(), dict[str, list[Assignment]]()
    for each in layout.assignments:
        if each.role in given or not each.role.startswith(IMPORTED_FINAL):  # the others follow their uses
            by_role.setdefault(each.role, []).append(each)
    if provincial := [Assignment(a.line, a.role) for a in layout.assignments if a.partner == "provinces"]:
        by_role["with_provinces"] = provincial
    has_imports = layout.second or layout.having("imported_inputs")
    wanted = [role for role in _USUAL_ROLES if role != "imports" or not has_imports]
    roles = dict.fromkeys([*wanted, *([] if layout.supply else ["output"]), *by_role, *given])
    for role in sorted(roles, key=lambda role: LINE_KEYS.index(role) if role in LINE_KEYS else -1):
        table, dot, use = role.partition(".")
        key = table + dot + toml_key(use)
        entries = [_entry(each, layout) for each in by_role.get(role, [])]
        if len(entries) > 1:
            yield from (f"{key} = [", *(f"  {place},{remark}" for place, remark in entries), "]")
        elif entries:
            yield f"{key} = {''.join(entries[0])}"
        else:
            yield f"{key} = []" if role in given else f'# {key} = "?"  # DOUBT: none was recognised'


def _entry(assignment: Assignment, layout: TableLayout) -> tuple[str, str]:
    """Where the line is, and a comment with its labels, its total and any doubt."""
    line, flows = assignment.line, layout.flows
    is_aligned = line.area.columns == flows.columns if line.is_row else line.area.rows == flows.rows
    place = line.place if line.area.cells is flows.cells and is_aligned else _cells_text(line.area)
    labels = " / ".join(label[:50] for label in line.labels[:2]) or "no label"
    doubt = f". DOUBT: {assignment.doubt}" if assignment.doubt else ""
    remark = f"  # {labels}: {line.values.sum():,.0f}{doubt}"
    return quoted(f"-{place}" if assignment.sign < 0 else place), remark


def _cells_text(area: Area) -> str:
    """As Sheet!B2:D4, or as lists of rows and columns where it is not one block in order."""
    rows, columns, name = runs(area.rows), runs(area.columns), area.sheet.name_in_file
    if len(rows) == len(columns) == 1:
        cells = f"{cell_name(rows[0][0], columns[0][0])}:{cell_name(rows[0][1], columns[0][1])}"
    else:
        cells = f"rows {_spans(rows, lambda row: str(row + 1))}; columns {_spans(columns, column_letters)}"
    return f"{name}!{cells}" if name else cells


def _spans(ends: list[tuple[int, int]], name: Callable[[int], str]) -> str:
    """Runs of rows or columns, as "4:20, none, 22"."""
    names = [["none" if end == ABSENT else name(end) for end in run] for run in ends]
    return ", ".join(first if first == last else f"{first}:{last}" for first, last in names)
