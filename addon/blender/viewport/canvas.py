"""One view's picture: a rough draft while things move, then more and more samples."""

import math
import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import replace

import gpu
from gpu.types import GPUTexture

from ...draw.device.buffers import texture
from ...draw.device.context import state
from ...draw.device.program import program
from ...draw.device.target import Target, Targets, read_depth
from ...draw.offscreen import accumulate
from ...draw.renderer import Sample, draw_sample, prepare
from ...draw.translucency import is_translucent
from ...draw.view import View
from ...look.camera import Camera
from ...look.shot import Shot
from ..problems import logged

FRAME = 0.04  # seconds that one redraw should take at most
LONGEST = 0.3  # and at the very most, while refining
REST = 0.15  # seconds without a change after which refining starts
COARSEST = 4  # screen pixels along the side of a draft's pixel


class Canvas:
    def __init__(self) -> None:
        self.samples = 0  # in the sum; 0 while it shows a draft
        self.due: float | None = None  # when it next wants a redraw, by `time.monotonic`
        self.translucent = False
        self.problem = ""
        self._key: Hashable = None
        self._targets = {True: Targets(), False: Targets()}  # for drafts, and for the rest
        self._costs = deque([0.0], 2)  # seconds a pixel; the first draw also compiles shaders
        self._drafted = 0.0  # when the last draft was drawn
        self._shown: tuple[Sample, Target] | None = None
        self._occluders: GPUTexture | None = None

    def update(self, shot: Shot, key: Hashable, occluded: bool) -> None:
        """`key` changes whenever the picture does; `occluded` if Blender drew geometry too."""
        try:
            if key != self._key:
                self._key, self.samples, self.problem = key, 0, ""
                self._draft(shot, occluded)
                self.due = time.monotonic() + REST
            elif self.due is not None and time.monotonic() >= self.due:
                self._refine(shot, occluded, self.due)
                self.due = time.monotonic() if self.samples < shot.samples else None
        except Exception as error:  # it is not tried again until something changes
            self.problem, self.due, self._shown = logged(error), None, None

    def composite(self, camera: Camera) -> None:
        """Lay the picture over Blender's, among its objects."""
        if self._shown is None:
            return
        sample, total = self._shown
        view, (z, w) = sample.view, camera.projection[2:, 2:]
        start, slope = (-view.near, 1), (view.near - view.far, 0)
        # With occluders, what Blender's objects hide is already left out.
        with state("ALPHA_PREMULT", "NONE" if self._occluders else "LESS_EQUAL"):
            gpu.state.depth_mask_set(not self.translucent)
            program("screen/viewport.glsl").draw(
                picture=total.color,
                depths=sample.opaque.depth,
                weight=1 / max(self.samples, 1),
                to_depth=(z @ start, z @ slope, w @ start, w @ slope),
                rectangle=view.rectangle(),
            )

    def _draft(self, shot: Shot, occluded: bool) -> None:
        coarseness = min(max(math.ceil(math.sqrt(self._seconds(shot) / FRAME)), 1), COARSEST)
        width, height = (-(-length // coarseness) for length in shot.size)
        draw = self._sampler(replace(shot, size=(width, height), samples=1), occluded, draft=True)
        # Timing stalls the GPU, and there is nothing to learn while full-sized drafts keep up.
        if coarseness > 1 or time.monotonic() - self._drafted > FRAME:
            self._wait_for_gpu()
            start = time.monotonic()
            sample = draw()
            self._wait_for_gpu(sample.picture)
            self._costs.append((time.monotonic() - start) / (width * height))
        else:
            sample = draw()
        self._shown, self._drafted = (sample, sample.picture), time.monotonic()

    def _refine(self, shot: Shot, occluded: bool, due: float) -> None:
        """Where Blender's own share of a redraw is slow, more samples go into each."""
        batch = max(int(FRAME / max(4 * self._seconds(shot), 1e-6)), 1)  # a draft is cheaper
        deadline = None
        if batch < shot.samples - self.samples:
            self._wait_for_gpu()
            now = time.monotonic()
            deadline = now + min(max(2 * (now - due), FRAME), LONGEST)
        while True:
            start = time.monotonic()
            for _ in range(min(batch, shot.samples - self.samples)):
                sample = self._sampler(shot, occluded, draft=False)()
                self._shown = sample, (total := accumulate(sample))
                self.samples += 1
            if deadline is None or self.samples == shot.samples:
                return
            self._wait_for_gpu(total)
            if 2 * time.monotonic() - start > deadline:  # another batch would end too late
                return

    def _sampler(self, shot: Shot, occluded: bool, draft: bool) -> Callable[[], Sample]:
        view, jobs = prepare(shot, self._targets[draft], sample=self.samples, draft=draft)
        self.translucent = any(map(is_translucent, jobs))
        if not self.samples:
            self._occluders = _blenders_depths(view) if occluded and self.translucent else None
        return lambda: draw_sample(view, jobs, self._occluders)

    def _seconds(self, shot: Shot) -> float:
        return min(self._costs) * shot.size[0] * shot.size[1]

    def _wait_for_gpu(self, target: Target | None = None) -> None:
        with (target or self._targets[True].get("pause", (1, 1), "RGBA8")).bound() as buffer:
            buffer.read_color(0, 0, 1, 1, 4, 0, "FLOAT")


def _blenders_depths(view: View) -> GPUTexture:
    """Along the view axis. Blender hands its depths out only by way of the processor."""
    raw = read_depth(gpu.state.active_framebuffer_get(), gpu.state.viewport_get())
    target = view.scratch("Blender's depths", "R32F")
    with target.bound(), state():
        program("screen/viewport_depths.glsl").draw(
            depths=texture(raw[..., None]), projection=view.shot.camera.projection[2:, 2:].ravel()
        )
    return target.color
