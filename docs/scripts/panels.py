"""Takes the manual's screenshots. Run it as `python -m docs.scripts.panels`."""

import shutil
from collections.abc import Sequence

import numpy as np
from molumen import example
from PIL import Image

from scripts import package
from scripts.environments import ROOT
from scripts.window.driver import Window, require_tools, virtual_screen

PICTURES = ROOT / "docs" / "pictures"
# Leaves these panels, all open, and gives the sidebar's box on the screen.
ONLY = """
def only(*names):
    for kind in reversed(panels):
        if kind.is_registered:
            bpy.utils.unregister_class(kind)
    for kind in panels:
        if kind.__name__.removeprefix("MOLUMEN_PT_") in names:
            kind.bl_idname, kind.bl_options = f"{kind.__name__}_open", set()
            if hasattr(kind, "bl_parent_id"):
                kind.bl_parent_id = kind.bl_parent_id.removesuffix("_open") + "_open"
            bpy.utils.register_class(kind)
    region = view("UI")["region"]
    return *on_screen(0, region.height, "UI"), *on_screen(region.width - 26, 0, "UI")

features = part("blender.feature").features().values()
panels = [kind for each in features for kind in each.classes if issubclass(kind, bpy.types.Panel)]
"""
CLEAR = "bpy.data.batch_remove([o for o in bpy.data.objects if o.type != 'CAMERA'])\n"


def save(image: Image.Image, name: str) -> None:
    if name.endswith(".jpg"):
        image.save(PICTURES / name, quality=85)
        return
    palette = image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=4)
    image.quantize(palette=palette).save(PICTURES / name, optimize=True)  # this one dithers


def whole(window: Window, name: str) -> None:
    window.wait_for('view("UI")["region"].active_panel_category == "Molumen"')
    window.move((0, 0))
    window.settle()
    save(window.screenshot(), name)


def sheet(window: Window, name: str, columns: Sequence[str]) -> None:
    """Each column names its panels."""
    strips = []
    for names in columns:
        box = window.ask(f"only(*{names.split()})")
        window.settle()
        strips.append(np.asarray(window.screenshot().crop(box)))
    pixels = np.hstack(strips)
    height = np.flatnonzero((pixels[:-30] != pixels[-30]).any(axis=(1, 2))).max() + 8
    save(Image.fromarray(pixels[:height]), name)


def take(window: Window) -> None:
    shutil.copy(example("caffeine"), window.folder / "caffeine.molden")
    for name in ("water.data", "water.dump"):
        shutil.copy(ROOT / "tests" / "formats" / "particles" / "data" / name, window.folder)
    window.ask("bpy.ops.screen.screen_full_area()")
    window.ask(
        'bpy.ops.molumen.import_file(filepath="caffeine.molden")\n'
        'bpy.data.objects["Light"].hide_set(True); bpy.data.objects["Camera"].hide_set(True)\n'
        "bpy.context.region_data.view_distance *= 0.85\n"
        "bpy.context.space_data.overlay.show_outline_selected = False\n"
        "bpy.context.scene.molumen.look.occlusion = 0.4"
    )
    whole(window, "window.png")
    window.ask(CLEAR + 'bpy.ops.molumen.open_example(name="butadiene")')
    window.ask("obj.molumen.morph.angle = -2.44")
    whole(window, "teaching-blender.jpg")

    window.ask(CLEAR + 'bpy.ops.molumen.import_file(filepath="caffeine.molden")')
    window.ask(
        'obj.molumen.surface.show = False; bpy.ops.molumen.load_volume_preset(preset="mixed")\n'
        "obj.molumen.volume.show_editor = True; eye = bpy.context.region_data\n"
        "eye.view_distance *= 1.1; eye.view_location -= 1.6 * eye.view_matrix[1].xyz" + ONLY
    )
    window.catch_up()
    window.ask('only("volume", "volume_shapes")')
    whole(window, "volumes-editor.jpg")
    window.ask(
        "obj.molumen.surface.show, obj.molumen.volume.show = True, False\n"
        "obj.hide_set(True); obj.molumen.slice.show = obj.molumen.annotations.labels = True\n"
        'obj.molumen.surface.color_field = "esp"; bpy.ops.molumen.add_measure()\n'
        'bpy.ops.molumen.add_plane(purpose="CLIP"); bpy.context.object.hide_set(True)'
    )
    columns = "field field_derived atoms", "surface surface_colors clip", "slice", "look lights"
    sheet(window, "panels.png", columns)
    sheet(window, "panels-output.png", ("annotations", "bake", "output"))

    window.ask(
        CLEAR + 'bpy.ops.molumen.import_file(filepath="water.data", trajectory="water.dump")'
    )
    window.ask(
        'bpy.ops.molumen.add_selection(selection="resid 2"); ours = obj.molumen.particles\n'
        "ours.picked_atom, ours.clusters.min_size = 0, 1\n"
        "ours.dipoles.show = ours.clusters.show = True; obj.hide_set(True)"
    )
    columns = "main trajectory elements", "selections", "dipoles", "clusters box"
    sheet(window, "simulations-panels.png", columns)


if __name__ == "__main__":
    require_tools()
    with virtual_screen() as display:
        window = Window(ROOT / "build" / "window-pictures", display)
        window.install(package.build("5.2", "linux-x64"))
        with window.running("opengl"):
            take(window)
