"""The add-on: scene ↔ layers. Importing this package does not import `bpy`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bpy.types import Object

    from ..dataset import Dataset


def register() -> None:
    from . import registry

    registry.register()


def unregister() -> None:
    from . import registry

    registry.unregister()


def from_object(obj: "Object") -> "Dataset":
    """The dataset of an imported object, with all its frames."""
    from ..dataset import Dataset
    from .stage import dataset_of

    found = dataset_of(obj)
    return Dataset(found.system) if found.described else found
