"""What shapes every page: the project's settings and templates, and the code itself."""

import json
import sys
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from reportgen.build.ledger import digest, file_digest
from reportgen.inputs.site import Site, read_site
from reportgen.render.templates import PARTS, Templates
from reportgen.resources import PACKAGE, SHIPPED_NATIONAL

LIBRARIES = (
    *("altair", "babel", "jinja2", "markdown-it-py", "numpy", "pandas", "python-calamine"),
    *("pypdf", "python-docx", "uharfbuzz", "vl-convert-python", "weasyprint", "xlsxwriter", "ziamath"),
)


@dataclass(frozen=True)
class Project:
    site: Site
    templates: Templates

    @classmethod
    def at(cls, folder: Path) -> "Project":
        return cls(read_site(folder), Templates.of_project(folder))

    @cached_property
    def assets(self) -> dict[str, bytes]:
        """The files under the site's `assets/`, by name: styles, scripts, fonts and the logo."""
        files = {name: path.read_bytes() for name, path in self.templates.files("assets").items()}
        return files | ({f"assets/{self.site.logo_name}": self.site.logo} if self.site.logo_name else {})

    def key(self) -> str:
        """Returns a hash of the code, templates, settings and libraries. Paths and dates play no part."""
        code = [path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".csv", ".toml")]
        files = {
            path.relative_to(PACKAGE).as_posix(): path
            for path in code
            if "shipped" not in path.relative_to(PACKAGE).parts
        }
        # The list of Iran's provinces, which places a province on the map.
        files |= {f"national/{path.name}": path for path in SHIPPED_NATIONAL.iterdir() if path.is_file()}
        files |= {
            f"national/{path.relative_to(SHIPPED_NATIONAL).as_posix()}": path
            for path in SHIPPED_NATIONAL.glob("*/scenarios/*.csv")
        }
        for number, folder in enumerate(reversed(self.templates.folders)):
            files |= {
                f"{number}/{name}": path
                for part in PARTS
                for name, path in Templates((folder,)).files(part).items()
            }
        contents = {name: file_digest(path) for name, path in files.items()}
        versions = {name: version(name) for name in LIBRARIES} | {"python": str(sys.version_info[:2])}
        return key_of(contents, versions, repr(self.site))


def key_of(*parts: object) -> str:
    """Returns one hash of any values that JSON can hold."""
    return digest(json.dumps(parts, sort_keys=True).encode())
