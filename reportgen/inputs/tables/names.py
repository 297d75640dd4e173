"""The names of a national table's activities: from a file of names, a shipped table, or the sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.cache import cached
from reportgen.errors import InputError
from reportgen.inputs.grouping import OTHER_NAME_COLUMNS, other_names
from reportgen.inputs.model import Sector
from reportgen.inputs.tables.config import NationalSource, find_national, shipped_tables
from reportgen.inputs.tables.layout import Item
from reportgen.sheets.names import id_key, is_persian, listing, natural_order, normalise
from reportgen.sheets.records import Record, read_records
from reportgen.sheets.text import Text

SECTION_COLUMN = "isic_section"


@dataclass(frozen=True)
class Naming:
    """A table's activities in the order of their ids, and all that names them."""

    order: tuple[int, ...]  # where each activity is among the sheet's sectors
    activities: tuple[Sector, ...]
    other_names: dict[str, tuple[str, ...]]
    family: NationalSource  # whose names these are, and so whose groupings fit
    warnings: tuple[str, ...] = ()
    sections: tuple[str, ...] | None = None


def name_activities(items: Sequence[Item], source: NationalSource) -> Naming:
    """Names the sheet's sectors from the first of the three sources that has them all."""
    warnings: tuple[str, ...] = ()
    try:
        if records := _own_names(items, source):
            return _naming(items, records, source)
    except InputError as error:
        if source.config.names is not None:
            raise
        warnings = (f"The names beside the national table are not used. {error}",)
    for name in shipped_tables():
        shipped = find_national(name, Path())
        if records := _same_activities(items, _read_names(shipped.names)):
            return _naming(items, records, shipped)
    activities = tuple(Sector(item.id, _sheet_name(item), (item.id,)) for item in items)
    aliases = {item.id: item.aliases for item in items if item.aliases}
    return Naming(tuple(range(len(items))), activities, aliases, source, warnings)


@cached(keep=4)
def _read_names(path: Path) -> list[Record]:
    return list(
        read_records(path, ["sector"], ["name_en", "name_fa", "name", SECTION_COLUMN, *OTHER_NAME_COLUMNS])
    )


def _own_names(items: Sequence[Item], source: NationalSource) -> list[Record]:
    """Each sector's record in the table's own file of names.

    There are none if it lacks a sector, which is an error only if the key `names` asked for the file.
    """
    asked_for = source.config.names is not None
    records = _read_names(source.names) if asked_for or source.names.is_file() else []
    by_id = {id_key(record.text("sector")): record for record in records}
    by_item = [_first_known(by_id, map(id_key, (item.id, *item.aliases))) for item in items]
    missing = [item.id for item, record in zip(items, by_item, strict=True) if record is None]
    if asked_for and missing:
        raise InputError(f"{source.names} has no name for {listing(missing)}. Add a row for each.")
    if asked_for and len(by_id) < len(records):
        twice = next(each for each in records if by_id[id_key(each.text("sector"))] is not each)
        raise twice.error("sector", f"sector {twice.text('sector')} is listed twice. Keep one.")
    return [] if missing else [record for record in by_item if record]


def _same_activities(items: Sequence[Item], records: list[Record]) -> list[Record]:
    """The records in the sheet's order, if the sheet has just these activities, by name or by id."""
    by_name = {
        normalise(name): record
        for record in records
        for name in (
            record.text("sector"),
            record.text("name_en"),
            record.text("name_fa"),
            *other_names(record),
        )
    }
    by_item = [_first_known(by_name, map(normalise, item.names or [item.id])) for item in items]
    matched = [record for record in by_item if record]
    return matched if len({record.row for record in matched}) == len(records) == len(items) else []


def _first_known(records: dict[str, Record], keys: Iterable[str]) -> Record | None:
    return next((records[key] for key in keys if key in records), None)


def _naming(items: Sequence[Item], records: list[Record], family: NationalSource) -> Naming:
    """The activities as the records name them. There is one record for each item."""
    order = sorted(range(len(items)), key=lambda i: natural_order(records[i].id("sector")))
    pairs = [(items[i], records[i]) for i in order]
    activities = tuple(
        Sector(record.id("sector"), record.bilingual("name") or _sheet_name(item), (record.id("sector"),))
        for item, record in pairs
    )
    names = {
        record.id("sector"): (item.id, *item.aliases, *item.names, *other_names(record))
        for item, record in pairs
    }
    return Naming(
        tuple(order), activities, names, family, sections=read_sections([record for _, record in pairs])
    )


def read_sections(records: list[Record]) -> tuple[str, ...] | None:
    """Each record's ISIC Rev. 4 letter, or None where the column is missing or empty."""
    letters = tuple(record.text(SECTION_COLUMN).upper() for record in records)
    for record, letter in zip(records, letters, strict=True):
        if any(letters) and not (len(letter) == 1 and "A" <= letter <= "U"):
            raise record.error(
                SECTION_COLUMN,
                f'{SECTION_COLUMN} is "{letter}". Give each sector one letter of ISIC Rev. 4, from A to U, '
                "or remove the column.",
            )
    return letters if any(letters) else None


def _sheet_name(item: Item) -> Text:
    persian = next((name for name in item.names if is_persian(name)), "")
    english = next((name for name in item.names if not is_persian(name)), "")
    return Text(english or persian or item.id, persian or english or item.id)
