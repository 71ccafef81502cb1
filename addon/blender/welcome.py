"""Makes a new molecule the first thing that the user sees."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import bpy
import numpy as np
from bpy.types import Area, Context, Object, Operator
from mathutils import Matrix, Quaternion, Vector

from ..look.framing import best_axes
from ..model.units import Floats
from . import placing
from .objects import MARGIN
from .ui import SidebarPanel

BARS = ((60, 0), (280, 50))  # pixels that cover the view: left and bottom, right and top
FILL = 0.9  # of the open part of the view
STARTUP_CAMERA = 7.3589, -6.9258, 4.9583
AIMED = "molumen_aimed_from"  # a camera's property; if it stands there still, it is untouched


def introduce(
    context: Context,
    molecules: Sequence[Object],
    operator: Operator,
    side_by_side: bool,
    back: Floats | None = None,
) -> Floats:
    """Make room for new molecules, frame them and open the sidebar. Returns the points framed."""
    if _clear_startup_scene(context, molecules):
        operator.report({"INFO"}, "The default cube and the floor are hidden, to make room")
    others = placing.extents(context, molecules)
    new = {obj: others.pop(obj.session_uid) for obj in molecules}
    back = best_axes(max(new.values(), key=len))[2] if back is None else back
    axes, moved = np.array(_facing(back).to_matrix()).T, False
    for obj, points in new.items():
        if side_by_side and others:
            new[obj] = placing.move_aside(obj, points, np.vstack([*others.values()]), axes)
            moved |= new[obj] is not points
        others[obj.session_uid] = new[obj]
    if moved:
        operator.report({"INFO"}, "Moved aside, as atoms collided. Alt G puts it back")
    framed = np.vstack([*(others if moved else new).values()])
    frame(context, framed, back)
    aim_startup_camera(context, framed)
    if area := _view_area(context):
        _reveal(area, molecules)
    return framed


def _clear_startup_scene(context: Context, molecules: Sequence[Object]) -> bool:
    """Hide the startup file's untouched cube and its floor, if they cut through a molecule."""
    cube = context.view_layer.objects.get("Cube")
    if bpy.data.filepath or cube is None or cube.type != "MESH" or not cube.visible_get():
        return False
    corners = [vertex.co for vertex in cube.data.vertices[:9]]
    untouched = len(corners) == 8 and (np.abs(corners) == 1).all() and not cube.modifiers
    boxes = [np.array(obj.bound_box) for obj in molecules]
    inside = any((box.min(axis=0) < 1).all() and (box.max(axis=0) > -1).all() for box in boxes)
    if not (untouched and cube.matrix_world == Matrix() and inside):
        return False
    cube.hide_set(True)
    cube.hide_render = True
    if area := _view_area(context):
        overlay = area.spaces.active.overlay
        overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = overlay.show_cursor = False
    return True


def _reveal(area: Area, molecules: Sequence[Object]) -> None:
    space = area.spaces.active
    for obj in molecules if space.local_view else ():
        obj.local_view_set(space, True)
    if not bpy.app.background:
        space.show_region_ui = True
        # The tab exists only once the sidebar has been drawn.
        bpy.app.timers.register(partial(_open_tab, area.as_pointer()), first_interval=0.1)


def _view_area(context: Context) -> Area | None:
    areas = context.area, *getattr(context.screen, "areas", ())
    return next((area for area in areas if area and area.type == "VIEW_3D"), None)


def _facing(back: Floats) -> Quaternion:
    """From above, and with Z up, so that orbiting feels as it always does."""
    return Vector(back if back[2] >= 0 else -back).to_track_quat("Z", "Y")


def frame(context: Context, points: Floats, back: Floats) -> None:
    """Fill the 3D view with the points, as seen from the side `back`."""
    if (area := _view_area(context)) is None:
        return
    space, view = area.spaces.active, area.spaces.active.region_3d
    view.view_rotation = _facing(back)
    if view.view_perspective == "CAMERA":
        view.view_perspective = "PERSP"
    size = np.maximum([area.width, area.height], 1)
    bars = np.minimum(np.multiply(BARS, context.preferences.system.ui_scale or 1), size / 3)
    slopes = FILL * (size / 2 - bars) * 72 / space.lens / size.max()
    view.view_location, view.view_distance = _fit(points, view.view_rotation, slopes)
    space.clip_end = max(space.clip_end, 10 * view.view_distance)


def aim_startup_camera(context: Context, points: Floats, covered: float = 0) -> None:
    """An untouched camera takes the view's side, so that the first render shows everything.

    The points stay clear of the share `covered` of the picture, on its left.
    """
    scene, camera = context.scene, context.scene.camera
    if bpy.app.background or (area := _view_area(context)) is None:
        return
    if bpy.data.filepath or not camera or camera.type != "CAMERA" or camera.animation_data:
        return
    left_at = Vector(camera.get(AIMED, STARTUP_CAMERA))
    if (camera.location - left_at).length > 1e-3 or camera.data.type != "PERSP":
        return
    corner = camera.data.view_frame(scene=scene)[0]
    slopes = FILL * np.abs([corner.xy, corner.xy]) / -corner.z
    slopes[0, 0] *= 1 - 2 * covered / FILL
    rotation = area.spaces.active.region_3d.view_rotation
    target, distance = _fit(points, rotation, slopes)
    camera.location = Vector(target) + rotation @ Vector((0, 0, distance))
    camera[AIMED] = camera.location[:]
    camera.rotation_euler = rotation.to_euler()
    camera.data.clip_end = max(camera.data.clip_end, 10 * distance)
    camera.data.stereo.convergence_distance = distance
    camera.data.stereo.interocular_distance = distance / 30


def _fit(points: Floats, rotation: Quaternion, slopes: Floats) -> tuple[Floats, float]:
    """What to look at, and from how far, to fill a picture with the points.

    `slopes` lead from the eye to the picture's left and bottom, then to its right and top.
    """
    axes = np.array(rotation.to_matrix()).T
    local = points @ axes.T
    middle = (local.min(axis=0) + local.max(axis=0)) / 2
    local -= middle
    sides = np.array([-local[:, :2], local[:, :2]])
    reach = (sides + MARGIN + slopes[:, None] * local[:, 2:]).max(axis=1)
    distance = (reach.sum(axis=0) / slopes.sum(axis=0)).max()
    low, high = reach - slopes * distance
    return (middle + np.append(high - low, 0) / 2) @ axes, distance


def _open_tab(address: int) -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions if area.as_pointer() == address else ():
                if region.type == "UI":
                    with suppress(AttributeError, TypeError):  # it was closed again
                        region.active_panel_category = SidebarPanel.bl_category
                    region.tag_redraw()
