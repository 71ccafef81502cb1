"""Draws spheres, sticks and glyphs, each crowd of them by the faster of two exact methods."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from ...look.particles.layer import ParticlesLayer, ShapesLayer
from ...look.particles.shapes import Shapes
from ...model.units import Bools, Floats
from ..painter import Memo, Painter
from ..view import View
from .impostors import Impostors
from .records import Records, sphere_records, stick_records
from .shape_grid import ShapeGrid
from .stamps import Stamp

LayerKind = TypeVar("LayerKind", bound=ShapesLayer)
Settings = tuple[dict[str, Any], dict[str, Any]]  # a shader's defines and inputs

FEWEST_FOR_GRID = 200
# These are applied while drawing, so that changing them builds nothing.
LIVE_SETTINGS = ("transform", "visible", "clip", "shading", "matcap")


class Crowd:
    """Shapes of one kind and of like size."""

    def __init__(self, records: Records) -> None:
        self.records = records
        self.impostors, self.grid = Impostors(records), ShapeGrid(records)

    def draw(self, view: View, defines: dict[str, Any], inputs: dict[str, Any]) -> None:
        if not (grid_is_faster(self, view) and self.grid.draw(view, defines, inputs)):
            self.impostors.draw(view, defines, inputs)


def grid_is_faster(crowd: Crowd, view: View) -> bool:
    """By the nanoseconds that each method takes in software, where the choice matters most."""
    records = crowd.records
    if len(records) < FEWEST_FOR_GRID:
        return False
    # Judged on the whole picture, so that all its tiles choose alike.
    view = replace(view, region=(0, 0, *view.shot.size), sample=0)
    tiles = np.prod(np.ceil(np.divide(view.size, 2048)))
    left, bottom, right, top = view.rectangle(records.box)
    pixels = 0.7 * (right - left) * (top - bottom) / 4 * view.size[0] * view.size[1]
    sample = records.places[:: 1 + len(records) // 500]
    radius = float(np.sqrt(np.mean(sample[:, 3] ** 2)))
    depths = sample[:, :3] @ -view.to_view[2, :3] - view.to_view[2, 3]
    across = [np.linalg.norm(matrix[:, 0]) for matrix in view.rays]
    widths = 2 * radius / (across[0] + across[1] * np.maximum(depths, 4 * radius))
    thinness = {"SPHERES": 1.0, "STICKS": 0.25, "GLYPHS": 0.4}[records.kind]
    seen = np.column_stack([sample[:, :3], np.ones(len(sample))]) @ view.to_clip.T
    inside = np.abs(seen[:, :2]).max(axis=1) < seen[:, 3]
    drawing = np.mean(inside * (1000 + 40 * thinness * (widths + 3) ** 2))
    impostors = len(records) * (400 * tiles + drawing)

    size, spacing = crowd.grid.cell_size, crowd.grid.spacing
    free_path = spacing**3 / (np.pi * thinness * radius**2)
    slabs = min(
        2 + 3 * free_path / size, 0.6 * float(np.ptp(records.box, axis=0).mean()) / size + 1
    )
    tests = (size / spacing) ** 3 * (2.4 * radius / size + 1.5) ** 2
    return bool(pixels * (50 + slabs * (18 + 2.5 * tests)) < impostors)


def crowds_of(records: Records) -> list[Crowd]:
    """A few giants or strays would spoil a grid for all the rest, so they form their own crowd."""
    odd = _odd_ones(records) if len(records) >= FEWEST_FOR_GRID else None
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


class ShapesPainter(Painter[LayerKind]):
    def __init__(self) -> None:
        self._version = Memo(lambda *attributes: object())
        self._made_for: object = None
        self.crowds: list[Crowd] = []
        self._stamp = Memo(Stamp)

    def records(self, layer: LayerKind) -> list[Records]:
        return records_of(layer.shapes())

    def update(self, layer: LayerKind) -> Floats | None:
        names = (field.name for field in fields(layer) if field.name not in LIVE_SETTINGS)
        version = self._version(*(getattr(layer, name) for name in names))
        if version is not self._made_for:
            self.crowds = []  # free the old ones first
            self.crowds = [crowd for part in self.records(layer) for crowd in crowds_of(part)]
            self._made_for = version
        if (
            isinstance(layer, ParticlesLayer)
            and layer.shading == "stamp"
            and layer.matcap is not None
        ):
            self._stamp(layer.matcap)  # a bad one is then refused before anything is drawn
        boxes = np.array([crowd.records.box + crowd.records.origin for crowd in self.crowds])
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)]) if len(boxes) else None

    def draw_opaque(self, layer: LayerKind, view: View) -> None:
        for crowd in self.crowds:
            self.draw_crowd(crowd, layer, view)

    def draw_crowd(self, crowd: Crowd, layer: LayerKind, view: View) -> None:
        view = view.shifted(crowd.records.origin)
        crowd.draw(view, *self.settings(crowd.records, layer, view))

    def settings(self, records: Records, layer: LayerKind, view: View) -> Settings:
        """For a view that has been shifted to the records' origin."""
        defines, inputs = self.detail(records, view)
        if isinstance(layer, ParticlesLayer):
            if layer.clip is not None:
                defines["CLIPPED"], inputs["clip"] = True, layer.clip.equation(records.origin)
            if layer.shading == "stamp":
                stamp = self._stamp(view.shot.look if layer.matcap is None else layer.matcap)
                defines |= stamp.defines
                inputs |= stamp.inputs
        return defines, inputs | view.inputs

    def detail(self, records: Records, view: View) -> Settings:
        """Tells shape.glsl what to draw for each record."""
        return {records.kind: True}, {}


def records_of(shapes: Shapes) -> list[Records]:
    spheres = [sphere_records(shapes.spheres)] if len(shapes.spheres) else []
    return spheres + ([stick_records(shapes.sticks)] if len(shapes.sticks) else [])
