"""The draw handlers, and the timer that asks for redraws until every view is refined."""

import time
from dataclasses import dataclass, field

import bpy
import gpu
from bpy.types import Context

from ...errors import DrawError, MolumenError
from ...look.layer import Layer, Overlay
from ...look.shot import Shot
from .. import problems, tasks
from ..stage import Staged, live
from ..ui import SidebarPanel, active_object
from .brackets import draw_brackets
from .canvas import Canvas
from .flat import Artwork, draw_status
from .readiness import catch_up
from .views import camera_from

HEADSET = 0  # in place of a region's address


@dataclass
class RegionState:
    canvases: dict[str, Canvas] = field(default_factory=dict)  # one for each eye
    artwork: Artwork = field(default_factory=Artwork)
    overlays: list[Overlay] = field(default_factory=list)
    staged: Staged = field(default_factory=Staged)
    due: float | None = None  # when it wants a redraw


regions: dict[int, RegionState] = {}
_changes = 0  # of the scene, any of which may move what hides a translucent layer


def draw_layers(context: Context) -> None:
    address = context.region.as_pointer() if context.region else HEADSET
    space = context.space_data if context.region else None
    playing = not context.screen or context.screen.is_animation_playing
    staged = live.evaluate(context.evaluated_depsgraph_get(), space, wait=playing)
    if not (staged.owners or staged.problems or tasks.status()):
        if regions.pop(address, None):
            problems.note(problems.SCENE, "viewport", "")
        return
    region = regions.setdefault(address, RegionState())
    layers, region.overlays = _ready_layers(staged, wait=playing)
    region.staged = staged
    if not layers:
        region.canvases.clear()
    canvas = region.canvases.setdefault(space.stereo_3d_eye if space else "", Canvas())
    with problems.caught(problems.SCENE, "viewport", staged.problems):
        region.artwork.draw_background(staged.look)
        if layers:
            _draw_canvas(context, canvas, layers, staged)
            if canvas.problem:
                raise DrawError(canvas.problem)
    region.due = time.monotonic() if tasks.status() else canvas.due
    if region.due is not None and not bpy.app.timers.is_registered(_wake):
        bpy.app.timers.register(_wake)


def draw_overlays(context: Context) -> None:
    if region := regions.get(context.region.as_pointer()):
        with problems.caught(problems.SCENE, "overlays", region.staged.problems):
            draw_brackets(context, region.staged)
            region.artwork.draw(context, region.overlays, region.staged.look)
        unseen = (text for text in region.staged.problems if text not in _in_sidebar(context))
        if status := tasks.status() or next(unseen, ""):
            draw_status(context, status)


def scene_changed() -> None:
    global _changes
    _changes += 1


def forget() -> None:
    tasks.stop_all()
    regions.clear()
    if bpy.app.timers.is_registered(_wake):
        bpy.app.timers.unregister(_wake)


def _in_sidebar(context: Context) -> list[str]:
    """The problems that this view's sidebar shows."""
    tabs = (bar.active_panel_category for bar in context.area.regions if bar.type == "UI")
    if not context.space_data.show_region_ui or SidebarPanel.bl_category not in tabs:
        return []
    return problems.concerning(active_object(context))


def _ready_layers(staged: Staged, wait: bool) -> tuple[list[Layer], list[Overlay]]:
    """What can be drawn now. An object's overlays wait for its layers, which they describe."""
    ready, overlays = [], []
    missing: dict[int, str] = {}
    for layer, owner in staged.owners.items():
        if isinstance(layer, Overlay):
            overlays.append(layer)
            continue
        try:
            catch_up(layer, wait)
            ready.append(layer)
        except (tasks.Unfinished, MolumenError) as error:
            missing[owner] = missing.get(owner) or str(error)
    for owner in set(staged.owners.values()):
        problems.note(owner, "painter", missing.get(owner, ""))
    staged.problems += filter(None, missing.values())
    return ready, [overlay for overlay in overlays if staged.owners[overlay] not in missing]


def _draw_canvas(context: Context, canvas: Canvas, layers: list[Layer], staged: Staged) -> None:
    camera = camera_from(gpu.matrix.get_model_view_matrix(), gpu.matrix.get_projection_matrix())
    size = gpu.state.viewport_get()[2:]
    samples = context.scene.molumen.look.samples
    shading = context.space_data.shading if context.region else None
    key = (
        tuple(layer.revision for layer in layers),
        (camera.view.tobytes(), camera.projection.tobytes(), size, samples, staged.look),
        staged.crowded and (_changes, shading and (shading.type, shading.show_xray)),
    )
    canvas.update(Shot(tuple(layers), camera, size, staged.look, samples), key, staged.crowded)
    canvas.composite(camera)


def _wake() -> float | None:
    """Redraw the views that are due. With none waiting the timer ends, and so costs nothing."""
    alive, waits = {HEADSET}, []
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            for region in area.regions if area.type == "VIEW_3D" else ():
                alive.add(region.as_pointer())
                known = regions.get(region.as_pointer())
                if known and known.due is not None:
                    if (wait := known.due - time.monotonic()) > 0:
                        waits.append(wait)
                    else:
                        known.due = None
                        region.tag_redraw()
    for address in regions.keys() - alive:
        del regions[address]
    tasks.drop_abandoned()
    return min(waits, default=None)
