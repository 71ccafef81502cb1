import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.bake.parts.cubes import crossings
from molumen.bake.parts.mesher import Mesher
from molumen.fields.gaussian import GaussianField
from molumen.fields.grid import GridField
from molumen.look.clip import Plane
from molumen.model.grid import Grid, Lattice
from molumen.model.terms import Terms
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from support.calculations import calculation, molden_file, orbital_values


def sides(triangles):
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2)


def border(triangles):
    """The sides that no other triangle runs along the opposite way."""
    ahead, back = (sides(triangles).astype(np.int64) @ way for way in ([1, 1 << 31], [1 << 31, 1]))
    assert len(np.unique(ahead)) == len(ahead)
    return sides(triangles)[~np.isin(ahead, back)]


def enclosed(mesh):
    return np.linalg.det(mesh.points[mesh.triangles]).sum() / 6


def gaussians(centers, exponents, heights):
    heights = np.array(heights, float)[:, None]
    centers, owners = np.array(centers, float), np.arange(len(centers))
    return GaussianField(Terms(centers, owners, np.array(exponents, float), heights))


@given(st.integers(0, 10_000), st.floats(0.2, 0.8))
def test_any_set_of_lattice_points_gets_a_closed_surface(seed, share):
    inside = np.pad(np.random.default_rng(seed).random((7, 6, 8)) < share, 1)
    edges, triangles = crossings(inside)
    assert not len(border(triangles))
    assert inside.ravel()[edges[:, 0]].all() and not inside.ravel()[edges[:, 1]].any()
    assert len(edges) == sum(np.diff(inside, axis=axis).sum() for axis in range(3))


@pytest.mark.parametrize("value", [0.05, -0.05])
def test_vertices_and_normals_are_those_of_pyscf(value):
    field = molumen.read(molden_file("water")).field("4")
    mesh = Mesher(field, 0.05).mesh(value)
    values, gradients = orbital_values(calculation("water"), mesh.points, False)
    values, gradients = values[..., 3], gradients[..., 3, :]
    slopes = np.linalg.norm(gradients, axis=1)
    assert (np.abs(values - value) / slopes).max() < 1e-5
    assert np.allclose(mesh.normals, -np.sign(value) * gradients / slopes[:, None], atol=1e-4)
    assert not len(border(mesh.triangles)) and enclosed(mesh) > 0
    first, second = np.moveaxis(mesh.normals[sides(mesh.triangles)], 1, 0)
    assert np.quantile((first * second).sum(axis=1), 0.005) > np.cos(np.radians(20))


def test_a_lobe_far_smaller_than_the_lattice_is_kept():
    center = np.array([1.713, 0.329, -0.241])
    field = gaussians([(0, 0, 0), center, (5, 5, 5)], [0.5, 4000, 0.5], [-1, 1, -1])
    mesh = Mesher(field, 0.05).mesh(0.05)
    radius = np.sqrt(np.log(1 / (0.05 + np.exp(-0.5 * center @ center))) / 4000)
    assert radius < 0.02
    assert np.allclose(np.linalg.norm(mesh.points - center, axis=1), radius, rtol=0.02)
    assert not len(border(mesh.triangles))
    assert enclosed(mesh) == pytest.approx(4 / 3 * np.pi * radius**3, rel=0.08)


def test_the_core_of_a_2s_orbital_lies_in_a_cavity_of_its_own():
    mesher = Mesher(molumen.read(molden_file("water")).field("2"), 0.05)
    counts = []
    for mesh in map(mesher.mesh, (0.05, -0.05)):
        links = coo_array((np.ones(mesh.triangles.size), tuple(sides(mesh.triangles).T)))
        counts.append(connected_components(links, directed=False)[0])
    assert sorted(counts) == [1, 2]


def test_a_clip_leaves_a_rim_on_both_the_plane_and_the_surface():
    field, plane = gaussians([(0, 0, 0)], [1], [1]), Plane((0.2, 0, 0), (1, 2, 0))
    mesh = Mesher(field, 0.1).mesh(0.1, plane)
    heights = mesh.points @ plane.equation()[:3] + plane.equation()[3]
    rim = border(mesh.triangles).ravel()
    assert len(rim) > 100 and np.abs(heights[rim]).max() < 1e-9 and heights.max() < 1e-9
    assert np.allclose(np.linalg.norm(mesh.points, axis=1), np.sqrt(np.log(10)), atol=1e-6)


def test_a_skewed_and_mirrored_grid_faces_outwards():
    steps = np.array([[0.2, 0, 0], [0.06, -0.2, 0], [0, 0.04, 0.2]])
    lattice = Lattice(-12 * steps.sum(axis=0), steps, (25, 25, 25))
    field = GridField(Grid("grid", lattice, np.exp(-(lattice.points() ** 2).sum(axis=-1))))
    mesh = Mesher(field, 0.2).mesh(0.2)
    assert np.allclose(field(mesh.points), 0.2, atol=1e-6) and not len(border(mesh.triangles))
    assert enclosed(mesh) == pytest.approx(4 / 3 * np.pi * np.log(5) ** 1.5, rel=0.01)


def test_a_level_that_is_never_reached_gives_no_triangles():
    assert not len(Mesher(gaussians([(0, 0, 0)], [1], [1]), 2).mesh(2, Plane()).triangles)
