import bpy
import molumen
import pytest


@pytest.fixture
def scene():
    """An empty scene, with the add-on enabled."""
    molumen.register()
    bpy.ops.wm.read_homefile(use_empty=True)
    return bpy.context.scene
