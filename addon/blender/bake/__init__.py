"""Molecules in Blender's renders: the bake, stand-ins for F12, and Molumen's own engine."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from typing import Any

import bpy
from bpy.app.handlers import persistent

from .. import storage
from ..feature import Feature
from . import engine, main_thread, operators, panels
from .settings import BakeSettings, is_replaced

# The module and function for each of Blender's events. They are imported when first needed.
HANDLERS = (
    ("render_pre", "stand_ins", "frame_begins"),
    ("frame_change_post", "stand_ins", "scene_evaluated"),
    ("render_complete", "stand_ins", "render_ends"),
    ("render_cancel", "stand_ins", "render_ends"),
    ("load_post", "stand_ins", "dismiss"),
    ("undo_post", "stand_ins", "dismiss"),
    ("depsgraph_update_post", "freshness", "scene_changed"),
    ("frame_change_post", "freshness", "frame_changed"),
    ("save_pre", "saving", "gather_files"),
    ("save_post", "saving", "restore_paths"),
    ("save_post_fail", "saving", "restore_paths"),
)

_undo = ExitStack()


def _handler(module: str, function: str) -> Callable[..., None]:
    @persistent
    def handle(*arguments: Any) -> None:
        if any(storage.is_molecule(obj) or obj.molumen.bake.digests for obj in bpy.data.objects):
            getattr(import_module(f".{module}", __name__), function)(*arguments)

    return handle


def _register() -> None:
    for event, module, function in HANDLERS:
        queue, handler = getattr(bpy.app.handlers, event), _handler(module, function)
        queue.append(handler)
        _undo.callback(partial(queue.remove, handler))
    _undo.enter_context(main_thread.serving())
    _undo.enter_context(engine.with_standard_panels())
    bpy.types.TOPBAR_MT_file_export.append(panels.draw_export_item)
    _undo.callback(bpy.types.TOPBAR_MT_file_export.remove, panels.draw_export_item)


FEATURE = Feature(
    classes=(*operators.CLASSES, *panels.CLASSES, engine.MolumenEngine),
    object_settings=BakeSettings,
    replaced=is_replaced,
    register=_register,
    unregister=_undo.close,
)
