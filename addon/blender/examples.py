"""The calculations that come with Molumen, each set up to be seen at its best."""

from bpy.props import EnumProperty
from bpy.types import Context, Operator
from mathutils import Matrix

from ..dataset import read
from ..examples import TITLES, example
from ..look.framing import best_axes
from .feature import Feature
from .framing import facing
from .morph.showing import moment_of
from .objects import add_objects
from .stage import live
from .welcome import introduce

PAIRED = ("butadiene", "retinal")  # whose LUMO stands beside the HOMO
FRONT = 0, -1, 0
EXAMPLE = "molumen_example"  # a property of an example's object


class MOLUMEN_OT_open_example(Operator):
    """Add a calculation that comes with Molumen to the scene"""

    bl_idname = "molumen.open_example"
    bl_label = "Open Example"
    bl_options = {"UNDO"}

    name: EnumProperty(
        name="Example",
        description="The calculation to open",
        items=[(name, title, "") for name, title in TITLES.items()],
    )

    def execute(self, context: Context) -> set[str]:
        for other in context.view_layer.objects:
            if (
                EXAMPLE in other and other.visible_get()
            ):  # two lessons at once would crowd each other out
                other.hide_set(True)
                other.hide_render = True
                self.report({"INFO"}, f"{other.name} is hidden. The Outliner shows it again")
        (obj,) = add_objects(context, [read(example(self.name))])
        obj.name, obj[EXAMPLE] = self.name.title(), True
        obj.molumen.morph.side_by_side, rotation = self.name in PAIRED, None
        if moment := moment_of(live.molecule(obj, context.scene)):
            right, up, back = best_axes(moment.data.positions)  # as a film would show it
            obj.rotation_euler, rotation = Matrix([right, -back, up]).to_euler(), facing(FRONT)
        introduce(self, context, [obj], True, rotation)
        return {"FINISHED"}


FEATURE = Feature(classes=(MOLUMEN_OT_open_example,))
