"""Runs inside Blender, and answers the driver's questions about what is on the screen.

A question is a Python file in the folder `probe`; the value of its last line goes back as JSON.
"""

import ast
import json
import sys
import traceback
from importlib import import_module
from pathlib import Path

import bpy
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

PACKAGE = "bl_ext.user_default.molumen"
FOLDER = Path("probe").resolve()


def part(name):
    return import_module(f"{PACKAGE}.{name}")


def view(kind="WINDOW"):
    """The context of one region of the 3D view."""
    window = bpy.context.window_manager.windows[0]
    area = next((area for area in window.screen.areas if area.type == "VIEW_3D"), None)
    if area is None:
        return {"window": window}
    region = [region for region in area.regions if region.type == kind][-1]
    return {"window": window, "area": area, "region": region}


def on_screen(x, y, kind="WINDOW"):
    """A region's pixel → the screen's, which count from the top."""
    window, _, region = view(kind).values()
    return round(window.x + region.x + x), round(window.height - 1 - region.y - y)


def where(point):
    """A point of the world, on the screen."""
    region = view()["region"]
    return on_screen(*location_3d_to_region_2d(region, region.data, Vector(point)))


def hovered():
    """The path of the sidebar's setting that is under the pointer."""
    with bpy.context.temp_override(**view("UI")):
        return bpy.context.property and bpy.context.property[1]


def editors():
    return [area.type for area in view()["window"].screen.areas]


def problems():
    owners = 0, *(obj.session_uid for obj in bpy.data.objects)
    return [message for owner in owners for message in part("blender.problems").of(owner)]


def is_idle():
    """Whether no operator is at work, and every view has finished refining."""
    drawing = sys.modules.get(f"{PACKAGE}.blender.viewport.drawing")
    shown = {r.as_pointer() for area in view()["window"].screen.areas for r in area.regions}
    refining = drawing and any(
        canvas.due is not None
        for address in shown & drawing.regions.keys()
        for canvas in drawing.regions[address].canvases.values()
    )
    windows = bpy.context.window_manager.windows
    working = any(op.bl_idname.startswith("MOLUMEN") for w in windows for op in w.modal_operators)
    waiting = part("blender.tasks").status()
    return not (refining or working or waiting or bpy.app.is_job_running("RENDER"))


def evaluate(code):
    *statements, last = ast.parse(code).body
    if not isinstance(last, ast.Expr):
        statements, last = [*statements, last], ast.parse("None").body[0]
    with bpy.context.temp_override(**view()):
        names["obj"] = bpy.context.view_layer.objects.active
        exec(compile(ast.Module(statements, []), "question", "exec"), names)
        return eval(compile(ast.Expression(last.value), "question", "eval"), names)


def answer():
    for question in FOLDER.glob("*.py"):
        code = question.read_text(encoding="utf-8")
        question.unlink()
        try:
            reply = json.dumps({"value": evaluate(code)}, default=list)
        except Exception:
            reply = json.dumps({"error": traceback.format_exc()})
        draft = question.with_suffix(".part")
        draft.write_text(reply, encoding="utf-8")
        draft.replace(question.with_suffix(".json"))
    return 0.05


names = dict(globals())
bpy.context.preferences.view.show_splash = False
bpy.context.preferences.view.show_tooltips = False
bpy.context.preferences.view.smooth_view = 0
bpy.context.preferences.view.show_developer_ui = True  # F3 then finds every operator
# With no window manager, a second window would get no keys.
bpy.context.preferences.view.filebrowser_display_type = "SCREEN"
bpy.context.preferences.view.render_display_type = "SCREEN"
bpy.app.timers.register(answer, persistent=True)
