"""Long work reports here, and whoever started it may listen and cancel."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("progress_listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send (task, share done) to `listener`, which cancels by raising `Cancelled`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(task: str, share: float) -> None:
    if listener := _listener.get():
        listener(task, share)


def track(items: Collection[Item], task: str) -> Iterator[Item]:
    """Iterate over `items`, reporting before each one and at the end."""
    for done, item in enumerate(items):
        report(task, done / len(items))
        yield item
    report(task, 1.0)


@contextmanager
def part(task: str, index: int, count: int) -> Iterator[None]:
    """One of `count` equal parts of a task. The same task's reports from within fill that part."""
    outer = _listener.get()
    if outer is None:
        yield
        return

    def fitted(inner: str, share: float) -> None:
        outer(inner, (index + share) / count if inner == task else share)

    outer(task, index / count)
    with listening(fitted):
        yield
    outer(task, (index + 1) / count)
