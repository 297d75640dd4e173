"""Provinces' names on the map: as many as fit without covering one another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from reportgen.render.charts.map import Outlines

LONGEST_LINE = 5.0  # in ems; a longer name is broken between words
LEADING, BASELINE = 1.15, 0.9  # in ems: a line's height, and its baseline below its top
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
    taken: list[tuple[float, float, float, float]] = []  # each box's middle, half width and half height
    labels = []
    named = [(names[shape.code], shape.centre) for shape in outlines.shapes if shape.code in names]
    for name, (middle_x, middle_y) in sorted(named, key=lambda pair: ems(pair[0])):
        lines = _lines(name, ems)
        half_width, half_height = size * max(map(ems, lines)) / 2, size * LEADING * len(lines) / 2
        for right, lower in NUDGES:
            x = min(max(middle_x + size * right, half_width), outlines.width - half_width)
            y = middle_y + size * lower
            is_clear = all(
                abs(x - other_x) > half_width + other_half_width
                or abs(y - other_y) > half_height + other_half_height
                for other_x, other_y, other_half_width, other_half_height in taken
            )
            if is_clear:
                taken.append((x, y, half_width, half_height))
                labels += [
                    MapLabel(round(x, 1), round(y - half_height + size * (LEADING * row + BASELINE), 1), line)
                    for row, line in enumerate(lines)
                ]
                break
    return labels


def _lines(name: str, ems: Callable[[str], float]) -> list[str]:
    """Returns the name on one line, or on the two that are most alike in width."""
    words = name.split()
    if len(words) < 2 or ems(name) <= LONGEST_LINE:
        return [name]
    breaks = [[" ".join(words[:cut]), " ".join(words[cut:])] for cut in range(1, len(words))]
    return min(breaks, key=lambda lines: max(map(ems, lines)))
