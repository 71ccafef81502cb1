import json
import shutil
from dataclasses import fields, is_dataclass

import bpy
import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from molumen.blender import codec, storage
from molumen.blender.objects import add_object
from molumen.look.surfaces.isosurface import Isosurface
from support.scenes import imported, shown, staged

POINTS = np.random.default_rng(0).normal(size=(20, 3))


def round_trip(value):
    return codec.decode(np.concatenate(codec.encode(value)))


def encoded(tree):
    header = json.dumps(tree).encode()
    return np.frombuffer(len(header).to_bytes(8, "little") + header + bytes(64), np.uint8)


def assert_same(one, other):
    if is_dataclass(one):
        assert type(one) is type(other)
        for field in fields(one):
            assert_same(getattr(one, field.name), getattr(other, field.name))
    elif isinstance(one, np.ndarray):
        assert (one.dtype, one.shape, one.tobytes()) == (other.dtype, other.shape, other.tobytes())
    elif isinstance(one, dict):
        assert_same(list(one.items()), list(other.items()))
    elif isinstance(one, tuple | list):
        for pair in zip(one, other, strict=True):
            assert_same(*pair)
    else:
        assert one == other


def assert_is_water(obj):
    storage.keep_only(set())  # so that it comes from Blender's data
    water = molumen.read(molumen.example("water"))
    assert np.array_equal(
        molumen.from_object(obj).field("HOMO")(POINTS), water.field("HOMO")(POINTS)
    )


DTYPES = arrays.integer_dtypes() | arrays.floating_dtypes() | arrays.unicode_string_dtypes()
LEAVES = arrays.arrays(DTYPES, arrays.array_shapes(min_side=0)) | st.text() | st.none()


@given(
    st.recursive(LEAVES, lambda inner: st.tuples(inner, inner) | st.dictionaries(st.text(), inner))
)
def test_any_arrays_come_back_bit_for_bit(value):
    assert_same(value, round_trip(value))


def test_a_series_comes_back_whole_and_shares_what_it_shared():
    system = molumen.read(molumen.example("ethane")[:2]).system
    assert_same(system, round_trip(system))
    first, second = round_trip((system.atoms, system.atoms))
    assert first is second


def test_a_refusal_is_stored_with_its_cure():
    error = molumen.ReadError("a.log", "It has no basis", "Add gfinput", 7)
    assert str(round_trip(error)) == str(error)


@pytest.mark.parametrize(
    "tree",
    [
        {"class": "system.System", "fields": {}, "id": 0},
        {"class": "Figure", "fields": {}, "id": 0},
        {"array": "|O", "shape": [1], "start": 0, "id": 0},
        {"array": "<f8", "shape": [10**12], "start": 0, "id": 0},
    ],
)
def test_only_the_model_and_plain_arrays_are_decoded(tree):
    with pytest.raises((ValueError, TypeError)):
        codec.decode(encoded(tree))


def test_older_versions_go_through_their_migrations(monkeypatch):
    monkeypatch.setattr(codec, "VERSION", 3)
    monkeypatch.setattr(
        codec, "MIGRATIONS", {1: lambda tree: [*tree, 2], 2: lambda tree: [*tree, 3]}
    )
    assert codec.decode(encoded([1]), version=1) == (1, 2, 3)


@pytest.fixture
def saved(scene, tmp_path):
    source = shutil.copy(molumen.example("water"), tmp_path / "water.out")
    imported(source).molumen.field.orbital = 3
    source.unlink()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "water.blend"))
    bpy.ops.wm.read_homefile(use_empty=True)
    return str(tmp_path / "water.blend")


def test_it_reopens_after_the_source_is_gone(saved):
    bpy.ops.wm.open_mainfile(filepath=saved)
    assert_is_water(bpy.data.objects["water"])
    assert shown(Isosurface)[0].field.name == "HOMO-2"


@pytest.mark.parametrize("link", [False, True])
def test_it_can_be_appended_and_linked(saved, link):
    with bpy.data.libraries.load(saved, link=link) as (_, wanted):
        wanted.objects = ["water"]
    bpy.context.collection.objects.link(wanted.objects[0])
    assert_is_water(wanted.objects[0])
    assert shown(Isosurface)[0].field.name == "HOMO-2"


def test_a_file_saved_without_the_add_on_loses_nothing(saved):
    molumen.unregister()
    bpy.ops.wm.open_mainfile(filepath=saved)
    bpy.ops.outliner.orphans_purge()
    bpy.ops.wm.save_mainfile()
    molumen.register()
    bpy.ops.wm.open_mainfile(filepath=saved)
    assert_is_water(bpy.data.objects["water"])


def test_duplicates_share_the_data_but_not_the_settings(scene):
    first = imported()
    bpy.ops.object.duplicate()
    second = bpy.context.object
    second.name, second.molumen.field.orbital = "other", 6
    assert second.molumen.store == first.molumen.store
    assert [layer.field.name for layer in shown(Isosurface)] == ["HOMO", "LUMO"]
    bpy.data.objects.remove(first)
    bpy.ops.outliner.orphans_purge()
    assert_is_water(second)


def test_undo_and_redo_keep_the_layers_and_bring_back_the_deleted(scene):
    imported()
    bpy.ops.ed.undo_push()
    (surface,) = shown(Isosurface)
    bpy.context.object.molumen.surface.level = 0.125
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo()
    assert shown(Isosurface) == [surface] and surface.level == pytest.approx(0.05)
    bpy.ops.ed.redo()
    assert shown(Isosurface)[0].level == 0.125
    bpy.ops.object.delete()
    bpy.ops.ed.undo_push()
    assert not staged().layers and not storage.anything_loaded()
    bpy.ops.ed.undo()
    assert_is_water(bpy.data.objects["water"])


def test_a_newer_or_damaged_store_says_so(scene):
    store = imported().molumen.store
    store["format_version"] = codec.VERSION + 1
    storage.keep_only(set())
    assert "Update the add-on" in staged().problems[0]
    store["format_version"] = codec.VERSION
    store.attributes.remove(store.attributes["bytes 3"])
    storage.keep_only(set())
    assert "Import its file again" in staged().problems[0]


def test_blender_gets_no_vertices_to_draw_yet_knows_the_size(scene):
    positions = np.random.default_rng(0).random((50_000, 3)) * (100, 50, 20)
    obj = add_object(molumen.from_arrays(np.full(50_000, 6), positions), scene.collection)
    bpy.context.view_layer.update()
    assert len(obj.data.vertices) < 10 and sum(face.area for face in obj.data.polygons) == 0
    assert np.allclose(obj.dimensions, (100, 50, 20), atol=4)
    assert obj.molumen.store.users == 1 and not obj.molumen.store.polygons
