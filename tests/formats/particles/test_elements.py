import pytest
from molumen.dataset import read
from molumen.formats.particles.names import BEAD, SITE, element_of
from support.simulations import BONDS, NUMBERS, places_at, write_solvated


@pytest.mark.parametrize("suffix", [".gro", ".pdb", ".crd", ".pqr"])
def test_a_proteins_atoms_are_no_metals_but_its_ions_are(tmp_path, suffix):
    data = read(write_solvated(tmp_path / f"solvated{suffix}", frames=1))
    assert data.numbers.tolist() == NUMBERS
    assert data.positions == pytest.approx(places_at(0), abs=0.006)
    assert data.bonds.tolist() == (BONDS if data.cell is not None else BONDS[:4])
    assert data.attribute("radius")[-1] == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("clues", "expected"),
    [
        ({"name": "1HG2", "residue": "VAL"}, 1),
        ({"name": "CA", "residue": "ALA", "element": "Ca"}, 6),
        ({"name": "CA", "residue": "GLY", "alone": True}, 6),
        ({"name": "SE", "residue": "MSE"}, 34),
        ({"name": "NA", "residue": "HEM"}, 7),
        ({"name": "FE", "residue": "HEM"}, 26),
        ({"name": "PB", "residue": "ATP"}, 15),
        ({"name": "CL1", "residue": "LIG"}, 17),
        ({"name": "HO2'", "residue": "LIG"}, 1),
        ({"name": "SOD", "residue": "SOD", "alone": True}, 11),
        ({"name": "Cl-", "residue": "Cl-", "alone": True}, 17),
        ({"name": "HG", "residue": "HG", "alone": True}, 80),
        ({"name": "CD", "residue": "CD2", "alone": True}, 48),
        ({"name": "RU", "residue": "RU", "alone": True}, 44),
        ({"name": "OH2", "residue": "HOH", "alone": True}, 8),
        ({"name": "W", "residue": "W", "alone": True}, BEAD),
        ({"name": "EPW", "residue": "WAT", "mass": 0.0}, SITE),
        ({"name": "OM", "residue": "TIP4"}, SITE),
        ({"name": "DCA", "residue": "ALA", "mass": 0.4}, SITE),
        ({"name": "HA", "residue": "ALA", "mass": 3.024}, 1),
        ({"name": "CB", "residue": "ALA", "mass": 5.963}, 6),
        ({"name": "C1A", "residue": "DPPC", "mass": 72.0}, BEAD),
        ({"name": "CA", "residue": "LIG", "mass": 40.08}, 20),
        ({"mass": 14.007}, 7),
        ({"mass": 14.027}, 6),
        ({"mass": 28.0}, 14),
        ({"mass": 39.95}, 18),
        ({"mass": 18.015}, BEAD),
        ({"mass": 45.0}, BEAD),
    ],
)
def test_clues(clues, expected):
    assert element_of(**clues) == expected


def gro(residue, names, spacing):
    rows = [
        f"    1{residue:5}{name:>5}{k:5}{k * spacing:8.3f}{1:8.3f}{1:8.3f}"
        for k, name in enumerate(names)
    ]
    return "\n".join(["title", str(len(rows)), *rows, "9 9 9"])


@pytest.mark.parametrize(
    ("residue", "names", "spacing", "expected"),
    [
        ("DPPC", ["C1A", "C2A", "C3A"], 0.47, [0, 0, 0]),
        ("DPPC", ["C1A", "C2A", "C3A"], 0.15, [6, 6, 6]),
        ("SLAB", ["AU", "AU", "AU"], 0.29, [79, 79, 79]),
        ("PA", ["H1", "Ca2", "O3"], 0.12, [1, 6, 8]),
    ],
)
def test_the_geometry_settles_what_names_leave_open(opened, residue, names, spacing, expected):
    assert opened(gro(residue, names, spacing)).numbers.tolist() == expected


@pytest.mark.parametrize(
    ("comment", "words", "expected"),
    [
        ("", "ca HG c1 Fe2+", [20, 80, 6, 26]),
        ("", "CA HG1 OW HW1", [6, 1, 8, 1]),
        ("", "CA X Bq o", [20, 0, 0, 8]),
        ("", "1 2 6 8.0", [1, 2, 6, 8]),
        ("Atoms. Timestep: 0", "1 2 1 2", [0, 0, 0, 0]),
        ("", "A B C B", [0, 0, 0, 0]),
    ],
)
def test_the_first_column_of_an_xyz(opened, comment, words, expected):
    rows = [f"{word} {3 * k} 0 0" for k, word in enumerate(words.split())]
    assert opened("\n".join(["4", comment, *rows])).numbers.tolist() == expected
