"""An author's Markdown as tokens and as safe HTML, with each script in its own direction."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING
from urllib.parse import unquote

from markupsafe import Markup, escape

from reportgen.render.formats.assets import data_address

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

FIRST_HEADING_LEVEL, LAST_HEADING_LEVEL = 3, 6
LONGEST_PICTURE_NAME = 100  # letters, where a missing picture is shown by its name
RTL_LETTERS = "\u0590-\u05ff\u0621-\u065f\u066e-\u06d3\ufb1d-\ufefc"
LTR_LETTERS = "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0370-\u052f"
LETTERS = {"rtl": RTL_LETTERS, "ltr": LTR_LETTERS}
OTHER_WAY = {"rtl": "ltr", "ltr": "rtl"}
# From a letter of one direction to its last letter or digit before any letter of the other.
RUNS = {
    way: re.compile(rf"[{own}](?:[^{LETTERS[OTHER_WAY[way]]}]*[{own}\d])?") for way, own in LETTERS.items()
}
NO_TEXT = "\ufffc"  # stands in a paragraph's text for a picture or a line break


def author_tokens(markdown: str, pictures: Mapping[str, bytes] | None = None) -> "list[Token]":
    """Parses an author's Markdown.

    Its headings come under the section's own, and a picture that is not in `pictures` becomes text.
    """
    tokens = _markdown().parse(markdown)
    headings = [token for token in tokens if token.type.startswith("heading_")]
    shift = FIRST_HEADING_LEVEL - min((int(token.tag[1]) for token in headings), default=0)
    for token in headings:
        token.tag = f"h{min(int(token.tag[1]) + shift, LAST_HEADING_LEVEL)}"
    for image in (child for token in tokens for child in token.children or () if child.type == "image"):
        name = unquote(str(image.attrs["src"]))
        if pictures and name in pictures:
            image.attrs["src"] = data_address(name, pictures[name])
        else:
            words = "".join(part.content for part in image.children or ())
            image.type, image.tag, image.attrs, image.children = "text", "", {}, None
            image.content = words or name[:LONGEST_PICTURE_NAME]
    return tokens


def author_html(
    markdown: str, pictures: Mapping[str, bytes] | None = None, way: str = "ltr", printing: bool = False
) -> Markup:
    """Returns an author's Markdown as HTML.

    `way` is the page's direction. A paragraph wholly in the other script runs the other way.
    """
    tokens = author_tokens(markdown, pictures)
    for opening, inline in pairwise(tokens):
        if inline.type == "inline" and inline.children:
            words = "".join(child.content for child in inline.children if child.type != "image")
            foreign = RUNS[OTHER_WAY[way]].search(words) and not RUNS[way].search(words)
            own_way = OTHER_WAY[way] if foreign else way
            if foreign and not opening.hidden:
                opening.attrs["dir"] = own_way
            if printing:
                inline.content = "".join(_in_runs(inline.children, way if opening.hidden else own_way))
                inline.type, inline.children = "html_inline", None
    return Markup(_html(tokens))


def _in_runs(tokens: "Sequence[Token]", way: str) -> Iterator[str]:
    """Yields a paragraph's HTML, with each run of the other direction in an element of its own.

    WeasyPrint orders text only within an element.
    """
    pieces: list[tuple[str, Token, tuple[Token, ...]]] = []  # text, its token, and the tags open around it
    around: tuple[Token, ...] = ()
    for token in tokens:
        if token.nesting:
            around = (*around, token) if token.nesting > 0 else around[:-1]
        else:
            text = {"text": token.content, "code_inline": token.content, "softbreak": " "}
            pieces.append((text.get(token.type, NO_TEXT), token, around))

    def stretch(start: int, end: int) -> Iterator[str]:
        """Yields the HTML of the paragraph's text between these two positions."""
        offset = 0
        for text, token, around in pieces:
            if part := text[max(start - offset, 0) : max(end - offset, 0)]:
                yield _piece_html(part, token, around)
            offset += len(text)

    whole, done = "".join(text for text, _, _ in pieces), 0
    for run in RUNS[OTHER_WAY[way]].finditer(whole):
        inside = list(stretch(*run.span()))
        if len(inside) > 1 or "<" in inside[0]:
            yield from (*stretch(done, run.start()), f'<span dir="{OTHER_WAY[way]}">', *inside, "</span>")
            done = run.end()
    yield from stretch(done, len(whole))


def _piece_html(text: str, token: "Token", around: "Sequence[Token]") -> str:
    """Returns a piece of a token's text as HTML, inside its own copy of the tags that are open around it."""
    if text == NO_TEXT:
        html = _html([token])
    elif any(outer.tag == "em" for outer in around):
        # The font has no italic, and only a box can be slanted.
        html = re.sub(r"\S+", r'<span class="slanted">\g<0></span>', str(escape(text)))
    else:
        html = str(escape(text))
    html = f"<code>{html}</code>" if token.type == "code_inline" else html
    for outer in reversed(around):
        html = f"{_html([outer])}{html}</{outer.tag}>"
    return html


def _html(tokens: "Sequence[Token]") -> str:
    return _markdown().renderer.render(tokens, _markdown().options, {})


@cache
def _markdown() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table")  # raw HTML stays text
