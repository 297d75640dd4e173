"""The codes beside a file's names. Classifications use the same codes differently, so they need proof."""

import re
from collections.abc import Mapping

from reportgen.inputs.accounts.meaning import Meaning, activities_of, common
from reportgen.inputs.accounts.vocabulary import Vocabulary
from reportgen.sheets.names import id_key

ISIC = "ISIC Rev. 4"
_WITNESSES = 3  # lines whose known names must bear out their codes
_AGREEING = 0.85
_CODE = r"(?:[A-U]?\d{1,4}|[A-U])"


def meanings_by_code(
    codes: Mapping[str, str], by_name: Mapping[str, Meaning], headed_isic: bool, vocabulary: Vocabulary
) -> tuple[dict[str, Meaning], str]:
    """By label, with the name of the system of codes. Nothing if no system is borne out."""
    padded = _with_zeros(codes)
    isic = {label: _isic(code, vocabulary.isic) for label, code in padded.items()}
    systems = [(isic, ISIC, headed_isic)]
    for each in vocabulary.classifications:
        own = {label: each.by_id.get(id_key(code)) for label, code in codes.items()}
        # A table without names has nothing but its codes to go by.
        is_nameless = bool(each.sectors) and all(sector.name.en == sector.id for sector in each.sectors)
        systems.append((own, "the national table's", is_nameless))
    for meanings, system, is_declared in systems:
        found = {label: meaning for label, meaning in meanings.items() if meaning}
        witnesses = [label for label in codes if label in by_name]
        agreeing = sum(bool(common(found[w].core, by_name[w].reach)) for w in witnesses if w in found)
        # Other revisions of ISIC have divisions that this one lacks.
        is_foreign = system == ISIC and any(padded[label].isdecimal() for label in set(codes) - set(found))
        is_borne_out = agreeing >= _AGREEING * len(witnesses) and (is_declared or agreeing >= _WITNESSES)
        if found and is_borne_out and not is_foreign and (is_declared or not _are_row_numbers(codes, system)):
            return found, system
    return {}, ""


def _are_row_numbers(codes: Mapping[str, str], system: str) -> bool:
    """ISIC has no division 04, so 1, 2, 3, 4 only count the rows."""
    return system == ISIC and list(codes.values())[:4] == list("1234")


def _with_zeros(codes: Mapping[str, str]) -> dict[str, str]:
    """A spreadsheet drops the zero of 01 or 0111. Such codes come first, and are one digit short."""
    lengths = [len(code) for code in codes.values() if code.isdecimal()]
    short = min(lengths, default=1)
    is_cut = lengths == sorted(lengths) and set(lengths) == {short, short + 1}
    return {
        label: f"0{code}"
        if code.isdecimal() and (len(code) == 1 or (is_cut and len(code) == short))
        else code
        for label, code in codes.items()
    }


def _isic(written: str, known: Mapping[str, Meaning]) -> Meaning | None:
    """Of a section, division, group or class, or a range or list of them: C, 10, C10-C12, 10T12, 10.7."""
    text = re.sub(r"(?<=\d)\.(?=\d)", "", written.upper())
    text = re.sub(r"\s*(?:(?<=\d)T(?=\d)|[–]|\.\.|تا|-)\s*", "-", text)
    meanings = []
    for item in re.split(r"\s*[,،;+&_و ]\s*", text):
        ends = re.fullmatch(rf"({_CODE})(?:-({_CODE}))?", item)
        if not ends:
            return None
        first, last = (re.sub(r"^[A-U](?=\d)", "", end) for end in (ends[1], ends[2] or ends[1]))
        inside = [code for code in known if len(code) == len(first) and first < code < last]
        meanings += [_one_code(code, known) for code in {first, *inside, last}]
    if not all(meanings):
        return None
    pieces = frozenset(piece for meaning in meanings if meaning for piece in meaning.core)
    return Meaning(pieces, pieces)


def _one_code(code: str, known: Mapping[str, Meaning]) -> Meaning | None:
    """A code finer than those listed is a part of the nearest one that is."""
    listed = next((code[:size] for size in range(len(code), 1, -1) if code[:size] in known), code)
    if listed == code or listed not in known:
        return known.get(code)
    pieces = frozenset((id, code) for id in activities_of(known[listed].core))
    return Meaning(pieces, pieces)
