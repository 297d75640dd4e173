"""The pictures that an author's notes show."""

from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

from reportgen.sheets.files import is_file, read_bytes, read_text, resolve
from reportgen.sheets.limits import MEGABYTE

SUFFIXES = (".gif", ".jpeg", ".jpg", ".png", ".svg", ".webp")
MAX_PICTURE_BYTES = 5 * MEGABYTE


def picture_files(notes: Iterable[Path]) -> dict[str, Path]:
    """Returns the pictures by the names that the notes use. Only those in the notes' own folder count."""
    pictures = {}
    for path in notes:
        for name in _named_in(read_text(path)):
            picture = resolve(path.parent, name)
            if (
                picture.suffix.lower() in SUFFIXES
                and not name.strip().startswith(("/", "\\"))  # on Windows, even looking would ask a server
                and ":" not in name
                and is_file(picture)
                and picture.resolve().is_relative_to(path.parent.resolve())
            ):
                pictures[name] = picture
    return pictures


def read_pictures(notes: Iterable[Path]) -> dict[str, bytes]:
    return {name: read_bytes(path, MAX_PICTURE_BYTES) for name, path in picture_files(notes).items()}


def _named_in(markdown: str) -> list[str]:
    if "![" not in markdown:
        return []
    from markdown_it import MarkdownIt

    tokens = MarkdownIt("commonmark", {"html": False}).enable("table").parse(markdown)
    images = [child for token in tokens for child in token.children or () if child.type == "image"]
    return [unquote(str(image.attrs["src"])) for image in images]
