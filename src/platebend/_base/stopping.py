"""Lets a server stop work whose answer nobody is waiting for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_watch: ContextVar[Callable[[], None] | None] = ContextVar("watch", default=None)


@contextmanager
def watched_by(watch: Callable[[], None]) -> Iterator[None]:
    """Within it, long work calls `watch` now and then, which stops it by raising an error."""
    token = _watch.set(watch)
    try:
        yield
    finally:
        _watch.reset(token)


def checkpoint() -> None:
    if watch := _watch.get():
        watch()
