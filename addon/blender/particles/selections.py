"""Atoms that are coloured, hidden or restyled: by a selection, or for being in a cluster."""

from bpy.props import EnumProperty, StringProperty
from bpy.types import Operator

from ...dataset import Dataset
from ...errors import MolumenError
from ...look.particles.atoms import Rule
from ...look.particles.coloring import CATEGORY_COLORS
from ...model.clusters import Clusters
from ...model.units import Bools
from ..molecule import Molecule
from ..operators import MoleculeOperator
from ..properties import plain_choice
from .settings import STYLES

WATERS = {"HOH", "H2O", "WAT", "SOL", "TIP3", "TIP4", "TIP5", "T3P", "T4P", "SPC", "SPCE", "OPC"}


def show(molecule: Molecule) -> None:
    """A bad selection is reported, and the others still apply."""
    ours, rules, errors = molecule.settings.particles, [], []
    for index, row in enumerate(ours.rules):
        if row.show and row.selection.strip():
            try:
                chosen(molecule, index)
            except MolumenError as error:
                errors.append(error)
                continue
            color = tuple(row.color) if row.use_color else None
            style = None if row.style in ("KEEP", "HIDE") else plain_choice(row.style)
            rules.append(Rule(row.selection, color, style, hide=row.style == "HIDE"))
    try:
        if found := clusters(molecule):
            rules.append(molecule.memo("highlight", _highlight, found, tuple(ours.clusters.color)))
    except MolumenError as error:
        errors.append(error)
    if rules:
        molecule.options["atoms"]["rules"] = tuple(rules)
    if errors:
        raise errors[0]


def chosen(molecule: Molecule, index: int) -> Bools:
    text = molecule.settings.particles.rules[index].selection
    return molecule.memo(("selection", index), Dataset.select, molecule.data, text)


def clusters(molecule: Molecule) -> Clusters | None:
    settings = molecule.settings.particles.clusters
    if not settings.show:
        return None
    criterion = settings.distance, settings.min_size, settings.selection.strip() or "all"
    return molecule.memo("clusters", Dataset.clusters, molecule.data, *criterion)


def solvent(molecule: Molecule) -> str:
    """A selection of the water around a solute, unless the object has that selection already."""
    if "residue" not in molecule.whole.atoms.attributes:
        return ""
    names = set(molecule.whole.categories("residue").labels)
    text = f"resname {' '.join(sorted(names & WATERS))}"
    is_new = all(rule.selection != text for rule in molecule.settings.particles.rules)
    return text if is_new and names & WATERS and names - WATERS else ""


def _highlight(found: Clusters, color: tuple[float, ...]) -> Rule:
    return Rule(found.members, color)


class MOLUMEN_OT_add_selection(MoleculeOperator, Operator):
    """Add a selection of atoms to color, hide or restyle"""

    bl_idname = "molumen.add_selection"
    bl_label = "Add Selection"

    selection: StringProperty(
        name="Selection", description="Atoms in MDAnalysis's language", options={"SKIP_SAVE"}
    )
    style: EnumProperty(
        name="Style", description="How to draw these atoms", items=STYLES, options={"SKIP_SAVE"}
    )

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.particles
        rule = settings.rules.add()
        rule.selection, rule.style = self.selection, self.style
        rule.color = CATEGORY_COLORS[len(settings.rules) % len(CATEGORY_COLORS)]
        settings.active_rule = len(settings.rules) - 1


class MOLUMEN_OT_remove_selection(MoleculeOperator, Operator):
    """Remove this selection"""

    bl_idname = "molumen.remove_selection"
    bl_label = "Remove Selection"

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.particles
        if settings.active_rule < len(settings.rules):
            settings.rules.remove(settings.active_rule)
            settings.active_rule = min(settings.active_rule, len(settings.rules) - 1)


class MOLUMEN_OT_move_selection(MoleculeOperator, Operator):
    """Move this selection in the list, where later ones override earlier ones"""

    bl_idname = "molumen.move_selection"
    bl_label = "Move Selection"

    direction: EnumProperty(
        name="Direction",
        description="Which way to move it",
        items=(("UP", "Up", "Apply it earlier"), ("DOWN", "Down", "Apply it later")),
    )

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings.particles
        place = settings.active_rule + (1 if self.direction == "DOWN" else -1)
        if 0 <= place < len(settings.rules):
            settings.rules.move(settings.active_rule, place)
            settings.active_rule = place


CLASSES = (MOLUMEN_OT_add_selection, MOLUMEN_OT_remove_selection, MOLUMEN_OT_move_selection)
