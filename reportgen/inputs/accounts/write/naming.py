"""Ids and names in both languages for the lines that `import` writes."""

from dataclasses import replace

from reportgen.inputs.accounts.labels import bare
from reportgen.inputs.accounts.match.activities import Matching
from reportgen.inputs.accounts.match.vocabulary import Vocabulary
from reportgen.inputs.accounts.read.figures import Activity
from reportgen.inputs.accounts.read.table import LineTable
from reportgen.inputs.model import Sector
from reportgen.sheets.names import is_persian, natural_order
from reportgen.sheets.text import Text


def name_lines(matching: Matching, table: LineTable, vocabulary: Vocabulary) -> dict[Sector, list[str]]:
    """Each sector with its labels. The ids are a classification's if all fit one, and otherwise S01, S02."""
    groups = matching.groups
    known = [{frozenset(sector.activities): sector for sector in each.sectors} for each in matching.order]
    for sectors in known:
        if set(sectors) == set(groups):
            return {sector: groups[covers] for covers, sector in sectors.items()}
    named = {}
    for number, covers in enumerate(sorted(groups, key=lambda each: min(map(natural_order, each))), 1):
        # A line with several members may bear the name of only the first.
        lines = [table.labels[each] for each in groups[covers] if len(matching.members.get(each, ())) < 2]
        sector = next((each[covers] for each in known if covers in each), None)
        named[replace(sector or _new_sector(covers, lines, vocabulary), id=f"S{number:02}")] = groups[covers]
    return named


def _new_sector(covers: frozenset[str], lines: list[Activity], vocabulary: Vocabulary) -> Sector:
    """A sector named as in the file; in a language that it lacks, by translation or by its activities."""
    national = vocabulary.national
    members = [each for each in national.activities if each.id in covers]
    output = dict(zip(national.activities, national.output.tolist(), strict=True))
    shown = (sorted(members, key=lambda each: -output[each]) if lines else members)[:2]
    names = [bare(name) for line in lines for name in (line.name, *line.other_names)]
    is_in_one_language = len(set(map(is_persian, names))) == 1
    if is_in_one_language and all(translations := list(map(vocabulary.translation, names))):
        names += translations
    english = "; ".join(name for name in names if not is_persian(name))
    persian = "؛ ".join(name for name in names if is_persian(name))
    more = Text(", etc.", " و غیره") if len(members) > len(shown) else Text("", "")
    both = Text(
        english or "; ".join(each.name.en for each in shown) + more.en,
        persian or "؛ ".join(each.name.fa for each in shown) + more.fa,
    )
    return Sector("", both, tuple(each.id for each in members))
