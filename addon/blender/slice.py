"""The slice: its settings, its layer and its panel."""

from collections.abc import Iterator

from bpy.props import BoolProperty, EnumProperty, IntProperty, PointerProperty
from bpy.types import Context, Object, Panel, PropertyGroup

from ..look.layer import Layer
from ..look.surfaces.slice import MOST_CONTOURS, Slice
from .clip import draw_plane, plane_of
from .color_scale import ColorScaleSettings, color_bar, draw_scale, scale_attributes
from .feature import Feature
from .molecule import Molecule
from .properties import color_property, factor_property
from .ui import SwitchedPanel

LOGARITHMIC = {"AUTOMATIC": None, "LINEAR": False, "LOG": True}


class SliceSettings(ColorScaleSettings, PropertyGroup):
    """A flat cut through the field"""

    show: BoolProperty(name="Slice", description="Show the field's values on a plane")
    plane: PointerProperty(
        name="Plane",
        description="Any object, whose XY plane is the slice. With none it lies on the clip plane, "
        "or else along the molecule",
        type=Object,
    )
    scale: EnumProperty(
        name="Scale",
        description="How colors and contour lines are spread over the values",
        items=[
            ("AUTOMATIC", "Automatic", "Logarithmic for a density, else linear"),
            ("LINEAR", "Linear", "Evenly"),
            ("LOG", "Logarithmic", "Evenly over powers of ten"),
        ],
    )
    contours: IntProperty(
        name="Contours",
        description="The most contour lines to draw; they lie at round values",
        default=Slice.contours,
        min=0,
        max=MOST_CONTOURS,
    )
    contour_color: color_property("Lines", "The color of the contour lines", Slice.contour_color)
    opacity: factor_property("Opacity", "Of the colors; at 0 only the contour lines are left", 1)


def _layers(molecule: Molecule) -> Iterator[Layer]:
    settings = molecule.settings.slice
    if not settings.show or (field := molecule.field) is None:
        return
    layer = molecule.layer(
        "slice",
        Slice,
        field=field,
        plane=plane_of(settings.plane, molecule) if settings.plane else molecule.clip,
        logarithmic=LOGARITHMIC[settings.scale],
        contours=settings.contours,
        contour_color=tuple(settings.contour_color),
        opacity=settings.opacity,
        **scale_attributes(settings),
    )
    yield layer
    if settings.opacity:
        yield from color_bar(molecule, "slice", layer)


class MOLUMEN_PT_slice(SwitchedPanel, Panel):
    bl_label = "Slice"
    bl_options = {"DEFAULT_CLOSED"}
    feature = "slice"

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, molecule.settings.slice
        draw_plane(layout, settings, "SLICE", "Clip plane" if molecule.clip else "Automatic")
        layout.prop(settings, "opacity")
        lines = layout.column(align=True)
        lines.prop(settings, "contours")
        lines.prop(settings, "contour_color")
        layout.prop(settings, "scale")
        draw_scale(layout, settings)


FEATURE = Feature(classes=(MOLUMEN_PT_slice,), object_settings=SliceSettings, layers=_layers)
