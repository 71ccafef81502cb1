"""A ring around each bond that can turn, to drag it by."""

from functools import partial
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Gizmo, GizmoGroup
from mathutils import Matrix, Vector

from ...errors import MolumenError
from ...model.units import Floats
from ..molecule import Molecule
from ..ui import active_molecule, active_object
from .showing import moment_of

MOST_RINGS = 40
ACTIVE_RADIUS, OTHER_RADIUS = 1.15, 0.5  # Å
ACTIVE_COLOR, OTHER_COLOR = (0.15, 0.9, 0.55), (0.75, 0.9, 0.82)
SERIES = -1  # in place of a bond's index: the coordinate of a series


class MOLUMEN_GGT_bonds(GizmoGroup):
    bl_idname = "MOLUMEN_GGT_bonds"
    bl_label = "Turn Bonds"
    bl_space_type = "VIEW_3D"
    bl_region_type = "WINDOW"
    bl_options = {"3D", "PERSISTENT", "SCALE"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = active_object(context)
        return bool(obj and obj.molumen.morph.show and obj.select_get() and obj.visible_get())

    def setup(self, context: Context) -> None:
        self.rings: dict[int, Gizmo] = {}

    def draw_prepare(self, context: Context) -> None:
        molecule = active_molecule(context)
        try:
            places = ring_places(molecule) if molecule else {}
        except MolumenError:  # the main panel says why
            places = {}
        for index, ring in self.rings.items():
            ring.hide = index not in places
        for index, matrix in places.items():
            assert molecule is not None
            if index not in self.rings:
                self.rings[index] = self._ring(index)
            ring = self.rings[index]
            active = index in (SERIES, molecule.settings.morph.active_bond)
            ring.matrix_space, ring.matrix_basis = molecule.obj.matrix_world, matrix
            ring.scale_basis = ACTIVE_RADIUS if active else OTHER_RADIUS
            ring.color = ACTIVE_COLOR if active else OTHER_COLOR
            ring.line_width = 4 if active else 2.5

    def _ring(self, index: int) -> Gizmo:
        ring = self.gizmos.new("GIZMO_GT_dial_3d")
        ring.target_set_handler("offset", get=partial(_angle, index), set=partial(_turn, index))
        ring.wrap_angle = False
        ring.use_draw_modal = ring.use_undo = True
        ring.alpha, ring.color_highlight, ring.alpha_highlight = 0.8, (1, 1, 1), 1
        return ring


def ring_places(molecule: Molecule) -> dict[int, Matrix]:
    """By bond: a frame about whose z axis the moving atoms turn right-handed as the angle grows."""
    if (moment := moment_of(molecule)) is None:
        return {}
    settings, morph, positions = molecule.settings.morph, moment.morphs[0], moment.data.positions
    if settings.bond:
        rotors = morph.twist.rotors  # type: ignore[attr-defined]
        shown = range(len(settings.bonds)) if len(rotors) <= MOST_RINGS else [settings.active_bond]
        chosen = {index: rotors[settings.bonds[index].atoms[:]] for index in shown}
        return {
            index: _frame(positions[rotor.chain[:: 1 if rotor.moving[rotor.chain[2]] else -1]])
            for index, rotor in chosen.items()
        }
    if morph.coordinate.unit != "°":
        return {}
    chain = np.array(morph.coordinate.atoms)
    moves = np.linalg.norm(morph.positions(1) - morph.positions(0), axis=1)[chain]
    return {SERIES: _frame(positions[chain if moves[-1] >= moves[0] else chain[::-1]])}


def _frame(chain: Floats) -> Matrix:
    """For the three atoms of an angle or the four of a dihedral, of which the last one moves."""
    if len(chain) == 4:
        center, axis = chain[1:3].mean(axis=0), chain[2] - chain[1]
    else:
        center, axis = chain[1], np.cross(chain[0] - chain[1], chain[2] - chain[1])
    return Matrix.LocRotScale(Vector(center), Vector(axis).to_track_quat("Z", "Y"), None)


def _owner(index: int) -> Any:
    """Looked up each time, since an undo replaces it."""
    obj = active_object(bpy.context)
    assert obj is not None
    settings = obj.molumen.morph
    return settings.bonds[index] if 0 <= index < len(settings.bonds) else settings


def _angle(index: int) -> float:
    return -_owner(index).angle  # Blender's dial counts clockwise


def _turn(index: int, angle: float) -> None:
    _owner(index).angle = -angle
