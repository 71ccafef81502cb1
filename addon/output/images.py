"""Pixels ↔ image files, and pixels over pixels. Alpha is straight and the top row comes first."""

from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from ..files import PathLike, replacing
from ..look.overlays.layout import arranged
from ..look.shot import Shot
from ..model.units import Bytes

TIFF = {"format": "TIFF", "compression": "tiff_lzw"}
JPEG = {"format": "JPEG", "quality": 95, "subsampling": 0}
OPTIONS: dict[str, dict[str, Any]] = {
    ".png": {"format": "PNG", "compress_level": 4},
    ".tif": TIFF,
    ".tiff": TIFF,
    ".jpg": JPEG,
    ".jpeg": JPEG,
}


def save_image(pixels: Bytes, path: PathLike, dpi: float | None = None) -> None:
    suffix = Path(path).suffix.lower()
    image = on_white(pixels) if OPTIONS[suffix] is JPEG else Image.fromarray(pixels)
    resolution: dict[str, Any] = {"dpi": (dpi, dpi)} if dpi else {}
    stream = BytesIO()  # libtiff would print its own account of a full disk
    image.save(stream, **OPTIONS[suffix], **resolution)
    with replacing(path) as draft:
        draft.write_bytes(stream.getvalue())


def load_image(path: Path) -> Bytes:
    with Image.open(path) as image:
        return np.asarray(image.convert("RGBA"))


def on_white(pixels: Bytes) -> Image.Image:
    """For formats that have no alpha."""
    image = Image.fromarray(pixels)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")


def with_overlays(pixels: Bytes, shot: Shot, left: int = 0, top: int = 0) -> Bytes:
    """`pixels`, which lie at (left, top) in the shot's picture, under the shot's overlays."""
    if not (sprites := arranged(shot.layers, shot.camera, shot.size, shot.ground)):
        return pixels
    image = Image.fromarray(pixels).copy()
    for sprite in sprites:
        shown = sprite.pixels
        if shot.look.saturation < 1:
            colors = np.round(255 * shot.look.toned(shown[..., :3] / 255)).astype(np.uint8)
            shown = np.dstack([colors, shown[..., 3]])
        image.alpha_composite(Image.fromarray(shown), (sprite.left - left, sprite.top - top))
    return np.array(image)
