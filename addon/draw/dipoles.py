"""Draws dipole glyphs."""

from ..look.dipoles import DipolesLayer
from .records import Records, glyph_records
from .shapes import ShapesPainter


class DipolesLayerPainter(ShapesPainter[DipolesLayer]):
    def records(self, layer: DipolesLayer) -> list[Records]:
        return [glyph_records(layer.whole_glyphs())]
