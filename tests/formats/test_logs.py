import gzip
import logging
import re
import subprocess
import sys
from pathlib import Path

import molumen
import numpy as np
import pytest
from molumen.formats.logs.functions import label_of
from molumen.formats.logs.parsers import new_parser
from molumen.formats.logs.programs import PROGRAMS
from molumen.formats.text import read_text
from molumen.model.units import BOHR, HARTREE
from support import quantum_files as files
from support.calculations import assert_same_orbitals, calculation
from support.simulations import PDB

FILES = Path(__file__).parent / "files"
PRINTED = 2e-4  # what five decimals allow


def step(scale, energy):
    places = calculation("minimal").mol.atom_coords() * BOHR * scale
    return files.gaussian_geometry([8, 1, 1], places) + files.gaussian_energy(energy)


def energies(data):
    return [round(frame.energy / HARTREE, 3) for frame in data.system.frames]


@pytest.mark.parametrize(
    "name",
    ["up-to-h", "cartesian-up-to-g", "unrestricted", "open-shell", "ghost", "core-potential"],
)
@pytest.mark.parametrize("write", [files.gaussian_log, files.orca_log])
def test_gaussian_and_orca(opened, write, name):
    result = calculation(name)
    if write is files.orca_log and result.mol.cart:
        result = calculation("water")
    data = opened(write(result))
    assert_same_orbitals(data, result, PRINTED, any_sign=True)
    assert [orbital.occupation for orbital in data.orbitals] == np.ravel(result.mo_occ).tolist()
    assert data.frame.wavefunction.nuclear_charges.tolist() == result.mol.atom_charges().tolist()
    assert data.frame.wavefunction.complete


@pytest.mark.parametrize("program", ["nwchem", "psi4"])
@pytest.mark.parametrize(
    ("kind", "name"), [("pure", "triple-zeta"), ("cartesian", "cartesian-cation")]
)
def test_real_logs_give_pyscfs_orbitals(program, kind, name):
    data = molumen.read(FILES / f"{program}-{kind}.out.gz")
    assert_same_orbitals(data, calculation(name), PRINTED, any_sign=True)
    assert data.frame.energy / HARTREE == pytest.approx(calculation(name).e_tot, abs=1e-5)
    assert data.frame.wavefunction.complete and not data.notes


@pytest.mark.parametrize(
    ("file", "charges"),
    [
        ("ghost.out", [8, 1, 1, 0]),
        ("core-potential.out", [25, 1]),
        ("core-potential.fchk", [25, 1]),
    ],
)
def test_psi4s_ghosts_and_core_potentials(file, charges):
    assert (
        molumen.read(FILES / f"psi4-{file}.gz").frame.wavefunction.nuclear_charges.tolist()
        == charges
    )


@pytest.mark.parametrize(("program", "cure"), [("xtb", "--molden"), ("mopac", "cube files")])
def test_logs_without_a_basis_open_their_final_geometry(program, cure):
    data = molumen.read(FILES / f"{program}.out.gz")
    assert len(data) == 1 and data.numbers.tolist() == [8, 1, 1]
    with pytest.raises(molumen.ReadError, match=cure):
        data.field("HOMO")


def test_a_line_search_does_not_pass_for_the_printed_geometry():
    data = molumen.read(FILES / "nwchem-optimization.out.gz")
    totals = [frame.energy / HARTREE for frame in data.system.frames]
    assert totals == pytest.approx([-76.007415, -76.008988, -76.009340, -76.009341], abs=1e-6)
    assert all(step.orbitals for step in data)


def test_pop_regular_gives_the_frontier_orbitals_with_their_own_numbers(opened):
    data = opened(files.gaussian_log(calculation("water"), slice(2, 9)))
    assert [(mo.name, mo.label) for mo in data.orbitals[1:4]] == [
        ("4", "HOMO-1"),
        ("5", "HOMO"),
        ("6", "LUMO"),
    ]
    assert_same_orbitals(data, calculation("water"), PRINTED, any_sign=True)
    assert not data.frame.wavefunction.complete


def test_an_orbital_with_overflowed_columns_is_dropped(opened):
    text = files.text_of("minimal", "gaussian")
    end = text.index("\n     Density Matrix")
    data = opened(text[: end - 10] + "*" * 10 + text[end:])
    assert [orbital.number for orbital in data.orbitals] == [1, 2, 3, 4, 5, 6]


def test_without_gfinput_the_atoms_open_and_the_cure_is_named(opened):
    data = opened(files.text_of("minimal", "gaussian").replace(" AO basis set", " Nothing"))
    assert data.numbers.tolist() == [8, 1, 1] and not data.orbitals
    with pytest.raises(molumen.ReadError, match=r"prints no basis.*gfinput pop=full"):
        data.field("HOMO")


def test_an_optimisation_shows_the_orbitals_of_its_last_step(opened, tmp_path):
    result = calculation("minimal")
    text = files.GAUSSIAN_START + step(1.2, -70) + step(1.1, -72) + files.gaussian_step(result)
    data = opened(text + files.GAUSSIAN_END, "opt.log")
    assert energies(data) == [-70, -72, round(result.e_tot, 3)]
    assert_same_orbitals(data[-1], result, PRINTED, any_sign=True)
    assert not data[0].orbitals and np.array_equal(data.positions, data[0].positions)
    assert len(molumen.read([tmp_path / "opt.log"] * 2)) == 2


def test_orbitals_stay_with_the_step_that_printed_them(opened):
    text = files.GAUSSIAN_START + files.gaussian_step(calculation("minimal")) + step(1.0005, -75)
    assert [bool(step.orbitals) for step in opened(text + files.GAUSSIAN_END)] == [True, False]


def test_a_relaxed_scan_and_a_reaction_path(opened):
    done = " Optimization completed.\n"
    scan = step(1, -1) + step(1.1, -2) + done + step(1.2, -3) + step(1.3, -4) + done + step(1.4, -5)
    assert energies(opened(files.GAUSSIAN_START + scan)) == [-2, -4]
    point = " Point Number: {:3d}          Path Number: {:3d}\n".format
    path = step(1, -1) + point(0, 1) + step(1.05, -9) + step(1.1, -2) + point(1, 1)
    path += step(0.9, -3) + point(1, 2) + step(0.8, -4) + point(2, 2)
    assert energies(opened(files.GAUSSIAN_START + path + files.GAUSSIAN_END)) == [-4, -3, -1, -2]


def test_a_killed_job_gives_its_complete_steps_and_says_so(opened):
    text = files.GAUSSIAN_START + step(1.2, -70) + files.gaussian_step(calculation("minimal"))
    for cut, steps in ((text.rindex(" SCF Done"), 1), (len(text) - 200, 2)):
        data = opened(text[:cut])
        assert len(data) == steps and "still running or was stopped" in data.notes[0]
        with pytest.raises(molumen.ReadError, match=r"line \d+: The log ends before the job does"):
            data.field("HOMO")
    with pytest.raises(
        molumen.ReadError, match="line 2: This Gaussian log ends before any geometry"
    ):
        opened(files.GAUSSIAN_START)


@pytest.mark.parametrize(
    ("pattern", "replacement", "cause"),
    [
        (r"(?m)^ +", "", "lost the spaces at the start"),
        (r"(?m)^(?=.)", "  ", "been indented"),
        (r"\n\s*\n", "\n", "lost its blank lines"),
        (r"(\n +H +0\.72.*)", r"\1\n", r"line \d+: A blank line breaks its table of atoms"),
    ],
)
def test_an_edited_log_is_refused_and_not_misread(opened, pattern, replacement, cause):
    with pytest.raises(molumen.ReadError, match=cause):
        opened(re.sub(pattern, replacement, read_text(FILES / "psi4-ghost.out.gz")))


def test_a_log_that_quotes_a_pdb_file_is_still_a_log(opened):
    text = files.text_of("minimal", "gaussian").replace(" Copyright", f"{PDB} Copyright")
    assert opened(text).system.format == "Gaussian log"


def test_a_step_that_a_blank_line_hides_is_pointed_out(opened):
    text = read_text(FILES / "nwchem-optimization.out.gz")
    row = text.index("    1 O                    8.0000     0.10511490")
    whole, broken = opened(text), opened(f"{text[:row]}\n{text[row:]}")
    assert not whole.notes and len(broken) == len(whole) - 1
    assert f"Line {text.count(chr(10), 0, row) + 1:,} is not understood" in broken.notes[0]


def test_a_step_that_cannot_be_read_is_pointed_out(opened):
    broken = step(1.1, -2).replace(" Number\n", " Number\n\n\n")
    data = opened(files.GAUSSIAN_START + step(1, -1) + broken + step(1.2, -3) + files.GAUSSIAN_END)
    assert energies(data) == [-1, -3] and "a step or its orbitals may be lost" in data.notes[0]


def test_cclib_makes_no_array_larger_than_the_log_could_fill():
    numpy = new_parser("GAMESS", 1000).extract.__globals__["numpy"]
    assert numpy.zeros((60, 60)).shape == (60, 60)
    with pytest.raises(MemoryError):
        numpy.full((50_000, 50_000), np.nan)


SERENITY = """#                                   Serenity                                   #
  Current Geometry (Angstrom):
 ------------------------------
        1  O   +0.0000000000   +0.0000000000   +0.0000000000
        2  H   +0.0000000000   +0.0000000000   -0.5291772109

Total Energy (DFT):     -75.0000000000
    Time taken for the entire run: 1.0 s.
"""
TURBOMOLE = """ ridft (host) : TURBOMOLE V7.3 ( 1 ) 1 Jan 2020 at 00:00:00
              | Atomic coordinate, charge and isotop information |

                    atomic coordinates            atom    charge  isotop
          0.00000000    0.00000000    0.00000000    o      8.000     0
          0.00000000    0.00000000   -1.00000000    h      1.000     0

    ****  ridft : all done  ****
"""
PSI3 = """ PSI3: An Open-Source Ab Initio Electronic Structure Package
  -Geometry in the canonical coordinate system (Angstrom):
       Center              X                  Y                   Z
    ------------   -----------------  -----------------  -----------------
               O      0.000000000000     0.000000000000     0.000000000000
               H      0.000000000000     0.000000000000    -0.529177210903

   PSI3 Computation Completed
"""


@pytest.mark.parametrize("text", [SERENITY, TURBOMOLE, PSI3], ids=["serenity", "turbomole", "psi3"])
def test_the_atoms_of_logs_without_a_basis(opened, text):
    data = opened(text)
    assert data.numbers.tolist() == [8, 1] and not data.notes
    assert data.positions[1] == pytest.approx([0, 0, -BOHR])


def test_a_cclib_result_is_read_like_its_file():
    import cclib

    result = cclib.io.ccread(str(FILES / "nwchem-cartesian.out.gz"), loglevel=logging.CRITICAL)
    data = molumen.read(result)
    assert_same_orbitals(data, calculation("cartesian-cation"), PRINTED, any_sign=True)
    assert data.frame.wavefunction.complete


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program.name)
def test_every_parser_loads(program):
    assert new_parser(program.parser).metadata["package"]


def test_opening_a_log_imports_neither_cclibs_package_nor_scipys_parts(tmp_path):
    path = tmp_path / "job.out"
    path.write_bytes(gzip.decompress((FILES / "psi4-ghost.out.gz").read_bytes()))
    script = "import sys, molumen; molumen.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, path], text=True).split()
    assert not {"cclib", "pyscf", "scipy.spatial", "MDAnalysis"} & set(loaded)


def test_text_in_a_psi3_log_is_never_run():
    evaluate = new_parser("Psi3").extract.__globals__["__builtins__"]["eval"]
    assert evaluate("2*1+1*3") == 5
    with pytest.raises(ValueError, match="invalid literal"):
        evaluate("len('text')")


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("C1_2PX", "px"),
        ("Mo1_YYX", "fxyy"),
        ("C1_12D 0", "d0"),
        ("MO_3d2-", "d-2"),
        ("O_d110", "dxy"),
        ("MO1_10DX2", "dxx"),
        ("dz2", "d0"),
        ("p+1", "px"),
        ("H_*py", "py"),
        ("C1_D1", None),
    ],
)
def test_programs_names_for_basis_functions(name, label):
    assert label_of(name) == label
