"""Runs parts of the build in this process or in several, with a progress bar."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import TracebackType
from typing import TYPE_CHECKING

from reportgen.build.parts import Made
from reportgen.cache import join_run
from reportgen.errors import ReportgenError

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

# Each worker holds its own chart and PDF engines, about half a gigabyte.
MOST_BY_DEFAULT = 4
OBJECTS_BETWEEN_COLLECTIONS = 600_000
Job = Callable[[], Made]


def default_jobs() -> int:
    """Returns how many processes to use: one for each core, up to a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_BY_DEFAULT)


class Workers:
    """A pool that starts when first needed. `prepare` loads what all workers need, for them to inherit."""

    def __init__(self, count: int, prepare: Callable[[], None]) -> None:
        self._count, self._prepare = count, prepare
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> "Workers":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._pool:
            from multiprocessing import active_children

            if error:
                for child in active_children():
                    child.terminate()
            self._pool.shutdown(cancel_futures=True)
        gc.unfreeze()
        gc.enable()

    def run(self, label: str, groups: Sequence[Mapping[str, Job]]) -> tuple[dict[str, Made], list[str]]:
        """Returns what was made, and the errors of what was not. One failure stops no other job.

        A group's jobs share work, and stay in one process unless that would leave another idle.
        """
        names = [name for group in groups for name in group]
        if not names:
            return {}, []
        batches = self._batches(groups)
        if self._count > 1 and len(batches) > 1 and not self._pool:
            self._pool = self._started()
        outcomes: dict[str, Made | str] = {}
        with _progress(label, len(names)) as advance:
            for done in self._outcomes(batches):
                outcomes |= done
                advance(len(done))
        in_order = [(name, outcomes[name]) for name in names]
        made = {name: outcome for name, outcome in in_order if isinstance(outcome, Made)}
        return made, list(dict.fromkeys(outcome for _, outcome in in_order if isinstance(outcome, str)))

    def _batches(self, groups: Sequence[Mapping[str, Job]]) -> list[Mapping[str, Job]]:
        """Returns whole groups for as many full rounds of the workers as there are, then single jobs."""
        rounds = len(groups) // self._count
        whole = rounds * self._count if rounds > 1 else 0
        singles = [{name: job} for group in groups[whole:] for name, job in group.items()]
        return [*groups[:whole], *singles]

    def _started(self) -> "ProcessPoolExecutor":
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        # A process forked after the chart engine or any other thread has started may hang.
        forks = sys.platform == "linux" and "vl_convert" not in sys.modules and threading.active_count() == 1
        if forks:
            gc.disable()  # it would only search what is about to be frozen
            self._prepare()
            gc.freeze()
        pool = ProcessPoolExecutor(self._count, get_context("fork" if forks else "spawn"), _start_worker)
        pool.submit(int)  # starts them now, before the progress bar's thread
        return pool

    def _outcomes(self, batches: Sequence[Mapping[str, Job]]) -> Iterator[dict[str, Made | str]]:
        if not self._pool:
            yield from map(_attempt, batches)
            return
        from concurrent.futures import BrokenExecutor, as_completed

        try:
            for future in as_completed([self._pool.submit(_attempt, batch) for batch in batches]):
                yield future.result()
        except BrokenExecutor as error:
            raise ReportgenError(
                "A worker stopped, perhaps for want of memory. The site was not changed. Try --jobs 1."
            ) from error


@contextmanager
def _progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    if not sys.stderr.isatty():
        yield lambda steps: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn(label), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        bar = progress.add_task(label, total=total)
        yield lambda steps: progress.advance(bar, steps)


def _attempt(batch: Mapping[str, Job]) -> dict[str, Made | str]:
    """Runs the jobs in turn, and returns what each made or its error."""
    outcomes: dict[str, Made | str] = {}
    for name, job in batch.items():
        # Laying out a PDF makes a million objects that live until it is done, so collect only between jobs.
        if gc.get_count()[0] > OBJECTS_BETWEEN_COLLECTIONS:
            gc.collect()
        gc.disable()
        try:
            outcomes[name] = job()
        except ReportgenError as error:
            outcomes[name] = str(error)
    return outcomes


def _start_worker() -> None:
    """Leaves Ctrl+C to the parent, and ends with it even if it is killed."""
    from multiprocessing import parent_process

    join_run()
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
