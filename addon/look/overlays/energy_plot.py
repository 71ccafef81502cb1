"""Orbital and total energies against a morph's coordinate, with a marker that moves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ...checks import check_choice
from ...errors import UsageError
from ..camera import Camera
from ..layer import Overlay, Sprite
from .layout import Corner, in_corner

if TYPE_CHECKING:
    from ...fields.morph import Morph
    from .energy_chart import Chart

WIDTH = 0.31  # of the picture's, at most
TEXT = 0.023  # of the picture's height
SMALLEST_TEXT = 8  # pixels
COLUMNS = 23  # the card's width in heights of the text


@dataclass(eq=False)
class EnergyPlot(Overlay):
    morphs: Sequence["Morph"]  # over one coordinate; their orbitals are drawn in colour
    t: float = 0.0
    corner: Corner = "bottom-right"

    def check(self) -> None:
        from ...fields.morph import Morph

        morphs = self.morphs if isinstance(self.morphs, Sequence) else ()
        if not morphs or not all(isinstance(morph, Morph) for morph in morphs):
            raise UsageError('An energy plot needs a list of morphs, such as [data.morph("HOMO")].')
        check_choice("corner", self.corner, Corner)
        morphs[0].coordinate.place(self.t)

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        if not (has_energies(self.morphs) and plot_share(size)):
            return []
        text = _text_height(size)
        curves = tuple(morph.curve(self.t) for morph in self.morphs)
        chart = _chart(tuple(self.morphs), curves, text)
        return in_corner(
            [Sprite(0, 0, chart.pixels), *chart.marker(self.t)], self.corner, text, size
        )


def has_energies(morphs: Sequence["Morph"]) -> bool:
    known = (np.isfinite(values).any() for m in morphs for values in vars(m.energies).values())
    return morphs[0].coordinate.end > 0 and any(known)


def plot_share(size: tuple[int, int]) -> float:
    """How much of the picture's width the plot takes, with its margin.

    0 in a picture so small that a legible plot would hide the molecule: it is then left out.
    """
    share = (COLUMNS + 1) * _text_height(size) / size[0]
    return share if share <= 0.6 else 0.0


def _text_height(size: tuple[int, int]) -> int:
    return max(round(min(TEXT * size[1], WIDTH * size[0] / COLUMNS)), SMALLEST_TEXT)


@lru_cache(maxsize=4)
def _chart(morphs: tuple["Morph", ...], curves: tuple[int | None, ...], text: int) -> "Chart":
    from .energy_chart import Chart

    return Chart(morphs, curves, text, COLUMNS * text)
