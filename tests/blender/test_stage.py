"""Scene → layers."""

import shutil
from dataclasses import replace

import bpy
import molumen
import numpy as np
import pytest
from molumen.blender import problems, storage, tasks
from molumen.blender.field.lists import matching, orbital_cells
from molumen.blender.look.settings import look_of
from molumen.blender.objects import add_object
from molumen.blender.stage import live
from molumen.cli import main
from molumen.fields.enclosed import level_enclosing
from molumen.look.overlays.color_bar import ColorBar
from molumen.look.particles.atoms import AtomsLayer
from molumen.look.presets import bundled_presets
from molumen.look.surfaces.isosurface import Isosurface
from molumen.look.surfaces.slice import Slice
from support.calculations import molden_file
from support.scenes import imported, shown, staged

pytestmark = pytest.mark.usefixtures("scene")
POINTS = np.random.default_rng(0).normal(size=(20, 3))


def assert_shows(name):
    expected = molumen.from_object(bpy.context.object).field(name)(POINTS)
    assert np.allclose(shown(Isosurface)[0].field(POINTS), expected)


def test_a_new_molecule_is_active_and_shows_its_homo():
    obj = imported()
    assert obj.select_get() and obj.name == "water"
    assert_shows("HOMO")
    assert shown(AtomsLayer)[0].style == "ball-and-stick"


def test_an_object_is_named_after_its_file(tmp_path):
    assert imported(shutil.copy(molumen.example("water"), tmp_path / "r1.5.out.gz")).name == "r1.5"


def test_the_startup_cube_makes_way_but_a_users_does_not():
    for scale, hidden in (1, True), (2, False):
        bpy.ops.wm.read_homefile(use_factory_startup=True)
        bpy.data.objects["Cube"].scale.x = scale
        imported()
        assert bpy.data.objects["Cube"].hide_get() == hidden
        assert staged().crowded != hidden


def test_a_bad_file_leaves_the_scene_as_it_was(tmp_path):
    (tmp_path / "notes.log").write_text("Dear diary\n")
    with pytest.raises(RuntimeError, match=r"notes\.log"):
        imported(tmp_path / "notes.log")
    assert not bpy.data.objects and not bpy.data.meshes


def test_several_files_are_frames_if_their_atoms_agree(tmp_path):
    for name, text in {"k10": "H 0 0 10", "k2": "H 0 0 2", "other": "He 0 0 0"}.items():
        (tmp_path / f"{name}.xyz").write_text(f"1\n\n{text}\n")
    files = [{"name": name} for name in ("k10.xyz", "k2.xyz", "other.xyz")]
    bpy.ops.molumen.import_file(directory=str(tmp_path), files=files[:2])
    assert [frame.positions[0, 2] for frame in molumen.from_object(bpy.context.object)] == [2, 10]
    bpy.ops.molumen.import_file(directory=str(tmp_path), files=files)
    assert len(bpy.data.objects) == 4


def test_molecules_that_would_collide_stand_side_by_side_but_a_complex_stays(tmp_path):
    (tmp_path / "partner.xyz").write_text("1\n\nNa 0 0 3\n")
    for path in molumen.example("water"), tmp_path / "partner.xyz":
        assert not imported(path, side_by_side=True).location.length
    assert not imported().location.length, "A script gets the file's coordinates"
    imported(molumen.example("caffeine"), side_by_side=True)
    *others, caffeine = (
        layer.data.positions + layer.transform[:3, 3]
        for layer in sorted(shown(AtomsLayer), key=lambda layer: len(layer.data.numbers))
    )
    assert 4 < np.linalg.norm(np.vstack(others)[:, None] - caffeine, axis=-1).min() < 8


def test_slow_work_shows_its_progress_and_can_be_stopped(monkeypatch):
    def kinds():
        scene = live.evaluate(bpy.context.evaluated_depsgraph_get(), wait=False)
        return [type(layer) for layer in scene.layers], scene.problems

    monkeypatch.setattr(tasks, "PATIENCE", -1)  # so that it pauses at every report
    monkeypatch.setattr(tasks, "SLICE", -1)
    settings = imported().molumen
    settings.field.kind, settings.surface.level_mode = "DENSITY", "SHARE"
    assert kinds() == ([AtomsLayer], []) and "%" in tasks.status()
    bpy.ops.molumen.stop_computing()
    assert kinds() == ([AtomsLayer], [tasks.STOPPED]) and not tasks.status()
    settings.surface.share = 90
    for _ in range(1000):
        if Isosurface in kinds()[0]:
            break
    assert not tasks.status()
    (surface,) = shown(Isosurface)
    fresh = molumen.read(molumen.example("water")).field("density")
    assert surface.level == pytest.approx(level_enclosing(fresh, 0.9))


def test_nothing_is_made_again_while_nothing_changes():
    settings = imported().molumen
    settings.surface.level_mode, settings.surface.color_field = "SHARE", "density"
    settings.field.minus = "LUMO"
    settings.slice.show = settings.volume.show = True
    bpy.ops.molumen.add_plane(purpose="CLIP")
    before = {layer: layer.revision for layer in staged().complete().layers}
    assert before == {layer: layer.revision for layer in staged().layers}
    assert len(shown(ColorBar)) == 2


def test_keyframes_drivers_and_parents_count(scene):
    obj = imported()
    for frame, level, orbital in (1, 0.02, 4), (11, 0.1, 6):
        obj.molumen.surface.level, obj.molumen.field.orbital = level, orbital
        obj.keyframe_insert("molumen.surface.level", frame=frame)
        obj.keyframe_insert("molumen.field.orbital", frame=frame)
    scene.driver_add("molumen.look.depth_cue").driver.expression = "frame / 12"
    obj.parent = parent = bpy.data.objects.new("parent", None)
    scene.collection.objects.link(parent)
    parent.location.x = 7
    scene.frame_set(6)
    (surface,) = shown(Isosurface)
    assert surface.level == pytest.approx(0.06) and surface.field.name == "HOMO"
    assert surface.transform[0, 3] == 7 and staged().look.depth_cue == pytest.approx(0.5)


def test_hidden_objects_vanish_and_instances_appear(scene):
    obj = imported()
    obj.hide_set(True)
    assert not staged().layers
    obj.hide_set(False)
    library = bpy.data.collections.new("library")
    library.objects.link(obj)
    for x in (3, 5):
        empty = bpy.data.objects.new("instance", None)
        empty.instance_type, empty.instance_collection, empty.location.x = "COLLECTION", library, x
        scene.collection.objects.link(empty)
    assert sorted(layer.transform[0, 3] for layer in shown(Isosurface)) == [0, 3, 5]
    assert shown(Isosurface) == shown(Isosurface)
    scene.collection.objects.unlink(obj)
    assert sorted(layer.transform[0, 3] for layer in shown(Isosurface)) == [3, 5]


def test_stepping_through_orbitals_keeps_the_spin():
    settings = imported(molden_file("unrestricted")).molumen.field
    orbitals = molumen.from_object(bpy.context.object).orbitals
    settings.orbital_row = next(k for k, mo in enumerate(orbitals) if mo.label == "HOMO beta")
    assert_shows("HOMO beta")
    for which, name in ("NEXT", "LUMO"), ("HOMO", "HOMO"), ("PREVIOUS", "HOMO-1"), ("LUMO", "LUMO"):
        bpy.ops.molumen.go_to_orbital(which=which)
        assert_shows(f"{name} beta")
    assert orbital_cells(orbitals[settings.orbital_row], True)[::3] == (f"{settings.orbital}β", "0")


def test_the_lists_filter_by_the_starts_of_words():
    texts = ["5 HOMO-1 beta", "15 LUMO alpha", "51 HOMO alpha"]
    assert matching(texts, "homo") == [True, False, True]
    assert matching(texts, "5 al") == [False, False, True]
    assert matching(texts, "HOMO−1") == [True, False, False]


def test_each_kind_of_field_gets_its_own_level():
    settings = imported().molumen
    for kind, name in ("DENSITY", "density"), ("APPROXIMATE", "approximate-density"):
        settings.field.kind = kind
        assert_shows(name)
        (surface,) = shown(Isosurface)
        assert surface.level == pytest.approx(surface.field.default_level)
    settings.field.kind, settings.field.minus, settings.field.gradient = "ORBITAL", "LUMO", True
    assert_shows("gradient(HOMO - LUMO)")


def test_ticked_atomic_orbitals_alone_and_as_part_of_an_orbital():
    settings = imported().molumen.field
    settings.kind = "ATOMIC"
    for number in (4, 5, 6, 1):
        bpy.ops.molumen.tick_atomic_orbital(number=number)
    assert_shows("ao:4-6")
    settings.weighted = True
    assert_shows("ao:4-6 of HOMO")
    assert settings.atomic_orbital_row == -1
    settings.atomic_orbital_row = 4
    assert_shows("ao:5 of HOMO")


def test_a_share_sets_the_level():
    settings = imported().molumen.surface
    settings.level_mode, settings.share = "SHARE", 50
    (surface,) = shown(Isosurface)
    points = np.moveaxis(np.mgrid[-3:3:50j, -3:3:50j, -3:3:50j], 0, -1)
    values = surface.field(points)
    inside = (values[np.abs(values) > surface.level] ** 2).sum() / (values**2).sum()
    assert inside == pytest.approx(0.5, abs=0.03)
    bpy.context.object.molumen.field.kind = "ESP"  # which has no shares
    assert shown(Isosurface)[0].level == settings.level


def test_one_cube_colours_another(tmp_path):
    objects = []
    for name in ("LUMO", "density"):
        path = str(tmp_path / f"{name}.cube")
        main(
            ["cube", str(molumen.example("water")), "--field", name, "--spacing", "0.5", "-o", path]
        )
        objects.append(imported(path))
    objects[0].hide_set(True)
    settings = objects[1].molumen.surface
    settings.color_field, settings.color_object = "grid", objects[0]
    expected = molumen.from_object(objects[0]).field("grid")(POINTS)
    assert np.array_equal(shown(Isosurface)[0].color_field(POINTS), expected)


def test_any_object_clips_every_layer_in_the_molecules_frame(scene):
    obj = imported()
    obj.location, obj.scale = (1, 2, 3), (1, -2, 0.5)
    handle = bpy.data.objects.new("knife", None)
    scene.collection.objects.link(handle)
    handle.location, handle.rotation_euler = (0.5, 2, 3), (0.4, 1.1, 0.2)
    settings = obj.molumen
    settings.clip.plane = handle
    settings.clip.show = settings.clip.atoms = settings.volume.show = settings.slice.show = True
    plane = shown(Slice)[0].plane
    assert [layer.clip for layer in staged().layers if hasattr(layer, "clip")] == [plane] * 3
    heights = np.array(handle.matrix_world.inverted() @ obj.matrix_world)[2]
    points = np.column_stack([POINTS, np.ones(len(POINTS))])
    assert np.array_equal(points @ plane.equation() > 0, points @ heights > 0)


def test_a_bad_setting_is_one_message_and_spares_the_other_layers(capfd):
    obj = imported()
    obj.molumen.field.orbital = 999
    assert [type(layer) for layer in staged().layers] == [AtomsLayer]
    (message,) = problems.of(obj.session_uid)
    assert "'999'" in message and "Traceback" not in capfd.readouterr().err
    with pytest.raises(molumen.MolumenError):
        staged().complete()
    obj.molumen.field.orbital = 1
    assert len(staged().layers) == 2 and not problems.of(obj.session_uid)


@pytest.mark.parametrize("name", bundled_presets("look"))
def test_a_look_from_a_preset_is_that_of_a_figure(scene, name, tmp_path):
    bpy.ops.molumen.load_look_preset(preset=name)
    wanted, look = bundled_presets("look")[name].apply([]), look_of(scene)
    for key, value in vars(wanted).items():
        if isinstance(value, molumen.Light):
            assert np.allclose(
                getattr(look, key).unit * getattr(look, key).strength, value.unit * value.strength
            )
        else:
            assert getattr(look, key) == pytest.approx(value)
    bpy.ops.molumen.save_look_preset(filepath=str(tmp_path / "mine.toml"))
    scene.molumen.look.rim = 0.987
    bpy.ops.molumen.load_look_preset(filepath=str(tmp_path / "mine.toml"))
    assert look_of(scene).rim == pytest.approx(wanted.rim)


def test_an_optimisation_opens_on_the_step_that_has_orbitals(scene):
    system = molumen.read(molumen.example("water")).system
    last = system.frames[0]
    first = replace(last, positions=1.1 * last.positions, wavefunction=None)
    obj = add_object(molumen.Dataset(replace(system, frames=(first, last))), scene.collection)
    storage.keep_only(set())
    assert obj.molumen.step == 2 and shown(Isosurface)[0].field.name == "HOMO"
    assert np.allclose(shown(AtomsLayer)[0].data.positions, last.positions)
    assert np.array_equal(molumen.from_object(obj).positions, first.positions)
