"""The draw handlers, and the timer that asks for redraws until every view is refined."""

import time
from dataclasses import dataclass, field

import bpy
import gpu
from bpy.types import Context

from ...errors import DrawError
from ...look.layer import Layer, Overlay
from ...look.lighting import Look
from ...look.shot import Shot
from .. import problems
from ..stage import Staged, live
from .brackets import draw_brackets
from .canvas import Canvas
from .flat import Artwork, draw_background, draw_status
from .readiness import Readiness
from .views import camera_from

HEADSET = 0  # in place of a region's address


@dataclass
class RegionState:
    canvases: dict[str, Canvas] = field(default_factory=dict)  # one for each eye
    artwork: Artwork = field(default_factory=Artwork)
    overlays: list[Overlay] = field(default_factory=list)
    look: Look = field(default_factory=Look)
    owners: set[int] = field(default_factory=set)
    due: float | None = None  # when it wants a redraw


readiness = Readiness()
regions: dict[int, RegionState] = {}
_changes = 0  # of the scene, any of which may move what hides a translucent layer


def draw_layers(context: Context) -> None:
    address = context.region.as_pointer() if context.region else HEADSET
    space = context.space_data if context.region else None
    staged = live.evaluate(context.evaluated_depsgraph_get(), space)
    if not staged.owners:
        if regions.pop(address, None):
            problems.note(problems.SCENE, "viewport", "")
        return
    region = regions.setdefault(address, RegionState())
    playing = not context.screen or context.screen.is_animation_playing
    layers, region.overlays = _ready_layers(staged, wait=playing)
    region.look, region.owners = staged.look, set(staged.owners.values())
    if not layers:
        region.canvases.clear()
    canvas = region.canvases.setdefault(space.stereo_3d_eye if space else "", Canvas())
    with problems.caught(problems.SCENE, "viewport"):
        draw_background(staged.look)
        if layers:
            _draw_canvas(context, canvas, layers, staged)
            if canvas.problem:
                raise DrawError(canvas.problem)
    region.due = time.monotonic() if readiness.status else canvas.due
    if region.due is not None and not bpy.app.timers.is_registered(_wake):
        bpy.app.timers.register(_wake)


def draw_overlays(context: Context) -> None:
    if region := regions.get(context.region.as_pointer()):
        with problems.caught(problems.SCENE, "overlays"):
            draw_brackets(context, region.owners)
            region.artwork.draw(context, region.overlays, region.look)
        if readiness.status:
            draw_status(context, readiness.status)


def scene_changed() -> None:
    global _changes
    _changes += 1


def forget() -> None:
    readiness.cancel()
    regions.clear()
    if bpy.app.timers.is_registered(_wake):
        bpy.app.timers.unregister(_wake)


def _ready_layers(staged: Staged, wait: bool) -> tuple[list[Layer], list[Overlay]]:
    """What can be drawn now. An object's overlays wait for its layers, which they describe."""
    ready, overlays = [], []
    missing: dict[int, str] = {}
    for layer, owner in staged.owners.items():
        if not layer.visible:
            continue
        if isinstance(layer, Overlay):
            overlays.append(layer)
        elif readiness.advance(layer, wait):
            ready.append(layer)
        else:
            missing[owner] = missing.get(owner) or readiness.problem(layer)
    for owner in set(staged.owners.values()):
        problems.note(owner, "painter", missing.get(owner, ""))
    return ready, [overlay for overlay in overlays if staged.owners[overlay] not in missing]


def _draw_canvas(context: Context, canvas: Canvas, layers: list[Layer], staged: Staged) -> None:
    camera = camera_from(gpu.matrix.get_model_view_matrix(), gpu.matrix.get_projection_matrix())
    size = gpu.state.viewport_get()[2:]
    samples = context.scene.molumen.look.viewport_samples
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
    readiness.drop_abandoned()
    return min(waits, default=None)
