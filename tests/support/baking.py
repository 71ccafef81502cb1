"""Looking at what Blender holds and renders."""

import bpy
import numpy as np
from PIL import Image

KINDS = (
    *("scenes", "collections", "objects", "meshes", "hair_curves", "volumes", "cameras", "lights"),
    *("worlds", "materials", "node_groups", "images", "actions"),
)


def inventory():
    names = {kind: sorted(block.name for block in getattr(bpy.data, kind)) for kind in KINDS}
    names["images"] = [name for name in names["images"] if name != "Render Result"]
    return names


def overlap(first, second):
    """Of two pictures' silhouettes: their intersection over their union."""
    a, b = first[..., 3] > 127, second[..., 3] > 127
    return (a & b).sum() / (a | b).sum()


def color_gap(first, second):
    """The mean difference, out of 255, where both pictures show something."""
    both = (first[..., 3] > 127) & (second[..., 3] > 127)
    return np.abs(first[both].astype(int) - second[both])[:, :3].mean()


def quick_cycles(scene):
    """One ray through each pixel's centre."""
    scene.render.engine, scene.render.film_transparent = "CYCLES", True
    scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.filter_width = 1, False, 0.01
    scene.render.dither_intensity, scene.render.image_settings.color_mode = 0, "RGBA"


def rendered(folder, animation=False):
    """What F12 gives, or a list of what Render Animation does."""
    for old in folder.glob("render*.png"):
        old.unlink()
    bpy.context.scene.render.filepath = str(folder / "render")
    bpy.ops.render.render(animation=animation, write_still=True)
    pictures = [np.array(Image.open(path)) for path in sorted(folder.glob("render*.png"))]
    return pictures if len(pictures) > 1 else pictures[0]


def evaluated_points(obj):
    mesh = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    points = np.empty((len(mesh.vertices), 3), np.float32)
    mesh.vertices.foreach_get("co", points.ravel())
    return points
