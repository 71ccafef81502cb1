"""Offscreen pictures to draw into and read from."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cached_property
from weakref import WeakSet

import gpu
import numpy as np
from gpu.types import Buffer, GPUFrameBuffer, GPUTexture

from ...exiting import release_at_exit
from ...model.units import Bytes, Floats
from .buffers import allocate


class Target:
    """Colours are sRGB, premultiplied by alpha. Depth is `encode_depth`'s, and 1 where empty."""

    def __init__(self, size: tuple[int, int], *formats: str, depth: bool = False) -> None:
        self.size = size
        self.colors = [allocate(size, format) for format in formats]
        self.color = self.colors[0]
        self.depth = allocate(size, "DEPTH_COMPONENT32F") if depth else None

    def onto(self, color: GPUTexture) -> "Target":
        """A target with this one's depth buffer and another's colours."""
        joined = copy(self)
        joined.colors, joined.color = [color], color
        return joined

    @contextmanager
    def bound(self, clear: Sequence[float] | None = None) -> Iterator[GPUFrameBuffer]:
        # Textures are shared between Blender's windows but frame buffers are not, so none is kept.
        buffer = GPUFrameBuffer(color_slots=self.colors, depth_slot=self.depth)
        with buffer.bind():
            gpu.state.viewport_set(0, 0, *self.size)
            if clear is not None:
                buffer.clear(color=clear, depth=1.0 if self.depth else None)
            yield buffer

    def read(self) -> Bytes:
        """(h, w, 4), top row first."""
        pixels = self._staging
        with self.bound() as buffer:
            view = Buffer("UBYTE", pixels.size, pixels.reshape(-1))
            buffer.read_color(0, 0, *self.size, 4, 0, "UBYTE", data=view)
        return pixels[::-1].copy()

    @cached_property
    def _staging(self) -> Bytes:
        """Kept, since touching fresh memory takes longer than the read itself."""
        return np.empty((*self.size[::-1], 4), np.uint8)

    def read_floats(self, slot: int = 0) -> Floats:
        """(h, w, 4), top row first."""
        pixels = np.empty((*self.size[::-1], 4), np.float32)
        with self.bound() as buffer:
            view = Buffer("FLOAT", pixels.size, pixels.reshape(-1))
            buffer.read_color(0, 0, *self.size, 4, slot, "FLOAT", data=view)
        return pixels[::-1]

    def read_depth(self) -> Floats:
        """(h, w), top row first."""
        with self.bound() as buffer:
            return read_depth(buffer, (0, 0, *self.size))[::-1]


def read_depth(buffer: GPUFrameBuffer, region: Sequence[int]) -> Floats:
    """(h, w), bottom row first."""
    depths = np.empty((region[3], region[2]), np.float32)
    buffer.read_depth(*region, data=Buffer("FLOAT", depths.size, depths.reshape(-1)))
    return depths


class Targets:
    """Scratch targets by name, kept for as long as the size stays."""

    def __init__(self) -> None:
        self._kept: dict[str, Target] = {}
        _all_targets.add(self)

    def clear(self) -> None:
        self._kept.clear()

    def get(self, name: str, size: tuple[int, int], *formats: str, depth: bool = False) -> Target:
        if name not in self._kept or self._kept[name].size != size:
            self._kept[name] = Target(size, *formats, depth=depth)
        return self._kept[name]


_all_targets: WeakSet[Targets] = WeakSet()


def _clear_all() -> None:
    for targets in _all_targets:
        targets.clear()


release_at_exit(_clear_all)
