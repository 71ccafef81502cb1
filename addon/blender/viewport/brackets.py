"""Marks selected molecules, whose meshes have nothing for Blender to outline."""

from collections.abc import Collection

import gpu
import numpy as np
from bpy.types import Context

from ...draw.buffers import batch
from ...draw.context import state
from ...draw.view import CORNERS, box_corners
from .. import storage

LENGTH = 0.07  # of the box's shortest side


def draw_brackets(context: Context, owners: Collection[int]) -> None:
    overlay = context.space_data.overlay
    if not (overlay.show_overlays and overlay.show_outline_selected):
        return
    theme = context.preferences.themes[0].view_3d
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    for obj in context.selected_objects:
        if obj.session_uid in owners and storage.is_molecule(obj):
            box = np.array([np.min(obj.bound_box, axis=0), np.max(obj.bound_box, axis=0)])
            starts = np.repeat(box_corners(box), 3, axis=0)
            inward = (
                (1 - 2 * CORNERS)[:, :, None] * np.eye(3, 4) * LENGTH * np.ptp(box, axis=0).min()
            )
            lines = np.stack([starts, starts + inward.reshape(-1, 4)], axis=1).reshape(-1, 4)
            color = theme.object_active if obj == context.active_object else theme.object_selected
            shader.bind()
            shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
            shader.uniform_float("lineWidth", context.preferences.system.pixel_size)
            shader.uniform_float("color", (*color, 0.8))
            with state("ALPHA", "LESS_EQUAL"):
                batch("LINES", pos=lines @ np.array(obj.matrix_world)[:3].T).draw(shader)
