"""Printing through WeasyPrint.

Importing this module teaches WeasyPrint to draw a line of SVG text, and to remember where lines break. Both
reach past its public interface, which is why pyproject.toml holds it to one major version.
"""

import logging
import os
import re
from collections.abc import Mapping
from copy import copy
from functools import cache, lru_cache
from math import inf
from operator import itemgetter
from sys import intern
from typing import Any
from urllib.parse import unquote

from weasyprint import CSS, HTML
from weasyprint.css.counters import CounterStyle
from weasyprint.css.properties import INITIAL_VALUES
from weasyprint.html import UA
from weasyprint.layout import inline, preferred
from weasyprint.matrix import Matrix
from weasyprint.svg import TAGS
from weasyprint.svg.text import Style, TextBox
from weasyprint.svg.utils import color
from weasyprint.text.fonts import FontConfiguration
from weasyprint.text.line_break import split_first_line, strut
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reportgen.render.charts.canvas import POP_DIRECTION, RIGHT_TO_LEFT
from reportgen.render.charts.svg import ANCHORS
from reportgen.render.formats.assets import media_type
from reportgen.render.formats.weasy import searchable

BASE = "https://site.invalid/"
CHART = re.compile(r'<svg [^>]*role="img" aria-label="([^"]*)".*?</title></svg>', re.DOTALL)
PLAIN_TEXT = re.compile(r"<text((?: [^>]*[^/])?>[^<]*)</text>")
FONT_FACE = re.compile(r"@font-face[^}]*")
RARE_CSS = re.compile(r"footnote|note\(|list-item|@import|<link|<summary")
LINE = "line-of-text"
WEIGHTS = {"normal": "400", "bold": "700"}
OUTLINED, FILLED = 1, 0  # PDF's text rendering modes
ROUND_JOINS = 1
# All that breaking a line reads from a style.
TEXT_STYLE = itemgetter(
    *("direction", "lang", "white_space", "tab_size", "letter_spacing", "word_spacing", "word_break"),
    *("overflow_wrap", "hyphens", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone"),
    "text_decoration_line",
    *(name for name in INITIAL_VALUES if name.startswith("font_")),
)
MOST_LINES_REMEMBERED = 40_000
_lines: dict[object, Any] = {}

logging.getLogger("fontTools").setLevel(logging.ERROR)


def print_pdf(html: str, assets: Mapping[str, bytes]) -> bytes:
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")  # fonts are stamped with it, and builds must be identical
    return laid_out(html, assets).write_pdf(pdf_tags=True)


def laid_out(html: str, assets: Mapping[str, bytes]) -> Any:
    files = dict(assets)

    def as_picture(chart: re.Match[str]) -> str:
        """Left in the page, each of a chart's shapes would be parsed as HTML and given a style."""
        name = f"charts/{len(files)}.svg"
        files[name] = PLAIN_TEXT.sub(rf"<{LINE}\1</{LINE}>", chart[0]).encode()
        return f'<img class="drawn" src="{name}" alt="{chart[1]}">'

    kind = HTML if RARE_CSS.search(html) else _PlainHTML
    page = kind(string=CHART.sub(as_picture, html), base_url=BASE, url_fetcher=_AssetsOnly(files))
    faces = (
        tuple(FONT_FACE.findall(html)),
        tuple(item for item in assets.items() if "font" in media_type(item[0])),
    )
    return page.render(font_config=_fonts(faces))


@lru_cache(maxsize=1)
def _fonts(faces: object) -> Any:
    """Documents that declare the same faces share the work of finding and loading them."""
    _lines.clear()
    return FontConfiguration()


class _PlainHTML(HTML):  # type: ignore[misc]
    def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
        return [_plain_defaults()]


@cache
def _plain_defaults() -> Any:
    """WeasyPrint's default styles, less the rules that give every element six pseudo-elements to style."""
    lines = UA.replace("\n::marker", "\nli::marker").splitlines()
    rules = "\n".join(line for line in lines if not line.startswith(("::footnote-", "::note-")))
    return CSS(string=rules, counter_style=CounterStyle())


class _AssetsOnly(URLFetcher):  # type: ignore[misc]
    def __init__(self, assets: Mapping[str, bytes]) -> None:
        super().__init__(allowed_protocols=("data",))
        self._assets = assets

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url.startswith("data:"):
            return super().fetch(url, headers)
        name = unquote(url.removeprefix(BASE))
        if name not in self._assets:
            raise ValueError("not among the site's assets")
        return URLFetcherResponse(url, self._assets[name], {"Content-Type": media_type(name)})


def _draw_line(svg: Any, node: Any, font_size: float) -> None:
    """Shaped whole. WeasyPrint's own <text> goes letter by letter, which leaves Persian unjoined."""
    text = node.text or ""
    weight = WEIGHTS.get(node.get("font-weight", "normal"), node.get("font-weight"))
    style = Style(INITIAL_VALUES)
    style.font_config = svg.font_config
    style.update(
        font_family=[name.strip("\"' ") for name in node.get("font-family", "sans-serif").split(",")],
        font_weight=int(weight) if weight.isdigit() else 400,
        font_size=font_size,
        direction="rtl" if text.startswith(RIGHT_TO_LEFT) else "ltr",
    )
    layout, _, _, width, _, _ = _first_line(
        text.strip(RIGHT_TO_LEFT + POP_DIRECTION), style, svg.context, inf, 0
    )
    x, y = svg.point(node.get("x"), node.get("y"), font_size)
    matrix = Matrix(d=-1, e=x - width * ANCHORS.get(node.get("text-anchor"), 0), f=y)
    layout.reactivate(style)
    stream, halo = svg.stream, node.get("stroke", "none") != "none"
    stream.set_color(color(node.get("fill", "black")))
    if halo:
        stream.set_color(color(node.get("stroke")), stroke=True)
        stream.set_line_width(svg.length(node.get("stroke-width", "1"), font_size))
        stream.set_line_join(ROUND_JOINS)
    stream.begin_text()
    for mode in (OUTLINED, FILLED) if halo else (FILLED,):
        stream.set_text_rendering(mode)
        searchable.draw_line(stream, TextBox(layout, style), "none", "none", matrix)
    stream.end_text()


def _first_line(text: str, style: Any, context: Any, *limits: Any, **options: Any) -> tuple[Any, ...]:
    """A layout asks for each line about three times, and reports share most of their words."""
    if not hasattr(style, "text_key"):
        style.text_key = intern(repr(TEXT_STYLE(style)))
    key = text, style.text_key, style.font_config, limits, tuple(options.items())
    if key not in _lines:
        if len(_lines) >= MOST_LINES_REMEMBERED:
            _lines.clear()
        _lines[key] = split_first_line(text, style, context, *limits, **options)
    layout, *measures = _lines[key]
    return copy(layout), *measures


def _strut(style: Any) -> Any:
    """A line's height and baseline, which WeasyPrint looks up by a key that is slow to make."""
    if not hasattr(style, "strut"):
        style.strut = strut(style)
    return style.strut


searchable.install()
TAGS[LINE] = _draw_line
inline.strut = _strut
inline.split_first_line = preferred.split_first_line = _first_line
