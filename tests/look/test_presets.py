import gzip
from contextlib import suppress

import molumen
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen import Look, ReadError, Shape
from molumen.look.particles.atoms import AtomsLayer
from molumen.look.presets import bundled_presets, parse_preset, read_preset, save_preset
from molumen.look.surfaces.isosurface import Isosurface
from molumen.look.volumes.volume import Volume

# A preset of format 1, which must always read as it does now.
TEXT = """\
format = 1
description = "Café"

[field]
name = "LUMO"

[volume]
density = 1.5e1
flip = true
scale = "linear"
range = [0, 0.2]

[[volume.shapes]]
kind = "left-half"
color = "#ff0000"

[[volume.shapes]]
width = 0
gradient = [
  0.25,
  0.75,
]

[isosurface]
level = 0.1

[atoms]
style = "sticks"

[look]
key = { strength = 0.5 }
"""


@pytest.fixture(scope="module")
def water():
    return molumen.read(molumen.example("water"))


def test_each_table_reaches_its_layer(water):
    field, preset = water.field("HOMO"), parse_preset(TEXT, "mine.toml")
    volume, surface, atoms = layers = Volume(field), Isosurface(field), AtomsLayer(water)
    look = preset.apply(layers, Look(ambient=0.9))
    assert (volume.density, volume.flip, volume.range) == (15, True, (0, 0.2))
    assert volume.shapes == (Shape("left-half", color="red"), Shape(width=0, gradient=(0.25, 0.75)))
    assert (surface.level, atoms.style, preset.field) == (0.1, "sticks", "LUMO")
    assert (look.key.strength, look.key.direction, look.ambient) == (0.5, Look().key.direction, 0.9)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("latin-1"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace(" = ", "\t=\t").replace("1.5e1", "1.5D+01").encode(),
        TEXT.upper().replace("CAFÉ", "Café").encode(),
        gzip.compress(TEXT.encode()),
    ],
    ids=["bom", "utf-16", "latin-1", "crlf", "fortran", "capitals", "gzip"],
)
def test_files_as_people_have_them(tmp_path, data):
    path = tmp_path / "моя 設定"
    path.write_bytes(data)
    preset = read_preset(path)
    assert (preset.description, preset.tables) == ("Café", parse_preset(TEXT, "").tables)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("format = 1", "format = 2", 1, "Update Molumen"),
        ("format = 1", "", 1, "format is missing"),
        ("density = 1.5e1", "densty = 3", 8, "volume.densty is unknown. The nearest is density"),
        ("1.5e1", '"high"', 8, "volume.density must be a number"),
        ("1.5e1", "nan", 8, "volume.density must be a number"),
        ("1.5e1", "-1", 8, "volume.density"),
        ('"linear"', "linear", 10, "scale = linear"),
        ('"linear"', '"log"', 11, "volume.range"),
        ('"#ff0000"', '"reddish"', 15, "volume.shapes[1].color"),
        ('color = "#ff0000"', 'color_map = "virdis"', 15, "volume.shapes[1].color_map"),
        ("width = 0", "width = 7", 18, "volume.shapes[2].width"),
        ("  0.75,\n", "", 19, "volume.shapes[2].gradient must be a list of 2"),
        ("[isosurface]", "[surface]", 24, "The nearest is isosurface"),
        ("level = 0.1", "field = 0.1", 25, "isosurface.field is unknown"),
        ("strength = 0.5", "strength = -1", 31, "look.key.strength"),
    ],
)
def test_a_bad_preset_names_its_key_and_line_and_changes_nothing(water, old, new, line, words):
    volume = Volume(water.field("HOMO"))
    revision = volume.revision
    with pytest.raises(ReadError) as refusal:
        parse_preset(TEXT.replace(old, new), "mine.toml").apply([volume])
    assert str(refusal.value).startswith(f"mine.toml, line {line}: ")
    assert words in str(refusal.value)
    assert volume.revision == revision


@given(st.integers(0, len(TEXT)), st.integers(0, 12), st.text('[]{}="\n.,-1ae', max_size=4))
def test_any_damage_ends_in_a_preset_or_a_read_error(start, length, inserted):
    with suppress(ReadError):
        preset = parse_preset(TEXT[:start] + inserted + TEXT[start + length :], "mine.toml")
        assert isinstance(preset.apply([]), Look)


@pytest.mark.parametrize("name", bundled_presets("volume"))
def test_a_saved_preset_gives_the_same_volume(water, tmp_path, name):
    first, second = Volume(water.field("HOMO")), Volume(water.field("HOMO"))
    read_preset(name).apply([first])
    save_preset(tmp_path / "a.toml", first, Look(rim=0.5), description='Two\n"lines" ψ')
    preset = read_preset(tmp_path / "a.toml")
    assert preset.apply([second]) == Look(rim=0.5)
    assert (second.transfer(), second.silhouette) == (first.transfer(), first.silhouette)
    assert preset.description == 'Two\n"lines" ψ'


@pytest.mark.parametrize("parts", [(), (molumen.Figure,), ("volume",)])
def test_only_layers_and_lighting_are_saved(tmp_path, parts):
    with pytest.raises(molumen.MolumenError, match="a figure's lighting"):
        save_preset(tmp_path / "a.toml", *parts)
    assert not list(tmp_path.iterdir())


def test_a_changed_light_is_saved(tmp_path):
    look = Look(key=molumen.Light((0, 0, 1), 0.4), background_color="black")
    save_preset(tmp_path / "a.toml", look)
    assert read_preset(tmp_path / "a.toml").apply([]) == look


def test_a_color_map_is_found_beside_its_preset(water, tmp_path):
    (tmp_path / "green.csv").write_text("0,1,0\n0,1,0\n")
    (tmp_path / "a.toml").write_text('format = 1\n[[volume.shapes]]\ncolor_map = "green.csv"')
    volume = Volume(water.field("HOMO"), range=(0.01, 1))
    read_preset(tmp_path / "a.toml").apply([volume])
    assert volume.transfer().classify(0.1)[0] == pytest.approx([0, 1, 0])


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(ReadError, match="The nearest is contours"):
        read_preset("contour")


def test_the_cloud_preset_is_the_default(water):
    field = water.field("HOMO")
    assert (
        Volume(field, **read_preset("cloud").tables["volume"]).transfer()
        == Volume(field).transfer()
    )
