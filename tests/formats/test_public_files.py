"""Other programs' real files, where they lie beside the checkout."""

import molumen
import numpy as np
import pytest
from support.calculations import points_near

REFUSED = {
    "Gaussian16_dvb_un_sp.log": "gfinput",
    "Jaguar8.3_dvb_sp_hf.out": "not orthonormal",
    "Molpro2018_dvb_sphf.out": "put,molden",
}
INCOMPLETE = {"DALTON-2015_dvb_sp_hf.out", "h_fonly_cart_cfour.molden"}


@pytest.fixture(scope="module")
def datasets(shared_data):
    paths = [*shared_data.glob("wavefunctions/*"), *shared_data.glob("doubtful/*")]
    return {path.name: molumen.read(path) for path in paths}


def test_each_is_verified_or_refused_with_its_cure(datasets):
    for name, data in datasets.items():
        if name in REFUSED:
            with pytest.raises(molumen.ReadError, match=REFUSED[name]):
                data.field("HOMO")
        else:
            assert data.frame.wavefunction.complete == (name not in INCOMPLETE), name
        assert not any("still running" in note for note in data.notes), name


def test_core_potentials_agree_between_programs(datasets):
    complexes = [data for name, data in datasets.items() if "OCl4" in name]
    assert len(complexes) == 7
    for data in complexes:
        assert sorted(data.frame.wavefunction.nuclear_charges) == [7, 7, 7, 7, 8, 14]


def test_programs_agree_on_the_homo_of_divinylbenzene(datasets):
    """Orthonormality cannot show that the orbital called HOMO is the right one."""
    found = []
    for name, data in datasets.items():
        if "dvb" in name and name not in REFUSED:
            normal = np.linalg.svd(data.positions - data.positions.mean(axis=0))[2][2]
            found.append(
                np.sort(data.field("HOMO")(data.positions[data.numbers == 6] + 0.6 * normal) ** 2)
            )
    assert len(found) == 13
    np.testing.assert_allclose(np.sqrt(found), np.sqrt([found[0]] * len(found)), atol=0.03)


def test_a_log_and_its_checkpoint_agree(datasets):
    log, checkpoint = (datasets[f"Gaussian16_Mo4OCl4-sp.{kind}"] for kind in ("log", "fchk"))
    points = points_near(log.positions)
    np.testing.assert_allclose(
        log.field("density")(points), checkpoint.field("density")(points), rtol=1e-3
    )


def test_scans_have_an_energy_for_each_step_and_orbitals_where_printed(shared_data):
    found = {}
    for path in shared_data.glob("scans/*"):
        frames = molumen.read(path).system.frames
        assert all(frame.energy for frame in frames)
        found[path.name[:4]] = len(frames), [k for k, f in enumerate(frames) if f.wavefunction]
    assert found == {"Gaus": (13, []), "ORCA": (12, [0]), "meth": (4, []), "pero": (6, [5])}


def test_cube_files(shared_data):
    shapes = {
        molumen.read(path).frame.grids[0].values.shape for path in shared_data.glob("grids/*")
    }
    assert shapes == {(12, 12, 12), (5, 5, 5)}
