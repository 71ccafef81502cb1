"""A small sound file of each calculation and grid format, to be respelled, damaged and fuzzed."""

from functools import cache

from support import grid_files
from support.calculations import calculation, molden_file
from support.quantum_files import orca_log, text_of

WRITERS = {
    "molden": lambda: molden_file("minimal").read_text(),
    "fchk": lambda: text_of("minimal", "fchk"),
    "wfn": lambda: text_of("minimal", "wfn"),
    "wfx": lambda: text_of("minimal", "wfx"),
    "mwfn": lambda: text_of("minimal", "mwfn"),
    "mkl": lambda: text_of("minimal", "molekel"),
    "cube": grid_files.cube,
    "chgcar": lambda: grid_files.chgcar(spin=True),
    "xsf": lambda: grid_files.xsf(crystal=True),
    "dx": grid_files.opendx,
    "gaussian": lambda: text_of("minimal", "gaussian"),
    "orca": lambda: orca_log(calculation("minimal")),
    "ccp4": grid_files.ccp4,
}
ODD_WORDS = [
    b"",
    b"0",
    b"-1",
    b"999999999",
    b"1e300",
    b"1e40",
    b"1e-300",
    b"nan",
    b"x",
    b"\n",
    b"\xff",
    b"1 1",
]
LOGS = ("gaussian", "orca")
TEXTS = [name for name in WRITERS if name != "ccp4"]


@cache
def sample(name):
    content = WRITERS[name]()
    return content.encode() if isinstance(content, str) else content
