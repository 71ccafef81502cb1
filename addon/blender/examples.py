"""The calculations that come with Molumen, each set up to be seen at its best."""

import numpy as np
from bpy.props import EnumProperty
from bpy.types import Context, Object, Operator
from mathutils import Matrix

from ..dataset import read
from ..examples import TITLES, example
from ..look.framing import best_axes
from ..look.overlays.energy_plot import plot_share
from . import welcome
from .feature import Feature
from .morph.showing import moment_of
from .objects import add_objects
from .stage import live

PAIRED = ("butadiene", "retinal")  # whose LUMO stands beside the HOMO
FRONT = np.array([0.0, -1.0, 0.0])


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
        (obj,) = add_objects(context, [read(example(self.name))])
        obj.name, obj.molumen.morph.side_by_side = self.name.title(), self.name in PAIRED
        if moment := moment_of(live.molecule(obj, context.scene)):
            right, up, back = best_axes(moment.data.positions)  # as a film would show it
            obj.rotation_euler = Matrix([right, -back, up]).to_euler()
            _present_morph(context, obj, self)
        else:
            welcome.introduce(context, [obj], self, side_by_side=True)
        return {"FINISHED"}


def _present_morph(context: Context, obj: Object, operator: Operator) -> None:
    """From the front, with room for turns and captions, and for the plot."""
    points = welcome.introduce(context, [obj], operator, side_by_side=True, back=FRONT)
    points += 0.2 * (points - points.mean(axis=0))
    # The plot lies below a wide picture, and beside any other.
    width, _, height = np.ptp(points, axis=0)
    aside = (0, 0, 0.35 * width) if width > 3 * height else (0.45 * width + 1, 0, 0)
    welcome.frame(context, np.vstack([points, points.min(axis=0) - aside]), FRONT)
    size = context.scene.render.resolution_x, context.scene.render.resolution_y
    welcome.aim_startup_camera(context, points, covered=plot_share(size))


FEATURE = Feature(classes=(MOLUMEN_OT_open_example,))
