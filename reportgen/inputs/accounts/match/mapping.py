"""The mapping file: what could not be matched for certain, for the user to confirm."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import filterfalse, takewhile
from pathlib import Path

from reportgen.errors import InputError
from reportgen.sheets.files import numbered
from reportgen.sheets.names import keys_of, normalise
from reportgen.sheets.plain_text import csv_of_rows
from reportgen.sheets.records import Record, read_records

ACTIVITY, REGION, UNCOVERED = "activity", "region", "uncovered"
LEAVE_OUT = "-"
_ACCEPT = keys_of("yes|y|ok|بله|بلی|آری|تأیید")
_COLUMNS = ("kind", "label", "match", "suggestion", "suggestion_name", "remark", "automatic")


@dataclass(frozen=True)
class Choice:
    """An answer that is offered in a terminal, with the words that explain it."""

    answer: str
    meaning: str


@dataclass(frozen=True)
class MappingRow:
    """A row of the file. One without a match is a question."""

    kind: str
    label: str
    match: str = ""
    suggestion: str = ""
    suggestion_name: str = ""
    remark: str = ""
    automatic: str = ""  # the match, if it was not the user's: it is worked out anew unless they change it
    choices: Callable[[str], list[Choice]] | None = None  # for some words typed in a terminal, or for none


def open_questions(entries: list[MappingRow]) -> list[MappingRow]:
    return [entry for entry in entries if not entry.match]


def is_yes(answer: str) -> bool:
    return normalise(answer) in _ACCEPT


class Answers:
    """The rows of a mapping file that the user has, and what they answer in a terminal."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        self.typed: dict[tuple[str, str], str] = {}
        self._records: dict[tuple[str, str], Record] = {}
        optional = ["suggestion", "automatic"]
        for record in read_records(path, _COLUMNS[:3], optional, keep_totals=True) if path else ():
            kind = record.text("kind").lower()
            if kind not in (ACTIVITY, REGION, UNCOVERED):
                raise record.error("kind", f"kind should be {ACTIVITY}, {REGION} or {UNCOVERED}.")
            first = self._records.setdefault((kind, normalise(record.id("label"))), record)
            if first.text("match") != record.text("match"):
                raise record.error("label", f"this label is also in row {first.row + 1}. Keep one.")

    def is_open(self, entry: MappingRow) -> bool:
        """Whether the file asks this question already."""
        record = self._records.get((entry.kind, normalise(entry.label)))
        return record is not None and not record.text("match")

    def match(self, kind: str, label: str) -> str:
        """The user's answer for a label, or "" if there is none."""
        record = self._records.get((kind, normalise(label)))
        answer = self.typed.get((kind, label), "")
        if record and not answer and record.text("match") != record.text("automatic"):
            answer = record.text("match")
            if is_yes(answer) and not (answer := record.text("suggestion")):
                raise record.error("match", "there is no suggestion to accept. Write the match itself.")
        return LEAVE_OUT if answer and not answer.strip("-–—") else answer

    def error(self, kind: str, label: str, message: str) -> InputError:
        """The error for a wrong answer, which names its cell if it came from the file."""
        record = None if (kind, label) in self.typed else self._records.get((kind, normalise(label)))
        return record.error("match", message) if record else InputError(message)


def _numbered_paths(folder: Path, stem: str) -> Iterator[Path]:
    return numbered(folder / f"{stem}-mapping.csv")


def latest_mapping(folder: Path, stem: str) -> Path | None:
    """The newest mapping file that earlier runs left for these accounts."""
    existing = list(takewhile(Path.exists, _numbered_paths(folder, stem)))
    return existing[-1] if existing else None


def new_mapping(folder: Path, stem: str, entries: list[MappingRow]) -> dict[Path, bytes]:
    """A mapping file under a new name, questions first. The entries include the answers so far."""
    ordered = sorted(entries, key=lambda entry: bool(entry.match))
    rows = [[getattr(entry, column) for column in _COLUMNS] for entry in ordered]
    return {next(filterfalse(Path.exists, _numbered_paths(folder, stem))): csv_of_rows([_COLUMNS, *rows])}
