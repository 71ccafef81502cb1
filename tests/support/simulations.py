"""Small simulations' files, written by the libraries and programs that users have."""

from pathlib import Path

import numpy as np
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

PQR = """REMARK   1 Charges and radii
ATOM      1  N   SER     1       1.000   1.000   1.000 -0.3000 1.8240
ATOM      2  CA  SER     1       2.400   1.300  -0.100  0.3000 1.9080
"""

PDBQT = """ROOT
ATOM      1  C1  LIG A   1       1.000   1.000   1.000  0.00  0.00    +0.150 A
ATOM      2  N1  LIG A   1       2.400   1.300  -0.100  0.00  0.00    -0.150 NA
ENDROOT
TORSDOF 0
"""

CRD = """* A title
*
    2
    1    1 SER  N      1.00000   1.00000   1.00000 PROA 1      0.00000
    2    1 SER  CA     2.40000   1.30000  -0.10000 PROA 1      0.00000
"""

# Topologies of a water and a sodium ion, and two kinds of positions for them
PSF = """PSF

       1 !NTITLE
 REMARKS a title

       4 !NATOM
       1 W    1    TIP3 OH2  OT   -0.834000E+00   15.9994           0
       2 W    1    TIP3 H1   HT    0.417000        1.0080           0
       3 W    1    TIP3 H2   HT    0.417000        1.0080           0
       4 W    2    SOD  SOD  SOD   1.000000       22.9898           0

       2 !NBOND: bonds
       1       2       1       3

"""

POINTERS = "".join(
    f"{count:8d}" + "\n" * (k % 10 == 9)
    for k, count in enumerate([4, 3, 2, *[0] * 8, 2, *[0] * 19])
)
PRMTOP = "%VERSION  VERSION_STAMP = V0001.000\n" + "".join(
    f"%FLAG {name}\n%FORMAT({layout})\n{values}\n"
    for name, layout, values in [
        ("TITLE", "20a4", "A title"),
        ("POINTERS", "10I8", POINTERS),
        ("ATOM_NAME", "20a4", "O   H1  H2  Na+ "),
        ("CHARGE", "5E16.8", " -1.51973982E+01  7.59869910E+00  7.59869910E+00  1.82223000E+01"),
        ("MASS", "5E16.8", "  1.60000000E+01  1.00800000E+00  1.00800000E+00  2.29900000E+01"),
        ("RESIDUE_LABEL", "20a4", "WAT Na+ "),
        ("RESIDUE_POINTER", "10I8", "       1       4"),
        ("BONDS_INC_HYDROGEN", "10I8", "       0       3       1       0       6       1"),
        *((f"{kind}_HYDROGEN", "10I8", "") for kind in ("BONDS_WITHOUT", "ANGLES_INC")),
        *((f"{kind}_HYDROGEN", "10I8", "") for kind in ("ANGLES_WITHOUT", "DIHEDRALS_INC")),
        ("DIHEDRALS_WITHOUT_HYDROGEN", "10I8", ""),
    ]
)

MDCRD = """A title
   0.000   0.000   0.117   0.000   0.757  -0.469   0.000  -0.757  -0.469   5.000
   5.000   5.000
   0.000   0.000   0.217   0.000   0.757  -0.469   0.000  -0.757  -0.469   5.000
   5.000   6.000
"""

INPCRD = """A title
    4
   0.0000000   0.0000000   0.1170000   0.0000000   0.7570000  -0.4690000
   0.0000000  -0.7570000  -0.4690000   5.0000000   5.0000000   5.0000000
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
    "models.pdb": PDB + PDB.replace("2.400", "2.500"),
    "fragment.pqr": PQR,
    "ligand.pdbqt": PDBQT,
    "fragment.crd": CRD,
    "acid.mol2": MOL2,
    "fragment.cif": MMCIF,
    "fluid.inp": MARDYN,
    "fluid.vim": VIM,
    **{
        name: (LAMMPS / name).read_text()
        for name in ("water.data", "water.dump", "ellipsoids.dump")
    },
}
