"""`reportgen build`."""

from pathlib import Path

import click

from reportgen.cli.options import (
    as_published_option,
    chosen_folders,
    language_option,
    out_option,
    provinces_option,
)
from reportgen.sheets.text import LANGUAGES, Language


@click.command("build")
@provinces_option()
@out_option("The site's folder. Provinces already in it are kept.", default="site", show_default=True)
@language_option()
@click.option("--no-pdf", is_flag=True, help="Pages and data only.")
@click.option("--word", is_flag=True, help="Also editable Word files of each report and brief.")
@click.option(
    "--jobs", "-j", type=click.IntRange(1, 60), metavar="N", help="Processes. [default: one a core, up to 4]"
)
@click.option("--force", is_flag=True, help="Rebuild even what is up to date.")
@as_published_option()
def command(
    provinces: tuple[str, ...],
    out: Path,
    languages: tuple[Language, ...],
    no_pdf: bool,
    jobs: int | None,
    force: bool,
    as_published: bool,
    word: bool,
) -> None:
    """Build the site and the PDFs."""
    from reportgen.build.project import Project
    from reportgen.build.site import Options, build_site
    from reportgen.build.workers import default_jobs
    from reportgen.cli.console import tell, warn

    options = Options(
        out, languages or LANGUAGES, not no_pdf, jobs or default_jobs(), force, as_published, word
    )
    outcome = build_site(Project.at(Path()), chosen_folders(provinces), options)
    warn(outcome.warnings)
    done = (
        f"Built {outcome.made} parts of the site, and kept {outcome.kept}."
        if outcome.made
        else "The site is up to date."
    )
    tell(f"{done} Open {out / 'index.html'}")
