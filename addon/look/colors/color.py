"""Colours. Layers hold them as sRGB from 0 to 1, as they look on a screen."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...errors import UsageError
from ...model.units import Bools, Floats

Color = tuple[float, float, float]
ColorLike = str | Sequence[float]

# Blue against orange stays apart under every common colour blindness, and in greyscale.
POSITIVE: Color = (0.11, 0.55, 0.86)
NEGATIVE: Color = (0.98, 0.60, 0.16)


def as_rgba(color: ColorLike) -> tuple[float, float, float, float]:
    """A name, "#rrggbb", or three or four numbers from 0 to 1."""
    try:
        if isinstance(color, str):
            from PIL import ImageColor

            channels = [channel / 255 for channel in ImageColor.getrgb(color)]
        else:
            channels = [float(channel) for channel in color]
    except (TypeError, ValueError):
        channels = []
    if len(channels) not in (3, 4) or not all(0 <= channel <= 1 for channel in channels):
        raise UsageError(f'{color!r} is no colour. Give a name, "#rrggbb" or numbers from 0 to 1.')
    red, green, blue, alpha = [*channels, 1.0][:4]
    return red, green, blue, alpha


def as_color(color: ColorLike) -> Color:
    return as_rgba(color)[:3]


def is_dark(srgb: ArrayLike) -> Bools:
    """Whether white letters read better than black on colours (…, 3)."""
    return np.asarray(srgb) @ (0.3, 0.59, 0.11) < 0.55


def sign_colors(colors: Sequence[ColorLike], flip: bool) -> tuple[Color, Color]:
    """Those of positive and of negative values."""
    if not isinstance(colors, tuple | list | np.ndarray) or len(colors) != 2:
        raise UsageError(f'colors must be one for each sign, like ("red", "blue"), not {colors!r}.')
    positive, negative = map(as_color, colors)
    return (negative, positive) if flip else (positive, negative)


def to_linear(srgb: ArrayLike) -> Floats:
    values = np.asarray(srgb, dtype=float)
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def to_srgb(linear: ArrayLike) -> Floats:
    values = np.maximum(np.asarray(linear, dtype=float), 0)
    return np.where(values <= 0.0031308, values * 12.92, 1.055 * values ** (1 / 2.4) - 0.055)
