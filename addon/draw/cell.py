"""Draws the periodic box."""

from ..look.cell import CellLayer
from .shapes import ShapesPainter


class CellLayerPainter(ShapesPainter[CellLayer]):
    pass
