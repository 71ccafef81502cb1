"""What a user sees in the window, and does there again and again."""

import numpy as np

from .driver import Point, Window

ROW = 21  # pixels from one row of a list to the next


def picture(window: Window) -> np.ndarray:
    """The 3D view, less its bars, once it has been refined."""
    window.settle()
    left, bottom, width, height = window.ask(
        'part("blender.viewport.views").open_area(bpy.context)'
    )
    x, y = window.ask(f"on_screen({left}, {bottom + height})")
    return np.asarray(window.screenshot().crop((x, y, x + width, y + height))) / 255


def share_of(color: tuple[float, float, float], pixels: np.ndarray) -> float:
    """How much of a picture has this hue, in light or in shade."""
    lengths = np.linalg.norm(pixels, axis=-1)
    alike = pixels @ color > 0.99 * lengths * np.linalg.norm(color)
    return float(np.mean(alike & (lengths > 0.3)))


def difference(one: np.ndarray, other: np.ndarray) -> float:
    return float(np.mean(np.abs(one - other).max(axis=-1) > 0.06))


def empty_spot(window: Window) -> Point:
    return window.ask("on_screen(90, 300)")


def search(window: Window, text: str) -> None:
    window.move(empty_spot(window))
    window.press("F3")
    window.type(text)
    window.press("Return")


def choose_file(window: Window, name: str = "") -> None:
    window.wait_for('"FILE_BROWSER" in editors()')
    window.ask(f"bpy.context.screen.areas[0].spaces[0].params.directory = {bytes(window.folder)!r}")
    width, height = window.size
    if name:
        window.click((width // 2, height - 43))
        window.press("ctrl+a")
        window.type(name)
        window.press("Return")
    if window.ask('"FILE_BROWSER" in editors()'):
        window.click((width - 70, height - 43))
    window.wait_for('"VIEW_3D" in editors()')
    window.settle()


def find_setting(window: Window, name: str) -> Point:
    """Run the pointer down the sidebar until it is on this setting."""
    x, top = window.ask('r = view("UI")["region"]; on_screen(r.width * 0.6, r.height, "UI")')
    for y in range(top + 6 * ROW, window.size[1] - 4 * ROW, ROW - 3):
        window.move((x, y))
        if (window.ask("hovered()") or "").endswith(name):
            return x, y
    raise AssertionError(f"The sidebar shows no {name}")
