"""How values become colours, and the round numbers that label them."""

from dataclasses import dataclass
from os import PathLike

import numpy as np
from numpy.typing import ArrayLike

from ...checks import as_numbers, check_kind
from ...errors import UsageError
from ...fields.base import Field
from ...fields.gaussian import GaussianField
from ...model.units import Floats
from .colormaps import color_table, default_map, map_colors

TITLES = {
    "esp": "Electrostatic potential (a.u.)",
    "density": "Electron density (a.u.)",
    "spin": "Spin density (a.u.)",
    "approximate-density": "Approximate density",
}
SIGNED_DECADES = 2.5  # that a logarithmic scale shows on either side of zero


@dataclass(frozen=True)
class ColorScale:
    map: str
    limits: tuple[float, float]
    logarithmic: bool = False
    title: str = ""

    @property
    def table(self) -> Floats:
        return color_table(self.map)

    @property
    def knee(self) -> float:
        """Well above this magnitude, asinh(value / knee) is a logarithm that can pass zero."""
        low, high = sorted(np.abs(self.limits))
        if not self.logarithmic:
            return high
        return low / 100 if self.limits[0] * self.limits[1] > 0 else high / 10**SIGNED_DECADES

    def warp(self, values: ArrayLike) -> Floats:
        """To where colours lie evenly."""
        array = np.asarray(values, float)
        return np.arcsinh(array / self.knee) if self.logarithmic else array

    def shares(self, values: ArrayLike) -> Floats:
        """0 at the lower limit and 1 at the upper."""
        low, high = self.warp(self.limits)
        return (self.warp(values) - low) / (high - low)

    def map_values(self, values: ArrayLike) -> Floats:
        """sRGB (…, 3)."""
        return map_colors(self.shares(values), self.map, (0, 1))

    def round_values(self, most: int) -> Floats:
        """As many round values within the limits as fit, up to `most`, spread evenly."""
        low, high = sorted(self.limits)
        for ladder in self._ladders(most):
            inside = ladder[(ladder >= low - 1e-9 * abs(low)) & (ladder <= high + 1e-9 * abs(high))]
            if len(inside) <= most:
                return inside
        return np.array([low, high])[:most]

    def _ladders(self, most: int) -> list[Floats]:
        """Sets of round values, the densest first."""
        low, high = sorted(self.limits)
        if not self.logarithmic or 0 < high / (low or -high) < 10:
            unit = 10 ** np.floor(np.log10((high - low) / max(most, 1)))
            steps = unit * np.array([1, 2, 5, 10, 20, 50])
            return [s * np.arange(np.floor(low / s), np.ceil(high / s) + 1) for s in steps]
        top = np.ceil(np.log10(max(-low, high)))
        decades = 10 ** np.arange(np.floor(np.log10(self.knee)) + 1, top + 1)
        rungs = [np.outer(decades, digits).ravel() for digits in ((1, 2, 5), (1, 3), (1,))]
        rungs += [decades[::-skip][::-1] for skip in (2, 3, 5)]
        return [np.concatenate([-sizes[::-1], [0], sizes]) for sizes in rungs]


def title_of(field: Field) -> str:
    stem, bracket, rest = field.name.partition(" (")
    return TITLES[stem] + bracket + rest if stem in TITLES else field.name


def fitting_scale(field: Field, low: float, high: float) -> tuple[str, tuple[float, float]]:
    """A map and round limits for values that run from `low` to `high`. White always means zero."""
    size = max(-low, high)
    if not size:
        size = high = field.default_level
    one_sided = low * high > 0 and not isinstance(field, GaussianField)
    if field.signed and not one_sided:
        return default_map(field), (-round_up(size), round_up(size))
    spread = max(high - low, 0.1 * size)
    step = 10 ** np.floor(np.log10(spread / 3))
    limits = float(step * np.floor(low / step)), float(step * (np.floor(high / step) + 1))
    if field.signed:  # as around an ion
        return "pale-blue" if low > 0 else "red-pale", limits
    return default_map(field), limits


def round_up(size: float) -> float:
    unit = 10 ** np.floor(np.log10(size))
    return next(
        float(f"{digits * unit:.2g}")
        for digits in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
        if digits * unit >= size * (1 - 1e-9)
    )


def check_colors(color_map: str | None, color_range: tuple[float, float] | None) -> None:
    if color_map is not None:
        check_kind("color_map", color_map, str | PathLike, "a name or a file")
        color_table(color_map)
    if color_range is not None and not np.ptp(as_numbers("color_range", color_range, 2)):
        raise UsageError(f"color_range must be two different numbers, not {color_range}.")
