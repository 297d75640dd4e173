"""Reads one language's messages from the TOML files under `templates/messages`."""

import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter
from typing import Any

from reportgen.cache import cached, depends_on
from reportgen.errors import InputError
from reportgen.render.templates import Templates
from reportgen.sheets.text import Language


@cached(keep=8)
def catalogue(language: Language, templates: Templates) -> dict[str, str]:
    """Returns the shipped messages by key, overlaid with those that a project changes."""
    messages: dict[str, str] = {}
    for folder in reversed(templates.folders):
        shipped = dict(messages)
        depends_on(folder / "messages" / language)
        for path in sorted((folder / "messages" / language).glob("*.toml")):
            messages |= _read_messages(path, shipped)
    return messages


def placeholders(message: str) -> set[str]:
    """Returns the names in a message's braces."""
    return {name for _, name, _, _ in Formatter().parse(message) if name is not None}


def _read_messages(path: Path, shipped: Mapping[str, str]) -> dict[str, str]:
    """Returns one file's messages. Refuses any that has a placeholder which the shipped message lacks."""
    depends_on(path)
    try:
        own = dict(_flattened(tomllib.loads(path.read_text(encoding="utf-8-sig"))))
        unknown = {key: placeholders(own[key]) - placeholders(shipped[key]) for key in own if key in shipped}
    except ValueError as error:
        raise InputError(f"{path}: {error}. Mend it, and save it as UTF-8.") from error
    for key, names in sorted(unknown.items()):
        if names:
            raise InputError(f"{path}: {key} cannot use {{{min(names)}}}. It was: {shipped[key]}")
    return own


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Yields each message of nested TOML tables with its dotted key."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", str(value)
