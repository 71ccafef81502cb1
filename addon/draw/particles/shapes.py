"""Draws a layer of spheres, sticks or glyphs."""

from dataclasses import fields
from typing import Any, TypeVar

import numpy as np

from ...look.particles.layer import ParticlesLayer, ShapesLayer
from ...look.particles.shapes import Shapes
from ...model.cells import MANY
from ...model.units import Floats
from ..painter import Memo, Painter
from ..view import View
from .crowds import Crowd, crowds_of
from .records import Records, joined_records, sphere_records, stick_records
from .stamps import Stamp

LayerKind = TypeVar("LayerKind", bound=ShapesLayer)
Settings = tuple[dict[str, Any], dict[str, Any]]  # a shader's defines and inputs

# These are applied while drawing, so that changing them builds nothing.
LIVE_SETTINGS = ("transform", "visible", "clip", "shading", "matcap")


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
            for crowd in self.crowds:
                if len(crowd.records) >= MANY:  # here, unlike in a draw, long work can pause
                    crowd.grid.cells()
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
        return {records.kind: True, "BALLS_TOO": records.balls_too}, {}


def records_of(shapes: Shapes) -> list[Records]:
    """Balls and sticks that are both many share a grid, which the hybrid picture can use too."""
    balls = [sphere_records(shapes.spheres)] if len(shapes.spheres) else []
    sticks = [stick_records(shapes.sticks)] if len(shapes.sticks) else []
    fewer, more = sorted([len(shapes.spheres), len(shapes.sticks)])
    return (
        [joined_records(*balls, *sticks)] if more >= MANY and 8 * fewer > more else balls + sticks
    )
