"""The key to a layer's colours."""

from dataclasses import KW_ONLY, dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from ...checks import check_between, check_choice, check_kind
from ...model.units import Bytes
from ..camera import Camera
from ..colors.color import as_color, is_dark
from ..colors.color_scale import ColorScale
from ..colors.colormaps import map_colors
from ..layer import Sprite
from .layout import Corner, in_corner
from .lettering import Annotation, font

SMALLEST_TEXT = 10  # pixels
LENGTH, THICKNESS, PADDING = 15, 0.9, 0.7  # in heights of the text
MOST_TICKS = 5


@runtime_checkable
class Scaled(Protocol):
    """A layer whose colours may stand for numbers."""

    @property
    def visible(self) -> bool: ...

    @property
    def revision(self) -> int: ...

    def color_scale(self) -> ColorScale | None: ...


@dataclass(eq=False)
class ColorBar(Annotation):
    layer: Scaled
    _: KW_ONLY
    title: str | None = None  # None: the field's name and unit
    corner: Corner = "bottom-right"
    size: float = 0.026
    backing: float = 0.85  # the opacity of the card behind it, which suits it to any background

    @property
    def revision(self) -> int:
        return max(super().revision, self.layer.revision)

    def check(self) -> None:
        super().check()
        check_kind("layer", self.layer, Scaled, "a slice, an isosurface or particles")
        check_choice("corner", self.corner, Corner)
        check_between("backing", self.backing, 0, 1)

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        scale = self.layer.color_scale()
        if scale is None or not self.layer.visible:
            return []
        text = max(round(min(self.size * size[1], size[0] / (1.5 * LENGTH))), SMALLEST_TEXT)
        return in_corner([Sprite(0, 0, self._draw(scale, text))], self.corner, text, size)

    def _draw(self, scale: ColorScale, text: int) -> Bytes:
        from PIL import Image, ImageDraw

        face = font(text)
        title = " ".join(str(scale.title if self.title is None else self.title).splitlines())
        ticks = scale.round_values(MOST_TICKS)
        labels = [f"{tick + 0.0:.6g}".replace("-", "−").replace("e−0", "e−") for tick in ticks]
        widest = max(map(face.getlength, labels), default=0)
        length = round(max(LENGTH * text, face.getlength(title), 1.2 * widest * (len(ticks) - 1)))
        left = round(PADDING * text + widest / 2)
        top = round((PADDING + 1.5 * bool(title)) * text)
        bottom, line = top + round(THICKNESS * text), max(round(text / 16), 1)
        width, height = length + 2 * left, bottom + round((1.4 + PADDING) * text)

        ink = tuple(round(255 * channel) for channel in as_color(self.color))
        paper = (255, 255, 255) if is_dark(as_color(self.color)) else (20, 20, 24)
        image = Image.new("RGBA", (width, height), (*(paper if self.backing else ink), 0))
        pen = ImageDraw.Draw(image)
        if self.backing:
            card = (*paper, round(255 * self.backing))
            pen.rounded_rectangle((0, 0, width - 1, height - 1), text // 3, card)
        ramp = np.rint(255 * map_colors(np.linspace(0, 1, length), scale.map, (0, 1)))
        image.paste(
            Image.fromarray(np.tile(ramp.astype(np.uint8), (bottom - top, 1, 1))), (left, top)
        )
        pen.rectangle(
            (left - line, top - line, left + length + line - 1, bottom + line - 1), None, ink, line
        )
        pen.text((width / 2, top - 0.55 * text), title, ink, face, "ms")
        for share, label in zip(scale.shares(ticks), labels, strict=True):
            x = round(left - 1 + share * (length + 1))
            pen.line((x, bottom, x, bottom + 0.3 * text), ink, line)
            pen.text((x, bottom + 1.3 * text), label, ink, face, "ms")
        return np.asarray(image)
