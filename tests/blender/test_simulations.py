"""Simulations in Blender: the timeline, links, selections, picking, dipoles and clusters."""

import shutil

import bpy
import molumen
import numpy as np
import pytest
from molumen.blender.particles import picking, selections
from molumen.blender.stage import live
from molumen.look.camera import Camera
from molumen.look.particles.atoms import AtomsLayer
from molumen.look.particles.cell import CellLayer
from molumen.look.particles.dipoles import DipolesLayer
from support.scenes import imported
from support.simulations import LAMMPS, MARDYN, places_at, write_solvated

pytestmark = pytest.mark.usefixtures("scene")


def staged(frame=None):
    if frame is not None:
        bpy.context.scene.frame_set(frame)
    return live.evaluate(bpy.context.evaluated_depsgraph_get())


def layer(kind, frame=None):
    return next((each for each in staged(frame).layers if isinstance(each, kind)), None)


def shows(frame, step):
    return layer(AtomsLayer, frame).data.positions == pytest.approx(places_at(step), abs=0.01)


@pytest.fixture
def run(scene, tmp_path):
    (tmp_path / "job").mkdir()
    atoms, frames = (write_solvated(tmp_path / "job" / name) for name in ("run.gro", "run.xtc"))
    return imported(atoms, trajectory=str(frames))


def test_the_trajectory_follows_the_timeline(run):
    settings = run.molumen.particles.trajectory
    assert shows(1, 0) and shows(3, 2) and shows(99, 3) and shows(0, 0)
    assert layer(AtomsLayer).data is layer(AtomsLayer).data and layer(CellLayer)
    settings.start, settings.speed = 11, 0.1
    assert shows(26, 1.5)
    bpy.ops.molumen.fit_timeline()
    assert (bpy.context.scene.frame_start, bpy.context.scene.frame_end) == (11, 41)
    settings.smooth, settings.loop = False, True
    assert shows(26, 1) and shows(31, 2) and shows(61, 1)
    settings.follow, run.molumen.step = False, 4
    assert shows(1, 3)


def test_a_folder_moves_with_its_blend_and_a_lost_trajectory_is_relinked(run, tmp_path):
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "first.blend"))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "job" / "scene.blend"))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "copy.blend"), copy=True)
    assert run.molumen.particles.trajectory.files[0].path == "//run.xtc"
    moved = (tmp_path / "job").rename(tmp_path / "moved")
    (moved / "run.gro").unlink()
    bpy.ops.wm.open_mainfile(filepath=str(moved / "scene.blend"))
    assert shows(3, 2) and len(molumen.from_object(bpy.data.objects["run"])) == 4

    elsewhere = shutil.move(moved / "run.xtc", tmp_path / "other.xtc")
    assert shows(2, 0)
    bpy.ops.wm.open_mainfile(filepath=str(moved / "scene.blend"))
    assert shows(3, 0) and "Relink" in staged().problems[0]
    with pytest.raises(RuntimeError, match="It has 6 atoms"):
        bpy.ops.molumen.link_trajectory(filepath=str(LAMMPS / "water.dump"))
    bpy.ops.molumen.link_trajectory(filepath=str(elsewhere))
    assert shows(3, 2) and not staged().problems


def test_a_structure_takes_a_trajectory_that_then_grows(tmp_path):
    imported(write_solvated(tmp_path / "start.gro"))
    bpy.ops.molumen.link_trajectory(filepath=str(write_solvated(tmp_path / "run.trr", frames=2)))
    assert shows(9, 1)
    write_solvated(tmp_path / "run.trr", frames=3)
    bpy.ops.molumen.reload_trajectory()
    assert shows(9, 2)


def test_selections_color_and_hide_and_a_bad_one_stops_no_other(run):
    for text in ("protien", "resname SOL", "protein"):
        bpy.ops.molumen.add_selection(selection=text)
    _, water, protein = run.molumen.particles.rules
    water.style, protein.color = "HIDE", (1, 0, 0)
    spheres = layer(AtomsLayer).shapes().spheres
    assert spheres.atoms.tolist() == list(range(9))
    assert np.all(spheres.colors == (1, 0, 0), axis=1).tolist() == [True] * 6 + [False] * 3
    assert "unexpected word 'protien'" in staged().problems[0]
    for _ in range(2):
        bpy.ops.molumen.move_selection(direction="UP")
    run.molumen.particles.active_rule = 1
    bpy.ops.molumen.remove_selection()
    assert [rule.selection for rule in layer(AtomsLayer).rules] == ["protein", "resname SOL"]


def test_one_click_hides_the_water(run, scene):
    text = selections.solvent(live.molecule(run, scene))
    bpy.ops.molumen.add_selection(selection=text, style="HIDE")
    assert layer(AtomsLayer).shapes().spheres.atoms.tolist() == list(range(9))
    assert not selections.solvent(live.molecule(run, scene))


def test_a_click_identifies_and_paints(run):
    run.location.x = 5
    camera = Camera.looking((13, 8, 50), (13, 8, 0), aspect=1)
    obj, data, atom = picking.atom_at(bpy.context, camera, (101, 101), (50, 50))
    assert (obj, atom, picking.title(data, atom)) == (run, 6, "Calcium CA in CA 3")
    assert picking.details(data, atom)["position"] == "8.00, 8.00, 8.00"
    assert picking.atom_at(bpy.context, camera, (101, 101), (0, 0)) is None
    for each in (6, 2, 6):
        picking.paint(run.molumen.particles, each)
    assert [rule.selection for rule in layer(AtomsLayer).rules] == ["index 6 2"]


def test_types_are_given_elements():
    obj = imported(LAMMPS / "water.dump")
    oxygen, hydrogen = obj.molumen.particles.elements
    oxygen.element, hydrogen.element = "O", "h"
    assert layer(AtomsLayer, 2).data.numbers.tolist() == [8, 1, 1] * 2
    oxygen.element = "Oo"
    assert "'Oo' is no element" in staged().problems[0]


def test_glyphs_start_from_the_files_model_and_are_edited_by_type(tmp_path):
    (tmp_path / "fluid.inp").write_text(MARDYN)
    settings = imported(tmp_path / "fluid.inp").molumen.particles
    assert layer(AtomsLayer) is None and layer(DipolesLayer).models()["1"].radii == (2, 1.5)
    settings.dipoles.types["1"].negative_radius = 0.5
    assert [model.radii for model in layer(DipolesLayer).models().values()] == [(2, 0.5), (1, 1)]
    bpy.ops.molumen.reset_dipoles()
    assert layer(DipolesLayer).models()["1"].radii == (2, 1.5)
    settings.clusters.show, settings.clusters.min_size, settings.clusters.distance = True, 3, 18
    assert layer(DipolesLayer).highlight.all()
    settings.clusters.distance = 17
    assert layer(DipolesLayer).highlight is None


def test_residues_give_dipoles_and_clusters_follow_them():
    obj = imported(LAMMPS / "water.data", trajectory=str(LAMMPS / "water.dump"))
    settings = obj.molumen.particles
    settings.dipoles.show = settings.clusters.show = True
    settings.clusters.min_size, settings.clusters.selection = 1, "resid 2"
    glyphs = layer(DipolesLayer, 3)
    assert glyphs.data.dipoles == pytest.approx(np.array([[0, 0.492, 0], [0, 0, 0.492]]))
    assert glyphs.data.positions[0, 0] == pytest.approx(6)
    assert glyphs.highlight.tolist() == [False, True]
    assert layer(AtomsLayer).rules[-1].selection.tolist() == [False] * 3 + [True] * 3
    assert [row.name for row in settings.dipoles.types] == ["3 atoms"]
