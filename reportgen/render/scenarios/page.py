"""A province's scenario page, and the page that leads to each province's."""

from collections.abc import Sequence

from reportgen.analysis.scenarios.address import FOLDER, scenario_query
from reportgen.inputs.money import Denomination
from reportgen.inputs.units import unit_name
from reportgen.render.charts.canvas import STEPS
from reportgen.render.charts.map import MAP_FILE, outlines
from reportgen.render.document import Document, Link, Paragraph, Section, Widget
from reportgen.render.language.alphabet import alphabetical
from reportgen.render.language.catalogue import catalogue
from reportgen.render.language.prose import Prose
from reportgen.render.language.voice import Voice
from reportgen.render.scenarios import note, pictures
from reportgen.render.scenarios.events import phase_keys
from reportgen.render.scenarios.examples import examples
from reportgen.render.scenarios.model_files import MOST_ACTIVITIES, fits_a_page, model_paths
from reportgen.render.sections.author import Author
from reportgen.render.sections.what_if import link_worth

SCRIPTS = [f"assets/scenario-{part}.js" for part in ("model", "answers", "view", "search", "form")]
STYLES = ["assets/scenario.css"]
MESSAGES_FOR_SCRIPTS = ("scenario.", "effect.", "format.")


def scenario_document(author: Author) -> Document:
    """Returns the page that runs scenarios in the browser, or says that the table is too large for that."""
    voice, report = author.voice, author.report
    if fits_a_page(report.estimate):
        sections, scripts = _calculator(author), [*model_paths(report.estimate), *SCRIPTS]
    else:
        too_large = Paragraph(voice.prose("scenario.page.too_large", most=MOST_ACTIVITIES))
        sections, scripts = [Section("questions", voice.say("scenario.page.questions"), [too_large])], []
    basis = Section(
        "basis",
        voice.say("scenario.basis.title"),
        [Paragraph(Prose.of(note.basis_text(author)), "note")],
        short=voice.say("scenario.page.short.basis"),
    )
    return Document(
        path=f"{report.province.slug}/{FOLDER}",
        title=voice.say("scenario.page.title", name=report.province.config.name),
        subtitle=voice.say("scenario.page.subtitle"),
        sections=[*sections, basis],
        fingerprint=report.fingerprint,
        scripts=scripts,
        styles=STYLES,
    )


def chooser_document(voice: Voice, provinces: Sequence[Link]) -> Document:
    """Returns the page that links to each province's scenario page."""
    links = sorted(provinces, key=lambda link: alphabetical(link.label))
    blocks = [Widget("scenario-provinces.html", {"links": links})]
    section = Section("provinces", voice.say("scenario.page.choose"), blocks)
    return Document(
        FOLDER, voice.say("scenario.page.menu"), voice.say("scenario.page.subtitle"), [section], styles=STYLES
    )


def _calculator(author: Author) -> list[Section]:
    """Returns the sections that the scripts work in: the questions, the events and the answers."""
    voice, report = author.voice, author.report
    money = Denomination.of_explorer(report.province, report.money)
    queries = {name: scenario_query(events) for name, events in examples(report.estimate, money).items()}
    in_iran = report.province.national.country == "iran"
    widgets: dict[str, dict[str, object]] = {
        "questions": {"queries": queries},
        "events": {"unit": voice.unit_of_year(money.unit, money.year)},
        "answers": {
            "settings": _settings(author, money),
            "map": outlines(voice.templates.path(MAP_FILE)) if in_iran else None,
        },
    }
    return [
        Section(
            name,
            voice.say(f"scenario.page.{name}"),
            [Widget(f"scenario-{name}.html", values)],
            short=voice.say(f"scenario.page.short.{name}"),
        )
        for name, values in widgets.items()
    ]


def _settings(author: Author, money: Denomination) -> dict[str, object]:
    """Returns what the scripts need to know of the language and the money."""
    voice, province = author.voice, author.report.province
    place = voice.say("scenario.province", name=province.config.name)
    messages = catalogue(voice.language, voice.templates)
    return {
        "messages": {key: text for key, text in messages.items() if key.startswith(MESSAGES_FOR_SCRIPTS)},
        "phases": phase_keys(voice),
        "accounts": {account.id: [account.name, account.unit] for account in province.lines[0].further},
        "slug": province.slug,
        "place": place,
        "subtitle": note.note_subtitle(voice, place, money),
        "unit": voice.unit(money.unit),
        "worth": money.worth,
        "linkWorth": link_worth(author),
        "amountHeading": f"amount ({unit_name(money.unit).en} at {money.year} prices)",
        "mostInFull": note.MOST_IN_FULL,
        "shades": {"rise": STEPS, "fall": pictures.FALL_STEPS},
    }
