"""Seconds per frame along a fly-through of atoms inside their approximate density.

Usage: hybrid.py molumen nanosphere|glass|nanoparticles [--atoms N] [--method grid|exact]
                 [--field NAME] [--sticks] [--export SCENE.npz] [--picture OUT.png]
       hybrid.py vtk SCENE.npz [--picture OUT.png]

VTK gets the scene that Molumen exports: the same balls, grid, transfer function and cameras.
"""

import argparse
import resource
import time

import numpy as np
from workload import FOV, SIZE, report

PRESETS = {"nanosphere": "pores", "glass": "crack", "nanoparticles": "shells"}
NEAR = 0.5  # Å
VIEWS = 6


def flight(name, points):
    """Eyes and targets (views, 2, 3), from the whole scene to a place inside the material."""
    half = np.abs(points).max(axis=0)
    start = np.array([0.25, 0.2, 1]) * max(half[0] * SIZE[1] / SIZE[0], half[1]) * 4.2
    goal = {"nanosphere": (0, 0, 0.6), "glass": (-0.15, 0, 0.3), "nanoparticles": (0, 0, 0.5)}[
        name
    ] * half
    # The roomiest spot near the goal, so that the flight ends in a pore and not in an atom.
    side = 0.15 * half[1]
    near = points[(np.abs(points - goal) < side + 10).all(axis=1)]
    spots = goal + np.random.default_rng(0).uniform(-side, side, (300, 3))
    end = max(spots, key=lambda spot: np.linalg.norm(near - spot, axis=1).min())
    shares = np.linspace(1, 0, VIEWS)[:, None] ** 2
    # In the glass it turns towards the crack's tip; straight on, it would look through the gap.
    ahead = np.array([0.1 * half[0], 0, 0]) if name == "glass" else end - start / 10
    return np.stack([end + shares * (start - end), (1 - shares) * ahead], axis=1)


def fly(frame, views):
    """Each view's wall and CPU seconds, and the pictures."""
    times, pictures = [], []
    for view in views:
        start = time.perf_counter(), time.process_time()
        pictures.append(frame(*view))
        times.append((time.perf_counter() - start[0], time.process_time() - start[1]))
    return np.array(times), pictures


def molumen_frames(arguments):
    import molumen
    from molumen.look.presets import read_preset
    from standins import STANDINS

    numbers, points = STANDINS[arguments.scene](*[arguments.atoms] if arguments.atoms else [])
    views, preset = flight(arguments.scene, points), read_preset(PRESETS[arguments.scene])
    data = molumen.from_arrays(numbers, points)
    figure = molumen.Figure(size=SIZE, samples=1, background="black")
    atoms = figure.add_atoms(data, bond_scale=float(arguments.sticks))
    volume = figure.add_volume(
        data.field(arguments.field or preset.field), preset, method=arguments.method
    )
    if arguments.export:
        export(arguments.export, atoms, volume, views)

    def frame(eye, target):
        figure.look(eye, target, fov=FOV)
        return figure.render()

    return frame, views, len(points)


def export(path, atoms, volume, views):
    from molumen.draw.hybrid.density import precomputed

    grid, balls = precomputed(volume.field, "linear").grid, atoms.shapes().spheres
    values = np.linspace(0, grid.values.max(), 1024)
    colors, extinction = volume.transfer().classify(values)
    np.savez(
        path,
        centers=balls.centers,
        radii=balls.radii,
        colors=np.rint(255 * balls.colors).astype(np.uint8),
        grid=grid.values.T.copy(),
        origin=grid.lattice.origin,
        spacing=np.diag(grid.lattice.steps),
        transfer=np.column_stack([values, colors, 1 - np.exp(-extinction)]),
        views=views,
    )


def vtk_frames(arguments):
    import vtk
    from vtk.util.numpy_support import numpy_to_vtk
    from vtk_window import VtkWindow, sphere_mapper

    scene = dict(np.load(arguments.scene))
    window, spheres = VtkWindow(1), sphere_mapper(scene["centers"], scene["radii"])
    spheres.GetInput().GetPointData().SetScalars(numpy_to_vtk(scene["colors"], deep=True))
    window.add(spheres)

    image = vtk.vtkImageData()
    image.SetDimensions(*scene["grid"].shape[::-1])
    image.SetOrigin(*scene["origin"])
    image.SetSpacing(*scene["spacing"])
    image.GetPointData().SetScalars(numpy_to_vtk(scene["grid"].ravel(), deep=True))
    colors, opacity = vtk.vtkColorTransferFunction(), vtk.vtkPiecewiseFunction()
    for value, *color, alpha in scene["transfer"]:
        colors.AddRGBPoint(value, *color)
        opacity.AddPoint(value, alpha)
    mapper = vtk.vtkGPUVolumeRayCastMapper()
    mapper.SetInputData(image)
    mapper.AutoAdjustSampleDistancesOff()
    mapper.SetSampleDistance(scene["spacing"].max())
    volume = vtk.vtkVolume()
    volume.SetMapper(mapper)
    volume.GetProperty().SetColor(colors)
    volume.GetProperty().SetScalarOpacity(opacity)
    volume.GetProperty().SetInterpolationTypeToLinear()
    volume.GetProperty().ShadeOn()
    volume.GetProperty().SetAmbient(0.3)
    window.renderer.AddVolume(volume)
    reach = np.linalg.norm(scene["origin"])

    def frame(eye, target):
        distance = np.linalg.norm(eye)
        window.camera.SetPosition(*eye)
        window.camera.SetFocalPoint(*target)
        window.camera.SetClippingRange(max(distance - reach, NEAR), distance + reach)
        return window.pixels()

    return frame, scene["views"], len(scene["centers"])


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program", choices=["molumen", "vtk"])
    parser.add_argument("scene")
    parser.add_argument("--atoms", type=int)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--field", help="in place of the preset's")
    parser.add_argument("--sticks", action="store_true")
    parser.add_argument("--export")
    parser.add_argument("--picture")
    arguments = parser.parse_args()

    frame, views, atoms = (molumen_frames if arguments.program == "molumen" else vtk_frames)(
        arguments
    )
    first = fly(frame, views[:1] + 1)[0]
    if arguments.program == "molumen":  # its other shaders, which near views need, compile here
        fly(frame, views[-1:] + 1)
    times, pictures = fly(frame, views)
    sheet = np.vstack([np.hstack(pictures[k : k + VIEWS // 2]) for k in (0, VIEWS // 2)])
    report(
        arguments.program,
        sheet,
        arguments.picture,
        atoms=atoms,
        frame_s=round(times[:, 0].mean(), 4),
        frame_cpu_s=round(times[:, 1].mean(), 4),
        views_cpu_s=times[:, 1].round(2).tolist(),
        first_s=round(first[0, 0], 2),
        peak_mb=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    )


if __name__ == "__main__":
    main()
