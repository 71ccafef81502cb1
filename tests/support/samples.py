"""A small sound file of each format, to be respelled, damaged and fuzzed."""

from functools import cache

import molumen
import numpy as np

from support import grid_files, simulations
from support.calculations import calculation, molden_file
from support.quantum_files import orca_log, text_of

# Calculations and grids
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
LOGS = ("gaussian", "orca")
NAMES = [*WRITERS, *simulations.SAMPLES]
TEXTS = [name for name in NAMES if name != "ccp4"]
ODD_WORDS = [
    *(b"", b"0", b"-1", b"999999999", b"9" * 25, b"1e300", b"1e40", b"1e30", b"1e-300", b"nan"),
    *(b"x", b"#", b".", b"\n", b"\t", b"\0", b"\xff", b"1 1"),
]


@cache
def sample(name):
    content = simulations.SAMPLES.get(name) or WRITERS[name]()
    return content.encode() if isinstance(content, str) else content


def check_any_input(path):
    """Whatever the file holds, reading gives sound frames or a one-line `ReadError`."""
    try:
        for frame in molumen.read(path):
            count = len(frame.numbers)
            assert frame.positions.shape == (count, 3) and np.isfinite(frame.positions).all()
            assert frame.dipoles is None or np.isfinite(frame.dipoles).all()
            assert all(np.isfinite(grid.values).all() for grid in frame.frame.grids)
            assert all(frame.attribute(name).shape == (count,) for name in frame.attribute_names)
            if "radius" in frame.attribute_names:
                assert np.all(frame.attribute("radius")[frame.numbers == 0] > 0)
            if count:
                assert frame.bond_vectors.shape == (len(frame.bonds), 3)
                assert len(frame.dipole_models) == len(frame.categories("type").labels)
    except molumen.ReadError as error:
        assert path.name in str(error) and "\n" not in str(error)
