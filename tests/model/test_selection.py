import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.dataset import from_arrays
from molumen.errors import UsageError

POINTS = np.array([[0.5, 0, 0], [1.9, 0, 0], [3.3, 0, 0], [9.5, 5, 5], [0.4, 5, 5], [5, 5, 9]])


@pytest.fixture(scope="module")
def mixture():
    return from_arrays(
        ["N", "C", "C", "O", "H", "Ca"],
        [POINTS, POINTS[::-1]],
        cell=[10, 10, 10],
        name=["N", "CA", "CB", "OW", "HW1", "CA"],
        residue=["ALA"] * 3 + ["SOL"] * 2 + ["CA"],
        resindex=[0, 0, 0, 1, 1, 2],
        resid=[7, 7, 7, 8, 8, 20],
        chain=list("AAABBB"),
        charge=[-0.3, 0, 0, -0.8, 0.4, 2],
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("protein", [0, 1, 2]),
        ("backbone", [0, 1]),
        ("name CA and not protein", [5]),
        ("element Ca", [5]),
        ("type C", [1, 2]),
        ("chain B and resid 1:10", [3, 4]),
        ("segid A", [0, 1, 2]),
        ("(name H*)or index 0", [0, 4]),
        ("prop charge < 0", [0, 3]),
        ("prop z>6", [5]),
        ("around 1 name OW", [4]),
        ("byres name OW", [3, 4]),
        ("bonded name CB", [1]),
        ("resname XYZ", []),
        ("resname SOL CA", [3, 4, 5]),
        ("index 4 1 99", [1, 4]),
    ],
)
def test_selections(mixture, text, expected):
    assert np.flatnonzero(mixture.select(text)).tolist() == expected
    assert np.flatnonzero(mixture.select(f"({text})")).tolist() == expected


def test_only_selections_by_place_are_worked_out_for_each_frame(mixture):
    assert mixture[0].select("protein") is mixture[1].select("protein")
    assert [frame.select("prop z > 6").argmax() for frame in mixture] == [5, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "is empty"),
        ("protien", "unexpected word 'protien'"),
        ("element H and", "ends too soon"),
        ("(element H", "selection"),
        ("index one", "cannot be understood"),
        ("protein", "does not state .*resname"),
        ("prop charge > 0", "charge"),
    ],
)
def test_a_bad_selection_gets_one_line(text, message):
    with pytest.raises(UsageError, match=message) as caught:
        from_arrays([1], [[0, 0, 0]]).select(text)
    assert "\n" not in str(caught.value)


WORDS = "not and or ( ) around 2 -1 prop x < same as resid name * byres point group global smarts"


@given(st.lists(st.sampled_from(WORDS.split()), max_size=5))
def test_any_words_give_a_mask_or_a_message(mixture, words):
    try:
        assert mixture.select(" ".join(words)).shape == (6,)
    except UsageError as error:
        assert "selection" in str(error)
