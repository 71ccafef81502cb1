"""The Morph panel, and the way into it."""

from typing import Any

from bpy.types import Context, Panel, UILayout, UIList

from ...dataset import Dataset
from ...errors import MolumenError
from ...fields.huckel.fitness import MOST_ATOMS as HUCKEL_ATOMS
from ...fields.morph.series import fits
from ...look.posing import Moment
from ..molecule import Molecule
from ..ui import MoleculePanel, RowList, active_molecule, paragraph
from .showing import moment_of


class MOLUMEN_UL_bonds(RowList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        row = layout.split(factor=0.45)
        row.label(text=item.name, translate=False)
        row.prop(item, "angle", text="")


class MOLUMEN_PT_morph(MoleculePanel, Panel):
    bl_label = "Morph"
    bl_parent_id = "MOLUMEN_PT_main"  # the angle is what a teacher reaches for first

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        whole = molecule.whole
        if len(whole) > 1:
            return fits(whole.system)
        return molecule.settings.morph.huckel or (_suits_huckel(whole) and not _is_solved(whole))

    def draw_header(self, context: Context) -> None:
        if (molecule := active_molecule(context)) and _can_move(molecule):
            self.layout.prop(molecule.settings.morph, "show", text="")

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        try:
            moment = moment_of(molecule)
        except MolumenError:  # the main panel says why
            moment = None
        if moment:
            self._draw_way(context, molecule, moment)
        if molecule.settings.morph.show and _can_move(molecule):
            self._draw_look(molecule)
        self._draw_huckel(context, molecule)

    def _draw_way(self, context: Context, molecule: Molecule, moment: Moment) -> None:
        layout, settings = self.layout, molecule.settings.morph
        coordinate = moment.morphs[0].coordinate
        if settings.bond:
            rows = min(len(settings.bonds), 5)
            layout.template_list(
                "MOLUMEN_UL_bonds", "", settings, "bonds", settings, "active_bond", rows=rows
            )
        if coordinate.label != coordinate.kind.title():
            layout.label(text=coordinate.label, translate=False)
        row = layout.row(align=True)
        row.use_property_split = False
        row.prop(*settings.control(coordinate), text=coordinate.kind.title())
        if settings.bond:
            row.operator("molumen.reset_bonds", text="", icon="LOOP_BACK")
        else:
            row.operator("molumen.jump_to_key", text="", icon="PREV_KEYFRAME").back = True
            row.operator("molumen.jump_to_key", text="", icon="NEXT_KEYFRAME").back = False
        layout.operator("molumen.animate_morph", icon="KEY_HLT")
        for note in dict.fromkeys(note for morph in moment.morphs for note in morph.notes):
            if not settings.bond:  # `_draw_huckel` says the same
                paragraph(layout, context, note, "INFO")

    def _draw_look(self, molecule: Molecule) -> None:
        layout, settings, volume = self.layout, molecule.settings.morph, molecule.settings.volume
        row = layout.row(align=True)
        surface = molecule.settings.surface.show and not volume.show
        row.operator("molumen.set_morph_style", text="Surface", depress=surface).cloud = False
        row.operator("molumen.set_morph_style", text="Cloud", depress=volume.show).cloud = True
        if volume.show and [shape.kind for shape in volume.shapes] == ["POWER"]:
            column = layout.column(align=True)
            column.prop(volume, "density", text="Opacity k₁")
            column.prop(volume.shapes[0], "exponent", text="Exponent k₂")
        layout.row().prop(settings, "follow", expand=True)
        for heading, switch, choice in (
            ("Beside It", "side_by_side", "second"),
            ("Plot", "plot", "plot_corner"),
        ):
            row = layout.row(heading=heading, align=True)
            row.prop(settings, switch, text="")
            part = row.row()
            part.active = getattr(settings, switch)
            part.prop(settings, choice, text="")
        layout.prop(settings, "captions")

    def _draw_huckel(self, context: Context, molecule: Molecule) -> None:
        layout, settings, whole = self.layout, molecule.settings.morph, molecule.whole
        if settings.huckel:
            layout.separator()
            layout.prop(settings, "huckel")
            layout.prop(settings, "charge")
            text = "These orbitals are approximate."
            text += " No bond can turn." * (len(whole) == 1 and not settings.bonds)
            paragraph(layout, context, text, "ERROR")
        elif _suits_huckel(whole) and not _is_solved(whole):
            text = "Approximate Orbitals (Hückel)"
            layout.operator("molumen.add_huckel", text=text, icon="ORIENTATION_GIMBAL")


class MOLUMEN_PT_turn_bonds(MoleculePanel, Panel):
    bl_label = "Turn Bonds"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        whole, huckel = molecule.whole, molecule.settings.morph.huckel
        return len(whole) == 1 and not huckel and _suits_huckel(whole) and _is_solved(whole)

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        text = "The file holds one geometry. Approximate orbitals can follow any other."
        paragraph(self.layout, context, text, dim=True)
        self.layout.operator("molumen.add_huckel", icon="ORIENTATION_GIMBAL")


def _suits_huckel(data: Dataset) -> bool:
    return 0 < len(data.numbers) <= HUCKEL_ATOMS and bool(data.numbers.all())


def _is_solved(data: Dataset) -> bool:
    frames = data.system.frames
    if not isinstance(frames, tuple):  # a trajectory stays on disk
        return False
    return all(frame.wavefunction or frame.grids for frame in frames)


def _can_move(molecule: Molecule) -> bool:
    return len(molecule.whole) > 1 or molecule.settings.morph.bond is not None


CLASSES = (MOLUMEN_UL_bonds, MOLUMEN_PT_morph, MOLUMEN_PT_turn_bonds)
