"""The Field panel."""

from typing import Any

from bpy.types import Context, Panel, UILayout

from ...model.wavefunction import Wavefunction
from .. import problems, storage
from ..molecule import Molecule
from ..ui import MoleculePanel, columns, paragraph
from .lists import ORBITAL_COLUMNS, listed_order, rows_for

ROWS = 7

_scrolled: set[tuple[int, str]] = (
    set()
)  # the orbital lists that have been drawn, by region and name


class MOLUMEN_PT_field(MoleculePanel, Panel):
    bl_label = "Field"

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        layout, settings = self.layout, molecule.settings.field
        wide = layout.column()
        wide.use_property_split = False
        wide.prop(settings, "kind", text="")
        kind, wavefunction = settings.kind, molecule.listed.frame.wavefunction
        if kind == "ORBITAL" and wavefunction:
            _draw_orbitals(context, wide, settings, wavefunction)
            _draw_number(layout, settings, wavefunction)
        elif kind == "ATOMIC" and wavefunction:
            rows = rows_for(context, len(wavefunction.basis))
            active = settings, "atomic_orbital_row"
            wide.template_list("MOLUMEN_UL_atomic_orbitals", "", *rows, *active, rows=ROWS)
            layout.prop(settings, "atomic_orbitals")
            wide = layout.column()
            wide.use_property_split = False
            wide.prop(settings, "weighted")
            if settings.weighted:
                _draw_number(layout, settings, wavefunction)
        elif kind == "GRID":
            if len(molecule.listed.frame.grids) > 1:
                layout.prop(settings, "grid")
            layout.prop(settings, "filter")
        elif kind == "APPROXIMATE" and _is_shown(molecule):
            layout.prop(settings, "widths", placeholder="From radii")
        if wavefunction and wavefunction.approximate and kind != "APPROXIMATE":
            paragraph(layout, context, f"Approximate: {wavefunction.approximate}", "INFO")
        if not _is_shown(molecule):
            paragraph(layout, context, "Tick Surface, Volume or Slice to see it.", dim=True)


class MOLUMEN_PT_field_derived(MoleculePanel, Panel):
    bl_label = "Difference and Gradient"
    bl_parent_id = "MOLUMEN_PT_field"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return _is_shown(molecule)

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        settings = molecule.settings.field
        column = self.layout.column(align=True)
        column.prop(settings, "minus", placeholder="Nothing")
        column.prop(settings, "minus_object", placeholder="This file")
        self.layout.prop(settings, "gradient", text="Gradient")


def _is_shown(molecule: Molecule) -> bool:
    settings = molecule.settings
    return settings.surface.show or settings.volume.show or settings.slice.show


def _draw_orbitals(
    context: Context, layout: UILayout, settings: Any, wavefunction: Wavefunction
) -> None:
    heading = layout.row()
    heading.active, heading.scale_y = False, 0.8
    heading.separator(factor=0.4)
    columns(heading, ("No.", "", "eV", "Occ."), ORBITAL_COLUMNS)
    heading.separator(factor=2.4 if len(wavefunction.orbitals) > ROWS else 0.4)
    rows = rows_for(context, len(wavefunction.orbitals))
    name = storage.token(settings.id_data)[:8]  # each file's list scrolls by itself
    active = _active_row(context, name, settings, wavefunction)
    layout.template_list("MOLUMEN_UL_orbitals", name, *rows, *active, rows=ROWS)
    buttons = layout.grid_flow(row_major=True, columns=4, even_columns=True, align=True)
    for which, text, icon in (
        ("PREVIOUS", "", "TRIA_UP"),
        ("HOMO", "HOMO", "NONE"),
        ("LUMO", "LUMO", "NONE"),
        ("NEXT", "", "TRIA_DOWN"),
    ):
        buttons.operator("molumen.go_to_orbital", text=text, icon=icon).which = which


def _active_row(
    context: Context, name: str, settings: Any, wavefunction: Wavefunction
) -> tuple[Any, str]:
    """The property that holds the list's active row.

    Blender scrolls only until that row is the last in sight, which would hide the LUMO. So a new
    list is drawn once with a later row in its place.
    """
    key = context.region.as_pointer(), name
    if key in _scrolled or settings.orbital_row < 0:
        return settings, "orbital_row"
    _scrolled.add(key)
    order = listed_order(wavefunction.orbitals)
    later = min(order.index(settings.orbital_row) + ROWS // 2, len(order) - 1)
    context.window_manager.molumen_row = order[later]
    problems.redraw_soon()
    return context.window_manager, "molumen_row"


def _draw_number(layout: UILayout, settings: Any, wavefunction: Wavefunction) -> None:
    layout.prop(settings, "orbital")
    if wavefunction.kind == "unrestricted":
        layout.row().prop(settings, "spin", expand=True)


CLASSES = (MOLUMEN_PT_field, MOLUMEN_PT_field_derived)
