"""`reportgen quarto`."""

from pathlib import Path

import click

from reportgen.cli.options import (
    as_published_option,
    chosen_folders,
    language_option,
    out_option,
    provinces_option,
)
from reportgen.errors import InputError
from reportgen.sheets.text import LANGUAGES, Language


@click.command("quarto")
@provinces_option()
@out_option("The Quarto project's folder.", default="quarto", show_default=True)
@language_option()
@click.option("--render", is_flag=True, help="Then run `quarto render` there.")
@click.option("--force", is_flag=True, help="Also replace the files that you have edited.")
@as_published_option()
def command(
    provinces: tuple[str, ...],
    out: Path,
    languages: tuple[Language, ...],
    render: bool,
    force: bool,
    as_published: bool,
) -> None:
    """Export an editable Quarto project."""
    from reportgen.analysis.report import Report
    from reportgen.build.editable import write_editable
    from reportgen.build.project import Project
    from reportgen.cli.console import tell, warn
    from reportgen.render.formats.html import Press
    from reportgen.render.formats.quarto import running
    from reportgen.render.formats.quarto.project import project_files

    project, reports, errors = Project.at(Path()), [], []
    for folder in chosen_folders(provinces):
        try:
            reports.append(Report.of(folder, as_published=as_published, money=project.site.money))
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError("\n".join(errors))
    presses = [
        Press(language, project.templates, project.site) for language in dict.fromkeys(languages or LANGUAGES)
    ]
    edited = write_editable(out, project_files(presses, reports), force)
    warn(
        f"{out / name} has your edits, so it was kept and may be out of date. --force replaces it."
        for name in edited
    )
    tell(f"The Quarto project is in {out}")
    if render:
        running.render(out)
