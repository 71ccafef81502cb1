import io
import re
from pathlib import Path

import molumen
import numpy as np
import pytest
from molumen.formats.quantum import verify
from molumen.model.units import HARTREE
from pyscf import gto, scf
from pyscf.tools import molden
from support.calculations import WATER, assert_same_orbitals, calculation, molden_file

FILES = Path(__file__).parent / "files"
COEFFICIENT = re.compile(r"(?m)^ *(\d+) +(\S+)$")


def written(result, kept=slice(None)):
    text = io.StringIO()
    molden.header(result.mol, text)
    orbitals = result.mo_coeff[:, kept]
    molden.orbital_coeff(
        result.mol, text, orbitals, ene=result.mo_energy[kept], occ=result.mo_occ[kept]
    )
    return text.getvalue()


def divided(text, result, factors_of):
    """With the coefficients of each shell divided by `factors_of(degree)`."""
    mol = result.mol
    degrees = [mol.bas_angular(k) for k in range(mol.nbas) for _ in range(mol.bas_nctr(k))]
    factors = np.concatenate([factors_of(degree) for degree in degrees])
    head, orbitals = text.split("[MO]")
    scaled = COEFFICIENT.sub(
        lambda row: f"{row[1]} {float(row[2]) / factors[int(row[1]) - 1]}", orbitals
    )
    return f"{head}[MO]{scaled}"


def with_bare_primitives(text):
    def shell(match):
        degree, rows = "spdfg".index(match[1]), np.array(match[3].split(), float).reshape(-1, 2)
        lines = "".join(f"{a} {c * a ** (degree / 2 + 0.75) * 0.7}\n" for a, c in rows)
        return f"{match[1]}{match[2]}{lines}"

    return re.sub(r"(?m)^ ([spdfg])( .*\n)((?: +\S+\.?\S* +\S+\n)+)(?<!\d 0\n)", shell, text)


@pytest.mark.parametrize(
    "name",
    [
        "water",
        "unrestricted",
        "open-shell",
        "ghost",
        "core-potential",
        "up-to-g",
        "cartesian-up-to-g",
    ],
)
def test_values_and_gradients_are_pyscfs(name):
    data, result = molumen.read(molden_file(name)), calculation(name)
    assert_same_orbitals(data, result)
    assert data.frame.wavefunction.nuclear_charges.tolist() == result.mol.atom_charges().tolist()
    assert data.frame.wavefunction.complete
    assert not any("Repaired" in note for note in data.notes)


# The squared norms of each program's Cartesian s to g functions, in Molden's order.
MIXED = [
    [1],
    [1] * 3,
    [3] * 3 + [1] * 3,
    [15] * 3 + [3] * 6 + [1],
    [105] * 3 + [15] * 6 + [9] * 3 + [3] * 3,
]
SQUARES = {
    "CFOUR": MIXED,
    "Psi4": [np.divide(shell, shell[0]) for shell in MIXED],
    "Turbomole": [np.full(len(shell), shell[0]) for shell in MIXED],
}


@pytest.mark.parametrize("program", SQUARES)
@pytest.mark.parametrize(("name", "kept"), [("cartesian-up-to-g", None), ("cartesian", 5)])
def test_cartesian_dialects_are_repaired_even_from_a_few_orbitals(opened, program, name, kept):
    result = calculation(name)
    text = written(result, slice(kept))
    data = opened(divided(text, result, lambda degree: np.sqrt(SQUARES[program][degree])))
    assert_same_orbitals(data, result)
    assert program in data.notes[0]


@pytest.mark.parametrize("title", ["", "[Title]\nMolden file created by orca_2mkl\n"])
def test_orcas_dialect_is_repaired(opened, title):
    result = calculation("up-to-g")
    signs = lambda degree: np.where(np.arange(2 * degree + 1) > 4, -1, 1)  # noqa: E731
    text = with_bare_primitives(divided(written(result), result, signs))
    data = opened(text.replace("[Atoms]", title + "[Atoms]"))
    assert_same_orbitals(data, result)
    assert "ORCA" in data.notes[0]


@pytest.mark.parametrize(
    ("file", "name"), [("nwchem", "triple-zeta"), ("psi4-cartesian", "cartesian-cation")]
)
def test_real_dialects(file, name):
    data = molumen.read(FILES / f"{file}.molden.gz")
    assert_same_orbitals(data, calculation(name), 2e-4, any_sign=True)


def test_natural_orbitals_and_a_valence_basis():
    natural = molumen.read(FILES / "molcas-casscf.molden.gz").frame.wavefunction
    assert natural.kind == "natural" and natural.complete
    valence = molumen.read(FILES / "xtb.molden.gz").frame.wavefunction
    assert valence.nuclear_charges.tolist() == [6, 1, 1]


def test_missing_marks_for_pure_functions_and_omitted_zeros(opened):
    planar = scf.RHF(
        gto.M(atom="O 0 0 0; H 0 .76 .59; H 0 -.76 .59", basis="6-31G*", verbose=0)
    ).run()
    head, orbitals = written(planar).split("[MO]")
    sparse = COEFFICIENT.sub(lambda row: row[0] * (abs(float(row[2])) > 1e-10), orbitals)
    assert len(sparse.split()) < 0.7 * len(orbitals.split())
    assert_same_orbitals(opened(f"{head}[MO]{sparse}"), planar)
    data = opened(re.sub(r"\[\d\w+\]", "", head) + f"[MO]{sparse}")
    assert_same_orbitals(data, planar)
    assert "pure and Cartesian" in data.notes[0]


@pytest.mark.parametrize("exhaustive", [1000, 4])
def test_wrong_orbitals_are_refused_but_the_atoms_open(opened, monkeypatch, exhaustive):
    monkeypatch.setattr(verify, "EXHAUSTIVE", exhaustive)
    result = calculation("water")
    assert_same_orbitals(opened(written(result)), result)
    one_sign = lambda degree: np.where(np.arange(2 * degree + 1) == 3, -1, 1)  # noqa: E731
    data = opened(divided(written(result), result, one_sign))
    assert data.numbers.tolist() == [8, 1, 1] and data.orbitals == []
    with pytest.raises(molumen.ReadError, match=r"not orthonormal.*Write the Molden file again"):
        data.field("HOMO")


@pytest.mark.parametrize(
    ("kept", "complete"), [(slice(5), True), (slice(1, None), False), (slice(3, 7), False)]
)
def test_some_orbitals_only(opened, kept, complete):
    data = opened(written(calculation("water"), kept))
    homo = next(orbital for orbital in data.orbitals if orbital.label == "HOMO")
    assert homo.energy == pytest.approx(calculation("water").mo_energy[4] * HARTREE)
    assert data.frame.wavefunction.complete == complete


@pytest.mark.parametrize(
    "section", ["", "[Pseudo]\nI 1 25\n", "[Nval]\nI 25\n", "[core]\n1 : 28\n"]
)
def test_core_potentials_are_read_or_inferred(opened, section):
    text = re.sub(r"(?s)\[core\].*?(?=\[MO)", "", written(calculation("core-potential")))
    data = opened(re.sub(r"(?m)^I +1 +\d+", "I 1 53", text).replace("[MO]", section + "[MO]"))
    assert data.frame.wavefunction.nuclear_charges.tolist() == [25, 1]
    assert data.frame.wavefunction.complete
    assert bool(data.notes) == (not section)


def test_the_potential_is_refused_where_the_cores_cannot_be_inferred(opened):
    text = re.sub(r"(?s)\[core\].*?(?=\[MO)", "", written(calculation("core-potential")))
    data = opened(re.sub(r"(?m)^I +1 +\d+", "Yb 1 70", text))
    assert data.orbitals and not data.frame.wavefunction.charges_known
    with pytest.raises(molumen.ReadError):
        data.field("esp")


def unmarked_ghost(symbol, number):
    atoms = f"{WATER}; ghost-{symbol} 0.4 -1.9 2.1"
    text = written(scf.RHF(gto.M(atom=atoms, basis="6-31G", verbose=0)).run())
    return re.sub(r"(?m)^\S+ +4 +0 ", f"{symbol} 4 {number} ", text)


def test_an_unmarked_ghost_is_found_by_its_empty_core(opened):
    data = opened(unmarked_ghost("O", 8))
    assert data.atoms.attributes["ghost"].tolist() == [False, False, False, True]
    assert data.frame.wavefunction.complete and "ghosts" in data.notes[0]


def test_a_bare_hydrogen_stays_a_proton_but_is_pointed_out(opened):
    data = opened(unmarked_ghost("H", 1))
    assert data.frame.wavefunction.nuclear_charges.tolist() == [8, 1, 1, 1]
    assert "Atom 4" in data.notes[0]


def test_an_optimisations_geometries_become_steps(opened):
    first, last = "O 0 0 0\nH 1 0 0\nH 0 1 0", WATER.replace("; ", "\n")
    steps = "[GEOCONV]\nenergy\n-74.5\n-74.9\nmax-force\n0.1\n0.0\n"
    steps += f"[GEOMETRIES] XYZ\n3\n\n{first}\n3\nlast\n{last}\n"
    data = opened(molden_file("minimal").read_text() + steps)
    assert [step.frame.energy / HARTREE for step in data] == pytest.approx([-74.5, -74.9])
    assert_same_orbitals(data.as_shown(), calculation("minimal"))
