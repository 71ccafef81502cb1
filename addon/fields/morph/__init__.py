"""Orbitals that follow their atoms through a series of geometries, or through a live turn."""

from collections.abc import Mapping

from ...checks import check_choice
from ...errors import ReadError
from ...model.system import System
from ..lookup import field_named
from ..orbitals import orbital_index
from .base import Morph, laps_together
from .grids import GridMorph, first_grid
from .keyed import AtomsMorph, OrbitalMorph, SeriesMorph
from .matching import Follow
from .rotors import Bond
from .series import Series, in_scan_order
from .twist import Twist

__all__ = ["Morph", "Twist", "in_scan_order", "laps_together", "morph"]


def morph(
    system: System,
    name: str | None = None,
    *,
    follow: Follow = "overlap",
    bond: Bond | None = None,
    angles: Mapping[Bond, float] | None = None,
) -> Morph:
    """The field of this name in the first key, followed through the others.

    With `bond`, that bond of frame 0 makes a full turn instead, with extended Hückel orbitals,
    while the bonds in `angles` stand at those dihedrals.
    """
    check_choice("follow", follow, Follow)
    if bond is not None or angles:
        twist = Twist(system, follow=follow)
        return twist.morph(name or "HOMO", bond or next(iter(angles or ())), angles)
    series = Series.of(system)
    name = str(name or ("grid" if series.frames[0].grids else "HOMO"))
    if grid := first_grid(series, name):
        return GridMorph(series, grid, follow)
    frame = next((each for each in series.frames if each.wavefunction), series.frames[0])
    if frame.wavefunction is None and not frame.grids and len(series.frames) > 1:
        return AtomsMorph(series, name, follow)
    if frame.wavefunction and (row := orbital_index(frame.wavefunction, name)) is not None:
        return OrbitalMorph(series, frame.wavefunction.orbitals[row], follow)
    field_named(series.atoms, frame, name)  # says what is wrong with a name
    made = SeriesMorph(series, name, follow)
    if frame.grids and not made.covers(0):
        raise ReadError(frame.source, f"A series of grids cannot morph {name!r}", "Name one grid")
    return made
