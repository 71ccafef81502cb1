"""Colour maps: a name or a user's file → a table of sRGB colours."""

import json
import logging
import re
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ... import limits
from ...errors import ReadError, UsageError
from ...fields.base import Field
from ...fields.gaussian import GaussianField
from ...model.units import Floats
from .color import NEGATIVE, POSITIVE, as_color

SIZE = 256
SEQUENTIAL = (
    "viridis",
    "inferno",
    "magma",
    "plasma",
    "cividis",
    "batlow",
    "YlGnBu",
    "turbo",
    "gray",
)
DIVERGING = ("red-blue", "lobes", "RdBu", "RdYlBu", "Spectral", "coolwarm", "vik", "PuOr", "BrBG")
MENU = SEQUENTIAL + DIVERGING
FILE_SUFFIXES = (".txt", ".csv", ".dat", ".rgb", ".json", ".png", ".gz")
MOST_PIXELS = 1 << 24  # of a strip

_WHITE = (0.97, 0.97, 0.97)
# The library's diverging maps end nearly black, which hides the shading of a lit surface.
_OWN = {
    "red-blue": [
        (0.8, 0.1, 0.13),
        (0.96, 0.55, 0.45),
        _WHITE,
        (0.48, 0.68, 0.92),
        (0.1, 0.3, 0.78),
    ],
    "lobes": [(0.72, 0.33, 0.03), NEGATIVE, _WHITE, POSITIVE, (0.06, 0.2, 0.52)],
}
_OWN |= {"red-pale": _OWN["red-blue"][:3], "pale-blue": _OWN["red-blue"][2:]}


def default_map(field: Field) -> str:
    """An orbital's own two colours, red for negative and blue for positive, or one ramp."""
    if isinstance(field, GaussianField):
        return "lobes"
    return "red-blue" if field.signed else "viridis"


def color_table(name: str) -> Floats:
    """(256, 3) sRGB, read-only, from a file or a name in the cmap library; "_r" reverses it."""
    path = Path(name)
    if path.suffix.lower() not in FILE_SUFFIXES and len(path.parts) < 2:
        return _named_table(str(name))
    try:
        return _file_table(path, path.stat().st_mtime_ns)
    except OSError as error:
        raise ReadError(path, f"The colour map cannot be read: {error.strerror or error}") from None


def map_colors(values: ArrayLike, name: str, ends: tuple[float, float]) -> Floats:
    """The sRGB colours (…, 3) of values, with the map stretched between the two ends."""
    shares = (np.asarray(values) - ends[0]) / ((ends[1] - ends[0]) or 1.0)
    stops = np.linspace(0, 1, SIZE)
    return np.stack([np.interp(shares, stops, channel) for channel in color_table(name).T], -1)


@lru_cache(64)
def _named_table(name: str) -> Floats:
    own = _OWN.get(name.lower().removesuffix("_r"))
    if own:
        return _resampled(np.array(own[::-1] if name.lower().endswith("_r") else own))
    from cmap import Colormap

    # It would warn of every name that two of its collections share, such as "coolwarm".
    logging.getLogger("cmap").setLevel(logging.ERROR)
    try:
        colors = Colormap(name).lut(SIZE)
    except (ValueError, KeyError):
        raise UsageError(
            f"There is no colour map named {name!r}. Try {', '.join(MENU)}, or a file."
        ) from None
    return _resampled(colors[:SIZE, :3])


@lru_cache(16)
def _file_table(path: Path, _modified: int) -> Floats:
    try:
        with path.open("rb") as stream:
            is_picture = stream.read(4) == b"\x89PNG"
        rows = _picture_rows(path) if is_picture else _text_rows(path)
    except (ValueError, LookupError, TypeError, RecursionError):
        rows = np.empty((0, 0))
    if rows.ndim == 2 and len(rows) >= 2 and rows.shape[1] in (3, 4) and np.isfinite(rows).all():
        stops = rows[:, 0]
        has_stops = rows.shape[1] == 4 and np.diff(stops).min() >= 0 and stops[-1] > stops[0]
        # A last column that never changes is alpha, even if red happens to rise.
        has_stops &= not (np.ptp(rows[:, -1]) == 0 and rows[0, -1] in (1, 255))
        colors = rows[:, 1:] if has_stops else rows[:, :3]
        if colors.min() >= 0 and colors.max() <= 255:
            return _resampled(
                colors / (255 if colors.max() > 1 else 1), stops if has_stops else None
            )
    raise ReadError(
        path,
        "It is no colour map",
        "Give two or more lines of '#rrggbb', 'red green blue' or 'position red green blue', "
        "a ParaView .json, or a .png strip",
    )


def _picture_rows(path: Path) -> Floats:
    from PIL import Image

    try:
        with Image.open(path) as image:
            if image.width * image.height > MOST_PIXELS:
                raise ValueError
            pixels = np.asarray(image.convert("RGB")) / 255
    except Image.DecompressionBombError:
        raise ValueError from None
    height, width, _ = pixels.shape
    return pixels[height // 2] if width >= height else pixels[::-1, width // 2]


def _text_rows(path: Path) -> Floats:
    from ...formats.fortran import floats
    from ...formats.text import read_text

    text = read_text(path, limits.SETTINGS_BYTES)
    if text.lstrip().startswith(("[", "{")):
        document = json.loads(text)
        entry = document[0] if isinstance(document, list) else document
        return np.array(entry["RGBPoints"], float).reshape(-1, 4)
    rows: list[list[float]] = []
    initials = ""  # of the words in its heading
    for line in (line.strip().replace('"', "") for line in text.splitlines()):
        if re.fullmatch(r"#[0-9a-fA-F]{6}", line):
            rows.append(list(as_color(line)))
        elif (cells := re.sub("[,;]", " ", line.split("#")[0])).strip():
            if rows or re.search(r"^\s*[-+.\d]|\d\s+[\d.]", cells):  # a word in a row is refused
                rows.append(floats(cells).tolist())
            else:
                initials = "".join(word[0] for word in cells.lower().split())
    table = np.array(rows)
    if len(initials) == table.shape[-1] and all(initials.count(letter) == 1 for letter in "rgb"):
        stops = [k for k, letter in enumerate(initials) if letter not in "rgba"]
        return table[:, [*stops, *map(initials.index, "rgb")]]
    return table


def _resampled(colors: Floats, stops: Floats | None = None) -> Floats:
    stops = np.arange(len(colors), dtype=float) if stops is None else stops
    places = np.linspace(stops[0], stops[-1], SIZE)
    table = np.column_stack([np.interp(places, stops, channel) for channel in colors.T])
    table.flags.writeable = False
    return table
