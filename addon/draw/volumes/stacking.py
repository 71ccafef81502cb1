"""Which volumes can be laid over one another, and which must be mixed along the ray."""

from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

import numpy as np

from ...model.units import Floats
from ..painter import Job
from ..view import box_corners


def stack(jobs: Sequence[Job]) -> tuple[list[Job], list[Job]]:
    """Those that can be drawn one by one, from the back, and those that cannot."""
    pairs = [pair for pair in combinations(jobs, 2) if _share_pixels(*pair)]
    orders = [order for pair in pairs if (order := _back_to_front(*pair))]
    if len(orders) == len(pairs):
        behind = {job: [back for back, front in orders if front is job] for job in jobs}
        try:
            return list(TopologicalSorter(behind).static_order()), []
        except CycleError:
            pass
    tangled = {job for pair in pairs for job in pair}
    return [job for job in jobs if job not in tangled], [job for job in jobs if job in tangled]


def _share_pixels(*pair: Job) -> bool:
    """The whole picture decides, so that tiles agree."""
    first, second = (
        replace(job.view, region=(0, 0, *job.view.shot.size)).rectangle(job.box) for job in pair
    )
    return bool((first[:2] < second[2:]).all() and (second[:2] < first[2:]).all())


def _back_to_front(first: Job, second: Job) -> tuple[Job, Job] | None:
    """By the side of a plane between their boxes that the eye is on, if there is such a plane."""
    for own, other in (first, second), (second, first):
        # In its own frame a layer's box is tight, however the object is turned.
        corners = _corners_in(own, other)
        origin, direction = (matrix[:, 2] for matrix in own.view.rays)
        for axis in range(3):
            for side, face in zip((-1, 1), own.box[:, axis], strict=True):
                if (side * (corners[:, axis] - face) >= 0).all():
                    beyond = (
                        origin[axis] - face if own.view.camera.perspective else -direction[axis]
                    )
                    return (own, other) if side * beyond > 0 else (other, own)
    return None


def _corners_in(frame: Job, job: Job) -> Floats:
    return np.linalg.solve(frame.view.transform, job.view.transform @ box_corners(job.box).T).T
