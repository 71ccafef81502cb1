"""Draws one sample of a shot: opaque layers, screen effects, then what is translucent."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from gpu.types import GPUTexture

from ..exiting import release_at_exit
from ..look.layer import Layer, Overlay
from ..look.shot import CLEAR, Shot
from ..model.units import Floats
from .device.context import ensure_gpu, state
from .device.program import program
from .device.target import Target, Targets
from .effects import apply_effects
from .hybrid.painter import joined_jobs
from .painter import Job, Painter
from .painters import new_painter
from .tone import toned
from .translucency import draw_translucent, is_translucent
from .view import Region, View, box_corners

# A layer's GPU data serves every view of it, and goes when the layer does.
_painters: WeakKeyDictionary[Layer, Painter[Any]] = WeakKeyDictionary()
release_at_exit(_painters.clear)


@dataclass(frozen=True, eq=False)
class Sample:
    view: View
    picture: Target
    opaque: Target  # for its depth


def painter_of(layer: Layer) -> Painter[Any]:
    if layer not in _painters:
        _painters[layer] = new_painter(layer)
    return _painters[layer]


def prepare(
    shot: Shot, targets: Targets, region: Region | None = None, sample: int = 0, draft: bool = False
) -> tuple[View, list[Job]]:
    """Bring the painters up to date, and fit the view's depth range around what they draw."""
    ensure_gpu()
    boxes = {}
    for layer in shot.layers:
        if layer.visible and not isinstance(layer, Overlay) and np.linalg.det(layer.transform):
            layer.check()
            if (box := painter_of(layer).update(layer)) is not None:
                boxes[layer] = box
    near, far = _depth_range(shot, boxes)
    view = View(shot, region or (0, 0, *shot.size), near, far, targets, np.eye(4), sample, draft)
    jobs = [
        Job(layer, painter_of(layer), box, view.within(layer.transform))
        for layer, box in boxes.items()
    ]
    return view, jobs


def draw_sample(
    view: View,
    jobs: list[Job],
    occluders: GPUTexture | None = None,
    backdrop: Sequence[float] = CLEAR,
) -> Sample:
    """`occluders` holds the depths of whatever else is in the scene. `backdrop` is the colour to
    draw on: clear, or else opaque."""
    jobs = joined_jobs(jobs, alone=occluders is None)
    opaque = view.scratch("opaque", "RGBA8", depth=True)
    with opaque.bound(backdrop), state(depth_test="LESS"):
        for job in jobs:
            job.painter.draw_opaque(job.layer, job.view)
    apply_effects(view, opaque)
    if occluders is not None:
        with opaque.bound(), state(depth_test="LESS"):
            program("screen/occluders.glsl").draw(
                depths=occluders, rectangle=view.rectangle(), **view.inputs
            )
    picture = opaque
    if translucent := [job for job in jobs if is_translucent(job)]:
        picture = draw_translucent(translucent, view, opaque, solid=backdrop != CLEAR)
    return Sample(view, toned(picture, view), opaque)


def _depth_range(shot: Shot, boxes: dict[Layer, Floats]) -> tuple[float, float]:
    camera = shot.camera
    depths = [
        box_corners(box) @ -(camera.view @ layer.transform)[2] for layer, box in boxes.items()
    ]
    nearest, farthest = (np.min(depths), np.max(depths)) if depths else (0.0, 1.0)
    slack = 1e-3 * (farthest - nearest) + 1e-3
    near, far = max(nearest - slack, camera.near), min(farthest + slack, camera.far)
    return float(near), float(max(far, near + 1e-3))
