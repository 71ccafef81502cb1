"""Layers → meshes, volumes and materials for Cycles and EEVEE."""

from importlib import import_module
from typing import Any

# Imported on first use, so that enabling the add-on stays instant.
_HOMES = {"render": "figures", "save_blend": "figures", "export_gltf": "gltf"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import_module("..draw", __name__)  # it says what to do where bpy is missing
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
