"""The pictures of an author's notes, for formats that hold them as files."""

import base64
import re

REFERS_OUTSIDE = re.compile(r"""href\s*=\s*["'](?!#|data:)|<!ENTITY""")


def embedded_picture(address: str) -> tuple[bytes, str] | None:
    """Returns the content and suffix behind a `data:` address. A drawing becomes a PNG, or None."""
    header, _, encoded = address.partition(",")
    content = base64.b64decode(encoded)
    if "svg" not in header:
        return content, header.partition(";")[0].rpartition("/")[2]
    import vl_convert

    try:
        drawing = content.decode("utf-8-sig")
        # The converter would fetch whatever the drawing links to.
        return None if REFERS_OUTSIDE.search(drawing) else (vl_convert.svg_to_png(drawing), "png")
    except ValueError:
        return None
