"""Marks selected molecules, whose meshes have nothing for Blender to outline."""

from contextlib import suppress

import gpu
import numpy as np
from bpy.types import Context, Object

from ...draw.device.buffers import batch
from ...draw.device.context import state
from ...errors import MolumenError
from ...model.units import Floats
from .. import storage
from ..objects import MARGIN, extent
from ..stage import Staged
from .views import camera_of

ARM = 14  # pixels at a scale of 1


def draw_brackets(context: Context, staged: Staged) -> None:
    overlay = context.space_data.overlay
    if not (overlay.show_overlays and overlay.show_outline_selected):
        return
    theme = context.preferences.themes[0].view_3d
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    for obj in context.selected_objects:
        if storage.is_molecule(obj) and (layers := staged.layers_of(obj)):
            color = theme.object_active if obj == context.active_object else theme.object_selected
            shader.bind()
            shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
            shader.uniform_float("lineWidth", 1.5 * context.preferences.system.pixel_size)
            shader.uniform_float("color", (*color, 0.9))
            with suppress(MolumenError), state("ALPHA"):
                if (lines := _lines(context, obj, extent(obj, layers))) is not None:
                    batch("LINES", pos=lines).draw(shader)


def _lines(context: Context, obj: Object, points: Floats) -> Floats | None:
    """Four corners around the molecule, in the region's pixels; none if the eye is within it."""
    camera, size = camera_of(context), (context.region.width, context.region.height)
    seen = camera.project(points, size)
    if seen[:, 2].min() < camera.near:
        return None
    pixels = seen[:, :2] * (1, -1) + (0, size[1])
    reach = MARGIN * max(obj.matrix_world.to_scale(), key=abs) * camera.projection[0, 0]
    reach = abs(reach) * size[0] / 2 / (seen[:, 2:] if camera.perspective else 1)
    box = np.array([(pixels - reach).min(axis=0), (pixels + reach).max(axis=0)]).round()
    arm = min(ARM * context.preferences.system.ui_scale, np.ptp(box, axis=0).min() / 3)
    lines = []
    for column, row in np.ndindex(2, 2):
        x, y = box[column, 0], box[row, 1]
        across, up = arm * (1 - 2 * column), arm * (1 - 2 * row)
        lines += [(x + across, y, 0), (x, y, 0), (x, y, 0), (x, y + up, 0)]
    return np.array(lines)
