"""Which painter draws which layer."""

from importlib import import_module
from typing import Any

from ..errors import UsageError
from ..look.layer import Layer
from .painter import Painter


def new_painter(layer: Layer) -> Painter[Any]:
    """`look/<module>.py`'s layer `Name` is drawn by `NamePainter` in `draw/<module>.py`."""
    for kind in type(layer).__mro__:
        package, _, module = kind.__module__.rpartition(".")
        if package == Layer.__module__.rpartition(".")[0] and kind is not Layer:
            return getattr(import_module(f".{module}", __package__), f"{kind.__name__}Painter")()
    raise UsageError(f"{type(layer).__name__} is no kind of layer that Molumen can draw.")
