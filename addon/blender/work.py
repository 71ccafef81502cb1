"""Long work that leaves Blender alive: it shows its progress, and Esc cancels it.

Blender's data must not be touched from threads, so the work runs in a greenlet, which hands
control back whenever the work reports to `progress`.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import bpy
from bpy.types import Context, Event

from .. import progress
from ..errors import Cancelled, MolumenError
from .problems import describe

SLICE = 0.1  # seconds of work between two turns of Blender's event loop
NAVIGATION = {"MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE", "TRACKPADPAN", "TRACKPADZOOM"}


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
        self._deadline = time.monotonic() + seconds
        self._greenlet.switch()
        return self._greenlet.dead

    def cancel(self) -> None:
        self._deadline = float("inf")  # its cleaning up must not pause
        if self._greenlet:
            with suppress(Cancelled):
                self._greenlet.throw(Cancelled("Cancelled."))

    @property
    def status(self) -> str:
        return f"{self.name}: {self.share:.0%}     Esc to cancel"

    def _run(self) -> None:
        with progress.listening(self._hear):
            self.result = self._compute()

    def _hear(self, name: str, share: float) -> None:
        self.name, self.share = name, share
        if time.monotonic() > self._deadline and self._may_pause():
            self._greenlet.parent.switch()


class LongWork:
    """A mix-in for operators, whose `execute` ends in `return self.start(context, …)`."""

    options: Any
    report: Callable[[set[str], str], None]

    def start(
        self,
        context: Context,
        compute: Callable[[], Any],
        finish: Callable[[Context, Any], None] = lambda context, result: None,
    ) -> set[str]:
        """Run `compute()`, then `finish(context, its result)`. A `MolumenError` is reported.

        Cancelling raises `Cancelled` from a report to `progress`. Called from a script, the
        operator returns only when all is done.
        """
        self._finish = finish
        if bpy.app.background or not self.options.is_invoke or self.options.is_repeat:
            return self._attempt(lambda: self._end(context, compute()))
        self._task = Task(compute)
        outcome = self._attempt(lambda: self._advance(context))
        if outcome == {"RUNNING_MODAL"}:
            self._timer = context.window_manager.event_timer_add(0.001, window=context.window)
            context.window_manager.modal_handler_add(self)
            context.window.cursor_modal_set("WAIT")
        return outcome

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.type == "ESC":
            self.cancel(context)
            self.report({"WARNING"}, "Cancelled")
            return {"CANCELLED"}
        if event.type != "TIMER":  # an undo or a deletion would pull the data from under the work
            return {"PASS_THROUGH"} if event.type in NAVIGATION else {"RUNNING_MODAL"}
        outcome = {"CANCELLED"}
        try:
            outcome = self._attempt(lambda: self._advance(context))
        finally:
            if outcome != {"RUNNING_MODAL"}:
                self.cancel(context)
        return outcome

    def cancel(self, context: Context) -> None:
        self._task.cancel()
        context.window_manager.event_timer_remove(self._timer)
        if context.window:
            context.window.cursor_modal_restore()
            context.workspace.status_text_set(None)

    def _advance(self, context: Context) -> set[str]:
        if self._task.advance():
            return self._end(context, self._task.result)
        context.workspace.status_text_set(self._task.status)
        return {"RUNNING_MODAL"}

    def _end(self, context: Context, result: Any) -> set[str]:
        self._finish(context, result)
        return {"FINISHED"}

    def _attempt(self, step: Callable[[], set[str]]) -> set[str]:
        try:
            return step()
        except (MolumenError, MemoryError) as error:
            self.report({"ERROR"}, describe(error))
            return {"CANCELLED"}
