import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from molumen.formats.digits import fixed_columns, numbers_at, padded, word_spans
from molumen.formats.fortran import floats
from molumen.formats.particles.rows import numbers_in

LAYOUTS = ["{:5.0f} {:12.8f}", "{:16.8E}{:16.8E}", "{:9.3f} {:+11.2e}  ", "{:24.17f} {:24.16e}"]


def table(layout, seed):
    rows = np.random.default_rng(seed).normal(size=(120, 2)) * (300, 0.7)
    return "".join(layout.format(*row) + "\n" for row in rows)


def as_python_reads(text):
    return pytest.approx([float(word) for word in text.split()], rel=1e-15, abs=0)


def by_words(text):
    data = padded(text)
    return numbers_at(data, *word_spans(data))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("read", [fixed_columns, by_words])
def test_a_table_gives_what_python_reads(read, layout):
    assert read(table(layout, 0)) == as_python_reads(table(layout, 0))


@settings(max_examples=400)
@given(st.sampled_from(LAYOUTS), st.integers(0, 90), st.sampled_from("07 -+.Ee*\nÅ"))
def test_a_damaged_table_is_left_alone_or_still_read_rightly(layout, place, character):
    text = table(layout, 1)
    text = text[:place] + character + text[place + 1 :]
    for values in (fixed_columns(text), by_words(text)):
        if values is not None and not np.isnan(values).any():
            assert values == as_python_reads(text)


def test_a_long_text_with_a_few_odd_numbers():
    text = table(LAYOUTS[1], 2) * 200 + "1.5D+00 1.0-100 2E3\n"
    assert floats(text)[-4:] == pytest.approx([float(text.split()[-4]), 1.5, 1e-100, 2000])
    assert len(floats(text)) == 48_003


@given(st.lists(st.floats(-999, 9999), max_size=9), st.integers(0, 3), st.sampled_from("<>"))
def test_a_field_gives_exactly_what_python_reads(values, decimals, align):
    texts = [f"{value:{align}8.{decimals}f}" for value in values]
    assert numbers_in(np.array(texts, "S8")).tolist() == list(map(float, texts))
