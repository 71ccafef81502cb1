"""Lets go of Blender in good order when Python ends."""

import atexit
import gc
import sys
from collections.abc import Callable

_releases: list[Callable[[], None]] = []


def release_at_exit(release: Callable[[], None]) -> None:
    """A GPU object that outlives Blender's context crashes the process when it is freed."""
    _releases.append(release)


@atexit.register
def _release_all() -> None:
    for release in _releases:
        release()
    gc.collect()
    # As a module, bpy 4.5 hangs if anything still refers to it, as a leaked class does.
    if (bpy := sys.modules.get("bpy")) and not bpy.app.binary_path:
        for name, module in list(sys.modules.items()):
            if name.startswith(f"{__package__}."):
                vars(module).pop("bpy", None)
