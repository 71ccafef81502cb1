"""Files as people really have them give the same result as clean ones."""

import bz2
import gzip
import lzma
import re
from itertools import cycle

import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.formats.fortran import floats
from molumen.formats.text import plain_path, read_text
from support.samples import LOGS, TEXTS, sample
from support.simulations import INPCRD, MDCRD, PRMTOP, PSF

TITLE = re.compile(r"made by pyscf|Test|Title|A comment|Copyright|\* O|two waters|FRAGMENT|hydrox")
ENCODINGS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR CR LF": lambda text: text.replace("\n", "\r\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without BOM": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def unexpanded(text, width):
    """As an editor puts in tabs, so that columns stay where they are."""
    cells = re.findall(rf".{{1,{width}}}|\n", text)
    return "".join(f"{cell.rstrip()}\t" if cell[width - 2 :] == "  " else cell for cell in cells)


KEEPING_COLUMNS = {
    "tab stops": lambda text: unexpanded(text, 8),
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "lines of spaces": lambda text: text.replace("\n", "\n  \n"),
    "blank lines around": lambda text: f"\n\n{text}\n\n",
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "no last line end": lambda text: text.removesuffix("\n"),
    "no-break spaces": lambda text: text.replace("0 ", "0\xa0"),
    "typeset minus signs": lambda text: text.replace(" -0", " \u22120"),
    "D exponents": lambda text: re.sub(r"(?<=\d)[eE](?=[-+]\d)", "D", text),
    "zeros after a crash": lambda text: text + "\0" * 99,
}
CASES = {"upper case": str.upper, "lower case": str.lower}
NARROW_TABS = {
    "narrow tab stops": lambda text: unexpanded(text, 4),
    "a tab for four spaces": lambda text: text.replace("    ", "\t"),
}
LOSING_COLUMNS = {
    "tabs": lambda text: re.sub(" +", "\t", text),
    "single spaces": lambda text: re.sub(" +", " ", text),
}
RUN_TOGETHER = {"run together": lambda text: re.sub(r"(\.\d+(?:E[-+]\d+)?) +(?=-\d)", r"\1", text)}
SPELLINGS = KEEPING_COLUMNS | CASES | NARROW_TABS | LOSING_COLUMNS | RUN_TOGETHER


def contents(data):
    found = [data.system.format]
    for step in data:
        frame, solved = step.frame, step.frame.wavefunction
        arrays = [step.numbers, step.positions, step.bonds, step.dipoles, step.cell]
        arrays += [step.atoms.attributes.get("charge"), *(grid.values for grid in frame.grids)]
        arrays += [solved.coefficients, solved.nuclear_charges] if solved else []
        found += [np.asarray(array).tolist() for array in arrays] + [step.orbitals, frame.energy]
    return found


@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_names_make_no_difference(opened, name):
    expected = contents(opened(sample(name), name))
    text = TITLE.sub(r"Ångström \g<0>", sample(name).decode(), count=1).replace("<Ångström ", "<")
    for (label, encode), suffix in zip(ENCODINGS.items(), cycle([".xyz", ".trj", ".pdb", ""])):
        assert contents(opened(encode(text), f"{label} 水 файл{suffix}")) == expected, label


@pytest.mark.parametrize("name", TEXTS)
def test_spellings_make_no_difference(opened, name):
    expected = contents(opened(sample(name)))
    for label, spell in (KEEPING_COLUMNS | NARROW_TABS if name in LOGS else SPELLINGS).items():
        assert contents(opened(spell(sample(name).decode()), label)) == expected, label


@pytest.mark.parametrize("name", LOGS)
@pytest.mark.parametrize(
    ("changes", "cause"), [(CASES, "letter case"), (LOSING_COLUMNS, "columns")]
)
def test_a_log_that_cannot_be_restored_is_refused_by_name(opened, name, changes, cause):
    for change in changes.values():
        with pytest.raises(molumen.ReadError, match=f"{cause}.*as the program wrote it"):
            opened(change(sample(name).decode()))


@pytest.mark.parametrize(
    ("topology", "moves"), [(PSF, MDCRD), (PRMTOP, INPCRD)], ids=["psf", "top"]
)
def test_topologies_and_ambers_positions_in_any_spelling(opened, tmp_path, topology, moves):
    def read(spell, label):
        (tmp_path / f"{label} 水").write_text(spell(moves), "utf-16")
        is_kept = topology == PRMTOP and label not in KEEPING_COLUMNS | CASES
        return opened(topology if is_kept else spell(topology), trajectory=tmp_path / f"{label} 水")

    clean = read(str, "clean")
    assert (clean.numbers.tolist(), clean.bonds.tolist()) == ([8, 1, 1, 11], [[0, 1], [0, 2]])
    assert clean.attribute("charge") == pytest.approx([-0.834, 0.417, 0.417, 1])
    assert clean.positions[2] == pytest.approx([0, -0.757, -0.469])
    for label, spell in SPELLINGS.items():
        assert contents(read(spell, label)) == contents(clean), label


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_plain_copy_holds_the_same_text(tmp_path, encoding):
    path, text = tmp_path / "file.txt", "Ångström\n1 2\n"
    path.write_bytes(ENCODINGS[encoding](text))
    assert (
        read_text(path)
        == plain_path(path).read_bytes().decode()
        == text.replace("\n", "\n\n" if "CR CR" in encoding else "\n")
    )


@given(st.lists(st.floats(-1e40, 1e40), max_size=8), st.sampled_from(["E", "D", "d"]))
def test_fortran_numbers(values, letter):
    words = [f"{value:+.8E}" for value in values]
    # Fortran drops the letter before an exponent of three digits.
    text = "".join(word.replace("E", letter if word[-4] == "E" else "") for word in words)
    np.testing.assert_array_equal(floats(text), [float(word) for word in words])


@pytest.mark.parametrize("text", ["1.0 x", "1.0 nan", "1e999", "1.5.5", "*****", "1,5 2,5"])
def test_what_is_not_a_number_is_never_guessed(text):
    with pytest.raises(ValueError):
        floats(text)
