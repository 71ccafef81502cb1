"""The slips that people make get one line, which names the argument."""

import molumen
import numpy as np
import pytest

SLIPS = {
    "molumen.Figure(size=500)": "size",
    "molumen.Figure(size_mm=(np.nan, 3))": "size_mm",
    "molumen.Figure(dpi='300')": "dpi",
    "figure.size = 0, 0": "size",
    "figure.lighting = 'journal'": "lighting",
    "figure.screen = 'anaglyph'": "screen",
    "atoms.style = 'cpkk'": "style",
    "atoms.rules = molumen.Rule('all')": "rules",
    "atoms.clip = 0, 0, 1": "clip",
    "atoms.transform = np.eye(3)": "transform",
    "atoms.transform = np.full((4, 4), np.nan)": "transform",
    "molumen.Plane((0, 0, np.nan))": "point",
    "figure.add_isosurface(homo, '0.05')": "level",
    "figure.add_isosurface(homo, colors='red')": "colors",
    "figure.add_isosurface(homo, color_field='esp')": "color_field",
    "figure.add_isosurface(homo).field = 'LUMO'": "field",
    "figure.add_volume(homo, range=0.1)": "range",
    "figure.add_volume(homo, shapes=molumen.Shape())": "shapes",
    "figure.add_slice(homo, 'xy')": "plane",
    "figure.add_slice(homo, contours=[np.nan])": "contours",
    "figure.add_color_bar(atoms)": "color_by",
    "figure.add_labels(water)": "add_atoms",
    "figure.add_measure(atoms, (0, 1.5))": "measure",
    "figure.look('z', (0, 0, 0))": "eye",
    "figure.play(water, frames=2.5)": "frames",
    "figure.play(water, fps=0)": "fps",
    "figure.play([])": "motion",
    "figure.render(cluster='head-node')": "cluster",
    "figure.save(None)": "path",
    "figure.save_sheet('a.png', water, [])": "orbitals",
    "molumen.Figure(dpi=9000).save_sheet('a.png', water)": "dpi",
    "molumen.level_enclosing(homo, 90)": "share",
    "molumen.read_wall(stereo='x')": "stereo",
}


@pytest.mark.parametrize("slip", SLIPS)
def test_it_is_named(slip):
    water, figure = molumen.read(molumen.example("water")), molumen.Figure((8, 8), samples=1)
    names = {"water": water, "homo": water.field("HOMO"), "atoms": figure.add_atoms(water)}
    with pytest.raises(molumen.MolumenError, match=SLIPS[slip]) as caught:
        exec(f"{slip}; figure.render()", {"molumen": molumen, "np": np, "figure": figure, **names})
    assert "\n" not in str(caught.value)


def test_a_misspelt_attribute_of_a_figure_is_an_error():
    with pytest.raises(AttributeError, match="backgrund"):
        molumen.Figure().backgrund = "white"
