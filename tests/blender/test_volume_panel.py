import bpy
import molumen
import pytest
from molumen.look.presets import bundled_presets, read_preset
from molumen.look.volumes.volume import Volume
from support import scenes


@pytest.fixture
def settings(scene):
    volume = scenes.imported().molumen.volume
    volume.show = True
    return volume


def shown():
    (volume,) = scenes.shown(Volume)
    return volume


def assert_alike(volume, expected):
    values = [-0.3, -0.05, 0.03, 0.1, 0.2]
    for got, wanted in zip(
        *(v.transfer().classify(values, 0.4) for v in (volume, expected)), strict=True
    ):
        assert got == pytest.approx(wanted, abs=1e-3)
    assert len(volume.transfer().surfaces()) == len(expected.transfer().surfaces())
    for name in ("lighting", "silhouette", "edge", "method", "filter", "quality"):
        assert getattr(volume, name) == getattr(expected, name)


def test_the_panel_starts_as_a_figure_does(settings):
    assert_alike(shown(), Volume(shown().field))
    assert shown().revision == shown().revision


def test_every_preset_loads_saves_and_loads_again(settings, tmp_path):
    path = str(tmp_path / "mine.toml")
    for name in bundled_presets("volume"):
        expected = Volume(shown().field, **read_preset(name).tables["volume"])
        bpy.ops.molumen.load_volume_preset(preset=name)
        assert_alike(shown(), expected)
        bpy.ops.molumen.save_volume_preset(filepath=path)
        bpy.ops.molumen.load_volume_preset(preset="cloud")
        bpy.ops.molumen.load_volume_preset(filepath=path)
        assert_alike(shown(), expected)


def test_a_bad_preset_leaves_the_volume_alone(settings, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\n[volume]\ndensity = 3\nedge = 2\n")
    with pytest.raises(RuntimeError, match=r"line 4: volume\.edge"):
        bpy.ops.molumen.load_volume_preset(filepath=str(tmp_path / "bad.toml"))
    assert shown().density == Volume.density


def test_keyframes_stay_with_their_shape_when_another_is_removed(settings):
    bpy.ops.molumen.add_shape(kind="SURFACE")
    for frame, settings.active.center in ((1, 0.2), (11, 0.8)):
        settings.active.keyframe_insert("center", frame=frame)
    settings.active_shape = 0
    bpy.ops.molumen.remove_shape()
    bpy.context.scene.frame_set(6)
    (shape,) = shown().shapes
    assert (shape.width, shape.center) == (0, pytest.approx(0.5))


def test_a_range_set_by_the_user_starts_from_the_automatic_one(settings):
    automatic = shown().transfer().values
    settings.automatic_range = False
    assert shown().range == pytest.approx((automatic.low, automatic.high), rel=1e-4)


def test_an_approximate_density_starts_as_a_veil(settings):
    settings.show = False
    bpy.context.object.molumen.field.kind = "APPROXIMATE"
    settings.show = True
    assert shown().density == read_preset("hybrid").tables["volume"]["density"]
    bpy.ops.molumen.load_volume_preset(preset="pores")
    assert shown().field.name == read_preset("pores").field


def test_the_clip_plane_follows_its_object(settings):
    clip = bpy.context.object.molumen.clip
    clip.plane = bpy.data.objects.new("Knife", None)
    bpy.context.collection.objects.link(clip.plane)
    clip.show, clip.plane.location = True, (0, 0, 0.5)
    assert abs(shown().clip.equation()[3]) == pytest.approx(0.5)


def test_the_hybrid_picture_is_not_hidden_in_space_filling_atoms(scene):
    bpy.ops.molumen.import_file(filepath=str(molumen.example("water")))
    settings = bpy.context.object.molumen
    settings.atoms.style, settings.field.kind = "CPK", "APPROXIMATE"
    settings.volume.show = True
    assert settings.atoms.style == "BALL_AND_STICK"
