"""The settings of any layer whose colours stand for numbers."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.props import BoolProperty, FloatProperty, StringProperty
from bpy.types import UILayout

from ..look.colors.colormaps import MENU
from ..look.layer import Layer
from ..look.overlays.color_bar import ColorBar
from .molecule import Molecule


class ColorScaleSettings:
    """A mix-in for property groups."""

    color_map: StringProperty(
        name="Map",
        description="A color map's name, with _r to reverse it, or the path of a file of colors. "
        "Empty chooses one that suits the values",
        search=lambda self, context, text: MENU,
        search_options={"SUGGESTION"},
    )
    automatic_range: BoolProperty(
        name="Automatic", description="Fit the map to the values that are shown", default=True
    )
    low: FloatProperty(
        name="From",
        description="The value at the map's start",
        default=-0.05,
        precision=4,
        step=0.1,
    )
    high: FloatProperty(
        name="To", description="The value at the map's end", default=0.05, precision=4, step=0.1
    )
    color_bar: BoolProperty(
        name="Color Bar", description="Show which value each color stands for", default=True
    )


def scale_attributes(settings: Any) -> dict[str, Any]:
    """For the layer."""
    limits = None if settings.automatic_range else (settings.low, settings.high)
    return {"color_map": bpy.path.abspath(settings.color_map) or None, "color_range": limits}


def color_bar(molecule: Molecule, feature: str, layer: Layer) -> Iterator[Layer]:
    if getattr(molecule.settings, feature).color_bar:
        yield molecule.layer(f"{feature} bar", ColorBar, layer=layer)


def draw_scale(layout: UILayout, settings: Any) -> None:
    layout.prop(settings, "color_map", placeholder="Automatic")
    layout.column(heading="Range").prop(settings, "automatic_range")
    if not settings.automatic_range:
        column = layout.column(align=True)
        column.prop(settings, "low")
        column.prop(settings, "high")
    layout.prop(settings, "color_bar")
