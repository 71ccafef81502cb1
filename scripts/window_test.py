"""Installs the zip in a real Blender, and uses it with mouse and keyboard on OpenGL and Vulkan."""

import argparse
import sys
import time
import traceback
from pathlib import Path

from . import package
from .environments import ROOT
from .window.driver import Window, require_tools, virtual_screen
from .window.scenario import STEPS

FOLDER = ROOT / "build" / "window"
BACKENDS = ("opengl", "vulkan")
COMPLAINTS = ("Traceback", "ERROR", "Error:", "current value")


def play(window: Window, backend: str, steps: list[str]) -> bool:
    """Each step builds on the one before, so the first failure ends the run."""
    log = window.folder / "blender.log"
    with window.running(backend):
        assert window.ask("import gpu; gpu.platform.backend_type_get()") == backend.upper()
        for step in steps:
            start = time.monotonic()
            try:
                STEPS[step](window)
                window.settle()
                assert not (problems := window.ask("problems()")), problems
                text = log.read_text(encoding="utf-8", errors="replace")
                assert not any(word in text for word in COMPLAINTS), text
            except (AssertionError, RuntimeError, TimeoutError):
                traceback.print_exc()
                print(f"{backend}: {step} FAILED. See the screenshots in {window.folder}")
                return False
            finally:
                window.screenshot(f"{backend}-{step}")
            print(f"{backend}: {step} passed in {time.monotonic() - start:.0f} s", flush=True)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py test --window", description=__doc__)
    parser.add_argument("--backend", action="append", choices=BACKENDS)
    parser.add_argument("--step", action="append", choices=STEPS, help="only these steps")
    parser.add_argument("--zip", type=Path, help="test this zip instead of building one")
    options = parser.parse_args()
    require_tools()
    with virtual_screen() as display:
        window = Window(FOLDER, display)
        window.install(options.zip or package.build("5.2", "linux-x64"))
        steps = options.step or list(STEPS)
        passed = [play(window, backend, steps) for backend in options.backend or BACKENDS]
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
