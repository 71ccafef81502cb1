"""Squares of pixels, each of which one run of hybrid.glsl serves."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...model.units import Floats, Ints
from ..device.target import Target, Targets
from ..view import View

OUTPUTS = ("found_colors", "found_depths", "red_green", "blue_alpha")
EARLIER = ("earlier_colors", "earlier_depths", "earlier_red_green", "earlier_blue_alpha")
RINGS = 2  # of packets around the region, to blend with


@dataclass(frozen=True, eq=False)
class Packets:
    view: View
    box: Floats  # of what is drawn
    side: int  # pixels

    @cached_property
    def first(self) -> Ints:
        """The first one's pixel. They count from the whole picture's corner, so that tiles agree,
        and shift from sample to sample, so that their steps average out."""
        corner = np.add(self.view.region[:2], divmod(self.view.sample, 2))
        return -(corner % self.side) - RINGS * self.side

    @cached_property
    def counts(self) -> Ints:
        return (np.array(self.view.size) - self.first) // self.side + RINGS + 1

    @cached_property
    def rectangle(self) -> Floats:
        """Around those that the box covers, in their target's clip space."""
        pixels = (self.view.rectangle(self.box).reshape(2, 2) + 1) / 2 * self.view.size
        places = (pixels - self.first) / self.side + [[-RINGS - 1], [RINGS + 1]]
        return (2 * places / self.counts - 1).ravel()

    def target(self, targets: Targets, name: str) -> Target:
        width, height = self.counts.tolist()
        return targets.get(name, (width, height), *["RGBA32F"] * len(OUTPUTS), depth=True)

    def places_among(self, others: "Packets") -> tuple[float, ...]:
        """The shift and scale from these ones' places to the others', middle to middle."""
        shift = self.first - others.first + (self.side - others.side) / 2
        return *shift / others.side, self.side / others.side


def named(names: tuple[str, ...], target: Target) -> dict[str, Any]:
    return dict(zip(names, target.colors, strict=True))
