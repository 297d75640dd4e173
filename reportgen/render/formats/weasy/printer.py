"""Lays out a page with WeasyPrint, which may load the site's assets and nothing else."""

import logging
import os
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any
from urllib.parse import unquote

from weasyprint import CSS, HTML
from weasyprint.css.counters import CounterStyle
from weasyprint.html import UA
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reportgen.render.formats.assets import media_type
from reportgen.render.formats.pdf_links import as_written
from reportgen.render.formats.weasy.svg_text import with_shaped_lines

BASE = "https://site.invalid/"
CHART = re.compile(r'<svg [^>]*role="img" aria-label="([^"]*)".*?</title></svg>', re.DOTALL)
FONT_FACE = re.compile(r"@font-face[^}]*")
# What needs the default styles that `_plain_defaults` leaves out.
RARE_CSS = re.compile(r"footnote|note\(|list-item|@import|<link|<summary")

logging.getLogger("fontTools").setLevel(logging.ERROR)


def print_pdf(html: str, assets: Mapping[str, bytes]) -> bytes:
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")  # fonts are stamped with it, and builds must be identical
    document = laid_out(html, assets)
    for page in document.pages:
        page.links = [(kind, as_written(target), *place) for kind, target, *place in page.links]
    return document.write_pdf(pdf_tags=True)


def laid_out(html: str, assets: Mapping[str, bytes]) -> Any:
    """Returns WeasyPrint's document: the pages, with every box in its place."""
    files = dict(assets)

    def as_picture(chart: re.Match[str]) -> str:
        """Left in the page, each of a chart's shapes would be parsed as HTML and given a style."""
        name = f"charts/{len(files)}.svg"
        files[name] = with_shaped_lines(chart[0]).encode()
        return f'<img class="drawn" src="{name}" alt="{chart[1]}">'

    kind = HTML if RARE_CSS.search(html) else _PlainHTML
    page = kind(string=CHART.sub(as_picture, html), base_url=BASE, url_fetcher=_AssetsOnly(files))
    font_files = tuple(item for item in assets.items() if "font" in media_type(item[0]))
    return page.render(font_config=_fonts(tuple(FONT_FACE.findall(html)), font_files))


@lru_cache(maxsize=1)
def _fonts(faces: tuple[str, ...], font_files: tuple[tuple[str, bytes], ...]) -> Any:
    """Returns one configuration for all documents with these fonts, so that each is loaded only once."""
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
