"""What a name covers, in national activities and in parts of them."""

from collections.abc import Iterable
from dataclasses import dataclass

# An activity's id, and the ISIC code of a part of it or "" for all of it. A longer code is a smaller part.
Piece = tuple[str, str]
Pieces = frozenset[Piece]


@dataclass(frozen=True)
class Coverage:
    """What a name covers for certain, and what it may cover, since classifications differ."""

    certain: Pieces  # under every reading
    possible: Pieces  # under some reading

    @classmethod
    def of(cls, activities: Iterable[str], part: str = "") -> "Coverage":
        pieces = frozenset((id, part) for id in activities)
        return cls(pieces, pieces)

    @property
    def activities(self) -> frozenset[str]:
        """Those that it covers for certain, wholly or in part."""
        return activities_of(self.certain)

    def without(self, activities: set[str]) -> "Coverage":
        return Coverage(
            frozenset((id, part) for id, part in self.certain if id not in activities),
            frozenset((id, part) for id, part in self.possible if id not in activities),
        )


def activities_of(pieces: Iterable[Piece]) -> frozenset[str]:
    return frozenset(id for id, _ in pieces)


def common(first: Pieces, second: Pieces) -> Pieces:
    """The pieces that lie in both: of an activity and a part of it, the part."""
    shared = activities_of(first) & activities_of(second)
    others = [piece for piece in second if piece[0] in shared]
    return frozenset(
        (id, max(part, other))
        for id, part in first
        if id in shared
        for other_id, other in others
        if id == other_id and (part.startswith(other) or other.startswith(part))
    )


def contains(whole: Pieces, part: Pieces) -> bool:
    """Whether every piece of `part` is one of `whole`, or lies within one."""
    return all(any((id, code[:size]) in whole for size in range(len(code) + 1)) for id, code in part)


def reconciled(readings: Iterable[Coverage]) -> Coverage | None:
    """What a name covers that has all these readings. None if they have nothing in common."""
    first, *others = readings
    certain, possible = first.certain, first.possible
    for other in others:
        certain, possible = common(certain, other.certain), possible | other.possible
    return Coverage(certain, possible) if certain else None


def joined(parts: list[Coverage]) -> Coverage | None:
    """What they cover together. None if there are none."""
    certain = frozenset(piece for each in parts for piece in each.certain)
    return Coverage(certain, certain.union(*(each.possible for each in parts))) if parts else None
