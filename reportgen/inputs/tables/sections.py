"""ISIC Rev. 4 sections, from codes that are plainly that classification's or NACE Rev. 2's."""

import re
from collections.abc import Sequence

from reportgen.inputs.tables.layout import Item
from reportgen.sheets.names import normalise

_SPANS = (
    "A 1 3,B 5 9,C 10 33,D 35 35,E 36 39,F 41 43,G 45 47,H 49 53,I 55 56,J 58 63,K 64 66,L 68 68,M 69 75,"
    "N 77 82,O 84 84,P 85 85,Q 86 88,R 90 93,S 94 96,T 97 98,U 99 99"
)
_SECTIONS = {
    division: letter
    for letter, first, last in map(str.split, _SPANS.split(","))
    for division in range(int(first), int(last) + 1)
    if division not in (34, 40, 44, 48, 54, 57, 67, 76, 83, 89)
}
_LETTERED = re.compile(r"([A-U])(?:(\d\d)|(?:[-_]?[A-U]){0,4}(?![A-Za-z\d]))")
_DIVISION = re.compile(r"D?(\d\d)(?!\d)")
_FEWEST_DIVISIONS = 8  # fewer could be any numbering


def derive_sections(places: Sequence[Item]) -> tuple[str, ...] | None:
    """A code that spans sections takes the first."""
    for codes in ([place.id for place in places], [(*place.aliases, place.id)[0] for place in places]):
        bare = [re.sub(r"^(CPA|NACE|ISIC|TTL|DOM)_", "", code) for code in codes]
        if sections := _lettered(bare, places) or _numbered(bare):
            return sections
    return None


def _lettered(codes: list[str], places: Sequence[Item]) -> tuple[str, ...] | None:
    """C10-C12, D35: the letter and the division vouch for each other. Letters alone need their names to."""
    found = [match for code in codes if (match := _LETTERED.match(code))]
    if len(found) < len(codes) or any(_SECTIONS.get(int(each[2])) != each[1] for each in found if each[2]):
        return None
    names = {each[1]: normalise(" ".join(place.names)) for each, place in zip(found, places, strict=True)}
    signs = {"F": "construction|ساختمان", "K": "financ|مالی"}
    is_named = all(re.search(sign, names.get(letter, "")) for letter, sign in signs.items())
    is_plain = is_named or len({each[1] for each in found if each[2]}) > 2
    return tuple(each[1] for each in found) if is_plain else None


def _numbered(codes: list[str]) -> tuple[str, ...] | None:
    """01T02, 10-12: from farming to public services, with none of the numbers that ISIC leaves out."""
    divisions = [int(match[1]) if (match := _DIVISION.match(code)) else 0 for code in codes]
    is_whole = len(divisions) >= _FEWEST_DIVISIONS and min(divisions) == 1 and max(divisions) >= 84
    return tuple(_SECTIONS[each] for each in divisions) if is_whole and {*divisions} <= {*_SECTIONS} else None
