"""Crowds of shapes, each drawn by the faster of two exact methods."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...model.units import Bools, Floats
from ..view import View
from .impostors import Impostors, stamps_flat
from .records import Records
from .shape_grid import ShapeGrid

FEWEST_FOR_GRID = 16
FULLNESS = {"SPHERES": 1.0, "STICKS": 0.25, "GLYPHS": 0.4}  # of a bounding sphere's outline
FEW = 200  # shapes, among which strays do no harm and a flat stamp is fastest


class Crowd:
    """Shapes of one kind and of like size."""

    def __init__(self, records: Records) -> None:
        self.records = records
        self.impostors, self.grid = Impostors(records), ShapeGrid(records)

    def draw(self, view: View, defines: dict[str, Any], inputs: dict[str, Any]) -> None:
        stamped = len(self.records) < FEW and stamps_flat(view, defines)
        if stamped or not (grid_is_faster(self, view) and self.grid.draw(view, defines, inputs)):
            self.impostors.draw(view, defines, inputs)


def grid_is_faster(crowd: Crowd, view: View) -> bool:
    """By the nanoseconds that each method takes in software, where the choice matters most."""
    if len(crowd.records) < FEWEST_FOR_GRID:
        return False
    # Judged on the whole picture, so that all its tiles choose alike.
    view = replace(view, region=(0, 0, *view.shot.size), sample=0)
    sample = crowd.records.places[:: 1 + len(crowd.records) // 500]
    radius = float(np.sqrt(np.mean(sample[:, 3] ** 2)))
    return _grid_cost(crowd, view, radius) < _impostors_cost(crowd.records, view, radius, sample)


def _impostors_cost(records: Records, view: View, radius: float, sample: Floats) -> float:
    """Each shape is set up in every tile, and those in view pay for their pixels."""
    tiles = np.prod(np.ceil(np.divide(view.size, 2048)))
    depths = sample[:, :3] @ -view.to_view[2, :3] - view.to_view[2, 3]
    across = [np.linalg.norm(matrix[:, 0]) for matrix in view.rays]
    widths = 2 * radius / (across[0] + across[1] * np.maximum(depths, 4 * radius))
    seen = np.column_stack([sample[:, :3], np.ones(len(sample))]) @ view.to_clip.T
    inside = np.abs(seen[:, :2]).max(axis=1) < seen[:, 3]
    drawing = np.mean(inside * (600 + 55 * FULLNESS[records.kind] * (widths + 3) ** 2))
    return float(len(records) * (300 * tiles + drawing))


def _grid_cost(crowd: Crowd, view: View, radius: float) -> float:
    """Each pixel walks slabs of cells until it meets a shape, and tests those near its path."""
    records, size, spacing = crowd.records, crowd.grid.cell_size, crowd.grid.spacing
    left, bottom, right, top = view.rectangle(records.box)
    pixels = 0.7 * (right - left) * (top - bottom) / 4 * view.size[0] * view.size[1]
    free_path = spacing**3 / (np.pi * FULLNESS[records.kind] * radius**2)
    slabs = min(
        2 + 3 * free_path / size, 0.6 * float(np.ptp(records.box, axis=0).mean()) / size + 1
    )
    tests = (size / spacing) ** 3 * (2.4 * radius / size + 1.5) ** 2
    return float(3e6 + pixels * (25 + slabs * (7 + 1.1 * tests)))


def crowds_of(records: Records) -> list[Crowd]:
    """A few giants or strays would spoil a grid for all the rest, so they form their own crowd."""
    odd = _odd_ones(records) if len(records) >= FEW else None
    if odd is None:
        return [Crowd(records)]
    return [Crowd(records.take(~odd)), *crowds_of(records.take(odd))]


def _odd_ones(records: Records) -> Bools | None:
    places = records.places
    low, high = np.quantile(places[:: 1 + len(places) // 2000], [0.02, 0.98], axis=0)
    margin = np.max(high[:3] - low[:3]) + high[3]
    low[:3] -= margin
    high += (margin, margin, margin, 0.25 * high[3])
    box = records.centers_box
    if records.reach <= high[3] and (low[:3] <= box[0]).all() and (box[1] <= high[:3]).all():
        return None
    odd = (places > high).any(axis=1) | (places[:, :3] < low[:3]).any(axis=1)
    return odd if 0 < np.count_nonzero(odd) < len(odd) else None
