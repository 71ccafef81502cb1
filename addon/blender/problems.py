"""Errors met while drawing. Each is kept for the panel, instead of being raised at every redraw."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager

import bpy
from bpy.types import Object

from ..errors import MolumenError

SCENE = 0  # the owner of a problem that belongs to no one object

_messages: dict[tuple[int, str], str] = {}


@contextmanager
def caught(owner: int, topic: str, into: list[str] | None = None) -> Iterator[None]:
    """Note the block's error under an object's `session_uid`, until the block next succeeds."""
    try:
        yield
    except Exception as error:
        message = describe(error)
        if note(owner, topic, message):
            logged(error)
        if into is not None:
            into.append(message)
    else:
        note(owner, topic, "")


def logged(error: Exception) -> str:
    """Its message, after printing the traceback of a bug."""
    if not isinstance(error, MolumenError | MemoryError):
        traceback.print_exception(error)
    return describe(error)


def describe(error: Exception) -> str:
    if isinstance(error, MolumenError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory. Show less at once, or close other programs."
    return f"Molumen has a bug ({type(error).__name__}: {error}). The console has the details."


def note(owner: int, topic: str, message: str) -> bool:
    """Set a problem, or clear it with "". Returns whether that is news."""
    if _messages.get((owner, topic), "") == message:
        return False
    if message:
        _messages[owner, topic] = message
    else:
        del _messages[owner, topic]
    redraw_soon()
    return True


def of(owner: int) -> list[str]:
    return list(dict.fromkeys(text for (uid, _), text in _messages.items() if uid == owner))


def concerning(obj: Object | None) -> list[str]:
    """The scene's problems, and the object's."""
    return list(dict.fromkeys(of(SCENE) + (of(obj.session_uid) if obj else [])))


def clear() -> None:
    _messages.clear()


def redraw_soon() -> None:
    """Redraw the 3D views and their panels. A request made while drawing would be lost."""
    if not bpy.app.background and not bpy.app.timers.is_registered(_redraw):
        bpy.app.timers.register(_redraw)


def _redraw() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "VIEW_3D":
                area.tag_redraw()
