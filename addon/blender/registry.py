"""Registers the features, and hangs their settings on objects and scenes."""

from collections.abc import Callable
from contextlib import ExitStack
from inspect import get_annotations
from typing import Any

import bpy
from bpy.app.handlers import persistent
from bpy.props import CollectionProperty, IntProperty, PointerProperty
from bpy.types import Context, Mesh, Object, PropertyGroup, Scene

from ..exiting import release_at_exit
from . import problems, storage
from .feature import Feature, features
from .stage import live

_undo = ExitStack()


def register() -> None:
    unregister()
    try:
        _add_settings()
        for feature in features().values():
            _install(feature)
    except Exception:
        unregister()
        raise


def unregister() -> None:
    _undo.close()


def _unregister_from_module() -> None:
    """Blender itself does this for an add-on; bpy as a module does not."""
    if not bpy.app.binary_path:
        unregister()


release_at_exit(_unregister_from_module)


def _add_settings() -> None:
    on_object = {
        "store": PointerProperty(
            type=Mesh, name="Store", description="Holds the atoms, orbitals and grids"
        ),
        "step": IntProperty(
            name="Step", description="Which geometry of the calculation to show", default=1, min=1
        ),
    }
    on_scene: dict[str, Any] = {}
    for name, feature in features().items():
        for kind in feature.classes:
            _add_class(kind)
        for group, root in (feature.object_settings, on_object), (feature.scene_settings, on_scene):
            if group:
                _add_class(group)
                root[name] = PointerProperty(type=group, description=group.__doc__ or "")
    for owner, members in (Object, on_object), (Scene, on_scene):
        group = type(f"Molumen{owner.__name__}", (PropertyGroup,), {"__annotations__": members})
        _add_class(group)
        owner.molumen = PointerProperty(
            type=group, name="Molumen", description="Molumen's settings"
        )
        _undo.callback(delattr, owner, "molumen")
    _add_handler("load_pre", _forget_all)
    _add_handler("depsgraph_update_post", _forget_deleted)
    _undo.callback(_forget_all)


def _install(feature: Feature) -> None:
    for event, handler in feature.handlers:
        _add_handler(event, handler)
    for name, draw in feature.menus:
        menu = getattr(bpy.types, name)
        menu.append(draw)
        _undo.callback(menu.remove, draw)
    for installed in feature.installed:
        _undo.enter_context(installed())


def _add_class(kind: type) -> None:
    for base in kind.__mro__ if issubclass(kind, PropertyGroup) else ():
        for setting in get_annotations(base).values():
            if getattr(setting, "function", CollectionProperty) is not CollectionProperty:
                setting.keywords.setdefault("update", _changed)
    bpy.utils.register_class(kind)
    _undo.callback(bpy.utils.unregister_class, kind)


def _changed(settings: PropertyGroup, context: Context) -> None:
    """Blender passes a script's change on to the evaluated scene only if there is a callback."""


def _add_handler(event: str, handler: Callable[..., None]) -> None:
    handlers = getattr(bpy.app.handlers, event)
    handlers.append(persistent(handler))
    _undo.callback(handlers.remove, handler)


def _forget_all(*_: Any) -> None:
    live.keep_only(set())
    storage.keep_only(set())
    problems.clear()


def _forget_deleted(*_: Any) -> None:
    if storage.anything_loaded():
        molecules = [obj for obj in bpy.data.objects if storage.is_molecule(obj)]
        live.keep_only({obj.session_uid for obj in molecules})
        storage.keep_only({storage.token(obj) for obj in molecules})
