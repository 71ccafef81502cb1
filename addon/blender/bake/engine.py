"""The render engine that draws as the viewport does."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import Depsgraph, Panel, RenderEngine, Scene, ViewLayer

from ...draw.device.context import can_start_gpu
from ...errors import Cancelled, MolumenError
from .. import problems

NAME = "MOLUMEN"


class MolumenEngine(RenderEngine):
    bl_idname = NAME
    bl_label = "Molumen"
    bl_use_eevee_viewport = True
    # With a window, the main thread draws in the window's context, which it must be able to get.
    bl_use_gpu_context = bpy.app.background and can_start_gpu()

    def update_render_passes(self, scene: Scene = None, view_layer: ViewLayer = None) -> None:
        self.register_pass(scene, view_layer, "Combined", 4, "RGBA", "COLOR")
        if view_layer.use_pass_z:
            self.register_pass(scene, view_layer, "Depth", 1, "Z", "VALUE")

    def render(self, depsgraph: Depsgraph) -> None:
        from .engine_frames import render_frame

        try:
            render_frame(self, depsgraph)
        except Cancelled:
            return
        except (MolumenError, MemoryError) as error:
            self.report({"ERROR"}, problems.describe(error))


@contextmanager
def with_standard_panels() -> Iterator[None]:
    """Blender shows its panels for output, cameras and the like only to engines that they list."""
    lists: list[Any] = [
        panel.COMPAT_ENGINES
        for panel in Panel.__subclasses__()
        if "BLENDER_RENDER" in getattr(panel, "COMPAT_ENGINES", ())
    ]
    for engines in lists:
        engines.add(NAME)
    try:
        yield
    finally:
        for engines in lists:
            engines.discard(NAME)
