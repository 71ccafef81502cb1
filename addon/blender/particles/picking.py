"""Clicking on an atom, to learn what it is or to colour it."""

import re
from typing import Any

import numpy as np
from bpy.props import BoolProperty
from bpy.types import Context, Event, Object, Operator, Region, SpaceView3D

from ...dataset import Dataset
from ...look.camera import Camera
from ...look.particles.picking import pick
from ...model.elements import NAMES
from .. import storage
from ..operators import NAVIGATION
from ..stage import live
from ..ui import active_object
from ..viewport.views import camera_from
from . import dipoles

_UNLISTED = {"element", "name", "residue", "resid", "resindex", "ghost", "index", "x", "y", "z"}
_UNLISTED |= {"radius", "mass"}


def title(data: Dataset, atom: int) -> str:
    """As in "Carbon CA in ALA 12"."""
    stated, number = data.atoms.attributes, data.numbers[atom]
    words = [str(NAMES[number]) if number else "Particle"]
    words += [str(stated["name"][atom])] if "name" in stated else []
    residue = [str(stated[name][atom]) for name in ("residue", "resid") if name in stated]
    if residue:
        words += ["in" if "residue" in stated else "in molecule", *residue]
    return " ".join(filter(None, words))


def details(data: Dataset, atom: int) -> dict[str, str]:
    """What else the file says of it, by the names that selections and colouring take."""
    found = {"index": str(atom), "position": ", ".join(f"{x:.2f}" for x in data.positions[atom])}
    for name, values in {**data.atoms.attributes, **data.frame.attributes}.items():
        if name not in _UNLISTED and (value := values[atom].item()) != "":
            found[name] = f"{value:.4g}" if isinstance(value, float) else str(value)
    if data.dipoles is not None:
        found["moment"] = f"{np.linalg.norm(data.dipoles[atom]):.4g}"
    return found


def paint(settings: Any, atom: int) -> None:
    """Atoms that are painted one after another in one colour share a selection."""
    last = settings.rules[-1] if settings.rules else None
    if not (
        last
        and re.fullmatch(r"index[ \d]+", last.selection)
        and (last.show, last.use_color, last.style) == (True, True, "KEEP")
        and tuple(last.color) == tuple(settings.paint_color)
    ):
        last = settings.rules.add()
        last.selection, last.color = "index", settings.paint_color
    if str(atom) not in last.selection.split():
        last.selection += f" {atom}"
    settings.active_rule = len(settings.rules) - 1


def atom_at(
    context: Context, camera: Camera, size: tuple[int, int], pixel: tuple[float, float]
) -> tuple[Object, Dataset, int] | None:
    """The object under a pixel, counted from the top left, with its frame and the atom."""
    space = context.space_data if isinstance(context.space_data, SpaceView3D) else None
    staged = live.evaluate(context.evaluated_depsgraph_get(), space, wait=False)
    hit = pick(staged.layers, camera, size, pixel)
    owners = (obj for obj in context.scene.objects if storage.is_molecule(obj))
    obj = hit and next((o for o in owners if o.session_uid == staged.owners[hit.layer]), None)
    if not hit or not obj:
        return None
    data = live.molecule(obj, context.scene).data
    if len(hit.layer.data.numbers) != len(data.numbers):  # the glyph of a whole residue
        return obj, data, int(dipoles.first_atoms(data.atoms)[hit.atom])
    return obj, data, hit.atom


def _view_under(context: Context, event: Event) -> Region | None:
    """The sidebar and the toolbar lie over the view, and are listed before it."""
    for region in sorted(context.area.regions, key=lambda each: each.type == "WINDOW"):
        x, y = event.mouse_x - region.x, event.mouse_y - region.y
        if 0 <= x < region.width and 0 <= y < region.height:
            return region if region.type == "WINDOW" else None
    return None


class MOLUMEN_OT_pick_atom(Operator):
    bl_idname = "molumen.pick_atom"
    bl_label = "Pick Atoms"
    bl_options = {"UNDO"}

    paint: BoolProperty(
        name="Paint", description="Color each atom that is clicked", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        purpose = "color them" if properties.paint else "see what they are"
        return f"Click on atoms to {purpose}. Esc or a right click ends it"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return isinstance(context.space_data, SpaceView3D)

    def invoke(self, context: Context, event: Event) -> set[str]:
        self._changed = False
        context.window.cursor_modal_set("PAINT_BRUSH" if self.paint else "EYEDROPPER")
        self._say(context, "Click on an atom")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.value == "PRESS" and event.type in ("ESC", "RIGHTMOUSE", "RET", "LEFTMOUSE"):
            region = _view_under(context, event) if event.type == "LEFTMOUSE" else None
            if region is None:
                self.cancel(context)
                return {"FINISHED"} if self._changed else {"CANCELLED"}
            self._click(context, region, event)
        moves_view = event.type in NAVIGATION or event.type.startswith(("NUMPAD", "NDOF", "TIMER"))
        return {"PASS_THROUGH"} if moves_view else {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        context.window.cursor_modal_restore()
        context.area.header_text_set(None)

    def _click(self, context: Context, region: Region, event: Event) -> None:
        pixel = event.mouse_x - region.x, region.y + region.height - 1 - event.mouse_y
        camera = camera_from(region.data.view_matrix, region.data.window_matrix)
        found = atom_at(context, camera, (region.width, region.height), pixel)
        if found is None:
            self._say(context, "No atom is there")
            return
        obj, data, atom = found
        settings = obj.molumen.particles
        if self.paint:
            if active := active_object(context):
                settings.paint_color = active.molumen.particles.paint_color
            paint(settings, atom)
        settings.picked_atom, self._changed = atom, True
        context.view_layer.objects.active = obj
        self._say(context, f"{title(data, atom)}, index {atom}")

    def _say(self, context: Context, text: str) -> None:
        context.area.header_text_set(f"{text}     (Esc or a right click ends picking)")
        context.area.tag_redraw()


CLASSES = (MOLUMEN_OT_pick_atom,)
