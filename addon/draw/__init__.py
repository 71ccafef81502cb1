"""Layers → pixels, through Blender's `gpu` module and with no access to its scene."""

import sys

from ..errors import DrawError
from . import debian

try:
    import bpy  # noqa: F401  # outside Blender, `gpu` exists only once this is loaded
except ModuleNotFoundError as error:
    raise DrawError(
        f"Drawing needs bpy, which this Python ({sys.version.split()[0]}) lacks. "
        "Install Molumen under Python 3.11 or 3.13."
    ) from error
except ImportError as error:
    raise DrawError(f"Blender cannot start: {error}. {debian.CURE}") from error
