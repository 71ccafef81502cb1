"""Each format of wavefunctions, and live objects, against PySCF."""

import pickle
import re

import molumen
import numpy as np
import pytest
from molumen.model.units import BOHR, HARTREE
from pyscf import gto, mcscf, mp, scf
from support.calculations import RECIPES, assert_same_orbitals, calculation, points_near
from support.quantum_files import text_of

CASES = [
    *(("fchk", name) for name in ("up-to-h", "cartesian-up-to-h", "unrestricted", "open-shell")),
    *(("fchk", name) for name in ("ghost", "core-potential")),
    *((format, "cartesian-up-to-h") for format in ("wfn", "wfx", "mwfn")),
    *((format, "up-to-h") for format in ("molden", "mwfn")),
    *((format, "unrestricted") for format in ("molekel", "mwfn")),
    *((format, "cartesian-cation") for format in ("wfn", "wfx")),
    ("molekel", "up-to-g"),
]


def assert_same_calculation(data, result):
    assert_same_orbitals(data, result)
    wavefunction = data.frame.wavefunction
    assert wavefunction.complete and wavefunction.charges_known
    assert wavefunction.nuclear_charges.tolist() == result.mol.atom_charges().tolist()
    assert [orbital.occupation for orbital in data.orbitals] == np.ravel(result.mo_occ).tolist()
    energies = [orbital.energy for orbital in data.orbitals]
    np.testing.assert_allclose(energies, np.ravel(result.mo_energy) * HARTREE, atol=1e-4)


@pytest.mark.parametrize(("format", "name"), CASES)
def test_files_give_pyscfs_orbitals(opened, format, name):
    data = opened(text_of(name, format))
    assert_same_calculation(data, calculation(name))
    assert not any("Repaired" in note for note in data.notes)


@pytest.mark.parametrize("name", [name for name in RECIPES if "to-g" not in name])
def test_a_pyscf_calculation_is_read_like_a_file(name):
    data = pickle.loads(pickle.dumps(molumen.read(calculation(name))))
    assert_same_calculation(data, calculation(name))
    assert data.frame.energy == pytest.approx(calculation(name).e_tot * HARTREE)
    assert ("ghost" in data.atoms.attributes) == (name == "ghost")


def test_a_cas_calculation_gives_its_own_density():
    result = mcscf.CASCI(calculation("minimal"), 4, 4).run()
    data = molumen.read(result)
    points = points_near(data.positions)
    values = result.mol.eval_gto("GTOval", points / BOHR)
    expected = np.einsum("pi,ij,pj->p", values, result.make_rdm1(), values)
    assert data.frame.wavefunction.kind == "natural"
    np.testing.assert_allclose(data.field("density")(points), expected, rtol=1e-5, atol=1e-6)


def test_a_second_order_scf_gives_its_own_orbitals_and_not_its_guess():
    result = scf.RHF(calculation("minimal").mol).newton().run()
    data = molumen.read(result)
    assert_same_calculation(data, result)
    assert not data.notes


def test_of_several_states_the_lowest_is_shown():
    one, several = (mcscf.CASCI(calculation("minimal"), 4, 4) for _ in range(2))
    several.fcisolver.nroots = 2
    expected, found = (molumen.read(method.run()) for method in (one, several))
    assert [orbital.occupation for orbital in found.orbitals] == pytest.approx(
        [orbital.occupation for orbital in expected.orbitals], abs=1e-5
    )
    assert "lowest" in found.notes[0]


def test_other_pyscf_objects_say_what_they_lack():
    assert "those of the SCF" in molumen.read(mp.MP2(calculation("minimal")).run()).notes[0]
    molecule = gto.M(atom="H 0 0 0; H 0 0 1", verbose=0)
    not_run = scf.RHF(molecule), mcscf.CASSCF(scf.RHF(molecule).run(), 2, 2)
    for source in (molecule, *not_run, scf.GHF(molecule).run()):
        data = molumen.read(source)
        assert data.numbers.tolist() == [1, 1] and not data.orbitals
        with pytest.raises(molumen.ReadError, match="SCF or CASSCF"):
            data.field("HOMO")
    with pytest.raises(molumen.MolumenError, match="dict cannot be read"):
        molumen.read({})


def record(name, values):
    kind = "I" if np.asarray(values).dtype.kind == "i" else "R"
    body = "\n".join(str(value) for value in np.ravel(values))
    return f"{name:43s}{kind}   N={np.size(values):12d}\n{body}\n"


def test_shells_off_the_atoms_are_free_gaussians(opened):
    result = calculation("ghost")
    text, places = text_of("ghost", "fchk"), result.mol.atom_coords()
    text += record("Atomic numbers", [8, 1, 1]) + record("Nuclear charges", [8.0, 1, 1])
    data = opened(text + record("Current cartesian coordinates", places[:3]))
    assert data.frame.wavefunction.basis.atoms.tolist() == [0, 1, 2, -1]
    assert_same_orbitals(data, result)


def test_saved_natural_orbitals_have_occupations_for_energies(opened):
    occupations = [2, 2, 1.98, 1.97, 1.95, 0.06, 0.04]
    data = opened(text_of("minimal", "fchk") + record("Alpha Orbital Energies", occupations))
    assert [(mo.occupation, mo.energy) for mo in data.orbitals] == [(n, None) for n in occupations]


def steps_record(point, geometries, results):
    return record(f"{point} Results for each geome", results) + record(
        f"{point} Geometries", geometries
    )


def test_a_relaxed_scan_gives_its_converged_points(opened):
    places = calculation("minimal").mol.atom_coords()
    text = text_of("minimal", "fchk") + f"{'Optimization Reference Energy':43s}R     -70.0\n"
    text += steps_record("Opt point       1", [places * 1.3, places * 1.2], [-1.0, 0, -2, 0])
    text += steps_record("Opt point       2", [places * 1.1, places], [-3.0, 0, -4, 0])
    data = opened(text)
    assert [step.frame.energy / HARTREE for step in data] == pytest.approx([-72, -74])
    assert [bool(step.orbitals) for step in data] == [False, True]
    np.testing.assert_allclose(data[0].positions, places * 1.2 * BOHR)
    assert_same_orbitals(data.as_shown(), calculation("minimal"))
    with pytest.raises(molumen.ReadError, match="only for step 2"):
        data[0].field("HOMO")


def test_a_reaction_path_runs_from_one_end_to_the_other(opened):
    places = calculation("minimal").mol.atom_coords()
    path = steps_record(
        "IRC point       1", [places * 1.1, places * 1.2, places], [-1.0, 0, -2, 0.1, -3, -0.1]
    )
    data = opened(text_of("minimal", "fchk") + path)
    assert [step.frame.energy / HARTREE for step in data] == pytest.approx([-3, -1, -2])
    assert [bool(step.orbitals) for step in data] == [True, False, False]


def test_a_wfn_file_without_spins_and_inside_a_punch_file(opened):
    text = re.sub(r"(?s)\$MOSPIN.*", "", text_of("cartesian-cation", "wfn"))
    data = opened(" $DATA\nWater\n" + " $END\n" * 500 + text)
    assert_same_calculation(data, calculation("cartesian-cation"))


def test_a_list_of_files_becomes_frames_in_the_order_given(tmp_path):
    paths = [tmp_path / name for name in ("b.fchk", "a.wfx", "other.fchk", "more.fchk")]
    for path, name in zip(paths, ("water", "cartesian", "unrestricted", "ghost"), strict=True):
        path.write_text(text_of(name, path.suffix[1:]))
    data = molumen.read(paths[:2])
    assert [step.frame.source for step in data] == [str(path) for path in paths[:2]]
    assert_same_orbitals(data[1], calculation("cartesian"))
    with pytest.raises(
        molumen.ReadError, match=r"other.fchk: Its atom 1 is N, but in b.fchk it is O"
    ):
        molumen.read(paths[:3])
    with pytest.raises(molumen.ReadError, match=r"more.fchk: It has 4 atoms, but b.fchk has 3"):
        molumen.read([paths[0], paths[3]])
