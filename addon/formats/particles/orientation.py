"""Dipoles for files that give only orientations."""

from dataclasses import replace

from ...model.dipoles import along_body_axis
from ...model.rotations import as_orientations
from ...model.units import Floats
from .snapshot import Snapshot


def oriented(snapshot: Snapshot, quaternions: Floats | None, doubt: str = "") -> Snapshot:
    """With these quaternions (w first), and with unit dipoles along z unless it has its own."""
    if quaternions is None:
        return snapshot
    frame = replace(snapshot.frame, orientations=as_orientations(quaternions))
    notes = [*snapshot.notes, doubt]
    if frame.dipoles is None:
        frame = along_body_axis((0, 0, 1), frame)
        notes.append("It gives orientations but no dipoles, so those point along each body's z.")
    return replace(snapshot, frame=frame, notes=tuple(filter(None, notes)))
