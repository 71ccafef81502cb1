"""Finishing a figure: labels and measures, its size in print, sheets, and immersive pictures."""

from ..feature import Feature
from . import annotations, pictures

FEATURE = Feature(
    classes=(*annotations.CLASSES, *pictures.CLASSES),
    object_settings=annotations.AnnotationSettings,
    scene_settings=pictures.PictureSettings,
    arrange=annotations.annotated,
)
