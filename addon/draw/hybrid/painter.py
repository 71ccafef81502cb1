"""Joins a volume of the approximate density with its atoms, to draw both in one ray pass."""

from dataclasses import dataclass, fields, replace
from typing import Any, cast
from weakref import WeakKeyDictionary

import gpu
import numpy as np

from ...exiting import release_at_exit
from ...fields.approximate.field import ApproximateDensity
from ...look.particles.atoms import AtomsLayer
from ...look.volumes.volume import Volume
from ...model.units import Floats
from ..device.context import state
from ..device.target import Target, Targets
from ..painter import Job, Memo
from ..particles.crowds import Crowd
from ..particles.records import joined_records
from ..particles.shapes import ShapesPainter
from ..translucency import MediumPainter
from ..view import View
from ..volumes.medium import Interval, Medium
from ..volumes.volume import VolumePainter
from .rays import NO_SEARCH, Rays, Search, shoot_rays

_hybrids: WeakKeyDictionary[Volume, "Kept"] = WeakKeyDictionary()
release_at_exit(_hybrids.clear)


class Kept:
    """What a volume keeps between pictures."""

    def __init__(self) -> None:
        self.targets, self.joined = Targets(), Memo(_joined)


def joined_jobs(jobs: list[Job], alone: bool) -> list[Job]:
    """The same picture's jobs, with each approximate density drawn together with one atoms layer.

    `alone` says that nothing but these jobs is in the picture.
    """
    for job in [job for job in jobs if isinstance(job.layer, Volume)]:
        if isinstance(cast(Volume, job.layer).field, ApproximateDensity):
            partners = [
                other
                for other in jobs
                if isinstance(other.layer, AtomsLayer)
                and np.array_equal(other.layer.transform, job.layer.transform)
            ][:1]
            rest = [other for other in jobs if other is not job and other not in partners]
            painter = HybridPainter(job, partners[0] if partners else None, alone and not rest)
            jobs = [*rest, replace(job, painter=painter)]
    return jobs


class HybridPainter(MediumPainter[Volume]):
    """Lives for one sample. Its rays are cast with the opaque layers, and their density is kept."""

    def __init__(self, volume: Job, atoms: Job | None, alone: bool) -> None:
        self._volume, self._atoms, self._alone = volume, atoms, alone
        self._rays: Rays | None = None

    def update(self, layer: Volume) -> Floats:
        return self._volume.box

    def draw_opaque(self, layer: Volume, view: View) -> None:
        kept, volume = _hybrids.setdefault(layer, Kept()), cast(VolumePainter, self._volume.painter)
        if self._atoms is None:
            self._rays = shoot_rays(layer, volume, NO_SEARCH, view, kept.targets)
            return
        atoms, painter = self._atoms.layer, cast(ShapesPainter[Any], self._atoms.painter)
        # The first crowd of each kind holds all but a few strays.
        firsts = {crowd.records.kind: crowd for crowd in reversed(painter.crowds)}
        joined = kept.joined(firsts.get("SPHERES"), firsts.get("STICKS"))
        shifted = view.shifted(joined.records.origin)
        search = Search.among(joined, shifted, *painter.settings(joined.records, atoms, shifted))
        self._rays = shoot_rays(layer, volume, search, view, kept.targets)
        if self._rays:
            self._rays.draw_shapes()
        for crowd in painter.crowds:
            if self._rays is None or crowd not in firsts.values():
                painter.draw_crowd(crowd, atoms, view)
                self._alone = False

    def medium(self, layer: Volume, view: View, box: Floats, mixed: bool) -> Medium:
        medium = cast(VolumePainter, self._volume.painter).medium(layer, view, box, mixed)
        if self._rays is None:
            return medium
        settings = {field.name: getattr(medium, field.name) for field in fields(medium)}
        if self._alone:  # then it is laid on in one go
            settings["slabs"] = 1
        return GatheredMedium(**settings, rays=self._rays, alone=self._alone)


@dataclass(frozen=True, eq=False)
class GatheredMedium(Medium):
    rays: Rays
    alone: bool  # nothing can cut into it

    def draw_over(self, interval: Interval, picture: Target) -> None:
        with picture.bound():
            with state(blend="ALPHA_PREMULT", depth_test="NONE" if self.alone else "ALWAYS"):
                self.rays.draw_density(interval, self.alone)
            if self.alone:
                return
            # The depth test drops the pixels that are done before their shader runs.
            with state(blend="ALPHA_PREMULT", depth_test="LESS"):
                gpu.state.depth_mask_set(False)
                for slab in reversed(range(self.slabs)):
                    self.march(interval, share=(slab / self.slabs, (slab + 1) / self.slabs))


def _joined(balls: Crowd | None, sticks: Crowd | None) -> Crowd:
    if balls is None or sticks is None:
        return cast(Crowd, balls or sticks)
    return Crowd(joined_records(balls.records, sticks.records))
