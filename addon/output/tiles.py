"""Pictures of any size, as tiles that one process or a cluster draws."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice, product
from typing import Any, Literal, Protocol, runtime_checkable

import numpy as np

from .. import progress
from ..checks import check_choice, check_kind
from ..look.shot import Shot
from ..model.units import Bytes, Floats
from .images import with_overlays
from .screen import Screen

Engine = Literal["viewport", "cycles", "eevee"]

LARGEST_TILE = 2048  # bounds the GPU's memory, and the time of one draw call


@dataclass(frozen=True)
class Tile:
    frame: int
    view: int
    left: int
    top: int
    width: int
    height: int


@dataclass(eq=False)
class Reel:
    """What is to be drawn: it travels to each worker once."""

    shot_at: Callable[[int], Shot]  # by the frame; it may change the layers of the last one
    screen: Screen = field(default_factory=Screen)
    engine: str = "viewport"
    _current: tuple[int, Shot, list[Shot]] | None = None

    def __post_init__(self) -> None:
        check_choice("engine", self.engine, Engine)
        check_kind("screen", self.screen, Screen, "a molumen.Stereo, a Panorama or a wall")

    def at(self, frame: int) -> tuple[Shot, list[Shot]]:
        """A frame's shot, and the screen's views of it."""
        if self._current is None or self._current[0] != frame:
            shot = self.shot_at(frame)
            self._current = frame, shot, self.screen.views(shot)
        return self._current[1:]

    def draw(self, tile: Tile) -> Bytes:
        shot = self.at(tile.frame)[1][tile.view]
        if self.engine == "viewport":
            from ..draw.offscreen import render_pixels

            pixels = _draw_with_margin(render_pixels, shot, tile)
        else:
            from .. import bake

            pixels = bake.render(shot, self.engine)
        return with_overlays(pixels, shot, tile.left, tile.top)


@runtime_checkable
class Workers(Protocol):
    def tile_size(self, views: int) -> int:
        """The side of a tile, when this many views are to be drawn in all."""

    def draw(self, reel: Reel, tiles: Iterable[Tile]) -> Iterator[Bytes]:
        """The tiles' pixels, in their order."""


class ThisProcess:
    def tile_size(self, views: int) -> int:
        return LARGEST_TILE

    def draw(self, reel: Reel, tiles: Iterable[Tile]) -> Iterator[Bytes]:
        return map(reel.draw, tiles)


def pictures(reel: Reel, frames: list[int], workers: Workers | None = None) -> Iterator[Bytes]:
    """The finished picture of each frame. All frames have the first one's sizes."""
    if not frames:
        return
    workers = workers or ThisProcess()
    check_kind("cluster", workers, Workers, "a molumen.Cluster")
    shot, views = reel.at(frames[0])
    sizes = [view.size for view in views]
    # Cycles and EEVEE tile by themselves.
    side = workers.tile_size(len(frames) * len(views)) if reel.engine == "viewport" else 1 << 30
    layouts = [_layout(size, side) for size in sizes]
    tiles = [
        Tile(frame, view, *place)
        for frame in frames
        for view, layout in enumerate(layouts)
        for place in layout
    ]
    drawn = _reported(workers.draw(reel, tiles), len(tiles))
    for _ in frames:
        assembled = (
            _assemble(size, layout, islice(drawn, len(layout)))
            for size, layout in zip(sizes, layouts, strict=True)
        )
        yield reel.screen.compose(assembled, shot.size)


def depth(shot: Shot) -> Floats:
    from ..draw.offscreen import render_depth

    layout = _layout(shot.size, LARGEST_TILE)
    parts = (_draw_with_margin(render_depth, shot, Tile(0, 0, *place)) for place in layout)
    return _assemble(shot.size, layout, parts)


def _layout(size: tuple[int, int], side: int) -> list[tuple[int, int, int, int]]:
    """Left, top, width and height of each tile. Most are alike, so that buffers are reused."""
    width, height = (-(-length // -(-length // side)) for length in size)
    return [
        (left, top, min(width, size[0] - left), min(height, size[1] - top))
        for top, left in product(range(0, size[1], height), range(0, size[0], width))
    ]


def _assemble(
    size: tuple[int, int], layout: list[tuple[int, int, int, int]], parts: Iterator[Any]
) -> Any:
    whole = None
    for (left, top, width, height), part in zip(layout, parts, strict=True):
        if len(layout) == 1:
            return part
        if whole is None:
            whole = np.empty((*size[::-1], *part.shape[2:]), part.dtype)
        whole[top : top + height, left : left + width] = part
    return whole


def _draw_with_margin(render: Callable[..., Any], shot: Shot, tile: Tile) -> Any:
    """Screen effects look at a pixel's neighbours, so those are drawn too and then cut off."""
    from ..draw.effects import margin

    extra = margin(shot)
    left, top = max(tile.left - extra, 0), max(tile.top - extra, 0)
    right = min(tile.left + tile.width + extra, shot.size[0])
    bottom = min(tile.top + tile.height + extra, shot.size[1])
    pixels = render(shot, (left, shot.size[1] - bottom, right - left, bottom - top))
    return pixels[tile.top - top :, tile.left - left :][: tile.height, : tile.width]


def _reported(drawn: Iterator[Bytes], count: int) -> Iterator[Bytes]:
    """One bar over all tiles, into which each tile's own progress is fitted."""
    for done in range(count):
        with progress.part("Rendering", done, count):
            pixels = next(drawn)
        yield pixels
