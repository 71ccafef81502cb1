"""The camera, lights, world and colour management that give Cycles and EEVEE a look."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector

from ..look.camera import Camera
from ..look.colors.color import to_linear
from ..look.lighting import KEY_RADIUS, REFLECTANCE, SKY, Look
from ..model.units import Floats
from .keys import animate
from .nodes.materials import emptied_tree
from .objects import animate_placement
from .owned import TAG, discard, owned

SENSOR = 36.0  # mm
FILL_RADIUS = 0.35  # radians
# Shares of the key light that join the sky's: the viewport's wraps round, and casts no shadows.
SPILL, SHADOW_SPILL = 0.07, 0.06
LIGHTS = ("Molumen Key", "Molumen Fill")


def add_camera(scene: Any, cameras: Sequence[Camera], size: tuple[int, int]) -> None:
    """One that sees what each of these does, from frame 1. Their limits must be finite."""
    lens = owned(bpy.data.cameras.new("Molumen Camera"))
    lens.type = "PERSP" if cameras[0].perspective else "ORTHO"
    lens.sensor_fit, lens.sensor_width = "HORIZONTAL", SENSOR
    projections = np.array([camera.projection for camera in cameras])
    across, up = projections[:, 0, 0], projections[:, 1, 1]
    shifts = (projections[:, :2, 2] - projections[:, :2, 3]) / 2
    zoom = {"lens": across * SENSOR / 2} if cameras[0].perspective else {"ortho_scale": 2 / across}
    settings = {
        **zoom,
        "shift_x": shifts[:, 0],
        "shift_y": shifts[:, 1] * across / up,
        "clip_start": [camera.near for camera in cameras],
        "clip_end": [camera.far for camera in cameras],
    }
    for name, values in settings.items():
        animate(lens, name, values, 1)
    scene.camera = obj = owned(bpy.data.objects.new(lens.name, lens))
    scene.collection.objects.link(obj)
    obj.rotation_mode = "QUATERNION"
    placements = (Matrix(np.linalg.inv(camera.view).tolist()) for camera in cameras)
    animate_placement(obj, [matrix.decompose() for matrix in placements], 1)

    render, tallness = scene.render, across[0] * size[0] / (up[0] * size[1])
    render.resolution_x, render.resolution_y, render.resolution_percentage = *size, 100
    render.pixel_aspect_x, render.pixel_aspect_y = max(1 / tallness, 1), max(tallness, 1)


def light(scene: Any, look: Look, background: Sequence[float], up: Floats) -> None:
    """Hang the look's lights on the scene's camera, in place of those of an earlier call.

    `background` is sRGB with alpha, and `up` is where the sky is brightest.
    """
    earlier = [obj for obj in scene.objects if obj.get(TAG) in LIGHTS]
    scene.world = None
    discard(earlier)
    for name, source, radius in zip(
        LIGHTS, (look.key, look.fill), (KEY_RADIUS, FILL_RADIUS), strict=True
    ):
        sun = owned(bpy.data.lights.new(name, "SUN"))
        sun.energy, sun.angle = np.pi * source.strength * _gain(look), 2 * radius
        sun.use_shadow = look.shadows and source is look.key
        sun.specular_factor = float(source is look.key)
        if hasattr(sun, "cycles") and not sun.use_shadow:
            sun.cycles.use_multiple_importance_sampling = False  # those rays would meet obstacles
        obj = owned(bpy.data.objects.new(name, sun), name)
        obj.parent, obj.visible_glossy = scene.camera, source is look.key
        obj.rotation_euler = Vector(source.unit).to_track_quat("Z", "Y").to_euler()
        scene.collection.objects.link(obj)
    scene.world = _world(look, background, up)
    scene.render.film_transparent = background[3] < 1
    show_true_colors(scene)


def show_true_colors(scene: Any) -> None:
    """Blender's default, AgX, would fade the colours that a colour bar promises."""
    view = scene.view_settings
    view.view_transform, view.look, view.exposure, view.gamma = "Standard", "None", 0, 1


def _gain(look: Look) -> float:
    """Blender takes from a surface's colour what it reflects, and the viewport does not."""
    return 1 / (1 - REFLECTANCE * look.specular)


def _world(look: Look, background: Sequence[float], up: Floats) -> Any:
    world = owned(bpy.data.worlds.new("Molumen"))
    world.color = to_linear(background[:3])
    tree = emptied_tree(world)
    height = tree.vector("DOT_PRODUCT", tree.add("ShaderNodeTexCoord")["Generated"], tuple(up))
    spill = SPILL + SHADOW_SPILL * look.shadows
    # Light that grows with height at 3/2 of a slope gives a surface that slope.
    sky = (look.ambient + spill * look.key.strength) * (1 + 1.5 * SKY * height) * _gain(look)
    seen = tree.add("ShaderNodeLightPath")["Is Camera Ray"]
    color = tree.mix_colors(sky, (*to_linear(background[:3]), 1), seen)
    tree.node(
        "ShaderNodeOutputWorld", {"Surface": tree.add("ShaderNodeBackground", {"Color": color})}
    )
    tree.arrange()
    if hasattr(world, "cycles"):
        world.cycles.sampling_method = "NONE"  # so even a sky needs no map
    return world
