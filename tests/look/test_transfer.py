import pickle
from typing import get_args

import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.errors import UsageError
from molumen.look.survey import survey
from molumen.look.volumes.histogram import histogram, surveyed_slopes
from molumen.look.volumes.transfer import Axis, Kind, Shape, Transfer
from molumen.look.volumes.transfer_chart import chart_picture
from molumen.look.volumes.transfer_editing import Chart, Grip, Part
from molumen.look.volumes.volume import Volume

UNIT = Axis(0.0, 1.0, "linear")
RED, BLUE = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
shares = st.floats(0, 1)
shapes = st.builds(
    Shape,
    st.sampled_from(get_args(Kind)),
    st.floats(-1, 1),
    st.floats(0, 2),
    shares,
    mirror=st.booleans(),
    gradient=st.tuples(shares, shares).map(sorted),
)


def transfer_of(*shapes, **options):
    return Transfer(shapes, UNIT, UNIT, (RED, BLUE), 1.0, **options)


@pytest.fixture(scope="module")
def orbital():
    return molumen.read(molumen.example("water")).field("HOMO")


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("uniform", [0, 1, 1, 1, 0]),
        ("gaussian", [0, 0, 1, 0, 0]),
        ("left-half", [0, 0, 0.317, 1, 0]),
        ("right-half", [0, 1, 0.317, 0, 0]),
        ("sinusoidal", [0, 0, 1, 0, 0]),
    ],
)
def test_the_five_shapes(kind, expected):
    transfer = transfer_of(Shape(kind, 0.5, 0.4, opacity=1))
    values = np.array([0.29, 0.3, 0.5, 0.7, 0.71])
    assert transfer.classify(values)[1] == pytest.approx(expected, abs=1e-3)
    assert transfer.classify(-values)[1] == pytest.approx(expected, abs=1e-3)


def test_nakas_cloud_is_a_power_of_the_magnitude_coloured_by_sign():
    transfer = transfer_of(Shape("power", 0.5, 1.0, opacity=0.8, exponent=1.5))
    colors, extinction = transfer.classify([0.3, -0.6, 5.0])
    assert extinction == pytest.approx([0.8 * 0.3**1.5, 0.8 * 0.6**1.5, 0.8])
    assert colors == pytest.approx(np.array([RED, BLUE, RED]))


def test_overlapping_shapes_add_and_mix_by_their_opacity():
    transfer = transfer_of(Shape("uniform", opacity=0.1), Shape("uniform", opacity=0.3, color=BLUE))
    color, extinction = transfer.classify(0.5)
    assert (*color, extinction) == pytest.approx((0.25, 0, 0.75, 0.4))


def test_the_gradient_selects_and_enhances():
    shape = Shape("uniform", opacity=1, gradient=(0.4, 1.0))
    assert transfer_of(shape).classify(0.5, [0.3, 0.5, 9])[1] == pytest.approx([0, 1, 1])
    assert transfer_of(shape, boundary=1).classify(0.5, [0.5, 1])[1] == pytest.approx([0.5, 2])


def test_a_spike_is_a_surface_and_no_medium():
    transfer = transfer_of(Shape(center=0.25, width=0))
    assert [(s.value, s.color) for s in transfer.surfaces()] == [(-0.25, BLUE), (0.25, RED)]
    assert transfer.classify(0.25)[1] == 0


@given(st.lists(shapes, max_size=3))
def test_any_shapes_give_sound_numbers_and_nothing_under_the_floor(shapes):
    transfer, values = transfer_of(*shapes), np.linspace(-1.2, 1.2, 97)
    colors, extinction = transfer.classify(values, 0.5)
    assert (extinction >= 0).all() and (np.abs(colors - 0.5) < 0.50001).all()
    assert not extinction[np.abs(values) < transfer.floor() - 1e-5].any()


@given(st.floats(-1, 1), st.sampled_from(["linear", "log"]))
def test_an_axis_is_invertible(position, scale):
    axis = Axis(0.01, 3.0, scale)
    assert axis.position(axis.value(position)) == pytest.approx(position, abs=1e-9)


def test_the_automatic_range_holds_nearly_all_of_an_orbital(orbital):
    low, high = Volume(orbital).transfer().values.low, Volume(orbital).transfer().values.high
    assert molumen.level_enclosing(orbital, 0.995) < low < molumen.level_enclosing(orbital, 0.97)
    assert high > molumen.level_enclosing(orbital, 0.5)
    assert pickle.loads(pickle.dumps(Volume(orbital))).transfer() == Volume(orbital).transfer()


@pytest.mark.parametrize(
    "options",
    [{"range": (0, 1)}, {"range": (2, 1)}, {"density": -1}, {"lighting": "on"}, {"shapes": [1]}],
)
def test_nonsense_is_refused_by_name(orbital, options):
    with pytest.raises(UsageError, match=next(iter(options))):
        Volume(orbital, **options).check()


def test_the_histogram_counts_true_gradients(orbital):
    slopes, found, transfer = surveyed_slopes(orbital), survey(orbital), Volume(orbital).transfer()
    shown = np.abs(found.values) > transfer.values.low
    exact = np.linalg.norm(orbital.gradient(found.lattice.points()[shown]), axis=1)
    assert np.percentile(np.abs(slopes[shown] / exact - 1), 95) < 0.02
    counts = histogram(orbital, slopes, transfer.values, transfer.gradients)
    assert counts.sum() == pytest.approx(0.99 * shown.sum(), rel=0.005)
    picture = chart_picture(Chart(), transfer, counts, active=0)
    for position, color in zip((0.95, -0.95), transfer.colors, strict=True):
        x, y = map(int, Chart().pixel(position, 0.1))
        assert picture[-y, x, :3].argmax() == np.argmax(color)


def test_handles_follow_the_mouse_on_either_side():
    chart, shape = Chart(), Shape(gradient=(0.2, 0.8), opacity=0.9)
    for side in (1, -1):
        for part, place in chart.handles(shape, side).items():
            grip = chart.grip_at([shape], 0, place)
            assert grip == Grip(0, part, side)
            axis = part not in ("left", "right")
            moved = chart.handles(chart.dragged(shape, grip, (5, -5)), side)[part]
            assert moved[axis] - place[axis] == pytest.approx(-5 if axis else 5)


def test_the_narrowest_shape_under_the_mouse_is_caught():
    chart, several = Chart(), [Shape(width=1), Shape(width=0)]
    assert chart.grip_at(several, 0, chart.pixel(0.5, 0.75)) == Grip(1, "body")
    assert chart.grip_at(several, 0, chart.pixel(-0.3, 0.75)) == Grip(0, "body", -1)
    assert chart.grip_at(several[1:], 0, chart.pixel(0.1, 0.5)) is None


@given(
    shapes,
    st.sampled_from(get_args(Part)),
    st.booleans(),
    st.floats(-900, 900),
    st.floats(-900, 900),
)
def test_no_drag_makes_a_shape_that_is_refused(shape, part, signed, x, y):
    dragged = Chart(signed=signed).dragged(shape, Grip(0, part), (x, y))
    assert dragged.kind == shape.kind and dragged.gradient[0] <= dragged.gradient[1]
