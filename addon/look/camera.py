"""A camera as two matrices, so that Blender's views, off-axis panels and figures are one kind."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..checks import as_numbers, check_between, check_positive
from ..errors import UsageError
from ..model.units import Floats

FOV = 30  # degrees from the picture's bottom to its top


@dataclass(frozen=True, eq=False)
class Camera:
    view: Floats  # (4, 4) world → view space, where x is right, y up and the gaze is along −z
    projection: Floats  # (4, 4) view → clip space; only the rows for x, y and w count
    near: float = 1e-3  # nothing is drawn nearer or farther along the view axis
    far: float = np.inf
    # (3, 3) world → the frame that the lights are fixed in, where views must share their lights
    light_frame: Floats | None = None

    @classmethod
    def looking(
        cls,
        eye: ArrayLike,
        target: ArrayLike,
        up: ArrayLike = (0, 1, 0),
        *,
        aspect: float,
        fov: float = FOV,
        ortho: float | None = None,
    ) -> "Camera":
        """`fov` is vertical, in degrees; `ortho` is the height in Å of a parallel view."""
        view = view_matrix(eye, target, up)
        if ortho is not None:
            check_positive("ortho, the picture's height in Å,", ortho)
            return cls(view, np.diag([2 / (ortho * aspect), 2 / ortho, 0, 1]), near=0.0)
        check_between("fov", fov, 0.001, 179.9)
        focal = 1 / np.tan(np.radians(fov) / 2)
        projection = np.diag([focal / aspect, focal, 0, 0])
        projection[3, 2] = -1
        return cls(view, projection)

    @property
    def perspective(self) -> bool:
        return bool(self.projection[3, 2] != 0)

    def project(self, points: Floats, size: tuple[int, int]) -> Floats:
        """World points (n, 3) → pixels from the left, pixels from the top, and depth."""
        seen = np.column_stack([points, np.ones(len(points))]) @ self.view.T
        x, y, _, w = self.projection @ seen.T
        return np.column_stack([(1 + x / w) * size[0] / 2, (1 - y / w) * size[1] / 2, -seen[:, 2]])

    def rays(self, size: tuple[int, int]) -> tuple[Floats, Floats]:
        """Matrices (3, 3) that take (x, y, 1), in pixels from the bottom left, to a ray.

        The first gives its origin in the world and the second its direction, scaled so that the
        ray's parameter is depth along the view axis.
        """
        to_clip = np.array([[2 / size[0], 0, -1], [0, 2 / size[1], -1]])
        constant = np.array([0.0, 0.0, 1.0])
        unproject = np.linalg.inv(self.projection[:2, :2])
        skew, shift, w = self.projection[:2, 2], self.projection[:2, 3], self.projection[3]
        origin = np.vstack([unproject @ (w[3] * to_clip - np.outer(shift, constant)), [0, 0, 0]])
        direction = np.vstack([unproject @ (np.outer(skew, constant) - w[2] * to_clip), -constant])
        to_world = np.linalg.inv(self.view)
        return (
            to_world[:3, :3] @ origin + np.outer(to_world[:3, 3], constant),
            to_world[:3, :3] @ direction,
        )


def view_matrix(eye: ArrayLike, target: ArrayLike, up: ArrayLike) -> Floats:
    eye, target, up = (
        as_numbers("eye", eye, 3),
        as_numbers("target", target, 3),
        as_numbers("up", up, 3),
    )
    back = eye - target
    if not back.any():
        raise UsageError("eye and target are the same point. Move one of them.")
    back /= np.linalg.norm(back)
    right = np.cross(up, back)
    if np.linalg.norm(right) < 1e-9:  # looking along `up`: any upright will do
        right = np.cross(np.eye(3)[np.argmin(np.abs(back))], back)
    right /= np.linalg.norm(right)
    view = np.eye(4)
    view[:3, :3] = right, np.cross(back, right), back
    view[:3, 3] = -view[:3, :3] @ eye
    return view
