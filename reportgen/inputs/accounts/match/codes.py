"""The codes beside a file's names. Classifications use the same codes differently, so they need proof."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.inputs.accounts.match.coverage import Coverage, common
from reportgen.inputs.accounts.match.isic import SECTION_OF, codes_in, coverage_of
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.sheets.names import id_key

Found = Mapping[str, Coverage | None]  # for each line that was looked up
_WITNESSES = 3  # lines whose known names must bear out their codes
_AGREEING = 0.85  # the share of those lines that must


@dataclass
class ByCode:
    """What lines cover by their codes, by label."""

    system: str = ""
    proven: dict[str, Coverage] = field(default_factory=dict)
    likely: dict[str, Coverage] = field(default_factory=dict)  # only to be suggested


def agrees_with_names(found: Found, by_name: Mapping[str, Coverage]) -> tuple[bool, bool]:
    """Whether the known names do not speak against what was found, and whether they prove it."""
    pairs = [(own, by_name[label]) for label, own in found.items() if label in by_name]
    agreeing = sum(bool(own and common(own.certain, named.possible)) for own, named in pairs)
    is_sound = any(found.values()) and agreeing >= _AGREEING * len(pairs)
    return is_sound, is_sound and agreeing >= _WITNESSES


def match_codes(
    codes: Mapping[str, str], by_name: Mapping[str, Coverage], is_isic: bool, vocabulary: Vocabulary
) -> ByCode:
    """By the first system of codes that is declared, as by `is_isic`, or that the known names prove."""
    isic = {label: codes_in(code) for label, code in _with_zeros(codes).items()}
    # Other revisions have divisions that this one lacks, and so has a mere count of the rows.
    if any(codes[label].isdecimal() and not own for label, own in isic.items()):
        isic = {}
    by_isic = {label: coverage_of(own, vocabulary.isic) for label, own in isic.items()}
    systems = [("ISIC Rev. 4", by_isic, is_isic)]
    for each in vocabulary.classifications:
        # A table without names has nothing but its codes to go by.
        is_nameless = bool(each.sectors) and all(sector.name.en == sector.id for sector in each.sectors)
        by_id = {label: each.by_id.get(id_key(code)) for label, code in codes.items()}
        systems.append(("the national table's", by_id, is_nameless))
    likely: dict[str, Coverage] = {}
    for system, own, is_declared in systems:
        found = {label: coverage for label, coverage in own.items() if coverage}
        is_sound, is_proven = agrees_with_names(own, by_name)
        if is_proven or (is_sound and is_declared):
            lacking = {label: each[0] for label, each in isic.items() if each and label not in found}
            return ByCode(system, found, _joined_to_earlier(lacking, vocabulary) if own is by_isic else {})
        only_count = list(codes.values()) == [str(number) for number in range(1, len(codes) + 1)]
        if is_sound and len(found) == len(codes) and not only_count:
            likely = likely or found
    return ByCode(likely=likely)


def _joined_to_earlier(codes: Mapping[str, str], vocabulary: Vocabulary) -> dict[str, Coverage]:
    """A table that lacks a division has usually joined it to the one before it in its section."""
    return {
        label: vocabulary.isic[each]
        for label, code in codes.items()
        for each in sorted(vocabulary.isic)
        if each < code and SECTION_OF.get(each) == SECTION_OF.get(code[:2], "")
    }


def _with_zeros(codes: Mapping[str, str]) -> dict[str, str]:
    """A spreadsheet drops the zero of 011 or 0111. Such codes come first, and are one digit short."""
    lengths = [len(code) for code in codes.values() if code.isdecimal()]
    short = min(lengths, default=1)
    is_cut = lengths == sorted(lengths) and set(lengths) == {short, short + 1}
    return {
        label: code.zfill(short + 1) if is_cut and code.isdecimal() else code for label, code in codes.items()
    }
