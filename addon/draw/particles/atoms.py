"""Draws atoms and bonds."""

from ...look.particles.atoms import AtomsLayer
from .records import Records
from .shapes import ShapesPainter, records_of


class AtomsPainter(ShapesPainter[AtomsLayer]):
    def records(self, layer: AtomsLayer) -> list[Records]:
        return records_of(layer.whole_shapes())
