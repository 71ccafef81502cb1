"""The isosurface: its settings, its layer and its panels."""

from collections.abc import Iterator
from typing import Any

from bpy.props import BoolProperty, EnumProperty, FloatProperty, PointerProperty, StringProperty
from bpy.types import Context, Object, Panel, PropertyGroup

from ..fields.enclosed import level_enclosing
from ..look.colors.color import NEGATIVE, POSITIVE
from ..look.layer import Layer
from ..look.surfaces.isosurface import Isosurface
from .color_scale import ColorScaleSettings, color_bar, draw_scale, scale_attributes
from .feature import Feature
from .field.choices import is_other_molecule, other_field, suggest_fields
from .field.settings import fit_level
from .molecule import Molecule
from .properties import color_property, factor_property
from .ui import MoleculePanel, SwitchedPanel, remark

UNSIGNED = ("DENSITY", "APPROXIMATE")


def _fit_first_level(settings: Any, context: Context) -> None:
    if not settings.is_property_set("level"):
        fit_level(settings, context)


class SurfaceSettings(ColorScaleSettings, PropertyGroup):
    """The surface on which the field has one value"""

    show: BoolProperty(
        name="Surface", description="Show the isosurface", default=True, update=_fit_first_level
    )
    level_mode: EnumProperty(
        name="Set By",
        description="How the surface's level is given",
        items=[
            ("VALUE", "Value", "As the field's value on the surface"),
            ("SHARE", "Share", "As the share of the probability that the surface encloses"),
        ],
    )
    level: FloatProperty(
        name="Level",
        description="The field's magnitude on the surface, in atomic units",
        default=0.05,
        min=1e-8,
        soft_min=0.001,
        step=0.1,
        precision=4,
    )
    share: FloatProperty(
        name="Encloses",
        description="How much of the probability, or of the density, lies inside the surface",
        default=80,
        min=0.1,
        max=99.9,
        precision=1,
        subtype="PERCENTAGE",
    )
    positive_color: color_property("Positive", "The color where the field is positive", POSITIVE)
    negative_color: color_property("Negative", "The color where the field is negative", NEGATIVE)
    flip: BoolProperty(
        name="Flip Sign", description="Swap the two colors; an orbital's sign is arbitrary"
    )
    opacity: factor_property("Opacity", "Below 1, the atoms show through the surface", 1)
    color_field: StringProperty(
        name="Field",
        description="Color the surface by this field's values, such as esp, LUMO or grid",
        search=lambda self, context, text: suggest_fields(self.color_object or self.id_data),
        search_options={"SUGGESTION"},
    )
    color_object: PointerProperty(
        name="Of",
        description="Take the coloring field from this molecule's file instead",
        type=Object,
        poll=is_other_molecule,
    )


def _has_shares(field: Any) -> bool:
    """A potential or a gradient is no amount of anything, so no surface encloses a share of it."""
    return field.kind != "ESP" and not field.gradient


def _is_set_by_share(molecule: Molecule) -> bool:
    return molecule.settings.surface.level_mode == "SHARE" and _has_shares(molecule.settings.field)


def _layers(molecule: Molecule) -> Iterator[Layer]:
    settings = molecule.settings.surface
    if not settings.show or (field := molecule.field) is None:
        return
    level = settings.level
    if _is_set_by_share(molecule):
        level = molecule.memo("level", level_enclosing, field, settings.share / 100)
    painted = settings.color_field and other_field(
        molecule, "color field", settings.color_field, settings.color_object
    )
    surface = molecule.layer(
        "surface",
        Isosurface,
        field=field,
        level=level,
        opacity=settings.opacity,
        colors=(tuple(settings.positive_color), tuple(settings.negative_color)),
        flip=settings.flip,
        clip=molecule.clip,
        color_field=painted or None,
        **scale_attributes(settings),
    )
    yield surface
    if painted:
        yield from color_bar(molecule, "surface", surface)


class MOLUMEN_PT_surface(SwitchedPanel, Panel):
    bl_label = "Surface"
    feature = "surface"

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings, field = self.layout, molecule.settings.surface, molecule.settings.field
        if _has_shares(field):
            layout.row().prop(settings, "level_mode", expand=True)
        layout.prop(settings, "share" if _is_set_by_share(molecule) else "level")
        if _is_set_by_share(molecule) and (shown := molecule.shown("surface", Isosurface)):
            remark(layout, f"Level {shown.level:.4g}")
        layout.prop(settings, "opacity")
        colors = layout.column(align=True)
        colors.active = not settings.color_field
        if field.gradient or (field.kind in UNSIGNED and not field.minus):
            colors.prop(
                settings, "negative_color" if settings.flip else "positive_color", text="Color"
            )
        else:
            colors.prop(settings, "positive_color")
            colors.prop(settings, "negative_color")
            colors.separator()
            colors.prop(settings, "flip")


class MOLUMEN_PT_surface_colors(MoleculePanel, Panel):
    bl_label = "Color by Field"
    bl_parent_id = "MOLUMEN_PT_surface"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.settings.surface.show

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings = molecule.settings.surface
        column = self.layout.column(align=True)
        column.prop(settings, "color_field", placeholder="None")
        column.prop(settings, "color_object", placeholder="This file")
        if settings.color_field:
            draw_scale(self.layout, settings)


FEATURE = Feature(
    classes=(MOLUMEN_PT_surface, MOLUMEN_PT_surface_colors),
    object_settings=SurfaceSettings,
    layers=_layers,
)
