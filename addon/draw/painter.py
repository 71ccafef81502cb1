"""A painter draws one layer and keeps what that takes on the GPU."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from gpu.types import GPUTexture

from ..look.layer import Layer
from ..model.units import Floats
from .view import View

LayerKind = TypeVar("LayerKind", bound=Layer)
Value = TypeVar("Value")


class Painter(ABC, Generic[LayerKind]):
    """It never holds its layer, so that it is freed when the layer is.

    The `view` that it is given is already in the layer's own frame.
    """

    @abstractmethod
    def update(self, layer: LayerKind) -> Floats | None:
        """Catch up with the layer; return the box (2, 3) that it draws in, or None if empty."""

    def draw_opaque(self, layer: LayerKind, view: View) -> None:
        """Write colour and `gl_FragDepth` into the bound target, where depth is being tested."""

    def sheets(self, layer: LayerKind) -> int:
        """How many of its translucent surfaces are worth drawing along one ray."""
        return 0

    def draw_sheet(self, layer: LayerKind, view: View, front: GPUTexture) -> None:
        """As `draw_opaque`, for the first translucent surface behind the depths in `front`."""


@dataclass(frozen=True, eq=False)
class Job:
    """A layer that is ready to be drawn."""

    layer: Layer
    painter: Painter[Any]
    box: Floats
    view: View


class Memo(Generic[Value]):
    """The last value of a function, made again when an argument is another object or number."""

    def __init__(self, make: Callable[..., Value]) -> None:
        self._make = make
        self._last: tuple[tuple[Any, ...], Value] | None = None

    def __call__(self, *arguments: Any) -> Value:
        if self._last is None or not all(map(_unchanged, self._last[0], arguments)):
            self._last = None  # free the old value before making the new one
            self._last = arguments, self._make(*arguments)
        return self._last[1]


def _unchanged(old: Any, new: Any) -> bool:
    return old is new or (not hasattr(old, "shape") and not hasattr(new, "shape") and old == new)
