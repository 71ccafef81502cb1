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
from scripts.window.driver import Window, require_tools, virtual_screen
from scripts.window.scenario import ROW, find_setting

IDLE = 5  # seconds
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
    obj.molumen.field.orbital = 1 + index * 7 % 40
    bpy.context.scene.frame_set(1 + index % 250)

def resident():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6

def after_draw():
    draws.append(time.perf_counter())

stamps, draws = [], []
handle = bpy.types.SpaceView3D.draw_handler_add(after_draw, (), "WINDOW", "POST_PIXEL")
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
        time.sleep(0.5)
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
        times.append(window.ask("[t - changes[0] for t in draws if t > changes[0]]"))
    return median(each[0] for each in times), median(each[-1] for each in times)


def idle_cost(window: Window) -> tuple[int, float]:
    """Redraws, and the share of one core, while nothing happens."""
    before = window.ask("len(draws), time.process_time()")
    time.sleep(IDLE)
    after = window.ask("len(draws), time.process_time()")
    return after[0] - before[0], (after[1] - before[1]) / IDLE


def measure(window: Window, frames: int, switches: int) -> dict[str, object]:
    window.ask(HELPERS)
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

    window.ask('obj.hide_set(True); bpy.ops.molumen.open_example(name="butadiene")')
    window.ask("bpy.ops.molumen.animate_morph()")
    frame_seconds(window, "switch", max(switches // 10, 2))  # until the caches are full
    figures["memory_before_mb"] = window.ask("resident()")
    figures["switch_s"] = frame_seconds(window, "switch", switches)
    figures["memory_after_mb"] = window.ask("resident()")
    assert not (problems := window.ask("problems()")), problems
    return figures | {"switches": switches}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", choices=("opengl", "vulkan"), default="opengl")
    parser.add_argument("--frames", type=int, default=30, help="for each frame time")
    parser.add_argument("--switches", type=int, default=3600, help="of orbital and frame at once")
    parser.add_argument("--zip", type=Path, help="time this zip instead of building one")
    options = parser.parse_args()
    require_tools()
    with virtual_screen() as display:
        window = Window(ROOT / "build" / "window-benchmark", display)
        window.install(options.zip or package.build("5.2", "linux-x64"))
        with window.running(options.backend):
            print(json.dumps(measure(window, options.frames, options.switches)))


if __name__ == "__main__":
    main()
