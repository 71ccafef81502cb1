"""Draws the scene's layers in every 3D view, and lets a click select what they show."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import bpy
from bpy.types import Context, Operator, SpaceView3D

from .. import storage, tasks
from ..feature import Feature
from ..problems import SCENE, caught, redraw_soon
from .clicks import MOLUMEN_OT_select

_drawing: Any = None  # the module, once there has been something to draw


class MOLUMEN_OT_stop_computing(Operator):
    """Stop preparing what the viewport is waiting for"""

    bl_idname = "molumen.stop_computing"
    bl_label = "Stop Computing"
    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return bool(tasks.status())

    def execute(self, context: Context) -> set[str]:
        tasks.stop_all()
        redraw_soon()
        return {"FINISHED"}


def _draw(stage: str) -> None:
    global _drawing
    if _drawing is None and any(map(storage.is_molecule, bpy.data.objects)):
        from . import drawing as _drawing
    if _drawing is not None:
        with caught(SCENE, stage):
            getattr(_drawing, stage)(bpy.context)


def _scene_changed(*_: Any) -> None:
    if _drawing is not None:
        _drawing.scene_changed()


def _forget(*_: Any) -> None:
    global _drawing
    if _drawing is not None:
        _drawing.forget()
        _drawing = None


@contextmanager
def _draw_handlers() -> Iterator[None]:
    with ExitStack() as undo:
        undo.callback(_forget)
        for stage, region, moment in (
            ("draw_layers", "WINDOW", "POST_VIEW"),
            ("draw_layers", "XR", "POST_VIEW"),
            ("draw_overlays", "WINDOW", "POST_PIXEL"),
        ):
            handle = SpaceView3D.draw_handler_add(_draw, (stage,), region, moment)
            undo.callback(SpaceView3D.draw_handler_remove, handle, region)
        yield


@contextmanager
def _keys() -> Iterator[None]:
    with ExitStack() as undo:
        if keys := bpy.context.window_manager.keyconfigs.addon:
            view = keys.keymaps.new(name="3D View", space_type="VIEW_3D").keymap_items
            for button, action in ("LEFTMOUSE", "CLICK"), ("RIGHTMOUSE", "PRESS"):
                for shift in (False, True):
                    item = view.new("molumen.select", button, action, shift=shift)
                    undo.callback(view.remove, item)
            window = keys.keymaps.new(name="Window").keymap_items
            undo.callback(window.remove, window.new("molumen.stop_computing", "ESC", "PRESS"))
        yield


FEATURE = Feature(
    classes=(MOLUMEN_OT_select, MOLUMEN_OT_stop_computing),
    handlers=[
        ("depsgraph_update_post", _scene_changed),
        ("frame_change_post", _scene_changed),
        ("load_pre", _forget),
    ],
    installed=[_draw_handlers, _keys],
)
