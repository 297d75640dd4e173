"""Links to a scenario on a province's scenario page."""

from collections.abc import Sequence
from urllib.parse import urlencode

from reportgen.inputs.scenario.events import Event

FOLDER = "scenarios"
_UNIT_SUFFIXES = {"money": "", "jobs": "jobs", "share": "pct"}


def scenario_address(slug: str, events: Sequence[Event] = ()) -> str:
    """Returns the page's address within a language's folder, with the events as its query."""
    return f"{slug}/{FOLDER}/index.html" + (f"?{scenario_query(events)}" if events else "")


def scenario_query(events: Sequence[Event]) -> str:
    """Returns the events as the query of an address: "event=...&event=..."."""
    return urlencode([("event", event_text(event)) for event in events], safe="~;")


def event_text(event: Event) -> str:
    """Returns kind~sector~amount~timing~months~buyers~phase. Money is in the data files' unit."""
    amount = 100 * event.amount if event.unit == "share" else event.amount
    fields = [
        event.kind,
        event.target_id,
        f"{amount:.12g}{_UNIT_SUFFIXES[event.unit]}",
        event.timing,
        f"{event.months:g}" if event.kind == "cut" else "",
        ";".join(buyer.id for buyer in event.buyers),
        event.phase,
    ]
    return "~".join(fields).rstrip("~")
