"""Values for a run of frames → a setting, or its keyframes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .owned import owned


def animate(holder: Any, name: str, values: ArrayLike, first: int) -> None:
    """Set a property to one value for each frame from `first`, with keys only if they differ."""
    rows, block = np.asarray(values, float), holder.id_data
    path = holder.path_from_id(name)
    for curves in _curves(block):
        for curve in [curve for curve in curves if curve.data_path == path]:
            curves.remove(curve)
    if np.allclose(rows, rows[0], rtol=1e-6, atol=1e-9):
        setattr(holder, name, rows[0].tolist())
        return
    had_action = bool(_curves(block))
    for frame, row in enumerate(rows, start=first):
        setattr(holder, name, row.tolist())
        block.keyframe_insert(path, frame=frame)
    if not had_action:
        owned(block.animation_data.action)


def _curves(block: Any) -> list[Any]:
    """The block's collection of F-curves, in a list that is empty if it has none."""
    data = block.animation_data
    if not (data and data.action and data.action_slot):
        return []
    strips = (strip for layer in data.action.layers for strip in layer.strips)
    return [bag.fcurves for strip in strips if (bag := strip.channelbag(data.action_slot))]
