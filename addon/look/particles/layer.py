"""What the layers of atoms and of dipoles share."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Literal

import numpy as np

from ...dataset import Dataset
from ...errors import UsageError
from ...model.units import Floats
from ..clip import Plane
from ..colors.color_scale import ColorScale
from ..layer import Layer
from .coloring import ColorBy, check_coloring, scale_for
from .shapes import Shapes


@dataclass(eq=False)
class ShapesLayer(Layer):
    """A layer that is made of spheres and sticks."""

    data: Dataset

    def check(self) -> None:
        if not isinstance(self.data, Dataset):
            raise UsageError("data must be a dataset, from molumen.read or molumen.from_arrays.")

    @abstractmethod
    def shapes(self) -> Shapes:
        """All that the layer shows, in its own frame."""


@dataclass(eq=False)
class ParticlesLayer(ShapesLayer):
    _: KW_ONLY
    color_by: ColorBy = "element"  # any of `data.attribute_names`, or one value a particle
    color_map: str | None = None  # for numbers; None is diverging if they have both signs
    color_range: tuple[float, float] | None = None  # None: that of this frame's values
    clip: Plane | None = None  # hides whole particles, by their centres
    shading: Literal["lit", "stamp"] = "lit"
    # The stamp: a Blender matcap's name, an image file, or sRGB pixels from 0 to 1, top row first.
    # With None it is made from the picture's lights.
    matcap: str | Floats | None = None

    def check(self) -> None:
        super().check()
        check_coloring(self.data, self.color_by, self.color_range)
        if self.shading not in ("lit", "stamp"):
            raise UsageError(f'shading must be "lit" or "stamp", not {self.shading!r}.')
        if not isinstance(self.matcap, str | None):
            shape = np.shape(self.matcap)
            if len(shape) != 3 or shape[2] not in (3, 4) or 0 in shape:
                raise UsageError("matcap must be a name, or pixels of shape (height, width, 3).")

    def color_scale(self) -> ColorScale | None:
        """What a colour bar shows, if the particles are coloured by a quantity."""
        return scale_for(self.data, self.color_by, self.color_map, self.color_range)


def check_size(name: str, value: object) -> None:
    if not isinstance(value, Real) or not 0 <= float(value) < np.inf:
        raise UsageError(f"{name} must be a number from 0 up, not {value!r}.")
