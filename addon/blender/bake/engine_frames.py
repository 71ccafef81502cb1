"""One frame of the Molumen engine: each view's pixels and depths, as Blender's passes."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bpy.types import Depsgraph

from ... import progress
from ...bake.studio import show_true_colors
from ...errors import Cancelled, UsageError
from ...look.camera import Camera
from ...look.colors.color import to_linear
from ...look.shot import Shot
from ...model.units import Floats
from ...output import tiles
from ..stage import Stage
from ..viewport.views import picture_size
from . import main_thread
from .shots import background_of, scene_camera

NO_DEPTH = 1e10  # as Cycles has it
LINEAR = to_linear(np.arange(256) / 255).astype(np.float32)

# Kept through an animation, so that what does not change is not made again.
_stages: list[Stage] = []


def render_frame(engine: Any, depsgraph: Depsgraph) -> None:
    result, render = engine.get_result(), depsgraph.scene_eval.render
    width, height = result.resolution_x, result.resolution_y
    whole = picture_size(depsgraph.scene_eval)
    corner = np.multiply((render.border_min_x, render.border_min_y), whole) * render.use_border
    left, bottom = corner.astype(int).tolist()
    try:
        for view in [each.name for each in result.views] or [""]:
            engine.active_view_set(view)
            passes = main_thread.call(partial(_passes, engine, depsgraph), engine.test_break)
            part = engine.begin_result(
                0, 0, width, height, layer=depsgraph.view_layer.name, view=view
            )
            for name, values in passes.items():
                shown = values[::-1][bottom : bottom + height, left : left + width]
                part.layers[0].passes[name].rect.foreach_set(shown.astype(np.float32).ravel())
            engine.end_result(part)
    finally:
        scene = depsgraph.scene_eval
        if not engine.is_animation or scene.frame_current + scene.frame_step > scene.frame_end:
            main_thread.post(_stages.clear)


def _passes(engine: Any, depsgraph: Depsgraph) -> dict[str, Floats]:
    """Top row first."""
    scene = depsgraph.scene_eval
    if depsgraph.scene.view_settings.view_transform == "AgX":  # the default, so nobody chose it
        show_true_colors(depsgraph.scene)
    if not _stages:
        _stages.append(Stage())
    staged = _stages[0].evaluate(depsgraph).complete()
    samples, background = scene.molumen.look.samples, background_of(scene, staged.look)
    camera = _camera(engine, depsgraph)
    shot = Shot(staged.layers, camera, picture_size(scene), staged.look, samples, background)

    def hear(task: str, share: float) -> None:
        engine.update_progress(share)
        if engine.test_break():
            raise Cancelled("Cancelled.")

    with progress.listening(hear):
        (pixels,) = tiles.pictures(tiles.Reel(lambda _: shot), [0])
        alpha = pixels[..., 3:] / np.float32(255)
        passes: dict[str, Floats] = {
            "Combined": np.dstack([LINEAR[pixels[..., :3]] * alpha, alpha])
        }
        if depsgraph.view_layer.use_pass_z:
            passes["Depth"] = np.minimum(tiles.depth(shot), NO_DEPTH)
    return passes


def _camera(engine: Any, depsgraph: Depsgraph) -> Camera:
    """For the view that is being rendered, which in stereo is one eye's."""
    obj, render = engine.camera_override.evaluated_get(depsgraph), depsgraph.scene_eval.render
    if obj.type == "CAMERA" and obj.data.type not in ("PERSP", "ORTHO"):
        raise UsageError("The Molumen engine needs a perspective or orthographic camera.")
    camera = scene_camera(depsgraph, obj)
    if not render.use_multiview or obj.type != "CAMERA":
        return camera
    # A shift is a share of the side that the sensor is fitted to.
    focal = np.abs(np.diag(camera.projection)[:2])
    fitted = {"HORIZONTAL": focal[0], "VERTICAL": focal[1]}.get(obj.data.sensor_fit, focal.min())
    shift = 2 * (engine.camera_shift_x(obj) - obj.data.shift_x) * focal[0] / fitted
    projection = camera.projection.copy()
    projection[0] -= shift * projection[3]
    view = np.linalg.inv(engine.camera_model_matrix(obj).normalized())
    return replace(camera, view=view, projection=projection, light_frame=camera.view[:3, :3])
