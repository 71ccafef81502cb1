import molumen
import numpy as np
import pytest
from molumen import Plane
from molumen.look.surfaces.slice import Slice
from support.fields import dataset, grid_of

SIZE, HEIGHT = (160, 120), 3.0
TILTED = Plane((0, 0, 0.3), (0.2, -0.1, 1))


def seen_from_above(field, plane=TILTED, **options):
    """The layer, its picture, and the point of the plane under each pixel."""
    figure = molumen.Figure(SIZE, samples=1)
    layer = figure.add_slice(field, plane, **options)
    figure.look((0, 0, 9), (0, 0, 0), ortho=HEIGHT)
    rows, columns = np.indices(SIZE[::-1]) + 0.5
    x, y = (columns - SIZE[0] / 2) * HEIGHT / SIZE[1], (SIZE[1] / 2 - rows) * HEIGHT / SIZE[1]
    a, b, c, d = plane.equation()
    points = np.dstack([x, y, -(a * x + b * y + d) / c])
    picture = figure.render()
    shown = picture[..., 3] > 0
    assert np.abs(figure.depth() - (9 - points[..., 2]))[shown].max() < 1e-3
    return layer, picture, points


@pytest.mark.parametrize("plane", [TILTED, Plane((0, 0, 0.3), (0, 0, -1))])
@pytest.mark.parametrize("name", ["HOMO-1", "density", "esp", "approximate-density"])
def test_colors_are_the_fields(name, plane):
    field = dataset("minimal").field(name)
    layer, picture, points = seen_from_above(field, plane, contours=0)
    wanted = 255 * layer.color_scale().map_values(field(points[::3, ::3]))
    assert (picture[..., 3] == 255).all() and np.abs(picture[::3, ::3, :3] - wanted).max() < 3


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("filter", ["linear", "b-spline", "catmull-rom", "bounded"])
def test_a_skewed_grid_through_each_filter(filter, periodic):
    noise = np.random.default_rng(0).normal(size=(9, 8, 7))
    noise = noise**4 if filter == "bounded" else noise
    field = grid_of(lambda points: noise, filter, periodic=periodic)
    layer, picture, points = seen_from_above(
        field, contours=0, color_range=(-2, 2), logarithmic=False
    )
    shown = picture[..., 3] > 0
    assert 0.2 < shown.mean() < 0.9 and (shown != field.holds(points)).sum() < 5
    wanted = 255 * layer.color_scale().map_values(field(points))
    assert np.abs(picture[..., :3] - wanted)[shown & field.holds(points)].max() < 3


@pytest.mark.parametrize(
    ("name", "levels"), [("HOMO-1", [-0.1, 0.05, 0.2]), ("density", [0.01, 0.3])]
)
def test_lines_lie_on_their_levels_and_nowhere_else(name, levels):
    field = dataset("minimal").field(name)
    _, picture, points = seen_from_above(field, contours=levels, opacity=0)
    excess = np.abs(field(points)[..., None] - levels).min(axis=2)
    pixels = excess / np.linalg.norm(field.gradient(points)[..., :2], axis=2) * SIZE[1] / HEIGHT
    assert (pixels < 0.3).sum() > 100 and picture[pixels < 0.3, 3].min() > 60
    assert not picture[pixels > 1.6, 3].any()


def test_the_image_for_baking_is_the_same_picture():
    layer = Slice(dataset("minimal").field("HOMO-1"), TILTED, contours=[0.1])
    image, sheet = layer.image(200), layer.sheet()
    places = np.indices(image.shape[:2]).transpose(1, 2, 0) / (np.array(image.shape[:2]) - 1)
    values = layer.field(sheet.origin + places[..., ::-1] @ sheet.steps[:2])
    errors = np.abs(image[..., :3] - layer.color_scale().map_values(values)).max(axis=2)
    pixels = np.abs(values - 0.1) / np.hypot(*np.gradient(values))
    assert errors[pixels > 1.5].max() < 0.03 and errors[pixels < 0.2].min() > 0.2


@pytest.mark.parametrize("name", ["HOMO", "HOMO-1", "density"])
def test_with_no_plane_it_finds_one_that_shows_something(name):
    field = dataset().field(name)
    sheet = Slice(field).sheet()
    places = np.random.default_rng(0).random((500, 2))
    assert np.abs(field(sheet.origin + places @ sheet.steps[:2])).max() > 0.1
    if name == "density":
        assert np.abs((dataset().positions - sheet.origin) @ sheet.steps[2]).max() < 1e-6


@pytest.mark.parametrize(
    "options", [{"contours": 500}, {"color_range": (1, 1)}, {"color_map": "no"}]
)
def test_bad_settings_are_refused(options):
    with pytest.raises(molumen.MolumenError):
        molumen.Figure().add_slice(dataset().field("HOMO"), **options)
