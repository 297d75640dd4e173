"""Saves WeasyPrint from doing the same work twice. A test holds that the PDF is the same without any of it.

Laying out PDFs is most of a build, and most of a report is tables, whose cells share a few styles and sizes.
"""

import re
from collections.abc import Iterator
from math import inf
from operator import itemgetter
from sys import intern
from typing import Any

import tinyhtml5.inputstream
from weasyprint.css.properties import INITIAL_VALUES
from weasyprint.formatting_structure import boxes
from weasyprint.layout import block, inline, preferred, table
from weasyprint.layout.float import avoid_collisions
from weasyprint.layout.percent import resolve_percentages
from weasyprint.text.ffi import ffi, gobject, pango
from weasyprint.text.line_break import Layout, split_first_line, strut

# All that shaping and breaking a line read from a style.
TEXT_STYLE = itemgetter(
    *("direction", "lang", "white_space", "tab_size", "letter_spacing", "word_spacing", "word_break"),
    *("overflow_wrap", "hyphens", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone"),
    "text_decoration_line",
    *(name for name in INITIAL_VALUES if name.startswith("font_")),
)
SIDES = ("top", "right", "bottom", "left")
BORDERS = tuple(f"border_{side}_width" for side in SIDES)
# All that `resolve_percentages` sets on a box.
SIZES = (
    *BORDERS,
    *(f"{space}_{side}" for space in ("margin", "padding") for side in SIDES),
    *(f"{limit}{length}" for limit in ("", "min_", "max_") for length in ("width", "height")),
)
# Nothing changes the styles of these during layout, as flex and grid do those of their items.
STEADY_BOXES = (boxes.LineBox, boxes.InlineBox, boxes.TableCellBox, boxes.TableRowBox)
MOST_LINES_REMEMBERED = 40_000

REPLACED: list[tuple[Any, str, Any]] = []  # the originals, for comparing with
_set_up_layout = Layout.setup
ffi.cdef("PangoLayout *pango_layout_copy(PangoLayout *layout);")


def replacements() -> Iterator[tuple[Any, str, Any]]:
    """Yields each part of WeasyPrint that is replaced: its owner, its name, and what takes its place."""
    yield Layout, "setup", _set_up_from_a_copy
    yield inline, "strut", _strut
    yield inline, "avoid_collisions", _place_line
    for module in (inline, preferred):
        yield module, "split_first_line", first_line
    for module in (block, inline, table):
        yield module, "resolve_percentages", _resolve_sizes
    yield tinyhtml5.inputstream, "characters_until_regex", _Patterns()


def install() -> None:
    for owner, name, replacement in replacements():
        REPLACED.append((owner, name, getattr(owner, name, None)))
        setattr(owner, name, replacement)


def first_line(text: str, style: Any, context: Any, *limits: Any, **options: Any) -> tuple[Any, ...]:
    """Returns the first line of a text, from memory if it can: reports share most of their words."""
    lines = vars(style.font_config).setdefault("known_lines", {})
    key = text, _text_key(style), limits, tuple(options.items())
    if key not in lines:
        if len(lines) >= MOST_LINES_REMEMBERED:
            lines.clear()
        lines[key] = split_first_line(text, style, context, *limits, **options)
    layout, *measures = lines[key]
    own = object.__new__(Layout)  # drawing changes it, so each line has its own
    vars(own).update(vars(layout))
    return own, *measures


def _text_key(style: Any) -> str:
    if "text_key" not in vars(style):
        style.text_key = intern(repr(TEXT_STYLE(style)))
    return style.text_key


def _set_up_from_a_copy(layout: Any, style: Any) -> None:
    """Copies an empty Pango layout of the same style, where WeasyPrint would find its font afresh."""
    empty = vars(style.font_config).setdefault("empty_layouts", {})
    key = _text_key(style)
    if key not in empty:
        empty[key] = object.__new__(Layout)
        _set_up_layout(empty[key], style)
        del empty[key].style  # or it would keep a whole document alive
    vars(layout).update(vars(empty[key]))
    layout.style = style
    layout.layout = ffi.gc(pango.pango_layout_copy(layout.layout), gobject.g_object_unref)


def _strut(style: Any) -> Any:
    """Returns a line's height and baseline, which WeasyPrint looks up by a key that is slow to make."""
    if "strut" not in vars(style):
        style.strut = strut(style)
    return style.strut


def _place_line(context: Any, line: Any, container: Any, outer: bool = True) -> tuple[float, float, float]:
    """Returns where a line starts and how wide it may be.

    WeasyPrint lays out a line again if it comes out taller than expected, in case it now meets a float. In
    right-to-left text it does so even with no floats, so then the line is expected to be endlessly tall.
    """
    place = avoid_collisions(context, line, container, outer)
    if not context.excluded_shapes and isinstance(line, boxes.LineBox) and line.width == line.height == 0:
        line.height = inf
    return place


def _resolve_sizes(box: Any, containing_block: Any) -> None:
    """Gives a box its margins, padding and size: those of the last with its style in as large a container."""
    if not isinstance(box, STEADY_BOXES) or not isinstance(containing_block, boxes.Box):
        resolve_percentages(box, containing_block)
        return
    known, own = vars(box.style).setdefault("known_sizes", {}), vars(box)
    key = (
        containing_block.width,
        containing_block.height,
        *map(own.get, BORDERS),
    )  # a table may have set its borders
    if key in known:
        own.update(known[key])
    else:
        resolve_percentages(box, containing_block)
        known[key] = {name: getattr(box, name) for name in SIZES}


class _Patterns(dict[tuple[Any, bool], re.Pattern[str]]):
    """The HTML parser's patterns for runs of characters. It keeps its own under keys that it never tries."""

    def __missing__(self, key: tuple[Any, bool]) -> re.Pattern[str]:
        characters, among_them = key
        listed = re.escape("".join(characters))
        self[key] = re.compile(f"[{listed}]+" if among_them else f"[^{listed}]+")
        return self[key]
