"""What the layers of atoms and of dipoles share."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from ...checks import check_choice, check_kind
from ...dataset import Dataset
from ...errors import UsageError
from ...model.units import Floats
from ..clip import Plane, check_plane
from ..colors.color_scale import ColorScale, check_colors
from ..layer import Layer
from .coloring import ColorBy, check_coloring, scale_for
from .shapes import Shapes

Shading = Literal["lit", "stamp"]


@dataclass(eq=False)
class ShapesLayer(Layer):
    """A layer that is made of spheres and sticks."""

    data: Dataset

    def check(self) -> None:
        super().check()
        check_kind("data", self.data, Dataset, "a dataset, from molumen.read or from_arrays")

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
    shading: Shading = "lit"
    # The stamp: a Blender matcap's name, an image file, or sRGB pixels from 0 to 1, top row first.
    # With None it is made from the picture's lights.
    matcap: str | Floats | None = None

    def check(self) -> None:
        super().check()
        check_coloring(self.data, self.color_by)
        check_colors(self.color_map, self.color_range)
        check_plane("clip", self.clip)
        check_choice("shading", self.shading, Shading)
        if not isinstance(self.matcap, str | None):
            shape = np.shape(self.matcap)
            if len(shape) != 3 or shape[2] not in (3, 4) or 0 in shape:
                raise UsageError("matcap must be a name, or pixels of shape (height, width, 3).")

    def color_scale(self) -> ColorScale | None:
        """What a colour bar shows, if the particles are coloured by a quantity."""
        return scale_for(self.data, self.color_by, self.color_map, self.color_range)
