"""The picture of a transfer function over its field's histogram."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...model.units import Bytes, Floats
from ..overlays.lettering import font
from .transfer import Shape, Transfer
from .transfer_editing import Chart, Grip

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageDraw import ImageDraw

PANEL, PLOT, RULE = (40, 40, 40), (22, 22, 22), (255, 255, 255, 36)
TEXT, ACTIVE, HOVERED = (205, 205, 205), (255, 255, 255), (255, 214, 90)


def chart_picture(
    chart: Chart,
    transfer: Transfer,
    counts: Floats,
    title: str = "",
    active: int = -1,
    hovered: Grip | None = None,
) -> Bytes:
    """(h, w, 4), top row first. The `active` shape shows its handles."""
    from PIL import Image, ImageDraw

    left, _, _, top = chart.plot
    picture = Image.new("RGB", chart.size, PANEL)
    picture.paste(_plot(chart, transfer, counts), (left, chart.size[1] - top))
    pen = ImageDraw.Draw(picture, "RGBA")
    _draw_axes(pen, chart, transfer, title)
    for index, shape in enumerate(transfer.shapes):
        for side in chart.sides(shape):
            lit = hovered is not None and (hovered.index, hovered.part) == (index, "body")
            ink = HOVERED if lit else (*ACTIVE, 200 if index == active else 60)
            ends = map(chart.pixel, side * np.array(shape.ends), shape.gradient)
            corners = np.sort([(x, chart.size[1] - y) for x, y in ends], axis=0)
            if not shape.is_surface or lit:
                pen.rectangle(corners.round().ravel().tolist(), outline=ink)
    if 0 <= active < len(transfer.shapes):
        _draw_handles(pen, chart, transfer.shapes[active], active, hovered)
    return np.asarray(picture.convert("RGBA"))


def _plot(chart: Chart, transfer: Transfer, counts: Floats) -> "Image":
    """Each shape is a graph within its box, as high as it is opaque."""
    from PIL import Image

    left, bottom, right, top = chart.plot
    size = right - left, top - bottom
    shares = np.log1p(counts[::-1]) / max(np.log1p(counts.max()), 1)
    grays = Image.fromarray((PLOT[0] + 190 * shares).astype(np.uint8))
    plot = grays.resize(size, Image.Resampling.BILINEAR).convert("RGB")
    positions = np.linspace(-float(chart.signed), 1, size[0])
    rows = np.arange(size[1], 0, -1, dtype=np.float32)[:, None] - 0.5
    for shape in transfer.shapes:
        colors, heights = _graph(transfer, shape, positions, 1.5 * chart.scale / chart.units[0])
        low, high = size[1] * np.array(shape.gradient)
        crest = (low + 0.9 * (high - low) * heights).astype(np.float32)
        cover = np.clip(crest - rows + 0.5, 0, 1) * (rows >= low) * (heights > 0)
        # The rim is solid and the rest lets the histogram through.
        cover *= np.where(shape.is_surface | (crest - rows < 2 * chart.scale), 255, 120)
        paint = Image.fromarray((255 * colors[None]).astype(np.uint8)).resize(size)
        plot.paste(paint, mask=Image.fromarray(cover.astype(np.uint8)))
    return plot


def _graph(
    transfer: Transfer, shape: Shape, positions: Floats, least: float
) -> tuple[Floats, Floats]:
    if shape.is_surface:
        shape = replace(shape, kind="uniform", width=max(2 * least, 0.0101))
    alone = replace(transfer, shapes=(replace(shape, gradient=(0, 1)),), density=1, boundary=0)
    return alone.classify(transfer.values.value(positions))


def _draw_axes(pen: "ImageDraw", chart: Chart, transfer: Transfer, title: str) -> None:
    face, gap = font(round(11 * chart.scale)), 5 * chart.scale
    left, bottom, right, top = chart.plot
    bottom, top = chart.size[1] - bottom, chart.size[1] - top
    for position in np.linspace(-float(chart.signed), 1, 7):
        x = round(chart.pixel(position, 0)[0])
        value = _number(transfer.values.value(position))
        pen.line((x, top, x, bottom), RULE)
        middle = chart.signed and abs(position) < 1e-9 and transfer.values.low
        pen.text((x, bottom + gap), f"±{value.lstrip('−')}" if middle else value, TEXT, face, "mt")
    for height in (0.0, 0.5, 1.0):
        y = round(bottom + height * (top - bottom))
        pen.line((left, y, right, y), RULE)
        pen.text((left - gap, y), _number(transfer.gradients.value(height)), TEXT, face, "rm")
    pen.text((gap, gap), "Gradient per Å", TEXT, face, "lt")
    pen.text((right, gap), title, TEXT, face, "rt")


def _draw_handles(
    pen: "ImageDraw", chart: Chart, shape: Shape, index: int, hovered: Grip | None
) -> None:
    for side in chart.sides(shape):
        for part, (x, y) in chart.handles(shape, side).items():
            draw, radius = (pen.ellipse, 5) if part == "opacity" else (pen.rectangle, 3)
            radius = round(radius * chart.scale)
            x, y = round(x), round(chart.size[1] - y)
            ink = HOVERED if hovered == Grip(index, part, side) else ACTIVE
            draw((x - radius, y - radius, x + radius, y + radius), ink, PLOT)


def _number(value: Floats) -> str:
    return f"{float(f'{value:.2g}'):g}".replace("-", "−")
