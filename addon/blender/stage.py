"""Scene → layers and a look, for the viewport, the render engine and the bake alike."""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, fields
from typing import NamedTuple

import numpy as np
from bpy.types import Depsgraph, Object, Scene, SpaceView3D

from ..dataset import Dataset
from ..errors import MolumenError
from ..look.layer import Layer, Overlay
from ..look.lighting import Look
from ..model.units import Floats
from . import problems, storage
from .feature import hooks
from .molecule import Keeper, Molecule
from .tasks import Unfinished

BODILESS = {"EMPTY", "CAMERA", "LIGHT", "LIGHT_PROBE", "SPEAKER", "LATTICE", "ARMATURE"}


@dataclass
class Staged:
    # Each layer's object, by `session_uid`; an instance's is the object that makes the instance.
    owners: dict[Layer, int] = field(default_factory=dict)
    look: Look = field(default_factory=Look)
    problems: list[str] = field(default_factory=list)  # why something is missing
    crowded: bool = False  # whether Blender draws geometry of its own

    @property
    def layers(self) -> tuple[Layer, ...]:
        return tuple(self.owners)

    def layers_of(self, obj: Object) -> list[Layer]:
        return [layer for layer, owner in self.owners.items() if owner == obj.session_uid]

    def complete(self) -> "Staged":
        """Itself, unless something is missing: a render must not pass over that in silence."""
        if self.problems:
            raise MolumenError(self.problems[0])
        return self


class Stage:
    """Hands out the same layers from call to call, so that their GPU data lives on.

    A render changes frames while the viewport draws, so it needs a stage of its own.
    """

    def __init__(self, unarranged: Collection[str] = ()) -> None:
        self._unarranged = unarranged  # features whose `arrange` is left out
        self._keepers: defaultdict[tuple[int, str], Keeper] = defaultdict(Keeper)

    def evaluate(
        self, depsgraph: Depsgraph, space: SpaceView3D | None = None, wait: bool = True
    ) -> Staged:
        """What is visible in the evaluated scene; with `space`, in that viewport.

        Without `wait`, a layer that is slow to make is left out until a later call finishes it.
        """
        scene, staged = depsgraph.scene_eval, Staged()
        found, staged.crowded = _placements(depsgraph, space)
        for obj, placements in found:
            layers = self._layers(obj, scene, staged.problems, wait)
            copies = self._keepers[obj.original.session_uid, "instances"]
            for index, (owner, matrix, replaced) in enumerate(placements):
                placed = layers if matrix is None else _moved(layers, obj, matrix, copies, index)
                shown = (layer for layer in placed if not replaced or isinstance(layer, Overlay))
                staged.owners.update(dict.fromkeys(shown, owner))
            if not (space and space.local_view):
                copies.sweep()
        for name, hook in hooks("look"):
            with problems.caught(problems.SCENE, name, staged.problems):
                staged.look = hook(scene)
        return staged

    def molecule(self, obj: Object, scene: Scene, errors: list[str] | None = None) -> Molecule:
        """What the object shows now. Panels and operators may ask, with the original object."""
        uid, molecule = obj.original.session_uid, self.bare(obj, scene)
        for name, hook in hooks("show"):
            with problems.caught(uid, f"show {name}", errors):
                hook(molecule)
        return molecule

    def bare(self, obj: Object, scene: Scene) -> Molecule:
        """Before any feature's `show`, which is quicker where only `listed` is wanted."""
        keeper = self._keepers[obj.original.session_uid, "layers"]
        return Molecule(obj, scene, dataset_of(obj), keeper)

    def keep_only(self, uids: Collection[int]) -> None:
        for key in list(self._keepers):
            if key[0] not in uids:
                del self._keepers[key]

    def _layers(self, obj: Object, scene: Scene, errors: list[str], wait: bool) -> list[Layer]:
        uid, layers = obj.original.session_uid, []
        with problems.caught(uid, "data", errors):
            molecule = self.molecule(obj, scene, errors)
            molecule.wait = wait
            for name, hook in hooks("layers"):
                with problems.caught(uid, name, errors), suppress(Unfinished):
                    for layer in hook(molecule):
                        layer.check()
                        layers.append(layer)
            molecule.wait = True
            for name, hook in hooks("arrange"):
                if name in self._unarranged:
                    continue
                with problems.caught(uid, f"arrange {name}", errors):
                    layers = hook(molecule, layers)
        self._keepers[uid, "layers"].sweep()
        return layers


live = Stage()  # the viewports' and the panels'


def dataset_of(obj: Object) -> Dataset:
    data = storage.load(obj)
    for name, hook in hooks("dataset"):
        with problems.caught(obj.original.session_uid, f"dataset {name}"):
            data = hook(obj, data)
    return data


class Placement(NamedTuple):
    owner: int
    matrix: Floats | None  # of an instance
    replaced: bool


def _placements(
    depsgraph: Depsgraph, space: SpaceView3D | None
) -> tuple[list[tuple[Object, list[Placement]]], bool]:
    """Each visible molecule with the places where it stands, and whether there is more to see."""
    crowded = False
    found: dict[int, tuple[Object, list[Placement]]] = {}
    for instance in depsgraph.object_instances:
        original = instance.object.original
        is_molecule = storage.is_molecule(original)
        if not is_molecule and (crowded or instance.object.type in BODILESS):
            continue
        owner = (instance.parent if instance.is_instance else instance.object).original
        if not instance.show_self or (space and not owner.visible_get(viewport=space)):
            continue
        if not is_molecule:
            crowded = True
            continue
        replaced = space is not None and any(hook(owner) for _, hook in hooks("replaced"))
        matrix = np.array(instance.matrix_world, float) if instance.is_instance else None
        # An instance's own object is gone at the next turn of the loop.
        _, placements = found.setdefault(
            original.session_uid, (original.evaluated_get(depsgraph), [])
        )
        placements.append(Placement(owner.session_uid, matrix, replaced))
    return list(found.values()), crowded


def _moved(
    layers: list[Layer], obj: Object, matrix: Floats, keeper: Keeper, index: int
) -> list[Layer]:
    shift = matrix @ np.array(obj.matrix_world.inverted_safe(), float)
    return [
        keeper.layer(
            (index, place),
            type(layer),
            **{each.name: getattr(layer, each.name) for each in fields(layer) if each.init}
            | {"transform": shift @ layer.transform},
        )
        for place, layer in enumerate(layers)
        if not isinstance(layer, Overlay)
    ]
