"""Shots → a scene of their own, which is gone again afterwards."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import bpy
import numpy as np

from ..errors import DrawError, UsageError
from ..look.camera import Camera
from ..look.lighting import Light, Look
from ..look.shot import Shot
from ..model.units import Floats
from .denoise import denoise
from .files import Folder
from .objects import write_objects
from .owned import discard, owned
from .parts.artwork import artwork_of
from .recording import Recording
from .studio import add_camera, light

SAMPLES = {"cycles": 8, "eevee": 6}  # for each of the viewport's
FILM_SAMPLES = 6  # times as many in EEVEE, which dithers what is translucent
SMALLEST = 4  # pixels: Blender renders no narrower picture


@contextmanager
def scene_of(shots: Iterable[Shot], engine: str, folder: Folder, overlays: bool) -> Iterator[Any]:
    """One frame for each shot, from 1. Size, lights and background are the first one's."""
    things, artwork, cameras, opening = Recording(), Recording(), [], None
    for shot in shots:
        opening = opening or shot
        things.add(shot.layers, _look_of(shot))
        cameras.append(camera := _limited(shot.camera, things.corners(len(things) - 1)))
        cards = artwork_of(shot.layers, camera, shot.size, shot.ground) if overlays else []
        artwork.add(cards, shot.look, np.linalg.inv(camera.view))
    if opening is None:
        raise UsageError("An animation needs at least one frame.")
    if min(opening.size) < SMALLEST:
        raise UsageError(f"Cycles and EEVEE need at least {SMALLEST} pixels a side.")

    scene = bpy.data.scenes.new("Molumen")
    try:
        scene.frame_start, scene.frame_end = 1, len(cameras)
        add_camera(scene, cameras, opening.size)
        frame = opening.camera.light_frame
        up = (opening.camera.view if frame is None else frame)[1, :3]
        light(scene, _look_of(opening), opening.background, up)
        root = owned(bpy.data.objects.new("Molecule", None))
        scene.collection.objects.link(root)
        write_objects(things, root, scene.collection, folder, {})
        write_objects(artwork, scene.camera, scene.collection, folder, {})
        _configure(scene, engine, opening)
        if opening.samples > 1 and _has_films(things):
            denoise(scene, color=engine == "eevee")
            scene.eevee.taa_render_samples *= FILM_SAMPLES
        clouds = [things.corners(k, "volume") @ -each.view[2] for k, each in enumerate(cameras)]
        if len(depths := np.concatenate(clouds).clip(cameras[0].near)):
            _configure_volumes(scene, depths.min(), depths.max())
        yield scene
    finally:
        discard([*scene.objects, scene])


def _configure(scene: Any, engine: str, shot: Shot) -> None:
    if not hasattr(scene, "cycles") and engine == "cycles":
        raise DrawError("Cycles is switched off. Enable it among Blender's add-ons.")
    render, eevee = scene.render, scene.eevee
    eevee_name = "BLENDER_EEVEE" if bpy.app.version >= (5, 0) else "BLENDER_EEVEE_NEXT"
    render.engine = "CYCLES" if engine == "cycles" else eevee_name
    render.dither_intensity, render.image_settings.color_mode = 0, "RGBA"
    rough = shot.samples == 1
    render.filter_size = 0 if rough else 1.2
    eevee.taa_render_samples = 1 if rough else SAMPLES["eevee"] * shot.samples
    eevee.use_shadows = shot.look.shadows
    eevee.use_raytracing = bool(shot.look.occlusion)
    if hasattr(scene, "cycles"):
        cycles = scene.cycles
        cycles.samples, cycles.use_denoising = SAMPLES["cycles"] * shot.samples, not rough
        cycles.use_adaptive_sampling = False  # it would leave noise in the alpha
        cycles.filter_width = 0.01 if rough else 1.2
        scene.cycles_curves.shape = "THICK"
        cycles.max_bounces, cycles.transparent_max_bounces = 6, 64
        cycles.caustics_reflective = cycles.caustics_refractive = False


def _configure_volumes(scene: Any, nearest: float, farthest: float) -> None:
    eevee, pixels = scene.eevee, scene.render.resolution_x * scene.render.resolution_y
    eevee.use_volume_custom_range = True
    eevee.volumetric_start, eevee.volumetric_end = nearest, max(farthest, nearest + 1e-3)
    eevee.volumetric_tile_size = "1" if pixels < 500_000 else "2" if pixels < 4_000_000 else "4"
    eevee.volumetric_samples, eevee.volumetric_sample_distribution = 64, 0
    eevee.taa_render_samples = max(eevee.taa_render_samples // 3, 1)
    if hasattr(scene, "cycles"):
        # Marching through a medium that only glows is slow, but has next to no noise.
        cycles = scene.cycles
        cycles.samples, cycles.volume_step_rate = max(cycles.samples // 3, SAMPLES["cycles"]), 3
        if hasattr(cycles, "volume_biased"):
            cycles.volume_biased = True


def _has_films(recording: Recording) -> bool:
    states = (state for track in recording.tracks.values() for state in track.states.values())
    return any(state.finish == "shell" or state.settings.get("Opacity", 1) < 1 for state in states)


def _look_of(shot: Shot) -> Look:
    """With the shot's background, and the lights in the camera's own frame."""
    look = replace(shot.look, background_color=shot.background[:3] if shot.background[3] else None)
    if shot.camera.light_frame is None:
        return look
    turn = shot.camera.view[:3, :3] @ np.linalg.inv(shot.camera.light_frame)
    key, fill = (
        Light(tuple((turn @ each.unit).tolist()), each.strength)
        for each in (shot.look.key, shot.look.fill)
    )
    return replace(look, key=key, fill=fill)


def _limited(camera: Camera, corners: Floats) -> Camera:
    """With limits that leave room to move it, and EEVEE's depth buffer some precision."""
    depths = corners @ -camera.view[2]
    farthest = depths.max(initial=1.0)
    nearest = depths.min(initial=farthest)
    near = max(camera.near, nearest / 20 if nearest > 0 else farthest / 5000)
    return replace(camera, near=near, far=min(camera.far, 20 * farthest))
