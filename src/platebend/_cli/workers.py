"""Spreads a command's rows and pictures over processes, since most of their time holds the GIL."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import TYPE_CHECKING

from platebend._kernels.runtime import thread_count

if TYPE_CHECKING:
    from multiprocessing.process import BaseProcess

# A forked worker is ready at once, and any other must first import the package.
_CAN_FORK = sys.platform == "linux"
_ROWS_PER_WORKER = 8 if _CAN_FORK else 100


def _end_with_parent() -> None:
    """A command that is killed cannot tell its workers."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command itself answers Ctrl-C
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if not _CAN_FORK:  # a forked one has one thread already
        from threadpoolctl import threadpool_limits

        threadpool_limits(1)


@contextmanager
def workers_for(rows: int) -> Iterator[Executor | None]:
    """None where one process is as quick. OMP_NUM_THREADS limits them, as it does threads."""
    count = min(thread_count(0), rows // _ROWS_PER_WORKER)
    if count < 2:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    context = get_context("fork" if _CAN_FORK else "spawn")
    pool = ProcessPoolExecutor(count, context, _start_worker)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def run_side_by_side(jobs: Sequence[Callable[[], None]]) -> None:
    """For jobs that only write files. What a worker fails to do is done again here, to say why."""
    count = min(thread_count(0), len(jobs)) if _CAN_FORK else 1
    shares = [jobs[start::count] for start in range(count)] or [()]
    workers = [_forked(share) for share in shares[1:]]
    try:
        _run(shares[0])
    finally:
        for worker in workers:
            worker.join()
    for worker, share in zip(workers, shares[1:], strict=True):
        if worker.exitcode:
            _run(share)


def _run(jobs: Sequence[Callable[[], None]]) -> None:
    for job in jobs:
        job()


def _forked(jobs: Sequence[Callable[[], None]]) -> "BaseProcess":
    from multiprocessing import get_context

    def work() -> None:
        _start_worker()
        _run(jobs)

    worker = get_context("fork").Process(target=work)
    worker.start()
    return worker
