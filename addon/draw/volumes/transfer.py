"""A transfer function and a volume's style, as transfer.glsl takes them."""

from typing import Any

import numpy as np

from ...look.colors.color import as_color, to_linear
from ...look.volumes.transfer import Axis, Transfer
from ...look.volumes.volume import MOST_SHAPES, Volume
from ..device.buffers import texture, uniforms

COLUMNS, ROWS = 2048, 48
HEADROOM = 2.5  # how far the table runs past the range, in units of asinh
INVISIBLE = 0.003  # per Å
ENDLESS = 3e38


class TransferTable:
    """The integrals of a transfer function over value, so that a step of any length is right."""

    def __init__(self, transfer: Transfer) -> None:
        self.transfer, self.surfaces = transfer, transfer.surfaces()
        axis = transfer.values
        self._knee = 3 * axis.low if axis.scale == "log" else axis.high / 8
        self._width = 2 * (np.arcsinh(axis.high / self._knee) + HEADROOM)
        # Sums stand at the texels' centres, so what they add up lies on the borders between.
        values = self._knee * np.sinh((np.arange(1, COLUMNS) / COLUMNS - 0.5) * self._width)
        heights = np.linspace(0, 1, ROWS if transfer.uses_gradient else 1)
        colors, extinction = transfer.classify(values, transfer.gradients.value(heights)[:, None])
        sums = np.zeros((len(heights), COLUMNS, 4))
        sums[:, 1:, :3], sums[:, 1:, 3] = colors * extinction[..., None], extinction
        sums = np.cumsum(sums, axis=1)
        self._sums = texture(sums - sums[:, COLUMNS // 2, None])
        self._rows = len(heights)

        visible = np.abs(values[extinction.max(axis=0) > INVISIBLE])
        self.has_medium = len(visible) > 0
        # The least magnitude that shows, or infinity; a surface at zero still needs a box.
        levels = [abs(surface.value) for surface in self.surfaces]
        self.least = axis.low or 1e-3 * axis.high
        self.floor = max(min([visible.min(initial=np.inf), *levels]), self.least)

    def defines(self, layer: Volume) -> dict[str, Any]:
        return {
            "MEDIUM": self.has_medium,
            "SURFACES": bool(self.surfaces),
            "BY_GRADIENT": self.transfer.uses_gradient,
            "LIT": layer.lighting != "none",
            "SPECULAR": layer.lighting == "specular",
            "STYLED": bool(layer.silhouette or layer.edge),
        }

    def inputs(self, layer: Volume) -> dict[str, Any]:
        levels, surfaces = np.zeros((2, 2 * MOST_SHAPES + 2, 4))
        levels[:, 0], levels[0, 0] = ENDLESS, -ENDLESS
        for row, surface in enumerate(self.surfaces, start=1):
            low, high = surface.shape.gradient
            levels[row, :3] = surface.value, low or -1, high if high < 1 else 2
            surfaces[row] = *to_linear(surface.color), surface.shape.opacity
        layout = uniforms(
            (1 / self._knee, np.log(2) * COLUMNS / self._width, COLUMNS / 2),
            (*_to_height(self.transfer.gradients), self._rows),
            (layer.silhouette, layer.edge),
            as_color(layer.edge_color),
        )
        spikes = uniforms(levels, surfaces) if self.surfaces else None
        return {"transfer": layout, "spikes": spikes, "transfer_sums": self._sums}


def _to_height(axis: Axis) -> tuple[bool, float, float]:
    logarithmic = axis.scale == "log"
    low, high = np.log([axis.low, axis.high]) if logarithmic else (axis.low, axis.high)
    return logarithmic, 1 / (high - low), -low / (high - low)
