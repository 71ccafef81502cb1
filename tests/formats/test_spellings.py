"""Files as people really have them give the same result as clean ones."""

import bz2
import gzip
import lzma
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.formats.fortran import floats
from molumen.formats.text import plain_path, read_text
from support.samples import LOGS, TEXTS, sample

TITLE = re.compile(r"made by pyscf|Test|Title|A comment|Copyright|\* O")
ENCODINGS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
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
SPELLINGS = {
    "upper case": str.upper,
    "lower case": str.lower,
    "tabs": lambda text: re.sub(" +", "\t", text),
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "blank lines around": lambda text: f"\n\n{text}\n\n",
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "no last line end": str.rstrip,
    "D exponents": lambda text: re.sub(r"(?<=\d)[eE](?=[-+]\d)", "D", text),
    "run together": lambda text: re.sub(r"(\.\d+(?:E[-+]\d+)?) +(?=-\d)", r"\1", text),
}
KEEPING_COLUMNS = ("blank lines", "blank lines around", "no last line end")


def contents(data):
    frame = data.frame
    arrays = [data.numbers, data.positions, *(grid.values for grid in frame.grids)]
    if not frame.grids:
        arrays += [frame.wavefunction.coefficients, frame.wavefunction.nuclear_charges]
    return [array.tolist() for array in arrays], data.orbitals, frame.energy


@pytest.mark.parametrize("name", TEXTS)
def test_encodings_and_names_make_no_difference(opened, name):
    expected = contents(opened(sample(name)))
    text = TITLE.sub(r"Ångström \g<0>", sample(name).decode(), count=1).replace("<Ångström ", "<")
    for label, encode in ENCODINGS.items():
        assert contents(opened(encode(text), f"{label} 水 файл.xyz")) == expected, label


@pytest.mark.parametrize("name", TEXTS)
def test_spellings_make_no_difference(opened, name):
    expected = contents(opened(sample(name)))
    for label in KEEPING_COLUMNS if name in LOGS else SPELLINGS:
        assert contents(opened(SPELLINGS[label](sample(name).decode()), label)) == expected, label


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_plain_copy_holds_the_same_text(tmp_path, encoding):
    path, text = tmp_path / "file.txt", "Ångström\n1 2\n"
    path.write_bytes(ENCODINGS[encoding](text))
    assert read_text(path) == plain_path(path).read_bytes().decode() == text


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
