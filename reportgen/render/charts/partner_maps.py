"""Small maps that shade a province's partners by trade intensity. They are plain SVG, so quick to draw."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from math import dist

from reportgen.render.charts.canvas import INK, MUTED, ORANGE, STEPS, Canvas, Drawing
from reportgen.render.charts.map import Outlines, Point
from reportgen.render.charts.plain_svg import MAP_BORDER, svg_text

BREAKS = (0.8, 1.2, 1.5, 2.0)  # of trade intensity, between the five shades
UNKNOWN = "#ffffff"  # the fill of a province without a figure
GAP, HEADING, LINE, BADGE = 24, 24, 18, 7  # in pixels; a badge's is its radius
FIGURES_END = 0.85  # where a list's figures end, as a part of the panel's width


@dataclass(frozen=True)
class Shading:
    """A province on the map."""

    code: str
    name: str
    intensity: float


@dataclass(frozen=True)
class Panel:
    """One map, and the partners that are numbered on it and listed under it."""

    heading: str
    shadings: Sequence[Shading]
    named: Sequence[Shading]


def partner_maps(canvas: Canvas, panels: Sequence[Panel], outlines: Outlines, own: Shading) -> Drawing:
    """Returns the panels side by side under one legend, or one under another on a narrow canvas."""
    voice = canvas.voice
    width = canvas.width if canvas.narrow else (canvas.width - GAP * (len(panels) - 1)) / len(panels)
    most_named = max(len(panel.named) for panel in panels)
    height = HEADING + outlines.height * width / outlines.width + LINE * (most_named + 1)
    parts, top = _legend(canvas, own.name)
    for number, panel in enumerate(panels):
        along, down = (0.0, number * height) if canvas.narrow else (number * (width + GAP), 0.0)
        x = canvas.width - width - along if voice.rtl else along
        drawn = _panel(canvas, panel, outlines, own, width)
        parts.append(f'<g transform="translate({x:g},{top + down:g})">{drawn}</g>')
    bottom = top + height * (len(panels) if canvas.narrow else 1) - LINE / 2
    in_words = [
        f"{panel.heading}: " + voice.with_semicolons(_tip(canvas, partner) for partner in panel.named)
        for panel in panels
        if panel.named
    ]
    svg = f'<svg viewBox="0 0 {canvas.width} {bottom:.0f}">{"".join(parts)}</svg>'
    return Drawing(svg, ". ".join(in_words))


def _intensity_text(canvas: Canvas, shading: Shading) -> str:
    return canvas.voice.say("map.times", value=canvas.voice.number(shading.intensity, 1))


def _tip(canvas: Canvas, shading: Shading) -> str:
    return canvas.voice.say("format.with_value", name=shading.name, value=_intensity_text(canvas, shading))


def _panel(canvas: Canvas, panel: Panel, outlines: Outlines, own: Shading, width: float) -> str:
    """Returns one panel's SVG: its heading, its map with numbered badges, and the list of those."""
    voice, scale = canvas.voice, (width - 2) / outlines.width
    by_code = {shading.code: shading for shading in panel.shadings}

    def placed(point: Point) -> Point:
        return 1 + point[0] * scale, HEADING + point[1] * scale

    paths = []
    for shape in outlines.shapes:
        fill, tip = (ORANGE, own.name) if shape.code == own.code else (UNKNOWN, "")
        if shading := by_code.get(shape.code):
            fill, tip = STEPS[bisect_right(BREAKS, shading.intensity)], _tip(canvas, shading)
        title = f"<title>{escape(tip)}</title>" if tip else ""
        paths.append(f'<path fill="{fill}" d="{shape.path}">{title}</path>')
    start, end = ("end", "start") if voice.rtl else ("start", "end")
    parts = [
        svg_text(canvas.along(0, width), 14, panel.heading, start, size=13, weight="bold"),
        f'<g transform="translate(1,{HEADING}) scale({scale:.4f})" stroke="{MAP_BORDER}" stroke-width="0.7" '
        f'stroke-linejoin="round">{"".join(paths)}</g>',
        *(
            svg_text(*placed(point), voice.say(f"sea.{sea}"), "middle", size=9, colour=MUTED)
            for sea, point in outlines.seas.items()
            if voice.has(f"sea.{sea}")
        ),
    ]
    middles = {shape.code: placed(shape.centre) for shape in outlines.shapes}
    centres = _badge_centres(middles, [partner.code for partner in panel.named])
    for rank, named in enumerate(panel.named, start=1):
        number, y = voice.number(rank), HEADING + outlines.height * scale + LINE * (rank - 0.4)
        parts += [
            _badge(centres[named.code], number) if named.code in centres else "",
            _badge((canvas.along(BADGE + 1, width), y), number),
            svg_text(canvas.along(3 * BADGE, width), y + 4, named.name, start),
            svg_text(
                canvas.along(FIGURES_END * width, width),
                y + 4,
                _intensity_text(canvas, named),
                end,
                weight="bold",
            ),
        ]
    return "".join(parts)


def _badge_centres(centres: Mapping[str, Point], codes: Sequence[str]) -> dict[str, Point]:
    """Returns where each badge goes: at its centre, or moved clear of an earlier one."""
    places: dict[str, Point] = {}
    for code in codes:
        if code not in centres:
            continue
        x, y = centres[code]
        for other_x, other_y in places.values():
            gap = dist((x, y), (other_x, other_y))
            if 0 < gap < 2 * BADGE:
                x = other_x + (x - other_x) * 2 * BADGE / gap
                y = other_y + (y - other_y) * 2 * BADGE / gap
        places[code] = x, y
    return places


def _legend(canvas: Canvas, own: str) -> tuple[list[str], float]:
    """Returns the legend's shapes, and the height at which the maps can start."""
    voice = canvas.voice
    breaks = [voice.trimmed(value) for value in BREAKS]
    between = [voice.between(low, high) for low, high in pairwise(breaks)]
    first, last = voice.say("map.under", value=breaks[0]), voice.say("map.over", value=breaks[-1])
    parts, along, y = [], 0.0, 2.0
    for label, colour in [*zip([first, *between, last], STEPS, strict=True), (own, ORANGE)]:
        length = 16 + canvas.measure(label, 11)
        if along + length > canvas.width:
            along, y = 0, y + LINE
        x = canvas.along(along + 6, canvas.width) - 5.5
        parts += [
            f'<rect x="{x:.1f}" y="{y:g}" width="11" height="11" fill="{colour}" stroke="{MAP_BORDER}" '
            'stroke-width="0.5"/>',
            svg_text(
                canvas.along(along + 16, canvas.width), y + 9.5, label, "end" if voice.rtl else "start", 11
            ),
        ]
        along += length + 12
    return parts, y + LINE + 6


def _badge(centre: Point, number: str) -> str:
    x, y = centre
    ring = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{BADGE}" fill="#ffffff" stroke="{INK}" stroke-width="0.8"/>'
    return ring + svg_text(x, y + 3.5, number, "middle", size=10, weight="bold")
