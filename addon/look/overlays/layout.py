"""Lays overlays out so that none covers another."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, product
from typing import Literal

import numpy as np

from ...model.units import Bools, Floats, Ints
from ..camera import Camera
from ..colors.color import Color, is_dark
from ..framing import WHOLE, best_camera, best_view, world_landmarks
from ..layer import Layer, Overlay, Role, Sprite
from .lettering import Annotation

Corner = Literal["bottom-right", "bottom-left", "top-right", "top-left"]
Size = tuple[int, int]

LEEWAY = 0.7  # how far a label may move, in its own heights


def arranged(
    layers: Iterable[Layer], camera: Camera, size: Size, ground: Color | None = None
) -> list[Sprite]:
    """The sprites of the visible overlays among the layers, from the lowest to the topmost.

    `ground` is the picture's background, if it has one.
    """
    if ground is not None and is_dark(ground):
        layers = [layer.on_dark() if isinstance(layer, Annotation) else layer for layer in layers]
    made = _made(layers, camera, size)
    cards = _cards(made, size)
    taken, text = np.array([_box(card) for card in cards], int).reshape(-1, 4), []
    for label in (sprite for sprites in made for sprite in sprites if sprite.role == "label"):
        box, shift = _box([label]), np.zeros(2, int)
        if not _are_free(box[None], taken)[0]:
            shift = _first_free(box, _shifts_beside(box, taken, size), taken, size)
            # Any farther, and it would seem to name another atom.
            if not 0 < np.hypot(*shift) <= LEEWAY * len(label.pixels):
                continue
        text += _shifted([label], *shift.tolist())
        taken = np.vstack([taken, _box(text[-1:])])
    for notes in _with_role(made, "note"):
        shift = _first_free(_box(notes), _shifts_beside(_box(notes), taken, size), taken, size)
        text += _shifted(notes, *shift.tolist())
        taken = np.vstack([taken, _box(text[-len(notes) :])])
    return [*chain(*_with_role(made, "line")), *text, *chain(*cards)]


def in_corner(sprites: Sequence[Sprite], corner: Corner, margin: int, size: Size) -> list[Sprite]:
    left, top, right, bottom = _box(sprites).tolist()
    x = margin - left if corner.endswith("left") else max(size[0] - margin - right, -left)
    y = margin - top if corner.startswith("top") else max(size[1] - margin - bottom, -top)
    return _shifted(sprites, x, y)


def camera_beside_cards(
    layers: Sequence[Layer], size: Size, spheres: Floats | None = None
) -> Camera:
    """From the best side, and as near as it can be while no card hides any of the scene."""
    spheres = world_landmarks(layers) if spheres is None else spheres
    aspect, room = size[0] / size[1], WHOLE
    camera = best_camera(layers, aspect, spheres)
    cornered = [layer for layer in layers if hasattr(layer, "corner")]
    for box in map(_box, _cards(_made(cornered, camera, size), size)):
        places = camera.project(spheres[:, :3], size)
        radii = spheres[:, 3] * camera.projection[1, 1] * size[1] / (2 * places[:, 2])
        gaps = np.linalg.norm(np.clip(places[:, :2], box[:2], box[2:]) - places[:, :2], axis=1)
        if (gaps < radii).any() and (rooms := _rooms_beside(box, room, size)):
            views = [best_view(layers, aspect, spheres, each) for each in rooms]
            nearest = int(np.argmin([np.linalg.norm(eye - target) for eye, target, _ in views]))
            camera, room = Camera.looking(*views[nearest], aspect=aspect), rooms[nearest]
    return camera


def _rooms_beside(box: Ints, room: Floats, size: Size) -> list[Floats]:
    """The parts of the room on each side of a box, unless they are too small to be of use."""
    left, top, right, bottom = (2 * box / (*size, *size) - 1) * (1, -1, 1, -1)
    outsides = np.tile(WHOLE, (4, 1, 1))
    outsides[range(4), [1, 0, 1, 0], [0, 0, 1, 1]] = left, right, bottom, top
    return [part for part in np.clip(outsides, *room) if (part[1] - part[0]).min() > 1]


def _made(layers: Iterable[Layer], camera: Camera, size: Size) -> list[list[Sprite]]:
    overlays = [layer for layer in layers if isinstance(layer, Overlay) and layer.visible]
    for overlay in overlays:
        overlay.check()
    return [overlay.sprites(camera, size) for overlay in overlays]


def _with_role(made: list[list[Sprite]], role: Role) -> list[list[Sprite]]:
    groups = ([sprite for sprite in sprites if sprite.role == role] for sprites in made)
    return [group for group in groups if group]


def _cards(made: list[list[Sprite]], size: Size) -> list[list[Sprite]]:
    """The largest keep their corners, and the others take free ones."""
    placed: list[list[Sprite]] = []
    for card in sorted(_with_role(made, "card"), key=lambda card: -card[0].pixels.size):
        box, taken = _box(card), np.array([_box(other) for other in placed], int).reshape(-1, 4)
        x, y = size - box[:2] - box[2:]
        shifts = np.vstack([(0, 0), (0, y), (x, 0), (x, y), _shifts_beside(box, taken, size)])
        placed.append(_shifted(card, *_first_free(box, shifts, taken, size).tolist()))
    return placed


def _shifts_beside(box: Ints, taken: Ints, size: Size) -> Ints:
    """Shifts (k, 2) that put a box against its nearest neighbours or the border, shortest first."""
    near = taken[np.argsort(np.abs(taken - box).sum(axis=1))[:6]]
    steps = np.vstack([near[:, :2] - box[2:], near[:, 2:] - box[:2], -box[:2], size - box[2:]])
    shifts = np.array(list(product([0, *steps[:, 0]], [0, *steps[:, 1]])), int)
    return shifts[np.argsort(np.hypot(*shifts.T), kind="stable")]


def _first_free(box: Ints, shifts: Ints, taken: Ints, size: Size) -> Ints:
    """The first shift that leaves a box free and in the picture, or else the very first."""
    boxes = box + np.tile(shifts, 2)
    inside = (boxes[:, :2] >= 0).all(axis=1) & (boxes[:, 2:] <= size).all(axis=1)
    return shifts[np.argmax(inside & _are_free(boxes, taken))]


def _shifted(sprites: Sequence[Sprite], x: int, y: int) -> list[Sprite]:
    return [replace(sprite, left=sprite.left + x, top=sprite.top + y) for sprite in sprites]


def _are_free(boxes: Ints, taken: Ints) -> Bools:
    apart = (boxes[:, None, :2] >= taken[:, 2:]) | (boxes[:, None, 2:] <= taken[:, :2])
    return apart.any(axis=2).all(axis=1)


def _box(sprites: Sequence[Sprite]) -> Ints:
    """Left, top, right and bottom."""
    starts = np.array([(sprite.left, sprite.top) for sprite in sprites])
    ends = starts + [sprite.pixels.shape[1::-1] for sprite in sprites]
    return np.append(starts.min(axis=0), ends.max(axis=0))
