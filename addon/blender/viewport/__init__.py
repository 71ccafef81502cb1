"""Draws the scene's layers in every 3D view, and lets a click select what they show."""

from contextlib import ExitStack
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.types import Context, Event, Operator, SpaceView3D

from .. import storage
from ..feature import Feature
from ..problems import SCENE, caught, redraw_soon
from .clicks import MOLUMEN_OT_select, hit
from .views import camera_of

__all__ = ["FEATURE", "camera_of", "hit"]

_undo = ExitStack()
_drawing: Any = None  # the module, once there has been something to draw


class MOLUMEN_OT_stop(Operator):
    """Stop preparing what the viewport is waiting for"""

    bl_idname = "molumen.stop"
    bl_label = "Stop Computing"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        return _drawing is not None and bool(_drawing.readiness.status)

    def invoke(self, context: Context, event: Event) -> set[str]:
        _drawing.readiness.cancel()
        redraw_soon()
        return {"FINISHED"}


def _draw(stage: str) -> None:
    global _drawing
    if _drawing is None and any(map(storage.is_molecule, bpy.data.objects)):
        from . import drawing as _drawing
    if _drawing is not None:
        with caught(SCENE, stage):
            getattr(_drawing, stage)(bpy.context)


@persistent
def _scene_changed(*_: Any) -> None:
    if _drawing is not None:
        _drawing.scene_changed()


@persistent
def _forget(*_: Any) -> None:
    global _drawing
    if _drawing is not None:
        _drawing.forget()
        _drawing = None


def _register() -> None:
    for stage, region, moment in (
        ("draw_layers", "WINDOW", "POST_VIEW"),
        ("draw_layers", "XR", "POST_VIEW"),
        ("draw_overlays", "WINDOW", "POST_PIXEL"),
    ):
        handle = SpaceView3D.draw_handler_add(_draw, (stage,), region, moment)
        _undo.callback(SpaceView3D.draw_handler_remove, handle, region)
    handlers = bpy.app.handlers
    for queue, handler in (
        (handlers.depsgraph_update_post, _scene_changed),
        (handlers.frame_change_post, _scene_changed),
        (handlers.load_pre, _forget),
    ):
        queue.append(handler)
        _undo.callback(queue.remove, handler)
    _undo.callback(_forget)
    if keys := bpy.context.window_manager.keyconfigs.addon:
        view = keys.keymaps.new(name="3D View", space_type="VIEW_3D").keymap_items
        for button, action in ("LEFTMOUSE", "CLICK"), ("RIGHTMOUSE", "PRESS"):
            for shift in (False, True):
                _undo.callback(view.remove, view.new("molumen.select", button, action, shift=shift))
        window = keys.keymaps.new(name="Window").keymap_items
        _undo.callback(window.remove, window.new("molumen.stop", "ESC", "PRESS"))


FEATURE = Feature(
    classes=(MOLUMEN_OT_select, MOLUMEN_OT_stop), register=_register, unregister=_undo.close
)
