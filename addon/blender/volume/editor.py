"""The transfer function editor: a gizmo in a corner of the 3D view, and the drag that it starts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from bpy.props import IntVectorProperty
from bpy.types import Context, Event, Gizmo, GizmoGroup, Operator
from gpu.types import GPUTexture

from ...draw.device.buffers import texture
from ...draw.device.context import state
from ...draw.painter import Memo
from ...fields.base import Field
from ...look.volumes.histogram import histogram, surveyed_slopes
from ...look.volumes.transfer import Transfer
from ...look.volumes.transfer_chart import chart_picture
from ...look.volumes.transfer_editing import Chart, Grip, Point
from ...look.volumes.volume import Volume
from .. import problems
from ..ui import active_molecule, active_object
from ..viewport.flat import draw_flat
from ..viewport.views import open_area
from .settings import shown_transfer

MARGIN = 14  # pixels at a scale of 1
LEAST_WIDTH = 260
FINE = 0.1  # of the mouse's movement, while Shift is held
CURSORS = {"body": "SCROLL_XY", "left": "MOVE_X", "right": "MOVE_X"}  # otherwise up and down
DRAGGED = ("center", "width", "opacity", "gradient_from", "gradient_to")


@dataclass(frozen=True)
class Editor:
    """The active molecule's editor in one region, for the length of one call."""

    settings: Any
    field: Field
    transfer: Transfer
    chart: Chart
    corner: tuple[int, int]

    def inside(self, point: Point) -> Point | None:
        """A region's pixel as one of the chart's, if it lies there."""
        x, y = point[0] - self.corner[0], point[1] - self.corner[1]
        return (x, y) if 0 <= x < self.chart.size[0] and 0 <= y < self.chart.size[1] else None

    def grip_at(self, point: Point) -> Grip | None:
        place = self.inside(point)
        return place and self.chart.grip_at(self.transfer.shapes, self.settings.active_shape, place)


def is_open(context: Context) -> bool:
    obj = active_object(context)
    return obj is not None and obj.molumen.volume.show and obj.molumen.volume.show_editor


def editor_in(context: Context) -> Editor | None:
    if (molecule := active_molecule(context)) is None:
        return None
    volume = molecule.shown("volume", Volume)
    if volume is None or (transfer := shown_transfer(molecule)) is None:
        return None
    scale = context.preferences.system.ui_scale or 1
    margin = round(MARGIN * scale)
    left, bottom, room, _ = open_area(context)
    left, room = left + margin, room - 2 * margin
    width, height = (round(length * scale) for length in Chart.size)
    size = max(min(width, room), round(LEAST_WIDTH * scale)), height
    # Centred, and so clear of the Adjust Last Operation panel where there is room.
    corner = left + max(room - size[0], 0) // 2, bottom + margin
    chart = Chart(size, volume.field.signed, scale)
    return Editor(molecule.settings.volume, volume.field, transfer, chart, corner)


def _picture(*arguments: Any) -> GPUTexture:
    return texture(chart_picture(*arguments) / np.float32(255))


class MOLUMEN_GT_transfer(Gizmo):
    bl_idname = "MOLUMEN_GT_transfer"
    __slots__ = ("counts", "drag", "hovered", "picture", "slopes")

    def setup(self) -> None:
        self.hovered: Grip | None = None
        self.slopes, self.counts = Memo(surveyed_slopes), Memo(histogram)
        self.picture = Memo(_picture)

    def draw(self, context: Context) -> None:
        with problems.caught(problems.SCENE, "editor"):
            if editor := editor_in(context):
                self._draw(context, editor)

    def _draw(self, context: Context, editor: Editor) -> None:
        field, transfer = editor.field, editor.transfer
        counts = self.counts(field, self.slopes(field), transfer.values, transfer.gradients)
        hovered = self.hovered if self.is_highlight else None
        active = editor.settings.active_shape
        picture = self.picture(editor.chart, transfer, counts, field.name, active, hovered)
        corners = np.array([editor.corner, np.add(editor.corner, editor.chart.size)])
        rectangle = (2 * corners / (context.region.width, context.region.height) - 1).ravel()
        with state():
            draw_flat(picture, rectangle)

    def test_select(self, context: Context, location: Point) -> int:
        if (editor := editor_in(context)) is None or editor.inside(location) is None:
            return -1
        self.drag.location = location
        grip = editor.grip_at(location)
        if grip != self.hovered:
            self.hovered = grip
            context.region.tag_redraw()
        return 0


class MOLUMEN_GGT_transfer(GizmoGroup):
    bl_label = "Transfer Function Editor"
    bl_space_type = "VIEW_3D"
    bl_region_type = "WINDOW"
    bl_options = {"PERSISTENT", "SCALE", "SHOW_MODAL_ALL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return is_open(context)

    def setup(self, context: Context) -> None:
        gizmo = self.gizmos.new(MOLUMEN_GT_transfer.bl_idname)
        gizmo.use_draw_modal, gizmo.use_tooltip = True, False
        gizmo.drag = gizmo.target_set_operator(MOLUMEN_OT_drag_shape.bl_idname)


class MOLUMEN_OT_drag_shape(Operator):
    """Move a shape of the transfer function, or one of its handles"""

    bl_idname = "molumen.drag_shape"
    bl_label = "Drag Shape"
    bl_options = {"UNDO", "INTERNAL", "BLOCKING"}

    # After a slow frame, the press itself reports where the mouse has got to since.
    location: IntVectorProperty(
        name="Location", description="The pixel of the region where the drag began", size=2
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return is_open(context)

    def invoke(self, context: Context, event: Event) -> set[str]:
        if (editor := editor_in(context)) is None:
            return {"CANCELLED"}
        self.mouse, self.shift = np.array(self.location, float), np.zeros(2)
        self.chart = editor.chart
        self.grip = editor.grip_at(self.location[:])
        if self.grip is not None:
            editor.settings.active_shape = self.grip.index
            # Nothing can undo or remove the shape while this operator takes the events.
            self.shape, self.start = editor.settings.active, editor.settings.active.shape()
            context.window.cursor_modal_set(CURSORS.get(self.grip.part, "MOVE_Y"))
            context.workspace.status_text_set("Shift: precise     Esc or right click: cancel")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> set[str]:
        if self.grip is None:  # a miss is swallowed, or it would go on to deselect the molecule
            return {"CANCELLED"} if event.value == "RELEASE" else {"RUNNING_MODAL"}
        shape = self.shape
        if event.type in ("ESC", "RIGHTMOUSE"):
            shape.set_place(self.start)
            self.cancel(context)
            return {"CANCELLED"}
        if event.type == "MOUSEMOVE":
            mouse = np.array([event.mouse_region_x, event.mouse_region_y], float)
            self.shift += (mouse - self.mouse) * (FINE if event.shift else 1)
            self.mouse = mouse
            shape.set_place(
                self.chart.dragged(self.start, self.grip, (self.shift[0], self.shift[1]))
            )
        elif event.type == "LEFTMOUSE" and event.value == "RELEASE":
            if context.tool_settings.use_keyframe_insert_auto and self.shift.any():
                for name in DRAGGED:
                    shape.keyframe_insert(name)
            self.cancel(context)
            return {"FINISHED"}
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)
        context.area.tag_redraw()


CLASSES = (MOLUMEN_OT_drag_shape, MOLUMEN_GT_transfer, MOLUMEN_GGT_transfer)
