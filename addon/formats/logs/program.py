"""`Program`: all that differs between one program's logs and another's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..quantum.conventions import CFOUR, PSI4, STANDARD, UNNORMALIZED, Convention, gaussian_labels
from .functions import Order
from .lines import Lines
from .tables import NamedOrbitals

# Reads the table under a heading, given the parser's attributes and the orbitals read before.
TableReader = Callable[[str, Lines, dict[str, Any], NamedOrbitals | None], NamedOrbitals | None]


@dataclass(frozen=True)
class Program:
    name: str
    parser: str  # cclib's class
    signature: str  # a pattern in its banner, in any case and with single spaces
    cure: str  # how to get its orbitals

    # Its basis functions. The first convention is the program's own; all are verified.
    conventions: Sequence[Convention] = (STANDARD, PSI4, CFOUR, UNNORMALIZED)
    order: Order = gaussian_labels  # used where rows have no names that tell
    names_rows: bool = True  # whether cclib's `aonames` are the log's own
    lack: str = ""  # why its logs never give orbitals

    # Where cclib loses or misreads something, these patterns and functions read it instead.
    heading: str = ""
    read_table: TableReader | None = None
    total_energy: str = ""  # with dispersion and correlation, in hartree
    multireference: str = ""  # shows that the lowest orbitals are not simply the occupied ones
    respell: Mapping[str, str] = field(default_factory=dict)  # what cclib sees for each pattern

    # How it prints, so that a log that was changed can be restored or told from its own.
    capitals: bool = False  # it may print no small letter
    blank_lines: bool = True  # it prints many
    d_exponents: bool = False  # cclib needs them as they are; otherwise it needs an E

    converged: str = ""  # ends each point of a relaxed scan
    finished: str = ""  # shows that the job ended normally, where cclib misjudges that
    orbitals_first: bool = False  # it prints them before their energy
    last_step_only: bool = False  # its energies cannot be matched with its geometries
    needs_finishing: bool = False  # cclib finds its core potentials only at the end
