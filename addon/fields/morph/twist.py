"""Bonds that are turned freely, with extended Hückel orbitals solved at every angle."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import UsageError
from ...model.bonds import find_bonds
from ...model.elements import SYMBOLS
from ...model.system import Frame, System
from ...model.units import Floats, Ints
from ..base import Field
from ..gaussian import GaussianField
from ..huckel import METHOD, Huckel
from ..lookup import field_named
from ..orbitals import orbital_index
from .base import Energies, Morph, became, laps_to_return
from .coordinate import TURN, Coordinate
from .matching import Follow, cosines, match
from .rotors import Bond, Rotor, find_rotors, turned
from .shells import ShellTurner

STRIDE = 15.0  # degrees: the longest turn over which orbitals are followed at once, and one frame
SHORTEST_STRIDE = 4.0
SURE = 0.95  # the overlap under which a stride is halved


@dataclass(frozen=True, eq=False)
class Pose:
    angles: Floats  # (rotors,)
    positions: Floats
    turns: Floats  # (n, 3, 3)
    energies: Floats  # (m,) rising
    tracks: Floats  # (m, functions): what the file's orbitals have become
    rows: Ints  # (m,) the rank of each


class Twist:
    """A molecule whose orbitals follow from each set of angles to the next one asked for.

    With several bonds, what an orbital becomes truly depends on the way taken; hence the memory.
    """

    def __init__(
        self, system: System, charge: int | None = None, follow: Follow = "overlap"
    ) -> None:
        self.model, self.follow = Huckel(system, charge), follow
        given = system.frames[system.main]
        frame = Frame(given.positions, source=given.source or system.source)
        bonds = system.atoms.bonds
        # Atoms that brush past each other must not bond.
        bonds = find_bonds(system.atoms, frame) if bonds is None else bonds
        self.atoms = replace(system.atoms, bonds=bonds)
        self.rotors = find_rotors(self.atoms.numbers, given.positions, bonds)
        energies, orbitals, _ = self.model.solve(given.positions)
        self.first = self.model.wavefunction(given.positions, energies, orbitals)
        self.frame = replace(frame, wavefunction=self.first)
        self.watched: set[int] = set()  # the tracks that morphs show
        self._turner = ShellTurner(self.first.basis)
        angles = np.array([rotor.start for rotor in self.rotors.values()])
        rows = np.arange(len(energies))
        self._home = Pose(angles, *turned(given.positions, {}), energies, orbitals, rows)
        self._pose = self._home
        self._scan: tuple[object, list[Pose]] = (None, [])

    def morph(self, name: str, bond: Bond, angles: Mapping[Bond, float] | None = None) -> Morph:
        """A full turn of one bond from its angle in the file, with others held at `angles`."""
        held = self._home.angles.copy()
        for other, angle in (angles or {}).items():
            if not np.isfinite(angle):
                raise UsageError(f"The angle of the bond {other} cannot be {angle}.")
            held[self._index(other)] = angle
        return TwistMorph(self, name, self._index(bond), held)

    def bond_label(self, bond: Bond) -> str:
        return "–".join(f"{SYMBOLS[self.atoms.numbers[atom]]}{atom + 1}" for atom in bond)

    def geometry(self, angles: Floats) -> tuple[Floats, Floats]:
        pairs = zip(self.rotors.values(), angles, strict=True)
        return turned(self._home.positions, {rotor: a for rotor, a in pairs if a != rotor.start})

    def pose(self, angles: Floats) -> Pose:
        self._pose = self._followed(self._pose, angles)
        return self._pose

    def scan(self, index: int, held: Floats) -> list[Pose]:
        """A full turn of one rotor, which leaves the present pose alone."""
        angles = held.copy()
        angles[index] = self._home.angles[index]
        if self._scan[0] != (key := (index, angles.tolist(), set(self.watched))):
            poses = [self._followed(self._home, angles)]
            for _ in range(round(TURN / STRIDE)):
                angles = angles + STRIDE * (np.arange(len(angles)) == index)
                poses.append(self._followed(poses[-1], angles))
            self._scan = key, poses
        return self._scan[1]

    def system(self, pose: Pose, orbitals: bool) -> System:
        frame = replace(self.frame, positions=pose.positions, wavefunction=None)
        if orbitals:
            ranked = pose.tracks[np.argsort(pose.rows)]
            wavefunction = self.model.wavefunction(pose.positions, pose.energies, ranked)
            frame = replace(frame, wavefunction=wavefunction)
        return System(self.atoms, (frame,), frame.source)

    def _followed(self, pose: Pose, angles: Floats) -> Pose:
        # Two whole turns bring every orbital back, so more need not be followed.
        changes = np.fmod(angles - pose.angles, 2 * TURN)
        strides = int(np.ceil(np.abs(changes).max(initial=0) / STRIDE - 1e-6))
        for left in reversed(range(strides)):
            pose = self._stride(pose, angles - changes * left / strides, changes / strides)
        return pose

    def _stride(self, pose: Pose, angles: Floats, changes: Floats) -> Pose:
        positions, turns = self.geometry(angles)
        energies, orbitals, overlap = self.model.solve(positions)

        def arrive(pose: Pose, changes: Floats) -> Pose:
            carried = self._turner.turned(pose.tracks, turns @ pose.turns.swapaxes(1, 2))
            found = match(cosines(carried, orbitals, overlap), energies, pose.rows, self.follow)
            doubtful = found.quality[list(self.watched)].min(initial=1) < SURE
            if doubtful and np.abs(changes).max() > SHORTEST_STRIDE and self.follow == "overlap":
                # Two orbitals nearly cross here, and a jump must end where a slow drag would.
                return arrive(self._stride(pose, angles - changes / 2, changes / 2), changes / 2)
            return Pose(angles, positions, turns, energies, found.mixing @ orbitals, found.rows)

        return arrive(pose, changes)

    def _index(self, bond: Bond) -> int:
        key = tuple(sorted(np.atleast_1d(bond).tolist()))
        if key not in self.rotors:
            listed = ", ".join(map(self.bond_label, list(self.rotors)[:12]))
            choices = f"These can, by their labels from 1: {listed}" if listed else "None here can"
            is_pair = len(key) == 2 and all(
                type(atom) is int and 0 <= atom < len(self.atoms.numbers) for atom in key
            )
            given = self.bond_label(key) if is_pair else "That"
            raise UsageError(f"{given} is not a bond that can turn. {choices}.")
        return list(self.rotors).index(key)


class TwistMorph(Morph):
    approximate = METHOD

    def __init__(self, twist: Twist, name: str, index: int, held: Floats) -> None:
        self.twist, self._index, self._held = twist, index, held
        self.rotor: Rotor = list(twist.rotors.values())[index]
        values = self.rotor.start + np.arange(0, TURN + 1, STRIDE)
        self.coordinate = Coordinate.over(self.rotor.chain, twist.atoms.numbers, values, loops=True)
        self.track = orbital_index(twist.first, name)
        self.name = name if self.track is None else twist.first.orbitals[self.track].label
        self.notes = (f"The orbitals are approximate: {METHOD} theory.",)
        self._first = field_named(twist.atoms, twist.frame, name)
        if self.track is not None:
            twist.watched.add(self.track)

    @property
    def first(self) -> Field:
        return self._first

    def positions(self, t: float) -> Floats:
        return self.twist.geometry(self._angles(t))[0]

    def system(self, t: float, orbitals: bool = False) -> System:
        return self.twist.system(self._pose(t), orbitals)

    def at(self, t: float) -> Field:
        if self.track is None:
            system = self.system(t, orbitals=True)
            return field_named(system.atoms, system.frames[0], self.name)
        pose = self._pose(t)
        terms = replace(
            self.twist.first.basis.lower(pose.tracks[self.track]), centers=pose.positions
        )
        return GaussianField(terms, f"{self.label(t)} (approximate)")

    def label(self, t: float) -> str:
        if self.track is None:
            return self.name
        return became(self.name, self.twist.first.orbitals[self._pose(t).rows[self.track]].label)

    def curve(self, t: float) -> int | None:
        if self.track is None:
            return None
        pose, (_, stop, share) = self._pose(t), self.coordinate.place(t)
        energy = float(pose.energies[pose.rows[self.track]])
        # A second turn, or another way through a near crossing, puts it on another curve.
        misses = np.abs([1 - share, share] @ self.energies.orbitals[stop : stop + 2] - energy)
        return self.track if misses[self.track] < misses.min() + 0.05 else int(misses.argmin())

    @cached_property
    def energies(self) -> Energies:
        poses = self.twist.scan(self._index, self._held)
        total = np.array([pose.energies for pose in poses]) @ self.twist.model.occupations
        return Energies(total, np.array([pose.energies[pose.rows] for pose in poses]))

    @property
    def laps(self) -> int:
        if self.track is None:
            return 1
        first, *_, last = self.twist.scan(self._index, self._held)
        return laps_to_return(last.tracks @ np.linalg.inv(first.tracks), self.track)

    def _angles(self, t: float) -> Floats:
        angles = self._held.copy()
        angles[self._index] = self.coordinate.value(t)
        return angles

    def _pose(self, t: float) -> Pose:
        return self.twist.pose(self._angles(t))
