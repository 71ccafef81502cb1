"""Molumen: molecular orbitals, densities and millions of atoms, live in Blender.

Names load on first use, so that enabling the add-on is instant.
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

_HOMES = {
    "Cancelled": "errors",
    "Cluster": "output.cluster",
    "Dataset": "dataset",
    "Field": "fields.base",
    "Figure": "figure",
    "GlyphSizes": "look.particles.dipoles",
    "Light": "look.lighting",
    "Look": "look.lighting",
    "MolumenError": "errors",
    "Panorama": "output.panorama",
    "Plane": "look.clip",
    "ReadError": "errors",
    "Rule": "look.particles.atoms",
    "Shape": "look.volumes.transfer",
    "Stereo": "output.stereo",
    "example": "examples",
    "from_arrays": "dataset",
    "from_object": "blender",
    "level_enclosing": "fields.enclosed",
    "listening": "progress",
    "read": "dataset",
    "read_wall": "output.wall",
    "save_preset": "look.presets",
}
__all__ = [*_HOMES, "register", "unregister"]


def register() -> None:
    """Add Molumen's operators, panels and viewport drawing to Blender."""
    from . import blender

    blender.register()


def unregister() -> None:
    from . import blender

    blender.unregister()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
