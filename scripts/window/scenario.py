"""A first day with Molumen. The probe only finds places, checks results and sets the stage."""

import shutil
from collections.abc import Callable

import numpy as np
from PIL import Image

from ..environments import ROOT
from .driver import Window
from .user import ROW, choose_file, difference, empty_spot, find_setting, picture, search, share_of

STEPS: dict[str, Callable[[Window], None]] = {}
BLUE, ORANGE = (0.16, 0.45, 0.85), (0.98, 0.60, 0.16)  # the lobes


def step(function: Callable[[Window], None]) -> Callable[[Window], None]:
    STEPS[function.__name__] = function
    return function


@step
def import_file(window: Window) -> None:
    shutil.copy(ROOT / "addon" / "examples" / "caffeine.molden.gz", window.folder / "job.out")
    window.ask("bpy.context.scene.molumen.look.samples = 2")
    search(window, "Import Molecule, Orbitals")
    choose_file(window, "job.out")
    (window.folder / "job.out").unlink()
    assert window.ask("obj.name, obj.molumen.field.orbital") == ["job", 51]
    window.wait_for('view("UI")["region"].active_panel_category == "Molumen"')
    camera, view = window.ask(
        "camera, eye = bpy.context.scene.camera, bpy.context.region_data\n"
        "camera.matrix_world.col[2].xyz, eye.view_matrix[2].xyz"
    )
    assert np.allclose(camera, view, atol=1e-4), "The startup camera was not aimed"
    homo = picture(window)
    assert share_of(BLUE, homo) > 0.02 and share_of(ORANGE, homo) > 0.02


@step
def change_orbital(window: Window) -> None:
    homo = picture(window)
    x, y = find_setting(window, "orbital_row")
    window.click((x, y))
    first = window.ask("obj.molumen.field.orbital")
    assert first == 48, "The HOMO is not in the middle of the list"
    window.click((x, y + ROW))
    assert window.ask("obj.molumen.field.orbital") == first + 1 != 51
    assert difference(homo, picture(window)) > 0.02
    window.move(empty_spot(window))
    window.press("ctrl+z", "ctrl+z")
    assert window.ask("obj.molumen.field.orbital") == 51
    assert difference(homo, picture(window)) < 0.002
    window.press("ctrl+shift+z")
    assert window.ask("obj.molumen.field.orbital") == first


@step
def orbit_and_rest(window: Window) -> None:
    before, (x, y) = picture(window), empty_spot(window)
    window.drag((x, y), (x + 40, y + 10), button=2)
    assert difference(before, picture(window)) > 0.02
    window.ask("draws = []; args = lambda: draws.append(1), (), 'WINDOW', 'POST_VIEW'")
    window.ask("counter = bpy.types.SpaceView3D.draw_handler_add(*args)")
    for _ in range(10):
        window.catch_up()
    assert window.ask("len(draws)") == 0, "An idle viewport keeps drawing"
    window.ask("bpy.types.SpaceView3D.draw_handler_remove(counter, 'WINDOW')")


@step
def select_and_pick_atom(window: Window) -> None:
    window.click(empty_spot(window))
    assert not window.ask("obj.select_get()")
    # The atom nearest to the eye, which no other hides.
    atom, place = window.ask(
        "points = import_module(PACKAGE).from_object(obj).positions\n"
        "atom = int((points @ bpy.context.region_data.view_matrix[2].xyz).argmax())\n"
        "atom, where(points[atom])"
    )
    window.click(place)
    assert window.ask("obj.select_get()")
    search(window, "molumen.pick_atom")
    window.click(place)
    window.press("Escape")
    assert window.ask("obj.molumen.particles.picked_atom") == atom


@step
def stop_slow_field(window: Window) -> None:
    before = picture(window)
    window.move(empty_spot(window))
    window.ask('obj.molumen.field.kind = "ESP"')
    window.wait_for('part("blender.tasks").status()')
    window.press("Escape")
    assert window.ask("problems()") == window.ask('[part("blender.tasks").STOPPED]')
    window.ask('obj.molumen.field.kind = "ORBITAL"')
    assert difference(before, picture(window)) < 0.002


@step
def drag_transfer_function(window: Window) -> None:
    window.ask(
        "volume = obj.molumen.volume; obj.molumen.surface.show = False\n"
        "volume.show = volume.show_editor = True; bpy.ops.ed.undo_push()"
    )
    cloud = picture(window)
    assert share_of(BLUE, cloud) > 0.005
    x, y = window.ask(
        'editor = part("blender.volume.editor").editor_in(bpy.context)\n'
        'x, y = editor.chart.handles(editor.transfer.shapes[0], 1)["opacity"]\n'
        "on_screen(editor.corner[0] + x, editor.corner[1] + y)"
    )
    opacity = window.ask("obj.molumen.volume.shapes[0].opacity")
    window.drag((x, y), (x, y + 100))
    assert window.ask("obj.molumen.volume.shapes[0].opacity") < opacity - 0.2
    above_editor = slice(len(cloud) // 2)
    assert difference(cloud[above_editor], picture(window)[above_editor]) > 0.005
    window.press("ctrl+z")
    assert window.ask("obj.molumen.volume.shapes[0].opacity") == opacity
    window.ask("obj.molumen.volume.show_editor = False")


@step
def drag_bond(window: Window) -> None:
    window.move(empty_spot(window))
    window.press("h")
    window.ask('bpy.ops.molumen.open_example(name="butadiene"); bpy.ops.ed.undo_push()')
    before, angle = picture(window), window.ask("obj.molumen.morph.angle")
    start, end = window.ask(
        "from math import cos, radians, sin\n"
        'molecule = part("blender.ui").active_molecule(bpy.context)\n'
        'ring = obj.matrix_world @ part("blender.morph.gizmo").ring_places(molecule)[-1]\n'
        "[where(ring @ Vector((1.15 * cos(a), 1.15 * sin(a), 0))) for a in map(radians, (20, 80))]"
    )
    window.drag(start, end)
    turned = np.degrees(window.ask("obj.molumen.morph.angle") - angle)
    assert abs((turned - 60 + 180) % 360 - 180) < 10, turned
    assert difference(before, picture(window)) > 0.005


@step
def save_and_reopen(window: Window) -> None:
    window.move(empty_spot(window))
    before = picture(window)
    (window.folder / "Untitled.blend").unlink(missing_ok=True)
    window.press("ctrl+s")
    choose_file(window)
    window.ask("bpy.data.batch_remove(list(bpy.data.objects))")
    assert share_of(BLUE, picture(window)) < 0.001
    window.ask("bpy.context.preferences.view.use_save_prompt = False")
    window.move(empty_spot(window))
    window.press("ctrl+o")
    choose_file(window, "Untitled.blend")
    assert difference(before, picture(window)) < 0.005
    orbitals = 'import_module(PACKAGE).from_object(bpy.data.objects["job"]).orbitals'
    assert window.ask(f"{orbitals}[50].label") == "HOMO"


def render(window: Window, engine: str) -> None:
    window.ask(
        f"scene = bpy.context.scene; scene.render.engine = {engine!r}; scene.cycles.samples = 4\n"
        "scene.render.resolution_percentage = 15; scene.cycles.use_denoising = False\n"
        "scene.view_settings.view_transform = 'Standard'; done = []\n"
        "bpy.app.handlers.render_complete.append(lambda *_: done.append(1))"
    )
    window.move(empty_spot(window))
    window.press("F12")
    window.wait_for("done and is_idle()")
    path = window.folder / f"{engine.lower()}.png"
    window.ask(f'bpy.data.images["Render Result"].save_render({str(path)!r})')
    pixels = np.asarray(Image.open(path).convert("RGB")) / 255
    assert share_of(BLUE, pixels) > 0.002 and share_of(ORANGE, pixels) > 0.002
    window.press("Escape")
    window.wait_for('"VIEW_3D" in editors()')


@step
def render_live(window: Window) -> None:
    window.ask('bpy.data.objects["job"].hide_render = True; bpy.context.scene.frame_end = 1')
    window.ask("obj.molumen.morph.plot = False")
    window.move(empty_spot(window))
    window.press("ctrl+alt+KP_Insert")  # the camera goes to the view
    render(window, "MOLUMEN")
    window.ask("bpy.ops.molumen.add_studio()")
    render(window, "CYCLES")


@step
def cancel_bake(window: Window) -> None:
    window.ask("bpy.context.scene.frame_end = 200; bpy.ops.molumen.animate_morph()")
    state = "len(bpy.data.objects), len(bpy.data.meshes), bpy.context.scene.frame_current"
    before = window.ask(state)
    search(window, "molumen.bake ")
    window.wait_for("bpy.context.scene.frame_current > 1")
    window.press("Escape")
    window.settle()
    assert window.ask(state) == before
    window.ask("bpy.context.scene.frame_end = 1")


@step
def bake_and_render(window: Window) -> None:
    search(window, "molumen.bake ")
    window.wait_for("obj.molumen.bake.digests")
    assert window.ask("sum(len(o.data.polygons) for o in obj.children if o.type == 'MESH')") > 1000
    render(window, "CYCLES")


@step
def every_shader(window: Window) -> None:
    """The fixture has every kind of layer. Each object is shown alone, with every effect."""
    shutil.copy(ROOT / "tests" / "blender" / "format_1.blend", window.folder)
    window.ask(
        'bpy.ops.wm.open_mainfile(filepath="format_1.blend", load_ui=False)\n'
        "bpy.data.scenes[0].molumen.look.samples = 1\n"
        "for each in bpy.data.objects: each.hide_viewport = True"
    )
    names = window.ask("[o.name for o in bpy.data.objects if o.molumen.store]")
    for name in [None, *names]:
        window.ask(
            f"for each in bpy.data.objects: each.hide_viewport = each.name != {name!r}\n"
            f"if each := bpy.data.objects.get({name or ''!r}):\n"
            '    framing = part("blender.framing")\n'
            '    points = part("blender.objects").extent(each, [])\n'
            "    framing.aim_view(bpy.context.area, points, framing.best_side(points))"
        )
        if name is None:
            empty = picture(window)
            continue
        assert difference(empty, picture(window)) > 0.01, name
        assert not (problems := window.ask("problems()")), problems
        window.screenshot(f"layer-{name}")


@step
def disable(window: Window) -> None:
    shown = picture(window)
    window.ask("bpy.ops.preferences.addon_disable(module=PACKAGE); view()['area'].tag_redraw()")
    window.catch_up()
    assert not window.ask("hasattr(bpy.types.Object, 'molumen')")
    window.ask("bpy.ops.preferences.addon_enable(module=PACKAGE); view()['area'].tag_redraw()")
    assert difference(shown, picture(window)) < 0.005
