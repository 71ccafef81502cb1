"""Clusters by Stillinger's criterion: two molecules within a distance are in the same one."""

from dataclasses import dataclass

import numpy as np

from ..checks import check_count, check_positive
from .neighbors import close_pairs
from .system import Atoms, Frame
from .units import Bools, Ints


@dataclass(frozen=True, eq=False)
class Clusters:
    labels: Ints  # (n,) each atom's cluster: 1 for the largest, and 0 for none
    sizes: Ints  # the molecules in each cluster, largest first

    def __len__(self) -> int:
        return len(self.sizes)

    @property
    def members(self) -> Bools:
        return self.labels > 0


def find_clusters(
    atoms: Atoms, frame: Frame, distance: float, min_size: int, among: Bools | None = None
) -> Clusters:
    """A molecule is a residue where there are several of those, and else one particle."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    check_positive("A cluster's distance", distance)
    check_count("A cluster's min_size", min_size, 1)
    count = len(atoms.numbers)
    chosen = np.arange(count) if among is None else np.flatnonzero(among)
    molecules = atoms.attributes.get("resindex")
    if molecules is None or not molecules.any():
        molecules = np.arange(count, dtype=np.int32)
    links = [molecules[np.stack(pairs[:2])] for pairs in close_pairs(frame, distance, chosen)]
    ends = np.concatenate([np.empty((2, 0), np.int32), *links], axis=1)
    graph = coo_array((np.ones(ends.shape[1], bool), tuple(ends)), shape=(count, count))
    groups, group_of = connected_components(graph, directed=False)

    present = np.zeros(count, bool)
    present[molecules[chosen]] = True
    sizes = np.bincount(group_of[present], minlength=groups)
    large = np.flatnonzero(sizes >= min_size)
    large = large[np.argsort(-sizes[large], kind="stable")]
    ranks = np.zeros(groups, np.int32)
    ranks[large] = np.arange(1, len(large) + 1)
    return Clusters(ranks[group_of[molecules]], sizes[large])
