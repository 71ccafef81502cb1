import gzip

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from molumen.formats.particles.table import fixed_numbers
from support.simulations import SAMPLES, check_any_input

VARIANTS = {
    "windows": lambda text: text.replace("\n", "\r\n").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "lower case": lambda text: text.lower().encode(),
    "upper case": lambda text: text.upper().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "lines of spaces": lambda text: text.replace("\n", "\n  \n").encode(),
    "no-break spaces": lambda text: text.replace("0 ", "0\xa0").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "tabs": lambda text: "\n".join(map(tabbed, text.split("\n"))).encode(),
}


def tabbed(line):
    """As `unexpand` does it, so that columns stay where they are."""
    cells = [line[start : start + 8] for start in range(0, len(line), 8)]
    return "".join(f"{cell.rstrip()}\t" if cell[7:] == " " else cell for cell in cells)


def summary(data):
    return [
        [None if part is None else part.tolist() for part in parts]
        for parts in ((f.numbers, f.positions, f.bonds, f.dipoles, f.cell) for f in data)
    ]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("name", SAMPLES)
def test_files_as_people_have_them(opened, name, variant):
    clean = summary(opened(SAMPLES[name], name))
    assert summary(opened(VARIANTS[variant](SAMPLES[name]), "ein Läufer.txt")) == clean


PIECES = ["", "\n", " ", "0", "-1", "9" * 25, "1e999", "nan", "x", "#", "\0", "é", ".", "1e30"]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES)), max_size=3
)


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(edits=edits)
def test_any_damage_ends_in_a_dataset_or_a_read_error(tmp_path, name, edits):
    text = SAMPLES[name]
    for place, length, piece in edits:
        start = int(place * len(text))
        text = text[:start] + piece + text[start + length :]
    (tmp_path / name).write_text(text)
    check_any_input(tmp_path / name)


@given(st.lists(st.floats(-999, 9999), max_size=9), st.integers(0, 3), st.sampled_from("<>"))
def test_fixed_numbers_equal_pythons(values, decimals, align):
    texts = [f"{value:{align}8.{decimals}f}" for value in values]
    assert fixed_numbers(np.array(texts, "S8")).tolist() == list(map(float, texts))
