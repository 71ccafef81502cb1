"""A `Shape` as Blender's properties, and back."""

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty
from bpy.types import PropertyGroup

from ...look.colors.colormaps import FILE_SUFFIXES, MENU
from ...look.volumes.transfer import Shape
from ..properties import color_property, factor_property, identifier_of, plain_choice, tidy

# Attributes that have a property of the same name and meaning.
SHAPE_NAMES = ("center", "width", "opacity", "mirror", "waves", "exponent")
KINDS = (
    ("UNIFORM", "Uniform", "Equally opaque across its width", "IPO_CONSTANT", 0),
    ("GAUSSIAN", "Gaussian", "A soft shell, most opaque at its center", "SMOOTHCURVE", 1),
    ("LEFT_HALF", "Left Half", "Rises as a Gaussian, then stops", "IPO_EASE_IN_OUT", 2),
    ("RIGHT_HALF", "Right Half", "Starts at once, then falls as a Gaussian", "IPO_EASE_OUT", 3),
    ("SINUSOIDAL", "Sinusoidal", "Evenly spaced shells: a contour volume", "FORCE_HARMONIC", 4),
    ("POWER", "Power", "A cloud whose opacity is a power of the magnitude", "IPO_EASE_IN", 5),
)


class ShapeSettings(PropertyGroup):
    """One patch of the plane of value and gradient"""

    kind: EnumProperty(
        name="Shape", description="How opacity varies across it", items=KINDS, default="GAUSSIAN"
    )
    center: FloatProperty(
        name="Center",
        description="Its place on the value axis, where 0 and ±1 are the ends of the range",
        default=Shape.center,
        min=-1,
        max=1,
        step=1,
        precision=3,
    )
    width: FloatProperty(
        name="Width",
        description="Its extent along the value axis. At 0 it is an isosurface",
        default=Shape.width,
        min=0,
        max=2,
        step=1,
        precision=3,
    )
    opacity: factor_property(
        "Opacity", "Its share of the density, or a surface's opacity", Shape.opacity
    )
    gradient_from: factor_property("Gradient From", "Leave out what is flatter than this")
    gradient_to: factor_property("To", "Leave out what is steeper than this", 1.0)
    mirror: BoolProperty(
        name="Both Signs", description="Show values of the other sign likewise", default=True
    )
    waves: IntProperty(
        name="Waves", description="The number of shells", default=Shape.waves, min=1, max=32
    )
    exponent: FloatProperty(
        name="Exponent",
        description="Higher makes a cloud fade faster, and shells thinner",
        default=Shape.exponent,
        min=0.1,
        max=16,
    )
    coloring: EnumProperty(
        name="Color By",
        description="Where its color comes from",
        items=(
            ("SIGN", "Sign", "The volume's colors for positive and negative values"),
            ("COLOR", "Color", "One color of its own"),
            ("MAP", "Map", "A color map that runs outwards across its width"),
            ("FILE", "File", "A color map from a file"),
        ),
    )
    color: color_property("Color", "Its own color", (0.84, 0.15, 0.16))
    color_map: StringProperty(
        name="Map",
        description="Any color map of the cmap library; _r after its name reverses it",
        default=MENU[0],
        search=lambda self, context, text: MENU,
        search_options={"SUGGESTION"},
    )
    color_file: StringProperty(
        name="File",
        description=f"A color map as {', '.join(FILE_SUFFIXES)}",
        subtype="FILE_PATH",
        options={"PATH_SUPPORTS_BLEND_RELATIVE"},
    )

    def shape(self) -> Shape:
        maps = {
            "MAP": self.color_map,
            "FILE": self.color_file and bpy.path.abspath(self.color_file),
        }
        return Shape(
            kind=plain_choice(self.kind),
            color=tuple(self.color) if self.coloring == "COLOR" else None,
            color_map=maps.get(self.coloring) or None,
            gradient=tuple(tidy(end) for end in sorted((self.gradient_from, self.gradient_to))),
            **{name: tidy(getattr(self, name)) for name in SHAPE_NAMES},
        )

    def set_place(self, shape: Shape) -> None:
        """What the editor's handles change."""
        self.center, self.width, self.opacity = shape.center, shape.width, shape.opacity
        self.gradient_from, self.gradient_to = shape.gradient

    def set_shape(self, shape: Shape) -> None:
        self.set_place(shape)
        self.kind = identifier_of(shape.kind)
        self.mirror, self.waves, self.exponent = shape.mirror, shape.waves, shape.exponent
        if shape.color is not None:
            self.coloring, self.color = "COLOR", shape.color
        if shape.color_map and shape.color_map.lower().endswith(FILE_SUFFIXES):
            self.coloring, self.color_file = "FILE", shape.color_map
        elif shape.color_map:
            self.coloring, self.color_map = "MAP", shape.color_map
