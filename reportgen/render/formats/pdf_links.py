"""Keeps a relative link in a PDF relative, so that it leads to the site's pages wherever the site is put.

Both engines would make it absolute, against an address that exists only while they print. So it travels
through them inside a stand-in address.
"""

import html
import re
from urllib.parse import quote, unquote

STAND_IN = "https://link.invalid/?"
RELATIVE_LINK = re.compile(r'(<a (?:[^>]*? )?href=")(?![a-zA-Z][a-zA-Z0-9+.-]*:|//|#)([^"]+)')


def with_stand_ins(page: str) -> str:
    """Returns the HTML with each relative link wrapped in a stand-in address."""
    return RELATIVE_LINK.sub(lambda link: link[1] + STAND_IN + quote(html.unescape(link[2]), safe=""), page)


def as_written(address: str) -> str:
    """Returns the relative link behind a stand-in, and any other address as it is."""
    if not address.startswith(STAND_IN):
        return address
    return quote(unquote(address.removeprefix(STAND_IN)), safe="/?#&=%+,;:@~")
