"""Small simulations' files, written by the libraries and programs that users have."""

from pathlib import Path

import numpy as np
from molumen.dataset import read
from molumen.errors import ReadError
from molumen.model.mdanalysis import quiet_mdanalysis

LAMMPS = Path(__file__).parents[1] / "formats" / "particles" / "data"

# Residue, name, atomic number, position
SOLVATED = [
    ("SER", "N", 7, (1.0, 1.0, 1.0)),
    ("SER", "CA", 6, (2.4, 1.3, 1.0)),
    ("SER", "OG", 8, (3.0, 2.6, 1.0)),
    ("SER", "HG", 1, (3.9, 2.6, 1.3)),
    ("ARG", "CD", 6, (1.0, 6.0, 1.0)),
    ("ARG", "NE", 7, (2.4, 6.3, 1.0)),
    ("CA", "CA", 20, (8.0, 8.0, 8.0)),
    ("NA", "NA", 11, (12.0, 8.0, 8.0)),
    ("CL", "CL", 17, (8.0, 12.0, 8.0)),
    ("SOL", "OW", 8, (19.7, 10.0, 10.0)),
    ("SOL", "HW1", 1, (0.3, 10.75, 10.0)),
    ("SOL", "HW2", 1, (0.3, 9.25, 10.0)),
    ("SOL", "MW", 0, (19.85, 10.0, 10.0)),
]
RESIDUES, NAMES, NUMBERS, PLACES = (list(column) for column in zip(*SOLVATED, strict=True))
BONDS = [[0, 1], [1, 2], [2, 3], [4, 5], [9, 10], [9, 11]]
STEP = np.array([1.0, 0.5, 0.0])  # of every atom from one frame to the next, in a box of 20 Å


def places_at(frame):
    return (np.array(PLACES) + frame * STEP) % 20


def solvated_universe(frames=4):
    residues = list(dict.fromkeys(RESIDUES))
    with quiet_mdanalysis() as mdanalysis:
        universe = mdanalysis.Universe.empty(
            len(NAMES), len(residues), atom_resindex=[residues.index(each) for each in RESIDUES]
        )
        universe.add_TopologyAttr("names", NAMES)
        universe.add_TopologyAttr("resnames", residues)
        universe.add_TopologyAttr("resids", range(1, len(residues) + 1))
        places = np.array([places_at(frame) for frame in range(frames)], np.float32)
        universe.load_new(places, dimensions=[20, 20, 20, 90, 90, 90])
    return universe


def write_solvated(path, frames=4):
    """In the format of the path's suffix; one that holds a single frame gets the first."""
    universe = solvated_universe(frames)
    with quiet_mdanalysis():
        single = frames == 1 or Path(path).suffix in (".gro", ".crd", ".pqr")
        universe.atoms.write(str(path), **({} if single else {"frames": "all"}))
    return Path(path)


MARDYN = """mardyn trunk 20120726
# Two centers with a point dipole, and two centers with none
 currentTime 0.5
 Length 40 50 60
 Temperature 0.001
 NumberOfComponents 2
2 0 1 0 0
0 0 -1.0 0.02 0.0004 3.0 0 0
0 0 1.0 0.02 0.0004 4.0 0 0
0 0 0 0 0 1 1.5
0.04 0.04 0
2 0 0 0 0
-0.5 0 0 0.02 0.0004 2.0 0 0
0.5 0 0 0.02 0.0004 2.0 0 0
0 0.01 0.01
1 1
1e+10
 NumberOfMolecules 3
 MoleculeFormat ICRVQD
7 1 1.0 2.0 3.0 0.3 0.4 0 1 0 0 0 0 0 0
3 1 11.0 12.0 13.0 0 0 0 0.70710678 0 0.70710678 0 0 0 0
5 2 21.0 22.0 23.0 0 0 0 0.70710678 0 0 0.70710678 0 0 0
"""

VIM = """~  1 LJ  0.0000  0.0000 -0.8000  3.0000  1
~  1 LJ  0.0000  0.0000  0.8000  3.4000  1
~  2 LJ  0.0000  0.0000  0.0000  3.4000  1

#   20.0000  new Frame
!  1   0 999 333  999    0    0    0
!  2 100 200 300  999    0    0    0

#   20.0000  new Frame
!  1 989 999 333  706    0 -706    0
!  2 100 200 300  999    0    0    0

##
"""

XYZ = """3
water
O 0.000 0.000 0.117
H 0.000 0.757 -0.469
H 0.000 -0.757 -0.469
"""

EXTENDED_XYZ = """2
Lattice="5 0 0 1 6 0 0 0 7" Properties=species:S:1:pos:R:3:dipole:R:3:charges:R:1 pbc="T T F" \
energy=-1.5
Si 0.1 0.2 0.3 0.0 0.0 2.0 0.25
O 3.5 0.2 0.3 1.0 0.0 0.0 -0.25
"""

GRO = """two waters
    4
    1SOL     OW    1   0.126   1.624   1.679
    1SOL    HW1    2   0.190   1.661   1.747
    1SOL    HW2    3   0.177   1.568   1.613
    2NA      NA    4   1.275   0.053   0.622
   1.82060   1.82060   1.82060
"""

SDF = """hydroxide
  example

  2  1  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.1000 O   0  5  0  0  0  0  0  0  0  0  0  0
    0.9600    0.0000    0.0000 H   0  0  0  0  0  0  0  0  0  0  0  0
  1  2  1  0
M  CHG  1   1  -1
M  END
$$$$
"""

PDB = """HEADER    A FRAGMENT
CRYST1   20.000   20.000   20.000  90.00  90.00  90.00 P 1           1
ATOM      1  N   SER A   1       1.000   1.000   1.000  1.00 10.00           N
ATOM      2  CA  SER A   1       2.400   1.300  -0.100  1.00 20.00           C
HETATM    3 CA    CA B   2       8.000   8.000   8.000  1.00 30.00          CA
END
"""

MOL2 = """@<TRIPOS>MOLECULE
hydrogen chloride
2 1 1
SMALL
USER_CHARGES

@<TRIPOS>ATOM
1 CL1 0.0000 0.0000 0.0000 Cl 1 HCL -0.2000
2 H1 1.2700 0.0000 0.0000 H 1 HCL 0.2000
@<TRIPOS>BOND
1 1 2 1
"""

MMCIF = """data_test
_cell.length_a 20
_cell.length_b 20
_cell.length_c 20
_cell.angle_alpha 90
_cell.angle_beta 90
_cell.angle_gamma 90
loop_
_atom_site.group_PDB
_atom_site.type_symbol
_atom_site.label_atom_id
_atom_site.label_alt_id
_atom_site.label_comp_id
_atom_site.auth_asym_id
_atom_site.auth_seq_id
_atom_site.Cartn_x
_atom_site.Cartn_y
_atom_site.Cartn_z
_atom_site.pdbx_PDB_model_num
ATOM C "C5'" . DA AA 4 1.0 1.0 1.0 1
ATOM O "O5'" . DA AA 4 2.4 1.0 1.0 1
HETATM MG MG . MG B 5 8.0 8.0 8.0 1
ATOM C "C5'" . DA AA 4 1.5 1.0 1.0 2
ATOM O "O5'" . DA AA 4 2.9 1.0 1.0 2
HETATM MG MG . MG B 5 8.0 8.0 8.0 2
"""

SAMPLES = {
    "water.xyz": XYZ,
    "frames.xyz": XYZ + XYZ.replace("0.117", "0.217"),
    "silica.extxyz": EXTENDED_XYZ,
    "water.gro": GRO,
    "hydroxide.sdf": SDF,
    "fragment.pdb": PDB,
    "acid.mol2": MOL2,
    "fragment.cif": MMCIF,
    "fluid.inp": MARDYN,
    "fluid.vim": VIM,
    **{
        name: (LAMMPS / name).read_text()
        for name in ("water.data", "water.dump", "ellipsoids.dump")
    },
}


def check_any_input(path):
    """Whatever the file holds, reading gives sound frames or a one-line `ReadError`."""
    try:
        for frame in read(path):
            count = len(frame.numbers)
            assert frame.positions.shape == (count, 3) and np.isfinite(frame.positions).all()
            assert frame.dipoles is None or np.isfinite(frame.dipoles).all()
            assert all(frame.attribute(name).shape == (count,) for name in frame.attribute_names)
            if not frame.numbers.all():
                assert np.all(frame.attribute("radius")[frame.numbers == 0] > 0)
            assert frame.bond_vectors.shape == (len(frame.bonds), 3)
            assert len(frame.dipole_models) == len(frame.categories("type").labels)
    except ReadError as error:
        assert "\n" not in str(error)
