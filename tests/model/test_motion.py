import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.dataset import from_arrays
from molumen.model.frames import LazyFrames, between
from molumen.model.periodic import minimum_image
from molumen.model.system import Frame
from scipy.spatial.transform import Rotation, Slerp

seeds, shares = st.integers(0, 999), st.floats(0, 1)


@given(seeds, shares)
def test_smoothing_follows_the_unwrapped_path(seed, share):
    random = np.random.default_rng(seed)
    cell = np.array([[10.0, 0, 0], [3, 9, 0], [-2, 1, 8]])
    start, steps = random.random((50, 3)), random.uniform(-0.3, 0.3, (50, 3))
    data = from_arrays([18] * 50, [start @ cell, (start + steps) % 1 @ cell], cell=cell)
    moved = data.at(share)
    error = minimum_image(moved.positions - (start + share * steps) @ cell, moved.frame)
    assert np.abs(error).max() < 1e-9
    nearer = data[int(share >= 0.5)].positions
    assert np.abs((moved.positions - nearer) @ np.linalg.inv(cell)).max() <= 0.15


def test_a_wall_is_not_crossed():
    start, end = (
        Frame(np.array([[x, x, x]]), 10 * np.eye(3), periodic=(True, True, False))
        for x in (1.0, 9.0)
    )
    assert between(start, end, 0.25).positions[0] == pytest.approx([0.5, 0.5, 3])


@given(seeds, shares)
def test_orientations_turn_as_scipy_turns_them(seed, share):
    keys = Rotation.from_quat(np.random.default_rng(seed).normal(size=(2, 4)))
    body = np.array([0.3, -1.0, 2.0])
    start, end = (
        Frame(
            np.zeros((1, 3)),
            dipoles=key.apply(body)[None],
            orientations=np.roll(key.as_quat(), 1)[None],
        )
        for key in (keys[0], keys[1])
    )
    expected = Slerp([0, 1], keys)(share).apply(body)
    assert between(start, end, share).dipoles[0] == pytest.approx(expected, abs=1e-6)


def test_dipoles_swing_and_keep_their_length():
    first = [[2, 0, 0], [0, 0, 1], [0, 0, 0], [0, 1, 0]]
    last = [[0, 2, 0], [0, 0, -1], [0, 0, 0], [0, 3, 0]]
    turned = from_arrays([0] * 4, np.zeros((2, 4, 3)), [first, last]).at(1 / 3).dipoles
    assert turned[0] == pytest.approx([3**0.5, 1, 0])
    assert (np.linalg.norm(turned[1]), turned[1, 2]) == pytest.approx((1, 0.5))
    assert turned[2:].ravel() == pytest.approx([0, 0, 0, 0, 5 / 3, 0])


@pytest.mark.parametrize("direction", [1, -1])
def test_smooth_playback_reads_each_frame_once_and_keeps_two(direction):
    class Counted(LazyFrames):
        loads = 0

        def __len__(self):
            return 20

        def load(self, index):
            self.loads += 1
            return Frame(np.zeros((1, 3)))

    frames = Counted()
    for index in np.repeat(np.arange(19), 3)[::direction]:
        between(frames[index], frames[index + 1], 0.5)
    assert (frames.loads, len(frames._recent)) == (20, 2)
