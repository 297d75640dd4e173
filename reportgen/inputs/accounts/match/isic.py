"""Codes of ISIC Rev. 4, whose divisions NACE Rev. 2 and SIC 2007 share, and what they cover."""

import re
from collections.abc import Mapping, Sequence

from reportgen.core.sections import SECTION_OF
from reportgen.inputs.accounts.labels import split_code
from reportgen.inputs.accounts.match.coverage import Coverage, joined
from reportgen.inputs.model import Sector
from reportgen.sheets.names import latin_digits

_CODE = r"[A-U]?\d{1,4}|[A-U]"
_FEWEST_SECTIONS = 17  # for letters alone to show that they are ISIC's


def codes_in(written: str) -> list[str]:
    """The codes in C, 10, 10.7, C10-C12, 10T12, "CA (10-12)" or a list of them. Nothing for other text."""
    text = re.sub(
        r"^(CPA|I?SIC|NACE)[_ ]?|^[A-U-]+ ?\(|\)$|(?<=\d)\.(?=\d)", "", latin_digits(written).upper()
    )
    text = re.sub(r"(?<=\d\d)(IMP|[A-B])$", "9", text)  # imputed rent is a part of its division
    text = re.sub(r"\s*(?:(?<=\d)T(?=\d)|–|\.\.|تا|-)\s*", "-", text)
    codes: list[str] = []
    for item in re.split(r"\s*[,،;+&_و ]\s*", text):
        if not (ends := re.fullmatch(f"({_CODE})(?:-({_CODE}))?", item)):
            return []
        first, last = (re.sub(r"^[A-U](?=\d)", "", end) for end in (ends[1], ends[2] or ends[1]))
        if first.isalpha() and last.isalpha():
            codes += map(chr, range(ord(first), ord(last) + 1))
        elif first.zfill(2)[:2] in SECTION_OF and last.zfill(2)[:2] in SECTION_OF:
            size = max(len(first), 2)
            numbers = (str(number).zfill(size) for number in range(int(first), int(last) + 1))
            codes += [code for code in numbers if code[:2] in SECTION_OF]
        else:
            return []
    return codes


def coverage_of(codes: Sequence[str], known: Mapping[str, Coverage]) -> Coverage | None:
    """What some codes cover together. One that is finer than those known is a part of the nearest."""
    parts = []
    for code in codes:
        coarser = [code[:size] for size in range(len(code), 0, -1) if code[:size] in known]
        if not coarser:
            parts += [
                known[each] for each in known if each.startswith(code) or SECTION_OF.get(each[:2]) == code
            ]
        elif coarser[0] == code:
            parts.append(Coverage(known[code].certain, known[code].certain))
        else:
            parts.append(Coverage.of(known[coarser[0]].activities, part=code))
    return joined(parts)


def isic_of_table(activities: Sequence[Sector]) -> dict[str, Coverage]:
    """What each code covers in a national table whose own ids are ISIC's, as A01 and C10T12. Else nothing."""
    written = {
        each.id: split_code(each.id)[0] or split_code(each.name.en)[0] or each.id for each in activities
    }
    codes = {id: codes_in(text) for id, text in written.items()}
    every = [code for of_activity in codes.values() for code in of_activity]
    # The OECD puts a D before every division. Any other letter must be the division's section.
    letters = [
        (text[0], codes[id][0][:2])
        for id, text in written.items()
        if codes[id] and re.match(r"[^D\d]\d", text)
    ]
    only_count = every == [f"{number:02}" for number in range(1, len(activities) + 1)]
    are_few_letters = all(map(str.isalpha, every)) and len(every) < _FEWEST_SECTIONS
    has_wrong_letter = any(SECTION_OF[division] != letter for letter, division in letters)
    if not all(codes.values()) or only_count or are_few_letters or has_wrong_letter:
        return {}
    parts_by_code: dict[str, list[Coverage]] = {}
    for id, listed in codes.items():
        divisions = [division for code in listed for division in _divisions_in(code)]
        for code in divisions:
            part = Coverage.of([id], part=code if len(divisions) > 1 else "")
            parts_by_code.setdefault(code, []).append(part)
    return {code: whole for code, parts in parts_by_code.items() if (whole := joined(parts))}


def _divisions_in(code: str) -> list[str]:
    """The divisions of a section's letter. Any other code stands for itself."""
    return [division for division, section in SECTION_OF.items() if section == code] or [code]
