"""A `Volume` as Blender's properties, and back."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
)
from bpy.types import AnimData, Context, PropertyGroup
from bpy_extras.anim_utils import action_get_channelbag_for_slot

from ...errors import MolumenError
from ...fields.base import Field
from ...look.colors.color import NEGATIVE, POSITIVE, as_color
from ...look.presets import default_preset, read_preset
from ...look.survey import is_at_hand
from ...look.volumes.transfer import Shape, Transfer
from ...look.volumes.volume import Volume
from ..molecule import Molecule
from ..properties import color_property, factor_property, identifier_of, plain_choice, tidy
from ..stage import live
from .shape import ShapeSettings

# Attributes that have a property of the same name and meaning.
VOLUME_NAMES = ("density", "flip", "boundary", "silhouette", "edge", "quality")
VOLUME_CHOICES = ("scale", "lighting", "method", "filter")


def _magnitude(name: str, description: str, default: float) -> Any:
    return FloatProperty(
        name=name, description=description, default=default, min=0, step=0.1, precision=4
    )


def _keep_range(settings: "VolumeSettings", context: Context) -> None:
    """A range that is set by the user starts from the automatic one."""
    if not settings.automatic_range and (field := _field(settings, context)):
        settings.set_ranges(Volume(field))


def _suit_field(settings: "VolumeSettings", context: Context) -> None:
    owner = settings.id_data.molumen
    if settings.show and owner.field.kind == "APPROXIMATE" and owner.atoms.style == "CPK":
        owner.atoms.style = "BALL_AND_STICK"  # full spheres would hide all of the density
    untouched = not settings.is_property_set("density") and len(settings.shapes) <= 1
    field = _field(settings, context) if settings.show and untouched else None
    if field and (preset := default_preset(field)):
        settings.set_volume(Volume(field, **read_preset(preset).tables["volume"]))


def _keyed(animation: AnimData) -> list[Any]:
    if animation.action is None or animation.action_slot is None:
        return []
    bag = action_get_channelbag_for_slot(animation.action, animation.action_slot)
    return [bag.fcurves] if bag else []


def _field(settings: "VolumeSettings", context: Context) -> Field | None:
    try:
        return live.molecule(settings.id_data, context.scene).field
    except MolumenError:  # the main panel says why
        return None


class VolumeSettings(PropertyGroup):
    """The field as a glowing, absorbing medium"""

    show: BoolProperty(name="Volume", description="Show the field as a volume", update=_suit_field)
    show_editor: BoolProperty(
        name="Editor",
        description="Drag the shapes over the field's histogram, in the 3D view",
        options=set(),
    )
    shapes: CollectionProperty(
        type=ShapeSettings, name="Shapes", description="The parts of the transfer function"
    )
    active_shape: IntProperty(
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
    boundary: factor_property("Boundary", "Thin the volume where the field is flat")
    silhouette: factor_property(
        "Silhouette", "Thin the volume where it faces you, which leaves contours"
    )
    edge: factor_property("Edge", "Color the volume where it is seen edge on")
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
    filter: EnumProperty(
        name="Filter",
        description="How the approximate density's grid is interpolated",
        items=(
            ("LINEAR", "Linear", "The quickest, with facets"),
            ("B_SPLINE", "B-Spline", "The smoothest; it rounds peaks off a little"),
            ("CATMULL_ROM", "Catmull-Rom", "Smooth, and through the grid's own values"),
        ),
        default="B_SPLINE",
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
        return self.shapes[self.active_shape] if self.active_shape < len(self.shapes) else None

    def add_shape(self, shape: Shape) -> None:
        name = next(name for n in count(1) if (name := f"Shape {n}") not in self.shapes)
        added = self.shapes.add()
        added.name = name
        added.set_shape(shape)
        self.active_shape = len(self.shapes) - 1

    def remove_shape(self, index: int) -> None:
        """Keyframes and drivers find a shape by its place in the list, so they must move up too."""
        paths = [f"{shape.path_from_id()}." for shape in self.shapes]
        animation = self.id_data.animation_data
        for curves in (*_keyed(animation), animation.drivers) if animation else ():
            for curve in list(curves):
                path, dot, name = curve.data_path.rpartition(".")
                place = paths.index(path + dot) if path + dot in paths else -1
                if place == index:
                    curves.remove(curve)
                elif place > index:
                    curve.data_path = paths[place - 1] + name
        self.shapes.remove(index)
        self.active_shape = max(index - 1, 0)

    def set_shapes(self, shapes: Iterable[Shape]) -> None:
        self.shapes.clear()
        for shape in shapes:
            self.add_shape(shape)
        self.active_shape = 0

    def set_ranges(self, volume: Volume) -> None:
        transfer = volume.transfer()
        self.low, self.high = transfer.values.low, transfer.values.high
        self.gradient_low, self.gradient_high = transfer.gradients.low, transfer.gradients.high

    def set_volume(self, volume: Volume) -> None:
        self.set_shapes(volume.shapes)
        for name in VOLUME_NAMES:
            setattr(self, name, getattr(volume, name))
        for name in VOLUME_CHOICES:
            setattr(self, name, identifier_of(getattr(volume, name)))
        self.positive_color, self.negative_color = map(as_color, volume.colors)
        self.edge_color = as_color(volume.edge_color)
        self.automatic_range = volume.range is None and volume.gradient_range is None
        self.set_ranges(volume)

    def attributes(self) -> dict[str, Any]:
        ranges = (self.low, self.high), (self.gradient_low, self.gradient_high)
        return {
            "shapes": tuple(shape.shape() for shape in self.shapes),
            "range": None if self.automatic_range else tidy(ranges[0]),
            "gradient_range": None if self.automatic_range else tidy(ranges[1]),
            "colors": tidy((self.positive_color[:], self.negative_color[:])),
            "edge_color": tidy(self.edge_color[:]),
            **{name: tidy(getattr(self, name)) for name in VOLUME_NAMES},
            **{name: plain_choice(getattr(self, name)) for name in VOLUME_CHOICES},
        }


def volume_of(molecule: Molecule) -> Volume | None:
    if (field := molecule.field) is None:
        return None
    attributes = molecule.settings.volume.attributes()
    return molecule.layer("volume", Volume, field=field, clip=molecule.clip, **attributes)


def shown_transfer(molecule: Molecule) -> Transfer | None:
    """That of the volume in the viewport, if asking for it starts no long work."""
    volume = molecule.shown("volume", Volume)
    if volume is None or not (volume.range or is_at_hand(volume.field)):
        return None
    try:
        volume.check()
    except MolumenError:  # the main panel says why
        return None
    return volume.transfer()
