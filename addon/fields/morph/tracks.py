"""All orbitals of one spin, followed through a series and blended between its keys.

A track is one orbital on its way. Between two keys, the orbitals of both are carried to the
geometry in between, with their shells turned, and are mixed there. Tracks that mix with
one another on the way take a bend instead.
"""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ... import progress
from ...model.basis import Basis
from ...model.overlap import overlap as overlap_of
from ...model.units import Floats, Ints
from ...model.wavefunction import Orbital, Spin, Wavefunction
from .agreement import check_agreement
from .bends import Bend, Group, led, mixing_groups, rematched
from .matching import Follow, Match, cosines, match, settle
from .series import Series
from .shells import ShellTurner

SWAPPED = 0.5  # an overlap under which two orbitals of one rank are not one orbital
HANDOVER = 0.1  # the share of a step over which one of those gives way to the other


@dataclass(frozen=True)
class Key:
    coefficients: Floats  # (tracks, functions), in the series' frame
    orbitals: tuple[Orbital, ...]  # what each track is here
    rows: Ints  # and its rank

    @property
    def energies(self) -> Floats:
        return np.array([orbital.energy for orbital in self.orbitals], float)

    @property
    def occupations(self) -> Floats:
        return np.array([orbital.occupation for orbital in self.orbitals], float)


@dataclass(frozen=True)
class Step:
    """From one key to the next."""

    target: Floats  # the next key's tracks, turned back with their atoms
    products: Floats  # (powers of the share, 3, tracks): ⟨a|a⟩, ⟨a|b⟩ and ⟨b|b⟩ on the way
    quality: Floats  # (tracks,) overlaps
    handovers: Floats  # (tracks,) the share at which a rank changes hands, or NaN
    bends: dict[int, Bend]  # by track
    doubt: Floats  # (tracks,) see `Group.doubt`

    def blend(self, source: Floats, tracks: Ints, share: float) -> Floats:
        """These tracks, normalised but not yet turned, given all of them at the first key."""
        ramp = np.clip((share - self.handovers[tracks]) / HANDOVER + 0.5, 0, 1)
        b = np.where(np.isnan(ramp), share, ramp**2 * (3 - 2 * ramp))
        a = 1 - b
        powers = np.vander([0, share, 1], len(self.products), increasing=True)
        first, now, last = np.tensordot(powers, self.products[..., tracks], 1)
        squares = a * a * now[0] + 2 * a * b * now[1] + b * b * now[2]
        # The keys' own norms miss 1 by their files' rounding; keep that, so as to meet them.
        scales = np.sqrt(((1 - share) * first[0] + share * last[2]) / squares)
        mixed = (a * scales)[:, None] * source[tracks] + (b * scales)[:, None] * self.target[tracks]
        for row, track in enumerate(tracks.tolist()):
            if track in self.bends:
                mixed[row] = self.bends[track].at(share)
        return mixed


class Tracks:
    def __init__(self, series: Series, spin: Spin, follow: Follow) -> None:
        self.series, self.follow = series, follow
        found = {stop: series.frames[index].wavefunction for stop, index in enumerate(series.stops)}
        held = {stop: wavefunction for stop, wavefunction in found.items() if wavefunction}
        check_agreement(series, [(series.stops[stop], each) for stop, each in held.items()])
        self.start = min(held)
        self.model = held[self.start]
        self.turner = ShellTurner(self.model.basis)
        self.keys = self._given(held, spin)
        self.steps: dict[int, Step] = {}
        # Row i: what track i comes back as from a full turn.
        self.lap: Floats = np.eye(len(self.keys[self.start].rows))
        ending = None
        for stop, later in progress.track(list(pairwise(held)), "Following the orbitals"):
            ending = self._follow(stop, later, ending)

    @classmethod
    def of(cls, series: Series, spin: Spin, follow: Follow) -> "Tracks":
        if (cls, spin, follow) not in series.memo:
            series.memo[cls, spin, follow] = cls(series, spin, follow)
        return series.memo[cls, spin, follow]

    def covers(self, stop: int, share: float) -> bool:
        return stop in (self.steps if share else self.keys)

    def weights(self, lap: int) -> Floats:
        """Row i: the mixture of tracks that track i has become after so many whole turns."""
        return np.linalg.matrix_power(self.lap if lap > 0 else self.lap.T, abs(lap))

    def blend(self, weights: Floats, stop: int, share: float) -> tuple[Floats, Floats]:
        """The positions, and the normalised coefficients of these mixtures of tracks (k, m)."""
        source = self.keys[stop].coefficients
        if not share:
            return self.series.keys[self.series.stops[stop]], weights @ source
        positions, turns = self.series.arc(stop, stop + 1).at(share)
        used = np.flatnonzero(weights.any(axis=0))
        mixed = weights[:, used] @ self.steps[stop].blend(source, used, share)
        return positions, self.turner.turned(mixed, turns)

    def basis_at(self, positions: Floats) -> Basis:
        return replace(self.model.basis, centers=positions[self.model.basis.atoms])

    def _given(self, held: dict[int, Wavefunction], spin: Spin) -> dict[int, Key]:
        """The orbitals that every key has, counted from the frontier."""
        ranked = {
            stop: {_rank(o): row for row, o in enumerate(each.orbitals) if o.spin == spin}
            for stop, each in held.items()
        }
        common = sorted(set.intersection(*map(set, ranked.values())))
        keys = {}
        for stop, each in held.items():
            kept = [ranked[stop][rank] for rank in common]
            rotation = self.series.motions[self.series.stops[stop]].rotation
            rotations = np.broadcast_to(rotation, (len(self.series.atoms.numbers), 3, 3))
            coefficients = self.turner.turned(each.coefficients[kept], rotations)
            orbitals = tuple(each.orbitals[row] for row in kept)
            keys[stop] = Key(coefficients, orbitals, np.arange(len(kept)))
        return keys

    def _follow(self, stop: int, later: int, first: Floats | None) -> Floats | None:
        """Match key `later` to key `stop`. Takes the overlaps at one, and gives the other's."""
        here, there, arc = self.keys[stop], self.keys[later], self.series.arc(stop, later)
        if not len(here.rows):
            return None
        closing = self.series.stops[later] == 0
        if closing:
            there = self.keys[0]
        target = self.turner.turned(there.coefficients, arc.turns.swapaxes(1, 2))

        def carried(share: float, a: Floats, b: Floats) -> tuple[Floats, Floats, Floats]:
            positions, turns = arc.at(share)
            overlap = known.get(share)
            if overlap is None:
                overlap = known[share] = overlap_of(self.basis_at(positions))
            return self.turner.turned(a, turns), self.turner.turned(b, turns), overlap

        known = {} if first is None else {0.0: first}
        # Across keys that have no orbitals there is nothing to go by but the energy.
        follow = self.follow if later == stop + 1 else "energy"
        overlaps = cosines(*carried(0.5, here.coefficients, target))
        if stop == self.start and follow == "overlap":
            mixing = settle(overlaps, here.energies, there.energies)
            here = self.keys[stop] = replace(here, coefficients=mixing @ here.coefficients)
            overlaps = mixing @ overlaps
        paired = match(overlaps, there.energies, here.rows, "overlap")
        groups = _groups(overlaps, here, there, paired) if later == stop + 1 else []
        found = arrived = rematched(paired, groups, overlaps)
        if follow == "energy":
            found = match(
                led(overlaps, groups, arrived, here.rows), there.energies, here.rows, follow
            )
        orbitals = tuple(there.orbitals[row] for row in found.rows)
        self.keys[later] = Key(found.mixing @ there.coefficients, orbitals, found.rows)
        if closing:
            self.lap = found.mixing
        if later != stop + 1:
            return None
        shares = np.linspace(0, 1, 3 if arc.gentle else 5)
        on_way = [carried(share, here.coefficients, target) for share in shares]
        products = _fitted([_products(a, found.mixing @ b, s) for a, b, s in on_way])
        bends, doubt = {}, np.zeros(len(target))
        for group in groups:
            tracks, ends = group.tracks, paired.mixing[group.tracks]
            members = np.vstack([here.coefficients[tracks], ends @ target])
            grams = _fitted([_gram(np.vstack([a[tracks], ends @ b]), s) for a, b, s in on_way])
            doubt[tracks] = group.doubt
            for track, weights in zip(tracks.tolist(), group.weights, strict=True):
                # In energy order, a track that truly crosses another is handed over instead.
                if np.allclose(found.mixing[track], arrived.mixing[track]):
                    bends[track] = Bend(weights, members, grams)
        handovers = np.full(len(target), np.nan)
        if follow == "energy":
            crossings = _crossings(overlaps, here.energies, there.energies)
            handovers = np.where(found.quality < SWAPPED, crossings, np.nan)
        target = found.mixing @ target
        self.steps[stop] = Step(target, products, found.quality, handovers, bends, doubt)
        return known[1.0]


def _groups(overlaps: Floats, here: Key, there: Key, paired: Match) -> list[Group]:
    """Only orbitals that are equally filled mix, which leaves the density as it is."""
    filled = np.column_stack([here.occupations, there.occupations[paired.rows]])
    alike = (filled[:, None] == filled).all(axis=2)
    return mixing_groups(
        overlaps @ paired.mixing.T, here.energies, there.energies[paired.rows], alike
    )


def _rank(orbital: Orbital) -> int:
    """0 for the HOMO, 1 for the LUMO, and so on either way."""
    named = re.match(r"(HOMO|LUMO)([+-]\d+)?", orbital.label)
    return int(named[1] == "LUMO") + int(named[2] or 0) if named else orbital.number


def _products(a: Floats, b: Floats, overlap: Floats) -> Floats:
    left = a @ overlap
    return np.array([left * a, left * b, (b @ overlap) * b]).sum(axis=2)


def _gram(orbitals: Floats, overlap: Floats) -> Floats:
    return orbitals @ overlap @ orbitals.T


def _fitted(samples: list[Floats]) -> Floats:
    """The polynomial in the share that runs through evenly spaced samples."""
    powers = np.vander(np.linspace(0, 1, len(samples)), increasing=True)
    return np.tensordot(np.linalg.inv(powers), samples, 1)


def _crossings(overlaps: Floats, before: Floats, after: Floats) -> Floats:
    """For each rank, the share of the step at which the orbitals that leave and take it cross."""
    lead = np.abs(before[np.abs(overlaps).argmax(axis=0)] - before)
    lag = np.abs(after[np.abs(overlaps).argmax(axis=1)] - after)
    shares = np.nan_to_num((lead + 1e-9) / (lead + lag + 2e-9), nan=0.5)
    return np.clip(shares, HANDOVER / 2, 1 - HANDOVER / 2)
