"""The section that closes a page with links to its data files."""

from collections.abc import Iterable

from reportgen.render.document import Link, Links, Section
from reportgen.render.language.voice import Voice


def downloads_section(voice: Voice, folder: str, names: Iterable[str], messages: str = "download") -> Section:
    """Returns links to these files in `data/<folder>`. The message `<messages>.<stem>` describes each."""
    links = []
    for name in names:
        detail = voice.say(f"{messages}.{name.partition('.')[0]}")
        links.append(Link(name, f"data/{folder}/{name}", detail, download=True))
    return Section("downloads", voice.say("download.title"), [Links(links)], site_only=True)
