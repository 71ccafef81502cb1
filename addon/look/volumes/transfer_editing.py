"""Where a transfer function's shapes lie in its chart, and what dragging them does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from .transfer import SPIKE, Shape

Part = Literal["body", "left", "right", "bottom", "top", "opacity"]
Point = tuple[float, float]

REACH = 7  # pixels at a scale of 1, within which a handle is caught


@dataclass(frozen=True)
class Grip:
    index: int
    part: Part
    side: int = 1  # −1 on the shape's mirror image


@dataclass(frozen=True)
class Chart:
    """Pixels count from its bottom left corner."""

    size: tuple[int, int] = (560, 230)
    signed: bool = True
    scale: float = 1.0  # of margins, lettering and handles

    @property
    def plot(self) -> tuple[int, int, int, int]:
        """Left, bottom, right and top of the plane of value and gradient."""
        left, bottom, right, top = (round(self.scale * margin) for margin in (50, 24, 22, 26))
        return left, bottom, self.size[0] - right, self.size[1] - top

    @property
    def units(self) -> Point:
        """Pixels for 1 along each axis."""
        left, bottom, right, top = self.plot
        return (right - left) / (1 + self.signed), top - bottom

    def pixel(self, position: float, height: float) -> Point:
        left, bottom, *_ = self.plot
        position = min(max(position, -float(self.signed)), 1)
        return left + (position + self.signed) * self.units[0], bottom + height * self.units[1]

    def sides(self, shape: Shape) -> tuple[int, ...]:
        if not self.signed:
            return (-1,) if shape.mirror and shape.center < 0 else (1,)
        return (1, -1) if shape.mirror else (1,)

    def handles(self, shape: Shape, side: int) -> dict[Part, Point]:
        """Where no two would be told apart, they stand a little outside the shape."""
        low, high = shape.gradient
        room = 2 * REACH * self.scale
        half = max(shape.width / 2, room / self.units[0])
        level = (low + high) / 2
        crest = {"left-half": 0.3, "right-half": -0.3, "power": np.copysign(0.3, shape.center)}
        x, y = self.pixel(side * shape.center, 0)[0], self.pixel(0, level)[1]
        reach = max((high - low) / 2 * self.units[1], room)
        peak = shape.center + shape.width * crest.get(shape.kind, 0)
        return {
            "opacity": self.pixel(side * peak, low + (high - low) * shape.opacity * 0.9),
            "left": self.pixel(side * (shape.center - half), level),
            "right": self.pixel(side * (shape.center + half), level),
            "bottom": (x, y - reach),
            "top": (x, y + reach),
        }

    def grip_at(self, shapes: Sequence[Shape], active: int, point: Point) -> Grip | None:
        """The active shape's nearest handle, or else the narrowest shape under the point."""
        reach = REACH * self.scale
        handles, bodies = [], []
        for index, shape in enumerate(shapes):
            for side in self.sides(shape):
                for part, place in self.handles(shape, side).items():
                    distance = float(np.hypot(*np.subtract(place, point)))
                    if index == active and distance <= reach:
                        handles.append((distance, Grip(index, part, side)))
                xs, ys = zip(
                    *map(self.pixel, side * np.array(shape.ends), shape.gradient), strict=True
                )
                gap = np.abs(np.clip(point, (min(xs), ys[0]), (max(xs), ys[1])) - point).max()
                if gap <= reach:
                    bodies.append((shape.width + gap / reach / 100, Grip(index, "body", side)))
        return min(handles or bodies, key=lambda found: found[0], default=(0, None))[1]

    def dragged(self, shape: Shape, grip: Grip, shift: Point) -> Shape:
        """The shape after the mouse has moved this many pixels with that grip on it."""
        across, up = grip.side * shift[0] / self.units[0], shift[1] / self.units[1]
        (left, right), (low, high) = shape.ends, shape.gradient
        least = 0.0 if not self.signed and shape.center >= 0 else -1.0
        if grip.part == "opacity":
            opacity = shape.opacity + up / (0.9 * max(high - low, 0.1))
            return replace(shape, opacity=_between(opacity, 0, 1))
        if grip.part == "bottom":
            return replace(shape, gradient=(_between(low + up, 0, high), high))
        if grip.part == "top":
            return replace(shape, gradient=(low, _between(high + up, low, 1)))
        if grip.part == "body":
            up = _between(up, -low, 1 - high)
            gradient = _between(low + up, 0, 1), _between(high + up, 0, 1)
            return replace(
                shape, center=_between(shape.center + across, least, 1), gradient=gradient
            )
        if grip.part == "left":
            left = _between(max(left, least) + across, least, right)
        else:
            right = _between(min(right, 1) + across, left, 1)
        width = _between(right - left, 0, 2) if right - left > SPIKE else 0.0
        return replace(shape, center=_between((left + right) / 2, least, 1), width=width)


def _between(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
