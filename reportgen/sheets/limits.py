"""Limits far above real use. Input beyond them is refused before it is worked on."""

from collections.abc import Collection
from pathlib import Path

from reportgen.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_TEXT_BYTES = 1 * MEGABYTE  # a config file, or an author's notes
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_CELLS = 5_000_000  # in one file, counting the empty ones between the filled
MAX_SECTORS = 1_000
MAX_REGIONS = 500
MAX_AMOUNT = 1e30  # so that products of amounts cannot overflow


def require_few_cells(path: Path, cells: int) -> None:
    """Refuses a file that spans more cells than the limit."""
    if cells > MAX_CELLS:
        raise InputError(
            f"{path} is too large: it spans {cells:,} cells, and the limit is {MAX_CELLS:,}. "
            "Delete stray cells far from the table, and sheets that are not needed."
        )


def require_few_regions(regions: Collection[object], where: str, spare: int = 0) -> None:
    """Refuses more regions than the limit. `spare` allows for names that may turn out to be sums."""
    if len(regions) > MAX_REGIONS + spare:
        raise InputError(f"{where} has {len(regions):,} regions, and the limit is {MAX_REGIONS}.")
