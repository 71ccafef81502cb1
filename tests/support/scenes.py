"""Molecules in Blender's scene, and the layers that come of them."""

import bpy
import molumen
from molumen.blender.stage import live


def imported(path=None, **options):
    path = path or molumen.example("water")
    assert bpy.ops.molumen.import_file(filepath=str(path), **options) == {"FINISHED"}
    return bpy.context.view_layer.objects.active


def staged():
    return live.evaluate(bpy.context.evaluated_depsgraph_get())


def shown(kind):
    return [layer for layer in staged().complete().layers if isinstance(layer, kind)]
