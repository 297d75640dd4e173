"""What a name covers, in national activities and in parts of them."""

from collections.abc import Iterable
from dataclasses import dataclass

# An activity's id, and the ISIC code of a part of it or "" for all of it. A longer code is a smaller part.
Piece = tuple[str, str]
Pieces = frozenset[Piece]


@dataclass(frozen=True)
class Meaning:
    """One name covers more in one classification than another. The other lines of a file settle how much."""

    core: Pieces  # under every reading
    reach: Pieces  # under some reading

    @classmethod
    def of(cls, activities: Iterable[str]) -> "Meaning":
        pieces = frozenset((id, "") for id in activities)
        return cls(pieces, pieces)


def activities_of(pieces: Iterable[Piece]) -> frozenset[str]:
    return frozenset(id for id, _ in pieces)


def common(first: Pieces, second: Pieces) -> Pieces:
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
    return all(any((id, code[:size]) in whole for size in range(len(code) + 1)) for id, code in part)


def reconciled(readings: Iterable[Meaning]) -> Meaning | None:
    """None if the readings have nothing in common."""
    first, *others = readings
    core, reach = first.core, first.reach
    for other in others:
        core, reach = common(core, other.core), reach | other.reach
    return Meaning(core, reach) if core else None
