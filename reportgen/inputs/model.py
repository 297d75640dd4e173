"""The validated, labelled, immutable values that input files become."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from reportgen.core.arrays import Array
from reportgen.inputs.province.config import ProvinceConfig
from reportgen.inputs.province.known_trade import LineTrade
from reportgen.inputs.series import Series
from reportgen.inputs.statistics import Profile
from reportgen.sheets.text import Language, Text

if TYPE_CHECKING:
    from reportgen.inputs.survey import Survey

# Where a line's figure comes from: an official figure; or a split of one, modelled, by older figures or by
# lists of large plants.
BASES = ("official", "modelled", "older", "plants")
# What a line's output is divided by: national output of its own year, as given or projected; or, for
# want of both, that of the table's year.
Denominators = Literal["given", "projected", "another year"]


@dataclass(frozen=True)
class Unit:
    """A scale and a currency: million rials is Unit(1e6, Text("rials", "ریال"))."""

    scale: float
    currency: Text


@dataclass(frozen=True)
class Sector:
    """A national activity, or a group of them."""

    id: str
    name: Text
    activities: tuple[str, ...]  # ids in the national table
    note: Text | None = None  # a caveat: printed as a footnote, and never a headline
    other_names: tuple[str, ...] = field(default=(), compare=False)  # by which files may also name it


@dataclass(frozen=True, eq=False)
class NationalTable:
    """A balanced, productive table with imports in its flows. Arrays follow `activities`."""

    activities: tuple[Sector, ...]
    final_columns: tuple[str, ...]  # household, npish, government, investment, inventory, or the file's own
    flows: Array
    final_demand: Array
    exports: Array
    imports: Array
    output: Array
    value_added: Array
    compensation: Array | None
    domestic_flows: Array | None
    year: int
    unit: Unit
    source: Text | None  # who published it, as reports cite it
    country: str | None  # "iran" puts a province on the map
    folder: Path  # where its groupings are looked up
    imported_inputs: Array | None = None  # set where flows are domestic and imports by product unknown (0)
    family_folder: Path | None = None  # a shipped table with the same activities lends its groupings
    overview: str | None = None  # the grouping on which provinces are compared
    groupings: tuple[str, ...] = ()  # those whose names `import` knows
    other_names: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by id: as published
    sections: tuple[str, ...] | None = None  # each activity's ISIC Rev. 4 letter
    warnings: tuple[str, ...] = ()
    role_doubts: tuple[Text, ...] = ()  # a sentence for each role whose share no economy has


@dataclass(frozen=True)
class Quantity:
    """A line's figure in a further account of the user's own, such as its use of water."""

    id: str  # names its columns in the results
    name: str
    unit: str
    amount: float


@dataclass(frozen=True)
class AccountLine:
    """One line of a province's accounts. Money is in the accounts' own unit and year."""

    sector: Sector
    output: float
    national_output: float  # as given, or the table's own output of these activities in the accounts' unit
    output_low: float  # the output itself where no range is given
    output_high: float
    value_added: float | None = None  # on every line or on none, like employment
    employment: float | None = None
    basis: str = ""  # one of BASES, where the accounts say
    denominator: Denominators = "given"
    capped: bool = False  # its output passed the nation's projected output, and is taken as all of that
    national_value_added: float | None = None  # on every line or on none
    further: tuple[Quantity, ...] = ()  # the same accounts on every line
    known_trade: LineTrade | None = None


@dataclass(frozen=True)
class PrintedFigure:
    """A figure of a published study, as printed."""

    table: str
    indicator: str
    sector: str  # empty for a total, or for a figure of the whole economy
    value: float
    decimals: int  # as written in the file, which may have dropped trailing zeros
    low: float | None = None  # bounds, where the copy is hard to read
    high: float | None = None


@dataclass(frozen=True)
class PrintedPolicyFigure:
    """A cell of a published policy matrix, per 1,000 of final demand. Margins have the id `total`."""

    table: str
    policy_sector: str
    origin: str
    destination: str
    value: float
    decimals: int


@dataclass(frozen=True, eq=False)
class Province:
    """A province's folder once it is read: its accounts, its national table and all that goes with them."""

    slug: str
    folder: Path
    config: ProvinceConfig
    national: NationalTable
    lines: tuple[AccountLine, ...]  # every national activity is in exactly one
    sectors: tuple[Sector, ...]  # of the results: the lines' own, unless the key `sectors` regroups them
    printed: tuple[PrintedFigure, ...] = ()
    printed_policy: tuple[PrintedPolicyFigure, ...] = ()
    notes: dict[Language, str] = field(default_factory=dict)  # the author's Markdown
    warnings: tuple[str, ...] = ()  # for the console
    pictures: dict[str, bytes] = field(default_factory=dict)  # that the notes show
    mix: Array | None = None  # by activity: how its lines divide, where not as the nation's do
    survey: "Survey | None" = None
    series: Series | None = None
    profile: Profile | None = None
    as_published: bool = False  # as its study saw it, so it stays on the national table's own year
    # The next two are set where `national` has been moved to the accounts' year.
    unprojected: "Province | None" = None
    growth_since_table: float | None = None  # the nation's value added in the accounts, over the table's

    @property
    def as_read(self) -> "Province":
        """The province on the national table as its file has it."""
        return self.unprojected or self

    @property
    def denominators(self) -> Denominators:
        return self.lines[0].denominator

    @property
    def money_year(self) -> int:
        """The year of the data files' money: the table's, unless nothing carries the accounts to it."""
        return self.config.year if self.denominators == "another year" else self.national.year
