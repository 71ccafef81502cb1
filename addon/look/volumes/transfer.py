"""Transfer functions: a value and its gradient's magnitude → a colour and an extinction."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...checks import as_numbers, check_between, check_choice, check_count
from ...errors import MolumenError, UsageError
from ...model.units import Floats
from ..colors.color import Color, ColorLike, as_color
from ..colors.colormaps import color_table, map_colors

Kind = Literal["uniform", "gaussian", "left-half", "right-half", "sinusoidal", "power"]
Scale = Literal["linear", "log"]

SPIKE = 0.01  # a shape no wider than this is a surface
BELL = 4.5  # a Gaussian is cut off at exp(−BELL), three standard deviations out
FADE = 0.25  # the share of its width over which a power law fades in
SOFTNESS = 0.1  # the width of a gradient window's edges, as in transfer.glsl


@dataclass(frozen=True)
class Shape:
    """One patch of the plane of value (across, −1 to 1) and gradient magnitude (up, 0 to 1)."""

    kind: Kind = "gaussian"
    center: float = 0.5
    width: float = 0.3
    opacity: float = 0.5
    color: ColorLike | None = None  # None: the layer's colour for the value's sign
    color_map: str | None = None  # runs outwards across the width, in place of `color`
    mirror: bool = True  # whether values of the other sign get its mirror image
    gradient: tuple[float, float] = (0.0, 1.0)
    waves: int = 5  # of a sinusoidal shape
    exponent: float = 2.0  # of a power law; of a sinusoidal shape, how thin its crests are

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, Kind)
        check_between("center", self.center, -1, 1)
        check_between("width", self.width, 0, 2)
        check_between("opacity", self.opacity, 0, 1)
        check_count("waves", self.waves, 1, 32)
        check_between("exponent", self.exponent, 0.1, 16)
        low, high = as_numbers("gradient", self.gradient, 2).tolist()
        if not 0 <= low <= high <= 1:
            raise UsageError(f"gradient must rise within 0 to 1, unlike {self.gradient}.")
        object.__setattr__(self, "gradient", (low, high))
        if self.color is not None:
            object.__setattr__(self, "color", as_color(self.color))
        if self.color_map:
            try:
                color_table(self.color_map)
            except MolumenError as error:
                raise UsageError(f"color_map cannot be used. {error}") from error

    @property
    def is_surface(self) -> bool:
        return self.width <= SPIKE

    @property
    def ends(self) -> tuple[float, float]:
        return self.center - self.width / 2, self.center + self.width / 2

    def window(self, heights: Floats) -> Floats:
        """Its strength at these places on the gradient axis. At an end of the axis it is open."""
        low, high = self.gradient
        above = smoothstep((heights - low) / SOFTNESS + 0.5) if low > 0 else np.ones_like(heights)
        return above * smoothstep((high - heights) / SOFTNESS + 0.5) if high < 1 else above


@dataclass(frozen=True)
class Axis:
    """Lays the magnitudes from `low` to `high` out from 0 to 1, and negative values mirrored."""

    low: float
    high: float
    scale: Scale = "log"

    def position(self, values: ArrayLike) -> Floats:
        magnitudes = np.clip(np.abs(values), self.low, self.high)
        if self.scale == "log":
            return np.sign(values) * np.log(magnitudes / self.low) / np.log(self.high / self.low)
        return np.sign(values) * (magnitudes - self.low) / (self.high - self.low)

    def value(self, positions: ArrayLike) -> Floats:
        shares = np.abs(positions)
        if self.scale == "log":
            return np.copysign(self.low * (self.high / self.low) ** shares, positions)
        return np.copysign(self.low + (self.high - self.low) * shares, positions)


@dataclass(frozen=True)
class Surface:
    """A spike of the transfer function: light that crosses this value loses `shape.opacity`."""

    value: float
    color: Color
    shape: Shape


@dataclass(frozen=True)
class Transfer:
    """Shapes with their axes settled. Magnitudes under `values.low` are clear."""

    shapes: tuple[Shape, ...]
    values: Axis
    gradients: Axis
    colors: tuple[Color, Color]  # of positive and of negative values
    density: float  # the extinction per Å at an opacity of 1
    boundary: float = 0.0

    def classify(self, values: ArrayLike, slopes: ArrayLike = 0.0) -> tuple[Floats, Floats]:
        """The sRGB colour (…, 3) and the extinction per Å (…) of everything but `surfaces`.

        `slopes` are the magnitudes of the gradient.
        """
        values = np.asarray(values, dtype=float)
        positions, heights = self.values.position(values), self.gradients.position(slopes)
        extinction = np.zeros(np.broadcast_shapes(values.shape, heights.shape))
        emission = np.zeros((*extinction.shape, 3))
        for shape in self.shapes:
            if shape.is_surface:
                continue
            # Of a mirrored shape, only the half on its centre's side counts.
            places = np.copysign(positions, shape.center) if shape.mirror else positions
            across = (places - shape.ends[0]) / shape.width
            strength = shape.opacity * self._profile(shape, across, places) * shape.window(heights)
            extinction += strength
            emission += strength[..., None] * self._color(shape, across, values)
        colors = emission / np.maximum(extinction, 1e-30)[..., None]
        gain = self.density * (1 + self.boundary * (2 * heights**2 - 1))
        return colors, extinction * gain * (np.abs(values) >= self.values.low)

    def surfaces(self) -> list[Surface]:
        """In rising order of value."""
        found = [
            Surface(
                value, as_color(self._color(shape, np.array(0.5), np.array(value)).tolist()), shape
            )
            for shape in self.shapes
            if shape.is_surface and shape.opacity > 0
            for level in [float(self.values.value(shape.center))]
            for value in ({level, -level} if shape.mirror else {level})
        ]
        return sorted(found, key=lambda surface: surface.value)

    @property
    def uses_gradient(self) -> bool:
        return self.boundary > 0 or any(shape.gradient != (0, 1) for shape in self.shapes)

    @property
    def is_sharp(self) -> bool:
        """Whether it has edges or thin shells, which show where exactly a value lies."""
        return any(s.kind not in ("power", "gaussian") or s.width < 0.2 for s in self.shapes)

    def floor(self) -> float:
        """The magnitude under which everything is clear."""
        nearest = [
            abs(shape.center) if shape.is_surface else max(abs(shape.center) - shape.width / 2, 0)
            for shape in self.shapes
            if shape.opacity > 0
        ]
        return float(self.values.value(min(nearest, default=1.0)))

    def _profile(self, shape: Shape, across: Floats, places: Floats) -> Floats:
        """From 0 to 1, where `across` runs from 0 to 1 over the shape's width."""
        if shape.kind == "power":
            inner = max(abs(shape.center) - shape.width / 2, 0)
            outer = min(abs(shape.center) + shape.width / 2, 1)
            ratio = np.abs(self.values.value(places) / self.values.value(outer))
            fade = smoothstep((np.abs(places) - inner) / (FADE * (outer - inner)))
            profile = np.minimum(ratio, 1) ** shape.exponent * fade
        elif shape.kind == "sinusoidal":
            profile = np.sin(np.pi * shape.waves * across) ** 2
            profile **= shape.exponent
        elif shape.kind == "uniform":
            profile = np.ones_like(across)
        else:
            distance = {"gaussian": 2 * across - 1, "left-half": 1 - across, "right-half": across}
            bell = np.exp(-BELL * np.minimum(distance[shape.kind] ** 2, 1))
            profile = (bell - np.exp(-BELL)) / (1 - np.exp(-BELL))
        return profile * (np.abs(across - 0.5) <= 0.5 + 1e-6)

    def _color(self, shape: Shape, across: Floats, values: Floats) -> Floats:
        if shape.color_map:
            # From the end that is nearer to zero, so that a map runs outwards on either side.
            return map_colors(across, shape.color_map, (1, 0) if shape.center < 0 else (0, 1))
        if shape.color is not None:
            return np.array(shape.color)
        return np.where(values[..., None] >= 0, *self.colors)


def smoothstep(ramp: Floats) -> Floats:
    ramp = np.clip(ramp, 0, 1)
    return ramp * ramp * (3 - 2 * ramp)
