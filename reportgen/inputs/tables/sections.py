"""ISIC Rev. 4 sections, from codes that are plainly that classification's or NACE Rev. 2's."""

import re
from collections.abc import Sequence

from reportgen.core.sections import SECTION_OF
from reportgen.inputs.tables.layout import Item
from reportgen.sheets.names import normalise

_SECTIONS = {int(division): letter for division, letter in SECTION_OF.items()}
_LETTERED = re.compile(r"([A-U])(?:(\d\d)|(?:[-_]?[A-U]){0,4}(?![A-Za-z\d]))")
_DIVISION = re.compile(r"D?(\d\d)(?!\d)")
_FARMING, _STATE = 1, 84  # divisions; the second is public administration
_FEWEST_DIVISIONS = 8  # fewer could be any numbering


def derive_sections(items: Sequence[Item]) -> tuple[str, ...] | None:
    """Each sector's section, or None if the codes do not show it. A span of sections takes the first."""
    for codes in ([item.id for item in items], [item.alias_or_id for item in items]):
        bare = [re.sub(r"^(CPA|NACE|ISIC|TTL|DOM)_", "", code) for code in codes]
        if sections := _lettered(bare, items) or _numbered(bare):
            return sections
    return None


def _lettered(codes: list[str], items: Sequence[Item]) -> tuple[str, ...] | None:
    """The sections of codes such as C10-C12 or D35, whose letter and division vouch for each other.

    Letters alone are believed only if F and K are named as construction and finance.
    """
    matches = [match for code in codes if (match := _LETTERED.match(code))]
    with_division = [(match[1], int(match[2])) for match in matches if match[2]]
    if len(matches) < len(codes) or any(_SECTIONS.get(number) != letter for letter, number in with_division):
        return None
    letters = tuple(match[1] for match in matches)
    names = {letter: normalise(" ".join(item.names)) for letter, item in zip(letters, items, strict=True)}
    signs = {"F": "construction|ساختمان", "K": "financ|مالی"}
    is_named = all(re.search(sign, names.get(letter, "")) for letter, sign in signs.items())
    return letters if is_named or len({letter for letter, _ in with_division}) > 2 else None


def _numbered(codes: list[str]) -> tuple[str, ...] | None:
    """The sections of codes such as 01T02 or 10-12, if all are ISIC's and run from farming to the state."""
    divisions = [int(match[1]) if (match := _DIVISION.match(code)) else 0 for code in codes]
    is_whole = len(divisions) >= _FEWEST_DIVISIONS and min(divisions) == _FARMING and max(divisions) >= _STATE
    return tuple(_SECTIONS[each] for each in divisions) if is_whole and {*divisions} <= {*_SECTIONS} else None
