"""Files that a page carries within itself."""

import base64
from pathlib import PurePosixPath

# Stated here, because the system's own table differs from one computer to the next.
MEDIA_TYPES = {
    ".css": "text/css",
    ".gif": "image/gif",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".otf": "font/otf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".ttf": "font/ttf",
    ".webp": "image/webp",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
}


def media_type(name: str) -> str:
    return MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")


def data_address(name: str, content: bytes) -> str:
    """Returns a `data:` address that holds the file. Its name gives the media type."""
    return f"data:{media_type(name)};base64,{base64.b64encode(content).decode()}"
