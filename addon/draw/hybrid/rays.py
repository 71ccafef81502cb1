"""The passes of hybrid.glsl, and the two that turn what they found into pixels."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, cast

import numpy as np

from ...fields.approximate.field import ApproximateDensity
from ...look.volumes.volume import Volume
from ...model.units import Floats
from ..device.context import state
from ..device.loops import MOST_LOOPS, MOST_PASSES
from ..device.program import program
from ..device.target import Target, Targets
from ..particles.crowds import Crowd
from ..particles.shape_grid import packet_spread
from ..view import View, box_corners
from ..volumes.medium import Interval, pixel_sizes
from ..volumes.samplers import MARCH_LOOPS
from ..volumes.volume import VolumePainter, clip_plane
from .packets import EARLIER, OUTPUTS, Packets, named

Span = tuple[float, float]  # of depths

# Four pixels share their samples among more than FEW atoms, while each is under SHARING steps wide.
# Among fewer, single atoms are the subject, and sharing would blur their outlines.
SHARING, FEW = 2.0, 2_000
ALIKE = 0.3  # steps between two shapes' depths, within which the same density lies before them
SCOUT = 8  # pixels along a scout's side
WIDEST_SCOUT = 0.25  # steps


@dataclass(frozen=True, eq=False)
class Search:
    """How hybrid.glsl looks for the shapes of a crowd."""

    defines: dict[str, Any]
    inputs: dict[str, Any]
    origin: Floats | None = None  # of the frame to work in
    box: Floats | None = None  # in that frame
    thinnest: float = np.inf  # the least radius
    loops: float = 0.0  # the most loop steps in an Å
    in_packets: bool = True  # whether neighbouring rays can walk together

    @classmethod
    def among(
        cls, crowd: Crowd, view: View, defines: dict[str, Any], inputs: dict[str, Any]
    ) -> "Search":
        """The view is shifted to the crowd's origin. The rest are its painter's settings."""
        records, cells = crowd.records, crowd.grid.cells(view)
        spread = packet_spread(view, records, cells.size)
        return cls(
            defines | cells.defines,
            inputs | cells.inputs,
            records.origin,
            records.box,
            records.thinnest,
            cells.loops_in_slab(spread, "SPHERES" not in defines) / cells.size,
            spread > 0,
        )


NO_SEARCH = Search({"NO_SHAPES": True}, {})


@dataclass(frozen=True, eq=False)
class Rays:
    """What the rays of one sample have found."""

    inputs: dict[str, Any]
    shared: bool

    def draw_shapes(self) -> None:
        program("particles/shape_unpack.glsl").draw(**self.inputs)

    def draw_density(self, interval: Interval, alone: bool) -> None:
        program("hybrid/hybrid_fill.glsl", SHARED=self.shared, ALONE=alone).draw(
            **self.inputs, **vars(interval)
        )


def shoot_rays(
    layer: Volume, painter: VolumePainter, search: Search, view: View, targets: Targets
) -> Rays | None:
    """None if the atoms are so heaped up that no pass could get through them."""
    sampler, table = painter.sampler(layer), painter.table
    assert sampler is not None
    middle = sampler.box.mean(axis=0)
    origin = middle if search.origin is None else search.origin
    view, box = view.shifted(origin), sampler.box - origin
    # Surfaces are sought at the full pace whatever the quality, so they are always clean.
    step = 2 * sampler.detail / (max(layer.quality, 1) if table.surfaces else layer.quality)
    smooth = _can_share(layer, bool(table.surfaces), pixel_sizes(view, box)[0] / step)
    shared = search.in_packets and (smooth or view.draft)
    if search.box is not None:
        box = np.array([np.minimum(box[0], search.box[0]), np.maximum(box[1], search.box[1])])

    depths = np.clip(box_corners(box) @ -view.to_view[2], view.near, view.far)
    loops = ((MARCH_LOOPS if table.surfaces else 3) + sampler.loops) / step + search.loops
    passes = max(int(np.ceil(loops * np.ptp(depths) * _longest_ray(view) / MOST_LOOPS)), 1)
    if passes > MOST_PASSES:
        return None
    spans = list(pairwise(np.linspace(depths.min(), depths.max(), passes + 1)))

    inputs = sampler.inputs | table.inputs(layer) | view.inputs | search.inputs
    inputs["density_box"] = *(sampler.box[1] - middle), step
    inputs["density_shift"] = origin - middle
    inputs["clip_plane"] = clip_plane(layer, middle)
    caster = Caster(sampler.defines | table.defines(layer) | search.defines, inputs, targets)
    packets = Packets(view, box, 2 if shared else 1)
    # No shape and no wisp of density can slip between the rays of so narrow a scout.
    scouted = _depth_of_width(view, min(search.thinnest, WIDEST_SCOUT * step) / SCOUT)
    found = caster.cast(packets, spans, scouted if shared and smooth else -np.inf)
    inputs = view.inputs | named(OUTPUTS, found)
    inputs["rectangle"] = view.rectangle(box)
    inputs["packets"] = *packets.first.tolist(), int(shared), 0
    inputs["alike"] = ALIKE * step * np.linalg.norm(view.to_view[2, :3]) / (view.far - view.near)
    return Rays(inputs, shared)


@dataclass(frozen=True, eq=False)
class Caster:
    defines: dict[str, Any]
    inputs: dict[str, Any]
    targets: Targets

    def cast(self, packets: Packets, spans: list[Span], scouted: float) -> Target:
        """A pass for each span of depth, after scouts have gone ahead as far as `scouted`."""
        target, (near, far) = packets.target(self.targets, "rays 0"), spans[0]
        scouting = scouted > max(near, _least_depth(packets.view, packets.box))
        if scouting:
            scouts = Packets(packets.view, packets.box, SCOUT)
            reports = scouts.target(self.targets, "scouts")
            self._pass(scouts, reports, (near, min(scouted, far)), fresh=True)
            self._close("between", packets, target, reports, to_scouts=packets.places_among(scouts))
        self._pass(packets, target, spans[0], fresh=not scouting)
        for index, span in enumerate(spans[1:], start=1):
            earlier, target = target, packets.target(self.targets, f"rays {index % 2}")
            reached = (span[0] - packets.view.near) / (packets.view.far - packets.view.near)
            self._close("resume", packets, target, earlier, reached=reached)
            self._pass(packets, target, span, fresh=False, **named(EARLIER, earlier))
        return target

    def _pass(
        self, packets: Packets, target: Target, span: Span, fresh: bool, **earlier: Any
    ) -> None:
        """Of all packets if the target is `fresh`, else of those that have been left open."""
        with target.bound() as buffer, state(depth_test="LESS"):
            if fresh:
                buffer.clear(depth=1.0)
            program("hybrid/hybrid.glsl", RESUMED=bool(earlier), **self.defines).draw(
                rectangle=packets.rectangle,
                pass_range=(*span, *packets.first),
                packet_side=float(packets.side),
                **self.inputs,
                **earlier,
            )

    def _close(
        self, how: str, packets: Packets, target: Target, earlier: Target, **inputs: Any
    ) -> None:
        """Fill in the packets that need no further pass, which the depth test will then drop."""
        with target.bound(), state(depth_test="ALWAYS"):
            program(f"hybrid/hybrid_{how}.glsl").draw(
                rectangle=packets.rectangle, **named(EARLIER, earlier), **inputs
            )


def _longest_ray(view: View) -> float:
    """The most Å that a ray of the whole picture runs for each unit of depth."""
    width, height = view.shot.size
    corners = np.array([(0, 0, 1), (width, 0, 1), (0, height, 1), (width, height, 1)])
    return float(np.linalg.norm(corners @ view.rays[1].T, axis=1).max())


def _least_depth(view: View, box: Floats) -> float:
    """No ray comes to the box before this depth."""
    eye = view.rays[0][:, 2]
    gap = float(np.linalg.norm(eye - np.clip(eye, *box)))
    return gap / _longest_ray(view) if view.camera.perspective else -np.inf


def _depth_of_width(view: View, width: float) -> float:
    """The depth up to which a pixel is no wider than this."""
    first, growth = (float(np.linalg.norm(rays[:, :2], axis=0).max()) for rays in view.rays)
    return (width - first) / max(growth, 1e-30)


def _can_share(layer: Volume, has_surfaces: bool, pixel: float) -> bool:
    """A surface has a sharp outline, which every pixel must find for itself."""
    many = len(cast(ApproximateDensity, layer.field).sources[0]) > FEW
    return many and not has_surfaces and layer.quality <= 1 and pixel < SHARING
