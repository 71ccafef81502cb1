import numpy as np
import pytest
from molumen.model.wavefunction import kind_of, name_orbitals


@pytest.mark.parametrize(
    ("energies", "occupations", "kind", "labels"),
    [
        ([-2, -1, 1, 2], [2, 2, 0, 0], "restricted", "HOMO-1 HOMO LUMO LUMO+1"),
        ([-1, 2, -2, 1], [2, 0, 2, 0], "restricted", "HOMO LUMO+1 HOMO-1 LUMO"),  # by symmetry
        ([-2, -1, -1.5, 2], [2, 2, 1, 0], "open-shell", "HOMO-2 HOMO-1 HOMO LUMO"),
        ([0, 0, 0, 0], [1.98, 0.1, 1.9, 0.02], "natural", "HOMO-1 LUMO HOMO LUMO+1"),
        ([0, 0, 0, 0], [1.98, 1.0, 1.0, 0.02], "natural", "HOMO-2 HOMO-1 HOMO LUMO"),
        ([np.nan, -1, 1], [2, 2, 0], "restricted", "HOMO-1 HOMO LUMO"),
    ],
)
def test_labels_count_from_the_frontier(energies, occupations, kind, labels):
    orbitals = name_orbitals(np.array(energies, float), np.array(occupations, float))
    assert [orbital.label for orbital in orbitals] == labels.split()
    assert [orbital.name for orbital in orbitals] == [str(k + 1) for k in range(len(energies))]
    assert kind_of(np.array(occupations)) == kind


def test_each_spin_has_its_own_numbers_and_frontier():
    beta = np.array([False, True, False, True])
    orbitals = name_orbitals(np.array([-2, -1.9, -1, 0.5]), np.array([1.0, 1, 1, 0]), beta)
    assert [(orbital.name, orbital.label) for orbital in orbitals] == [
        ("1", "HOMO-1"),
        ("1 beta", "HOMO beta"),
        ("2", "HOMO"),
        ("2 beta", "LUMO beta"),
    ]
