"""Morphs through the keys of a calculation."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...errors import ReadError
from ...model.overlap import overlap as overlap_of
from ...model.system import System
from ...model.units import Floats, Ints
from ...model.wavefunction import Orbital, Spin, Wavefunction
from ..base import Field
from ..gaussian import GaussianField
from ..lookup import field_named
from ..orbitals import orbital_index, written_numbers
from .base import POOR, Energies, Morph, became, laps_to_return
from .bends import DOUBTFUL
from .matching import Follow
from .series import Series
from .tracks import Step, Tracks


class SeriesMorph(Morph):
    """The atoms' motion, and any field that is made afresh at each t, such as the density."""

    def __init__(self, series: Series, name: str, follow: Follow) -> None:
        self.series, self.name, self.follow = series, name, follow
        self.coordinate = series.coordinate
        self._held = [k for k, frame in enumerate(series.frames) if frame.wavefunction]
        self._model = series.frames[self._held[0]].wavefunction if self._held else None
        self.approximate = self._model.approximate if self._model else ""
        if 0 < len(self._held) < len(series.frames):
            self.notes = (f"{self._which_steps()}; in between, only the atoms move.",)

    def positions(self, t: float) -> Floats:
        return self.series.positions(t)

    @cached_property
    def swept(self) -> Floats:
        if "swept" not in self.series.memo:
            self.series.memo["swept"] = super().swept
        return self.series.memo["swept"]

    def at(self, t: float) -> Field:
        system = self.system(t, orbitals=not self._from_atoms)
        return field_named(system.atoms, system.frames[0], self.name)

    def covers(self, t: float) -> bool:
        return self._from_atoms or self._has_orbitals(t)

    def system(self, t: float, orbitals: bool = False) -> System:
        frame = self.series.frame(t)
        if orbitals and self._has_orbitals(t):
            frame = replace(frame, wavefunction=self._wavefunction(t))
        elif self._held and not self._has_orbitals(t):
            frame = replace(frame, problem=self._missing(t))
        return System(self.series.atoms, (frame,), self.series.source)

    @cached_property
    def energies(self) -> Energies:
        total = self.series.total_energies()
        return Energies(total, np.empty((len(total), 0)))

    @cached_property
    def first(self) -> Field | None:
        return next((self.at(t) for t in range(self.coordinate.end + 1) if self.covers(t)), None)

    @property
    def _from_atoms(self) -> bool:
        return "approximate" in self.name.lower()

    def _has_orbitals(self, t: float) -> bool:
        _, stop, share = self.coordinate.place(t)
        frames = self.series.stops[stop : stop + 1 + bool(share)]
        return all(self.series.frames[index].wavefunction for index in frames)

    def _wavefunction(self, t: float) -> Wavefunction:
        assert self._model is not None
        lap, stop, share = self.coordinate.place(t)
        spins: list[Spin] = sorted({orbital.spin for orbital in self._model.orbitals})
        every = [Tracks.of(self.series, spin, self.follow) for spin in spins]
        basis = every[0].basis_at(self.positions(t))
        overlap, rows, orbitals = overlap_of(basis), [], list[Orbital]()
        for tracks in every:
            weights = tracks.weights(lap)
            coefficients = tracks.blend(weights, stop, share)[1]
            near = tracks.keys[stop + round(share)]
            lead = np.abs(weights).argmax(axis=1)
            ends = (tracks.keys[stop + later].orbitals for later in (0, bool(share)))
            occupations = [1 - share, share] @ np.array([[o.occupation for o in e] for e in ends])
            filled = occupations[lead] > 0
            coefficients[filled] = _orthonormal(coefficients[filled], overlap)
            order = np.argsort(near.rows[lead])
            rows.append(coefficients[order])
            orbitals += [
                replace(near.orbitals[k], occupation=round(occupations[k], 12)) for k in lead[order]
            ]
        complete = all(getattr(f.wavefunction, "complete", True) for f in self.series.frames)
        return replace(
            self._model,
            basis=basis,
            coefficients=np.vstack(rows),
            orbitals=tuple(orbitals),
            complete=complete,
        )

    def _which_steps(self) -> str:
        listed = written_numbers(k + 1 for k in self._held).replace(",", ", ")
        steps, have = ("steps", "have") if len(self._held) > 1 else ("step", "has")
        return f"Only {steps} {listed} of {len(self.series.frames)} {have} orbitals"

    def _missing(self, t: float) -> ReadError:
        place = self.coordinate.text(self.coordinate.value(t))
        cause = f"{self._which_steps()}, so there are none at {place}"
        cure = "Have the program print them at every step, or use approximate Hückel orbitals"
        return ReadError(self.series.source, cause, cure)


class AtomsMorph(SeriesMorph):
    """Of a series that has no orbitals at all."""

    def __init__(self, series: Series, name: str, follow: Follow) -> None:
        super().__init__(series, name, follow)
        if not self._from_atoms:
            self.notes = ("No step has orbitals, so only the atoms move.",)


class OrbitalMorph(SeriesMorph):
    def __init__(self, series: Series, orbital: Orbital, follow: Follow) -> None:
        super().__init__(series, orbital.label or orbital.name, follow)
        self.tracks = tracks = Tracks.of(series, orbital.spin, follow)
        first = tracks.keys[tracks.start].orbitals
        if orbital not in first:
            held = ((k, series.frames[k].wavefunction) for k in self._held)
            lacking = next(k for k, each in held if each and orbital_index(each, self.name) is None)
            cause = f"It lacks the orbital {self.name}, which the first key has"
            cure = "Print the same orbitals for every key, or choose one nearer the HOMO"
            raise series.refusal(lacking, cause, cure)
        self.track = first.index(orbital)
        self.notes += self._warnings()

    def at(self, t: float) -> GaussianField:
        lap, stop, share = self.coordinate.place(t)
        if not self.tracks.covers(stop, share):
            raise self._missing(t)
        positions, coefficients = self.tracks.blend(self._weights(lap)[None], stop, share)
        basis = self.tracks.model.basis
        terms = replace(basis.lower(coefficients[0]), centers=positions[basis.atoms])
        return GaussianField(terms, self.label(t))

    @cached_property
    def laps(self) -> int:
        return laps_to_return(self.tracks.lap, self.track)

    @cached_property
    def energies(self) -> Energies:
        total = self.series.total_energies()
        orbitals = np.full((len(total), len(self.tracks.lap)), np.nan)
        for stop, key in self.tracks.keys.items():
            orbitals[stop] = key.energies
        return Energies(total, orbitals)

    def curve(self, t: float) -> int:
        return int(np.abs(self._weights(self.coordinate.place(t)[0])).argmax())

    def label(self, t: float) -> str:
        _, stop, share = self.coordinate.place(t)
        if not self.tracks.covers(stop, share):
            return self.name
        track = self.curve(t)
        keys = [self.tracks.keys[stop + later] for later in (0, bool(share))]
        ranks = [np.sum(key.rows < key.rows[track]) for key in keys]
        # Between keys that rank it differently, it is as many places up as tracks lie below it.
        energies = [1 - share, share] @ np.array([key.energies for key in keys])
        rank = np.clip(np.sum(energies < energies[track]), min(ranks), max(ranks))
        now = keys[0].orbitals[np.argsort(keys[0].rows)[rank]]
        return became(self.name, now.label or now.name)

    def _weights(self, lap: int) -> Floats:
        if lap:
            return self.tracks.weights(lap)[self.track]
        return np.eye(1, len(self.tracks.lap), self.track)[0]

    def _warnings(self) -> tuple[str, ...]:
        visited = np.unique([np.abs(self._weights(lap)).argmax() for lap in range(self.laps)])
        values, text = self.coordinate.values, self.coordinate.text
        warnings = [
            f"From {text(values[stop])} to {text(values[stop + 1])}, {self.name} {trouble}."
            for stop, step in self.tracks.steps.items()
            if (trouble := self._trouble(step, visited))
        ]
        if self.laps > 1:
            reversed_ = self.tracks.lap[self.track, self.track] < -0.99
            change = "with its sign reversed" if reversed_ else "as another orbital"
            warnings.append(
                f"{self.name} comes back from a full turn {change}, so its loop takes "
                f"{self.laps} turns."
            )
        return tuple(warnings)

    def _trouble(self, step: Step, tracks: Ints) -> str:
        if (quality := step.quality[tracks].min()) < POOR:
            by_energy = self.follow == "energy"
            cure = "it may cross another orbital there" if by_energy else "add a key there"
            return f"overlaps its successor by only {quality:.2f}; {cure}"
        if step.doubt[tracks].max() > DOUBTFUL:
            return "mixes quickly with another orbital, so its shape is unsure; add a key there"
        return ""


def _orthonormal(coefficients: Floats, overlap: Floats) -> Floats:
    """Löwdin's: the orthonormal orbitals that are nearest to these."""
    strengths, axes = np.linalg.eigh(coefficients @ overlap @ coefficients.T)
    return (axes / np.sqrt(np.maximum(strengths, 1e-8))) @ axes.T @ coefficients
