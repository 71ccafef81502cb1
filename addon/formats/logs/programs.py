"""Every program whose logs cclib reads."""

from ...model.harmonics import Labels, cartesian_labels, powers_of, pure_labels
from ..quantum.conventions import STANDARD, Convention
from .dalton import DALTON
from .gaussian import GAUSSIAN
from .orca import ORCA
from .program import Program
from .psi4 import PSI4

AXIAL, MIXED = Convention(cartesian="axial"), Convention(cartesian="mixed")
NO_BASIS = "The logs of this program hold no basis and orbitals to draw"


def _rising(degree: int, pure: bool) -> Labels:
    """m from −l to l, and Cartesian functions in alphabetical order."""
    if pure and degree > 1:
        return pure_labels(degree, range(-degree, degree + 1))
    return cartesian_labels(degree)


def _qchem(degree: int, pure: bool) -> Labels:
    """Cartesian functions go xx, xy, yy, xz, yz, zz."""
    labels = _rising(degree, pure)
    return labels if pure else tuple(sorted(labels, key=lambda label: powers_of(label)[::-1]))


PROGRAMS = [
    GAUSSIAN,
    ORCA,
    PSI4,
    DALTON,
    Program(
        "GAMESS",
        "GAMESS",
        signature=r"GAMESS VERSION|Firefly \(PC GAMESS\)|PC GAMESS version|Firefly version",
        cure="Leave NPRINT in $CONTRL at its default, or convert the result to a Molden file",
        multireference=r"\n SCFTYP=(MCSCF|GVB)",
        capitals=True,
    ),
    Program(
        "GAMESS-UK",
        "GAMESSUK",
        signature=r"G A M E S S - U K",
        cure="Have it print its basis and eigenvectors, or convert the result to a Molden file",
    ),
    Program(
        "Q-Chem",
        "QChem",
        signature=r"A Quantum Leap Into The Future Of Chemistry",
        cure="Set print_general_basis and print_orbitals true, or set gui 2 and open the fchk file",
        order=_qchem,
        converged=r"OPTIMIZATION CONVERGED",
        orbitals_first=True,
        needs_finishing=True,
    ),
    Program(
        "NWChem",
        "NWChem",
        signature=r"Northwest Computational Chemistry Package",
        cure='Add print "final vectors" to the scf or dft block, or write a Molden file',
        conventions=[Convention(cartesian="axial", flipped=(1, 3, 5))],
        order=_rising,
        names_rows=False,
        respell={
            r'(Basis "ao basis" -> )"(?:ao basis)?" \(\w+\)': r'\1"ao basis" (cartesian)',
            # Otherwise cclib skips a line search's energy, but not its orbitals.
            r"\n[@ ] Step .*": "\n",
        },
        converged=r"\n +Optimization converged",
    ),
    Program(
        "Molpro",
        "Molpro",
        signature=r"PROGRAM SYSTEM MOLPRO|\n ?1PROGRAM \* ",
        cure="Add put,molden,NAME.molden to the input and open that file",
        respell={r"(!\w+ STATE) +(\d\.\d)": r"\1 \2"},
        finished=r"Molpro calculation terminated|Variable memory released",
    ),
    Program(
        "Molcas",
        "Molcas",
        signature=r"M O L C A S|This run of MOLCAS|MOLCAS executing|OpenMolcas is free",
        cure="Open the .molden file that Molcas writes beside its log",
        finished=r"Happy landing|Timing: Wall=",
        conventions=[MIXED, STANDARD, AXIAL],
        needs_finishing=True,
    ),
    Program(
        "CFOUR",
        "CFOUR",
        signature=r"CFOUR Coupled-Cluster techniques",
        cure="Set PRINT=1, or open the file MOLDEN that CFOUR writes",
        finished=r"This computation required|The final electronic energy is",
        conventions=[MIXED, STANDARD],
        d_exponents=True,
        needs_finishing=True,
    ),
    Program(
        "Jaguar",
        "Jaguar",
        signature=r"Jaguar version",
        cure="Set ip1=2 and ip102=8, in a newer Jaguar than 8.3, whose printed basis is incomplete",
    ),
    Program(
        "Turbomole",
        "Turbomole",
        signature=r"TURBOMOLE (?:V|rev)",
        cure="Run tm2molden and open the Molden file",
        respell={"and isotope information": "and isotop information"},
        lack=NO_BASIS,
    ),
    Program(
        "ADF",
        "ADF",
        signature=r"Amsterdam Density Functional",
        cure="Write the orbitals as cube files with densf",
        lack="Its basis is of Slater functions, and only Gaussians can be drawn",
    ),
    Program(
        "MOPAC",
        "MOPAC",
        signature=r"MOPAC20\d\d|MOPAC v2\d",
        cure="Write the orbitals as cube files, or use Hückel orbitals",
        lack=NO_BASIS,
        last_step_only=True,
    ),
    Program(
        "xtb",
        "XTB",
        signature=r"\| x T B \|",
        cure="Run xtb with --molden and open molden.input",
        lack=NO_BASIS,
        last_step_only=True,
    ),
    Program(
        "Psi3",
        "Psi3",
        signature=r"PSI3: An Open-Source Ab Initio",
        cure="Repeat the calculation in Psi4 and write a Molden file",
        lack=NO_BASIS,
    ),
    Program(
        "Serenity",
        "Serenity",
        signature=r"Serenity #",
        cure="Write the orbitals as a Molden file or as cube files",
        lack=NO_BASIS,
    ),
    Program(
        "NBO",
        "NBO",
        signature=r"N A T U R A L A T O M I C O R B I T A L",
        cure="Open the log of the calculation that it analyses, or a Molden file",
        lack=NO_BASIS,
        finished="NBO analysis completed|NATURAL BOND ORBITALS .Summary",
    ),
]
