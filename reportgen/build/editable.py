"""Writes files that people are meant to edit, and never replaces an edited one unasked."""

from collections.abc import Mapping
from pathlib import Path

from pydantic import TypeAdapter

from reportgen.build.ledger import digest, file_digest
from reportgen.writer import commit, locked

RECORD = ".reportgen-export.json"
_HASHES = TypeAdapter(dict[str, str])


def write_editable(folder: Path, files: Mapping[str, bytes], force: bool) -> list[str]:
    """Writes the files, and returns the names of those left alone because someone has edited them."""
    with locked(folder):
        try:
            written = _HASHES.validate_json((folder / RECORD).read_bytes())
        except (OSError, ValueError):
            written = {}
        edited = [
            name
            for name, content in files.items()
            if not force
            and (folder / name).exists()
            and file_digest(folder / name) not in (digest(content), written.get(name, ""))
        ]
        fresh = {name: content for name, content in files.items() if name not in edited}
        written |= {name: digest(content) for name, content in fresh.items()}
        changed = {
            name: content for name, content in fresh.items() if file_digest(folder / name) != written[name]
        }
        commit(folder, changed | {RECORD: _HASHES.dump_json(dict(sorted(written.items())), indent=1)})
    return edited
