"""The one writer of files: it puts a set of them into a folder all at once, or not at all."""

import errno
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from reportgen.errors import OutputError
from reportgen.sheets.names import listing

STAGING = ".reportgen-staging"
CLAIMS = "claims.json"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Holds the folder against other writers. The lock lies outside it, and ends with the process."""
    name = hashlib.sha256(os.fsencode(folder.resolve())).hexdigest()[:16]
    lock = FileLock(Path(tempfile.gettempdir()) / f"reportgen-{name}.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout as error:
        raise OutputError(f"Another reportgen is writing to {folder}. Wait for it to finish.") from error
    try:
        yield
    finally:
        lock.release()


def unfinished_claims(folder: Path) -> set[str]:
    """Returns the files that a killed run may already have put in place."""
    try:
        return set(json.loads((folder / STAGING / CLAIMS).read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()


def write_results(folder: Path, files: Mapping[str, bytes], inputs: Iterable[Path] = ()) -> None:
    """Writes a command's few named files. It replaces earlier results, but never an input."""
    read = {path.resolve() for path in inputs}
    for name in files:
        if (folder / name).resolve() in read:
            raise OutputError(f"{folder / name} is an input, and would be overwritten. Choose another --out.")
    with locked(folder):
        commit(folder, files)


def require_free(paths: Iterable[Path], force: bool) -> None:
    """Raises if any of these paths exists, unless `force`."""
    taken = [str(path) for path in paths if path.exists()]
    if taken and not force:
        raise OutputError(
            f"{listing(taken, 4)} already {'exists' if len(taken) == 1 else 'exist'}. Nothing was written. "
            "Pass --force to replace, or choose another folder with --out."
        )


def write_new(files: Mapping[Path, bytes], force: bool) -> None:
    """Writes files that become the user's own, and so are never replaced unasked."""
    require_free(files, force)
    if files:
        places = {path.parent.resolve() / path.name: content for path, content in files.items()}
        folder = Path(os.path.commonpath([path.parent for path in places]))
        with locked(folder):
            commit(folder, {path.relative_to(folder).as_posix(): content for path, content in places.items()})


def commit(folder: Path, files: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
    """Writes these files and removes those, all or none.

    Everything is staged first, then swapped in, in order. Any failure puts the old files back.
    """
    staging = folder / STAGING
    missing = [place for place in (folder, *folder.parents) if not os.path.lexists(place)]
    earlier_claims = unfinished_claims(folder)
    swapped: list[tuple[Path, Path | None]] = []
    names = [*remove, *files]
    target = folder
    try:
        staging.mkdir(parents=True, exist_ok=True)
        for number, name in enumerate(names):
            target = _inside(folder, name)
            if name in files:
                (staging / f"{number}.new").write_bytes(files[name])
            _keep_copy(target, staging / f"{number}.old")
        (staging / "claims.new").write_text(json.dumps(sorted({*files, *earlier_claims})), encoding="utf-8")
        (staging / "claims.new").replace(staging / CLAIMS)
        # Removals come last, so that no page in place ever links to a missing file.
        for number, name in sorted(enumerate(names), key=lambda item: item[1] not in files):
            target, old = folder / name, staging / f"{number}.old"
            if name in files:
                target.parent.mkdir(parents=True, exist_ok=True)
                (staging / f"{number}.new").replace(target)
            else:
                target.unlink(missing_ok=True)
            swapped.append((target, old if old.exists() else None))
    except BaseException as error:
        _roll_back(folder, swapped)
        _clear(staging, keep_claims=bool(earlier_claims))
        with suppress(OSError):
            for place in missing:
                place.rmdir()
        if isinstance(error, OSError):
            raise OutputError(_explained(error, target, folder)) from error
        raise
    _clear(staging, keep_claims=False)
    for name in names:
        _prune(folder, (folder / name).parent)


def _inside(folder: Path, name: str) -> Path:
    target = folder / name
    if not target.parent.resolve().is_relative_to(folder.resolve()):
        raise OutputError(f"{target} leads outside {folder}. Remove that link, or choose another --out.")
    return target


def _keep_copy(target: Path, copy: Path) -> None:
    copy.unlink(missing_ok=True)
    if target.is_file():
        try:
            copy.hardlink_to(target)
        except OSError:  # some file systems have no links
            shutil.copyfile(target, copy)


def _roll_back(folder: Path, swapped: list[tuple[Path, Path | None]]) -> None:
    for target, old in reversed(swapped):
        with suppress(OSError):
            if old is None:
                target.unlink(missing_ok=True)
                _prune(folder, target.parent)
            else:
                old.replace(target)


def _clear(staging: Path, keep_claims: bool) -> None:
    with suppress(OSError):
        for path in staging.iterdir():
            if path.suffix in (".new", ".old") or (path.name == CLAIMS and not keep_claims):
                with suppress(OSError):
                    path.unlink()
        staging.rmdir()


def _prune(folder: Path, directory: Path) -> None:
    """Removes folders that are left empty."""
    with suppress(OSError):
        while directory != folder:
            directory.rmdir()
            directory = directory.parent


def _explained(error: OSError, target: Path, folder: Path) -> str:
    """Returns the message for a failed write, with the likely fix."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        fix = "The disk is full: free some space, and run it again."
    elif isinstance(error, PermissionError):
        fix = "If it is open in a PDF viewer or in Excel, close it; otherwise check that you may write there."
    else:
        fix = "Move what is in the way, or choose another --out."
    return f"{target} cannot be written ({error.strerror}). {fix} Nothing in {folder} was changed."
