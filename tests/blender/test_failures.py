"""A full disk or a missing GPU gives one message, and leaves scene and disk as they were."""

import os
import resource
import subprocess
import sys
from contextlib import contextmanager

import bpy
import pytest
from support.baking import inventory
from support.scenes import imported


@contextmanager
def room_for(size):
    """No file can grow beyond this many bytes."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize(
    ("operator", "name"),
    [("save_picture", "a.png"), ("export_gltf", "a.glb"), ("save_look_preset", "a.toml")],
)
def test_a_full_disk_keeps_the_old_file(scene, tmp_path, operator, name):
    imported()
    scene.render.resolution_percentage, scene.molumen.look.samples = 4, 1
    (tmp_path / name).write_text("old")
    with pytest.raises(RuntimeError, match=rf"^Error: .*{name}: It cannot be wr"), room_for(100):
        getattr(bpy.ops.molumen, operator)(filepath=str(tmp_path / name))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_bake_that_cannot_write_its_volume_adds_nothing(scene, tmp_path):
    imported().name = "a plain one"
    imported().molumen.volume.show = True
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "scene.blend"))
    (tmp_path / "scene_molumen").write_text("A file is in the folder's place")
    before = inventory()
    with pytest.raises(RuntimeError, match=r"^Error: .*It cannot be written"):
        bpy.ops.molumen.bake(frames="CURRENT")
    assert inventory() == before


def test_with_no_gpu_pictures_are_refused_and_a_bake_still_works(tmp_path):
    script = """
import bpy, molumen
molumen.register()
bpy.ops.molumen.import_file(filepath=str(molumen.example("water")))
bpy.context.scene.render.engine = "MOLUMEN"
for draw in lambda: bpy.ops.molumen.save_picture(filepath="a.png"), bpy.ops.render.render:
    try:
        draw()
    except RuntimeError as error:
        print("REFUSED", error)
print(bpy.ops.molumen.bake(frames="CURRENT"))
"""
    environment = os.environ | {"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json", "DISPLAY": ""}
    result = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        text=True,
        env=environment,
        cwd=tmp_path,
    )
    assert result.stdout.count("REFUSED Error: There is no GPU") == 2, result.stderr
    assert "FINISHED" in result.stdout and "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())
