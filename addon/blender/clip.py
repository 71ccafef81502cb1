"""The clip plane: any object's XY plane, which cuts all of a molecule's layers open."""

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, PointerProperty
from bpy.types import Context, Object, Operator, Panel, PropertyGroup, UILayout
from mathutils import Vector

from ..errors import UsageError
from ..look.clip import Plane
from ..look.framing import best_axes
from .feature import Feature
from .molecule import Molecule
from .objects import select_only
from .operators import MoleculeOperator
from .ui import SwitchedPanel


class ClipSettings(PropertyGroup):
    """A plane that cuts the molecule's layers open"""

    show: BoolProperty(name="Clip", description="Cut away what lies on one side of a plane")
    plane: PointerProperty(
        name="Plane",
        description="Any object. What lies on its +Z side is cut away, so move, turn or animate it",
        type=Object,
    )
    flip: BoolProperty(name="Other Side", description="Cut away the −Z side instead")
    atoms: BoolProperty(name="Atoms Too", description="Also hide the atoms beyond the plane")


def plane_of(handle: Object, molecule: Molecule, flip: bool = False) -> Plane:
    """An object's XY plane, in the molecule's own frame."""
    matrix = np.array(molecule.obj.matrix_world.inverted_safe() @ handle.matrix_world)
    # Rounding keeps the plane the same while it moves together with the molecule.
    across, along, up, point = matrix[:3].T.round(5)
    normal = np.cross(across, along)
    if not normal.any():
        raise UsageError(f"{handle.name} is scaled to nothing, so it has no plane. Give it a size.")
    normal *= -1 if (normal @ up < 0) != flip else 1
    return Plane(tuple(point.tolist()), tuple(normal.tolist()))


def _show(molecule: Molecule) -> None:
    settings = molecule.settings.clip
    if settings.show and settings.plane:
        molecule.clip = plane_of(settings.plane, molecule, settings.flip)


class MOLUMEN_OT_add_plane(MoleculeOperator, Operator):
    """Add an empty through the middle of the molecule. Move or turn it, and the cut follows"""

    bl_idname = "molumen.add_plane"
    bl_label = "Add Plane"
    bl_options = {"UNDO", "INTERNAL"}

    purpose: EnumProperty(
        name="For",
        description="What the plane places",
        items=[("CLIP", "Clip", "The clip plane"), ("SLICE", "Slice", "The slice")],
    )

    def act(self, molecule: Molecule) -> None:
        context = bpy.context
        obj, corners = molecule.obj, np.array(molecule.obj.bound_box)
        if context.region_data:  # facing the user, who then looks into the cut
            normal = context.region_data.view_rotation @ Vector((0, 0, 1))
            normal = obj.matrix_world.to_3x3().inverted_safe() @ normal
        else:
            normal = Vector(best_axes(corners)[2])
        handle = bpy.data.objects.new(f"{obj.name} {self.purpose.lower()} plane", None)
        handle.empty_display_type = "IMAGE"  # with no image, it is a square frame
        handle.empty_display_size = np.ptp(corners, axis=0).max()
        handle.parent, handle.location = obj, corners.mean(axis=0)
        handle.rotation_euler = normal.to_track_quat("Z", "Y").to_euler()
        for collection in obj.users_collection:
            collection.objects.link(handle)
        settings = getattr(molecule.settings, self.purpose.lower())
        settings.plane, settings.show = handle, True
        select_only(context, handle)


def draw_plane(layout: UILayout, settings: PropertyGroup, purpose: str, empty: str) -> None:
    """The choice of an object, and a button that makes one."""
    column = layout.column()
    column.prop(settings, "plane", placeholder=empty)
    if not settings.plane:
        column.operator("molumen.add_plane", icon="ADD").purpose = purpose


class MOLUMEN_PT_clip(SwitchedPanel, Panel):
    bl_label = "Clip"
    bl_options = {"DEFAULT_CLOSED"}
    feature = "clip"

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings = molecule.settings.clip
        self.layout.active = settings.show or not settings.plane
        draw_plane(self.layout, settings, "CLIP", "Object")
        if settings.plane:
            column = self.layout.column()
            column.prop(settings, "flip")
            column.prop(settings, "atoms")


def _imported(obj: Object, data: object) -> None:
    # An orbital is cut to show its atoms; where atoms are all there is, they are what to cut.
    obj.molumen.clip.atoms = not obj.molumen.surface.show


FEATURE = Feature(
    classes=(MOLUMEN_OT_add_plane, MOLUMEN_PT_clip),
    object_settings=ClipSettings,
    imported=_imported,
    show=_show,
)
