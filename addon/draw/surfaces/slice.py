"""Draws slices. Contour lines are found pixel by pixel, so they stay thin at any zoom."""

from typing import Any

import numpy as np
from gpu.types import GPUTexture

from ...fields.base import Field
from ...fields.gaussian import GaussianField
from ...fields.grid import GridField
from ...look.colors.color import as_color
from ...look.colors.color_scale import ColorScale
from ...look.surfaces.slice import LINE_WIDTH, MOST_CONTOURS, NEGATIVE_LINES, Slice, sample_sheet
from ...model.grid import Lattice
from ...model.units import Floats
from ..device.buffers import texture, uniforms
from ..device.program import program
from ..fields.grid import GridTexture
from ..fields.terms import TermTable
from ..painter import Painter
from ..view import View

NEGLIGIBLE = 1e-5  # of the knee: a term that small moves no line

Source = tuple[dict[str, Any], dict[str, Any]]  # defines and inputs


class SlicePainter(Painter[Slice]):
    def __init__(self) -> None:
        self._revision = -1
        self._source_key: tuple[Any, ...] = ()

    def update(self, layer: Slice) -> Floats | None:
        if layer.revision != self._revision:
            self._sheet, scale = layer.sheet(), layer.color_scale()
            self._origin = layer.field.box(layer.field.default_level)[0]
            # A grid is the same texture wherever the plane goes.
            key = (layer.field,) + (layer.plane, scale.knee) * (
                not isinstance(layer.field, GridField)
            )
            if key != self._source_key:
                self._source = _upload(layer.field, self._sheet, scale.knee, self._origin)
                self._source_key = key
            self._style = _style(layer, scale, self._sheet, self._origin)
            self._revision = layer.revision
        return self._sheet.box()

    def draw_opaque(self, layer: Slice, view: View) -> None:
        if layer.opacity == 1:
            self._draw(view, None)

    def sheets(self, layer: Slice) -> int:
        return int(layer.opacity < 1)

    def draw_sheet(self, layer: Slice, view: View, front: GPUTexture) -> None:
        if layer.opacity < 1:
            self._draw(view, front)

    def _draw(self, view: View, front: GPUTexture | None) -> None:
        defines, inputs = self._source
        program("surfaces/slice.glsl", SHEET=front is not None, **defines).draw(
            rectangle=view.rectangle(self._sheet.box()),
            front=front,
            line_width=max(LINE_WIDTH * view.shot.size[1], 1.0),
            **inputs,
            **self._style,
            **view.shifted(self._origin).inputs,
        )


def _upload(field: Field, sheet: Lattice, knee: float, origin: Floats) -> Source:
    if isinstance(field, GaussianField) and len(field.terms):
        box = sheet.box() + np.array([[-0.01], [0.01]])
        terms = TermTable.over_box(field.terms, NEGLIGIBLE * knee, origin, box)
        return {"GAUSSIAN": True, **terms.defines}, terms.inputs
    sampled = not isinstance(field, GridField)
    grid = GridTexture(
        field if isinstance(field, GridField) else GridField(sample_sheet(field, sheet, knee)),
        origin,
    )
    return {"WARPED": sampled, **grid.defines}, grid.inputs


def _style(layer: Slice, scale: ColorScale, sheet: Lattice, origin: Floats) -> dict[str, Any]:
    to_sheet = np.linalg.inv(sheet.steps).T
    levels = np.arcsinh(layer.levels() / scale.knee)
    low, high = scale.warp(scale.limits)
    style = uniforms(
        np.column_stack([to_sheet, to_sheet @ (origin - sheet.origin)]),
        (low, 1 / (high - low), scale.knee, scale.logarithmic),
        (*as_color(layer.contour_color), NEGATIVE_LINES),
        (layer.opacity, len(levels)),
        np.pad(levels, (0, MOST_CONTOURS - len(levels))),
    )
    return {
        "slice": style,
        "slice_colors": texture(np.pad(scale.table, ((0, 0), (0, 1)))[None], "16F"),
    }
