"""Pictures and .blend files from shots. The file that is open in Blender stays as it was."""

import errno
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import bpy
import numpy as np

from .. import progress
from ..draw.device.context import ensure_gpu, quiet
from ..errors import DrawError, UsageError
from ..files import PathLike, check_not_cut_short, replacing, writing
from ..look.colors.color import to_srgb
from ..look.shot import Shot
from ..model.units import Bytes, Floats
from .files import Folder
from .scene import SAMPLES, scene_of

LAST_BYTES = b"\xb1\xea\x92\x8f"  # a compressed .blend ends in a Zstandard seek table
RESAVE = """
import os, sys, bpy
bpy.ops.wm.open_mainfile(filepath=sys.argv[-1], load_ui=False)
for area in (area for screen in bpy.data.screens for area in screen.areas):
    if area.type == "VIEW_3D":
        area.spaces[0].region_3d.view_perspective = "CAMERA"
bpy.context.preferences.filepaths.save_version = 0
bpy.ops.wm.save_mainfile(compress=True)
os._exit(0)
"""


def render(shot: Shot, engine: str) -> Bytes:
    """(h, w, 4), top row first, with straight alpha and without the overlays."""
    if engine not in SAMPLES:
        raise UsageError(f"There is no engine {engine!r}. Choose {' or '.join(SAMPLES)}.")
    if engine == "eevee":
        ensure_gpu()
    with (
        TemporaryDirectory(prefix="molumen-") as temporary,
        scene_of([shot], engine, Folder(Path(temporary)), overlays=False) as scene,
    ):
        progress.report("Rendering", 0.0)
        light = _render_linear(scene, Path(temporary, "picture.exr"))
    return _developed(light, shot.background)


def save_blend(shots: Shot | Iterable[Shot], path: PathLike, fps: float = 24) -> None:
    """Several shots are the frames of an animation. Volumes go into a folder beside the file."""
    frames = [shots] if isinstance(shots, Shot) else shots
    with (
        replacing(path) as draft,
        scene_of(frames, "cycles", Folder.beside(Path(path).absolute()), overlays=True) as scene,
    ):
        scene.render.fps = max(round(fps), 1)
        scene.render.fps_base = scene.render.fps / fps
        scene.render.filepath = f"//{Path(path).stem}_"
        scene.view_layers[0].update()
        with quiet(), suppress(OSError, RuntimeError):
            bpy.data.libraries.write(str(draft), {scene}, compress=True)
        _check_whole(draft)
        _add_window(draft)
        _check_whole(draft)


def _check_whole(blend: Path) -> None:
    """Blender does not notice when it compresses a file onto a full disk."""
    with blend.open("rb") as stream:
        stream.seek(max(blend.stat().st_size - len(LAST_BYTES), 0))
        if stream.read() != LAST_BYTES:
            raise OSError(errno.ENOSPC, "Blender wrote only a part of it")


def _add_window(path: Path) -> None:
    """Let a second Blender save the file again, since this one could save only its open file whole.

    Should that fail, the file still works, but opens with a warning that it is a library.
    """
    blender = [bpy.app.binary_path, "--background", "--factory-startup", "--python-expr"]
    command = blender if bpy.app.binary_path else [sys.executable, "-c"]
    with suppress(OSError):
        subprocess.run([*command, RESAVE, "--", path.absolute()], capture_output=True, check=False)


def _render_linear(scene: Any, path: Path) -> Floats:
    """Premultiplied. Blender hands its pixels over only through a file."""
    scene.render.film_transparent, scene.render.filepath = True, str(path)
    scene.render.image_settings.file_format = "OPEN_EXR"
    before = set(bpy.data.images)
    try:
        with quiet():
            bpy.ops.render.render(scene=scene.name, write_still=True)
        with writing(path):
            check_not_cut_short(path)
        image = bpy.data.images.load(str(path))
        light = np.empty((*image.size[:][::-1], 4), np.float32)
        image.pixels.foreach_get(light.reshape(-1))
    except RuntimeError as error:
        raise DrawError(f"Blender could not render: {' '.join(str(error).split())}") from error
    finally:
        bpy.data.batch_remove(set(bpy.data.images) - before)
    return light[::-1]


def _developed(light: Floats, background: tuple[float, float, float, float]) -> Bytes:
    """Laid over the background as the viewport does it, in sRGB."""
    color, alpha = light[..., :3], light[..., 3:].clip(0, 1)
    # A highlight on glass adds light but no cover, which straight alpha cannot say.
    alpha = np.where(alpha > 0, np.maximum(alpha, color.max(axis=-1, keepdims=True).clip(0, 1)), 0)
    color = to_srgb(color / np.maximum(alpha, 1e-6)).clip(0, 1)
    behind = (1 - alpha) * background[3]
    total = alpha + behind
    mixed = (color * alpha + behind * background[:3]) / np.maximum(total, 1e-6)
    color = np.where(total > 0.002, mixed, background[:3])
    return np.rint(255 * np.dstack([color, total])).astype(np.uint8)
