import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from molumen.dataset import from_arrays
from molumen.errors import UsageError
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform


@given(st.integers(0, 999), st.floats(0.5, 2.5), st.integers(1, 5))
def test_clusters_equal_single_linkage_through_the_box(seed, distance, min_size):
    points = np.random.default_rng(seed).uniform(0, 10, (80, 3))
    apart = (points[:, None] - points + 5) % 10 - 5
    tree = linkage(squareform(np.linalg.norm(apart, axis=2), checks=False), "single")
    groups = fcluster(tree, distance, "distance")
    sizes = np.bincount(groups)

    found = from_arrays([18] * 80, points, cell=[10, 10, 10]).clusters(distance, min_size)
    assert found.sizes.tolist() == sorted(sizes[sizes >= min_size], reverse=True)
    assert found.members.tolist() == (sizes[groups] >= min_size).tolist()
    assert found.sizes[found.labels[found.members] - 1].tolist() == [
        size for size in sizes[groups] if size >= min_size
    ]


def test_whole_molecules_are_counted_by_their_selected_atoms():
    water = np.array([[0, 0, 0], [0.8, 0.6, 0], [-0.8, 0.6, 0]])
    points = np.concatenate([water + np.array([x, 0, 0]) for x in (0, 2.8, 6.8)])
    data = from_arrays([8, 1, 1] * 3, points, resindex=np.repeat([0, 1, 2], 3))
    assert data.clusters(3.2).sizes.tolist() == [3]
    assert data.clusters(3.2, selection="element O").labels.tolist() == [1] * 6 + [0] * 3
    assert len(data.clusters(3.2, selection="element N")) == 0


@pytest.mark.parametrize("distance", [0, -1, np.nan, np.inf])
def test_a_senseless_distance_is_refused(distance):
    with pytest.raises(UsageError, match="above zero"):
        from_arrays([1], [[0, 0, 0]]).clusters(distance)
