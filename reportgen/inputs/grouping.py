"""Sectors as groups of national activities: the lines of accounts, and grouping files."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.model import NationalTable, Sector
from reportgen.sheets.files import is_file, resolve
from reportgen.sheets.limits import MAX_SECTORS
from reportgen.sheets.names import (
    did_you_mean,
    id_key,
    latin_digits,
    listing,
    natural_order,
    nearest,
    normalise,
)
from reportgen.sheets.numbers import is_date
from reportgen.sheets.reader import TABLE_SUFFIXES
from reportgen.sheets.records import Record, Records, read_records
from reportgen.sheets.text import Text

SECTOR_COLUMNS = ("activities", "name_en", "name_fa", "name", "note_en", "note_fa")
OTHER_NAME_COLUMNS = ("published_name_fa", "other_names")
DEFAULT_OVERVIEW = "broad-8.csv"


class SectorIndex:
    """Finds a sector by its id, or by a name that only it has."""

    def __init__(self, sectors: Iterable[Sector], other_names: Mapping[str, Sequence[str]] | None = None):
        self.sectors = {sector.id: sector for sector in sectors}
        self._by_id = {id_key(id): id for id in self.sectors}
        self._by_name: dict[str, set[str]] = {}
        for id, sector in self.sectors.items():
            for name in (
                sector.name.en,
                sector.name.fa,
                *sector.other_names,
                *(other_names or {}).get(id, ()),
            ):
                self._by_name.setdefault(self._name_key(name), set()).add(id)

    @staticmethod
    def _name_key(name: str) -> str:
        return normalise(name) if any(letter.isalpha() for letter in name) else id_key(name)

    def find(self, label: str) -> str | None:
        """The id of the sector that the label stands for, or None."""
        if label in self.sectors:
            return label
        named = self._by_name.get(self._name_key(label), set())
        return self._by_id.get(id_key(label)) or (next(iter(named)) if len(named) == 1 else None)

    def suggestion(self, label: str) -> str:
        """A sentence that offers the nearest id or name, or nothing where none is near."""
        names = [each for s in self.sectors.values() for each in (s.id, s.name.en, s.name.fa)]
        return did_you_mean(label, names) if nearest(label, names, cutoff=0.7) else ""


def find_grouping(name: str, folders: Iterable[Path]) -> Path | None:
    """The first table file of that name in the folders. The name may lack its ending."""
    paths = (resolve(folder, name + suffix) for folder in folders for suffix in ("", *TABLE_SUFFIXES))
    return next((path for path in paths if is_file(path)), None)


def grouping_path(name: str, folder: Path, national: NationalTable) -> Path:
    """The grouping's file, in the province's folder or else beside the national table."""
    folders = list(dict.fromkeys([folder, national.folder, national.family_folder or national.folder]))
    path = find_grouping(name, folders)
    if path is None:
        known = [each.name for place in folders for each in sorted(place.glob("*.csv"))]
        raise InputError(
            f'the grouping "{name}" was not found in {" or ".join(map(str, folders))}.'
            f"{did_you_mean(name, known) or ' Check the key `sectors`.'}"
        )
    return path


def read_grouping(path: Path) -> Records:
    return read_records(path, ["sector", "activities"], [*SECTOR_COLUMNS[1:], *OTHER_NAME_COLUMNS])


def load_grouping(name: str, folder: Path, national: NationalTable) -> tuple[Sector, ...]:
    """The grouping's sectors, sorted by id."""
    return tuple(
        sector for sector, _ in read_sectors(read_grouping(grouping_path(name, folder, national)), national)
    )


def overview_grouping(national: NationalTable) -> tuple[Sector, ...] | None:
    """The grouping on which provinces are compared, if the table has one."""
    if national.overview is None and not (national.folder / DEFAULT_OVERVIEW).is_file():
        return None
    return load_grouping(national.overview or DEFAULT_OVERVIEW, national.folder, national)


def other_names(record: Record) -> list[str]:
    """The further names in a row, separated by bars."""
    return [name for column in OTHER_NAME_COLUMNS for name in record.text(column).split("|") if name]


def read_sectors(records: Records, national: NationalTable) -> list[tuple[Sector, Record]]:
    """Each row's sector, sorted by id. Every national activity must be in exactly one."""
    if len(records) > MAX_SECTORS:
        raise InputError(
            f"{records.sheet.where()} has {len(records):,} sectors, and the limit is {MAX_SECTORS:,}."
        )
    index = SectorIndex(national.activities, national.other_names)
    rows: dict[str, Record] = {}
    owners: dict[str, Record] = {}
    sectors = []
    for record in records:
        id = record.id("sector")
        if (first := rows.setdefault(id_key(id), record)) is not record:
            raise record.error(
                "sector", f"sector {id} is also in row {first.row + 1}. Keep one, or rename it."
            )
        column = "activities" if record.text("activities") else "sector"
        try:
            activities = parse_activities(record.text(column), index)
        except InputError as error:
            advice = "" if column == "activities" else " Or say what the line covers, under `activities`."
            raise record.error(column, f"{error}{advice}") from error
        for activity in activities:
            if (owner := owners.setdefault(activity, record)) is not record:
                raise record.error(
                    column,
                    f"activity {activity} is mapped twice: to {owner.text('sector')} (row {owner.row + 1}) "
                    f"and to {id}. Keep it in one.",
                )
        name = record.bilingual("name") or _default_name(id, activities, index)
        sectors.append(
            (Sector(id, name, activities, record.bilingual("note"), tuple(other_names(record))), record)
        )
    if missing := [f"{each.id} ({each.name.en})" for each in national.activities if each.id not in owners]:
        raise InputError(
            f"{records.sheet.where()}: no line covers the national "
            f"{'activity' if len(missing) == 1 else 'activities'} {listing(missing)}. Add each to a "
            "line's `activities`, or give it a line of its own (with output 0 if the province has none)."
        )
    return sorted(sectors, key=lambda pair: natural_order(pair[0].id))


def _default_name(id: str, activities: tuple[str, ...], index: SectorIndex) -> Text:
    return index.sectors[activities[0]].name if len(activities) == 1 else Text(id, id)


def parse_activities(text: str, index: SectorIndex) -> tuple[str, ...]:
    """Ids, names and ranges such as A01..A03, as ids in the table's order."""
    if whole := index.find(text):
        return (whole,)
    ids = list(index.sectors)
    # Spreadsheets and phones turn dots into an ellipsis.
    text = re.sub(r"\s*(\.{2,}|…)\s*|\s+تا\s+", "..", latin_digits(text))
    by_name = [part.strip() for part in re.split(r"[;؛|]", text)]
    parts = by_name if all(map(index.find, by_name)) else re.findall(r"[^\s,;،؛|+]+", text)
    chosen: list[str] = []
    for part in parts:
        first, _, last = part.partition("..")
        ends = [_activity(end, text, index) for end in ([first, last] if ".." in part else [first])]
        start, stop = ids.index(ends[0]), ids.index(ends[-1])
        if start > stop:
            raise InputError(f'the range "{part}" runs backwards. Write {last}..{first}.')
        chosen += ids[start : stop + 1]
    if not chosen:
        raise InputError(f'"{text}" names no activity. Give national ids, such as {ids[0]}.')
    if twice := [id for id in ids if chosen.count(id) > 1]:
        raise InputError(f'activity {twice[0]} is mapped twice in "{text}". Name it once.')
    return tuple(id for id in ids if id in chosen)


def _activity(label: str, text: str, index: SectorIndex) -> str:
    """The id for one label in the text, or an InputError that says how to write it."""
    if id := index.find(label):
        return id
    ids = list(index.sectors)
    if is_date(text):
        advice = " The spreadsheet has turned a range into a date. Write ranges with two dots, as 1..4."
    elif all(map(index.find, re.split("[-–:]", label))):
        advice = f' Write a range with two dots: "{re.sub("[-–:]", "..", label)}".'
    else:
        label = label if any(map(str.isdigit, label)) else text
        advice = f"{index.suggestion(label)} Its ids run from {ids[0]} to {ids[-1]}."
    raise InputError(f'unknown sector "{label}": the national table has no such activity.{advice}')


def write_activities(activities: Iterable[str], national: NationalTable) -> str:
    """The activities as ids and ranges, which `parse_activities` reads back."""
    chosen = set(activities)
    if any(re.search(r"[\s,،+]", id) for id in chosen):
        return "; ".join(each.id for each in national.activities if each.id in chosen)
    runs: list[list[str]] = [[]]
    for activity in national.activities:
        if activity.id in chosen:
            runs[-1].append(activity.id)
        elif runs[-1]:
            runs.append([])
    return " ".join(run[0] if len(run) == 1 else f"{run[0]}..{run[-1]}" for run in runs if run)


def deltas_by_sector(delta: Sequence[float] | Mapping[str, float], sectors: Sequence[Sector]) -> list[float]:
    """One delta per sector, in the order of `sectors`. A list follows the sectors sorted by id."""
    ids = sorted((sector.id for sector in sectors), key=natural_order)
    if not isinstance(delta, Mapping):
        if len(delta) != len(ids):
            raise InputError(
                f"delta lists {len(delta)} values for {len(ids)} sectors. Give one for each, in the order "
                f"of their ids ({listing(ids, 3)}), or a single number."
            )
        delta = dict(zip(ids, delta, strict=True))
    index = SectorIndex(sectors)
    by_id: dict[str, float] = {}
    for label, value in delta.items():
        id = index.find(label)
        if id is None:
            raise InputError(
                f'delta names the unknown sector "{label}".{index.suggestion(label)} '
                f"The sectors are: {listing(ids)}."
            )
        if id in by_id:
            raise InputError(f"delta names sector {id} twice. Keep one.")
        by_id[id] = value
    if missing := [id for id in ids if id not in by_id]:
        raise InputError(f"delta has no value for {listing(missing)}. Give one for every sector.")
    return [by_id[sector.id] for sector in sectors]
