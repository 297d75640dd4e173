"""Finds room for a point's label, clear of other labels, points and lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, dist, hypot, pi, sin

NEAR = (8, 16, 26)  # pixels from the point
FAR = (38, 52, 70, 90)
# In sixteenths of a turn, the preferred first: right, left, above, below, the corners, then the rest.
DIRECTIONS = [
    (cos(turn * pi / 8), sin(turn * pi / 8)) for turn in (0, 8, 12, 4, 14, 2, 10, 6, *range(1, 16, 2))
]
POINT_RADIUS = 5
NEARLY_STRAIGHT = 0.3  # a direction's part along an axis, below which the label is centred on that axis
STEP = 5  # pixels between the boxes along a line


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    def overlaps(self, other: "Box", gap: float = 0) -> bool:
        return (
            self.left - gap < other.left + other.width
            and other.left - gap < self.left + self.width
            and self.top - gap < other.top + other.height
            and other.top - gap < self.top + self.height
        )

    def nearest(self, x: float, y: float) -> tuple[float, float]:
        """Returns the box's point that is nearest to (x, y)."""
        return min(max(x, self.left), self.left + self.width), min(max(y, self.top), self.top + self.height)


class Placer:
    """Places labels one by one, remembering the room that each has taken."""

    def __init__(self, width: float, height: float, points: Sequence[tuple[float, float]]) -> None:
        self._width, self._height = width, height
        size = 2 * POINT_RADIUS
        self._marks = [Box(x - POINT_RADIUS, y - POINT_RADIUS, size, size) for x, y in points]
        self._labels: list[Box] = []
        self._guides: list[Box] = []
        self._points = points

    def reserve(self, box: Box) -> None:
        """Keeps labels out of this box."""
        self._labels.append(box)

    def avoid(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        """Keeps labels off the line between these points, where they can be."""
        self._guides += _steps(start, end)

    def place(self, x: float, y: float, width: float, height: float, insist: bool) -> Box | None:
        """Returns the nearest free place for a point's label, or None.

        With `insist` the label may be led far away, and as a last resort lie over a guide line.
        """
        distances = NEAR + FAR if insist else NEAR
        tries = [(distance, True) for distance in distances]
        if insist:
            tries += [(distance, False) for distance in distances]
        for distance, must_be_tidy in tries:
            for across, down in DIRECTIONS:
                left = x + across * distance - width * (1 - _side(across)) / 2
                top = y + down * distance - height * (1 - _side(down)) / 2
                box = Box(left, top, width, height)
                leader = _steps((x, y), box.nearest(x, y))
                if self._is_free(box, leader) and (not must_be_tidy or self._is_tidy(box, x, y, insist)):
                    self._labels.append(box)
                    self._marks += leader
                    return box
        return None

    def _is_tidy(self, box: Box, x: float, y: float, insist: bool) -> bool:
        """Whether the label is off the guide lines, on its point's side, and clear of other points."""
        near = box.nearest(x, y)
        reach = Box(min(x, near[0]), min(y, near[1]), abs(x - near[0]), abs(y - near[1]))
        crowded = any(
            dist(point, box.nearest(*point)) < 2 * POINT_RADIUS for point in self._points if point != (x, y)
        )
        if crowded or any(box.overlaps(step, gap=2) for step in self._guides):
            return False
        return insist or not any(reach.overlaps(step, gap=2) for step in self._guides)

    def _is_free(self, box: Box, leader: Sequence[Box]) -> bool:
        """Whether the label is inside the plot and covers nothing, and its leader crosses no label."""
        inside = 2 <= box.left <= self._width - box.width and 0 <= box.top <= self._height - box.height - 2
        return (
            inside
            and not any(box.overlaps(label, gap=3) for label in self._labels)
            and not any(box.overlaps(mark) for mark in self._marks)
            and not any(step.overlaps(label) for step in leader for label in self._labels)
        )


def _side(component: float) -> int:
    """Returns -1, 0 or 1: whether a direction leads back, hardly at all, or forward along one axis."""
    if abs(component) < NEARLY_STRAIGHT:
        return 0
    return 1 if component > 0 else -1


def _steps(start: tuple[float, float], end: tuple[float, float]) -> list[Box]:
    """Returns small boxes along a line, which stand in for it in tests of overlap."""
    x, y = start
    across, down = end[0] - x, end[1] - y
    count = int(hypot(across, down) / STEP)
    return [Box(x + across * step / count, y + down * step / count, 1, 1) for step in range(1, count)]
