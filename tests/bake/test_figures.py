import os
import shutil
from dataclasses import replace

import bpy
import molumen
import numpy as np
import pytest
from molumen import bake, progress
from molumen.draw.offscreen import render_pixels
from molumen.errors import Cancelled, UsageError, WriteError
from molumen.look.clip import Plane
from molumen.look.colors.color import to_linear
from molumen.look.lighting import LUMINANCE, Look
from molumen.look.presets import bundled_presets
from support.baking import color_gap, evaluated_points, inventory, overlap, quick_cycles, rendered


@pytest.fixture(scope="module")
def water():
    return molumen.read(molumen.example("water"))


@pytest.fixture
def figure(water):
    figure = molumen.Figure(size=(96, 72), samples=1)
    figure.add_atoms(water)
    figure.add_isosurface(water.field("LUMO+1"), 0.1)
    return figure


@pytest.mark.parametrize("engine", ["cycles", "eevee"])
def test_an_engine_shows_what_the_viewport_does_and_leaves_no_trace(figure, engine, capfd):
    expected, before = figure.render(), inventory()
    picture = figure.render(engine)
    assert overlap(picture, expected) > 0.985 and color_gap(picture, expected) < 14
    assert inventory() == before and capfd.readouterr() == ("", "")
    assert np.array_equal(figure.render(), expected)


@pytest.mark.parametrize("ortho", [None, 5.0])
def test_off_axis_cameras_and_sheared_mirrored_layers(figure, ortho):
    figure.look((7, 3, 8), (0, 0, 0), ortho=ortho)
    for layer in figure.layers:
        layer.transform = np.array([[-1, 0.3, 0, 0.2], [0, 0.8, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    shot = figure.shot()
    crop = np.array([[1.2, 0, 0, 0.3], [0, 1, 0, -0.2], [0, 0, 1, 0], [0, 0, 0, 1]])
    shot = replace(shot, camera=replace(shot.camera, projection=crop @ shot.camera.projection))
    assert overlap(bake.render(shot, "cycles"), render_pixels(shot)) > 0.985


def test_a_clipped_volume_has_the_transfer_function_s_colours_and_opacity(water):
    figure = molumen.Figure(size=(40, 30), samples=1)
    figure.add_volume(water.field("HOMO"), clip=Plane((0, 0, 0.3), (0, 1, 1)), density=3)
    picture, expected = figure.render("cycles"), figure.render()
    assert (expected[..., 3] > 127).sum() > 50
    assert np.abs(picture[..., 3].astype(int) - expected[..., 3]).mean() < 4
    assert color_gap(picture, expected) < 14


def test_a_slice_keeps_its_colours_exactly(water):
    figure = molumen.Figure(size=(60, 45), samples=1)
    figure.add_slice(water.field("LUMO+1"), contours=0)
    picture, expected = figure.render("cycles"), figure.render()
    assert overlap(picture, expected) > 0.985 and color_gap(picture, expected) < 1.5


def test_a_crowd_of_atoms_becomes_points_and_curves():
    rows = np.indices((10_001, 2, 1)).reshape(3, -1).T * (4.0, 1.2, 0)
    figure = molumen.Figure(size=(96, 48), samples=1)
    figure.add_atoms(molumen.from_arrays(np.tile([6, 8], 10_001), rows), "ball-and-stick")
    figure.look((42, 0.6, 14), (42, 0.6, 0), fov=15)
    picture, expected = figure.render("cycles"), figure.render()
    assert overlap(picture, expected) > 0.97 and color_gap(picture, expected) < 14


def test_outlines_are_as_wide_as_the_look_says():
    figure = molumen.Figure(size=(100, 100), samples=1)
    figure.add_atoms(molumen.from_arrays([6], [(0, 0, 0)]), "cpk")
    figure.lighting = Look(outline=50, outline_color=(1, 0, 0))
    figure.look((0, 0, 9), (0, 0, 0), ortho=5)
    red = (figure.render("cycles") == (255, 0, 0, 255)).all(axis=-1)
    assert red.sum() == pytest.approx(np.pi * (39**2 - 34**2), rel=0.03)


def test_the_six_looks_differ_and_grayscale_keeps_the_signs_apart(figure):
    names, pictures = sorted(bundled_presets("look")), {}
    assert names == ["cover", "glass", "grayscale", "journal", "matte", "textbook"]
    for name in names:
        figure.lighting = Look()
        figure.layers[1].opacity = 1
        figure.use_preset(name)
        pictures[name] = figure.render()
    dark, light = to_linear(figure.layers[1].lobe_colors()) @ LUMINANCE  # still grayscale's
    assert light > 4 * dark
    assert len({picture.tobytes() for picture in pictures.values()}) == 6
    assert np.ptp(pictures["grayscale"][..., :3], axis=-1).max() <= 1
    assert (pictures["journal"][0, 0] == 255).all()
    figure.lighting = Look(saturation=0)
    assert np.ptp(figure.render("cycles")[..., :3], axis=-1).max() <= 1


def test_a_saved_animation_plays_from_another_folder(water, tmp_path, capfd):
    figure = molumen.Figure(size=(40, 30), samples=1, background="#336699")
    surface = figure.add_isosurface(water.field("HOMO"))
    volume = figure.add_volume(water.field("HOMO"), density=30)
    expected = []

    def shots():
        for frame, name in enumerate(("HOMO", "LUMO+1", "LUMO+1")):
            surface.field, surface.visible = water.field(name), frame < 2
            volume.field, volume.visible = surface.field, frame == 2
            figure.look((6 + 2 * frame, 5, 8), (0, 0, 0))
            expected.append(render_pixels(replace(figure.shot(), background=(0, 0, 0, 0))))
            yield figure.shot()

    bake.save_blend(shots(), tmp_path / "here" / "film.blend")
    shutil.move(tmp_path / "here", tmp_path / "farm")
    molumen.unregister()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "farm" / "film.blend"))
    assert "Warning" not in "".join(capfd.readouterr())
    assert sorted(path.name for path in (tmp_path / "farm").iterdir()) == [
        "film.blend",
        "film_molumen",
    ]
    scene = bpy.context.scene
    assert (scene.frame_start, scene.frame_end) == (1, 3)
    assert np.abs(rendered(tmp_path)[0, 0].astype(int) - (0x33, 0x66, 0x99, 255)).max() <= 1
    scene.frame_set(2)
    points = evaluated_points(bpy.data.objects["Molecule Isosurface Negative"])
    assert len(points) and np.allclose(water.field("LUMO+1")(points), -0.05, atol=1e-5)
    quick_cycles(scene)
    pictures = rendered(tmp_path, animation=True)
    assert [overlap(*pair) > 0.95 for pair in zip(pictures, expected, strict=True)] == [True] * 3
    bpy.ops.wm.read_homefile(use_empty=True)


def test_blender_s_importer_reads_the_gltf(figure, water, tmp_path):
    figure.layers[1].color_field = water.field("HOMO-1")
    figure.add_slice(water.field("HOMO"))
    figure.add_volume(water.field("HOMO"))
    with pytest.warns(UserWarning, match="no volumes"):
        bake.export_gltf(figure.shot(), tmp_path / "water.glb")
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(tmp_path / "water.glb"))

    def points(name):  # the importer turns y up into z up
        return evaluated_points(bpy.data.objects[name])[:, [0, 2, 1]] * (1, 1, -1)

    assert np.allclose(water.field("LUMO+1")(points("Isosurface Positive")), 0.1, atol=1e-5)
    spheres = figure.layers[0].shapes().spheres
    gaps = (
        np.linalg.norm(points("Atoms Spheres")[:, None] - spheres.centers, axis=2) - spheres.radii
    )
    assert np.abs(gaps).min(axis=1).max() < 1e-5
    assert bpy.data.objects["Isosurface Positive"].data.color_attributes and bpy.data.images


def test_refusals_and_cancelling_leave_nothing_behind(figure, tmp_path):
    def stop(task, share):
        raise Cancelled

    before = inventory()
    with pytest.raises(UsageError, match="no engine"):
        bake.render(figure.shot(), "povray")
    with pytest.raises(UsageError, match="there are none"):
        bake.export_gltf(molumen.Figure().shot(), tmp_path / "nothing.glb")
    with pytest.raises(WriteError):
        bake.save_blend(figure.shot(), f"{os.devnull}/figure.blend")
    with pytest.raises(Cancelled), progress.listening(stop):
        bake.save_blend(figure.shot(), tmp_path / "figure.blend")
    assert inventory() == before and not list(tmp_path.iterdir())
