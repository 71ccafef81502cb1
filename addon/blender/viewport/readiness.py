"""Brings layers' painters up to date a slice at a time, so that slow fields show their progress."""

import time
from dataclasses import dataclass, field
from functools import partial
from weakref import WeakKeyDictionary

import gpu

from ...draw.renderer import painter_of
from ...look.layer import Layer
from .. import problems
from ..work import SLICE, Task

PATIENCE = 0.5  # seconds for which a view waits, so that quick changes do not flicker
ABANDONED = 3.0  # seconds after which work that no view asks for is dropped
STOPPED = "Stopped. Change a setting to start again."


@dataclass
class _Preparation:
    revision: int
    task: Task | None = None
    problem: str = ""
    asked: float = field(default_factory=time.monotonic)


class Readiness:
    def __init__(self) -> None:
        self._layers: WeakKeyDictionary[Layer, _Preparation] = WeakKeyDictionary()
        self._buffer: object = None  # Blender's own, during `advance`

    @property
    def status(self) -> str:
        """What is being waited for, if anything."""
        return next((each.task.status for each in self._layers.values() if each.task), "")

    def advance(self, layer: Layer, wait: bool) -> bool:
        """Whether the layer can be drawn now. With `wait`, its work is done in one go."""
        known, seconds = self._layers.get(layer), SLICE
        if known is None or known.revision != layer.revision:
            if known and known.task:
                known.task.cancel()
            # The work may pause only while none of its own targets is bound.
            update = Task(partial(painter_of(layer).update, layer), self._is_unbound)
            known = self._layers[layer] = _Preparation(layer.revision, update)
            seconds = PATIENCE
        if task := known.task:
            self._buffer = gpu.state.active_framebuffer_get()
            try:
                if task.advance(float("inf") if wait else seconds):
                    known.task = None
            except Exception as error:
                known.task, known.problem = None, problems.logged(error)
            self._buffer = None
            known.asked = time.monotonic()
        return self.is_ready(layer)

    def is_ready(self, layer: Layer) -> bool:
        known = self._layers.get(layer)
        return not (known and (known.task or known.problem))

    def problem(self, layer: Layer) -> str:
        return self._layers[layer].problem

    def cancel(self) -> None:
        for known in self._layers.values():
            if known.task:
                known.task.cancel()
                known.task, known.problem = None, STOPPED

    def drop_abandoned(self) -> None:
        for layer, known in list(self._layers.items()):
            if known.task and time.monotonic() - known.asked > ABANDONED:
                known.task.cancel()
                del self._layers[layer]

    def _is_unbound(self) -> bool:
        return gpu.state.active_framebuffer_get() is self._buffer
