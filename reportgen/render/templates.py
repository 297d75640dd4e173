"""The template folders: a project's own files first, then the shipped ones."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.resources import SHIPPED_TEMPLATES

PARTS = ("assets", "map", "messages", "pages", "print", "quarto")


@dataclass(frozen=True)
class Templates:
    folders: tuple[Path, ...] = (SHIPPED_TEMPLATES,)

    @classmethod
    def of_project(cls, project: Path) -> "Templates":
        """Returns the shipped templates, behind the project's `templates` folder if it has one."""
        own = (project / "templates").resolve()
        return cls((own, SHIPPED_TEMPLATES)) if own.is_dir() and own != SHIPPED_TEMPLATES else cls()

    @property
    def has_own(self) -> bool:
        """Whether any folder but the shipped one is in use."""
        return self.folders != (SHIPPED_TEMPLATES,)

    def path(self, name: str) -> Path:
        """Returns the file of this name in the first folder that has one."""
        return next(folder / name for folder in self.folders if (folder / name).is_file())

    def files(self, part: str) -> dict[str, Path]:
        """Returns every file under one part, by its name from the templates' root."""
        by_name = {
            path.relative_to(folder).as_posix(): path
            for folder in reversed(self.folders)
            for path in (folder / part).rglob("*")
            if path.is_file() and not path.name.startswith(".")
        }
        return dict(sorted(by_name.items()))
