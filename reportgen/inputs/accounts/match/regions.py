"""Which labels of regional accounts are provinces, which the nation, and which neither."""

import re
from dataclasses import dataclass, field
from functools import partial

from reportgen.errors import InputError
from reportgen.inputs.accounts.labels import bare, is_nation, is_outside_regions, is_place
from reportgen.inputs.accounts.match.mapping import (
    LEAVE_OUT,
    REGION,
    Answers,
    Choice,
    MappingRow,
    open_questions,
)
from reportgen.inputs.accounts.match.region_sums import NATION, OUTSIDE, PERHAPS_NATION, TOTAL, roles_by_sums
from reportgen.inputs.accounts.read.figures import FileFigure
from reportgen.inputs.iran import PROVINCES, match_province
from reportgen.inputs.model import NationalTable, Unit
from reportgen.inputs.province.locate import slug_problem
from reportgen.sheets.headings import is_total
from reportgen.sheets.limits import require_few_regions
from reportgen.sheets.names import did_you_mean, listing, nearest, tidy
from reportgen.sheets.text import Text

_MOST_SUMS = 50  # totals and groups among the names of places
_LONGEST_SLUG = 48  # letters


@dataclass
class Regions:
    """What the labels of places were matched to, and the mapping file's rows for them."""

    place_of: dict[str, str] = field(default_factory=dict)  # label -> slug, NATION, TOTAL or OUTSIDE
    names: dict[str, Text] = field(default_factory=dict)  # by slug
    left_out: dict[str, str] = field(default_factory=dict)  # by label, the reason
    remarks: list[str] = field(default_factory=list)
    entries: list[MappingRow] = field(default_factory=list)


def name_region(label: str, in_iran: bool) -> tuple[str, Text]:
    """The slug and names of a province of Iran, or of any other region as it is written."""
    if in_iran and (province := match_province(bare(label))):
        return province.slug, province.name
    name = tidy(bare(label).replace("_", " "))
    slug = "-".join(re.findall(r"[^\W_]+", name.lower()))[:_LONGEST_SLUG].strip("-")
    if slug and slug_problem(slug):
        slug += "-region"
    if problem := slug_problem(slug):
        raise InputError(f'"{label}" cannot name a province: {problem}. Use a name with letters in it.')
    return slug, Text(name, name)


def nearest_province(label: str, cutoff: float = 0.65) -> str | None:
    """The slug of the province whose name is most like the label, if any is near enough."""
    slugs = {
        name: each.slug for each in PROVINCES for name in (each.name.en, each.name.fa, *each.other_names)
    }
    return next((slugs[name] for name in nearest(label, slugs, cutoff=cutoff)), None)


def match_regions(
    figures: list[FileFigure], unit: Unit, national: NationalTable, answers: Answers
) -> Regions:
    """The place that each label stands for: by the user's answer, its name, or its figures."""
    labels = list(dict.fromkeys(figure.region for figure in figures))
    require_few_regions(labels, "the file", spare=_MOST_SUMS)
    in_iran = national.country == "iran"
    names = {label: answers.match(REGION, label) or label for label in labels}
    open_labels = [label for label in labels if names[label] == label and not _is_known_place(label, in_iran)]
    roles = roles_by_sums(
        [each for each in figures if names[each.region] != LEAVE_OUT], open_labels, unit, national
    )
    has_nation = any(map(is_nation, names.values())) or NATION in roles.values()
    totals = [label for label in open_labels if roles.get(label, TOTAL if is_total(label) else "") == TOTAL]
    regions = Regions()
    for label, name in names.items():
        role = roles.get(label)
        if name != label or answers.match(REGION, label):
            regions.entries.append(MappingRow(REGION, label, name))
            role = None
        if name == LEAVE_OUT:
            regions.left_out[label] = "by the mapping file"
        elif is_nation(name) or role == NATION:
            regions.place_of[label] = NATION
            if role:
                regions.remarks.append(f"{label} is taken as the nation, by the size of its figures.")
        elif is_outside_regions(name):
            regions.place_of[label], regions.left_out[label] = OUTSIDE, "extra-regional"
        elif label in totals:
            regions.left_out[label] = "a total" if is_total(label) else "the sum of the other regions"
            if not has_nation and totals[-1] == label:
                regions.place_of[label] = TOTAL
        elif role == PERHAPS_NATION:
            remark = "It exceeds all the other regions together. Write national, or else its name."
            regions.entries.append(_question(label, "national", remark))
        elif role:
            regions.left_out[label] = role
        elif in_iran and not answers.match(REGION, label) and not match_province(bare(label)):
            remark = "Not a known province. Write a province, any new name, national, or - to leave it out."
            regions.entries.append(_question(label, nearest_province(label) or "", remark))
        else:
            slug, in_both_languages = name_region(name, in_iran)
            regions.place_of[label] = slug
            regions.names.setdefault(slug, in_both_languages)
    if in_iran and len(open_questions(regions.entries)) > 1 and not any(map(is_place, labels)):
        regions.remarks.append("None of Iran's provinces is named. For another country, pass --national.")
    require_few_regions(regions.names, "the file")
    return regions


def _is_known_place(label: str, in_iran: bool) -> bool:
    return is_nation(label) or is_outside_regions(label) or (in_iran and is_place(label))


def _question(label: str, suggestion: str, remark: str) -> MappingRow:
    return MappingRow(REGION, label, "", suggestion, "", remark, choices=partial(_place_choices, label))


def _place_choices(label: str, typed: str) -> list[Choice]:
    if typed:
        return []
    slug = nearest_province(label)
    near = [Choice(each.slug, each.name.fa) for each in PROVINCES if each.slug == slug]
    return [*near, Choice("national", "the whole country"), Choice(label, "a region of this name")]


def provinces_asked_for(slugs: list[str], asked_for: tuple[str, ...], national: NationalTable) -> list[str]:
    """The slugs that the user has named, or all of them."""
    wanted = {name_region(name, national.country == "iran")[0]: name for name in asked_for}
    for slug, name in wanted.items():
        if slug not in slugs:
            hint = f"{did_you_mean(name, slugs)} They have: {listing(slugs, 40)}."
            raise InputError(f'the accounts have no province "{name}".{hint}')
    return [slug for slug in slugs if slug in wanted or not wanted]
