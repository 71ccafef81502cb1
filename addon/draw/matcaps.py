"""Blender's matcaps, and pictures of a lit sphere from anywhere else."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from numpy.typing import NDArray

from ..errors import ReadError, UsageError
from ..look.colors.color import to_linear
from ..model.units import Floats

LARGEST_SIDE = 4096
NO_GLOSS = np.zeros((1, 1, 3))


def matcap_paths() -> dict[str, Path]:
    """Those that came with Blender and those that the user installed, by name."""
    lights = bpy.context.preferences.studio_lights
    return {Path(light.name).stem: Path(light.path) for light in lights if light.type == "MATCAP"}


def matcap_layers(matcap: str | Floats) -> tuple[Floats, Floats]:
    """Linear (h, w, 3), top row first: the light that a colour tints, and the gloss on top."""
    if not isinstance(matcap, str):
        return _linear(np.asarray(matcap)), NO_GLOSS
    known = matcap_paths()
    path = known.get(matcap.removesuffix(".exr"), Path(matcap))
    if not path.is_file():
        raise UsageError(
            f"There is no matcap {matcap!r}. Give an image file, or one of {', '.join(known)}."
        )
    try:
        return _read_exr(path) if path.suffix.lower() == ".exr" else _read_picture(path)
    except (OSError, RuntimeError, ValueError, LookupError):
        raise ReadError(
            path,
            "It is no picture that can be a matcap",
            f"Give an EXR, PNG or JPEG in colour, of at most {LARGEST_SIDE} pixels a side",
        ) from None


def _read_exr(path: Path) -> tuple[Floats, Floats]:
    """Blender gives Python no pixels of a layered EXR, and loading one would alter the scene."""
    import OpenEXR

    low, high = OpenEXR.File(str(path), header_only=True).header()["dataWindow"]
    _check_size(high - low + 1)
    layers = {
        name.removesuffix("A"): channel.pixels[..., :3]
        for part in OpenEXR.File(str(path)).parts
        for name, channel in part.channels.items()
        if channel.pixels.ndim == 3
    }
    return layers["diffuse" if "diffuse" in layers else "RGB"], layers.get("specular", NO_GLOSS)


def _read_picture(path: Path) -> tuple[Floats, Floats]:
    from PIL import Image

    with Image.open(path) as image:
        _check_size(image.size)
        return _linear(np.asarray(image.convert("RGB"))), NO_GLOSS


def _check_size(size: Iterable[int]) -> None:
    if max(size) > LARGEST_SIDE:
        raise ValueError(size)


def _linear(pixels: NDArray[Any]) -> Floats:
    return to_linear(pixels[..., :3] / (255 if pixels.dtype == np.uint8 else 1))
