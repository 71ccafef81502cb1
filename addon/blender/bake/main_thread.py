"""Lets Blender's render thread have work done on the main thread.

F12 runs handlers and engines on a thread of their own while the window goes on drawing, and
Blender's data has no locks. So that thread only asks, and waits while the main one does the work.
"""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from queue import SimpleQueue
from typing import Any, TypeVar

import bpy
from bpy.app.handlers import persistent

from ...errors import Cancelled

IDLE, BUSY = 0.25, 0.005  # seconds between two looks at the queue
PATIENCE = 60  # seconds: a main thread that never looks is itself waiting for the render to end
LEAVING = ("load_pre", "exit_pre")  # events after which it does just that

Result = TypeVar("Result")

_queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
_leaving = threading.Event()


def post(work: Callable[[], Result]) -> Future[Result]:
    """Have it done now, or from another thread soon."""
    future: Future[Result] = Future()
    if threading.current_thread() is threading.main_thread() or bpy.app.background:
        _run(work, future)
    else:
        _queue.put((work, future))
    return future


def call(work: Callable[[], Result], stopped: Callable[[], bool] = lambda: False) -> Result:
    """Wait for its result, or raise `Cancelled` if the render is stopped before it starts."""
    future, deadline = post(work), time.monotonic() + PATIENCE
    while not wait([future], timeout=0.05).done:
        if (stopped() or _leaving.is_set() or time.monotonic() > deadline) and future.cancel():
            raise Cancelled("The render stopped before Blender's window could add the molecules.")
    return future.result()


@contextmanager
def serving() -> Iterator[None]:
    queues = [getattr(bpy.app.handlers, name, []) for name in LEAVING]
    for handlers in queues:
        handlers.append(_leave)
    if not bpy.app.background:
        bpy.app.timers.register(_serve, persistent=True)
    try:
        yield
    finally:
        _leave()
        for handlers in queues:
            handlers.remove(_leave)
        if bpy.app.timers.is_registered(_serve):
            bpy.app.timers.unregister(_serve)


@persistent
def _leave(*_: Any) -> None:
    _leaving.set()


def _serve() -> float:
    _leaving.clear()
    if not _queue.empty():
        _run(*_queue.get())
    return BUSY if bpy.app.is_job_running("RENDER") or not _queue.empty() else IDLE


def _run(work: Callable[[], Any], future: Future[Any]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)
