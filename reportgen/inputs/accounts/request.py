"""What `import` is asked, and what it has to say and to write."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from reportgen.errors import InputError
from reportgen.sheets.reading import Reading

NationalOutput = Literal["auto", "sum", "table"]


@dataclass(frozen=True)
class Request:
    files: tuple[Path, ...]
    national: str
    out: Path
    year: int | None = None
    unit: str | None = None
    measure: str | None = None
    sheet: str | None = None
    provinces: tuple[str, ...] = ()
    mapping: Path | None = None
    national_output: NationalOutput = "auto"
    grade: str | None = None
    check_units: bool = True
    layout: Path | None = None
    draft: bool = False  # whether a draft of the layout is wanted even if nothing is refused


@dataclass
class ImportOutcome:
    """Filled as far as the reading got, so that a refusal can be shown with what led to it."""

    readings: list[Reading] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: dict[str, list[str]] = field(default_factory=dict)  # each with the provinces it concerns
    mapping: dict[Path, bytes] = field(default_factory=dict)  # a new mapping file, if one is called for
    draft: str = ""  # the layout as TOML, if one is called for
    files: dict[Path, bytes] = field(default_factory=dict)  # the provinces': all of them, or none
    folders: list[Path] = field(default_factory=list)
    refusal: InputError | None = None
