"""Draws dipole glyphs."""

import numpy as np

from ...look.particles.dipoles import DipolesLayer
from ..view import View, box_corners
from .records import Records, glyph_records
from .shapes import Settings, ShapesPainter


class DipolesPainter(ShapesPainter[DipolesLayer]):
    def records(self, layer: DipolesLayer) -> list[Records]:
        glyphs = layer.whole_glyphs()
        return [glyph_records(glyphs)] if len(glyphs) else []

    def detail(self, records: Records, view: View) -> Settings:
        """Once even the nearest glyph is under a pixel wide, each is a dot of the same area."""
        nearest = (box_corners(records.box) @ -view.to_view[2]).min()
        origins, directions = view.rays
        pixel = np.linalg.norm((origins + max(nearest, 0) * directions)[:, :2], axis=0).min()
        if 2 * records.reach >= pixel:
            return super().detail(records, view)
        return {"SPHERES": True, "DOTS": True}, {"dot_scale": _dot_scale(records)}


def _dot_scale(records: Records) -> float:
    """By Cauchy's formula, a body's mean shadow is a quarter of its surface."""
    assert records.axes is not None and records.sizes is not None
    sample = slice(None, None, 1 + len(records) // 1000)
    axes = records.axes[sample]
    half, plus, minus, magnet = records.sizes[axes[:, 3].astype(int)].T
    radius = np.maximum(plus, minus)
    seam = half + (plus**2 - minus**2) / (4 * half + 1e-9)  # from the positive sphere's centre
    body = plus * np.clip(plus + seam, 0, 2 * plus) / 2
    body += minus * np.clip(minus + 2 * half - seam, 0, 2 * minus) / 2
    tips = magnet * np.maximum(np.linalg.norm(axes[:, :3], axis=1) - half - radius, 0)
    return float(np.sqrt(np.sum(body + tips) / np.sum(records.places[sample, 3] ** 2)))
