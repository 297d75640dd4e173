"""Lists every file that a province's results depend on, other provinces' too, and fingerprints them."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.province.config import CONFIG_FILE, read_config
from reportgen.inputs.province.country import country_files
from reportgen.inputs.province.locate import find_province, input_files, slug_of

FINGERPRINT_LENGTH = 12


def trade_partners(folder: Path) -> list[Path]:
    """Returns the folders of the provinces that `trade_with` names."""
    return [_named(name, folder, "trade_with") for name in read_config(folder).trade_with]


def trade_path(folders: Sequence[Path]) -> str:
    """Returns where these provinces' trade page lies within a language's folder."""
    return "trade/" + "-".join(map(slug_of, folders))


def study_owner(folder: Path) -> Path:
    """Returns the folder whose published figures cover this province: its own, unless `study_in` is set."""
    name = read_config(folder).study_in
    return folder if name is None else _named(name, folder, "study_in")


def files_behind(folder: Path) -> dict[str, Path]:
    """Returns every file that the results depend on, by a label that holds wherever the folder lies."""
    owner = study_owner(folder)
    files = input_files(folder) | country_files(folder)
    for other in (owner, *trade_partners(owner), *trade_partners(folder)):
        if other.resolve() != folder.resolve():
            files |= {f"{slug_of(other)}:{label}": path for label, path in input_files(other).items()}
    return dict(sorted(files.items()))


def input_hashes(folder: Path) -> dict[str, str]:
    """Returns the SHA-256 of each of `files_behind`, by its label."""
    hashes = {}
    for label, path in files_behind(folder).items():
        try:
            with path.open("rb") as file:
                hashes[label] = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Check that it is there.") from error
    return hashes


def fingerprint(hashes: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps(hashes, sort_keys=True).encode()).hexdigest()[:FINGERPRINT_LENGTH]


def _named(name: str, folder: Path, key: str) -> Path:
    """Returns the folder of the province that a key of this folder's config names."""
    try:
        return find_province(name, near=folder.resolve().parent)
    except InputError as error:
        raise InputError(f"{folder / CONFIG_FILE}: {key}: {error}") from error
