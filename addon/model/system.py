"""What a reader returns: atoms that stay, and frames that change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from ..errors import ReadError
from .grid import Grid
from .units import Floats, Ints
from .wavefunction import Wavefunction


@dataclass(frozen=True)
class DipoleModel:
    """The shape of one type of molecule, in Å: two spheres, and a bar magnet through them."""

    separation: float  # between the spheres' centres
    radii: tuple[float, float]  # at the positive end, then at the negative end
    magnet_radius: float
    magnet_length: float  # 0 for a molecule with no dipole
    axis: tuple[float, ...] = (0.0, 0.0, 1.0)  # the glyph's, in the molecule's own frame


@dataclass(frozen=True, eq=False)
class Atoms:
    numbers: Ints  # (n,) atomic numbers; 0 for a virtual site or a bead
    bonds: Ints | None = None  # (m, 2) where the file states them
    # One value an atom: "ghost", "name", "type", "residue", "resid", "chain", "charge", …
    attributes: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    dipole_models: Mapping[str, DipoleModel] = field(default_factory=dict)  # by type, if stated

    @cached_property
    def memo(self) -> dict[Any, Any]:
        """What was worked out from these atoms alone, and so holds for all of their frames."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "memo"}


@dataclass(frozen=True, eq=False)
class Frame:
    """One geometry. Its arrays never change, so caches may go by their identity."""

    positions: Floats  # (n, 3) Å
    cell: Floats | None = None  # (3, 3) the periodic box's edges, as rows
    cell_origin: Floats | None = None  # (3,) where those edges start, if not at zero
    dipoles: Floats | None = None  # (n, 3) from − to +
    orientations: Floats | None = None  # (n, 4) unit quaternions, w first
    attributes: Mapping[str, NDArray[Any]] = field(default_factory=dict)  # one value an atom
    energy: float | None = None  # total, eV
    wavefunction: Wavefunction | None = None  # only ever one that passed its verification
    problem: ReadError | None = None  # why a calculation has no wavefunction here
    grids: tuple[Grid, ...] = ()
    source: str = ""  # the file that it came from
    periodic: tuple[bool, bool, bool] = (True, True, True)  # along each edge, if there is a cell
    atoms: Atoms | None = None  # only where they differ from the first frame's


@dataclass(frozen=True, eq=False)
class System:
    atoms: Atoms
    frames: Sequence[Frame]  # a trajectory's are read from disk on demand
    source: str = ""
    format: str = ""  # for people: "Molden", "ORCA log"
    notes: tuple[str, ...] = ()  # repairs made and doubts, one sentence each

    @cached_property
    def main(self) -> int:
        """The frame to show first: 0, or where only some steps have orbitals, the last of those."""
        stored = self.frames if isinstance(self.frames, tuple) else ()
        solved = [index for index, frame in enumerate(stored) if frame.wavefunction]
        return solved[-1] if 0 < len(solved) < len(stored) else 0
