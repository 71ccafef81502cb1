"""The pass of hybrid.glsl, and the two that turn what it found into pixels."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, cast

import numpy as np

from ...fields.approximate.field import ApproximateDensity
from ...look.volumes.volume import Volume
from ...model.units import Floats
from ..device.context import state
from ..device.program import program
from ..device.target import Targets
from ..particles.shape_grid import packet_spread
from ..particles.shapes import Crowd
from ..view import View, box_corners
from ..volumes.medium import Interval, pixel_sizes
from ..volumes.samplers import MARCH_LOOPS, MOST_LOOPS
from ..volumes.volume import NO_CLIP, VolumePainter

OUTPUTS = ("found_shapes", "found_depths", "red_green", "blue_alpha")
EARLIER = ("earlier_shapes", "earlier_depths", "earlier_red_green", "earlier_blue_alpha")
MOST_PASSES = 64
# Four pixels share their samples among more than FEW atoms, while each is under SHARING steps wide.
# Among fewer, single atoms are the subject, and sharing would blur their outlines.
SHARING, FEW = 2.0, 2_000
ALIKE = 0.3  # steps between two glyphs' depths, within which the same density lies before them


@dataclass(frozen=True, eq=False)
class Glyphs:
    crowd: Crowd
    defines: dict[str, Any]  # of its shapes' shaders
    inputs: dict[str, Any]
    mixed: bool  # balls among the sticks

    def on_gpu(self, view: View) -> tuple[dict[str, Any], dict[str, Any], float, bool]:
        """Defines, inputs, the most loop steps in an Å, and whether rays can walk in packets."""
        records = self.crowd.records
        cells, textures = self.crowd.grid.build(view)
        spread = packet_spread(view, records, cells.size)
        loops = sum(cells.most_in_slab(spread)) * (1 if records.kind == "SPHERES" else 3)
        box = {
            "box_low": (*records.box[0], 0),
            "box_high": (*records.box[1], 1.001 * records.reach),
        }
        defines = self.defines | cells.defines | {"BALLS_TOO": self.mixed}
        return defines, self.inputs | cells.inputs | textures | box, loops / cells.size, spread > 0


@dataclass(frozen=True, eq=False)
class Rays:
    view: View
    box: Floats
    inputs: dict[str, Any]
    glyph_defines: dict[str, Any] | None

    @classmethod
    def shoot(
        cls,
        layer: Volume,
        painter: VolumePainter,
        glyphs: Glyphs | None,
        view: View,
        targets: Targets,
    ) -> "Rays | None":
        """None if the atoms are so heaped up that no pass could get through them."""
        sampler, table = painter.sampler(layer), painter.table
        assert sampler is not None
        middle = sampler.box.mean(axis=0)
        origin = glyphs.crowd.records.origin if glyphs else middle
        view, box = view.shifted(origin), sampler.box - origin
        # Surfaces are sought at the full pace whatever the quality, so they are always clean.
        step = 2 * sampler.detail / (max(layer.quality, 1) if table.surfaces else layer.quality)
        sharing = view.draft or _can_share(
            layer, bool(table.surfaces), pixel_sizes(view, box)[0] / step
        )
        loops = ((MARCH_LOOPS if table.surfaces else 3) + sampler.loops) / step  # for each Å
        defines = sampler.defines | table.defines(layer) | {"NO_GLYPHS": glyphs is None}
        inputs = sampler.inputs | table.inputs(layer) | view.inputs

        glyph_defines = None
        if glyphs:
            glyph_defines, glyph_inputs, glyph_loops, shareable = glyphs.on_gpu(view)
            defines, inputs = defines | glyph_defines, inputs | glyph_inputs
            loops, sharing = loops + glyph_loops, sharing and shareable
            corners = np.vstack([box, glyphs.crowd.records.box])
            box = np.array([corners.min(axis=0), corners.max(axis=0)])

        depths = np.clip(box_corners(box) @ -view.to_view[2], view.near, view.far)
        passes = max(int(np.ceil(loops * np.ptp(depths) * _longest_ray(view) / MOST_LOOPS)), 1)
        if passes > MOST_PASSES:
            return None
        side = 2 if sharing else 1
        # Packets count from the whole picture's corner, with one more all round to blend with.
        # They shift from sample to sample, so that their steps average out.
        first = -(np.add(view.region[:2], divmod(view.sample, 2)) % side) - side
        size = (np.array(view.size) - first) // side + 2
        pixels = (view.rectangle(box).reshape(2, 2) + 1) / 2 * view.size
        inputs |= {
            "density_box": (*(sampler.box[1] - middle), step),
            "density_shift": (*(origin - middle), side),
            "clip_plane": layer.clip.equation(middle) if layer.clip else NO_CLIP,
            "rectangle": (2 * ((pixels - first) / side - [[3], [-3]]) / size - 1).ravel(),
            "packets": (*first.tolist(), side - 1, 0),
            "alike": ALIKE * step * np.linalg.norm(view.to_view[2, :3]) / (view.far - view.near),
        }
        for index, span in enumerate(pairwise(np.linspace(depths.min(), depths.max(), passes + 1))):
            target = targets.get(f"rays {index % 2}", tuple(size.tolist()), *["RGBA32F"] * 4)
            with target.bound(), state():
                program("hybrid/hybrid.glsl", RESUMED=index > 0, **defines).draw(
                    pass_range=(*span, *first), **inputs
                )
            inputs |= dict(zip(EARLIER, target.colors, strict=True))
        inputs |= dict(zip(OUTPUTS, target.colors, strict=True))
        return cls(view, box, inputs | {"rectangle": view.rectangle(box)}, glyph_defines)

    def draw_glyphs(self) -> None:
        if self.glyph_defines is not None:
            program("hybrid/hybrid_glyphs.glsl", **self.glyph_defines).draw(**self.inputs)

    def draw_density(self, interval: Interval, alone: bool) -> None:
        shared = bool(self.inputs["packets"][2])
        program("hybrid/hybrid_fill.glsl", SHARED=shared, ALONE=alone).draw(
            **self.inputs, **vars(interval)
        )


def _longest_ray(view: View) -> float:
    """The most Å that a ray of the whole picture runs for each unit of depth."""
    width, height = view.shot.size
    corners = np.array([(0, 0, 1), (width, 0, 1), (0, height, 1), (width, height, 1)])
    return float(np.linalg.norm(corners @ view.rays[1].T, axis=1).max())


def _can_share(layer: Volume, has_surfaces: bool, pixel: float) -> bool:
    """A surface has a sharp outline, which every pixel must find for itself."""
    many = len(cast(ApproximateDensity, layer.field).sources[0]) > FEW
    return many and not has_surfaces and layer.quality <= 1 and pixel < SHARING
