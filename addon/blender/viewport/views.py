"""Blender's views as cameras."""

import numpy as np
from bpy.types import Context, Scene
from bpy_extras.view3d_utils import location_3d_to_region_2d
from numpy.typing import ArrayLike

from ...look.camera import Camera

Rectangle = tuple[int, int, int, int]  # left, bottom, width and height in the region's pixels


def camera_from(view: ArrayLike, projection: ArrayLike) -> Camera:
    """From two matrices as OpenGL has them."""
    matrix = np.array(projection, float)
    (z_slope, z_shift), (w_slope, w_shift) = matrix[2:, 2:]
    ends = np.array([-1.0, 1.0])
    with np.errstate(divide="ignore"):
        near, far = (z_shift - ends * w_shift) / (z_slope - ends * w_slope)
    # In float32, a far plane a million times as far as the near one is lost.
    return Camera(np.array(view, float), matrix, float(near), float(far) if far > near else np.inf)


def camera_of(context: Context) -> Camera:
    """Of the 3D view's region in `context`."""
    return camera_from(context.region_data.view_matrix, context.region_data.window_matrix)


def cropped(camera: Camera, size: tuple[int, int], part: Rectangle) -> Camera:
    """The camera that sees only this part of the picture."""
    corner, extent = np.array(part[:2]), np.array(part[2:])
    crop = np.diag([*size / extent, 1, 1])
    crop[:2, 3] = (size - 2 * corner) / extent - 1
    return Camera(camera.view, crop @ camera.projection, camera.near, camera.far)


def picture_size(scene: Scene) -> tuple[int, int]:
    """Of its renders."""
    render = scene.render
    share = render.resolution_percentage
    return max(render.resolution_x * share // 100, 1), max(render.resolution_y * share // 100, 1)


def picture_area(context: Context) -> Rectangle:
    """The camera's frame when looking through it, else what the bars leave open."""
    view, camera = context.region_data, context.space_data.camera
    if view.view_perspective == "CAMERA" and camera and camera.type == "CAMERA":
        placed = camera.matrix_world.normalized()
        frame = camera.data.view_frame(scene=context.scene)
        if camera.data.type == "PERSP":  # only at this depth do both eyes see it in one place
            frame = [at * camera.data.stereo.convergence_distance / -at.z for at in frame]
        corners = [location_3d_to_region_2d(context.region, view, placed @ at) for at in frame]
        if None not in corners:
            left, bottom = np.min(corners, axis=0).round().astype(int).tolist()
            right, top = np.max(corners, axis=0).round().astype(int).tolist()
            return left, bottom, max(right - left, 1), max(top - bottom, 1)
    return open_area(context)


def open_area(context: Context) -> Rectangle:
    """The part of the region that the toolbar, the sidebar and the headers do not lie over."""
    region = context.region
    low, high = [0, 0], [region.width, region.height]
    for bar in context.area.regions:
        start = bar.x - region.x, bar.y - region.y
        end = start[0] + bar.width, start[1] + bar.height
        if bar.type in ("TOOLS", "UI", "HEADER", "TOOL_HEADER") and min(bar.width, bar.height) > 1:
            axis = int(bar.alignment in ("TOP", "BOTTOM"))
            if bar.alignment in ("LEFT", "BOTTOM"):
                low[axis] = max(low[axis], end[axis])
            else:
                high[axis] = min(high[axis], start[axis])
    return low[0], low[1], max(high[0] - low[0], 1), max(high[1] - low[1], 1)
