"""`reportgen list`."""

import click

from reportgen.cli.console import print_table, warn
from reportgen.errors import InputError


@click.command("list")
def command() -> None:
    """List the provinces: those in ./provinces, and those shipped."""
    from reportgen.inputs.province.config import read_config
    from reportgen.inputs.province.locate import LOCAL_PROVINCES, provinces_in, unfilled_notes
    from reportgen.resources import SHIPPED_PROVINCES

    is_checkout = LOCAL_PROVINCES.resolve() == SHIPPED_PROVINCES.resolve()
    own = [] if is_checkout else provinces_in(LOCAL_PROVINCES)
    origins = dict.fromkeys(own, "./provinces")
    for folder in provinces_in(SHIPPED_PROVINCES):
        is_hidden = any(each.name == folder.name for each in own)
        origins[folder] = "shipped, replaced by yours" if is_hidden else "shipped"
    rows, faults = [], []
    for folder, origin in origins.items():
        try:
            config = read_config(folder)
        except InputError as error:
            faults.append(str(error))
            rows.append([folder.name, "(cannot be read)", "", "", "", origin, ""])
        else:
            about = [str(config.year), config.grade or "", config.method]
            rows.append([folder.name, config.name.en, *about, origin, config.name.fa])
    # Persian comes last, where its direction cannot disturb the other columns.
    print_table(["Province", "Name", "Year", "Grade", "Method", "From", "Persian name"], rows)
    warn([*faults, *unfilled_notes()])
