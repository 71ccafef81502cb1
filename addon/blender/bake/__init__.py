"""Molecules in Blender's renders: the bake, stand-ins for F12, and Molumen's own engine."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

import bpy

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


def _handler(module: str, function: str) -> Callable[..., None]:
    def handle(*arguments: Any) -> None:
        if any(storage.is_molecule(obj) or obj.molumen.bake.digests for obj in bpy.data.objects):
            getattr(import_module(f".{module}", __name__), function)(*arguments)

    return handle


FEATURE = Feature(
    classes=(*operators.CLASSES, *panels.CLASSES, engine.MolumenEngine),
    object_settings=BakeSettings,
    replaced=is_replaced,
    handlers=[(event, _handler(module, function)) for event, module, function in HANDLERS],
    menus=[("TOPBAR_MT_file_export", panels.draw_export_item)],
    installed=[main_thread.serving, engine.with_standard_panels],
)
