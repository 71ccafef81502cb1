"""Shots → arrays, with no window."""

import numpy as np

from .. import progress
from ..look.shot import CLEAR, Shot
from ..model.units import Bytes, Floats
from .device.context import state
from .device.program import program
from .device.target import Target, Targets
from .renderer import Sample, draw_sample, prepare
from .translucency import nothing_peeled
from .view import Region

_targets = Targets()


def accumulate(sample: Sample) -> Target:
    """Add a sample to the sum of those before it."""
    view = sample.view
    total = view.scratch("sum", "RGBA16F" if view.shot.samples <= 8 else "RGBA32F")
    with total.bound(None if view.sample else CLEAR), state(blend="ADDITIVE_PREMULT"):
        program("screen/copy.glsl").draw(picture=sample.picture.color, rectangle=view.rectangle())
    return total


def render_pixels(shot: Shot, region: Region | None = None) -> Bytes:
    """(h, w, 4), top row first, with straight alpha and without the overlays."""
    # An opaque background can be drawn on from the start, unless the picture is to be toned.
    solid = shot.background[3] == 1 and shot.look.saturation == 1
    backdrop = shot.background if solid else CLEAR
    for index in progress.track(range(shot.samples), "Rendering"):
        sample = draw_sample(*prepare(shot, _targets, region, index), backdrop=backdrop)
        picture = accumulate(sample) if shot.samples > 1 else sample.picture
    if picture.color is sample.opaque.color and shot.background == backdrop:
        return sample.opaque.read()  # every alpha is 0 or 1, so it is straight already
    developed = sample.view.scratch("developed", "RGBA8")
    with developed.bound(), state():
        program("screen/develop.glsl").draw(
            picture=picture.color,
            weight=1 / shot.samples,
            background=shot.background,
            rectangle=sample.view.rectangle(),
        )
    return developed.read()


def render_depth(shot: Shot, region: Region | None = None) -> Floats:
    """(h, w): the depth of the first surface at each pixel's centre, inf where there is none."""
    view, jobs = prepare(shot, _targets, region)
    front = nothing_peeled(view)
    target = view.scratch("opaque", "RGBA8", depth=True)
    with target.bound(CLEAR), state(depth_test="LESS"):
        for job in jobs:
            job.painter.draw_opaque(job.layer, job.view)
            if job.painter.sheets(job.layer):
                job.painter.draw_sheet(job.layer, job.view, front.depth)
    encoded = target.read_depth().astype(float)
    return np.where(encoded < 1, view.near + encoded * (view.far - view.near), np.inf)
