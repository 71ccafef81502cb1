"""The top of the sidebar: what was imported, and anything that the user should know."""

from pathlib import PureWindowsPath

from bpy.types import Context, Panel, UILayout

from ..errors import MolumenError
from . import problems, storage
from .feature import Feature
from .molecule import Molecule
from .ui import MoleculePanel, SidebarPanel, active_molecule, active_object, paragraph, remark


class MOLUMEN_PT_main(SidebarPanel, Panel):
    bl_label = "Molumen"

    def draw(self, context: Context) -> None:
        layout, obj = self.layout, active_object(context)
        molecule = active_molecule(context)
        row = layout.row(align=True)
        row.operator("molumen.import_file", text="Import…", icon="IMPORT")
        row.operator_menu_enum("molumen.open_example", "name", text="Examples")
        if molecule:
            _draw_summary(context, layout, molecule)
        messages = problems.concerning(obj)
        if obj is None:
            hint = "Or drop a calculation, a grid or a simulation onto the viewport."
            paragraph(layout.column(), context, hint, dim=True)
        try:
            source = storage.load(obj).system.source if obj else ""
        except MolumenError as error:
            source, messages = "", [*messages, str(error)]
        for message in dict.fromkeys(messages):
            paragraph(layout.box(), context, _shortened(message, source), "ERROR")
        if molecule and (problem := molecule.listed.frame.problem) and str(problem) not in messages:
            paragraph(layout.box(), context, _shortened(str(problem), problem.path), "INFO")


class MOLUMEN_PT_notes(MoleculePanel, Panel):
    bl_label = "Notes from Reading"
    bl_parent_id = "MOLUMEN_PT_main"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return bool(molecule.whole.notes)

    def draw_molecule(self, context: Context, molecule: Molecule) -> None:
        for note in molecule.whole.notes:
            paragraph(self.layout, context, note)


def _draw_summary(context: Context, layout: UILayout, molecule: Molecule) -> None:
    whole, stored = molecule.whole, storage.load(molecule.obj)
    # This kind of path takes either slash, and the .blend may come from another system.
    name = PureWindowsPath(whole.system.source).name or molecule.obj.name
    layout.label(text=name, translate=False)
    counts = {"atom": len(whole.numbers), "frame": len(whole) * (len(whole) > 1)}
    facts = [f"{count:,} {word}{'s' * (count != 1)}" for word, count in counts.items() if count]
    paragraph(layout, context, ", ".join(filter(None, [whole.system.format, *facts])), dim=True)
    if len(stored) > 1 and molecule.follows_step:
        column = layout.column()
        column.use_property_split = True
        column.prop(molecule.settings, "step")
        if (energy := molecule.listed.frame.energy) is not None:
            remark(column, f"{energy:,.4f} eV".replace("-", "−"))


def _shortened(message: str, source: str) -> str:
    """The panel names the file already, and a path would fill it."""
    return message.removeprefix(f"{source}: ") if source else message


FEATURE = Feature(classes=(MOLUMEN_PT_main, MOLUMEN_PT_notes))
