"""Remembers what was worked out from files, for as long as those files stay the same.

Mark a function `@cached`. Its result is kept with a stamp of each file that it read and each folder that it
looked in, directly or through other functions. When one of these changes, the function runs again.

`sheets.files.read_bytes` and `is_file`, which all readers use, report what they touch. Code that reads a file
or lists a folder in another way calls `depends_on` first.
"""

import hashlib
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar, overload

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Stamps = dict[str, Hashable]  # by absolute path, as text: a Path is slow to look up

RESULTS_KEPT = 128  # by each function: enough for every province, asked for in a few ways

# What each path held when the present run first looked at it.
_run: ContextVar[Stamps | None] = ContextVar("run", default=None)
# What the cached function that is now running has touched so far.
_touched: ContextVar[Stamps | None] = ContextVar("touched", default=None)


@overload
def cached(function: Callable[Arguments, Result], /) -> Callable[Arguments, Result]: ...
@overload
def cached(*, keep: int) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]: ...
def cached(function: Callable[..., object] | None = None, /, *, keep: int = RESULTS_KEPT) -> object:
    """Makes a function remember its results. `@cached(keep=2)` keeps only the latest two, for large ones.

    Arguments must be hashable, and callers must leave the result unchanged. Errors are not remembered.
    """
    if function is None:
        return lambda function: _remembering(function, keep)
    return _remembering(function, keep)


def depends_on(path: Path) -> None:
    """Notes that the result being worked out depends on a file's content, or on the names in a folder."""
    touched = _touched.get()
    if touched is not None:
        name = str(path.absolute())
        touched[name] = _stamp_in_run(name)


@contextmanager
def one_run() -> Iterator[None]:
    """Takes files not to change inside the block, so that each is stamped only once.

    A run inside another looks at every file afresh.
    """
    token = _run.set({})
    try:
        yield
    finally:
        _run.reset(token)


def join_run() -> None:
    """Starts a run that lasts as long as this worker process. A forked one continues its parent's."""
    if _run.get() is None:
        _run.set({})


def _remembering(function: Callable[Arguments, Result], keep: int) -> Callable[Arguments, Result]:
    known: dict[Hashable, tuple[Result, Stamps]] = {}  # the most recently used comes last

    @wraps(function)
    def remembered(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        # Relative paths and a project's own files are found from the working folder.
        key = (os.getcwd(), arguments, tuple(named.items()))  # noqa: PTH109
        with one_run() if _run.get() is None else nullcontext(), _recording() as touched:
            entry = known.pop(key, None)
            if entry is None or not _unchanged(entry[1]):
                entry = function(*arguments, **named), touched
            result, stamps = entry
            touched.update(stamps)
        known[key] = entry
        if len(known) > keep:
            del known[next(iter(known))]
        return result

    return remembered


@contextmanager
def _recording() -> Iterator[Stamps]:
    """Collects what the block touches, and passes it on to the cached caller even if the block fails."""
    of_caller = _touched.get()
    touched: Stamps = {}
    token = _touched.set(touched)
    try:
        yield touched
    finally:
        _touched.reset(token)
        if of_caller is not None:
            of_caller.update(touched)


def _unchanged(stamps: Stamps) -> bool:
    if stamps.items() <= (_run.get() or {}).items():  # the usual case, and a quick one
        return True
    return all(_stamp_in_run(name) == stamp for name, stamp in stamps.items())


def _stamp_in_run(name: str) -> Hashable:
    stamps = _run.get()
    if stamps is None:
        return _stamp(Path(name))
    if name not in stamps:
        stamps[name] = _stamp(Path(name))
    return stamps[name]


def _stamp(path: Path) -> Hashable:
    """Returns a file's hash, a folder's names, or None. Dates would miss two saves within one tick."""
    try:
        if not path.is_file():
            return frozenset(os.listdir(path))  # noqa: PTH208 (no need to make a Path of each name)
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except (OSError, ValueError):
        return None
