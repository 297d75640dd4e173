"""The site's record of what the build wrote, and from what. Only files in it are ever replaced or removed."""

import hashlib
from pathlib import Path, PurePosixPath, PureWindowsPath

from pydantic import BaseModel, Field

NAME = ".reportgen.json"


class PartRecord(BaseModel):
    """One part of the site: the key of all that it was made from, and its files' hashes."""

    key: str
    files: dict[str, str]
    declared_by: str = ""  # for a trade page, the province whose config asks for it


class Ledger(BaseModel):
    """Every part of a site, by name."""

    format: int = 1
    parts: dict[str, PartRecord] = Field(default_factory=dict)

    @classmethod
    def read(cls, site: Path) -> "Ledger":
        """Returns a site's ledger. A missing or damaged one is empty: no file is then known to be ours."""
        try:
            ledger = cls.model_validate_json((site / NAME).read_bytes())
        except (OSError, ValueError):
            return cls()
        return ledger if all(map(_stays_inside, ledger.files())) else cls()

    def files(self) -> dict[str, str]:
        """Returns the hash of every file that the build wrote, by its name."""
        return {name: digest for record in self.parts.values() for name, digest in record.files.items()}

    def is_current(self, site: Path, part: str, key: str) -> bool:
        """Whether the part was made from these inputs, and its files are still as written."""
        record = self.parts.get(part)
        if record is None or record.key != key:
            return False
        return all(file_digest(site / name) == expected for name, expected in record.files.items())

    def to_bytes(self) -> bytes:
        return Ledger(parts=dict(sorted(self.parts.items()))).model_dump_json(indent=1).encode()


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    """Returns the hash of a file's content, or None if it cannot be read."""
    try:
        return digest(path.read_bytes())
    except OSError:
        return None


def _stays_inside(name: str) -> bool:
    return not any(path.anchor or ".." in path.parts for path in (PurePosixPath(name), PureWindowsPath(name)))
