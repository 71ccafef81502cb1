"""Data-blocks that a bake made carry a tag, so that they can be found again and cleared away."""

from collections.abc import Iterable
from typing import Any

import bpy

TAG = "molumen_baked"
KINDS = (
    *("collections", "objects", "meshes", "volumes", "cameras", "lights"),
    *("worlds", "materials", "node_groups", "images", "actions"),
)


def owned(block: Any, role: str = "data") -> Any:
    block[TAG] = role
    return block


def discard(blocks: Iterable[Any] = ()) -> None:
    """Remove these, and then whatever a bake made that nothing uses any more."""
    doomed = list(blocks)
    while True:
        bpy.data.batch_remove(doomed)
        every = (block for kind in KINDS for block in getattr(bpy.data, kind))
        if not (doomed := [block for block in every if not block.users and TAG in block]):
            return
