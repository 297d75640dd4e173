"""The methods page: which method to choose, each one's formula and measured error, and the sources."""

from collections.abc import Sequence
from functools import partial
from statistics import mean

from reportgen.analysis.evaluation.measured import (
    measured_errors,
    measured_ranges,
    unseen_error,
    unseen_ranges,
)
from reportgen.analysis.trade_error import trade_error
from reportgen.core.methods import BEST, METHODS
from reportgen.core.model_error import COVERAGE, LIKELY
from reportgen.core.mrio.gravity import FITTED
from reportgen.core.tables import DEFAULT_DELTA
from reportgen.render.charts.bars import Bar, ranked_bars
from reportgen.render.document import (
    Block,
    Bullets,
    Cell,
    Chart,
    Column,
    Document,
    Formula,
    Heading,
    Link,
    Links,
    Paragraph,
    Section,
    Table,
)
from reportgen.render.language.check_wording import method_label
from reportgen.render.language.references import REFERENCES
from reportgen.render.language.voice import NO_FIGURE, Voice
from reportgen.sheets.text import Text

FORMULAS = {
    "accounts": [r"x_i^R = s_i\, x_i^N", r"Z_{ij}^R = a_{ij}^N\, x_j^R"],
    "cb": [r"b = x - u", r"e = \frac{q + |b| + b}{2}", r"m = \frac{q + |b| - b}{2}", r"d = 1 - \frac{m}{u}"],
    "charm": [r"h = \frac{2\, \min(e^N, m^N)}{x^N + u^N}", r"q = \min(h\,(x + u),\ 2\, \min(x, u))"],
    "charm-2region": [
        r"h = \frac{\min(e^N, m^N)}{\min(x^N, u^N)}",
        r"q = 2h\, \min(S,\ D,\ S^N - S,\ D^N - D)",
    ],
    "charm-ras": [r"\sum_i Z_{ij} = x_j - v_j - t_j"],
    "slq": [r"SLQ_i = \frac{x_i^R / X^R}{x_i^N / X^N}", r"r_{ij} = \min(Q_{ij}, 1)\, a_{ij}^{d}"],
    "slq-demand": [r"Q_{ij} = SLQ_j"],
    "cilq": [r"Q_{ij} = \frac{SLQ_i}{SLQ_j}"],
    "acilq": [r"Q_{ii} = SLQ_i"],
    "rlq": [r"Q_{ij} = \frac{SLQ_i}{\log_2(1 + SLQ_j)}"],
    "flq": [r"Q_{ij} = \lambda\, ACILQ_{ij}", r"\lambda = [\log_2(1 + X^R / X^N)]^{\delta}"],
    "aflq": [r"Q_{ij} = FLQ_{ij}\, \log_2(1 + SLQ_j)"],
    "sflq": [r"\lambda_j = [\log_2(1 + X^R / X^N)]^{\delta_j}"],
    "mflq": [r"Q_{ij} = FLQ_{ij}\, \log_2(1 + SLQ_j)"],
    "auto": [
        r"d_i = \frac{S_i}{S_i + w_i\, D_i\, (1 - X^R / X^N)}",
        r"w_i = w_0\, k^{c_i}\, (100\, x_i^N / X^N)^{-\gamma}",
    ],
    "delta": [
        r"\hat{x}' = (v + t + z^m)'\,(I - B^d)^{-1}",
        r"\delta = e^{-1.8379}\, R^{0.33195}\, P^{1.5834}\, I^{-2.8812}",
    ],
    "dependence": [r"L = (I - A^d)^{-1}", r"S = A^m L", r"G_k = A^m\, \mathrm{diag}(L_{k})"],
    "linkages": [
        r"U_j = \frac{n \sum_i L_{ij}}{\sum_{i,j} L_{ij}}",
        r"G = (I - B^d)^{-1}",
        r"\Delta_k = \frac{x_k}{L_{kk}} \sum_i L_{ik}",
    ],
    "households": [r"L^{II} = (I - A^d - c\, w')^{-1}"],
    "trade": [r"t_{rs} = e_r\, \frac{m_s}{m_s + m_{o}}"],
}
CHOICES = ("default", "imports", "value_added", "multipliers", "trade", "replicate")
INDICATORS = ("dependence", "linkages", "households", "trade")


def methods_document(voice: Voice) -> Document:
    """Returns the page, with a section for each family of methods and each kind of indicator."""

    def topic(name: str) -> list[Block]:
        return [Paragraph(voice.prose(f"methods.{name}.text")), *map(Formula, FORMULAS[name])]

    def family(names: list[str]) -> list[Block]:
        return [block for name in names for block in _method(voice, name)]

    balances = [name for name, method in METHODS.items() if method.needs_national_imports]
    quotients = [name for name in METHODS if name not in (*balances, BEST)]
    choices = Bullets([voice.prose(f"methods.choose.{name}") for name in CHOICES])
    sources = [
        Link(reference.label(voice), reference.url, reference.detail(voice)) for reference in REFERENCES
    ]
    parts: dict[str, list[Block]] = {
        "choose": [choices, _accuracy(voice)],
        "ranges": _ranges(voice),
        "accounts": topic("accounts"),
        "default": family([BEST])[1:],  # the section's title is its heading
        "balance": [Paragraph(voice.prose("methods.balance.text")), *family(balances)],
        "quotients": [Paragraph(voice.prose("methods.quotients.text")), *family(quotients)],
        "delta": topic("delta"),
        **{name: topic(name) for name in INDICATORS},
        "country": _national_model(voice),
        "sources": [Links(sources)],
    }
    sections = [Section(name, voice.say(f"methods.{name}.title"), blocks) for name, blocks in parts.items()]
    return Document("methods", voice.say("methods.title"), voice.say("methods.subtitle"), sections)


def _method(voice: Voice, name: str) -> list[Block]:
    """Returns one method's heading, what the catalogue says of it, and its formulas."""
    keys = (f"method.{name}.idea", f"method.{name}.detail")
    paragraphs = [Paragraph(voice.prose(key)) for key in keys if voice.has(key)]
    return [Heading(method_label(voice, name)), *paragraphs, *map(Formula, FORMULAS.get(name, []))]


def _national_model(voice: Voice) -> list[Block]:
    """Returns how trade among all provinces is modelled, with its measured error."""
    error = trade_error()
    text = voice.prose(
        "methods.country.text",
        offset=voice.number(FITTED.offset),
        goods=voice.number(FITTED.goods, 1),
        services=voice.number(FITTED.services, 1),
        count=error.data_sets,
        error=voice.share(error.flows, 1),
        without=voice.share(error.flows_without_distance, 1),
    )
    return [Paragraph(text), Formula(r"T_{rs} = a_r\, b_s\, (d_{rs} + d_0)^{-\beta}")]


def _ranges(voice: Voice) -> list[Block]:
    """Returns how often ranges held the truth, and how often likely key sectors were key."""
    unseen = unseen_ranges("value added")
    scores = [*measured_ranges("value added"), unseen]
    named, right = sum(score.key_likely for score in scores), sum(score.key_likely_true for score in scores)
    shares = {
        "multipliers": [score.multiplier_coverage for score in scores],
        "imports": [score.import_coverage for score in scores],
        "key": [score.key_likely_true / score.key_likely for score in scores],
    }

    def chart(name: str, parts: Sequence[str], claim: float, **words: object) -> Chart:
        bars = [
            Bar(
                voice.say(f"chart.coverage.{part}", dataset=score.dataset, named=score.key_likely),
                [share],
                voice.percent(share),
                strong=part != "imports",
            )
            for part in parts
            for score, share in zip(scores, shares[part], strict=True)
        ]
        title, subtitle, reading = (
            voice.say(f"chart.{name}.{key}", claim=voice.share(claim), **words)
            for key in ("title", "subtitle", "reading")
        )
        return Chart(
            name,
            title,
            subtitle,
            reading,
            partial(ranked_bars, bars=bars, reference=(claim, voice.percent(claim))),
        )

    coverages = shares["multipliers"] + shares["imports"]
    return [
        Paragraph(voice.prose("methods.ranges.text", coverage=voice.share(COVERAGE))),
        Paragraph(
            voice.prose(
                "methods.ranges.unseen",
                dataset=unseen.dataset,
                held=voice.share(unseen.multiplier_coverage),
                named=unseen.key_likely,
                right=unseen.key_likely_true,
            )
        ),
        chart(
            "coverage",
            ["multipliers", "imports"],
            COVERAGE,
            held=voice.share_range(min(coverages), max(coverages)),
        ),
        chart("precision", ["key"], LIKELY, right=right, named=named),
    ]


def _errors(
    method: str, delta: float | None, has_value_added: bool, broad: bool = False
) -> dict[Text, float]:
    """Returns the method's measured error on each data set, by the data set's name."""
    settings = method, delta, has_value_added, broad
    scores = [*measured_errors(*settings), unseen_error(*settings)]
    return {score.dataset: score.error for score in scores if score}


def _accuracy(voice: Voice) -> Table:
    """Returns each method's error on each data set, the most accurate method first."""
    scores = {}
    for name, method in METHODS.items():
        delta = DEFAULT_DELTA if method.uses_delta else None
        by_dataset = _errors(name, delta, has_value_added=method.needs_value_added)
        if by_dataset and not method.delta_by_sector:
            scores[method_label(voice, name, delta)] = by_dataset
    scores[voice.say("table.accuracy.with_value_added")] = _errors(BEST, None, has_value_added=True)
    scores[voice.say("table.accuracy.broad")] = _errors(BEST, None, has_value_added=False, broad=True)
    datasets = list(dict.fromkeys(dataset for errors in scores.values() for dataset in errors))

    def cell(error: float | None) -> Cell:
        return Cell(NO_FIGURE) if error is None else Cell(voice.percent(error, 1), error)

    rows = [
        [Cell(label), *(cell(errors.get(dataset)) for dataset in datasets)]
        for label, errors in sorted(scores.items(), key=lambda item: mean(item[1].values()))
    ]
    columns = [
        Column(voice.say("column.method"), numeric=False),
        *(Column(voice.text(dataset)) for dataset in datasets),
    ]
    words = {part: voice.say(f"table.accuracy.{part}") for part in ("title", "subtitle", "note")}
    return Table(
        "accuracy", words["title"], columns, rows, words["subtitle"], [words["note"]], appendix=False
    )
