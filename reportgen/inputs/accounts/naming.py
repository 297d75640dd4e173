"""Ids and names in both languages for the lines that `import` writes."""

from dataclasses import replace

from reportgen.inputs.accounts.figures import Activity
from reportgen.inputs.accounts.labels import bare
from reportgen.inputs.accounts.vocabulary import Classification, Vocabulary
from reportgen.inputs.model import Sector
from reportgen.sheets.names import is_persian, natural_order
from reportgen.sheets.text import Text


def name_lines(
    groups: dict[frozenset[str], list[Activity]], order: list[Classification], vocabulary: Vocabulary
) -> dict[frozenset[str], Sector]:
    """A classification's own where the lines are just its sectors; otherwise S01, S02 and so on."""
    known = [
        {frozenset(sector.activities): sector for sector in each.sectors} for each in order if each.sectors
    ]
    for sectors in known:
        if set(sectors) == set(groups):
            return sectors
    named = {}
    for number, covers in enumerate(sorted(groups, key=lambda each: min(map(natural_order, each))), 1):
        sector = next((each[covers] for each in known if covers in each), None)
        named[covers] = replace(sector or _new_sector(covers, groups[covers], vocabulary), id=f"S{number:02}")
    return named


def _new_sector(covers: frozenset[str], lines: list[Activity], vocabulary: Vocabulary) -> Sector:
    """Named as in the file; in a language that it lacks, by translation or by the largest activities."""
    national = vocabulary.national
    members = [each for each in national.activities if each.id in covers]
    output = dict(zip(national.activities, national.output.tolist(), strict=True))
    largest = sorted(members, key=lambda each: -output[each])[:2]
    own = [bare(name) for line in lines for name in (line.name, *line.other_names)]
    if len(set(map(is_persian, own))) == 1 and all(translations := list(map(vocabulary.translation, own))):
        own += translations
    english = [name for name in own if not is_persian(name)]
    persian = [name for name in own if is_persian(name)]
    english = english or [*(each.name.en for each in largest), *["etc."] * (len(members) > 2)]
    persian = persian or [*(each.name.fa for each in largest), *["و غیره"] * (len(members) > 2)]
    name = Text(
        "; ".join(english).replace("; etc.", ", etc."), "؛ ".join(persian).replace("؛ و غیره", " و غیره")
    )
    return Sector("", name, tuple(each.id for each in members))
