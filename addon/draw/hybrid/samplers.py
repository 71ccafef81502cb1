"""Chooses between the paper's two modes, and keeps what each has put on the GPU."""

from typing import cast

import numpy as np

from ...fields.approximate.field import ApproximateDensity
from ...look.volumes.transfer import Transfer
from ...look.volumes.volume import Volume
from ..painter import Memo
from ..volumes.samplers import Sampler
from .density import Density, gridded_density, summed_density

# Up to this many atoms, summing is worth its cost: it is exact at any zoom and needs no time to
# prepare. Among more, a ray meets so many that a grid is several times faster.
MOST_SUMMED = 50_000
# Of the least visible value: where an atom's tail is cut, in a cloud and among surfaces.
UNSEEN = (0.1, 0.002)


class DensitySamplers:
    def __init__(self) -> None:
        self._density, self._sampler = (
            Memo(lambda make, *arguments: make(*arguments)),
            Memo(_sampler),
        )

    def sampler(self, layer: Volume, transfer: Transfer, floor: float) -> Sampler | None:
        field = cast(ApproximateDensity, layer.field)
        count = len(field.sources[0])
        if not count:
            return None
        if layer.method == "grid" or (layer.method == "auto" and count > MOST_SUMMED):
            return self._sampler(self._density(gridded_density, field, layer.filter), transfer)
        # In steps, so that dragging a shape in the editor seldom sorts the atoms again.
        floor = float(2 ** np.floor(np.log2(floor)))
        unseen = UNSEEN[bool(transfer.surfaces())] * floor
        return self._sampler(self._density(summed_density, field, floor, unseen), transfer)


def _sampler(density: Density, transfer: Transfer) -> Sampler:
    half = (density.box[1] - density.box[0]) / 2
    inputs = {"density_box": (*half, density.step), **density.macrocells.inputs(transfer)}
    return Sampler(
        "volumes/volume_density.glsl",
        density.box,
        density.step / 2,
        density.inputs | inputs,
        density.defines,
        density.loops,
    )
