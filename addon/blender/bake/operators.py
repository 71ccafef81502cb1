"""Bake, clear the bake, light the scene as the look does, and export glTF."""

from functools import partial

import numpy as np
from bpy.props import EnumProperty, StringProperty
from bpy.types import Context, Operator
from bpy_extras.io_utils import ExportHelper

from .. import storage
from ..look.settings import look_of
from ..operators import LongWork
from ..stage import live

Z_UP_TO_Y_UP = np.array([[1.0, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])


def _has_molecules(context: Context) -> bool:
    return context.mode == "OBJECT" and any(map(storage.is_molecule, context.scene.objects))


class MOLUMEN_OT_bake(LongWork, Operator):
    """Make ordinary objects of the visible molecules, for your own materials or a render farm"""

    bl_idname = "molumen.bake"
    bl_label = "Bake"
    bl_options = {"UNDO"}

    frames: EnumProperty(
        name="Frames",
        description="Which frames to bake",
        items=(
            (
                "RANGE",
                "Frame Range",
                "All of the scene's frames; what does not change is kept once",
            ),
            ("CURRENT", "Current Frame", "Only the frame that is shown"),
        ),
        options={"SKIP_SAVE"},
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return _has_molecules(context)

    def execute(self, context: Context) -> set[str]:
        from .baking import record, write

        scene = context.scene
        first, last = scene.frame_start, scene.frame_end
        if self.frames == "CURRENT":
            first = last = scene.frame_current
        compute = partial(record, scene, context.view_layer, range(first, last + 1))
        return self.start(context, compute, lambda _, recordings: write(scene, recordings))


class MOLUMEN_OT_delete_bake(Operator):
    """Delete the baked objects, and show the live molecules again"""

    bl_idname = "molumen.delete_bake"
    bl_label = "Delete Bake"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return any(obj.molumen.bake.digests for obj in context.scene.objects)

    def execute(self, context: Context) -> set[str]:
        from .baking import delete

        delete([obj for obj in context.scene.objects if obj.molumen.bake.digests])
        return {"FINISHED"}


class MOLUMEN_OT_add_studio(Operator):
    """Give Cycles and EEVEE the look's lights, world and color management. Your own lights stay"""

    bl_idname = "molumen.add_studio"
    bl_label = "Light as in the Viewport"
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("The scene needs a camera for the lights to travel with")
        return context.scene.camera is not None

    def execute(self, context: Context) -> set[str]:
        from ...bake.owned import TAG
        from ...bake.studio import light
        from .shots import background_of

        scene, look = context.scene, look_of(context.scene)
        if scene.world and TAG not in scene.world:
            scene.world.use_fake_user = True  # or the next save would lose it
        up = np.array(scene.camera.matrix_world.normalized())[:3, 1]
        light(scene, look, background_of(scene, look), up)
        return {"FINISHED"}


class MOLUMEN_OT_export_gltf(LongWork, Operator, ExportHelper):
    """Save the visible atoms, surfaces and slices as a 3D model, for slides and the web"""

    bl_idname = "molumen.export_gltf"
    bl_label = "Export glTF"

    filename_ext = ".glb"
    filter_glob: StringProperty(
        description="The files to list", default="*.glb;*.gltf", options={"HIDDEN"}
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        return _has_molecules(context)

    def execute(self, context: Context) -> set[str]:
        from ...bake.gltf import write_gltf

        staged, path = live.evaluate(context.evaluated_depsgraph_get()), self.filepath

        def compute() -> list[str]:
            return write_gltf(staged.complete().layers, staged.look, path, Z_UP_TO_Y_UP)

        def finish(context: Context, omissions: list[str]) -> None:
            for omission in omissions:
                self.report({"WARNING"}, omission)

        return self.start(context, compute, finish)


CLASSES = (MOLUMEN_OT_bake, MOLUMEN_OT_delete_bake, MOLUMEN_OT_add_studio, MOLUMEN_OT_export_gltf)
