import gzip
import json

import molumen
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.look.colors.color_scale import ColorScale
from molumen.look.colors.colormaps import MENU, color_table
from PIL import Image
from support.calculations import calculation
from support.fields import dataset, pyscf_potential


def test_library_maps():
    assert all(color_table(name).shape == (256, 3) for name in MENU)
    np.testing.assert_allclose(color_table("viridis")[0], (0.267, 0.005, 0.329), atol=1e-3)
    for name in ("viridis", "red-blue"):
        np.testing.assert_allclose(color_table(f"{name}_r"), color_table(name)[::-1], atol=1e-9)
    with pytest.raises(molumen.MolumenError, match="no colour map named 'virids'"):
        color_table("virids")


@pytest.mark.parametrize(
    "text",
    [
        "#ff0000\r\n#0000FF\r\n",
        "r,g,b\n255,0,0\n0,0,255",
        "# a comment\n1 0 0\n\n0 0 1 # blue",
        "-5 1 0 0\n0 0.5 0 0.5\n5 0 0 1",
        "1 0 0 1\n0 0 1 1",
        json.dumps([{"Name": "Mine", "RGBPoints": [2, 1, 0, 0, 7, 0, 0, 1]}]),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_users_file(tmp_path, text, encoding):
    (tmp_path / "mine.txt").write_text(text, encoding)
    wanted = np.linspace((1, 0, 0), (0, 0, 1), 256)
    np.testing.assert_allclose(color_table(str(tmp_path / "mine.txt")), wanted, atol=1e-9)


def test_a_picture_and_bad_files(tmp_path):
    Image.fromarray(np.uint8([[[255, 0, 0], [0, 0, 255]]])).save(tmp_path / "strip.png")
    assert color_table(str(tmp_path / "strip.png"))[-1].tolist() == [0, 0, 1]
    for name, text in {"a.txt": "1 2\n3 4", "b.json": "{}", "c.png": "no", "d.csv": ""}.items():
        (tmp_path / name).write_text(text)
    for name in ("a.txt", "b.json", "c.png", "d.csv", "missing.txt"):
        with pytest.raises(molumen.ReadError, match=name):
            color_table(str(tmp_path / name))


@given(st.floats(-5, 5), st.floats(1e-4, 1e3), st.booleans(), st.integers(2, 20))
def test_round_values_lie_within_the_limits(low, length, logarithmic, most):
    scale = ColorScale("gray", (low, low + length), logarithmic)
    shares = scale.shares(scale.round_values(most))
    assert 0 < len(shares) <= most and (np.diff(shares) > 0).all()
    assert shares.min() > -1e-3 and shares.max() < 1 + 1e-3


def painted(**options):
    data, figure = dataset(), molumen.Figure((400, 300), samples=1)
    layer = figure.add_isosurface(data.field("density"), color_field=data.field("esp"), **options)
    return figure, layer


def test_the_potential_on_the_density_surface_is_pyscfs():
    figure, layer = painted()
    depth, colors = figure.depth(), layer.color_scale()
    rows, columns = (indices[::97] for indices in np.nonzero(np.isfinite(depth)))
    places = np.column_stack([columns + 0.5, 300 - rows - 0.5, np.ones(len(rows))])
    origins, directions = (places @ m.T for m in figure.shot().camera.rays(figure.size))
    points = origins + depth[rows, columns, None] * directions
    wanted = pyscf_potential(calculation(), points)
    assert np.abs(colors.grid(points) - wanted).max() < 1e-4
    assert -colors.limits[0] == colors.limits[1] and 0.06 <= colors.limits[1] <= 0.12
    red, _, blue = figure.render()[rows, columns, :3].astype(int).T
    assert (red > blue)[wanted < -0.03].all() and (red < blue)[wanted > 0.03].all()


def test_the_color_bar_shows_its_layers_map_and_follows_it():
    figure, layer = painted(color_range=(-0.05, 0.05))
    bar = figure.add_color_bar(layer, corner="top-left")
    revision, layer.color_map = bar.revision, "viridis"
    assert bar.revision != revision
    strip = figure.render()[:70, :230].reshape(-1, 1, 4)
    distances = np.abs(strip[..., :3] - 255 * color_table("viridis")[::15]).max(axis=2)
    assert distances.min(axis=0).max() < 4
    layer.color_field = None
    assert bar.sprites(figure.shot().camera, figure.size) == []


def test_a_map_is_read_as_any_other_text_is(tmp_path):
    (tmp_path / "map.txt.gz").write_bytes(gzip.compress("0 0 0\r\n1.0D0 5D-1 0".encode("utf-16")))
    assert color_table(str(tmp_path / "map.txt.gz"))[-1] == pytest.approx([1, 0.5, 0])


def test_a_spreadsheets_heading_names_the_columns_and_no_row_is_passed_over(tmp_path):
    (tmp_path / "a.csv").write_text('"Blue","Green","Red","Position"\n"1",0,0,0\n0,0.5,1,2\n')
    assert color_table(str(tmp_path / "a.csv"))[[0, -1]].tolist() == [[0, 0, 1], [1, 0.5, 0]]
    (tmp_path / "b.csv").write_text("0,0,1\nN/A,1,0\n1,0,0\n")
    with pytest.raises(molumen.ReadError, match="no colour map"):
        color_table(str(tmp_path / "b.csv"))
