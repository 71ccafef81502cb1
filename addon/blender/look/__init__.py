"""The scene's look: lights, finish and screen effects."""

from ..feature import Feature
from . import panels, presets
from .settings import LookSettings, look_of

FEATURE = Feature(
    classes=(*presets.CLASSES, *panels.CLASSES), scene_settings=LookSettings, look=look_of
)
