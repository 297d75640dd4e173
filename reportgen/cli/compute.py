"""`reportgen compute`: writes one province's data files, and prints a summary."""

from pathlib import Path

import click

from reportgen.cli.options import method_options, out_option, province_option, sectors_file


@click.command("compute")
@province_option()
@method_options
@out_option("Where the files go.", required=True)
def command(
    province: str, method: str | None, delta: float | None, sectors: str | None, as_published: bool, out: Path
) -> None:
    """Write one province's numbers, without pages."""
    from reportgen.analysis.report import Report
    from reportgen.cli.console import tell, warn
    from reportgen.core.methods import uses_delta
    from reportgen.inputs.province.input_dependencies import files_behind
    from reportgen.inputs.province.locate import find_province, unfilled_notes
    from reportgen.inputs.site import read_site
    from reportgen.render.formats.data_files import province_files
    from reportgen.render.language.statements import notice_text, summary_lines
    from reportgen.render.language.voice import Voice
    from reportgen.writer import write_results

    warn(unfilled_notes())
    folder, voice = find_province(province), Voice("en")
    report = Report.of(folder, method, delta, sectors, as_published, read_site(Path()).money)
    files = province_files(report)
    write_results(out, files, inputs=[*files_behind(folder).values(), *sectors_file(sectors)])
    click.echo("\n".join(summary_lines(voice, report)))
    warn([*report.province.warnings, *(str(notice_text(voice, notice)) for notice in report.notices)])
    study = report.province.config.study
    if as_published and not (study.accounts or study.method):
        warn(["No study gives this province accounts or a method, so --as-published had no effect."])
    if delta is not None and not uses_delta(report.estimate.method):
        warn([f"{report.estimate.method} takes no delta, so --delta had no effect."])
    tell(f"Wrote {', '.join(files)} to {out}")
