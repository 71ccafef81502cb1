"""Brings layers' painters up to date a slice at a time, so that slow fields show their progress."""

from weakref import WeakKeyDictionary

import gpu

from ...draw.renderer import painter_of
from ...look.layer import Layer
from ..tasks import Outcome

_updates: WeakKeyDictionary[Layer, Outcome] = WeakKeyDictionary()
_blenders_buffer: list[object] = []  # during `catch_up`


def catch_up(layer: Layer, wait: bool) -> None:
    """Returns once the layer can be drawn. Until then it raises, as `Outcome.of` does."""
    if layer not in _updates:
        _updates[layer] = Outcome(may_pause=_is_unbound)
    _blenders_buffer.append(gpu.state.active_framebuffer_get())
    try:
        _updates[layer].of(lambda _: painter_of(layer).update(layer), (layer.revision,), wait)
    finally:
        _blenders_buffer.pop()


def _is_unbound() -> bool:
    """The work may pause only while none of its own targets is bound."""
    return gpu.state.active_framebuffer_get() is _blenders_buffer[-1]
