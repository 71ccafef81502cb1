"""`Dataset`: the public face of the model, the formats and the fields."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike, NDArray

from .checks import check_between, check_kind
from .errors import UsageError
from .fields.base import Field
from .fields.lookup import field_named
from .model import attributes, retype
from .model.arrays import per_atom, system_from_arrays
from .model.bonds import find_bonds
from .model.clusters import Clusters, find_clusters
from .model.dipoles import along_body_axis, dipole_models, glyph_axes, summed_per_residue
from .model.frames import DerivedFrames, between
from .model.periodic import minimum_image
from .model.selection import select
from .model.system import Atoms, DipoleModel, Frame, System
from .model.units import Bools, Floats, Ints
from .model.wavefunction import Orbital

if TYPE_CHECKING:
    from .fields.morph import Morph
    from .fields.morph.matching import Follow
    from .fields.morph.rotors import Bond

# A larger system that has residues comes from a force field, whose bonds never break.
_MOST_REACTIVE_ATOMS = 2_000


class Dataset:
    """Atoms over one or more frames; `data[k]` is frame k.

    Its attributes describe frame 0.
    """

    def __init__(self, system: System, whole: "Dataset | None" = None, described: int = 0) -> None:
        self.system = system
        self.described = described  # the frame of its attributes
        self._whole = whole  # the trajectory that this is a part of, with the same atoms

    def __len__(self) -> int:
        return len(self.system.frames)

    def __getitem__(self, index: int | slice) -> "Dataset":
        if not isinstance(index, slice):
            check_kind("A frame", index, Integral, "a whole number or a slice")
            if not -len(self) <= index < len(self):
                raise IndexError(f"There is no frame {index}: they go from 0 to {len(self) - 1}.")
            is_kept = index == self.described
            return self._showing(self.frame if is_kept else self.system.frames[index])
        frames = self.system.frames[index]
        if not frames:
            raise UsageError(f"That slice holds none of the {len(self)} frames.")
        return Dataset(replace(self.system, frames=frames), self._whole or self)

    def __iter__(self) -> Iterator["Dataset"]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        counts = {"atom": len(self.numbers), "frame": len(self), "orbital": len(self.orbitals)}
        parts = [f"{n:,} {word}{'s' * (n != 1)}" for word, n in counts.items() if n]
        origin = " ".join(filter(None, (Path(self.system.source).name, self.system.format)))
        return f"<Dataset {origin}: {', '.join(parts)}>"

    def __getstate__(self) -> dict[str, Any]:
        whole = self._whole if self._bonds_last else None
        return {"system": self.system, "described": self.described, "_whole": whole}

    def at(self, time: float) -> "Dataset":
        """The atoms at a fractional frame: moved through the box, and turned on the sphere."""
        check_between("A frame", time, 0, len(self) - 1)
        index, share = int(time), float(time % 1)
        frames = self.system.frames
        if not share:
            return self[index]
        return self._showing(between(frames[index], frames[index + 1], share))

    def _showing(self, frame: Frame) -> "Dataset":
        if frame.atoms is not None:
            alone = replace(frame, atoms=None)
            return Dataset(replace(self.system, atoms=frame.atoms, frames=(alone,)))
        return Dataset(replace(self.system, frames=(frame,)), self._whole or self)

    @cached_property
    def frame(self) -> Frame:
        return self.system.frames[self.described]

    def as_shown(self) -> "Dataset":
        """The same frames, described by the one that a picture starts with (`System.main`)."""
        main = self.system.main
        return self if main == self.described else Dataset(self.system, self._whole, main)

    @property
    def atoms(self) -> Atoms:
        """The same object for all frames that have the same atoms."""
        return self.frame.atoms or self.system.atoms

    @property
    def numbers(self) -> Ints:
        return self.atoms.numbers

    @property
    def positions(self) -> Floats:
        return self.frame.positions

    @property
    def dipoles(self) -> Floats | None:
        return self.frame.dipoles

    @property
    def cell(self) -> Floats | None:
        """The periodic box's edges, as rows."""
        return self.frame.cell

    @cached_property
    def bonds(self) -> Ints:
        """Pairs of atoms (m, 2): the file's, or else by distance, also across the periodic box."""
        if self.atoms.bonds is not None:
            return self.atoms.bonds
        if self._whole and self._whole.atoms is self.atoms and self._bonds_last:
            return self._whole.bonds
        return find_bonds(self.atoms, self.frame)

    @property
    def _bonds_last(self) -> bool:
        atoms = self.system.atoms
        return "residue" in atoms.attributes and len(atoms.numbers) > _MOST_REACTIVE_ATOMS

    @cached_property
    def bond_vectors(self) -> Floats:
        """From each bond's first atom to the nearest image of its second."""
        first, second = (self.positions.take(end, axis=0) for end in self.bonds.T)
        return minimum_image(second - first, self.frame)

    @property
    def orbitals(self) -> list[Orbital]:
        wavefunction = self.frame.wavefunction
        return list(wavefunction.orbitals) if wavefunction else []

    @property
    def notes(self) -> tuple[str, ...]:
        """The repairs that were made while reading, and doubts that remain."""
        return self.system.notes

    def field(self, name: str | int) -> Field:
        return field_named(self.atoms, self.frame, name)

    def morph(
        self,
        name: str | None = None,
        *,
        follow: "Follow" = "overlap",
        bond: "Bond | None" = None,
        angles: "Mapping[Bond, float] | None" = None,
    ) -> "Morph":
        """An orbital followed through the frames, starting from the one so named in frame 0.

        With `bond`, that bond makes a full turn instead, while those in `angles` stand as given.
        """
        from .fields.morph import morph

        return morph(self.system, name, follow=follow, bond=bond, angles=angles)

    def huckel(self, charge: int | None = None) -> "Dataset":
        """The same atoms with approximate, extended Hückel orbitals."""
        from .fields.huckel import with_huckel

        return Dataset(with_huckel(self.system, charge))

    @property
    def attribute_names(self) -> tuple[str, ...]:
        return attributes.attribute_names(self.atoms, self.frame)

    def attribute(self, name: str) -> NDArray[Any]:
        """One value an atom: "element", "type", "chain", "residue", "charge", "z", …"""
        return attributes.attribute(self.atoms, self.frame, name)

    def categories(self, name: str) -> attributes.Categories:
        """An attribute as its different labels, and for each atom the index of its label."""
        return attributes.categories(self.atoms, self.frame, name)

    def with_attributes(self, **values: ArrayLike) -> "Dataset":
        """Frame 0 with more values to colour by, each with one entry an atom."""
        merged = {**self.frame.attributes, **per_atom(values, len(self.numbers))}
        return self._showing(replace(self.frame, attributes=merged))

    def with_elements(self, elements: retype.ElementMap) -> "Dataset":
        """These frames with elements given to types, as in {1: "Si", 2: "O"}; "X" is a bead."""
        return Dataset(retype.with_elements(self.system, elements))

    def select(self, selection: str) -> Bools:
        """For each atom, whether it matches a selection in MDAnalysis's language."""
        return select(self.atoms, self.frame, selection)

    def clusters(self, distance: float, min_size: int = 2, selection: str = "all") -> Clusters:
        """Groups of at least `min_size` molecules, each within `distance` Å of another."""
        return find_clusters(self.atoms, self.frame, distance, min_size, self.select(selection))

    @cached_property
    def dipole_models(self) -> dict[str, DipoleModel]:
        """The glyph's sizes for each type, in the order of `categories("type")`."""
        if self._whole and self._whole.atoms is self.atoms:
            return self._whole.dipole_models
        return dipole_models(self.atoms, self.frame)

    @cached_property
    def glyph_axes(self) -> Floats | None:
        """Where each glyph points: along its dipole, or else through its two spheres."""
        return glyph_axes(self.atoms, self.frame)

    def with_dipole_axis(self, axis: ArrayLike) -> "Dataset":
        """These frames with dipoles along another axis of each molecule's own frame."""
        frames = DerivedFrames(self.system.frames, change=partial(along_body_axis, axis))
        frames[0]  # a wrong axis is refused now, and not as it is drawn
        return Dataset(replace(self.system, frames=frames))

    def residue_dipoles(self) -> "Dataset":
        """One particle for each residue, whose dipole (e·Å) is summed from partial charges."""
        return Dataset(summed_per_residue(self.system))


def read(source: Any, trajectory: Any = None, elements: retype.ElementMap | None = None) -> Dataset:
    """Open a file, a list of files as frames, an MDAnalysis Universe, or a cclib or PySCF result.

    `trajectory` is a file, or a list of files, whose frames move the atoms of `source`.
    `elements` gives a simulation's types their elements, as in {1: "Si", 2: "O"}.
    """
    from . import formats

    system = formats.read(source, trajectory)
    if isinstance(source, list | tuple) and len(source) > 2 and isinstance(system.frames, tuple):
        from .fields.morph import in_scan_order

        system = in_scan_order(system)
    return Dataset(system).with_elements(elements) if elements else Dataset(system)


def from_arrays(
    numbers: ArrayLike,
    positions: ArrayLike,
    dipoles: ArrayLike | None = None,
    *,
    cell: ArrayLike | None = None,
    **attributes: ArrayLike,
) -> Dataset:
    """Atoms from atomic numbers or symbols (n,), and positions in Å, (n, 3) or (frames, n, 3).

    The arrays are not copied, so leave them unchanged afterwards.
    """
    return Dataset(system_from_arrays(numbers, positions, dipoles, cell, attributes))
