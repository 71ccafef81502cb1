"""Ambient occlusion, depth cueing and outlines, from the opaque picture's depth."""

from ..look.shot import Shot
from .target import Target
from .view import View


def margin(shot: Shot) -> int:
    """How many pixels around itself a pixel looks at: tiles must overlap by this much."""
    return 0


def apply_effects(view: View, opaque: Target) -> None:
    """Change `opaque`'s colours in place."""
