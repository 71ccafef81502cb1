"""Seconds from choosing another orbital to its finished picture: PySCF's grid, VTK's mesh.

Also seconds per frame while orbiting that mesh, and the same grid as a volume.

Usage: peer_orbital.py FILE.molden [ZOOM] [PICTURE.png]
"""

import sys
import time

import numpy as np
import vtk
from pyscf.data.nist import BOHR
from pyscf.dft import numint
from pyscf.tools import molden
from vtk.util import numpy_support
from vtk_window import VtkWindow
from workload import (
    FOV,
    GRID_MARGIN,
    GRID_SPACING,
    ISO,
    ORBITALS,
    camera_distance,
    median_seconds,
    report,
)

BLOCK = 56 * 200  # points a call, in PySCF's own block size


def cloud_volume(image):
    """The grid as a lit two-colour cloud, sampled once a voxel."""
    colours, opacity = vtk.vtkColorTransferFunction(), vtk.vtkPiecewiseFunction()
    colours.AddRGBPoint(-1e-3, 0.9, 0.3, 0.2)
    colours.AddRGBPoint(1e-3, 0.2, 0.4, 0.9)
    for value, alpha in ((-0.2, 0.9), (-0.01, 0), (0.01, 0), (0.2, 0.9)):
        opacity.AddPoint(value, alpha)
    mapper = vtk.vtkGPUVolumeRayCastMapper()
    mapper.SetInputData(image)
    mapper.AutoAdjustSampleDistancesOff()
    mapper.SetSampleDistance(GRID_SPACING)
    volume = vtk.vtkVolume()
    volume.SetMapper(mapper)
    volume.GetProperty().SetColor(colours)
    volume.GetProperty().SetScalarOpacity(opacity)
    volume.GetProperty().SetInterpolationTypeToLinear()
    volume.GetProperty().ShadeOn()
    return volume


def main(path, zoom=1, picture=None):
    mol, _, coefficients, occupations, *_ = molden.load(path)
    mol.verbose = 0
    homo = int(np.flatnonzero(occupations > 0)[-1])
    atoms = mol.atom_coords() * BOHR
    low = atoms.min(axis=0) - GRID_MARGIN
    shape = np.ceil((np.ptp(atoms, axis=0) + 2 * GRID_MARGIN) / GRID_SPACING).astype(int) + 1
    z, y, x = np.meshgrid(*(np.arange(n) for n in shape[::-1]), indexing="ij")
    points = (np.stack([x, y, z], axis=-1).reshape(-1, 3) * GRID_SPACING + low) / BOHR
    blocks = [np.asfortranarray(points[i : i + BLOCK]) for i in range(0, len(points), BLOCK)]
    screens = [numint.make_mask(mol, block, cutoff=1e-6) for block in blocks]

    image = vtk.vtkImageData()
    image.SetDimensions(*shape)
    image.SetSpacing(*[GRID_SPACING] * 3)
    image.SetOrigin(*low)
    window = VtkWindow(camera_distance(atoms))
    window.camera.SetViewAngle(FOV / float(zoom))
    for level, colour in ((ISO, (0.2, 0.4, 0.9)), (-ISO, (0.9, 0.3, 0.2))):
        surface = vtk.vtkFlyingEdges3D()
        surface.SetInputData(image)
        surface.SetValue(0, level)
        mapper = vtk.vtkPolyDataMapper()
        mapper.SetInputConnection(surface.GetOutputPort())
        mapper.ScalarVisibilityOff()
        window.add(mapper, colour)

    grid_times = []

    def switch(i):
        name = ORBITALS[i % len(ORBITALS)]
        column = coefficients[:, homo + name.startswith("LUMO") + int(name[4:] or 0)]
        start = time.perf_counter()
        values = np.concatenate(
            [
                np.einsum("pi,i->p", numint.eval_ao(mol, b, non0tab=s), column)
                for b, s in zip(blocks, screens, strict=True)
            ]
        )
        grid_times.append(time.perf_counter() - start)
        image.GetPointData().SetScalars(numpy_support.numpy_to_vtk(values, deep=True))
        image.Modified()
        return window.pixels()

    first = switch(0)
    switch_s = median_seconds(lambda i: switch(i + 1), 3)
    if float(zoom) > 1:  # back to the orbital that fills the picture
        switch(0)
    orbit_s = median_seconds(window.orbit, 9)
    window.renderer.RemoveAllViewProps()
    window.renderer.AddVolume(cloud_volume(image))
    window.pixels()
    report(
        "pyscf+vtk",
        first,
        picture,
        functions=mol.nao,
        points=len(points),
        switch_s=round(switch_s, 4),
        grid_s=round(min(grid_times), 4),
        orbit_s=round(orbit_s, 4),
        volume_s=round(median_seconds(window.orbit, 3), 4),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
