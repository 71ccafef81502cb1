import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.look.camera import Camera
from molumen.look.framing import frame_spheres
from support.rays import pixel_rays

seeds = st.integers(0, 10_000)


@given(seeds, st.sampled_from([{"fov": 20}, {"fov": 140}, {"ortho": 7.0}]))
def test_rays_are_the_textbook_ones_and_project_back(seed, lens):
    eye, target, up = np.random.default_rng(seed).normal(size=(3, 3)) * 10
    camera, pixel = Camera.looking(eye, target, up, aspect=1.5, **lens), (4.5, 6.5, 1)
    origin, direction = (matrix @ pixel for matrix in camera.rays((12, 8)))
    origins, directions = pixel_rays((12, 8), eye, target, up, **lens)
    assert (*origin, *direction) == pytest.approx((*origins[1, 4], *directions[1, 4]))
    assert camera.project([origin + 3 * direction], (12, 8))[0] == pytest.approx((4.5, 1.5, 3))


@given(seeds, st.sampled_from([0.5, 1.0, 1.8]))
def test_the_automatic_camera_fills_the_picture_and_cuts_nothing_off(seed, aspect):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(30, 3)) * rng.uniform(0.01, 9, 3) + 100
    spheres = np.column_stack([points, np.zeros(30)])
    camera = Camera.looking(*frame_spheres(spheres, aspect), aspect=aspect)
    assert np.abs(camera.project(points, (2, 2))[:, :2] - 1).max() == pytest.approx(0.9)


@pytest.mark.parametrize("options", [{"fov": 0}, {"ortho": -1}, {"eye": (0, 0, 0)}, {"up": (0, 1)}])
def test_an_impossible_camera_is_refused(options):
    with pytest.raises(molumen.MolumenError, match=next(iter(options))):
        molumen.Figure().look(**{"eye": (0, 0, 5), "target": (0, 0, 0)} | options)


def test_a_straight_molecule_lies_across_the_picture_whatever_its_orbital():
    data = molumen.from_arrays([6, 8], [[0, 0, 0], [0, 0, 1.13]]).huckel()
    figure = molumen.Figure()
    figure.add_atoms(data)
    figure.add_isosurface(data.field("HOMO"), 0.01)
    assert abs(figure.shot().camera.view[0, 2]) > 0.95
