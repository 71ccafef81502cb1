"""Avoided crossings between keys."""

from dataclasses import replace

import numpy as np
import pytest
from molumen.dataset import Dataset
from molumen.fields.morph.bends import SHARES, mixing_groups
from molumen.model.overlap import overlap
from support import scans
from support.calculations import points_near
from support.scans import ACROLEIN, DIFLUOROETHANE, likeness


@pytest.fixture(scope="module")
def acrolein(tmp_path_factory):
    return scans.series(tmp_path_factory.mktemp("acrolein"), ACROLEIN, (120, 90, 60))


@pytest.fixture(scope="module")
def difluoroethane(tmp_path_factory):
    return scans.series(tmp_path_factory.mktemp("difluoroethane"), DIFLUOROETHANE, (60, 30, 0))


def ends(data, change=lambda wavefunction: wavefunction):
    frames = (replace(f, wavefunction=change(f.wavefunction)) for f in data.system.frames[::2])
    return Dataset(replace(data.system, frames=tuple(frames)))


def frontier(wavefunction):
    kept = slice(13, 17)
    rows, orbitals = wavefunction.coefficients[kept], wavefunction.orbitals[kept]
    return replace(wavefunction, coefficients=rows, orbitals=orbitals, complete=False)


def two_levels(coupling):
    """The operator [[x, c], [c, −x]] from x = −1 to 2: its groups, and its states on the way."""
    operators = [[[x, coupling], [coupling, -x]] for x in 3 * SHARES - 1]
    energies, states = np.linalg.eigh(operators)
    overlaps = states[0].T @ states[-1, :, ::-1]
    signs = np.sign(np.diag(overlaps))
    groups = mixing_groups(overlaps * signs, energies[0], energies[-1, ::-1], np.ones((2, 2), bool))
    return groups, states, np.vstack([states[0].T, signs[:, None] * states[-1, :, ::-1].T])


def test_two_coupled_levels_follow_their_closed_form_and_uncoupled_ones_cross():
    (group,), states, members = two_levels(0.3)
    assert group.rows.tolist() == [1, 0]
    cosines = np.einsum("tsf,sft->ts", group.weights @ members, states)
    assert np.allclose(abs(cosines), 1)
    assert two_levels(0)[0] == []


@pytest.mark.parametrize(("molecule", "name"), [("acrolein", "LUMO"), ("difluoroethane", "HOMO")])
def test_an_avoided_crossing_between_keys_gives_the_true_orbital(request, molecule, name):
    data = request.getfixturevalue(molecule)
    truth = data.morph(name).system(1, orbitals=True).frames[0].wavefunction  # PySCF's own
    row = [orbital.label for orbital in truth.orbitals].index(name)
    for follow in ("overlap", "energy"):
        morph = ends(data).morph(name, follow=follow)
        assert np.allclose(morph.positions(0.5), data.morph().positions(1), atol=1e-3)
        (between,) = morph.tracks.blend(np.eye(len(truth.orbitals))[[morph.track]], 0, 0.5)[1]
        assert abs(between @ overlap(truth.basis) @ truth.coefficients[row]) > 0.99


@pytest.mark.parametrize("follow", ["overlap", "energy"])
def test_a_bend_is_smooth_and_normalised_and_meets_its_keys(acrolein, follow):
    morph = ends(acrolein).morph("LUMO", follow=follow)
    times = np.linspace(0, 1, 30)
    fields, points = [morph.at(t) for t in times], points_near(morph.positions(0.5))
    for before, after, t in zip(fields, fields[1:], times, strict=False):
        assert likeness(before, after, morph.positions(t)) > 0.97
    for key, near in ((0, 1e-8), (1, 1 - 1e-8)):
        assert np.allclose(morph.at(near)(points), morph.at(key)(points), atol=1e-6)
    assert morph.label(1) == "LUMO"
    every = morph.system(0.43, orbitals=True).frames[0].wavefunction
    norms = (every.coefficients @ overlap(every.basis) * every.coefficients).sum(axis=1)
    assert np.allclose(norms, 1, atol=2e-3)


def test_four_orbitals_are_enough_and_energies_are_not_required(acrolein):
    def without_energies(wavefunction):
        orbitals = tuple(replace(orbital, energy=None) for orbital in wavefunction.orbitals)
        return replace(wavefunction, orbitals=orbitals)

    whole = ends(acrolein)
    for name, change in (("LUMO", frontier), ("HOMO", without_energies)):
        one, other = (data.morph(name) for data in (whole, ends(acrolein, change)))
        assert likeness(one.at(0.5), other.at(0.5), one.positions(0.5)) > 0.99


def test_a_quick_mixing_asks_for_a_key_and_that_key_cures_it(difluoroethane):
    (note,) = ends(difluoroethane).morph("HOMO").notes
    assert note.startswith("From 60° to 0°, HOMO mixes")
    assert note.endswith("add a key there.")
    assert not ends(difluoroethane).morph("LUMO").notes
    assert not difluoroethane.morph("HOMO").notes
