"""Marks which runs of a paragraph go right to left. Word orders text by these marks, not by its letters."""

import re
from copy import deepcopy
from itertools import groupby, islice
from typing import Any

from docx.oxml.ns import qn

from reportgen.render.formats.word.xml import element

PERSIAN = "\u0600-\u06ff\ufb50-\ufefc"
LATIN = "A-Za-z\u00c0-\u024f"
ISOLATES = "\u2066\u2067\u2068\u2069"  # Word ignores them, and would draw them as boxes
LATIN_STRETCH = re.compile(
    "\u2066[^\u2069]*\u2069"  # whatever is isolated as left to right
    r"|\u200e−?[\d٫٬]+٪?"  # a number whose sign must stay on its side
    rf"|[{LATIN}0-9](?:[^{PERSIAN}\u2066]*[{LATIN}0-9])?"  # up to the last Latin letter before a Persian one
)
PERSIAN_STRETCH = re.compile(rf"[{PERSIAN}](?:[^{LATIN}]*[{PERSIAN}])?")


def is_right_to_left(text: str, page_rtl: bool) -> bool:
    """Returns a paragraph's direction: the page's, unless all its letters are of the other script."""
    has_persian, has_latin = (bool(re.search(f"[{script}]", text)) for script in (PERSIAN, LATIN))
    return page_rtl if has_persian == has_latin else has_persian


def mark_directions(paragraph: Any, rtl: bool) -> None:
    """Cuts the paragraph's runs wherever the direction changes, and marks those that go right to left.

    Direction is found over the whole paragraph, since a stretch of Latin may be part bold or part link.
    """
    runs = [run for run in paragraph.iter(qn("w:r")) if run.text]
    texts = [run.text for run in runs]
    letters = zip("".join(texts), _directions("".join(texts), rtl), strict=True)
    for run, text in zip(runs, texts, strict=True):
        shown = [pair for pair in islice(letters, len(text)) if pair[0] not in ISOLATES]
        for is_rtl, stretch in groupby(shown, key=lambda pair: pair[1]):
            piece = deepcopy(run)
            piece.text = "".join(letter for letter, _ in stretch)
            if is_rtl:
                piece.rPr.append(element("rtl"))
            run.addprevious(piece)
        run.getparent().remove(run)


def _directions(text: str, rtl: bool) -> list[bool]:
    """Returns, for each letter, whether it goes from right to left."""
    directions = [rtl] * len(text)
    for stretch in (LATIN_STRETCH if rtl else PERSIAN_STRETCH).finditer(text):
        start, end = stretch.span()
        # A bracket that opens within the stretch closes within it too.
        if stretch[0].count("(") > stretch[0].count(")") and text.startswith(")", end):
            end += 1
        directions[start:end] = [not rtl] * (end - start)
    return directions
