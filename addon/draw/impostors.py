"""Shapes drawn one by one, each in a rectangle of its own. Nothing has to be built first."""

from functools import cache, cached_property
from typing import Any

import numpy as np
from gpu.types import GPUBatch

from ..model.units import Floats
from .buffers import batch
from .program import program
from .records import Records
from .view import View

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
        stamps = defines["STAMP"] and self._records.kind == "SPHERES"
        to_stamp = _stamp_frame(view) if stamps else None
        program("impostors.glsl", FLAT_STAMP=to_stamp is not None, **defines).draw(
            _squares(group),
            -(-count // group),
            shapes=(group, count),
            to_stamp=None if to_stamp is None else to_stamp.T.ravel(),
            **self._textures,
            **inputs,
        )


def _stamp_frame(view: View) -> Floats | None:
    """Where all spheres look alike: the view is parallel, and neither skewed nor stretched."""
    linear = view.to_view[:3, :3]
    scale = np.linalg.norm(linear[2])
    camera = view.camera
    if camera.perspective or camera.projection[:2, 2].any() or camera.light_frame is not None:
        return None
    if not np.allclose(linear @ linear.T / scale**2, np.eye(3), atol=1e-5):
        return None
    frame = np.eye(4)
    frame[:3, :3] = linear * [[1 / scale], [1 / scale], [-1]]
    return frame


@cache
def _squares(count: int) -> GPUBatch:
    slots = np.arange(count).repeat(len(SQUARE))
    return batch("TRIS", corner=np.column_stack([np.tile(SQUARE, (count, 1)), slots]))
