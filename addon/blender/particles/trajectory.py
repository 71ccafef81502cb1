"""Frames that stay on disk and follow the timeline. The .blend holds the atoms and one frame."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import bpy
import numpy as np
from bpy.props import CollectionProperty
from bpy.types import Context, Object, Operator, OperatorFileListElement

from ...dataset import Dataset
from ...errors import MolumenError, ReadError
from ...files import natural_order
from ...model.elements import SYMBOLS
from ...model.system import System
from .. import storage
from ..molecule import Keeper, Molecule
from ..operators import FileOperator, LongWork, MoleculeOperator
from ..ui import active_object
from . import links

_MOST_TYPES = 500

# For each stored dataset: its trajectories by their paths, and what its objects make of it
_opened: WeakKeyDictionary[Dataset, dict[links.Paths, Dataset | MolumenError]] = WeakKeyDictionary()
_keepers: WeakKeyDictionary[Dataset, Keeper] = WeakKeyDictionary()


def is_simulation(data: Dataset) -> bool:
    """As opposed to a quantum calculation, whose steps have panels of their own."""
    frame = data.frame
    return len(data.numbers) > 0 and not (frame.wavefunction or frame.problem or frame.grids)


def set_up(obj: Object, data: Dataset) -> None:
    from ...formats.particles.pairing import files_of

    ours = obj.molumen.particles
    if not isinstance(data.system.frames, tuple | list):
        _attach(obj, files_of(data.system.frames), data)
    ours.trajectory.follow = len(data) > 1
    ours.trajectory.start = bpy.context.scene.frame_start
    labels, codes = data.categories("type")
    if "type" in data.atoms.attributes and len(labels) <= _MOST_TYPES:
        numbers = np.zeros(len(labels), np.uint8)
        numbers[codes] = data.numbers
        for label, symbol in zip(labels, SYMBOLS[numbers].tolist(), strict=True):
            row = ours.elements.add()
            row.name, row.element, row.as_read = label, symbol, symbol


def whole(obj: Object, stored: Dataset) -> Dataset:
    """All frames, or the stored one if they cannot be read: `show` reports that."""
    opened = _trajectory(obj, stored)
    return _adjusted(obj, stored, opened if isinstance(opened, Dataset) else stored)


def first_frame(obj: Object) -> Dataset:
    """Needs no file."""
    stored = storage.load(obj)
    return _adjusted(obj, stored, stored)


def failure(obj: Object) -> MolumenError | None:
    opened = _trajectory(obj, storage.load(obj))
    return opened if isinstance(opened, MolumenError) else None


def time_of(molecule: Molecule) -> float:
    """The step that is due, from 0."""
    settings, count = molecule.settings.particles.trajectory, len(molecule.whole)
    if not settings.follow:
        return float(molecule.step)
    # A speed is stored in single precision, in which ten times 0.1 is not quite 1.
    time = (molecule.scene.frame_current_final - settings.start) * float(f"{settings.speed:.7g}")
    time = round(time, 4) % count if settings.loop else round(time, 4)
    time = min(max(time, 0.0), count - 1.0)
    return time if settings.smooth else float(math.floor(time))


def show(molecule: Molecule) -> None:
    settings = molecule.settings.particles.trajectory
    if not settings.files and not (settings.follow and len(molecule.whole) > 1):
        return
    time = time_of(molecule)
    if settings.files:
        molecule.data = first_frame(molecule.obj)
    if error := failure(molecule.obj):
        # A still of the first step lacks nothing, and may be rendered.
        if settings.follow or molecule.settings.step > 1:
            raise error.with_traceback(None)
    else:
        molecule.data = molecule.memo("frame", Dataset.at, molecule.whole, time)


def _trajectory(obj: Object, stored: Dataset) -> Dataset | MolumenError | None:
    if not obj.molumen.particles.trajectory.files:
        return None
    paths, known = links.linked(obj), _opened.setdefault(stored, {})
    if paths not in known:
        try:
            known[paths] = _open(stored, paths)
        except MolumenError as error:
            known[paths] = error.with_traceback(None)
    return known[paths]


def _open(stored: Dataset, paths: Sequence[Path]) -> Dataset:
    from ...formats.particles import with_trajectory

    if lost := [path for path in paths if not path.is_file()]:
        cure = "Relink it in the Trajectory panel; until then, the stored frame is shown"
        raise ReadError(lost[0].name, "The trajectory is no longer where it was", cure)
    data = Dataset(with_trajectory(stored.system, paths))
    _ = data.frame  # kept from now on, so that panels work even if the file goes away
    return data


def _attach(obj: Object, paths: Sequence[Path], data: Dataset) -> None:
    links.link(obj, [path.resolve() for path in paths])
    _opened.setdefault(storage.load(obj), {})[links.linked(obj)] = data


def _adjusted(obj: Object, stored: Dataset, data: Dataset) -> Dataset:
    """With the elements and the dipole axis that the panels have chosen."""
    ours = obj.molumen.particles
    elements = tuple((row.name, row.element) for row in ours.elements if row.element != row.as_read)
    if not elements and ours.dipoles.axis == "FILE":
        return data
    keeper = _keepers.setdefault(stored, Keeper())
    key = obj.original.session_uid, data is stored
    # The keeper gets the system: given the stored dataset itself, it would keep that for ever.
    return keeper.memo(key, _adjust, data.system, elements, ours.dipoles.axis)


def _adjust(system: System, elements: tuple[tuple[str, str], ...], axis: str) -> Dataset:
    data = Dataset(system)
    if elements:
        data = data.with_elements({label: element or "X" for label, element in elements})
    if axis != "FILE":
        data = data.with_dipole_axis(np.eye(3)["XYZ".index(axis)])
    _ = data.frame
    return data


class TrajectoryOperator(LongWork):
    bl_options = {"UNDO", "INTERNAL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        obj = active_object(context)
        return obj is not None and obj.is_editable

    def load(self, context: Context, paths: Sequence[Path]) -> set[str]:
        obj: Any = active_object(context)
        stored = storage.load(obj)

        def finish(context: Context, data: Dataset) -> None:
            settings = obj.molumen.particles.trajectory
            settings.follow |= not settings.files
            _attach(obj, paths, data)
            for note in data.notes[len(stored.notes) :]:
                self.report({"WARNING"}, note)

        return self.start(context, lambda: _open(stored, paths), finish)


class MOLUMEN_OT_link_trajectory(FileOperator, TrajectoryOperator, Operator):
    """Choose the files whose frames move these atoms"""

    bl_idname = "molumen.link_trajectory"
    bl_label = "Open Trajectory"

    files: CollectionProperty(
        type=OperatorFileListElement,
        name="Files",
        description="Several parts of it, in the same folder",
        options={"HIDDEN", "SKIP_SAVE"},
    )

    def execute(self, context: Context) -> set[str]:
        chosen = self.path.resolve()
        names = [file.name for file in self.files if file.name]
        names.sort(key=natural_order)
        before = [path.name for path in links.linked(active_object(context))]
        # One part of a run that has moved leads to the others.
        if len(names) < 2 and chosen.name in before:
            names = before if all((chosen.parent / name).is_file() for name in before) else []
        return self.load(context, [chosen.parent / name for name in names] or [chosen])


class MOLUMEN_OT_reload_trajectory(TrajectoryOperator, Operator):
    """Read the trajectory again, with the frames that a running job has added"""

    bl_idname = "molumen.reload_trajectory"
    bl_label = "Reload Trajectory"

    def execute(self, context: Context) -> set[str]:
        paths = links.linked(active_object(context))
        return self.load(context, paths) if paths else {"CANCELLED"}


class MOLUMEN_OT_fit_timeline(MoleculeOperator, Operator):
    """Make the scene's frame range that of the trajectory"""

    bl_idname = "molumen.fit_timeline"
    bl_label = "Fit Timeline"

    @classmethod
    def suits(cls, molecule: Molecule) -> bool:
        return molecule.settings.particles.trajectory.speed > 0

    def act(self, molecule: Molecule) -> None:
        settings, scene = molecule.settings.particles.trajectory, molecule.scene
        length = math.ceil(min((len(molecule.whole) - 1) / settings.speed, 1e6) - 1e-3)
        scene.frame_start, scene.frame_end = settings.start, settings.start + length


CLASSES = (MOLUMEN_OT_link_trajectory, MOLUMEN_OT_reload_trajectory, MOLUMEN_OT_fit_timeline)
