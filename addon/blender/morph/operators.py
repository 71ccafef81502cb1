"""Adding Hückel orbitals, and moving a morph by keys or on the timeline."""

from math import ceil, floor, radians

from bpy.props import BoolProperty
from bpy.types import Operator

from ...errors import UsageError
from ...fields.morph import Twist, laps_together
from ...look.posing import Moment
from ...look.presets import read_preset
from ...look.volumes.volume import Volume
from ..molecule import Molecule
from ..operators import MoleculeOperator
from .showing import moment_of


class MOLUMEN_OT_add_huckel(MoleculeOperator, Operator):
    """Show approximate orbitals, which need no calculation, and let the bonds be turned"""

    bl_idname = "molumen.add_huckel"
    bl_label = "Add Hückel Orbitals"

    def act(self, molecule: Molecule) -> None:
        settings, twist = molecule.settings.morph, Twist(molecule.whole.system)
        settings.charge, settings.huckel = twist.model.charge, True
        if len(molecule.whole) == 1 and not settings.bonds:
            for atoms, rotor in twist.rotors.items():
                bond = settings.bonds.add()
                bond.name = twist.bond_label(atoms)
                bond.atoms, bond.angle = atoms, radians(rotor.start)
            # The most central bond, rather than that of some methyl group.
            sizes = [rotor.moving.sum() for rotor in twist.rotors.values()]
            settings.active_bond = sizes.index(max(sizes)) if sizes else 0
        settings.show = True


class MorphOperator(MoleculeOperator):
    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.settings.morph.show


class MOLUMEN_OT_reset_bonds(MorphOperator, Operator):
    """Turn all bonds back to their angles in the file"""

    bl_idname = "molumen.reset_bonds"
    bl_label = "Reset Bonds"

    def act(self, molecule: Molecule) -> None:
        settings, rotors = molecule.settings.morph, Twist(molecule.whole.system).rotors
        active = settings.active_bond
        for bond in settings.bonds:
            bond.angle = radians(rotors[bond.atoms[:]].start)
        settings.active_bond = active


class MOLUMEN_OT_jump_to_key(MorphOperator, Operator):
    """Go to the neighboring geometry that was calculated"""

    bl_idname = "molumen.jump_to_key"
    bl_label = "Jump to Key"

    back: BoolProperty(name="Back", description="To the one before, not the next")

    def act(self, molecule: Molecule) -> None:
        moment = _moment(molecule)
        coordinate = moment.morphs[0].coordinate
        key = ceil(moment.t) - 1 if self.back else floor(moment.t) + 1
        key = key if coordinate.loops else min(max(key, 0), coordinate.end)
        molecule.settings.morph.set_value(coordinate, coordinate.value(key))


class MOLUMEN_OT_animate_morph(MorphOperator, Operator):
    """Key the whole way to the scene's frame range, in place of any keyframes on this property"""

    bl_idname = "molumen.animate_morph"
    bl_label = "Key to Timeline"

    def act(self, molecule: Molecule) -> None:
        settings, scene, obj = molecule.settings.morph, molecule.scene, molecule.obj
        morphs = _moment(molecule).morphs
        coordinate = morphs[0].coordinate
        owner, name = settings.control(coordinate)
        owner.keyframe_insert(name)  # makes the action, its slot and the curve
        curve = obj.animation_data.action.fcurve_ensure_for_datablock(obj, owner.path_from_id(name))
        curve.keyframe_points.clear()
        # A loop is back at its start one frame after the last, so that no picture comes twice.
        frames = scene.frame_start, max(scene.frame_end + coordinate.loops, scene.frame_start + 1)
        for frame, t in zip(frames, (0, coordinate.end * laps_together(morphs)), strict=True):
            settings.set_value(coordinate, coordinate.value(t))
            curve.keyframe_points.insert(frame, getattr(owner, name)).interpolation = "LINEAR"
        scene.frame_set(scene.frame_current)


class MOLUMEN_OT_set_morph_style(MoleculeOperator, Operator):
    """Draw the orbitals as surfaces, or as a cloud whose opacity is a power of their magnitude"""

    bl_idname = "molumen.set_morph_style"
    bl_label = "Set Orbital Style"

    cloud: BoolProperty(name="Cloud", description="A cloud in place of surfaces")

    def act(self, molecule: Molecule) -> None:
        settings = molecule.settings
        if self.cloud and not settings.volume.show:
            table = read_preset("naka").tables["volume"]
            if (first := _moment(molecule).morphs[0].first) is None:
                raise UsageError("No step has orbitals. Add Hückel orbitals to see some.")
            settings.volume.set_volume(Volume(first, **table))
        settings.volume.show, settings.surface.show = self.cloud, not self.cloud


def _moment(molecule: Molecule) -> Moment:
    if (moment := moment_of(molecule)) is None:
        raise UsageError(
            "Nothing moves here. Open a series, or add Hückel orbitals to turn a bond."
        )
    return moment


CLASSES = (
    MOLUMEN_OT_add_huckel,
    MOLUMEN_OT_reset_bonds,
    MOLUMEN_OT_jump_to_key,
    MOLUMEN_OT_animate_morph,
    MOLUMEN_OT_set_morph_style,
)
