"""The panels for simulations."""

from typing import Any

import numpy as np
from bpy.types import Context, Panel, UILayout, UIList

from ...errors import MolumenError
from ..molecule import Molecule
from ..ui import MoleculePanel, RowList, SwitchedPanel, active_molecule, paragraph, remark, together
from . import dipoles, links, picking, selections, trajectory


class MOLUMEN_UL_elements(RowList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        layout.label(text=_type_label(item.name), translate=False)
        layout.prop(item, "element", text="")


class MOLUMEN_UL_selections(RowList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        row = layout.row(align=True)
        row.prop(item, "show", text="")
        row.label(text=item.selection or "Nothing yet", translate=False)
        if item.style == "HIDE":
            row.label(icon="HIDE_ON")
        elif item.use_color:
            _swatch(row, item, "color")


class MOLUMEN_UL_glyphs(RowList, UIList):
    def draw_row(self, context: Context, layout: UILayout, item: Any, index: int) -> None:
        row = layout.row()
        row.label(text=_type_label(item.name), translate=False)
        _swatch(row, item, "color")


class SimulationPanel(MoleculePanel):
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return trajectory.is_simulation(molecule.whole)


class MOLUMEN_PT_trajectory(SimulationPanel, Panel):
    bl_label = "Trajectory"
    bl_parent_id = "MOLUMEN_PT_main"
    bl_options = set()

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, molecule.settings.particles.trajectory
        if paths := links.linked(molecule.obj):
            name = paths[0].name + (f" and {len(paths) - 1:,} more" if len(paths) > 1 else "")
            if trajectory.failure(molecule.obj) or not paths[0].is_file():
                box = layout.column()
                box.alert = True
                box.label(text=f"Cannot read {name}", icon="ERROR", translate=False)
                box.operator("molumen.link_trajectory", text="Relink…", icon="FILEBROWSER")
                layout.prop(settings, "follow")
                return
            row = layout.row(align=True)
            row.label(text=name, icon="FILE_MOVIE", translate=False)
            row.operator("molumen.link_trajectory", text="", icon="FILEBROWSER")
            row.operator("molumen.reload_trajectory", text="", icon="FILE_REFRESH")
        elif len(molecule.whole) == 1:
            layout.operator("molumen.link_trajectory", text="Open Trajectory…", icon="FILEBROWSER")
            return
        layout.prop(settings, "follow")
        if not settings.follow:
            layout.prop(molecule.settings, "step")
            remark(layout, f"of {len(molecule.whole):,}")
            return
        column = layout.column()
        together(column, settings, "start", "speed")
        together(column, settings, "smooth", "loop")
        step = round(trajectory.time_of(molecule) + 1, 2)
        row = layout.row()
        row.label(text=f"Step {step:.10g} of {len(molecule.whole):,}", translate=False)
        row.operator("molumen.fit_timeline")


class MOLUMEN_PT_selections(MoleculePanel, Panel):
    bl_label = "Selections"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return len(molecule.whole.numbers) > 0

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, ours = self.layout, molecule.settings.particles
        row = layout.row(align=True)
        row.operator("molumen.pick_atom", text="Identify", icon="EYEDROPPER")
        row.operator("molumen.pick_atom", text="Paint", icon="BRUSH_DATA").paint = True
        _swatch(row, ours, "paint_color")
        if 0 <= ours.picked_atom < len(molecule.data.numbers):
            box = layout.box()
            box.label(text=picking.title(molecule.data, ours.picked_atom), translate=False)
            facts = box.column(align=True)
            facts.scale_y, facts.active = 0.75, False
            for name, value in picking.details(molecule.data, ours.picked_atom).items():
                row = facts.split(factor=0.35)
                row.label(text=name, translate=False)
                row.label(text=value, translate=False)

        row = layout.row()
        row.template_list("MOLUMEN_UL_selections", "", ours, "rules", ours, "active_rule", rows=3)
        buttons = row.column(align=True)
        buttons.operator("molumen.add_selection", text="", icon="ADD")
        buttons.operator("molumen.remove_selection", text="", icon="REMOVE")
        if len(ours.rules) > 1:
            buttons.separator()
            for way in ("UP", "DOWN"):
                move = buttons.operator("molumen.move_selection", text="", icon=f"TRIA_{way}")
                move.direction = way
        if ours.active_rule < len(ours.rules):
            self._draw_rule(context, molecule, ours.active_rule)
        if not molecule.settings.atoms.show:
            paragraph(layout, context, "Selections change the atoms, which are hidden.", "INFO")

    def _draw_rule(self, context: Context, molecule: Molecule, index: int) -> None:
        layout, rule = self.layout, molecule.settings.particles.rules[index]
        entry = layout.column()
        entry.use_property_split = False
        entry.prop(rule, "selection", text="", placeholder="protein, resname SOL, prop z < 10")
        if rule.selection.strip():
            try:
                count = int(np.count_nonzero(selections.chosen(molecule, index)))
                remark(entry, f"{count:,} atom{'s' * (count != 1)}")
            except MolumenError as error:
                _alert(entry, context, error)
        layout.prop(rule, "style")
        row = layout.row(heading="Color")
        row.active = rule.style != "HIDE"
        row.prop(rule, "use_color", text="")
        row.prop(rule, "color", text="")


class MOLUMEN_PT_elements(SimulationPanel, Panel):
    bl_label = "Elements"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return len(molecule.settings.particles.elements) > 0

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        ours = molecule.settings.particles
        rows = min(len(ours.elements), 6)
        self.layout.template_list(
            "MOLUMEN_UL_elements", "", ours, "elements", ours, "active_element", rows=rows
        )


class MOLUMEN_PT_dipoles(SimulationPanel, SwitchedPanel, Panel):
    bl_label = "Dipoles"
    feature = "particles.dipoles"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return dipoles.has_dipoles(molecule.whole)

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings = molecule.settings.particles.dipoles
        layout = self.layout
        if dipoles.is_summed(molecule.whole):
            paragraph(layout, context, "Summed over each residue's partial charges.", "INFO")
        elif molecule.whole.frame.orientations is not None:
            layout.prop(settings, "axis")
        layout.prop(settings, "color_by")
        if settings.types:
            rows = min(len(settings.types), 5)
            layout.template_list(
                "MOLUMEN_UL_glyphs", "", settings, "types", settings, "active_type", rows=rows
            )
            glyph = settings.types[min(settings.active_type, len(settings.types) - 1)]
            together(layout, glyph, "separation", "positive_radius", "negative_radius")
            magnet = layout.column(align=True)
            magnet.prop(glyph, "magnet_radius")
            magnet.prop(glyph, "magnet_length", text="Length")
            layout.operator("molumen.reset_dipoles", icon="LOOP_BACK")


class MOLUMEN_PT_clusters(SimulationPanel, SwitchedPanel, Panel):
    bl_label = "Clusters"
    feature = "particles.clusters"

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings = molecule.settings.particles.clusters
        layout = self.layout
        together(layout, settings, "distance", "min_size")
        layout.prop(settings, "selection", placeholder="all")
        layout.prop(settings, "color")
        try:
            found = selections.clusters(molecule)
        except MolumenError as error:
            _alert(layout, context, error)
            return
        if found:
            box = layout.box().column(align=True)
            count = f"{len(found):,} cluster{'s' * (len(found) > 1)}"
            box.label(text=f"{found.sizes.sum():,} molecules in {count}", translate=False)
            largest = ", ".join(map(str, found.sizes[:5].tolist()))
            box.label(text=f"Largest: {largest}", translate=False)
        elif settings.show:
            layout.box().label(text="No clusters")


class MOLUMEN_PT_box(SimulationPanel, SwitchedPanel, Panel):
    bl_label = "Box"
    feature = "particles.box"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.whole.cell is not None

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings = molecule.settings.particles.box
        self.layout.prop(settings, "thickness")
        self.layout.prop(settings, "color")
        if (cell := molecule.data.cell) is not None:
            sides = " × ".join(f"{side:.4g}" for side in np.linalg.norm(cell, axis=1))
            remark(self.layout, f"{sides} Å")


def draw_water_button(panel: Panel, context: Context) -> None:
    """In the main panel: it is the first thing to do to a solvated protein."""
    if (molecule := active_molecule(context)) and (text := selections.solvent(molecule)):
        hide = panel.layout.operator("molumen.add_selection", text="Hide Water", icon="HIDE_ON")
        hide.selection, hide.style = text, "HIDE"


def _type_label(name: str) -> str:
    return f"Type {name}" if name.isdigit() else name


def _swatch(row: UILayout, settings: Any, name: str) -> None:
    part = row.row(align=True)
    part.ui_units_x, part.use_property_split = 1.6, False
    part.prop(settings, name, text="")


def _alert(layout: UILayout, context: Context, error: MolumenError) -> None:
    column = layout.column()
    column.alert = True
    paragraph(column, context, str(error), "ERROR")


CLASSES = (
    MOLUMEN_UL_elements,
    MOLUMEN_UL_selections,
    MOLUMEN_UL_glyphs,
    MOLUMEN_PT_trajectory,
    MOLUMEN_PT_selections,
    MOLUMEN_PT_elements,
    MOLUMEN_PT_dipoles,
    MOLUMEN_PT_clusters,
    MOLUMEN_PT_box,
)
