"""An evaluated scene as its camera sees it."""

from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from bpy.types import Depsgraph, Object, Scene

from ...bake.parts.artwork import artwork_of
from ...bake.recording import Recording, frame_digest
from ...look.camera import Camera
from ...look.colors.color import to_srgb
from ...look.layer import Layer, Overlay
from ...look.lighting import Look
from ...model.units import Floats
from ..stage import Staged
from ..viewport.views import camera_from, picture_size


@dataclass(frozen=True, eq=False)
class Showing:
    """The layers that one object shows. A camera shows the overlays."""

    layers: list[Layer]
    look: Look
    matrix: Floats

    def digest(self) -> str:
        return frame_digest(self.layers, self.look, self.matrix)

    def record(self, recording: Recording) -> None:
        recording.add(self.layers, self.look, self.matrix)


def showings(staged: Staged, depsgraph: Depsgraph, overlays: bool = True) -> dict[Object, Showing]:
    """By the original object. One with a bake is among them even when it now shows nothing."""
    by_owner: dict[int, list[Layer]] = {}
    for layer, owner in staged.owners.items():
        if not isinstance(layer, Overlay):
            by_owner.setdefault(owner, []).append(layer)
    camera = depsgraph.scene_eval.camera
    if overlays and camera and camera.type == "CAMERA" and camera.data.type in ("PERSP", "ORTHO"):
        size, ground = picture_size(depsgraph.scene_eval), staged.look.background_color
        cards = artwork_of(staged.layers, scene_camera(depsgraph), size, ground)
        if cards or camera.molumen.bake.digests:
            by_owner[camera.original.session_uid] = list(cards)
    for obj in depsgraph.objects:
        if obj.type != "CAMERA" and obj.original.molumen.bake.digests:
            by_owner.setdefault(obj.original.session_uid, [])
    return {
        obj: Showing(
            by_owner[obj.session_uid],
            staged.look,
            np.array(obj.evaluated_get(depsgraph).matrix_world),
        )
        for obj in bpy.data.objects
        if obj.session_uid in by_owner
    }


def scene_camera(depsgraph: Depsgraph, camera: Any = None) -> Camera:
    """The scene's own, unless another evaluated one is given."""
    scene = depsgraph.scene_eval
    camera, (width, height) = camera or scene.camera, picture_size(scene)
    aspect = {"scale_x": scene.render.pixel_aspect_x, "scale_y": scene.render.pixel_aspect_y}
    projection = camera.calc_matrix_camera(depsgraph, x=width, y=height, **aspect)
    return camera_from(np.linalg.inv(camera.matrix_world.normalized()), projection)


def background_of(scene: Scene, look: Look) -> tuple[float, float, float, float]:
    """sRGB and alpha."""
    plain = to_srgb(scene.world.color).clip(0, 1) if scene.world else (0, 0, 0)
    red, green, blue = map(float, look.background_color or plain)
    return red, green, blue, float(not scene.render.film_transparent)
