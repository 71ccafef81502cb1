"""Mix-ins for operators."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context, Event

from ..errors import MolumenError
from .molecule import Molecule
from .problems import describe
from .tasks import Task
from .ui import active_molecule

NAVIGATION = {"MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE", "TRACKPADPAN", "TRACKPADZOOM"}


def reported(operator: Any, step: Callable[[], set[str] | None]) -> set[str]:
    """Take a step for an operator, which is cancelled with one message if the step is refused."""
    try:
        return step() or {"FINISHED"}
    except (MolumenError, MemoryError) as error:
        operator.report({"ERROR"}, describe(error))
        return {"CANCELLED"}


class MoleculeOperator:
    """Acts on the active molecule. `act` may raise `MolumenError`."""

    bl_options = {"REGISTER", "UNDO"}
    report: Any

    @classmethod
    def poll(cls, context: Context) -> bool:
        molecule = active_molecule(context)
        return molecule is not None and molecule.obj.is_editable and cls.suits(molecule)

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return True

    def execute(self, context: Context) -> set[str]:
        molecule = active_molecule(context)
        assert molecule is not None
        outcome = reported(self, lambda: self.act(molecule))
        molecule.obj.update_tag()  # a collection's changes call no update
        return outcome

    def act(self, molecule: Molecule) -> None:
        raise NotImplementedError


class FileOperator:
    """Opens the file browser, unless it is given a file."""

    filepath: StringProperty(
        name="File", description="The file's path", subtype="FILE_PATH", options={"SKIP_SAVE"}
    )

    @property
    def path(self) -> Path:
        return Path(bpy.path.abspath(self.filepath))

    def suggestion(self) -> str:
        """What the browser starts from."""
        return ""

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.filepath:
            return self.execute(context)  # type: ignore[attr-defined]
        if suggestion := self.suggestion():
            self.filepath = suggestion
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


class SavingOperator(FileOperator):
    check_existing: BoolProperty(
        name="Check Existing", description="Warn of overwriting", default=True, options={"HIDDEN"}
    )


class LongWork:
    """Shows its progress, and Esc cancels it. `execute` ends in `return self.start(context, …)`."""

    options: Any
    report: Any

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
            return reported(self, lambda: self._end(context, compute()))
        self._task = Task(compute)
        outcome = reported(self, lambda: self._advance(context))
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
            outcome = reported(self, lambda: self._advance(context))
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
