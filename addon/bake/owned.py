"""Data-blocks that a bake made carry a tag, so that they can be found again and cleared away."""

from collections.abc import Iterable
from typing import Any

import bpy

TAG = "molumen_baked"
KINDS = (
    *("collections", "objects", "meshes", "hair_curves", "volumes", "cameras", "lights"),
    *("worlds", "materials", "node_groups", "images", "actions"),
)


def owned(block: Any, role: str = "data") -> Any:
    block[TAG] = role
    return block


def is_for_renders_only(obj: Any) -> bool:
    """Outlines and overlays would only be in the way in the viewport."""
    return obj[TAG].endswith(("Outline", "Artwork"))


def discard(blocks: Iterable[Any] = ()) -> None:
    """Remove these, and then whatever a bake made that nothing uses any more.

    A material that the user has set aside stays, in case they want it back.
    """
    doomed = list(blocks)
    spared = {material for material in bpy.data.materials if not material.users}
    while True:
        bpy.data.batch_remove(doomed)
        every = (block for kind in KINDS for block in getattr(bpy.data, kind))
        doomed = [each for each in every if not each.users and TAG in each and each not in spared]
        if not doomed:
            return
