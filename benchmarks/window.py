"""Times Molumen in a real Blender's window, and prints the figures as one line of JSON."""

import argparse
import json
import shutil
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

from scripts import package
from scripts.environments import ROOT
from scripts.window.driver import SCREEN, Window, require_tools, virtual_screen
from scripts.window.user import ROW, find_setting

IDLE = 5  # seconds
SMALLEST = 640, 480  # of a window
READINGS = 6  # of the memory, after the first
# Runs in Blender. A timer fires only once the last frame is on the screen, so the time from
# one call to the next is a whole frame: Blender's own drawing and the sidebar's included.
HELPERS = """
import gc, time
from mathutils import Quaternion

def repeat(change, count):
    stamps.clear()
    def tick():
        stamps.append(time.perf_counter())
        if len(stamps) <= count:
            change(len(stamps))
            return 0
    bpy.app.timers.register(tick)

def orbit(index):
    view()["region"].data.view_rotation @= Quaternion((0, 1, 0), 0.05)

def drag_level(index):
    obj.molumen.surface.level = 0.03 + index * 0.001

def switch(index):
    orbitals = import_module(PACKAGE).from_object(obj).orbitals
    obj.molumen.field.orbital = orbitals[index % len(orbitals)].number
    bpy.context.scene.frame_set(1 + index % 250)

def memory():
    gc.collect()
    resident = int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6
    return round(resident, 1), len(gc.get_objects())

def after_draw():
    draws.append((time.perf_counter(), is_idle()))

stamps, draws = [], []
handle = bpy.types.SpaceView3D.draw_handler_add(after_draw, (), "WINDOW", "POST_PIXEL")
"""
# Leaves Blender little of its own to draw.
SHRINK = """
bpy.context.preferences.system.viewport_aa = "OFF"
bpy.context.preferences.view.ui_scale = 0.5
bpy.ops.screen.area_split(direction="HORIZONTAL", factor=0.55)
for area in bpy.context.screen.areas:
    if area != view()["area"]:
        area.type = "INFO"
space = view()["area"].spaces.active
space.show_gizmo = space.overlay.show_overlays = False
"""
ENABLE = """
import addon_utils

addon_utils.disable(PACKAGE, refresh_handled=True)  # a refresh would unpack the wheels again
for name in [name for name in sys.modules if name.startswith(PACKAGE)]:
    del sys.modules[name]
start = time.perf_counter()
addon_utils.enable(PACKAGE, refresh_handled=True)
time.perf_counter() - start
"""


def frame_seconds(window: Window, change: str, count: int) -> float:
    window.ask(f"repeat({change}, {count})")
    while window.ask("len(stamps)") <= count:
        time.sleep(1)
    stamps = window.ask("stamps")
    window.settle()
    return median(after - before for before, after in pairwise(stamps))


def click_seconds(window: Window) -> tuple[float, float]:
    """From a click in the orbital list to its first picture, and to the refined one."""
    x, y = find_setting(window, "orbital_row")
    window.ask(
        "changes = []; updates = bpy.app.handlers.depsgraph_update_post\n"
        "updates.append(lambda *_: changes.append(time.perf_counter()))"
    )
    times = []
    for row in range(5):
        window.ask("changes.clear()")
        window.click((x, y + row * ROW))
        window.settle()
        drawn = window.ask("[(t - changes[0], done) for t, done in draws if t > changes[0]]")
        # Blender redraws a few times more, to smooth its own edges.
        times.append((drawn[0][0], next(seconds for seconds, done in drawn if done)))
    return median(first for first, _ in times), median(refined for _, refined in times)


def idle_cost(window: Window) -> tuple[int, float]:
    """Redraws, and the share of one core, while nothing happens."""
    before = window.ask("len(draws), time.process_time()")
    time.sleep(IDLE)
    after = window.ask("len(draws), time.process_time()")
    return after[0] - before[0], (after[1] - before[1]) / IDLE


def speed(window: Window, frames: int) -> dict[str, object]:
    figures = {
        "renderer": window.ask("import gpu; gpu.platform.renderer_get()"),
        "viewport": window.ask("bpy.context.region.width, bpy.context.region.height"),
        "enable_s": window.ask(ENABLE),
    }
    shutil.copy(ROOT / "addon" / "examples" / "caffeine.molden.gz", window.folder)
    window.ask('bpy.ops.molumen.import_file(filepath="caffeine.molden.gz")')
    window.wait_for('view("UI")["region"].active_panel_category == "Molumen"')
    window.ask("obj.hide_set(True)")
    frame_seconds(window, "orbit", frames)  # Blender compiles its own shaders
    figures["empty_frame_s"] = frame_seconds(window, "orbit", frames)
    figures["empty_idle_cpu"] = idle_cost(window)[1]  # the probe's own polling
    window.ask("obj.hide_set(False)")
    window.settle()
    figures["orbit_frame_s"] = frame_seconds(window, "orbit", frames)
    figures["level_step_s"] = frame_seconds(window, "drag_level", frames)
    figures["click_s"], figures["click_refined_s"] = click_seconds(window)
    figures["idle_redraws"], figures["idle_cpu"] = idle_cost(window)
    return figures


def memory(window: Window, switches: int) -> dict[str, object]:
    """Two morphing orbitals with their plot: at each change, another orbital and another frame."""
    window.ask(SHRINK)
    window.catch_up()
    window.ask('bpy.ops.molumen.open_example(name="butadiene"); bpy.ops.molumen.animate_morph()')
    window.settle()
    window.ask("draws.clear()")
    readings = [window.ask("memory()")]
    for _ in range(READINGS):
        seconds = frame_seconds(window, "switch", switches // READINGS)
        readings.append(window.ask("memory()"))
    assert window.ask("len(draws)") >= switches, "Some changes were not drawn"
    return {
        "switches": [index * (switches // READINGS) for index in range(READINGS + 1)],
        "memory_mb": [resident for resident, _ in readings],
        "python_objects": [objects for _, objects in readings],
        "switch_s": seconds,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", choices=("opengl", "vulkan"), default="opengl")
    parser.add_argument("--frames", type=int, default=30, help="for each frame time; 0 skips them")
    parser.add_argument("--switches", type=int, default=3600, help="an hour's; 0 skips the memory")
    parser.add_argument("--zip", type=Path, help="time this zip instead of building one")
    options = parser.parse_args()
    require_tools()
    extension, figures = options.zip or package.build("5.2", "linux-x64"), {}
    parts = (speed, options.frames, SCREEN), (memory, options.switches, SMALLEST)
    for measure, count, size in (part for part in parts if part[1]):
        with virtual_screen(size) as display:
            window = Window(ROOT / "build" / "window-benchmark", display, size)
            if not figures:
                window.install(extension)
            with window.running(options.backend):
                window.ask(HELPERS)
                figures |= measure(window, count)
                assert not (problems := window.ask("problems()")), problems
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
