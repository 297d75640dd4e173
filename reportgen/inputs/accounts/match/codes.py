"""The codes beside a file's names. Classifications use the same codes differently, so they need proof."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.core.sections import SECTION_OF
from reportgen.inputs.accounts.match.coverage import Coverage, common
from reportgen.inputs.accounts.match.isic import codes_in, coverage_of
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.sheets.names import id_key

_WITNESSES = 3  # lines whose known names must bear out their codes
_AGREEING = 0.85  # the share of those lines that must


@dataclass
class ByCode:
    """What lines cover by their codes, by label."""

    system: str = ""
    proven: dict[str, Coverage] = field(default_factory=dict)
    likely: dict[str, Coverage] = field(default_factory=dict)  # only to be suggested


def agrees_with_names(
    by_label: Mapping[str, Coverage | None], by_name: Mapping[str, Coverage]
) -> tuple[bool, bool]:
    """Whether the known names do not speak against these coverages, and whether they prove them."""
    pairs = [(coverage, by_name[label]) for label, coverage in by_label.items() if label in by_name]
    agreeing = sum(bool(coverage and common(coverage.certain, named.possible)) for coverage, named in pairs)
    is_sound = any(by_label.values()) and agreeing >= _AGREEING * len(pairs)
    return is_sound, is_sound and agreeing >= _WITNESSES


def match_codes(
    codes: Mapping[str, str], by_name: Mapping[str, Coverage], is_isic: bool, vocabulary: Vocabulary
) -> ByCode:
    """What the lines cover, by the first system of codes that is declared or that known names prove.

    `is_isic` says that the file declares its codes to be ISIC's.
    """
    isic = {label: codes_in(code) for label, code in _with_zeros(codes).items()}
    # Other revisions have divisions that this one lacks, and so has a mere count of the rows.
    if any(codes[label].isdecimal() and not parsed for label, parsed in isic.items()):
        isic = {}
    by_isic = {label: coverage_of(parsed, vocabulary.isic) for label, parsed in isic.items()}
    systems = [("ISIC Rev. 4", by_isic, is_isic)]
    for each in vocabulary.classifications:
        # A table without names has nothing but its codes to go by.
        is_nameless = bool(each.sectors) and all(sector.name.en == sector.id for sector in each.sectors)
        by_id = {label: each.by_id.get(id_key(code)) for label, code in codes.items()}
        systems.append(("the national table's", by_id, is_nameless))
    likely: dict[str, Coverage] = {}
    for system, looked_up, is_declared in systems:
        matched = {label: coverage for label, coverage in looked_up.items() if coverage}
        is_sound, is_proven = agrees_with_names(looked_up, by_name)
        if is_proven or (is_sound and is_declared):
            if looked_up is not by_isic:
                return ByCode(system, matched)
            lacking = {label: each[0] for label, each in isic.items() if each and label not in matched}
            return ByCode(system, matched, _joined_to_earlier(lacking, vocabulary))
        only_count = list(codes.values()) == [str(number) for number in range(1, len(codes) + 1)]
        if is_sound and len(matched) == len(codes) and not only_count:
            likely = likely or matched
    return ByCode(likely=likely)


def _joined_to_earlier(codes: Mapping[str, str], vocabulary: Vocabulary) -> dict[str, Coverage]:
    """For each division that the table lacks, the one before it in its section, its usual companion."""
    return {
        label: vocabulary.isic[each]
        for label, code in codes.items()
        for each in sorted(vocabulary.isic)
        if each < code and SECTION_OF.get(each) == SECTION_OF.get(code[:2], "")
    }


def _with_zeros(codes: Mapping[str, str]) -> dict[str, str]:
    """The codes with the zero that a spreadsheet drops from 011. Such codes come first, a digit short."""
    lengths = [len(code) for code in codes.values() if code.isdecimal()]
    short = min(lengths, default=1)
    is_cut = lengths == sorted(lengths) and set(lengths) == {short, short + 1}
    return {
        label: code.zfill(short + 1) if is_cut and code.isdecimal() else code for label, code in codes.items()
    }
