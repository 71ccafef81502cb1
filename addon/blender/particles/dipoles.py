"""Dipole glyphs: of the file's own particles, or summed over each residue."""

from contextlib import suppress
from typing import Any

import numpy as np
from bpy.types import Context, Object, Operator, Scene

from ...dataset import Dataset
from ...errors import MolumenError
from ...look.particles.coloring import CATEGORY_COLORS
from ...look.particles.dipoles import DipolesLayer, GlyphSizes
from ...model.clusters import Clusters
from ...model.system import Atoms
from ...model.units import Bools, Ints
from ..molecule import Molecule
from ..operators import MoleculeOperator
from ..stage import live
from ..ui import active_molecule
from . import selections, trajectory

_MOST_TYPES = 200
_STILLINGER = 3.0  # radii: the usual criterion for a cluster is 1.5 σ


def is_summed(data: Dataset) -> bool:
    names = data.attribute_names
    return data.dipoles is None and "charge" in names and "resindex" in names


def has_dipoles(data: Dataset) -> bool:
    return data.dipoles is not None or is_summed(data)


def set_up(ours: Any, data: Dataset) -> None:
    if not data.numbers.any() and "radius" in data.atoms.attributes:
        radius = float(data.attribute("radius").max())
        ours.clusters.distance = float(f"{_STILLINGER * radius:.3g}")
    if data.dipoles is not None and not data.numbers.any():
        _list_types(ours.dipoles, data)
        ours.dipoles.show = True


def particles(molecule: Molecule) -> Dataset:
    """What the glyphs stand for, at this moment."""
    if not is_summed(molecule.whole):
        return molecule.data
    if molecule.data is trajectory.first_frame(molecule.obj):
        return molecule.memo("residues", Dataset.residue_dipoles, molecule.data)
    residues = molecule.memo("residues", Dataset.residue_dipoles, molecule.whole)
    return molecule.memo("glyphs", Dataset.at, residues, trajectory.time_of(molecule))


def layer(molecule: Molecule) -> DipolesLayer:
    ours, data = molecule.settings.particles, particles(molecule)
    types = {
        row.name: GlyphSizes(
            row.separation,
            (row.positive_radius, row.negative_radius),
            row.magnet_radius,
            row.magnet_length,
            tuple(row.color),
        )
        for row in ours.dipoles.types
        if row.name in data.dipole_models
    }
    found = None
    with suppress(MolumenError):  # `selections.show` has reported it
        found = selections.clusters(molecule)
    owners = molecule.data.atoms if is_summed(molecule.whole) else None
    return molecule.layer(
        "dipoles",
        DipolesLayer,
        data=data,
        types=types,
        color_by=ours.dipoles.color_by or "type",
        highlight=molecule.memo("members", _members, found, owners) if found else None,
        highlight_color=tuple(ours.clusters.color),
        clip=molecule.clip,
    )


def first_atoms(atoms: Atoms) -> Ints:
    """Of each residue, in the order of the summed dipoles."""
    return np.unique(atoms.attributes["resindex"], return_index=True)[1]


def _members(found: Clusters, summed: Atoms | None) -> Bools:
    return found.members if summed is None else found.members[first_atoms(summed)]


def attribute_names(context: Context) -> list[str]:
    with suppress(MolumenError):
        if molecule := active_molecule(context):
            return list(particles(molecule).attribute_names)
    return []


def list_missing_types(obj: Object, scene: Scene) -> None:
    """Summing residues takes time, so their types are listed only once they are shown."""
    settings = obj.molumen.particles.dipoles
    if settings.show and not settings.types:
        with suppress(MolumenError):  # drawing will report it
            _list_types(settings, particles(live.molecule(obj, scene)))


def _list_types(settings: Any, data: Dataset) -> None:
    settings.types.clear()
    for index, (label, model) in enumerate(list(data.dipole_models.items())[:_MOST_TYPES]):
        row = settings.types.add()
        row.name, row.color = label, CATEGORY_COLORS[index % len(CATEGORY_COLORS)]
        row.separation, (row.positive_radius, row.negative_radius) = model.separation, model.radii
        row.magnet_radius, row.magnet_length = model.magnet_radius, model.magnet_length


class MOLUMEN_OT_reset_dipoles(MoleculeOperator, Operator):
    """Take every type's sizes from the file's model again"""

    bl_idname = "molumen.reset_dipoles"
    bl_label = "Reset Sizes"

    def act(self, molecule: Molecule) -> None:
        _list_types(molecule.settings.particles.dipoles, particles(molecule))


CLASSES = (MOLUMEN_OT_reset_dipoles,)
