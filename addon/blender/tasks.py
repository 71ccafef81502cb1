"""Long work in slices, between which Blender draws and takes events.

Blender's data must not be touched from threads, so the work runs in a greenlet, which hands
control back whenever the work reports to `progress`.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from .. import progress
from ..errors import Cancelled, MolumenError
from .problems import logged

SLICE = 0.1  # seconds of work between two turns of Blender's event loop
PATIENCE = 0.5  # seconds for which a view waits for new work, so that quick changes do not flicker
ABANDONED = 3.0  # seconds after which work that nobody asks for is dropped
STOPPED = "Stopped. To start again, switch it off and on."


class Task:
    """A call that is made a slice at a time. It pauses only where `may_pause` allows."""

    def __init__(
        self, compute: Callable[[], Any], may_pause: Callable[[], bool] = lambda: True
    ) -> None:
        from greenlet import greenlet

        self.name, self.share = "", 0.0
        self.result: Any = None
        self._compute, self._may_pause = compute, may_pause
        self._greenlet = greenlet(self._run)
        self._deadline = 0.0

    def advance(self, seconds: float = SLICE) -> bool:
        """Work for about this long, and say whether it is done. Its errors are raised here."""
        from greenlet import getcurrent

        self._deadline = time.monotonic() + seconds
        self._greenlet.parent = getcurrent()
        self._greenlet.switch()
        return self._greenlet.dead

    def cancel(self) -> None:
        from greenlet import getcurrent

        self._deadline = float("inf")  # its cleaning up must not pause
        if self._greenlet:
            self._greenlet.parent = getcurrent()
            with suppress(Cancelled):
                self._greenlet.throw(Cancelled("Cancelled."))

    @property
    def status(self) -> str:
        return f"{self.name}: {self.share:.0%} (Esc cancels)"

    def _run(self) -> None:
        with progress.listening(self._hear):
            self.result = self._compute()

    def _hear(self, name: str, share: float) -> None:
        self.name, self.share = name, share
        if time.monotonic() > self._deadline and self._may_pause():
            self._greenlet.parent.switch()


class Unfinished(Exception):
    """The work goes on when it is next asked for."""


class Outcome:
    """What came of a call, be it a value or a refusal, until its arguments change.

    Arguments are compared with ==, and arrays by identity.
    """

    def __init__(self, may_pause: Callable[[], bool] = lambda: True) -> None:
        self._may_pause = may_pause
        self._arguments: tuple[Any, ...] | None = None
        self._value: Any = None
        self._problem = ""  # an error itself would keep all that its traceback refers to

    def of(self, make: Callable[..., Any], arguments: tuple[Any, ...], wait: bool = True) -> Any:
        """`make(*arguments)`. Without `wait`, slow work raises `Unfinished` after each slice."""
        try:
            if not _unchanged(self._arguments, arguments):
                self.forget()
                self._arguments = arguments
                if wait:
                    self._value = make(*arguments)
                else:
                    self._advance(Task(partial(make, *arguments), self._may_pause), PATIENCE)
            elif self in _running:
                self._advance(_running[self][0], float("inf") if wait else SLICE)
        except (Cancelled, KeyboardInterrupt):  # by whoever waits, which is no fault of the work
            self.forget()
            raise
        except Exception as error:
            self._problem = logged(error)
        if self._problem:
            raise MolumenError(self._problem)
        if self in _running:
            raise Unfinished
        return self._value

    def stop(self) -> None:
        _running.pop(self)[0].cancel()
        self._problem = STOPPED

    def forget(self) -> None:
        if self in _running:
            self.stop()
        self._arguments, self._value, self._problem = None, None, ""

    def _advance(self, task: Task, seconds: float) -> None:
        _running.pop(self, None)
        if task.advance(seconds):
            self._value = task.result
        else:
            _running[self] = task, time.monotonic()


_running: dict[Outcome, tuple[Task, float]] = {}  # and when each was last asked for


def status() -> str:
    """What the viewport is waiting for, if anything."""
    return next((task.status for task, _ in _running.values()), "")


def stop_all() -> None:
    for outcome in list(_running):
        outcome.stop()


def drop_abandoned() -> None:
    for outcome, (_, asked) in list(_running.items()):
        if time.monotonic() - asked > ABANDONED:
            outcome.forget()


def _unchanged(old: Any, new: Any) -> bool:
    if old is new:
        return True
    if isinstance(old, tuple) and isinstance(new, tuple):
        return len(old) == len(new) and all(map(_unchanged, old, new))
    return not isinstance(old, np.ndarray) and not isinstance(new, np.ndarray) and old == new
