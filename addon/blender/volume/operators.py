"""Adding and removing shapes, and loading and saving presets."""

from typing import Any

from bpy.props import EnumProperty
from bpy.types import Context, Menu, Operator

from ...errors import UsageError
from ...look.presets import bundled_presets
from ...look.volumes.transfer import Shape
from ...look.volumes.volume import MOST_SHAPES, Volume
from ..molecule import Molecule
from ..operators import MoleculeOperator
from ..presets import PresetLoader, PresetSaver, draw_menu
from ..properties import plain_choice
from ..ui import active_molecule
from .settings import volume_of
from .shape import KINDS


class MOLUMEN_OT_add_shape(MoleculeOperator, Operator):
    """Add a shape to the transfer function"""

    bl_idname = "molumen.add_shape"
    bl_label = "Add Shape"

    kind: EnumProperty(
        name="Shape",
        description="How opacity varies across it",
        items=(*KINDS, ("SURFACE", "Isosurface", "A spike at one value", "SHADING_SOLID", 6)),
        default="GAUSSIAN",
    )

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.volume
        if len(settings.shapes) >= MOST_SHAPES:
            raise UsageError(f"A volume holds {MOST_SHAPES} shapes at most. Remove one first.")
        if self.kind == "SURFACE":
            settings.add_shape(Shape(width=0.0))
        else:
            width = 0.8 if self.kind in ("SINUSOIDAL", "POWER") else Shape.width
            settings.add_shape(Shape(plain_choice(self.kind), width=width))


class MOLUMEN_OT_remove_shape(MoleculeOperator, Operator):
    """Remove the active shape from the transfer function"""

    bl_idname = "molumen.remove_shape"
    bl_label = "Remove Shape"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.settings.volume.active is not None

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.volume
        settings.remove_shape(settings.active_shape)


class MOLUMEN_OT_load_volume_preset(PresetLoader, MoleculeOperator, Operator):
    """Take the volume's settings from a preset file"""

    bl_idname = "molumen.load_volume_preset"
    bl_label = "Load Volume Preset"
    table = "volume"

    def act(self, molecule: Molecule) -> None:
        preset = self.read()
        volume = Volume(_shown(molecule.field))
        preset.apply([volume])
        molecule.settings.volume.set_volume(volume)
        molecule.settings.volume.show = True
        kind, _, widths = (preset.field or "").partition("(")
        if kind == "approximate-density":  # its range holds only for these widths
            molecule.settings.field.widths = widths.removesuffix(")")
        if others := [f"[{name}]" for name in preset.tables if name not in ("volume", "field")]:
            self.report({"INFO"}, f"Only its volume was taken, not {', '.join(others)}")


class MOLUMEN_OT_save_volume_preset(PresetSaver, MoleculeOperator, Operator):
    """Save the volume's settings as a file that others can load"""

    bl_idname = "molumen.save_volume_preset"
    bl_label = "Save Volume Preset"
    table = "volume"

    def act(self, molecule: Molecule) -> None:
        volume = _shown(volume_of(molecule))
        volume.check()
        self.save(volume)


class MOLUMEN_MT_volume_presets(Menu):
    """Ready transfer functions and styles"""

    bl_label = "Presets"

    def draw(self, context: Context) -> None:
        molecule = active_molecule(context)
        shown = molecule.field_name if molecule else ""
        suited = [
            name
            for name, preset in bundled_presets("volume").items()
            if shown.startswith((preset.field or "").partition("(")[0])
        ]
        draw_menu(self.layout, "volume", suited)


def _shown(thing: Any) -> Any:
    if thing is None:
        raise UsageError("This molecule shows no field. Choose an orbital or a field first.")
    return thing


CLASSES = (
    MOLUMEN_OT_add_shape,
    MOLUMEN_OT_remove_shape,
    MOLUMEN_OT_load_volume_preset,
    MOLUMEN_OT_save_volume_preset,
    MOLUMEN_MT_volume_presets,
)
