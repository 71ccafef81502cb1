"""Lets layers follow a trajectory."""

from collections.abc import Sequence

import numpy as np

from ..dataset import Dataset
from ..fields.approximate.field import ApproximateDensity
from ..fields.lookup import name_in
from .layer import Layer


class Following:
    """Called with k, it shows the k-th of `count` moments, spread evenly over the frames."""

    def __init__(self, layers: Sequence[Layer], trajectory: Dataset, count: int) -> None:
        self.layers, self.trajectory = layers, trajectory
        self.times = np.linspace(0, len(trajectory) - 1, count).round(9)
        self._moving: set[Layer] = set()
        # Orbitals and grids exist only at whole frames. A field from elsewhere stays as it is.
        self.fields = [
            (layer, attribute, name)
            for layer in layers
            for attribute in ("field", "color_field")
            if (field := getattr(layer, attribute, None))
            and not isinstance(field, ApproximateDensity)
            and (name := name_in(trajectory.frame, field))
        ]
        if self.fields:
            self.times = self.times.round()

    def __call__(self, index: int) -> None:
        moment = self.trajectory.at(self.times[index])
        for layer in self.layers:
            data = getattr(layer, "data", None)
            if data is not None and self._moves(layer, data):
                layer.data = moment
            elif isinstance(field := getattr(layer, "field", None), ApproximateDensity):
                layer.field = moment.field(field.name)
        for layer, attribute, name in self.fields:
            setattr(layer, attribute, moment.field(name))

    def _moves(self, layer: Layer, data: Dataset) -> bool:
        """A layer that once showed it goes on, though a frame may have other atoms."""
        if data.system.atoms is self.trajectory.system.atoms:
            self._moving.add(layer)
        return layer in self._moving
