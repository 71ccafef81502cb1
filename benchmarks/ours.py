"""Molumen on the peers' scenes, through its public API. Each call prints one JSON line.

Usage: ours.py spheres N|SCENE | dipoles N | orbital FILE [ZOOM] [SCALE] | volume FILE
             | fields FILE POINTS.npy | morph | trajectory TOPOLOGY FRAMES
             | wall ATOMS
"""

import json
import pickle
import sys
import time
from pathlib import Path

import molumen
import numpy as np
from molumen.model.grid import Lattice
from molumen.model.units import BOHR
from PIL import Image
from workload import (
    FOV,
    GLYPH,
    GRID_MARGIN,
    GRID_SPACING,
    ISO,
    ORBITALS,
    SIZE,
    camera_distance,
    fluid,
    jiggled,
    median_seconds,
    report,
    sphere_scene,
)


def orbiter(figure, distance, fov=FOV):
    def frame(i):
        angle = np.radians(10 * i)
        figure.look(distance * np.array([np.sin(angle), 0, np.cos(angle)]), (0, 0, 0), fov=fov)
        return figure.render()

    return frame


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def spheres(scene):
    numbers, points, distance = sphere_scene(scene)
    figure = molumen.Figure(size=SIZE, samples=1)
    frame = orbiter(figure, distance)
    start = time.perf_counter()
    atoms = figure.add_atoms(molumen.from_arrays(numbers, points), style="cpk")
    frame(1)
    figures = {"first_s": time.perf_counter() - start}
    frame(2)
    figures["frame_s"] = median_seconds(lambda i: frame(i + 3), 9)
    pixels = frame(6)
    if len(points) <= 1_000_000:
        trajectory = molumen.from_arrays(numbers, np.array([jiggled(points, i) for i in range(5)]))

        def play(i):
            atoms.data = trajectory[i]
            figure.render()

        figures["play_s"] = median_seconds(play, 5)
    report("molumen", pixels, atoms=len(points), **figures)


def dipoles(count):
    points, axes = fluid(int(count))
    figure = molumen.Figure(size=SIZE, samples=1)
    figure.add_dipoles(molumen.from_arrays(np.full(len(points), 6), points, dipoles=axes), **GLYPH)
    frame = orbiter(figure, camera_distance(points))
    frame(1)
    seconds = median_seconds(lambda i: frame(i + 2), 3)
    report("molumen", frame(5), molecules=len(points), frame_s=seconds)


def volume(path):
    data, figure = molumen.read(path), molumen.Figure(size=SIZE, samples=1)
    figure.add_volume(data.field(ORBITALS[-1]))
    frame = orbiter(figure, camera_distance(data.positions))
    first = frame(5)
    report("molumen", first, volume_s=median_seconds(lambda i: frame(i + 6), 3))


def orbital(path, zoom=1, scale=1):
    from molumen.draw.device.context import (
        renderer_name,  # not above: starting bpy counts as our time
    )

    read_s, data = timed(lambda: molumen.read(path))
    size = round(SIZE[0] * float(scale)), round(SIZE[1] * float(scale))
    figure = molumen.Figure(size=size, samples=1)
    layer = figure.add_isosurface(data.field(ORBITALS[0]), level=ISO)
    frame = orbiter(figure, camera_distance(data.positions), FOV / float(zoom))
    first = frame(0)

    def switch(i):
        layer.field = data.field(ORBITALS[i + 1])
        figure.render()

    switch_s = median_seconds(switch, 3)
    if float(zoom) > 1:  # back to the orbital that fills the picture
        switch(-1)
    report(
        "molumen",
        first,
        read_s=read_s,
        switch_s=switch_s,
        orbit_s=median_seconds(lambda i: frame(i + 1), 9),
        functions=len(data.frame.wavefunction.basis),
        renderer=renderer_name(),
    )


def fields(path, points_path):
    """The points lie on the density's surface at 0.002, one in each 0.2 Å cell that it crosses."""
    data = molumen.read(path)
    box = np.array(
        [data.positions.min(axis=0) - GRID_MARGIN, data.positions.max(axis=0) + GRID_MARGIN]
    )
    grid = Lattice.covering(box, GRID_SPACING)
    density_s, values = timed(lambda: data.field("density").sample(grid))
    inside = values[::2, ::2, ::2] > 0.002
    crossed = np.any([inside & ~np.roll(inside, k, axis) for axis in range(3) for k in (-1, 1)], 0)
    points = grid.points()[::2, ::2, ::2][crossed]
    np.save(points_path, points)
    fresh = molumen.read(path)
    esp_s, potential = timed(lambda: fresh.field("esp")(points))
    electrons = values.sum(dtype=float) * (GRID_SPACING / BOHR) ** 3
    figures = {"density_s": density_s, "electrons": electrons, "esp_s": esp_s}
    print(json.dumps({**figures, "lowest": potential.min(), "points": len(points)}))


def morph():
    data, figure = molumen.read(molumen.example("retinal")), molumen.Figure(size=SIZE, samples=1)
    turning, key = data.morph("HOMO"), data[0]
    layer = figure.add_isosurface(turning.at(0), level=ISO)
    middle = key.positions.mean(axis=0)
    eye = middle + np.array([0, 0, camera_distance(key.positions - middle)])
    figure.look(eye, middle, fov=FOV)
    pixels = figure.render()

    def show(field):
        layer.field = field
        figure.render()

    # Both go along the turn, since a flat molecule's π orbitals are cheaper than a twisted one's.
    switch_s = median_seconds(lambda i: show(data[2 * i + 1].field(ORBITALS[i % 2])), 7)
    angle_s = median_seconds(lambda i: show(turning.at(2 * i + 0.6)), 7)
    report("molumen", pixels, switch_s=switch_s, angle_s=angle_s)


def trajectory(topology, frames):
    read_s, data = timed(lambda: molumen.read(topology, trajectory=frames))
    figure = molumen.Figure(size=SIZE, samples=1)
    atoms = figure.add_atoms(data, style="cpk")
    middle = data.positions.mean(axis=0)
    figure.look(middle + np.array([0, 0, camera_distance(data.positions - middle)]), middle)

    def play(i):
        atoms.data = data[i * len(data) // 20]
        return figure.render()

    seconds = median_seconds(play, 20)
    report("molumen", play(0), read_s=read_s, frame_s=seconds, frames=len(data))


def wall(atoms):
    """The whole CAVE2 wall from inside the cracked glass, and what a cluster would have to send."""
    from hybrid import flight
    from molumen.look.presets import read_preset
    from standins import STANDINS

    data = molumen.from_arrays(*STANDINS["glass"](int(atoms)))
    figure = molumen.Figure(samples=1, background="black")
    figure.add_atoms(data, bond_scale=0)
    figure.add_volume(data.field(read_preset("crack").field), "crack")
    figure.look(*flight("glass", data.positions)[-1], up=(0, 0, 1))
    pack_s, packed = timed(lambda: pickle.dumps(figure.shot()))
    scene_mb = len(packed) / 1e6
    del packed
    first_s, _ = timed(figure.render)
    figure.screen = molumen.read_wall("cave2", stereo=None)
    wall_s, pixels = timed(figure.render)
    figures = {"pack_s": pack_s, "scene_mb": scene_mb, "first_s": first_s, "wall_s": wall_s}
    # With nothing to draw, what a worker adds is the cost of scheduling and of sending pixels.
    figure.layers = []
    with molumen.Cluster(workers=1) as cluster:
        figure.render(cluster=cluster)
        extra = timed(lambda: figure.render(cluster=cluster))[0] - timed(figure.render)[0]
    figures["send_s"] = extra / len(figure.screen.panels)
    figures["panel_s"] = wall_s / len(figure.screen.panels)
    picture = Path(__file__).parents[1] / "docs" / "pictures" / "output-wall.jpg"
    report(
        "molumen",
        np.asarray(Image.fromarray(pixels).reduce(16)),
        picture,
        pixels=pixels[..., 0].size,
        **figures,
    )


if __name__ == "__main__":
    scenes = (spheres, dipoles, volume, orbital, fields, morph, trajectory, wall)
    {scene.__name__: scene for scene in scenes}[sys.argv[1]](*sys.argv[2:])
