"""Takes the screenshots of docs/panels.md. Run it as `python -m docs.scripts.panels`."""

import shutil
from pathlib import Path

from molumen import example
from PIL import Image

from scripts import package
from scripts.environments import ROOT
from scripts.window.driver import Window, require_tools, virtual_screen

PICTURES = ROOT / "docs" / "pictures"
# Leaves these panels, all open, and gives the sidebar's box on the screen.
ONLY = """
def only(*names):
    for kind in panels:
        if kind.is_registered:
            bpy.utils.unregister_class(kind)
    for kind in panels:
        if kind.__name__.removeprefix("MOLUMEN_PT_") in names:
            kind.bl_idname, kind.bl_options = f"{kind.__name__}_open", set()
            if hasattr(kind, "bl_parent_id"):
                kind.bl_parent_id += "_open"
            bpy.utils.register_class(kind)
    region = view("UI")["region"]
    return *on_screen(0, region.height, "UI"), *on_screen(region.width - 26, 0, "UI")

features = part("blender.feature").features().values()
panels = [kind for each in features for kind in each.classes if issubclass(kind, bpy.types.Panel)]
"""
SHEET_HEIGHT = 610
COLUMNS = (
    ("field", "field_derived", "atoms"),
    ("surface", "surface_colors", "clip"),
    ("slice",),
    ("look", "lights"),
)


def save(image: Image.Image, name: str) -> None:
    palette = image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=4)
    image.quantize(palette=palette).save(PICTURES / name, optimize=True)  # this one dithers


def take(window: Window) -> None:
    shutil.copy(example("caffeine"), window.folder / "caffeine.molden")
    window.ask("bpy.ops.screen.screen_full_area()")
    window.ask('bpy.ops.molumen.import_file(filepath="caffeine.molden")')
    window.wait_for('view("UI")["region"].active_panel_category == "Molumen"')
    window.ask(
        'bpy.data.batch_remove([bpy.data.objects[name] for name in ("Camera", "Light")])\n'
        "bpy.context.region_data.view_distance *= 0.78\n"
        "bpy.context.space_data.overlay.show_outline_selected = False\n"
        "obj.molumen.field.orbital += 3"  # which scrolls the LUMO into the list
    )
    window.catch_up()
    window.ask("obj.molumen.field.orbital -= 3; bpy.context.scene.molumen.look.occlusion = 0.4")
    window.move((0, 0))
    window.settle()
    save(window.screenshot("window"), "window.png")

    window.ask(
        "obj.hide_set(True); obj.molumen.slice.show = True\n"
        'obj.molumen.surface.color_field = "esp"; bpy.ops.molumen.add_plane(purpose="CLIP")\n'
        "bpy.context.object.hide_set(True)" + ONLY
    )
    columns = []
    for names in COLUMNS:
        box = window.ask(f"only(*{names})")
        window.settle()
        columns.append(window.screenshot().crop(box))
    sheet = Image.new("RGB", (sum(column.width for column in columns), SHEET_HEIGHT))
    for index, column in enumerate(columns):
        sheet.paste(column, (index * column.width, 0))
    save(sheet, "panels.png")


if __name__ == "__main__":
    require_tools()
    with virtual_screen() as display:
        window = Window(Path(ROOT, "build", "window-pictures"), display)
        window.install(package.build("5.2", "linux-x64"))
        with window.running("opengl"):
            take(window)
