"""An answer's picture: bars by activity beside a map of the provinces, as plain SVG."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil, sqrt

from reportgen.inputs.iran import IranProvince
from reportgen.render.charts.canvas import BLUE, INK, MUTED, ORANGE, PALE_BLUE, STEPS, Canvas, Drawing
from reportgen.render.charts.map import MAP_FILE, outlines
from reportgen.render.charts.plain_svg import MAP_BORDER, svg_text
from reportgen.render.language.voice import Voice

FALL_STEPS = ("#fdf5ec", "#f9e0c4", "#f0b878", "#c9640f", "#7a3a04")
PALE_ORANGE = "#f3cda3"
UNSHADED = "#c4c9ce"  # a province without a figure
LISTED = 5  # the provinces named beside a map
# In pixels: between the panels, a line of a heading, a bar's row, and the type.
GAP, LINE, ROW, TYPE_SIZE = 28, 15, 23, 11
MAP_PART, LABEL_PART = 0.6, 0.44  # of a panel's width
HEADING_PART = 0.93  # of it too, since a heading is measured in regular type and set in bold


@dataclass(frozen=True)
class EffectBar:
    label: str
    value: float
    most: float  # drawn paler, beyond the value
    text: str


@dataclass(frozen=True)
class BarPanel:
    heading: str
    bars: Sequence[EffectBar]


@dataclass(frozen=True)
class ShadedPlace:
    place: IranProvince
    value: float
    text: str


@dataclass(frozen=True)
class MapPanel:
    heading: str
    places: Sequence[ShadedPlace]  # the largest change first

    @classmethod
    def of(
        cls, heading: str, values: Mapping[IranProvince, float], written: Callable[[float], str]
    ) -> "MapPanel":
        ranked = sorted(values.items(), key=lambda item: -abs(item[1]))
        return cls(heading, [ShadedPlace(place, value, written(value)) for place, value in ranked])

    def colour(self, value: float) -> str:
        """Returns the shade. It goes by square roots, so that the largest change does not blank the rest."""
        size = sqrt(abs(value))
        most, least = sqrt(abs(self.places[0].value)), sqrt(abs(self.places[-1].value))
        step = ceil(len(STEPS) * ((size - least) / (most - least))) - 1 if most > least else 0
        return (FALL_STEPS if value < 0 else STEPS)[max(step, 0)]


def side_by_side(canvas: Canvas, panels: Sequence[BarPanel | MapPanel]) -> Drawing:
    """Draws the panels in a row, each under its heading."""
    width = (canvas.width - GAP * (len(panels) - 1)) / len(panels)
    headings = [canvas.wrap(panel.heading, width * HEADING_PART, size=TYPE_SIZE) for panel in panels]
    top = LINE * max(map(len, headings)) + LINE / 2
    parts, bottom = [], top
    for number, (panel, heading) in enumerate(zip(panels, headings, strict=True)):
        pen = _PanelPen(canvas, number * (width + GAP), width)
        parts += [pen.text(0, LINE * row - 3, line, bold=True) for row, line in enumerate(heading, 1)]
        drawn, height = pen.bars(panel, top) if isinstance(panel, BarPanel) else pen.map(panel, top)
        parts, bottom = [*parts, *drawn], max(bottom, top + height)
    described = ". ".join(_in_words(canvas, panel) for panel in panels)
    return Drawing(f'<svg viewBox="0 0 {canvas.width} {bottom + 4:.0f}">{"".join(parts)}</svg>', described)


def listed(voice: Voice, panel: BarPanel | MapPanel) -> list[tuple[str, str]]:
    """Returns the panel's names, each with its figure."""
    if isinstance(panel, BarPanel):
        return [(bar.label, bar.text) for bar in panel.bars]
    return [(voice.text(shaded.place.name), shaded.text) for shaded in panel.places[:LISTED]]


def _in_words(canvas: Canvas, panel: BarPanel | MapPanel) -> str:
    items = (f"{name} {figure}" for name, figure in listed(canvas.voice, panel))
    return f"{panel.heading}: {canvas.voice.with_semicolons(items)}"


@dataclass(frozen=True)
class _PanelPen:
    """Draws within one panel. Offsets run along the reading direction, from the panel's start."""

    canvas: Canvas
    start: float
    width: float

    def text(self, offset: float, y: float, words: str, bold: bool = False, colour: str = INK) -> str:
        anchor = "end" if self.canvas.voice.rtl else "start"
        weight = "bold" if bold else "normal"
        return svg_text(self._x(offset), y, words, anchor, TYPE_SIZE, colour, weight)

    def bars(self, panel: BarPanel, top: float) -> tuple[list[str], float]:
        """Returns the SVG of the bars, and their height."""
        canvas, label_width = self.canvas, self.width * LABEL_PART
        room = (
            self.width
            - label_width
            - max(canvas.measure(bar.text, TYPE_SIZE) for bar in panel.bars)
            - TYPE_SIZE
        )
        longest = max(max(abs(bar.value), abs(bar.most)) for bar in panel.bars)
        parts = []
        for row, bar in enumerate(panel.bars):
            middle, lines = top + ROW * (row + 0.5), canvas.wrap(bar.label, label_width - 6, size=TYPE_SIZE)
            parts += [
                self.text(0, middle + 4 + TYPE_SIZE * (index - (len(lines) - 1) / 2), line)
                for index, line in enumerate(lines)
            ]
            whole, solid = (room * abs(end) / longest for end in (bar.most, bar.value))
            parts += [
                self._box(label_width, whole, middle, PALE_ORANGE if bar.most < 0 else PALE_BLUE),
                self._box(label_width, solid, middle, ORANGE if bar.value < 0 else BLUE),
                self.text(label_width + max(whole, solid) + 5, middle + 4, bar.text),
            ]
        return parts, ROW * len(panel.bars)

    def map(self, panel: MapPanel, top: float) -> tuple[list[str], float]:
        """Returns the SVG of the map and of the list beside it, and their height."""
        voice = self.canvas.voice
        iran = outlines(voice.templates.path(MAP_FILE))
        width = min(self.width, self.canvas.width / 2) * MAP_PART
        scale = width / iran.width
        colours = {shaded.place.hasc: panel.colour(shaded.value) for shaded in panel.places}
        paths = "".join(
            f'<path fill="{colours.get(shape.code, UNSHADED)}" d="{shape.path}"/>' for shape in iran.shapes
        )
        left = min(self._x(0), self._x(width))
        style = f'stroke="{MAP_BORDER}" stroke-width="0.9" stroke-linejoin="round"'
        parts = [f'<g transform="translate({left:.1f},{top:.1f}) scale({scale:.4f})" {style}>{paths}</g>']
        for row, shaded in enumerate(panel.places[:LISTED]):
            y = top + 2 * LINE * row + TYPE_SIZE
            name = self.canvas.wrap(voice.text(shaded.place.name), self.width - width - 22, 1, TYPE_SIZE)[0]
            parts += [
                self._box(width + 6, 10, y - 4, panel.colour(shaded.value)),
                self.text(width + 22, y, name),
                self.text(width + 22, y + TYPE_SIZE + 2, shaded.text, colour=MUTED),
            ]
        return parts, max(iran.height * scale, 2 * LINE * LISTED)

    def _x(self, offset: float) -> float:
        return self.canvas.along(self.start + offset, self.canvas.width)

    def _box(self, offset: float, length: float, middle: float, colour: str) -> str:
        left = min(self._x(offset), self._x(offset + length))
        return f'<rect x="{left:.1f}" y="{middle - 6:.1f}" width="{length:.1f}" height="12" fill="{colour}"/>'
