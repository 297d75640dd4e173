"""What the drafts of all layouts share: values written as TOML, and a file that replaces no other."""

import os
import re
from contextlib import suppress
from pathlib import Path

from reportgen.errors import OutputError
from reportgen.inputs.toml import quoted
from reportgen.sheets.files import numbered
from reportgen.writer import write_new


def toml_key(key: str) -> str:
    """The key, in quotation marks if it needs them."""
    return key if re.fullmatch(r"[\w-]*", key, re.ASCII) else quoted(key)


def toml_value(value: object) -> str:
    """The value on one line."""
    if isinstance(value, dict):
        entries = ", ".join(f"{toml_key(key)} = {toml_value(each)}" for key, each in value.items())
        return f"{{ {entries} }}" if entries else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    return quoted(value) if isinstance(value, str) else str(value).lower()


def save_beside(source: Path, draft: str) -> Path | None:
    """Saves the draft under the first free name, unless it is there already. None if it cannot be saved."""
    with suppress(OutputError, OSError):
        for path in numbered(source.with_suffix(".draft.toml")):
            if not os.path.lexists(path):
                write_new({path: draft.encode()}, force=False)
            if path.is_file() and path.read_bytes() == draft.encode():
                return path
    return None
