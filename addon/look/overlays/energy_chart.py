"""Draws the energy plot. Matplotlib would take longer to import than a film takes to start."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image, ImageDraw
from scipy.interpolate import CubicSpline, PchipInterpolator

from ...fields.morph import Morph
from ...model.units import Floats
from ..layer import Sprite
from .lettering import font, text_sprite

Ink = tuple[int, int, int]

KJ_PER_MOL = 96.48533212  # in an eV
DECIMALS, DEGREES = (1, 2, 5), (1, 1.5, 3, 4.5, 6, 9)  # steps between ticks
MOST_DOTS = 60
FINE = 3  # the card is drawn this much larger, then shrunk
BLACK, GREY, RULE = (26, 26, 30), (176, 178, 184), (226, 227, 231)
# Neither is a lobe's colour, and they stay apart under every common colour blindness.
HIGHLIGHTS: tuple[Ink, ...] = ((0, 128, 104), (176, 58, 140), (120, 94, 20), (70, 70, 170))
# In heights of the text.
LEFT, RIGHT, HEAD, FOOT, ORBITALS, TOTAL = 3.7, 1.6, 2.3, 3.7, 12.0, 7.0


@dataclass(frozen=True)
class Panel:
    title: str
    top: float
    bottom: float
    limits: tuple[float, float]
    lines: Sequence[tuple[Floats, Ink, str]]  # values at the keys, and a name to write beside them

    def height_of(self, values: Any) -> Any:
        low, high = self.limits
        return self.bottom + (values - low) / (high - low) * (self.top - self.bottom)


class Chart:
    """The still part of a plot as pixels, and its marker as sprites over them."""

    def __init__(
        self, morphs: Sequence[Morph], curves: Sequence[int | None], text: int, width: int
    ) -> None:
        self.coordinate, self.text = morphs[0].coordinate, text
        self.ends = float(self.coordinate.values.min()), float(self.coordinate.values.max())
        self._places = np.union1d(np.linspace(*self.ends, 2 * width), self.coordinate.values)
        self._marked: list[tuple[Floats, Ink]] = []  # the heights of the curves that get a dot
        self.left, self.right = LEFT * text, width - RIGHT * text
        self.panels = _panels(morphs, curves, text)
        size = width, round(self.panels[-1].bottom + FOOT * text)
        image = Image.new("RGBA", (FINE * size[0], FINE * size[1]), (255, 255, 255, 0))
        self._pen = ImageDraw.Draw(image)
        self._pen.rounded_rectangle((0, 0, *np.subtract(image.size, 1)), text, (255, 255, 255, 235))
        places = _ticks(*self.ends, 5, DEGREES if self.coordinate.unit == "°" else DECIMALS)
        for panel in self.panels:
            self._draw(panel, places)
        bottom = self.panels[-1].bottom
        for place in places:
            label = _number(place) + "°" * (self.coordinate.unit == "°")
            self._write(label, self._across(place), bottom + 1.35 * text, "ms", 0.9)
        unit = " (Å)" * (self.coordinate.unit == "Å")
        middle = (self.left + self.right) / 2
        self._write(self.coordinate.label + unit, middle, bottom + 2.8 * text, "ms")
        self.pixels = np.asarray(image.reduce(FINE))

    def marker(self, t: float) -> list[Sprite]:
        _, stop, share = self.coordinate.place(t)
        value = self.coordinate.value(stop + share)
        x, thick, sprites = self._across(value), max(round(self.text / 12), 1), []
        for panel in self.panels:
            shape = round(panel.bottom - panel.top), thick, 4
            line = np.full(shape, (*BLACK, 120), np.uint8)
            sprites.append(Sprite(round(x - thick / 2), round(panel.top), line))
        for heights, ink in self._marked:
            if np.isfinite(y := heights[np.abs(self._places - value).argmin()]):
                sprites.append(_disc(float(x), float(y), 0.36 * self.text, ink))
        reading = self.coordinate.text(self.coordinate.value(t))
        y = self.panels[0].top - 0.6 * self.text
        return [*sprites, text_sprite(reading, self.right, y, self.text, anchor="rs")]

    def _draw(self, panel: Panel, places: Floats) -> None:
        text, sides = self.text, np.array([self.left, self.right])
        self._write(panel.title, 0.8 * text, panel.top - 0.6 * text, "ls")
        for tick in _ticks(*panel.limits, round((panel.bottom - panel.top) / (1.5 * text))):
            y = panel.height_of(tick)
            self._line(sides, [y, y], RULE, 0.06)
            self._write(_number(tick), self.left - 0.4 * text, y, "rm", 0.9)
        for x in self._across(places):
            self._line([x, x], [panel.top, panel.bottom], RULE, 0.06)
        self._line(sides[[0, 0, 1]], [panel.top, panel.bottom, panel.bottom], BLACK, 0.07)
        for values, ink, name in panel.lines:
            heights = panel.height_of(self._smoothed(values))
            for run in _runs((heights >= panel.top) & (heights <= panel.bottom)):
                points = run[np.r_[: len(run) : 6, -1]]
                width = 0.09 if ink == GREY else 0.15
                self._line(self._across(self._places[points]), heights[points], ink, width)
            if ink != GREY:
                self._marked.append((heights, ink))
                self._draw_keys(panel.height_of(values), ink)
            if name:
                self._name(heights, ink, name)

    def _draw_keys(self, heights: Floats, ink: Ink) -> None:
        centers = np.column_stack([self._across(self.coordinate.values), heights])
        centers = centers[np.isfinite(heights)]
        for center in centers if len(centers) < MOST_DOTS else ():
            corners = center + 0.17 * self.text * np.array([[-1], [1]])
            self._pen.ellipse((FINE * corners).ravel().tolist(), ink)

    def _name(self, heights: Floats, ink: Ink, name: str) -> None:
        """Where the orbital has that name, which is at its first key, and clear of its curve."""
        known = np.flatnonzero(np.isfinite(heights))
        known = known if self.coordinate.values[0] < self.coordinate.values[-1] else known[::-1]
        x, y = self._across(self._places[known[0]]), heights[known[0]]
        rises = heights[known[len(known) // 6]] < y - 0.2 * self.text
        inward = 1 if x < (self.left + self.right) / 2 else -1
        x, y = x + inward * 0.4 * self.text, y + self.text * (0.9 if rises else -0.9)
        self._write(name, x, y, "lm" if inward > 0 else "rm", 0.9, ink)

    def _smoothed(self, values: Floats) -> Floats:
        """At `self._places`, and NaN beside keys that have no value."""
        order = np.argsort(self.coordinate.values)
        keys, values = self.coordinate.values[order], values[order]
        found = np.full(len(self._places), np.nan)
        for run in _runs(np.isfinite(values)):
            inside = (self._places >= keys[run[0]]) & (self._places <= keys[run[-1]])
            closed = self.coordinate.loops and len(run) == len(keys) and values[0] == values[-1]
            found[inside] = _curve(keys[run], values[run], self._places[inside], closed)
        return found

    def _across(self, values: Any) -> Any:
        return np.interp(values, self.ends, [self.left, self.right])

    def _line(
        self, xs: Sequence[float] | Floats, ys: Sequence[float] | Floats, ink: Ink, width: float
    ) -> None:
        points = FINE * np.column_stack([xs, ys])
        self._pen.line(
            points.ravel().tolist(), ink, max(round(FINE * width * self.text), 2), "curve"
        )

    def _write(
        self, words: str, x: float, y: float, anchor: str, scale: float = 1, ink: Ink = BLACK
    ) -> None:
        self._pen.text(
            (FINE * x, FINE * y), words, ink, font(round(FINE * scale * self.text)), anchor
        )


def _panels(morphs: Sequence[Morph], curves: Sequence[int | None], text: int) -> list[Panel]:
    panels, top = [], HEAD * text
    about = ", approximate" * bool(morphs[0].approximate)
    followed = [
        (morph.energies.orbitals[:, curve], HIGHLIGHTS[index % len(HIGHLIGHTS)], morph.name)
        for index, (morph, curve) in enumerate(zip(morphs, curves, strict=True))
        if curve is not None and np.isfinite(morph.energies.orbitals[:, curve]).any()
    ]
    if followed:
        low, high = limits = _padded(np.array([values for values, *_ in followed]), 0.2, 1.0)
        others = np.unique(np.hstack([morph.energies.orbitals for morph in morphs]), axis=1).T
        others = others[((others > low) & (others < high)).any(axis=1)]
        lines = [*((values, GREY, "") for values in others), *followed]
        panels.append(Panel(f"Orbitals (eV){about}", top, top + ORBITALS * text, limits, lines))
        top += (ORBITALS + HEAD) * text
    total = morphs[0].energies.total
    if np.isfinite(total).any():
        total = (total - np.nanmin(total)) * KJ_PER_MOL
        title = "Total energy (kJ/mol)" if followed or not about else f"Total (kJ/mol){about}"
        limits = _padded(total, 0.1, 0.01)
        panels.append(Panel(title, top, top + TOTAL * text, limits, [(total, BLACK, "")]))
    return panels


def _curve(keys: Floats, values: Floats, places: Floats, closed: bool) -> Floats:
    """A spline, unless a cusp or a spike would make it swing beyond the keys."""
    if len(keys) == 1:
        return values
    safe = PchipInterpolator(keys, values)(places)
    smooth = CubicSpline(keys, values, bc_type="periodic" if closed else "not-a-knot")(places)
    swing = max(values.min() - smooth.min(), smooth.max() - values.max())
    return smooth if max(swing, np.abs(smooth - safe).max() / 2) < 0.05 * np.ptp(values) else safe


def _padded(values: Floats, share: float, least: float) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = max(share * (high - low), least)
    return low - margin, high + margin


def _ticks(low: float, high: float, most: int, steps: Sequence[float] = DECIMALS) -> Floats:
    rough = (high - low) / most
    choices = np.array([*steps, 10]) * 10 ** np.floor(np.log10(rough))
    step = choices[choices >= rough * 0.999][0]
    return step * np.arange(np.ceil(low / step - 1e-3), np.floor(high / step + 1e-3) + 1)


def _number(value: float) -> str:
    return f"{round(value, 9) + 0.0:.5g}".replace("-", "−")


def _runs(kept: np.ndarray) -> list[np.ndarray]:
    places = np.flatnonzero(kept)
    return np.split(places, np.flatnonzero(np.diff(places) > 1) + 1) if len(places) else []


def _disc(x: float, y: float, radius: float, ink: Ink) -> Sprite:
    """With a white rim, and placed to a fraction of a pixel so that it glides."""
    rim = 1.4 * radius
    left, top, side = int(x - rim - 1), int(y - rim - 1), int(2 * rim + 4)
    rows, columns = np.indices((side, side)) + 0.5
    distance = np.hypot(left + columns - x, top + rows - y)[..., None]
    inked, covered = (np.clip(reach + 0.5 - distance, 0, 1) for reach in (radius, rim))
    rgba = np.dstack([inked * ink + (1 - inked) * 255, 255 * covered])
    return Sprite(left, top, rgba.round().astype(np.uint8))
