"""Tiles, stereo, walls and panoramas: each puts a known atom where geometry says."""

import molumen
import numpy as np
import pytest
from molumen.output import tiles
from PIL import Image

WALL = """format = 1
head = [0, 0, 0]
scale = 10

[[panels]]
lower_left = [-1, -0.5, -1]
lower_right = [0, -0.5, -1]
upper_left = [-1, 0.5, -1]
pixels = [40, 40]
place = [0, 0]

[[panels]]
lower_left = [0, -0.5, -1]
lower_right = [1, -0.5, -1]
upper_left = [0, 0.5, -1]
pixels = [40, 40]
place = [40, 0]
"""


def atoms_at(positions, size, **options):
    figure = molumen.Figure(size=size, samples=1)
    figure.add_atoms(molumen.from_arrays([1] * len(positions), positions), "cpk", **options)
    figure.look((0, 0, 0), (0, 0, -1), fov=2 * np.degrees(np.arctan(0.5)))
    return figure


def centroid(pixels):
    """x and y, with pixels' centres at halves."""
    places = np.indices(pixels.shape[:2]).reshape(2, -1)[::-1] + 0.5
    return np.average(places, 1, pixels[..., 3].ravel())


@pytest.fixture
def wall_file(tmp_path):
    path = tmp_path / "wall.toml"
    path.write_text(WALL)
    return path


def test_tiles_leave_no_seams(monkeypatch):
    data = molumen.read(molumen.example("water"))
    figure = molumen.Figure(size=(150, 110), samples=2, background="white")
    atoms = figure.add_atoms(data)
    figure.add_isosurface(data.field("HOMO"), 0.25)
    figure.add_isosurface(data.field("LUMO"), opacity=0.4)
    figure.add_volume(data.field("HOMO-1"))
    figure.add_labels(atoms, size=0.12)
    figure.lighting = molumen.Look(occlusion=1, outline=10, depth_cue=0.5)
    whole, depth = figure.render(), figure.depth()
    monkeypatch.setattr(tiles, "LARGEST_TILE", 53)
    assert np.array_equal(figure.render(), whole)
    assert np.array_equal(figure.depth(), depth)


@pytest.mark.parametrize("depth, parallax", [(20, 0), (10, -10), (40, 5)])
def test_stereo_parallax(depth, parallax):
    figure = atoms_at([[0, 0, -depth]], (100, 100))
    figure.screen = molumen.Stereo(convergence=20, separation=2)
    left, right = np.hsplit(figure.render(), 2)
    assert centroid(right) - centroid(left) == pytest.approx((parallax, 0), abs=0.4)

    figure.screen = molumen.Stereo("interlaced", 20, 2)
    rows = figure.render()
    assert np.array_equal(rows[::2], left[::2]) and np.array_equal(rows[1::2], right[1::2])

    figure.screen = molumen.Stereo("anaglyph", 20, 2)
    mixed = figure.render()
    assert (mixed[left[..., 3] == 0, 0] == 255).all() and (mixed[left[..., 3] > 0, 0] < 255).any()
    assert np.array_equal(mixed[right[..., 3] > 0, 1], right[right[..., 3] > 0, 1])


def test_a_flat_wall_of_two_panels_is_one_picture(wall_file):
    figure = atoms_at([[0.3, 0, -8], [-6, 2, -12], [5, -3, -15]], (80, 40))
    plain = figure.render()
    figure.screen = molumen.read_wall(wall_file)
    assert np.abs(figure.render().astype(int) - plain).max() <= 1


def test_a_wall_is_a_window_for_a_head_that_moves(wall_file):
    figure = atoms_at([[0, 0, -20]], (8, 8))
    figure.screen = molumen.read_wall(wall_file, tracked_head=(6, 2, 0))
    # The line from the head to the atom meets the wall, 10 Å away, at (3, 1) Å; 4 pixels an Å.
    assert centroid(figure.render()) == pytest.approx((40 + 12, 20 - 4), abs=0.4)


def test_each_panel_can_have_its_own_file(wall_file, tmp_path):
    figure = atoms_at([[5, 0, -10]], (8, 8))
    figure.screen = molumen.read_wall(wall_file)
    figure.save(tmp_path / "node-{panel}.png")
    shown = [np.asarray(Image.open(tmp_path / f"node-0{k}.png"))[..., 3].any() for k in (1, 2)]
    assert shown == [False, True]


def test_the_bundled_wall_is_the_papers():
    wall = molumen.read_wall("cave2")
    ends = np.array([wall.panels[0].lower_left, wall.panels[-1].lower_right])
    assert len(wall.panels) == 72 and wall.eye_separation == 0.063
    assert np.degrees(np.arctan2(ends[:, 0], -ends[:, 2])) == pytest.approx((-160, 160), abs=0.01)
    assert 74e6 <= np.prod(wall.size) < 76e6


@pytest.mark.parametrize(
    "old, new, told",
    [
        ("pixels = [40, 40]", "pixels = [40]", "line 9: panels.1..pixels"),
        ("upper_left = [0, 0.5", "upper_left = [1, 0.5", "line 15.*right angle"),
        ("format = 1", "format = 7", "Update Molumen"),
    ],
)
def test_a_bad_wall_names_its_line(wall_file, old, new, told):
    wall_file.write_text(WALL.replace(old, new))
    with pytest.raises(molumen.ReadError, match=told):
        molumen.read_wall(wall_file)


@pytest.mark.parametrize("turn, tilt", [(0, 0), (45, 0), (-135, 20), (100, -40)])
def test_a_panorama_puts_an_atom_at_its_longitude_and_latitude(turn, tilt):
    a, b = np.radians([turn, tilt])
    figure = atoms_at(
        [15 * np.array([np.sin(a) * np.cos(b), np.sin(b), -np.cos(a) * np.cos(b)])], (360, 180)
    )
    figure.screen = molumen.Panorama()
    assert centroid(figure.render()) == pytest.approx((180 + turn, 90 - tilt), abs=0.4)


def test_a_dome_is_equidistant():
    angle = np.radians(60)
    figure = atoms_at([[0, 15 * np.sin(angle), -15 * np.cos(angle)], [0, 0, 9]], (180, 180))
    figure.screen = molumen.Panorama("dome")
    assert centroid(figure.render()) == pytest.approx((90, 90 - 60), abs=0.4)
