"""`reportgen trade`."""

from pathlib import Path

import click

from reportgen.cli.options import chosen_folders, out_option, provinces_option, sectors_file, sectors_option


@click.command("trade")
@provinces_option("Repeat it for each.")
@click.option(
    "--all", "everyone", is_flag=True, help="All of Iran's provinces, with trade that falls with distance."
)
@sectors_option()
@out_option("Where the files go.", required=True)
def command(provinces: tuple[str, ...], everyone: bool, sectors: str | None, out: Path) -> None:
    """Estimate trade between two or more provinces, or among all 31."""
    if everyone and provinces:
        raise click.UsageError("Give --all or --province, not both.")
    if not everyone and len(provinces) < 2:
        raise click.UsageError("Give --province at least twice, or --all.")

    from reportgen.analysis.country import whole_country
    from reportgen.analysis.report import named_grouping
    from reportgen.analysis.trade import ABROAD, load_traders, on_study_accounts, trade_between
    from reportgen.cli.console import print_table, tell, warn
    from reportgen.inputs.province.locate import input_files
    from reportgen.render.formats.data_files import trade_files
    from reportgen.render.language.voice import Voice
    from reportgen.writer import write_results

    voice = Voice("en")
    if everyone:
        country, notes = whole_country()
        trade = country.trade(named_grouping(sectors, country.provinces[0]) if sectors else None)
        warn([*notes, *country.split_by(trade.sectors)])
    else:
        folders = chosen_folders(provinces)
        loaded = load_traders(folders)
        trade = trade_between(loaded, named_grouping(sectors, loaded[0]) if sectors else None)
        if on_study_accounts(folders):
            years = ", ".join(dict.fromkeys(str(province.config.year) for province in loaded))
            tell(f"These are the studies' accounts, for {years}. `trade --all` uses the provinces' own.")
    files = trade_files(trade)
    inputs = [path for province in trade.provinces for path in input_files(province.folder).values()]
    write_results(out, files, inputs=inputs + sectors_file(sectors))

    national = trade.provinces[0].national
    click.echo(f"{len(trade.sectors)} sectors; {voice.unit(national.unit)} of {voice.year(national.year)}\n")
    totals = trade.flows.groupby(level=["origin", "destination"]).sum()
    *named, rest = trade.regions
    rows = []
    for origin in (*trade.regions, ABROAD):
        sales = totals[origin]
        amounts = sales.reindex(named).sum(), sales.get(rest, 0), sales.get(ABROAD, 0)
        rows.append([origin, *map(voice.number, amounts)])
    to_rest = "To the remainder" if everyone else "To the rest of the nation"
    print_table(["From", "To the other provinces", to_rest, "Abroad"], rows, numeric=(1, 2, 3))
    tell(f"Wrote {', '.join(files)} to {out}")
