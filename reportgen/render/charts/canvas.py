"""What all charts share: the palette, measured and wrapped labels, a legend, and the frame."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

import altair as alt
import uharfbuzz

from reportgen.render.language.voice import Voice

WIDE, NARROW = 660, 320
FONT = "Vazirmatn"
# Blue against orange stays distinct under the common kinds of colour blindness.
BLUE, MID_BLUE, PALE_BLUE, ORANGE, GREY = "#1b5a87", "#5f9bc4", "#b9d4e7", "#c9640f", "#9aa5ae"
INK, MUTED, RULE = "#1c2733", "#55616d", "#dde3e8"
STEPS = ("#f1f6fa", "#d3e4f0", "#9ec3dd", "#34739f", "#134568")
RIGHT_TO_LEFT, POP_DIRECTION = "\u202b", "\u202c"
# How much of a label's width lies before its position, by its SVG text-anchor.
ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}
CONFIG = {
    "font": FONT,
    "background": "transparent",
    "view": {"stroke": None},
    "axis": {"labelColor": MUTED, "labelFontSize": 11, "gridColor": RULE, "domain": False, "ticks": False},
}

alt.utils.schemapi.disable_debug_mode()  # validating each object as it is made takes most of a chart's time


@dataclass(frozen=True)
class Label:
    """One line of text, placed in pixels from the plot's top left corner."""

    x: float
    y: float
    text: str
    align: str = "left"
    size: float = 12
    color: str = INK
    weight: str = "normal"


@dataclass(frozen=True)
class Framed:
    """Altair layers in a frame of an exact size, with the labels that go over them."""

    layers: Sequence[Any]
    labels: Sequence[Label]
    width: float
    height: float
    padding: dict[str, float]

    def spec(self) -> dict[str, Any]:
        """As `alt.layer` would give it, without its repeated copying of every layer."""
        datasets: dict[str, Any] = {}
        context = {"top_level": False, "datasets": datasets}
        return {
            "layer": [layer.to_dict(validate=False, context=context) for layer in self.layers],
            "datasets": datasets,
            "width": self.width,
            "height": self.height,
            "autosize": {"type": "none"},
            "padding": self.padding,
            "config": CONFIG,
        }


@dataclass(frozen=True)
class Drawing:
    """A chart before it is rendered."""

    chart: Framed | str  # or ready SVG, styled by its attributes, each <text> on one line
    description: str  # its content in words, for those who cannot see it


@dataclass(frozen=True)
class Key:
    """One entry of a legend."""

    label: str
    color: str
    shape: str = "square"


TICK = "M-0.15,-1.2H0.15V1.2H-0.15Z"


@dataclass(frozen=True)
class Canvas:
    """The space in which a chart is drawn: its width in pixels, and its language's direction and font."""

    voice: Voice
    width: int
    font_file: Path

    @property
    def narrow(self) -> bool:
        return self.width < WIDE

    @property
    def size(self) -> float:
        return 11 if self.narrow else 12

    @property
    def start(self) -> str:
        return "right" if self.voice.rtl else "left"

    @property
    def end(self) -> str:
        return "left" if self.voice.rtl else "right"

    def along(self, offset: float, length: float) -> float:
        """Returns the x of a point this far along the reading direction, in a plot of this length."""
        return length - offset if self.voice.rtl else offset

    def measure(self, text: str, size: float | None = None) -> float:
        """Returns the width of a text in pixels."""
        return text_width(text, self.font_file) * (size or self.size)

    def wrap(self, text: str, width: float, most_lines: int = 2, size: float | None = None) -> list[str]:
        """Returns the text in lines of at most this width. What does not fit ends in an ellipsis."""
        lines: list[str] = []
        # A line may break after a space or a hyphen, but not at a no-break space.
        for word in re.findall(r"[^ -]*-|[^ -]* ?", re.sub(r"[ \t\r\n]+", " ", text)):
            if lines and (
                len(lines) == most_lines or self.measure((lines[-1] + word).strip(), size) <= width
            ):
                lines[-1] += word
            elif word.strip():
                lines.append(word)
        return [self._clipped(line.strip(), width, size) for line in lines] or [""]

    def block(
        self, lines: Sequence[str], x: float, y: float, align: str, size: float | None = None, **style: str
    ) -> list[Label]:
        """Returns a label for each line, stacked around y."""
        size = size or self.size
        top = y - (len(lines) - 1) * (size + 1.5) / 2
        return [
            Label(x, top + row * (size + 1.5), line, align, size, **style) for row, line in enumerate(lines)
        ]

    def finish(
        self,
        layers: Sequence[Any],
        labels: Sequence[Label],
        height: float,
        *,
        left: float = 0,
        right: float = 0,
        top: float = 2,
        bottom: float = 2,
        legend: Sequence[Key] = (),
    ) -> Framed:
        """Returns the chart at exactly this canvas's width, with these margins and the legend above it."""
        swatches, legend_labels, legend_height = self._legend(legend, left, top)
        padding = {"left": left, "right": right, "top": top + legend_height, "bottom": bottom}
        width = self.width - left - right
        return Framed([*layers, *swatches], [*labels, *legend_labels], width, height, padding)

    def _clipped(self, line: str, width: float, size: float | None) -> str:
        if self.measure(line, size) <= width:
            return line
        line = line[: int(width)]  # no letter is narrower than a pixel
        while len(line) > 1 and self.measure(f"{line}…", size) > width:
            line = line[:-1]
        return f"{line.rstrip()}…"

    def _legend(self, keys: Sequence[Key], left: float, top: float) -> tuple[list[Any], list[Label], float]:
        """Returns the legend's layer of swatches, its labels, and its height."""
        if not keys:
            return [], [], 0
        offset, row, places = 0.0, 0, []
        for key in keys:
            length = 18 + self.measure(key.label, 11)
            if offset and offset + length > self.width:
                offset, row = 0, row + 1
            places.append((key, offset, row))
            offset += length + 16
        height = 18 * (row + 1) + 8
        swatches, labels = [], []
        for key, offset, row in places:
            y = 18 * row + 9 - height - top
            swatches.append({"x": self.along(offset + 6, self.width) - left, "y": y, **asdict(key)})
            labels.append(
                Label(self.along(offset + 17, self.width) - left, y, key.label, self.start, 11, MUTED)
            )
        layer = chart_of(swatches).mark_point(
            filled=True, size=95, opacity=1, aria=False, **from_data("x", "y", "shape", fill="color")
        )
        return [layer], labels, height


def chart_of(rows: Sequence[dict[str, Any]]) -> Any:
    """Returns an Altair chart of these rows. Encode it with channel objects: strings are slow to read."""
    return alt.Chart({"values": list(rows)}).encode()  # Vega-Lite wants an encoding, if only an empty one


def from_data(*same: str, **renamed: str) -> dict[str, Any]:
    """Returns mark properties that are read from each row as they are, without a scale."""
    return {
        name: {"expr": f"datum.{field}"}
        for name, field in (dict(zip(same, same, strict=True)) | renamed).items()
    }


def in_pixels(*channels: str) -> dict[str, Any]:
    """Returns positions that are read from each row as pixels, for marks that need an encoding."""
    return {
        channel: getattr(alt, f"{channel.upper()}Value")(expression)
        for channel, expression in from_data(*channels).items()
    }


# Labels are measured thousands of times, so the font is taken not to change while the program runs.
@cache
def text_width(text: str, font_file: Path) -> float:
    """Returns a text's width in ems. It is shaped, since Persian letters are narrower joined than apart."""
    font, buffer = _font(font_file), uharfbuzz.Buffer()
    buffer.add_str(text or " ")
    buffer.guess_segment_properties()
    uharfbuzz.shape(font, buffer)
    return sum(position.x_advance for position in buffer.glyph_positions) / font.face.upem


@cache
def _font(font_file: Path) -> Any:
    return uharfbuzz.Font(uharfbuzz.Face(font_file.read_bytes()))
