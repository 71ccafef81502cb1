"""Layers → pixels, through Blender's `gpu` module and with no access to its scene."""

import bpy  # noqa: F401  # outside Blender, `gpu` exists only once this is loaded
