"""A GPU context: the window's own, or one made through EGL where there is no window."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, TypeVar

import bpy
import gpu

from ...errors import DrawError
from ...exiting import release_at_exit
from .. import debian
from .egl import has_opengl

HARMLESS = (b"EGL_BAD_MATCH",)

Function = TypeVar("Function", bound=Callable[..., Any])


def ensure_gpu() -> None:
    if _is_ready():
        return
    if can_start_gpu():
        with quiet(), suppress(RuntimeError, SystemError):
            getattr(gpu, "init", _render_a_speck)()
    if not _is_ready():
        raise DrawError(
            f"There is no GPU with OpenGL 4.3 to draw with. Update the graphics driver, or "
            f"render with Cycles, which needs none. {debian.CURE}"
        )


def can_start_gpu() -> bool:
    """False where trying would crash Blender."""
    with quiet():
        return _is_ready() or not _needs_egl() or has_opengl()


def gpu_cache(function: Function) -> Function:
    """`functools.cache`, for a function whose results hold GPU objects."""
    cached: Any = cache(function)
    release_at_exit(cached.cache_clear)
    return cached


def renderer_name() -> str:
    ensure_gpu()
    return f"{gpu.platform.renderer_get()} ({gpu.platform.backend_type_get()})"


@contextmanager
def state(blend: str = "NONE", depth_test: str = "NONE") -> Iterator[None]:
    """Draw with this state, writing depth wherever it is tested, then put the old one back."""
    before = gpu.state.blend_get(), gpu.state.depth_test_get(), gpu.state.depth_mask_get()
    _set_state(blend, depth_test, depth_test != "NONE")
    try:
        yield
    finally:
        _set_state(*before)


def _set_state(blend: str, depth_test: str, depth_mask: bool) -> None:
    gpu.state.blend_set(blend)
    gpu.state.depth_test_set(depth_test)
    gpu.state.depth_mask_set(depth_mask)


def _is_ready() -> bool:
    try:
        gpu.platform.backend_type_get()
    except SystemError:
        return False
    return True


def _needs_egl() -> bool:
    is_opengl = bpy.context.preferences.system.gpu_backend == "OPENGL" and "vulkan" not in sys.argv
    return sys.platform == "linux" and is_opengl


def _render_a_speck() -> None:
    """Before `gpu.init`, only a render could start the GPU. This one leaves nothing behind."""
    scene = bpy.data.scenes.new("Molumen GPU start")
    lens = bpy.data.cameras.new(scene.name)
    camera = bpy.data.objects.new(scene.name, lens)
    try:
        scene.collection.objects.link(camera)
        scene.camera = camera
        scene.render.engine = "BLENDER_WORKBENCH"
        scene.render.resolution_x = scene.render.resolution_y = 8
        scene.display.render_aa = "OFF"
        bpy.ops.render.render(scene=scene.name)
    finally:
        bpy.data.batch_remove([camera, lens, scene])


@contextmanager
def quiet() -> Iterator[None]:
    """Hold back what Blender's C code prints, and pass on only its real complaints."""
    sys.stdout.flush()
    sys.stderr.flush()
    saved = os.dup(1), os.dup(2)
    with tempfile.TemporaryFile() as errors, open(os.devnull, "wb") as chatter:  # noqa: PTH123
        os.dup2(chatter.fileno(), 1)
        os.dup2(errors.fileno(), 2)
        try:
            yield
        finally:
            for stream, copy in enumerate(saved, start=1):
                os.dup2(copy, stream)
                os.close(copy)
            errors.seek(0)
            for line in errors:
                if not any(text in line for text in HARMLESS):
                    os.write(2, line)
