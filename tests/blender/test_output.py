"""Labels, print sizes, sheets and walls through Blender's operators."""

import re

import bpy
import numpy as np
import pytest
from molumen.look.overlays.annotations import Labels, Measure, ScaleBar
from PIL import Image
from support.scenes import imported, staged

WALL = """format = 1
head = [0, 0, 0]
[[panels]]
lower_left = [-1, -0.5, -1]
lower_right = [1, -0.5, -1]
upper_left = [-1, 0.5, -1]
pixels = [80, 40]
place = [0, 0]
"""


@pytest.fixture
def water(scene):
    return imported()


def add_object(name, data, location):
    obj = bpy.data.objects.new(name, data)
    obj.location = location
    bpy.context.scene.collection.objects.link(obj)
    return obj


def test_labels_measures_and_the_scale_bar_become_layers(water):
    settings = water.molumen.annotations
    settings.labels = settings.scale_bar = True
    bpy.ops.molumen.add_measure()
    settings.measures[0].atoms = "H2-O1-H3"
    water.update_tag()
    layers = {type(layer): layer for layer in staged().complete().layers}
    assert {Labels, ScaleBar} <= layers.keys()
    assert layers[Measure].value() == pytest.approx(104.5, abs=1)

    settings.measures[0].atoms = "1 7"
    water.update_tag()
    assert "not among the 3" in staged().problems[0]
    bpy.ops.molumen.remove_measure(index=0)
    assert not staged().problems


def test_millimetres_set_blenders_resolution_and_reach_the_file(water, tmp_path):
    settings, render = bpy.context.scene.molumen.output, bpy.context.scene.render
    settings.dpi = 100
    settings.width, settings.height = 25.4, 12.7
    assert (render.resolution_x, render.resolution_y) == (100, 50)
    settings.dpi = 200
    assert bpy.ops.molumen.save_picture(filepath=str(tmp_path / "a.tif")) == {"FINISHED"}
    with Image.open(tmp_path / "a.tif") as image:
        assert image.size == (200, 100)
        assert image.info["dpi"] == pytest.approx((200, 200), abs=0.01)
        pixels = np.asarray(image.convert("RGBA"))
    assert (pixels[..., 3] == 255).all(), "Transparent is not ticked"
    assert 0.05 < (pixels < 255).any(axis=-1).mean() < 0.5


def test_a_walls_head_follows_an_object(water, tmp_path):
    scene, settings = bpy.context.scene, bpy.context.scene.molumen.output
    scene.camera = add_object("camera", bpy.data.cameras.new("camera"), (0, 0, 20))
    (tmp_path / "wall.toml").write_text(WALL)
    settings.screen, settings.wall = "WALL", str(tmp_path / "wall.toml")
    scene.render.film_transparent = True
    columns = []
    for x in (0, 6):
        settings.head = add_object("head", None, (x, 0, 20))
        bpy.ops.molumen.save_picture(filepath=str(tmp_path / "wall.png"))
        columns.append(np.nonzero(np.asarray(Image.open(tmp_path / "wall.png"))[..., 3])[1].mean())
    assert columns[1] - columns[0] == pytest.approx(12, abs=0.7)


def test_a_level_diagram_from_the_panel(water, tmp_path):
    path = tmp_path / "levels.svg"
    assert bpy.ops.molumen.save_sheet(filepath=str(path), orbitals="5", levels=True) == {"FINISHED"}
    assert "HOMO (MO 5)" in path.read_text(encoding="utf-8")
    with pytest.raises(RuntimeError, match="no orbitals"):
        bpy.ops.molumen.save_sheet(filepath=str(path), orbitals="HOMO-70")


def test_a_morph_gives_a_sheet_of_the_orbitals_at_its_present_angle(scene, tmp_path):
    bpy.ops.molumen.open_example(name="butadiene")
    morph, path = bpy.context.object.molumen.morph, tmp_path / "sheet.svg"
    energies = []
    for angle in (180, 90):
        morph.angle = np.radians(angle)
        assert bpy.ops.molumen.save_sheet(filepath=str(path), orbitals="HOMO") == {"FINISHED"}
        energies += re.findall(r">−([\d.]+) eV<", path.read_text(encoding="utf-8"))
    flat, twisted = map(float, energies)
    assert twisted > flat + 0.5  # with no conjugation, the HOMO is more tightly bound
