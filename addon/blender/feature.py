"""How a part of the add-on plugs in: its module has a `FEATURE`, and its name is in `NAMES`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bpy.types import Object, Scene

    from ..dataset import Dataset
    from ..look.layer import Layer
    from ..look.lighting import Look
    from .molecule import Keeper, Molecule

# Hooks run, and panels stand, in this order.
NAMES = (
    "sidebar",
    "importing",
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
    "output",
    "viewport",
)


@dataclass(frozen=True, kw_only=True)
class Feature:
    # Operators, panels and nested property groups. They register in order, before the settings.
    classes: Sequence[type] = ()
    object_settings: type | None = None  # a PropertyGroup, hung on `obj.molumen.<name>`
    scene_settings: type | None = None  # likewise on `scene.molumen.<name>`
    register: Callable[[], None] | None = None  # for handlers, menus and keys
    unregister: Callable[[], None] | None = None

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
    # Layers of no one object. Keep them between calls with the `Keeper`.
    scene_layers: "Callable[[Scene, Keeper], Iterable[Layer]] | None" = None


@cache
def features() -> dict[str, Feature]:
    present = (name for name in NAMES if find_spec(f".{name}", __package__))
    modules = {name: import_module(f".{name}", __package__) for name in present}
    return {name: module.FEATURE for name, module in modules.items() if hasattr(module, "FEATURE")}


def hooks(kind: str) -> list[tuple[str, Callable[..., Any]]]:
    """The name and the hook of every feature that has one of this kind."""
    return [(name, hook) for name, each in features().items() if (hook := getattr(each, kind))]
