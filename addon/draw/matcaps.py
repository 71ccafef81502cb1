"""Blender's matcaps, and pictures of a lit sphere from anywhere else."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ..errors import ReadError, UsageError
from ..look.color import to_linear
from ..model.units import Floats

LARGEST_SIDE = 4096


def matcap_paths() -> dict[str, Path]:
    """Those that came with Blender and those that the user installed, by name."""
    lights = bpy.context.preferences.studio_lights
    return {Path(light.name).stem: Path(light.path) for light in lights if light.type == "MATCAP"}


def matcap_layers(matcap: str | Floats) -> tuple[Floats, Floats]:
    """Linear (h, w, 3), top row first: the light that a colour tints, and the gloss on top."""
    if not isinstance(matcap, str):
        pixels = np.asarray(matcap)[..., :3]
        return to_linear(pixels / (255 if pixels.dtype == np.uint8 else 1)), np.zeros((1, 1, 3))
    known = matcap_paths()
    path = known.get(matcap.removesuffix(".exr"), Path(matcap))
    if not path.is_file():
        raise UsageError(
            f"There is no matcap {matcap!r}. Give an image file, or one of {', '.join(known)}."
        )
    image = _image_library().ImageBuf(str(path))
    spec = image.spec()
    if image.has_error or not 0 < max(spec.width, spec.height) <= LARGEST_SIDE:
        image.geterror()  # else the library prints it
        raise ReadError(path, f"It is no picture of at most {LARGEST_SIDE} pixels a side")
    pixels, names = image.get_pixels("float"), list(spec.channelnames)
    if {"diffuse.R", "specular.R"} <= set(names):
        diffuse, gloss = names.index("diffuse.R"), names.index("specular.R")
        return pixels[..., diffuse : diffuse + 3], pixels[..., gloss : gloss + 3]
    colors = pixels[..., [0, 1, 2] if len(names) >= 3 else [0, 0, 0]]
    is_linear = path.suffix.lower() in (".exr", ".hdr")
    return colors if is_linear else to_linear(colors), np.zeros((1, 1, 3))


def _image_library() -> Any:
    """It comes with Blender, and reads EXR layers without adding an image to the user's file."""
    try:
        import OpenImageIO
    except ImportError:
        bpy.utils.expose_bundled_modules()
        import OpenImageIO
    return OpenImageIO
