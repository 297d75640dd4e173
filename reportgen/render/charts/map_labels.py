"""Provinces' names on the map: as many as fit without covering one another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from reportgen.render.charts.map import Outlines

LONGEST_LINE = 5.0  # in ems; a longer name is broken between words
LEADING = 1.15
# Steps to try from the province's middle, in ems.
NUDGES = ((0, 0), (0, -0.6), (0, 0.6), (-0.6, 0), (0.6, 0))


@dataclass(frozen=True)
class MapLabel:
    x: float
    y: float  # of the baseline
    text: str


def map_labels(
    outlines: Outlines, names: Mapping[str, str], size: float, ems: Callable[[str], float]
) -> list[MapLabel]:
    """Returns the names that fit. Short ones are placed first, since a long one would keep out several."""
    taken: list[tuple[float, float, float, float]] = []
    labels = []
    named = [(names[shape.code], shape.centre) for shape in outlines.shapes if shape.code in names]
    for name, (middle_x, middle_y) in sorted(named, key=lambda each: ems(each[0])):
        lines = _lines(name, ems)
        across, down = size * max(map(ems, lines)) / 2, size * LEADING * len(lines) / 2
        for right, lower in NUDGES:
            x = min(max(middle_x + size * right, across), outlines.width - across)
            y = middle_y + size * lower
            if all(abs(x - at_x) > across + w or abs(y - at_y) > down + h for at_x, at_y, w, h in taken):
                taken.append((x, y, across, down))
                labels += [
                    MapLabel(round(x, 1), round(y - down + size * (LEADING * row + 0.9), 1), line)
                    for row, line in enumerate(lines)
                ]
                break
    return labels


def _lines(name: str, ems: Callable[[str], float]) -> list[str]:
    words = name.split()
    if len(words) < 2 or ems(name) <= LONGEST_LINE:
        return [name]
    breaks = [[" ".join(words[:cut]), " ".join(words[cut:])] for cut in range(1, len(words))]
    return min(breaks, key=lambda lines: max(map(ems, lines)))
