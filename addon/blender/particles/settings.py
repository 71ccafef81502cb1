"""What the .blend keeps about a simulation, on `obj.molumen.particles`."""

from typing import Any

from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Context, PropertyGroup

from ...model.elements import NAMES, SYMBOLS
from ..properties import color_property

STYLES = (
    ("KEEP", "Unchanged", "Keep the style that these atoms have", "BLANK1", 0),
    ("HIDE", "Hidden", "Hide these atoms and their bonds", "HIDE_ON", 1),
    ("BALL_AND_STICK", "Ball and Stick", "Small balls joined by sticks", "PARTICLES", 2),
    ("CPK", "Space Filling", "Spheres of the van der Waals radius", "SHADING_SOLID", 3),
    ("STICKS", "Sticks", "Only the bonds", "IPO_LINEAR", 4),
)
AXES = (
    ("FILE", "As Read", "The file's dipoles, or each molecule's z axis where it gives none"),
    *((axis, axis, f"Along each molecule's own {axis.lower()} axis") for axis in "XYZ"),
)


def _length(name: str, description: str, default: float = 0) -> Any:
    return FloatProperty(
        name=name, description=f"{description}, in Å", default=default, min=0, soft_max=20, step=5
    )


def _elements(settings: PropertyGroup, context: Context, text: str) -> list[tuple[str, str]]:
    return [
        ("X", "A bead, of no element"),
        *zip(SYMBOLS[1:].tolist(), NAMES[1:].tolist(), strict=True),
    ]


def _color_choices(settings: PropertyGroup, context: Context, text: str) -> list[str]:
    from .dipoles import attribute_names

    return attribute_names(context)


def _list_glyph_types(settings: PropertyGroup, context: Context) -> None:
    from .dipoles import list_missing_types

    list_missing_types(settings.id_data, context.scene)


class FileSettings(PropertyGroup):
    path: StringProperty(
        name="File",
        description="The trajectory's file, relative to the .blend once that is saved",
        subtype="FILE_PATH",
        options={"PATH_SUPPORTS_BLEND_RELATIVE"},
    )
    last_place: StringProperty(
        name="Last Place", description="The file's full path, for when only the .blend has moved"
    )


class TrajectorySettings(PropertyGroup):
    files: CollectionProperty(
        type=FileSettings, name="Files", description="Where the frames are read from, in order"
    )
    follow: BoolProperty(
        name="Follow Timeline", description="Let the scene's frame choose the trajectory's step"
    )
    start: IntProperty(
        name="Start Frame", description="The scene's frame that shows the first step", default=1
    )
    speed: FloatProperty(
        name="Speed",
        description="Steps of the trajectory for each frame of the scene",
        default=1,
        min=0,
        soft_max=20,
        precision=3,
    )
    smooth: BoolProperty(
        name="Smooth",
        description="Move and turn the particles between steps, the short way through the box",
        default=True,
    )
    loop: BoolProperty(name="Loop", description="Start again after the last step")


class BoxSettings(PropertyGroup):
    show: BoolProperty(name="Box", description="Show the edges of the periodic box")
    thickness: FloatProperty(
        name="Thickness", description="Scales the edges' radius", default=1, min=0, soft_max=10
    )
    color: color_property("Color", "The color of the box's edges", (0.45, 0.47, 0.5))


class ElementSettings(PropertyGroup):
    element: StringProperty(
        name="Element",
        description="The element of this type's atoms, or X to draw them as beads",
        search=_elements,
    )
    as_read: StringProperty(name="As Read", description="The element that was read or guessed")


class RuleSettings(PropertyGroup):
    show: BoolProperty(name="Enabled", description="Apply this selection", default=True)
    selection: StringProperty(
        name="Selection",
        description=(
            "Atoms in MDAnalysis's language, such as: protein, resname SOL, "
            "resid 1:20 and not element H, around 5 resname LIG, prop z < 10"
        ),
    )
    style: EnumProperty(name="Style", description="How to draw these atoms", items=STYLES)
    use_color: BoolProperty(
        name="Recolor", description="Give these atoms a color of their own", default=True
    )
    color: color_property("Color", "The color of these atoms", (0.95, 0.72, 0.1))


class GlyphSettings(PropertyGroup):
    color: color_property("Color", "The color of this type's spheres", (0.8, 0.8, 0.8))
    separation: _length("Separation", "The distance between the two spheres' centers")
    positive_radius: _length("Radius at +", "The radius of the sphere at the positive end")
    negative_radius: _length("Radius at −", "The radius of the sphere at the negative end")
    magnet_radius: _length("Magnet Radius", "The radius of the bar magnet")
    magnet_length: _length("Magnet Length", "The length of the bar magnet, which 0 hides")


class DipoleSettings(PropertyGroup):
    show: BoolProperty(
        name="Dipoles",
        description="Draw each molecule as two spheres and a magnet, red at its positive end",
        update=_list_glyph_types,
    )
    axis: EnumProperty(name="Axis", description="Where a molecule's dipole points", items=AXES)
    color_by: StringProperty(
        name="Color By",
        description="The value of each molecule that colors its spheres",
        default="type",
        search=_color_choices,
    )
    types: CollectionProperty(
        type=GlyphSettings, name="Types", description="The glyph of each type of molecule"
    )
    active_type: IntProperty(name="Type", description="The type whose sizes are shown", min=0)


class ClusterSettings(PropertyGroup):
    show: BoolProperty(name="Clusters", description="Find, highlight and count clusters")
    distance: FloatProperty(
        name="Distance",
        description="Molecules this close, in Å, are in one cluster, also across the box",
        default=3.5,
        min=0.001,
        soft_max=15,
        step=5,
    )
    min_size: IntProperty(
        name="Least Size", description="The fewest molecules that count", default=5, min=1
    )
    selection: StringProperty(
        name="Among",
        description="The atoms whose distances count, such as: name OW. All, if it is empty",
    )
    color: color_property("Color", "The color of the molecules in clusters", (0.72, 0.36, 0.95))


class ParticleSettings(PropertyGroup):
    """Trajectories, selections, dipoles and clusters"""

    trajectory: PointerProperty(
        type=TrajectorySettings, name="Trajectory", description="How the frames play"
    )
    box: PointerProperty(type=BoxSettings, name="Box", description="The periodic box")
    elements: CollectionProperty(
        type=ElementSettings, name="Elements", description="The element of each type"
    )
    active_element: IntProperty(name="Type", description="A type of the simulation's", min=0)
    rules: CollectionProperty(
        type=RuleSettings, name="Selections", description="Later ones override earlier ones"
    )
    active_rule: IntProperty(name="Selection", description="The selection being edited", min=0)
    picked_atom: IntProperty(
        name="Picked Atom", description="The index of the last atom clicked", default=-1, min=-1
    )
    paint_color: color_property("Paint", "The color that clicked atoms get", (0.95, 0.72, 0.1))
    dipoles: PointerProperty(type=DipoleSettings, name="Dipoles", description="Dipole glyphs")
    clusters: PointerProperty(type=ClusterSettings, name="Clusters", description="Clusters")


CLASSES = (
    FileSettings,
    TrajectorySettings,
    BoxSettings,
    ElementSettings,
    RuleSettings,
    GlyphSettings,
    DipoleSettings,
    ClusterSettings,
)
