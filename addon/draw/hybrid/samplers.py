"""Chooses between the paper's two modes, and keeps what each has put on the GPU."""

from typing import cast

import numpy as np

from ...fields.approximate.field import CUTOFF, ApproximateDensity
from ...look.transfer import Transfer
from ...look.volume import Volume
from ..painter import Memo
from ..samplers import Sampler
from .density import Density, gridded_density, summed_density

# Up to this many atoms, summing is worth its cost: it is exact at any zoom and needs no time to
# prepare. Among more, a ray meets so many that a grid is several times faster.
MOST_SUMMED = 50_000
UNSEEN = 0.02  # of the least visible value: an atom's tail is cut where it falls to this


class DensitySamplers:
    def __init__(self) -> None:
        self._density, self._sampler = Memo(_density), Memo(_sampler)

    def sampler(self, layer: Volume, transfer: Transfer, floor: float) -> Sampler | None:
        field = cast(ApproximateDensity, layer.field)
        count = len(field.sources[0])
        if not count:
            return None
        # Whole decades, so that dragging a shape in the editor seldom sorts the atoms again.
        decade = float(10 ** np.floor(np.log10(floor)))
        if layer.method == "exact" or (layer.method == "auto" and count <= MOST_SUMMED):
            return self._sampler(self._density(field, decade, None), transfer)
        # A grid takes too long to be made again for that.
        return self._sampler(self._density(field, 0.0, layer.filter), transfer)


def _density(field: ApproximateDensity, floor: float, filter: str | None) -> Density:
    if filter:
        return gridded_density(field, filter)
    folds = np.log(max(field.sources[2].max() / (UNSEEN * floor), 100))
    return summed_density(field, floor, min(float(np.sqrt(folds)), CUTOFF))


def _sampler(density: Density, transfer: Transfer) -> Sampler:
    half = (density.box[1] - density.box[0]) / 2
    inputs = {"density_box": (*half, density.step), **density.macrocells.inputs(transfer)}
    return Sampler(
        "volume_density.glsl",
        density.box,
        density.step / 2,
        density.inputs | inputs,
        density.defines,
        density.loops,
    )
