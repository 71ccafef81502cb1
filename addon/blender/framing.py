"""Aims the 3D view, and an untouched camera, at some points."""

import bpy
import numpy as np
from bpy.types import Area, Context, Scene
from mathutils import Quaternion, Vector
from numpy.typing import ArrayLike

from ..look.framing import best_axes
from ..look.overlays.energy_plot import plot_share
from ..model.units import Floats
from .objects import MARGIN

BARS = ((60, 0), (280, 50))  # pixels that cover the view: left and bottom, right and top
FILL = 0.9  # of the open part of the view
PLOT_TALLNESS = 1.2  # its height over its width, roughly
STARTUP_CAMERA = 7.3589, -6.9258, 4.9583
AIMED = "molumen_aimed_from"  # a camera's property; if it stands there still, it is untouched


def view_area(context: Context) -> Area | None:
    areas = context.area, *getattr(context.screen, "areas", ())
    return next((area for area in areas if area and area.type == "VIEW_3D"), None)


def facing(back: ArrayLike) -> Quaternion:
    """From above, and with Z up, so that orbiting feels as it always does."""
    towards = Vector(back)
    return (towards if towards.z >= 0 else -towards).to_track_quat("Z", "Y")


def best_side(points: Floats) -> Quaternion:
    """The long axis lies across the view, as far as that can be with Z up."""
    right, _, back = best_axes(points)
    level = right * (1, 1, 0)
    if np.linalg.norm(level) > abs(right[2]):
        back = back - level * (back @ level) / (level @ level)
    return facing(back)


def aim_view(area: Area, points: Floats, rotation: Quaternion, plot: bool = False) -> None:
    """With `plot`, the points stay clear of one in the bottom left corner."""
    space, view = area.spaces.active, area.spaces.active.region_3d
    if view.view_perspective == "CAMERA":
        view.view_perspective = "PERSP"
    size = np.maximum([area.width, area.height], 1)
    bars = np.minimum(np.multiply(BARS, bpy.context.preferences.system.ui_scale or 1), size / 3)
    slope = 72 / space.lens / size.max()  # of a pixel; Blender's views have a film of 72 mm
    rooms = slope * _rooms(size / 2 - bars, plot)
    view.view_rotation = rotation
    view.view_location, view.view_distance = _best_fit(points, rotation, rooms)
    space.clip_end = max(space.clip_end, 10 * view.view_distance)


def aim_startup_camera(scene: Scene, points: Floats, rotation: Quaternion, plot: bool) -> None:
    """So that the first render shows everything. A camera that the user has touched stays."""
    camera = scene.camera
    if bpy.data.filepath or not camera or camera.type != "CAMERA" or camera.animation_data:
        return
    left_at = Vector(camera.get(AIMED, STARTUP_CAMERA))
    if (camera.location - left_at).length > 1e-3 or camera.data.type != "PERSP":
        return
    corner = camera.data.view_frame(scene=scene)[0]
    half = np.array([scene.render.resolution_x, scene.render.resolution_y]) / 2
    rooms = np.abs(corner.xy) / -corner.z / half * _rooms(np.array([half, half]), plot)
    target, distance = _best_fit(points, rotation, rooms)
    camera.location = Vector(target) + rotation @ Vector((0, 0, distance))
    camera[AIMED] = camera.location[:]
    camera.rotation_euler = rotation.to_euler()
    camera.data.clip_end = max(camera.data.clip_end, 10 * distance)
    camera.data.stereo.convergence_distance = distance
    camera.data.stereo.interocular_distance = distance / 30


def _rooms(reach: Floats, plot: bool) -> Floats:
    """Where the points may lie: all over the picture, or else beside the plot or above it.

    Each, as `reach`, holds the pixels from the centre to the left and bottom, the right and top.
    """
    size = reach.sum(axis=0)
    rooms = np.array([reach, reach])
    rooms[:, 0] -= plot * plot_share(tuple(size)) * size[0] * np.diag([1, PLOT_TALLNESS])
    rooms -= (1 - FILL) / 2 * rooms.sum(axis=1, keepdims=True)
    return rooms[rooms.sum(axis=1).min(axis=1) > 0]


def _best_fit(points: Floats, rotation: Quaternion, rooms: Floats) -> tuple[Floats, float]:
    return min((_fit(points, rotation, room) for room in rooms), key=lambda fit: fit[1])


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
