import pickle
import tracemalloc

import numpy as np
import pytest
from molumen.dataset import read
from molumen.errors import ReadError
from molumen.formats.particles import streaming
from support.simulations import (
    BONDS,
    GRO,
    MDCRD,
    MOL2,
    NUMBERS,
    PDB,
    PSF,
    SDF,
    XYZ,
    places_at,
    solvated_universe,
    write_solvated,
)


@pytest.fixture
def topology(tmp_path):
    return write_solvated(tmp_path / "run.gro")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [".xtc", ".trr", ".dcd", ".ncdf", ".pdb", ".xyz"])
def test_trajectories_stream_pickle_and_leave_nothing_behind(topology, suffix, capfd):
    path = write_solvated(topology.with_suffix(suffix)).rename(topology.with_name("ход 1"))
    data = read(topology, trajectory=path)
    for each in (data, pickle.loads(pickle.dumps(data))):
        assert (len(each), each.numbers.tolist()) == (4, NUMBERS)
        for index in (3, 0, 2):
            assert each[index].positions == pytest.approx(places_at(index), abs=0.006)
    assert suffix == ".xyz" or data[1].cell == pytest.approx(20 * np.eye(3))
    assert {each.name for each in topology.parent.iterdir()} == {"run.gro", "ход 1"}
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("suffix", [".xtc", ".trr", ".dcd", ".pdb", ".xyz"])
def test_a_killed_job_gives_its_whole_frames_and_says_so(topology, suffix):
    path = write_solvated(topology.with_suffix(suffix))
    path.write_bytes(path.read_bytes()[: -(path.stat().st_size // 12)])
    data = read(topology, trajectory=path)
    assert len(data) == 3 and "unfinished" in data.notes[-1]
    assert data[2].positions == pytest.approx(places_at(2), abs=0.006)


MOLDEN_STEPS = "[Molden Format]\n[GEOMETRIES] XYZ\n" + XYZ * 3
XSF_STEPS = "ANIMSTEPS 3\n" + "".join(f"ATOMS {k}\n8 0.0 0.0 0.0\n1 0.0 0.0 1.0\n" for k in "123")


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        (XYZ * 3, 3),
        (GRO * 3, 3),
        (MOL2 * 3, 4),
        (PDB * 3, 6),
        (SDF * 3, 40),
        (MOLDEN_STEPS, 12),
        (XSF_STEPS, 8),
    ],
    ids=["xyz", "gro", "mol2", "pdb", "sdf", "molden", "xsf"],
)
def test_a_job_killed_in_its_last_lines(opened, text, cut):
    data = opened(text[:-cut])
    assert len(data) == 2 and "Frame 3 is unfinished" in data.notes[-1]
    assert len(opened(text[:-1])) == 3


def test_a_killed_job_of_ambers(opened, tmp_path):
    (tmp_path / "run").write_text((MDCRD + MDCRD.partition("\n")[2])[:-3])
    data = opened(PSF, trajectory=tmp_path / "run")
    assert len(data) == 3 and "Frame 4 is unfinished" in data.notes[-1]


@pytest.mark.filterwarnings("error")
def test_a_netcdf_that_is_being_written_or_was_copied_in_part(topology):
    path = write_solvated(topology.with_suffix(".ncdf"))
    whole = path.read_bytes()
    path.write_bytes(whole + whole[-50:])
    assert len(read(topology, trajectory=path)) == 4
    path.with_name("part").write_bytes(whole[:-50])
    with pytest.raises(ReadError, match="more frames than it holds"):
        read(topology, trajectory=path.with_name("part"))


def test_parts_are_chained_and_a_lone_trajectory_finds_its_topology(topology):
    path = write_solvated(topology.with_suffix(".xtc"))
    assert read(topology, [path, path])[5].positions == pytest.approx(places_at(1), abs=0.006)
    assert read(path).notes == ("Its atoms are from run.gro.",)
    topology.unlink()
    with pytest.raises(ReadError, match="together with its topology"):
        read(path)


def test_a_trajectory_of_other_atoms_is_refused(topology, opened):
    with pytest.raises(ReadError, match=r"It has 13 atoms, but water\.xyz has 3"):
        opened(XYZ, "water.xyz", trajectory=write_solvated(topology.with_suffix(".xtc")))


def test_a_file_that_goes_away_or_shrinks_is_reported(opened, tmp_path):
    data = opened(XYZ * 5, "file")
    (tmp_path / "file").write_text(XYZ)
    with pytest.raises(ReadError, match="has changed"):
        data[2]
    (tmp_path / "file").unlink()
    with pytest.raises(ReadError, match="no such file"):
        data[3]


def test_a_damaged_frame_names_its_line_in_the_whole_file(opened):
    data = opened(XYZ * 2 + XYZ.replace("0.117", "***") + XYZ)
    with pytest.raises(ReadError, match="line 13: Expected one of 3 atoms"):
        data[2]


def test_frames_are_found_wherever_the_chunks_end(opened, monkeypatch):
    monkeypatch.setattr(streaming, "CHUNK", 97)
    monkeypatch.setattr(streaming, "_OVERLAP", 30)
    data = opened("".join(XYZ.replace("water", f"{k}").replace("0.117", f"{k}") for k in range(99)))
    assert [frame.positions[0, 2] for frame in data] == list(range(99))


def test_memory_does_not_grow_with_the_frames_played(opened):
    data = opened(("2000\n\n" + "Ar 1.0 2.0 3.0\n" * 2000) * 40)
    tracemalloc.start()
    for frame in data:
        assert len(frame.positions) == 2000
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 6 * frame.positions.nbytes


def test_a_universe_is_read_and_left_where_it_was():
    universe = solvated_universe()
    universe.trajectory[2]
    data = read(universe)
    assert data.numbers.tolist() == NUMBERS
    assert data[3].positions == pytest.approx(places_at(3), abs=1e-5)
    water = pickle.loads(pickle.dumps(read(universe.select_atoms("resname SOL"))))
    assert water[1].positions == pytest.approx(places_at(1)[9:], abs=1e-5)
    assert universe.trajectory.frame == 2


def test_a_universes_transformations_apply():
    from MDAnalysis.transformations import unwrap

    universe = solvated_universe()
    universe.add_TopologyAttr("bonds", BONDS)
    universe.trajectory.add_transformations(unwrap(universe.atoms))
    assert read(universe).positions[10, 0] == pytest.approx(20.3)


def test_gsd(tmp_path):
    import gsd.hoomd

    with gsd.hoomd.open(tmp_path / "run", "w") as file:
        for turn in ([1, 0, 0, 0], [0.5**0.5, 0, 0.5**0.5, 0]):
            state = gsd.hoomd.Frame()
            state.configuration.box = [4, 6, 8, 0.5, 0, 0.25]
            particles = state.particles
            particles.N, particles.types, particles.typeid = 2, ["A", "B"], [1, 0]
            particles.position, particles.diameter = [[0, 0, 0], [1, 0, 0]], [1, 3]
            particles.orientation = [turn, [1, 0, 0, 0]]
            file.append(state)
    data = pickle.loads(pickle.dumps(read(tmp_path / "run")))
    assert data.cell.tolist() == [[4, 0, 0], [3, 6, 0], [0, 2, 8]]
    assert data.frame.cell_origin.tolist() == [-3.5, -4, -4]
    assert (data.numbers.tolist(), data.dipole_models["A"].radii) == ([0, 0], (1.5, 1.5))
    assert data.at(0.5).dipoles[0] == pytest.approx([0.5**0.5, 0, 0.5**0.5], abs=1e-6)
