"""A layout written as TOML, with what is in doubt marked, for the user to correct."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from reportgen.inputs.accounts.layout import ROLES, FigureFacts, LaidOut
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.drafts import save_beside, toml_value
from reportgen.inputs.toml import quoted
from reportgen.sheets.names import listing
from reportgen.sheets.numbers import MOST_FAULTS_LISTED

_OPENING = """\
# How `reportgen import` reads {files}. Correct it, and pass it with --layout.
# Every entry is obeyed as it stands, and one that you delete is guessed again. Look for DOUBT.
# هر سطر همان‌گونه که نوشته شده اجرا می‌شود. سطر نادرست را اصلاح کنید؛ موارد تردید با DOUBT مشخص شده است.
#   rows, columns       where the figures are
#   activities, codes   the rows (3) or columns ("B") that name the activities, and that give their codes
#   regions             those that name the places
#   headings            those whose labels mean what [table.labels] says
#   measure             output, value_added, intermediate or employment; other leaves figures out
format = 1"""
_EXAMPLES = {"region": "name", "measure": "output", "year": 1400, "unit": "billion rials"}


def write_draft(tables: list[LaidOut], figures: list[FileFigure], at_fault: dict[FileFigure, str]) -> str:
    """The text of a layout file. `figures` are as they were read, and `at_fault` have failed a check."""
    files = dict.fromkeys(table.sheet.path.name for table in tables)
    lines = [_OPENING.format(files=_one_line(listing(files)))]
    for table in tables:
        inside, faulty = _figures_in(table, figures), _figures_in(table, at_fault)
        marks = [
            f"# DOUBT: {table.sheet.address(each.row, each.column)}: {at_fault[each]}" for each in faulty
        ]
        lines += ["", "[[table]]", *marks[:MOST_FAULTS_LISTED]]
        lines += _entries(table, inside, names_file=len(files) > 1)
    return "\n".join(lines) + "\n"


def _figures_in(table: LaidOut, figures: Iterable[FileFigure]) -> list[FileFigure]:
    sheet, rows, columns = table.sheet, set(table.rows), set(table.columns)
    return [each for each in figures if each.sheet is sheet and each.row in rows and each.column in columns]


def save_draft(text: str, beside: Path) -> str:
    """Saves it beside the accounts, or else in the working folder, and returns what to tell the user."""
    if path := save_beside(beside, text) or save_beside(Path(beside.name), text):
        return f"A draft of the layout is in {path}. If it is wrong, correct it and add --layout {path}."
    return f"A draft of the layout could not be saved. It is:\n\n{text}"


def _entries(table: LaidOut, figures: list[FileFigure], names_file: bool) -> Iterator[str]:
    """The lines of one [[table]]: its keys, examples of those that the file lacks, and its labels."""
    keys, doubts = table.keys, table.doubts
    file = table.sheet.path.name if names_file else None
    values = {"file": file, "sheet": keys.sheet, "rows": keys.rows, "columns": keys.columns}
    values |= {role: getattr(keys, role) for role in ROLES}
    entries = values | {"isic": keys.isic if keys.codes or keys.isic else None} | keys.stated
    for key, value in entries.items():
        # What stopped the reading stays open, so that a draft which nobody has looked at stops it again.
        is_open = table.fault and key in ("activities", "regions")
        if value is not None:
            yield ("# " if is_open else "") + _entry(key, value, doubts.get(key))
    for key in FigureFacts.model_fields:
        is_unsaid = key in _EXAMPLES and not any(getattr(each, key) for each in figures)
        if key not in keys.stated and (is_unsaid or key in doubts):
            yield "# " + _entry(key, _EXAMPLES.get(key, "constant"), doubts.get(key, "the file does not say"))
    if keys.otherwise.stated:
        yield _entry("otherwise", keys.otherwise.stated, None) + "  # where no label says"
    if keys.labels:
        yield "[table.labels]"
        for label, facts in keys.labels.items():
            yield _entry(quoted(label), facts.stated, doubts.get(label))


def _entry(key: str, value: object, doubt: str | None) -> str:
    value = value[0] if isinstance(value, list) and len(value) == 1 else value
    return f"{key} = {toml_value(value)}" + (f"  # DOUBT: {_one_line(doubt)}" if doubt else "")


def _one_line(text: str) -> str:
    return " ".join(text.split())
