"""Makes new molecules the first thing that the user sees."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import bpy
import numpy as np
from bpy.types import Area, Context, Object, Operator
from mathutils import Matrix, Quaternion, Vector

from ..look.overlays.energy_plot import EnergyPlot
from ..model.units import Floats
from . import framing, storage
from .objects import extent
from .stage import live
from .ui import SidebarPanel

# Å between nuclei. Even a hydrogen bond is longer than a collision, so a ligand stays in its
# protein; only lobes need the whole gap.
COLLISION, GAP = 1.4, 4.5
BOX_SIDE = 0.45, -1.0, 0.5  # from where a periodic box is seen
SWING = 1.2  # a morph's room for its turns and captions


def introduce(
    operator: Operator,
    context: Context,
    molecules: Sequence[Object],
    side_by_side: bool,
    rotation: Quaternion | None = None,
) -> None:
    """Make room for them, look at them from their best side, and open the sidebar."""
    if _clear_startup_scene(context, molecules):
        operator.report({"INFO"}, "The default cube and the floor are hidden, to make room")
    staged = live.evaluate(context.evaluated_depsgraph_get(), wait=False)
    new = {obj: extent(obj, staged.layers_of(obj)) for obj in molecules}
    others = filter(storage.is_molecule, context.visible_objects if side_by_side else ())
    earlier = [extent(obj, staged.layers_of(obj)) for obj in others if obj not in new]
    largest = max(new, key=lambda obj: len(new[obj]))
    if rotation is None:
        boxed = largest.molumen.particles.box.show
        rotation = framing.facing(BOX_SIDE) if boxed else framing.best_side(new[largest])
    if side_by_side and _set_side_by_side(new, earlier, rotation):
        operator.report({"INFO"}, "Moved aside, to clear another molecule. Alt G puts it back")
        points = np.vstack([*earlier, *new.values()])
    else:
        points = np.vstack([*new.values()])
    if largest.molumen.morph.show:
        points += (SWING - 1) * (points - points.mean(axis=0))
    if area := framing.view_area(context):
        plot = any(isinstance(layer, EnergyPlot) for layer in staged.layers)
        framing.aim_view(area, points, rotation, plot)
        if not bpy.app.background:
            framing.aim_startup_camera(context.scene, points, rotation, plot)
            _reveal(area, molecules)


def _set_side_by_side(new: dict[Object, Floats], earlier: list[Floats], view: Quaternion) -> bool:
    """Each that collides goes to the right of all before it, points and all. True if any did."""
    axes, before, moved = np.array(view.to_matrix()).T, list(earlier), False
    for obj, points in new.items():
        least = GAP if obj.molumen.surface.show else COLLISION
        if before and _distance(points, others := np.vstack(before)) < least:
            own, theirs = points @ axes.T, others @ axes.T
            shift = theirs.mean(axis=0) - own.mean(axis=0)
            shift[0] = theirs[:, 0].max() - own[:, 0].min() + GAP
            obj.location += Vector(shift @ axes)
            points += shift @ axes
            moved = True
        before.append(points)
    return moved


def _distance(points: Floats, others: Floats) -> float:
    from scipy.spatial import KDTree

    return float(KDTree(others).query(points)[0].min())


def _clear_startup_scene(context: Context, molecules: Sequence[Object]) -> bool:
    """Hide the startup file's untouched cube and its floor, if they cut through a molecule."""
    cube = context.view_layer.objects.get("Cube")
    if bpy.data.filepath or cube is None or cube.type != "MESH" or not cube.visible_get():
        return False
    corners = [vertex.co for vertex in cube.data.vertices[:9]]
    untouched = len(corners) == 8 and (np.abs(corners) == 1).all() and not cube.modifiers
    boxes = [np.array(obj.bound_box) for obj in molecules]
    inside = any((box.min(axis=0) < 1).all() and (box.max(axis=0) > -1).all() for box in boxes)
    if not (untouched and cube.matrix_world == Matrix() and inside):
        return False
    cube.hide_set(True)
    cube.hide_render = True
    if area := framing.view_area(context):
        overlay = area.spaces.active.overlay
        overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = overlay.show_cursor = False
    return True


def _reveal(area: Area, molecules: Sequence[Object]) -> None:
    space = area.spaces.active
    for obj in molecules if space.local_view else ():
        obj.local_view_set(space, True)
    space.show_region_ui = True
    # The tab exists only once the sidebar has been drawn.
    bpy.app.timers.register(partial(_open_tab, area.as_pointer()), first_interval=0.1)


def _open_tab(address: int) -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions if area.as_pointer() == address else ():
                if region.type == "UI":
                    with suppress(AttributeError, TypeError):  # it was closed again
                        region.active_panel_category = SidebarPanel.bl_category
                    region.tag_redraw()
