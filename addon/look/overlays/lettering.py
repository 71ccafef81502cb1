"""Text and lines for overlays."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...checks import check_between
from ...model.units import Floats
from ..colors.color import ColorLike, as_rgba, is_dark
from ..layer import Overlay, Role, Sprite

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

INK = (0.1, 0.1, 0.1)


@dataclass(eq=False, kw_only=True)
class Annotation(Overlay):
    size: float = 0.032  # the letters' height, as a share of the picture's
    color: ColorLike = INK

    def check(self) -> None:
        as_rgba(self.color)
        check_between("size, a share of the picture's height,", self.size, 0.001, 0.5)

    def on_dark(self) -> "Annotation":
        """In white, unless a colour was chosen."""
        return replace(self, color="white") if np.allclose(as_rgba(self.color)[:3], INK) else self


@cache
def font(height: int) -> "FreeTypeFont":
    """DejaVu Sans, which has Å, − and Greek. It comes with Matplotlib, which is slow to import."""
    from PIL import ImageFont

    spec = find_spec("matplotlib")
    assert spec and spec.origin
    return ImageFont.truetype(
        Path(spec.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf", height
    )


def text_sprite(
    text: str,
    x: float,
    y: float,
    height: float,
    color: ColorLike = INK,
    anchor: str = "mm",
    role: Role = "card",
) -> Sprite:
    """Text with a halo, so that it reads on any ground. `anchor` is Pillow's."""
    stamp = _lettered(text, max(round(height), 6), as_rgba(color), anchor)
    return Sprite(round(x) + stamp.left, round(y) + stamp.top, stamp.pixels, role)


def line_sprite(points: Floats, width: float, color: ColorLike = INK, dash: float = 0) -> Sprite:
    """An anti-aliased line with a halo through pixels (k, 2), in dashes of that length if any."""
    halo = max(0.5 * width, 1)
    low = np.floor(points.min(axis=0) - width - halo - 1).astype(int)
    high = np.ceil(points.max(axis=0) + width + halo + 1).astype(int)
    grid = np.stack(np.meshgrid(*map(np.arange, low, high)), axis=-1) + 0.5
    distance = np.full(grid.shape[:2], np.inf)
    for start, end in pairwise(points):
        length = max(float(np.linalg.norm(end - start)), 1e-9)
        along = np.clip((grid - start) @ (end - start) / length, 0, length)
        if dash:
            along = along // (2 * dash) * 2 * dash + np.minimum(along % (2 * dash), dash)
        nearest = start + along[..., None] * (end - start) / length
        distance = np.minimum(distance, np.linalg.norm(grid - nearest, axis=-1))
    ink, rim = (np.clip(reach + 0.5 - distance, 0, 1) for reach in (width / 2, width / 2 + halo))
    return Sprite(int(low[0]), int(low[1]), _inked(ink, rim, as_rgba(color)), "line")


def rimmed(sprite: Sprite) -> Sprite:
    """A block of one colour, with a pixel of halo around it."""
    ink = np.pad(np.ones(sprite.pixels.shape[:2]), 1)
    pixels = _inked(ink, np.ones_like(ink), tuple(sprite.pixels[0, 0] / 255))
    return Sprite(sprite.left - 1, sprite.top - 1, pixels)


@lru_cache(maxsize=2048)
def _lettered(text: str, height: int, color: tuple[float, ...], anchor: str) -> Sprite:
    from PIL import Image, ImageDraw

    halo, text = max(round(height / 10), 1), " ".join(text.splitlines())
    left, top, right, bottom = map(
        int, font(height).getbbox(text, anchor=anchor, stroke_width=halo)
    )
    masks = []
    for stroke in (0, halo):
        mask = Image.new("L", (right - left + 1, bottom - top + 1))
        ImageDraw.Draw(mask).text(
            (-left, -top), text, 255, font(height), anchor, stroke_width=stroke
        )
        masks.append(np.asarray(mask) / 255)
    return Sprite(left, top, _inked(masks[0], masks[1], color))


def _inked(ink: Floats, halo: Floats, color: tuple[float, ...]) -> np.ndarray:
    """Ink over a halo that is white for dark ink and black for light."""
    ground = float(is_dark(color[:3]))
    alpha = ink + (1 - ink) * 0.85 * halo
    share = (ink / np.maximum(alpha, 1e-9))[..., None]
    rgba = np.dstack([share * color[:3] + (1 - share) * ground, alpha * color[3]])
    return np.round(255 * rgba).astype(np.uint8)
