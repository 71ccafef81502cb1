"""Simulations: trajectories, the box, elements, selections, picking, dipoles and clusters."""

from collections.abc import Iterator

import numpy as np
from bpy.types import Object

from ...dataset import Dataset
from ...look.layer import Layer
from ...look.particles.cell import THICKNESS, CellLayer
from ..feature import Feature
from ..molecule import Molecule
from . import dipoles, links, panels, picking, selections, settings, trajectory

# Their cell is a crystal's, around only a part of its content.
_CRYSTAL_FORMATS = ("PDB", "mmCIF", "MOL2")


def _imported(obj: Object, data: Dataset) -> None:
    ours = obj.molumen.particles
    if not trajectory.is_simulation(data):
        return
    trajectory.set_up(obj, data)
    dipoles.set_up(ours, data)
    ours.box.show = data.cell is not None and (
        len(data) > 1 or data.system.format not in _CRYSTAL_FORMATS
    )
    obj.molumen.atoms.show = not ours.dipoles.show
    if not data.numbers.any() and data.atoms.bonds is None:  # beads have no sticks to show
        obj.molumen.atoms.style = "CPK"


def _show(molecule: Molecule) -> None:
    try:
        trajectory.show(molecule)
    finally:  # the stored frame of a lost trajectory keeps its colours
        selections.show(molecule)


def _layers(molecule: Molecule) -> Iterator[Layer]:
    box = molecule.settings.particles.box
    if box.show and molecule.data.cell is not None:
        radius = box.thickness * THICKNESS * float(np.linalg.norm(molecule.data.cell))
        yield molecule.layer(
            "box", CellLayer, data=molecule.data, radius=radius, color=tuple(box.color)
        )
    if molecule.settings.particles.dipoles.show:
        yield dipoles.layer(molecule)


FEATURE = Feature(
    classes=(
        *settings.CLASSES,
        *trajectory.CLASSES,
        *selections.CLASSES,
        *picking.CLASSES,
        *dipoles.CLASSES,
        *panels.CLASSES,
    ),
    object_settings=settings.ParticleSettings,
    menus=[("MOLUMEN_PT_main", panels.draw_water_button)],
    handlers=links.HANDLERS,
    imported=_imported,
    dataset=trajectory.whole,
    show=_show,
    layers=_layers,
)
