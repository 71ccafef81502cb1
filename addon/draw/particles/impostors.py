"""Shapes drawn one by one, each in a rectangle of its own. Nothing has to be built first."""

from functools import cached_property
from typing import Any

import numpy as np
from gpu.types import GPUBatch

from ..device.buffers import batch
from ..device.context import gpu_cache
from ..device.program import program
from ..view import View
from .records import Records

LARGEST_GROUP = 1024  # drivers are slow to start an instance, so each one holds many shapes
SQUARE = ((-1, -1), (1, -1), (-1, 1), (-1, 1), (1, -1), (1, 1))


class Impostors:
    def __init__(self, records: Records) -> None:
        self._records = records

    @cached_property
    def _textures(self) -> dict[str, Any]:
        return self._records.textures()

    def draw(self, view: View, defines: dict[str, Any], inputs: dict[str, Any]) -> None:
        count = len(self._records)
        group = min(1 << (count - 1).bit_length(), LARGEST_GROUP)
        flat = stamps_flat(view, defines)
        program("particles/impostors.glsl", FLAT_STAMP=flat, **defines).draw(
            _squares(group),
            -(-count // group),
            shapes=(group, count),
            region_size=view.size,
            **self._textures,
            **inputs,
        )


def stamps_flat(view: View, defines: dict[str, Any]) -> bool:
    """Whether a stamp can give the depth as well as the shade."""
    return "STAMP" in defines and "SPHERES" in defines and _spheres_look_alike(view)


def _spheres_look_alike(view: View) -> bool:
    """The view is parallel and square on, and the layer is neither skewed nor stretched."""
    camera, linear = view.camera, view.to_view[:3, :3]
    lens = camera.projection[:2, :3]
    return (
        not camera.perspective
        and camera.light_frame is None
        and np.array_equal(np.sign(lens), np.eye(2, 3))
        and np.allclose(linear @ linear.T / (linear[2] @ linear[2]), np.eye(3), atol=1e-5)
    )


@gpu_cache
def _squares(count: int) -> GPUBatch:
    slots = np.arange(count).repeat(len(SQUARE))
    return batch("TRIS", corner=np.column_stack([np.tile(SQUARE, (count, 1)), slots]))
