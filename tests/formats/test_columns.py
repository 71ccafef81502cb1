import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from molumen.formats.columns import fixed_columns

LAYOUTS = ["{:5.0f} {:12.8f}", "{:16.8E}{:16.8E}", "{:9.3f} {:+11.2e}  "]


def table(layout, seed):
    rows = np.random.default_rng(seed).normal(size=(120, 2)) * (300, 0.7)
    return "".join(layout.format(*row) + "\n" for row in rows)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_gives_what_python_reads(layout):
    text = table(layout, 0)
    assert fixed_columns(text) == pytest.approx([float(word) for word in text.split()], rel=1e-15)


@settings(max_examples=600)
@given(st.sampled_from(LAYOUTS), st.integers(0, 90), st.sampled_from("07 -+.Ee*\nÅ"))
def test_a_damaged_table_is_left_alone_or_still_read_rightly(layout, place, character):
    text = table(layout, 1)
    text = text[:place] + character + text[place + 1 :]
    if (values := fixed_columns(text)) is not None:
        assert values == pytest.approx([float(word) for word in text.split()], rel=1e-15)
