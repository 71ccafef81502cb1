from math import degrees, radians

import bpy
import molumen
import numpy as np
import pytest
from molumen.blender import stage
from molumen.blender.morph.gizmo import SERIES, ring_places
from molumen.fields.morph.coordinate import measure
from molumen.look.overlays.energy_plot import EnergyPlot
from molumen.look.particles.atoms import AtomsLayer
from molumen.look.posing import Caption
from molumen.look.surfaces.isosurface import Isosurface
from molumen.look.volumes.volume import Volume
from rdkit import Chem
from support import scans
from support.scenes import imported, shown


def dihedral(*chain):
    return measure(shown(AtomsLayer)[0].data.positions, np.array([chain]))[0]


def opened(name):
    assert bpy.ops.molumen.open_example(name=name) == {"FINISHED"}
    return bpy.context.object.molumen


def test_an_example_opens_as_a_pair_of_orbitals_that_follow_one_angle(scene):
    settings = opened("butadiene").morph
    assert degrees(settings.angle) == pytest.approx(-180)
    settings.angle = radians(-135)
    assert dihedral(0, 1, 2, 3) == pytest.approx(-135, abs=1e-3)
    data = molumen.from_object(bpy.context.object)
    points = data.positions + 0.4
    for surface, name in zip(shown(Isosurface), ("HOMO", "LUMO"), strict=True):
        assert np.allclose(surface.field(points), data.morph(name).at(1.5)(points), atol=1e-6)
    assert shown(EnergyPlot)[0].t == pytest.approx(1.5)
    revisions = [layer.revision for layer in shown(object)]
    assert [layer.revision for layer in shown(object)] == revisions

    bpy.ops.molumen.jump_to_key(back=True)
    assert degrees(settings.angle) == pytest.approx(-150)
    bpy.ops.molumen.set_morph_style(cloud=True)
    assert (len(shown(Volume)), len(shown(Isosurface))) == (2, 0)


def test_one_click_keys_a_seamless_loop(scene):
    opened("ethane")
    scene.frame_start, scene.frame_end = 1, 48
    bpy.ops.molumen.animate_morph()
    bpy.ops.molumen.animate_morph()
    points, values = shown(AtomsLayer)[0].data.positions + 0.4, {}
    for frame in (1, 4, 25, 49):
        scene.frame_set(frame)
        values[frame] = shown(Isosurface)[0].field(points)
        assert shown(EnergyPlot)[0].t == pytest.approx((frame - 1) / 2, abs=1e-3)
    assert np.allclose(values[25], -values[1], atol=1e-4)
    assert np.allclose(values[49], values[1], atol=1e-4)


def test_the_angle_stays_within_a_series_that_does_not_loop(scene):
    paths = molumen.example("ethane")[:3]
    files = [{"name": path.name} for path in paths]
    bpy.ops.molumen.import_file(directory=str(paths[0].parent), files=files)
    settings = bpy.context.object.molumen
    settings.morph.angle = radians(100)
    assert degrees(settings.morph.angle) == pytest.approx(60)
    settings.morph.angle, settings.field.gradient = radians(45), True
    assert not shown(Isosurface)[0].field.signed


@pytest.mark.parametrize("write", [Chem.MolToXYZFile, Chem.MolToMolFile, Chem.MolToPDBFile])
def test_a_plain_geometry_gets_orbitals_and_bonds_in_one_click(scene, tmp_path, write):
    suffix = {"MolToXYZFile": "xyz", "MolToMolFile": "sdf", "MolToPDBFile": "pdb"}[write.__name__]
    write(scans.molecule_with("C=CC=O"), str(tmp_path / f"acrolein.{suffix}"))
    settings = imported(tmp_path / f"acrolein.{suffix}").molumen.morph
    assert not shown(Isosurface)
    bpy.ops.molumen.add_huckel()
    assert [bond.name for bond in settings.bonds] == ["C1–C2", "C2–C3"]
    settings.bonds[0].angle, settings.bonds[1].angle = radians(10), radians(150)
    assert settings.active_bond == 1
    assert (dihedral(4, 0, 1, 2), dihedral(0, 1, 2, 3)) == pytest.approx((10, 150), abs=1e-3)
    assert [caption.text for caption in shown(Caption)] == ["HOMO (approximate)"]
    bpy.ops.molumen.reset_bonds()
    assert abs(dihedral(0, 1, 2, 3)) == pytest.approx(180, abs=0.1)
    settings.huckel = False
    assert not shown(Isosurface)


def test_a_calculation_gets_its_own_orbitals_back(scene):
    settings = opened("water")
    before = shown(Isosurface)[0].field
    bpy.ops.molumen.add_huckel()
    assert "approximate" in shown(Isosurface)[0].field.name
    settings.morph.huckel = False
    assert shown(Isosurface)[0].field([0.3, 0.4, 0.5]) == before([0.3, 0.4, 0.5])


def test_the_ring_turns_with_the_atoms_that_move(scene):
    settings = opened("ethane").morph
    ring = np.array(ring_places(stage.live.molecule(bpy.context.object, scene))[SERIES])
    before = shown(AtomsLayer)[0].data.positions - ring[:3, 3]
    settings.angle = radians(10)
    after = shown(AtomsLayer)[0].data.positions - ring[:3, 3]
    atom = np.linalg.norm(after - before, axis=1).argmax()
    start, end = (complex(*(place[atom] @ ring[:3, :2])) for place in (before, after))
    assert np.angle(end / start, deg=True) == pytest.approx(10, abs=0.01)
