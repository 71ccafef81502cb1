"""What an object remembers of its bake. The baked objects are its children."""

from typing import Any

from bpy.props import BoolProperty, IntProperty, StringProperty
from bpy.types import Context, Object, PropertyGroup

from ...bake.owned import TAG, is_for_renders_only

STAND_IN = "molumen_stand_in"  # on an object that lasts only as long as a render


def baked_objects(owner: Object) -> dict[str, Any]:
    """By the name of their part."""
    children = (child for child in owner.children if TAG in child and STAND_IN not in child)
    return {child[TAG]: child for child in children if child.type in ("MESH", "CURVES", "VOLUME")}


def is_replaced(owner: Object) -> bool:
    return owner.molumen.bake.show and bool(baked_objects(owner))


def is_current(owner: Object, frame: int, digest: str) -> bool:
    """Whether its bake is whole, and shows at this frame what has this digest."""
    settings = owner.molumen.bake
    digests = settings.digests.split()
    index = min(max(frame - settings.first_frame, 0), len(digests) - 1)
    return digests[index : index + 1] == [digest] and len(baked_objects(owner)) >= settings.parts


def _show(settings: Any, context: Context) -> None:
    for obj in baked_objects(settings.id_data).values():
        obj.hide_viewport = not settings.show or is_for_renders_only(obj)


class BakeSettings(PropertyGroup):
    """What was baked of this object"""

    show: BoolProperty(
        name="Show Bake",
        description="Show the baked objects in the viewport, in place of the live molecule",
        options=set(),
        update=_show,
    )
    outdated: BoolProperty(
        name="Outdated", description="A setting has changed since the bake", options={"HIDDEN"}
    )
    first_frame: IntProperty(
        name="First Frame", description="Where the bake starts", options={"HIDDEN"}
    )
    parts: IntProperty(name="Parts", description="How many objects it has", options={"HIDDEN"})
    digests: StringProperty(
        name="Digests", description="A fingerprint of what each frame shows", options={"HIDDEN"}
    )
