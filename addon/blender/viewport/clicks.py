"""What lies under the pointer. Blender cannot tell, since it does not draw it."""

from typing import NamedTuple

import numpy as np
from bpy.types import Context, Event, Object, Operator

from ...errors import MolumenError
from ...look.layer import Layer, Overlay
from ...look.shot import Shot
from ...model.units import Floats
from ..stage import live
from ..tasks import Unfinished
from .views import camera_of

VISIBLE_ALPHA = 40  # of 255: how dense a cloud must be for a click to land on it


class Hit(NamedTuple):
    obj: Object
    layer: Layer
    point: Floats  # in the world


def hit(context: Context, x: int, y: int) -> Hit | None:
    """The nearest layer at a pixel of the region, unless one of Blender's objects hides it."""
    depsgraph = context.evaluated_depsgraph_get()
    owners = live.evaluate(depsgraph, context.space_data, wait=False).owners
    layers = [layer for layer in owners if not isinstance(layer, Overlay)]
    if not layers:
        return None
    camera, size = camera_of(context), (context.region.width, context.region.height)
    depths = {layer: _depth(Shot((layer,), camera, size, samples=1), x, y) for layer in layers}
    layer = min(layers, key=depths.__getitem__)
    if depths[layer] == np.inf:
        return None
    origin, direction = (matrix @ (x + 0.5, y + 0.5, 1) for matrix in camera.rays(size))
    start, point = origin + camera.near * direction, origin + depths[layer] * direction
    found, *_, blocker, _ = context.scene.ray_cast(
        depsgraph, start, direction, distance=np.linalg.norm(point - start)
    )
    if found and blocker.original.visible_get(viewport=context.space_data):
        return None
    obj = next(obj for obj in context.view_layer.objects if obj.session_uid == owners[layer])
    return Hit(obj, layer, point)


def _depth(shot: Shot, x: int, y: int) -> float:
    from ...draw.offscreen import render_depth, render_pixels
    from .readiness import catch_up

    layer, pixel = shot.layers[0], (x, y, 1, 1)
    try:
        catch_up(layer, wait=False)
    except (Unfinished, MolumenError):  # it is not on the screen
        return np.inf
    depth = float(render_depth(shot, pixel)[0, 0])
    if depth == np.inf and render_pixels(shot, pixel)[0, 0, 3] >= VISIBLE_ALPHA:
        middle = np.append(layer.landmarks()[:, :3].mean(axis=0), 1)  # a cloud has no surface
        return float(-(shot.camera.view @ layer.transform @ middle)[2])
    return depth


class MOLUMEN_OT_select(Operator):
    """Select the molecule under the pointer; with Shift, add it to the selection or take it out"""

    bl_idname = "molumen.select"
    bl_label = "Select Molecule"
    bl_options = {"INTERNAL", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.mode == "OBJECT" and context.region_data is not None

    def invoke(self, context: Context, event: Event) -> set[str]:
        keys = context.window_manager.keyconfigs.active.preferences
        if event.type != f"{getattr(keys, 'select_mouse', 'LEFT')}MOUSE":
            return {"PASS_THROUGH"}
        try:
            found = hit(context, event.mouse_region_x, event.mouse_region_y)
        except MolumenError:  # the panel says why
            found = None
        if found is None or found.obj.hide_select:
            return {"PASS_THROUGH"}
        obj = found.obj
        if event.shift and obj == context.active_object and obj.select_get():
            obj.select_set(False)
            return {"FINISHED"}
        for other in () if event.shift else context.selected_objects:
            other.select_set(False)
        obj.select_set(True)
        context.view_layer.objects.active = obj
        return {"FINISHED"}
