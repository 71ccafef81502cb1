import pickle

import molumen
import numpy as np
import pytest
from molumen.dataset import Dataset
from molumen.errors import UsageError
from molumen.look.camera import Camera
from molumen.look.clip import Plane
from molumen.look.colors.colormaps import color_table
from molumen.look.particles.atoms import AtomsLayer, Rule
from molumen.look.particles.cell import CellLayer
from molumen.look.particles.dipoles import POLE_COLORS, DipolesLayer, GlyphSizes
from molumen.look.particles.picking import pick
from molumen.model.elements import COLORS
from molumen.model.system import Atoms, DipoleModel, Frame, System
from support.ray_caster import cast
from support.rays import pixel_rays

WATER = np.array([(0, 0, 0), (0.76, 0.59, 0), (-0.76, 0.59, 0)])


def waters(**attributes):
    return molumen.from_arrays([8, 1, 1] * 2, np.vstack([WATER, WATER + 4]), **attributes)


def test_cpk_has_bondis_radii_and_no_sticks():
    shapes = AtomsLayer(waters(), "cpk").shapes()
    assert shapes.spheres.radii == pytest.approx([1.52, 1.2, 1.2] * 2)
    assert shapes.spheres.colors == pytest.approx(COLORS[[8, 1, 1] * 2])
    assert not len(shapes.sticks)


def test_each_half_of_a_stick_has_its_atoms_color():
    data = waters()
    shapes = AtomsLayer(data, "sticks", bond_scale=2).shapes()
    sticks = shapes.sticks
    assert sticks.atoms.tolist() == [[0, 1], [0, 2], [3, 4], [3, 5]]
    assert sticks.ends == pytest.approx(data.positions[[1, 2, 4, 5]])
    assert sticks.colors == pytest.approx(np.tile(COLORS[[8, 1]], (4, 1, 1)))
    assert np.append(shapes.spheres.radii, sticks.radii) == pytest.approx(0.34)


def test_later_rules_win():
    rules = (
        Rule("element H", hide=True),
        Rule((1,), "red", style="sticks"),
        Rule(np.arange(6) == 3, style="cpk"),
    )
    shapes = AtomsLayer(waters(), rules=rules).shapes()
    assert shapes.spheres.atoms.tolist() == [0, 1, 3]
    assert shapes.spheres.radii == pytest.approx([0.22 * 1.52, 0.17, 1.52])
    assert shapes.sticks.atoms.tolist() == [[0, 1]]
    assert shapes.sticks.colors[0, 1].tolist() == [1, 0, 0]


def test_equal_rules_change_nothing():
    layer = AtomsLayer(waters(), rules=(Rule(np.arange(3), "red"),))
    revision = layer.revision
    layer.rules = (Rule(np.arange(3), (1, 0, 0)),)
    assert layer.revision == revision
    layer.rules = (Rule(np.arange(1, 4), "red"),)
    assert layer.revision != revision


def test_coloring_by_labels_and_by_numbers():
    data = waters(chain=list("AAABBB"), charge=[-0.8, 0.4, 0.4, 0, 0.8, np.nan])
    chains = AtomsLayer(data, color_by="chain")
    assert chains.shapes().spheres.shades.tolist() == [0, 0, 0, 1, 1, 1]
    assert chains.color_scale() is None
    charges = AtomsLayer(data, color_by="charge").shapes().spheres.colors
    assert charges[:5] == pytest.approx(color_table("red-blue")[[0, 191, 191, 128, 255]], abs=0.01)
    assert np.ptp(charges[5]) == 0
    ramp = AtomsLayer(data, color_by=np.arange(6), color_map="gray", color_range=(1, 3))
    assert ramp.shapes().spheres.colors[:, 0] == pytest.approx([0, 0, 0.5, 1, 1, 1], abs=0.01)


def test_ghosts_and_beads_have_looks_of_their_own():
    data = molumen.from_arrays(
        [8, 8, 0, 0],
        np.eye(4, 3),
        ghost=[False, True, False, False],
        radius=[9, 9, 2.3, 0.4],
        type=["O", "O", "P4", "C1"],
    )
    spheres = AtomsLayer(data, "cpk").shapes().spheres
    assert spheres.radii == pytest.approx([1.52, 0.2, 2.3, 0.4])
    assert len(np.unique(spheres.colors, axis=0)) == 4


def test_a_bond_across_the_box_is_two_stubs():
    data = molumen.from_arrays([6, 8], [(0.2, 1, 1), (9, 1, 1)], cell=[10, 10, 10])
    sticks = AtomsLayer(data).shapes().sticks
    assert sticks.atoms.tolist() == [[0, 0], [1, 1]]
    assert sticks.ends[:, 0] == pytest.approx([-0.4, 9.6])


def test_moved_atoms_keep_their_bonds():
    data = waters()
    sticks = AtomsLayer(data, positions=3 * data.positions).shapes().sticks
    assert sticks.ends == pytest.approx(3 * data.positions[[1, 2, 4, 5]])


def test_a_double_bond_lies_in_its_molecules_plane():
    corners = [(x, 0, z) for x in (-1.23, 1.23) for z in (-0.92, 0.92)]
    data = molumen.from_arrays([6, 6, 1, 1, 1, 1], [(-0.67, 0, 0), (0.67, 0, 0), *corners])
    sticks = AtomsLayer(data, multiple_bonds=True).shapes().sticks
    strands = sticks.take((sticks.atoms < 2).all(axis=1))
    assert len(sticks) == 6
    assert np.abs(strands.starts) == pytest.approx(np.tile([0.67, 0, 0.1045], (2, 1)))


def test_aromatic_dashes_lie_inside_the_ring():
    ring = [(1.39 * np.cos(a), 1.39 * np.sin(a), 0) for a in np.arange(6) * np.pi / 3]
    sticks = AtomsLayer(molumen.from_arrays([6] * 6, ring), multiple_bonds=True).shapes().sticks
    dashes = sticks.take(sticks.radii < 0.1)
    assert (len(sticks), len(dashes)) == (18, 12)
    assert np.linalg.norm(dashes.starts, axis=1).max() < 1.1


def test_landmarks_hold_the_extremes_of_a_large_system():
    points = np.random.default_rng(0).normal(size=(50_000, 3))
    marks = AtomsLayer(molumen.from_arrays(np.ones(len(points), int), points), "cpk").landmarks()
    assert len(marks) < 4100
    assert np.ptp(marks[:, :3], axis=0) == pytest.approx(np.ptp(points, axis=0))


def molecules():
    points = [(0, 0, 0), (3, 0, 0), (9.5, 5, 5), (5, 5, 5), (0.5, 5, 5)]
    dipoles = [(0, 2, 0), (0, 0, 0), (1, 0, 0), (1, 0, 0), (1, 0, 0)]
    return molumen.from_arrays([6] * 5, points, dipoles, cell=[10] * 3, type=list("abaaa"))


def test_a_glyph_has_its_first_sphere_and_red_pole_at_the_positive_end():
    shapes = DipolesLayer(molecules(), 1.6, (1.2, 0.8), 0.4, 5.5).shapes()
    spheres = shapes.spheres.take(shapes.spheres.atoms == 0)
    assert spheres.centers[:, 1] == pytest.approx([0.8, -0.8])
    assert spheres.radii == pytest.approx([1.2, 0.8])
    assert shapes.sticks.starts[0] == pytest.approx([0, 2.75, 0])
    assert shapes.sticks.colors[0] == pytest.approx(np.array(POLE_COLORS))
    assert 1 not in shapes.sticks.atoms
    assert np.count_nonzero(shapes.spheres.atoms == 1) == 1


def test_a_long_molecule_with_no_dipole_gets_no_magnet():
    models = {"C": DipoleModel(2.0, (1.0, 1.0), 0.0, 0.0)}
    frame = Frame(np.zeros((1, 3)), orientations=np.array([[1.0, 0, 0, 0]]))
    data = Dataset(System(Atoms(np.array([6]), dipole_models=models), (frame,)))
    shapes = DipolesLayer(data, magnet_radius=0.4, magnet_length=6).shapes()
    assert np.linalg.norm(shapes.spheres.centers, axis=1) == pytest.approx([1, 1])
    assert not len(shapes.sticks)


def test_a_file_of_no_atoms_has_no_shapes():
    data = Dataset(System(Atoms(np.empty(0, int)), (Frame(np.empty((0, 3))),)))
    for layer in (AtomsLayer(data, multiple_bonds=True), DipolesLayer(data)):
        layer.check()
        assert len(layer.shapes().spheres) == len(layer.landmarks()) == 0


def test_sizes_come_from_the_model_then_the_layer_then_the_type():
    data = molecules()
    assert DipolesLayer(data).models() == data.dipole_models
    layer = DipolesLayer(data, radii=(3, 3), types={"b": GlyphSizes(radii=(1, 1), color="red")})
    assert [model.radii for model in layer.models().values()] == [(3, 3), (1, 1)]
    assert layer.models()["a"].magnet_length > 6
    assert layer.whole_glyphs().colors[1].tolist() == [1, 0, 0]


def test_clusters_across_the_box_are_highlighted():
    layer = DipolesLayer(molecules(), cluster_distance=1.5, highlight_color="white")
    assert len(layer.clusters()) == 1
    assert np.flatnonzero(layer.whole_glyphs().colors.min(axis=1) == 1).tolist() == [2, 4]
    layer.cluster_distance = 3.5
    assert len(layer.clusters()) == 2


def test_the_box_has_twelve_edges_or_none():
    sticks = CellLayer(waters(cell=[3, 4, 5])).shapes().sticks
    assert sorted(np.linalg.norm(sticks.ends - sticks.starts, axis=1)) == sorted([3, 4, 5] * 4)
    assert not len(CellLayer(waters()).shapes().sticks)


def test_layers_pickle():
    atoms = AtomsLayer(waters(), rules=(Rule("element O", "red"),), clip=Plane((0, 0, 1)))
    for layer in (atoms, DipolesLayer(molecules(), cluster_distance=2), CellLayer(molecules())):
        before = layer.shapes().spheres.colors
        assert np.array_equal(pickle.loads(pickle.dumps(layer)).shapes().spheres.colors, before)


@pytest.mark.parametrize("layer", [AtomsLayer(waters()), DipolesLayer(molecules(), separation=1)])
def test_picking_finds_what_a_ray_caster_sees(layer):
    layer.transform = np.diag([-1, 1.3, 1, 1.0])
    size, view = (40, 30), {"eye": (1, 3, 12), "target": (-2, 2, 2), "fov": 45}
    hits = cast(layer.shapes(), *pixel_rays(size, **view), layer.transform)
    camera = Camera.looking(**view, aspect=4 / 3)
    seen = np.argwhere(hits.atom >= 0)
    assert len(np.unique(hits.atom)) > 4
    for y, x in seen[:: 1 + len(seen) // 80]:
        found = pick([layer], camera, size, (x, y))
        assert (found.atom, found.depth) == (hits.atom[y, x], pytest.approx(hits.depth[y, x]))
    y, x = np.argwhere(hits.atom < 0)[0]
    assert pick([layer], camera, size, (x, y)) is None


@pytest.mark.parametrize(
    ("kind", "options", "cause"),
    [
        (AtomsLayer, {"style": "wire"}, "ball-and-stick"),
        (AtomsLayer, {"atom_scale": -1}, "atom_scale"),
        (AtomsLayer, {"bond_scale": float("nan")}, "bond_scale"),
        (AtomsLayer, {"color_by": "chain"}, "element"),
        (AtomsLayer, {"color_by": np.ones(2)}, "6 values"),
        (AtomsLayer, {"color_range": (1, 1)}, "color_range"),
        (AtomsLayer, {"positions": WATER}, "shape"),
        (AtomsLayer, {"positions": np.full((6, 3), np.nan)}, "finite"),
        (AtomsLayer, {"rules": ("all",)}, "Rule"),
        (AtomsLayer, {"rules": (Rule((6,), hide=True),)}, "0 to 5"),
        (AtomsLayer, {"rules": (Rule("elephant H", hide=True),)}, "elephant"),
        (AtomsLayer, {"shading": "flat"}, "stamp"),
        (AtomsLayer, {"matcap": np.ones((4, 4))}, "matcap"),
        (DipolesLayer, {"radii": 1.2}, "2 numbers"),
        (DipolesLayer, {"magnet_length": -1}, "magnet_length"),
        (DipolesLayer, {"types": {"Xe": GlyphSizes()}}, "H, O"),
        (DipolesLayer, {"highlight": [True]}, "mask"),
        (CellLayer, {"radius": -1}, "radius"),
    ],
)
def test_bad_settings_are_named(kind, options, cause):
    layer = kind(waters(), **options)
    with pytest.raises(UsageError, match=cause):
        layer.check()
        layer.shapes()


def test_a_few_values_under_zero_do_not_centre_the_colours():
    values = np.array([-0.2, 3, 10])
    data = molumen.from_arrays([6] * 3, 3 * np.eye(3), height=values, charge=values)
    assert AtomsLayer(data, color_by="height").color_scale().limits == pytest.approx((-0.2, 10))
    assert AtomsLayer(data, color_by="charge").color_scale().limits == (-10, 10)
