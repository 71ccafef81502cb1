"""A `Volume` as Blender's properties, and back."""

from collections.abc import Iterable
from itertools import count
from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)
from bpy.types import Context, PropertyGroup

from ...errors import MolumenError
from ...look.color import NEGATIVE, POSITIVE, as_color
from ...look.colormaps import FILE_SUFFIXES, MENU
from ...look.survey import is_surveyed
from ...look.transfer import Shape, Transfer
from ...look.volume import Volume
from ..molecule import Molecule
from ..stage import live
from ..ui import color_property

# Attributes that have a property of the same name and meaning.
SHAPE_NAMES = ("center", "width", "opacity", "mirror", "waves", "exponent")
VOLUME_NAMES = ("density", "flip", "boundary", "silhouette", "edge", "quality")
VOLUME_CHOICES = ("scale", "lighting", "method")

KINDS = (
    ("UNIFORM", "Uniform", "Equally opaque across its width", "IPO_CONSTANT", 0),
    ("GAUSSIAN", "Gaussian", "A soft shell, most opaque at its center", "SMOOTHCURVE", 1),
    ("LEFT_HALF", "Left Half", "Rises as a Gaussian, then stops", "IPO_EASE_IN_OUT", 2),
    ("RIGHT_HALF", "Right Half", "Starts at once, then falls as a Gaussian", "IPO_EASE_OUT", 3),
    ("SINUSOIDAL", "Sinusoidal", "Evenly spaced shells: a contour volume", "FORCE_HARMONIC", 4),
    ("POWER", "Power", "A cloud whose opacity is a power of the magnitude", "IPO_EASE_IN", 5),
)


def _share(name: str, description: str, default: float = 0.0) -> Any:
    return FloatProperty(
        name=name, description=description, default=default, min=0, max=1, subtype="FACTOR"
    )


def _magnitude(name: str, description: str, default: float) -> Any:
    return FloatProperty(
        name=name, description=description, default=default, min=0, step=0.1, precision=4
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
    opacity: _share("Opacity", "Its share of the density, or a surface's opacity", Shape.opacity)
    gradient_from: _share("Gradient From", "Leave out what is flatter than this")
    gradient_to: _share("To", "Leave out what is steeper than this", 1.0)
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
            kind=self.kind.lower().replace("_", "-"),
            color=tuple(self.color) if self.coloring == "COLOR" else None,
            color_map=maps.get(self.coloring) or None,
            gradient=tuple(_tidy(end) for end in sorted((self.gradient_from, self.gradient_to))),
            **{name: _tidy(getattr(self, name)) for name in SHAPE_NAMES},
        )

    def set_place(self, shape: Shape) -> None:
        """What the editor's handles change."""
        self.center, self.width, self.opacity = shape.center, shape.width, shape.opacity
        self.gradient_from, self.gradient_to = shape.gradient

    def set_shape(self, shape: Shape) -> None:
        self.set_place(shape)
        self.kind = shape.kind.upper().replace("-", "_")
        self.mirror, self.waves, self.exponent = shape.mirror, shape.waves, shape.exponent
        if shape.color is not None:
            self.coloring, self.color = "COLOR", shape.color
        if shape.color_map and shape.color_map.lower().endswith(FILE_SUFFIXES):
            self.coloring, self.color_file = "FILE", shape.color_map
        elif shape.color_map:
            self.coloring, self.color_map = "MAP", shape.color_map


def _keep_range(settings: "VolumeSettings", context: Context) -> None:
    """A range that is set by the user starts from the automatic one."""
    if settings.automatic_range:
        return
    try:
        field = live.molecule(settings.id_data, context.scene).field
    except MolumenError:
        return
    if field is not None:
        settings.set_ranges(Volume(field))


class VolumeSettings(PropertyGroup):
    """The field as a glowing, absorbing medium"""

    show: BoolProperty(name="Volume", description="Show the field as a volume")
    show_editor: BoolProperty(
        name="Editor",
        description="Drag the shapes over the field's histogram, in the 3D view",
        options=set(),
    )
    shapes: CollectionProperty(
        type=ShapeSettings, name="Shapes", description="The parts of the transfer function"
    )
    active_index: IntProperty(
        name="Active Shape", description="The shape that is being edited", min=0, options=set()
    )
    scale: EnumProperty(
        name="Scale",
        description="How magnitudes are laid out along the axes",
        items=(
            ("LINEAR", "Linear", "Even steps of value"),
            ("LOG", "Logarithmic", "Even ratios, which suits fields that decay"),
        ),
        default="LOG",
    )
    automatic_range: BoolProperty(
        name="Automatic",
        description="Fit the ranges of value and gradient to the field",
        default=True,
        update=_keep_range,
    )
    low: _magnitude("Value From", "The magnitude under which all is clear", 0.01)
    high: _magnitude("To", "The magnitude at the end of the value axis", 0.2)
    gradient_low: _magnitude("Gradient From", "Per Å, at the bottom of the gradient axis", 0.01)
    gradient_high: _magnitude("To", "Per Å, at the top of the gradient axis", 1.6)
    density: FloatProperty(
        name="Density",
        description="The extinction per Å where a shape's opacity is 1",
        default=Volume.density,
        min=0,
        max=1000,
        soft_max=50,
        step=10,
    )
    positive_color: color_property("Positive", "The color of positive values", POSITIVE)
    negative_color: color_property("Negative", "The color of negative values", NEGATIVE)
    flip: BoolProperty(
        name="Flip Sign", description="Swap the two colors; an orbital's sign is arbitrary"
    )
    lighting: EnumProperty(
        name="Lighting",
        description="How the look's lights act on the volume",
        items=(
            ("NONE", "None", "It only glows and absorbs"),
            ("DIFFUSE", "Diffuse", "It is shaded by its gradient"),
            ("SPECULAR", "Specular", "It is shaded, with highlights"),
        ),
        default="DIFFUSE",
    )
    boundary: _share("Boundary", "Thin the volume where the field is flat")
    silhouette: _share("Silhouette", "Thin the volume where it faces you, which leaves contours")
    edge: _share("Edge", "Color the volume where it is seen edge on")
    edge_color: color_property("Edge Color", "The color of edges", as_color(Volume.edge_color))
    method: EnumProperty(
        name="Method",
        description="Where the samples along a ray come from",
        items=(
            ("AUTO", "Automatic", "The cached grid, except where that would show"),
            ("EXACT", "Exact", "The basis functions at every sample, and a ray for every pixel"),
            ("GRID", "Grid", "Always the cached grid"),
        ),
    )
    quality: FloatProperty(
        name="Quality",
        description="More samples along a ray give less noise; the opacity stays the same",
        default=Volume.quality,
        min=0.25,
        max=4,
    )

    @property
    def active(self) -> ShapeSettings | None:
        return self.shapes[self.active_index] if self.active_index < len(self.shapes) else None

    def add_shape(self, shape: Shape) -> None:
        # Keyframes find a shape by its name, so they stay with it when another is removed.
        name = next(name for n in count(1) if (name := f"Shape {n}") not in self.shapes)
        added = self.shapes.add()
        added.name = name
        added.set_shape(shape)
        self.active_index = len(self.shapes) - 1

    def set_shapes(self, shapes: Iterable[Shape]) -> None:
        self.shapes.clear()
        for shape in shapes:
            self.add_shape(shape)
        self.active_index = 0

    def set_ranges(self, volume: Volume) -> None:
        transfer = volume.transfer()
        self.low, self.high = transfer.values.low, transfer.values.high
        self.gradient_low, self.gradient_high = transfer.gradients.low, transfer.gradients.high

    def set_volume(self, volume: Volume) -> None:
        self.set_shapes(volume.shapes)
        for name in VOLUME_NAMES:
            setattr(self, name, getattr(volume, name))
        for name in VOLUME_CHOICES:
            setattr(self, name, getattr(volume, name).upper())
        self.positive_color, self.negative_color = map(as_color, volume.colors)
        self.edge_color = as_color(volume.edge_color)
        self.automatic_range = volume.range is None and volume.gradient_range is None
        self.set_ranges(volume)

    def attributes(self) -> dict[str, Any]:
        ranges = (self.low, self.high), (self.gradient_low, self.gradient_high)
        return {
            "shapes": tuple(shape.shape() for shape in self.shapes),
            "range": None if self.automatic_range else _tidy(ranges[0]),
            "gradient_range": None if self.automatic_range else _tidy(ranges[1]),
            "colors": _tidy((self.positive_color[:], self.negative_color[:])),
            "edge_color": _tidy(self.edge_color[:]),
            **{name: _tidy(getattr(self, name)) for name in VOLUME_NAMES},
            **{name: getattr(self, name).lower() for name in VOLUME_CHOICES},
        }


def volume_of(molecule: Molecule) -> Volume | None:
    if (field := molecule.field) is None:
        return None
    attributes = molecule.settings.volume.attributes()
    return molecule.layer("volume", Volume, field=field, clip=molecule.clip, **attributes)


def shown_transfer(molecule: Molecule) -> Transfer | None:
    """That of the volume in the viewport, if asking for it starts no long work."""
    volume = molecule.shown("volume", Volume)
    if volume is None or not (volume.range or is_surveyed(volume.field)):
        return None
    try:
        volume.check()
    except MolumenError:  # the main panel says why
        return None
    return volume.transfer()


def _tidy(value: Any) -> Any:
    """Without the false digits of single precision, which a saved preset would show."""
    if isinstance(value, tuple):
        return tuple(map(_tidy, value))
    return float(f"{value:.6g}") if isinstance(value, float) else value
