import numpy as np
import pytest
from molumen import progress
from molumen.dataset import read
from molumen.errors import Cancelled, ReadError
from support.simulations import (
    EXTENDED_XYZ,
    GRO,
    MARDYN,
    MMCIF,
    MOL2,
    PDB,
    PDBQT,
    PQR,
    SDF,
    VIM,
    XYZ,
)

WATER = [[0, 0, 0.117], [0, 0.757, -0.469], [0, -0.757, -0.469]]


@pytest.mark.parametrize(
    "text",
    [
        XYZ,
        XYZ.replace("water", ""),
        XYZ.replace("water", "3"),
        XYZ.replace("water\n", ""),
        XYZ.replace("3\nwater\n", ""),
        XYZ.replace("3\n", "3 atoms\n", 1),
        XYZ.replace(" -", "-"),
        XYZ.replace(" ", ", "),
        XYZ.replace("0.757", "7.57D-01"),
        XYZ.replace("-", "−"),
        XYZ.replace("469", "469 0.1 0.2 0.3"),
    ],
)
def test_xyz_as_people_write_it(opened, text):
    data = opened(text)
    assert (len(data), data.numbers.tolist(), data.positions.tolist()) == (1, [8, 1, 1], WATER)


def test_xyz_in_bohr_says_so(opened):
    data = opened(XYZ.replace("water", "water (in Bohr)"))
    assert data.positions == pytest.approx(np.array(WATER) * 0.529177) and "bohr" in data.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (XYZ.replace("3", "2", 1), "line 5: It has more atoms than the 2 stated"),
        (XYZ.replace("3", "4", 1), "line 5: It ends after 3 of 4 atoms"),
        (XYZ.replace("3", "99999999", 1), "line 1: It promises 99,999,999 atoms"),
        (XYZ.replace("3", "9" * 12, 1), "line 1: .* not within the limit"),
        (XYZ.replace("-0.757", "nan"), "line 5: Expected one of 3 atoms"),
        (XYZ.replace(".", ","), "line 3: .*decimal point"),
        (GRO[:-40], "line 6: .*cut short"),
        (PDB[:200], "line 4: .*cut short"),
        (SDF.replace("  1  2  1", "  1  3  1"), "A bond names an atom that is not there"),
        (MARDYN.replace("\n5 2", "\n5 3"), "Molecule 5 is of component 3"),
        ("ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\nITEM: ATOMS id type\n1 1 \n ", "positions"),
    ],
)
def test_faults_name_their_line_and_cause(opened, text, message):
    with pytest.raises(ReadError, match=message):
        opened(text)


def test_extended_xyz(opened):
    data = opened(EXTENDED_XYZ)
    assert data.cell.tolist() == [[5, 0, 0], [1, 6, 0], [0, 0, 7]]
    assert (data.frame.periodic, data.frame.energy) == ((True, True, False), -1.5)
    assert data.dipoles.tolist() == [[0, 0, 2], [1, 0, 0]]
    assert data.attribute("charge").tolist() == [0.25, -0.25]
    assert data.bond_vectors[0] == pytest.approx([-1.6, 0, 0])


@pytest.mark.parametrize(("name", "values"), [("orientation", "0 1 0 1"), ("quat", "1 0 1 0")])
def test_extended_xyz_orientations(opened, name, values):
    data = opened(f"1\nProperties=species:S:1:pos:R:3:{name}:R:4\nAr 0 0 0 {values}\n")
    assert data.dipoles[0] == pytest.approx([1, 0, 0])


def test_gro_with_several_frames_and_a_tilted_box(opened):
    second = GRO.replace("0.126", "0.226").replace("1.82060\n", "2.0 0 0 0.5 0 0.6 0.7\n")
    data = opened(GRO + second.replace("two waters", "4"))
    assert [frame.positions[0, 0] for frame in data] == pytest.approx([1.26, 2.26])
    assert data[1].cell == pytest.approx(np.array([[18.206, 0, 0], [5, 18.206, 0], [6, 7, 20]]))


@pytest.mark.parametrize("newer", [False, True])
def test_sdf_agrees_with_rdkit(opened, newer):
    from rdkit import Chem
    from rdkit.Chem import rdDepictor

    molecules = [Chem.AddHs(Chem.MolFromSmiles(each)) for each in ("C" * 40 + "[O-]", "ClC=O")]
    for molecule in molecules:
        rdDepictor.Compute2DCoords(molecule)
    data = opened("".join(f"{Chem.MolToMolBlock(m, forceV3000=newer)}$$$$\n" for m in molecules))
    for frame, molecule in zip(data, molecules, strict=True):
        atoms = molecule.GetAtoms()
        assert frame.numbers.tolist() == [atom.GetAtomicNum() for atom in atoms]
        assert frame.attribute("formal_charge").tolist() == [a.GetFormalCharge() for a in atoms]
        assert frame.positions == pytest.approx(molecule.GetConformer().GetPositions(), abs=1e-4)
        ends = [[bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()] for bond in molecule.GetBonds()]
        assert frame.bonds.tolist() == sorted(map(sorted, ends))
    assert "drawing" in data.notes[0]


def test_pdb_and_mol2(opened):
    data = opened(PDB)
    assert data.numbers.tolist() == [7, 6, 20]
    assert data.attribute("bfactor").tolist() == [10, 20, 30]
    assert data.select("chain B").tolist() == [False, False, True]
    acid = opened(MOL2)
    assert acid.numbers.tolist() == [17, 1]
    assert acid.residue_dipoles().dipoles[0] == pytest.approx([0.254, 0, 0], abs=1e-6)


@pytest.mark.parametrize("mark", ["END", "MODEL        2"])
def test_pdb_frames_that_only_one_mark_separates(opened, mark):
    data = opened(PDB.replace("END", mark) + PDB.replace("2.400", "2.500"))
    assert [frame.positions[1, 0] for frame in data] == pytest.approx([2.4, 2.5])
    assert data[1].cell == pytest.approx(20 * np.eye(3))


@pytest.mark.parametrize("start", [" ", "\t", "\ufeff"])
def test_a_pdb_record_that_is_indented_is_still_read(opened, start):
    data = opened(PDB.replace("ATOM      2", f"{start}ATOM      2"))
    assert data.attribute("name").tolist() == ["N", "CA", "CA"]
    assert data.attribute("resindex").tolist() == [0, 0, 1]
    assert data.positions[1].tolist() == [2.4, 1.3, -0.1]


@pytest.mark.parametrize(("junk", "line"), [("\nx", 4), ("\n> ", 4), ("", 3)])
def test_junk_before_a_pdb_record_is_refused(opened, junk, line):
    with pytest.raises(ReadError, match=f"line {line}: Something stands before an atom"):
        opened(PDB.replace("\nATOM      2", f"{junk}ATOM      2"))


def test_pdb_models_share_their_box_and_bonds_but_not_their_b_factors(opened):
    start, atoms = PDB.index("ATOM"), PDB[PDB.index("ATOM") : PDB.index("HETATM")]
    models = "".join(f"MODEL 1\n{atoms.replace('20.00', b)}ENDMDL\n" for b in ("20.00", "50.00"))
    data = opened(f"{PDB[:start]}{models}CONECT    1    2\nEND\n")
    assert data[1].atoms is data.atoms and data.atoms.bonds.tolist() == [[0, 1]]
    assert [frame.attribute("bfactor")[1] for frame in data] == [20, 50]
    assert data[1].cell == pytest.approx(20 * np.eye(3))


def test_reading_a_pdb_can_be_cancelled(opened):
    def cancel(task, share):
        raise Cancelled

    with progress.listening(cancel), pytest.raises(Cancelled):
        opened(PDB)


def test_a_large_pdb_whose_numbers_overflow_their_columns(opened):
    row = "HETATM{:>5} {:4} HOH  {:>4}    {:8.3f}{:8.2f}{:8.3f}100.00100.00\n".format
    rows = row("99999", " O", 9999, -100.5, 10000.25, -100) + row("*****", " O", 0, 1, 2, 3)
    data = opened(rows)
    assert data.positions.tolist() == [[-100.5, 10000.25, -100], [1, 2, 3]]
    assert data.attribute("resid").tolist() == [9999, 10000]
    assert data.attribute("bfactor").tolist() == [100, 100]


@pytest.mark.parametrize(
    ("text", "numbers", "charge"), [(PQR, [7, 6], -0.3), (PDBQT, [6, 7], 0.15)]
)
def test_pdbs_dialects_give_charges(opened, text, numbers, charge):
    data = opened(text)
    assert data.numbers.tolist() == numbers
    assert data.attribute("charge") == pytest.approx([charge, -charge])


def test_mol2_with_other_molecules_no_name_and_a_force_fields_types(opened):
    other = MOL2.replace("hydrogen chloride", "").replace("CL1", "O1").replace("Cl 1", "oh 1")
    data = opened(MOL2 + other.replace(" H 1", " ho 1"))
    assert [frame.numbers.tolist() for frame in data] == [[17, 1], [8, 1]]


@pytest.mark.parametrize("layout", ["{} {:12.6f} {:12.6f} {:12.6f}", "{}\t{:g} {:g} {:.9e} 7"])
def test_a_long_table_gives_what_python_reads(opened, layout):
    places = np.random.default_rng(0).normal(size=(900, 3)) * [1e-4, 1, 900]
    rows = [layout.format(("Si", "O")[k % 2], *place) for k, place in enumerate(places)]
    data = opened("\n".join(["900", "", *rows[:500], "  ", *rows[500:]]))
    assert data.numbers.tolist() == [14, 8] * 450
    expected = np.array([row.split()[1:4] for row in rows], float)
    np.testing.assert_allclose(data.positions, expected, rtol=1e-15)
    rows[700] = rows[700].replace(".", "..")
    with pytest.raises(ReadError, match="line 703: Expected one of 900 atoms"):
        opened("\n".join(["900", "", *rows]))


def test_mmcif_with_two_models(opened):
    data = opened(MMCIF)
    assert (data.numbers.tolist(), data.bonds.tolist()) == ([6, 8, 12], [[0, 1]])
    assert data.attribute("name").tolist() == ["C5'", "O5'", "MG"]
    assert data.categories("chain").labels == ("AA", "B")
    assert [frame.positions[0, 0] for frame in data] == [1.0, 1.5]


def test_a_crystals_cif_fills_its_cell(opened):
    lengths = "".join(f"_cell_length_{axis} 5.64\n" for axis in "abc")
    angles = "".join(f"_cell_angle_{angle} 90\n" for angle in ("alpha", "beta", "gamma"))
    tags = "".join(f"_atom_site_{tag}\n" for tag in ("label", "fract_x", "fract_y", "fract_z"))
    group = "_symmetry_space_group_name_H-M 'F m -3 m'\n"
    data = opened(f"data_salt\n{lengths}{angles}{group}loop_\n{tags}Na1 0 0 0\nCl1 .5 .5 .5\n")
    assert sorted(data.numbers) == [11] * 4 + [17] * 4
    assert np.linalg.norm(data.bond_vectors, axis=1) == pytest.approx(2.82)


def test_mardyn(opened):
    data = opened(MARDYN)
    assert data.positions.tolist() == [[1, 2, 3], [11, 12, 13], [21, 22, 23]]
    assert data.dipoles == pytest.approx(np.array([[0, 0, 1.5], [1.5, 0, 0], [0, 0, 0]]), abs=1e-7)
    polar, plain = data.dipole_models.values()
    assert (polar.separation, polar.radii, plain.separation) == (2, (2, 1.5), 1)
    assert polar.magnet_length > 6 and plain.magnet_length == 0
    assert data.glyph_axes[2] == pytest.approx([0, 1, 0], abs=1e-7)


def test_mardyn_checkpoints_are_matched_by_id(tmp_path):
    *header, first, second, third = MARDYN.splitlines()
    (tmp_path / "0.inp").write_text(MARDYN)
    (tmp_path / "1.inp").write_text(
        "\n".join([*header, third, first.replace("1.0", "2.0"), second])
    )
    data = read([tmp_path / "0.inp", tmp_path / "1.inp"])
    assert data.at(0.5).positions[:, 0].tolist() == [1.5, 11, 21]


def test_real_mardyn_checkpoints(shared_data):
    from scipy.spatial.transform import Rotation

    for path, moments in zip(
        sorted((shared_data / "particles").iterdir()),
        ([[0, -0.8, 0.9]], [[0, 0, 1.4], [0, -0.85664644, 0]]),
        strict=True,
    ):
        rows = np.loadtxt(path.read_text().partition("ICRVQD")[2].splitlines())
        turns = Rotation.from_quat(np.roll(rows[:, 8:12], -1, axis=1))
        expected = turns.apply(np.array(moments)[rows[:, 1].astype(int) - 1])
        assert read(path).dipoles == pytest.approx(expected, abs=1e-6)


def test_vim(opened):
    data = opened(VIM)
    assert data.positions[0] == pytest.approx([-10, 10, -10 / 3])
    assert data.dipoles.tolist() == [[0, 0, 1], [0, 0, 0]]
    assert data.dipole_models["1"].radii == (1.7, 1.5)
    halfway = data.at(0.25)
    assert halfway.positions[0, 0] == pytest.approx(-10.05, abs=1e-3)
    assert halfway.dipoles[0] == pytest.approx([-np.sin(np.pi / 8), 0, np.cos(np.pi / 8)])
    assert len(opened(VIM[: VIM.rindex("!")])) == 1
