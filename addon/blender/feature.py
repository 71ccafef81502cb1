"""How a part of the add-on plugs in: its module has a `FEATURE`, and its name is in `NAMES`."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bpy.types import Object, Scene

    from ..dataset import Dataset
    from ..look.layer import Layer
    from ..look.lighting import Look
    from .molecule import Molecule

# Hooks run, and panels stand, in this order.
NAMES = (
    "sidebar",
    "importing",
    "examples",
    "field",
    "surface",
    "volume",
    "slice",
    "clip",
    "atoms",
    "particles",
    "morph",
    "look",
    "bake",
    "annotations",
    "output",
    "viewport",
)


@dataclass(frozen=True, kw_only=True)
class Feature:
    # Operators, panels and nested property groups. They register in order, before the settings.
    classes: Sequence[type] = ()
    object_settings: type | None = None  # a PropertyGroup, hung on `obj.molumen.<name>`
    scene_settings: type | None = None  # likewise on `scene.molumen.<name>`
    # Each function with the name of its list in `bpy.app.handlers`, or of the menu or panel.
    handlers: Sequence[tuple[str, Callable[..., None]]] = ()
    menus: Sequence[tuple[str, Callable[..., None]]] = ()
    # Anything else that lasts for as long as the add-on is enabled.
    installed: Sequence[Callable[[], AbstractContextManager[None]]] = ()

    # Sets a new object's defaults, given the dataset as it was read.
    imported: "Callable[[Object, Dataset], None] | None" = None
    # The stored dataset → the whole one, where frames stay on disk. Return the same one each time.
    dataset: "Callable[[Object, Dataset], Dataset] | None" = None

    # These run at every redraw, may not write to Blender's data, and may raise `MolumenError`.
    # Every feature's `show` comes first: it may set the molecule's data, field, clip or options.
    show: "Callable[[Molecule], None] | None" = None
    layers: "Callable[[Molecule], Iterable[Layer]] | None" = None
    # Last of all: the object's layers → those that are drawn.
    arrange: "Callable[[Molecule, list[Layer]], list[Layer]] | None" = None
    # Whether other objects stand in for this one in the viewport, as its bake does.
    replaced: "Callable[[Object], bool] | None" = None
    look: "Callable[[Scene], Look] | None" = None


@cache
def features() -> dict[str, Feature]:
    return {name: import_module(f".{name}", __package__).FEATURE for name in NAMES}


def hooks(kind: str) -> list[tuple[str, Callable[..., Any]]]:
    """The name and the hook of every feature that has one of this kind."""
    return [(name, hook) for name, each in features().items() if (hook := getattr(each, kind))]
