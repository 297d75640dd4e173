"""The cross-check's results. They are plain data, so that a site can keep them as JSON."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.inputs.province.study import Verdict
from reportgen.sheets.text import Text

# What is set side by side: coefficients and indices, money of one year, shares of a total, a total over
# output, ranks, or membership of a set.
Basis = Literal["value", "money", "share", "to_output", "rank", "set"]
# From the worst to the best.
VERDICTS: tuple[Verdict, ...] = ("not comparable", "differs", "undecided", "consistent", "reproduced")
AGREEING: tuple[Verdict, ...] = ("consistent", "reproduced")
# Where our side of a comparison comes from: the study's own method, our best estimate, or a baseline that
# knows nothing of the province but the size of its sectors.
Lens = Literal["own", "best", "size", "national"]
BASELINES: tuple[Lens, ...] = ("size", "national")
# What a reader must be told wherever the verdict appears.
Mark = Literal["decoded", "regrouped", "corrected"]
Outcome = Literal["holds", "partly", "fails", "undecided", "untested"]
ConclusionsVerdict = Outcome | Literal["unrecorded"]


@dataclass(frozen=True)
class Subject:
    """What a printed indicator measures, in terms that can be put into either language."""

    measure: str
    names: tuple[Text, ...] = ()  # the provinces or the policy sector that it speaks of
    variant: Literal["", "rank", "total"] = ""
    method: str = ""  # only where the study prints it for several methods


@dataclass(frozen=True)
class Pair:
    """One printed figure, and ours for the same sector."""

    sector: str
    name: Text
    printed: float
    ours: float | None
    tolerance: float = 0.0  # the printed rounding
    low: float | None = None
    high: float | None = None
    caveat: bool = False


@dataclass(frozen=True)
class Statistics:
    """How close two sets of figures are."""

    count: int
    printed_mean: float
    our_mean: float
    spearman: float | None
    level: float | None  # our mean over the printed one
    gap: float | None  # the sum of absolute differences over the sum of printed values
    places: int  # how many top and bottom sectors are compared
    top_overlap: int  # for a set, the members in common
    bottom_overlap: int


@dataclass(frozen=True)
class Baseline:
    """How close to the printed figures one gets without any regional method."""

    lens: Lens
    statistics: Statistics
    order_only: bool = False  # it ranks the sectors, but is not in the figures' unit


@dataclass(frozen=True)
class Comparison:
    """One view of a printed column against our figures, with its verdict."""

    table: str
    indicator: str
    subject: Subject
    basis: Basis
    method: str
    delta: float | None
    pairs: tuple[Pair, ...]
    statistics: Statistics | None
    verdict: Verdict
    reason: str
    expected: Verdict | None
    column: str = ""  # the printed column that it is one view of; by default, its own
    counted: bool = True  # False where it only repeats other columns, or our inputs
    baselines: tuple[Baseline, ...] = ()
    matched_by: Lens | None = None  # the baseline that leaves an agreement undecided
    marks: tuple[Mark, ...] = ()
    totals: tuple[float, float] | None = None  # of a matrix: printed, and ours

    def baseline(self, lens: Lens) -> Baseline | None:
        return next((baseline for baseline in self.baselines if baseline.lens == lens), None)

    @property
    def is_input(self) -> bool:
        return self.reason == "input"

    @property
    def falls_short(self) -> bool:
        return self.expected is not None and VERDICTS.index(self.verdict) < VERDICTS.index(self.expected)


@dataclass(frozen=True)
class Fault:
    """A printed figure that breaks an identity or a bound."""

    rule: str
    table: str
    indicator: str
    subject: Subject
    numbers: dict[str, float]
    names: tuple[Text, ...] = ()  # the sectors concerned, the worst first
    other: Subject | None = None  # the second indicator of an identity
    also: tuple[tuple[str, str], ...] = ()  # other tables' indicators that may be the ones at fault

    @property
    def columns(self) -> tuple[tuple[str, str], ...]:
        return ((self.table, self.indicator), *self.also)


@dataclass(frozen=True)
class Correction:
    """A misprint, and what comparisons use in its place."""

    table: str
    indicator: str
    subject: Subject
    place: str  # a sector's id, `ORIGIN/DESTINATION`, or empty for the total
    names: tuple[Text | None, ...]  # of that place; None stands for a total
    printed: float
    corrected: float
    reason: str
    percentage: float | None = None


@dataclass(frozen=True)
class Trial:
    """One conclusion, under one set of figures."""

    outcome: Outcome
    names: tuple[Text | Subject, ...] = ()  # what these figures put in the place of those it names
    value: float | None = None
    obstacle: str = ""  # the reason why the figures are no fair test


@dataclass(frozen=True)
class Claim:
    """A conclusion of the study, tested."""

    text: Text
    stated_in: str
    kind: str
    basis: Basis
    printed: Trial
    own: Trial
    matched_by: Lens | None = None
    marks: tuple[Mark, ...] = ()

    @property
    def standing(self) -> Outcome:
        """Its outcome with the study's own method. One that would hold by any method is undecided."""
        if self.own.outcome in ("holds", "partly") and (self.own.obstacle or self.matched_by):
            return "undecided"
        return self.own.outcome


@dataclass(frozen=True)
class CrossCheck:
    """All that the rerun of one study found."""

    label: Text | None
    citation: Text | None
    doi: str | None
    year: int
    our_year: int
    verdict: Verdict  # on its tables
    comparisons: tuple[Comparison, ...]
    faults: tuple[Fault, ...]
    slug: str = ""  # of the province that holds the study, which names its page
    corrections: tuple[Correction, ...] = ()
    regrouped: tuple[Text, ...] = ()
    claims: tuple[Claim, ...] = ()

    @property
    def conclusions_verdict(self) -> ConclusionsVerdict:
        """The verdict on its conclusions, which tables that agree on the whole need not bear out."""
        return conclusions_verdict([claim.standing for claim in self.claims])

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(dict.fromkeys(mark for comparison in self.comparisons for mark in comparison.marks))

    def count(self, verdict: Verdict) -> int:
        """Returns how many printed columns have this verdict, however many ways each is compared."""
        return list(column_verdicts(self.comparisons).values()).count(verdict)


def conclusions_verdict(standings: Sequence[Outcome]) -> ConclusionsVerdict:
    """Returns `holds` if every conclusion does, and `fails` if most of those that can be decided do."""
    if not standings:
        return "unrecorded"
    decided = [standing for standing in standings if standing in ("holds", "partly", "fails")]
    if not decided:
        return "undecided" if "undecided" in standings else "untested"
    if decided.count("fails") > len(decided) / 2:
        return "fails"
    return "holds" if set(standings) == {"holds"} else "partly"


def column_verdicts(comparisons: Iterable[Comparison]) -> dict[str, Verdict]:
    """Returns each counted column's verdict, which is the worst among its decided views."""
    views: dict[str, set[Verdict]] = defaultdict(set)
    for comparison in comparisons:
        if comparison.counted:
            views[comparison.column or f"{comparison.table}:{comparison.indicator}"].add(comparison.verdict)
    order: tuple[Verdict, ...] = ("differs", *AGREEING, "undecided", "not comparable")
    return {column: min(verdicts, key=order.index) for column, verdicts in views.items()}
