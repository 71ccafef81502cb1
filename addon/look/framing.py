"""The camera that shows a scene from its best side."""

from collections.abc import Iterable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from ..model.units import Floats
from .camera import FOV, Camera
from .layer import Layer

# Straight down on a flat molecule, one lobe of a π orbital would hide the other.
TILT, TURN = np.radians(38), np.radians(12)
HINT = 0.03
BULKY = 0.24  # the share of the spread along the shortest axis; a cube has a third
FILL = 0.9  # of the room's width or height
WHOLE = np.array([[-1.0, -1.0], [1.0, 1.0]])  # the picture as a room: lower left, upper right

_landmarks: WeakKeyDictionary[Layer, tuple[int, Floats]] = WeakKeyDictionary()


def world_landmarks(layers: Iterable[Layer]) -> Floats:
    """The visible layers' landmarks (k, 4) in the world; one unit sphere where they have none."""
    parts = [np.empty((0, 4))]
    for layer in layers:
        if layer.visible:
            if layer not in _landmarks or _landmarks[layer][0] != layer.revision:
                _landmarks[layer] = layer.revision, layer.landmarks()
            spheres, linear = _landmarks[layer][1], layer.transform[:3, :3]
            centers = spheres[:, :3] @ linear.T + layer.transform[:3, 3]
            parts.append(np.column_stack([centers, spheres[:, 3] * np.linalg.norm(linear, 2)]))
    spheres = np.concatenate(parts)
    return spheres if len(spheres) else np.array([[0.0, 0.0, 0.0, 1.0]])


def skeleton(layers: Sequence[Layer]) -> Floats:
    """The landmarks of the atoms alone, if any show. A field's change with it, and are slow."""
    bodies = [layer for layer in layers if layer.visible and hasattr(layer, "data")]
    return world_landmarks(bodies or layers)


def best_axes(points: Floats, hints: Floats | None = None) -> Floats:
    """Rows right, up and towards the viewer: the long axis lies across, the short one in depth.

    `hints` settle what the points leave open, such as the turn about a straight molecule.
    """
    spread = _spread(points) + (0 if hints is None else HINT * _spread(hints))
    # A box or a ball has no long axis of its own, and should stand as it does in its file.
    if np.linalg.eigvalsh(spread)[0] > BULKY * np.trace(spread):
        spread = np.trace(spread) * np.eye(3)
    spread += np.diag([3.0, 2.0, 1.0]) * (0.01 * np.trace(spread) + 1e-9)
    right, up, _ = np.linalg.eigh(spread)[1].T[::-1]
    right, up = (axis * np.sign(axis[np.argmax(np.abs(axis))]) for axis in (right, up))
    back = np.cross(right, up)
    up, back = up * np.cos(TILT) + back * np.sin(TILT), back * np.cos(TILT) - up * np.sin(TILT)
    back = back * np.cos(TURN) + right * np.sin(TURN)
    return np.array([np.cross(up, back), up, back])


def frame_spheres(
    spheres: Floats, aspect: float, axes: Floats | None = None, room: Floats = WHOLE
) -> tuple[Floats, Floats, Floats]:
    """Eye, target and up with which the spheres (k, 4) fill that part of the picture."""
    axes = best_axes(spheres[:, :3]) if axes is None else axes
    local, radii = spheres[:, :3] @ axes.T, spheres[:, 3:]
    filled = room.mean(axis=0) + FILL * (room - room.mean(axis=0))
    falling, rising = filled * np.tan(np.radians(FOV) / 2) * (aspect, 1)
    # Each side of the frustum leans on the spheres; where opposite sides meet is the eye.
    high = (local[:, :2] + local[:, 2:] * rising + radii * np.hypot(1, rising)).max(axis=0)
    low = (local[:, :2] + local[:, 2:] * falling - radii * np.hypot(1, falling)).min(axis=0)
    distance = ((high - low) / (rising - falling)).max()
    middle = (high + low - (rising + falling) * distance) / 2
    target_depth = (local[:, 2].min() + local[:, 2].max()) / 2
    return np.append(middle, distance) @ axes, np.append(middle, target_depth) @ axes, axes[1]


def best_view(
    layers: Sequence[Layer], aspect: float, spheres: Floats | None = None, room: Floats = WHOLE
) -> tuple[Floats, Floats, Floats]:
    """Eye, target and up. The atoms choose the side, so that all their orbitals are seen alike."""
    spheres = world_landmarks(layers) if spheres is None else spheres
    return frame_spheres(spheres, aspect, best_axes(skeleton(layers)[:, :3], spheres[:, :3]), room)


def best_camera(layers: Sequence[Layer], aspect: float, spheres: Floats | None = None) -> Camera:
    return Camera.looking(*best_view(layers, aspect, spheres), aspect=aspect)


def _spread(points: Floats) -> Floats:
    offsets = points - points.mean(axis=0)
    return offsets.T @ offsets / len(points)
