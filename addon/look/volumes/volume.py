"""A field as a glowing, absorbing medium."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...checks import as_numbers, check_between, check_choice, check_kind
from ...errors import UsageError
from ...fields.base import Field
from ...fields.grid import Filter
from ...model.units import Floats
from ..clip import Plane, check_plane
from ..colors.color import NEGATIVE, POSITIVE, ColorLike, as_color, sign_colors
from ..layer import Layer, check_field
from ..survey import survey
from .transfer import Axis, Scale, Shape, Transfer

Lighting = Literal["none", "diffuse", "specular"]
Method = Literal["auto", "exact", "grid"]

CLOUD = (Shape("power", center=0.5, width=1.0, opacity=1.0, exponent=1.6),)
MOST_SHAPES = 16
STEEPNESS = 8.0  # per Å: the steepest gradient on the automatic axis, over the highest value


@dataclass(eq=False)
class Volume(Layer):
    field: Field
    shapes: Sequence[Shape] = CLOUD
    scale: Scale = "log"
    range: tuple[float, float] | None = None  # the magnitudes at 0 and ±1; None: from the field
    gradient_range: tuple[float, float] | None = None  # per Å; None: from `range`
    density: float = 8.0  # the extinction per Å at an opacity of 1
    colors: tuple[ColorLike, ColorLike] = (POSITIVE, NEGATIVE)
    flip: bool = False  # an orbital's sign is arbitrary: this swaps the two colours
    lighting: Lighting = "diffuse"
    boundary: float = 0.0  # 0 to 1: thins the medium where the field is flat
    silhouette: float = 0.0  # 0 to 1: thins it where it faces the viewer, which leaves contours
    edge: float = 0.0  # 0 to 1: turns it to `edge_color` where it is seen edge on
    edge_color: ColorLike = (0.05, 0.05, 0.08)
    clip: Plane | None = None
    method: Method = "auto"
    filter: Filter = "b-spline"  # of an approximate density's precomputed grid
    quality: float = 1.0  # scales the number of samples along a ray

    def check(self) -> None:
        super().check()
        check_field("field", self.field)
        check_plane("clip", self.clip)
        sign_colors(self.colors, self.flip)
        as_color(self.edge_color)
        check_kind("shapes", self.shapes, Sequence, "a list of molumen.Shape")
        if len(self.shapes) > MOST_SHAPES or not all(isinstance(s, Shape) for s in self.shapes):
            raise UsageError(f"shapes must be a list of at most {MOST_SHAPES} of molumen.Shape.")
        check_choice("scale", self.scale, Scale)
        check_choice("lighting", self.lighting, Lighting)
        check_choice("method", self.method, Method)
        check_choice("filter", self.filter, Filter)
        check_between("density", self.density, 0, 1000)
        check_between("quality", self.quality, 0.25, 4)
        for name in ("boundary", "silhouette", "edge"):
            check_between(name, getattr(self, name), 0, 1)
        for name in ("range", "gradient_range"):
            if (ends := getattr(self, name)) is None:
                continue
            low, high = as_numbers(name, ends, 2)
            if not 0 <= low < high:
                raise UsageError(f"{name} must be two magnitudes, the lower first, not {ends}.")
            if low == 0 and self.scale == "log":
                raise UsageError(f"{name} cannot start at 0 on a log scale. Raise its start.")

    def axis_position(self, value: float) -> float:
        """Where a value of the field lies on the axis of the shapes, from −1 to 1."""
        return float(self.transfer().values.position(value))

    def transfer(self) -> Transfer:
        """What every engine draws: see `Transfer.classify` and `Transfer.surfaces`."""
        low, high = survey(self.field).range if self.range is None else self.range
        slopes = (low, STEEPNESS * high) if self.gradient_range is None else self.gradient_range
        return Transfer(
            tuple(self.shapes),
            Axis(low, high, self.scale),
            Axis(*slopes, self.scale),
            sign_colors(self.colors, self.flip),
            self.density,
            self.boundary,
        )

    def landmarks(self) -> Floats:
        found, transfer = survey(self.field), self.transfer()
        level = max(transfer.floor(), float(transfer.values.value(0.08)))
        points = found.lattice.points()[np.abs(found.values) >= level]
        points = points[:: 1 + len(points) // 4000]
        return np.column_stack([points, np.full(len(points), found.lattice.steps[0, 0] / 2)])
