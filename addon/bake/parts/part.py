"""What a layer becomes: plain arrays, each of which is one object in Blender."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ...look.colors.color import to_linear
from ...look.lighting import REFLECTANCE, Look
from ...model.grid import Lattice
from ...model.rotations import normalized
from ...model.units import Bytes, Floats, Ints
from .triangles import Mesh, sheet_triangles

Form = Literal["mesh", "spheres", "sticks", "strands", "volume"]  # strands are very many sticks
Finish = Literal["solid", "film", "shell", "medium", "flat", "outline"]
Settings = dict[str, Any]  # a material's inputs, by name

PRINCIPLED_REFLECTANCE = 0.08  # at a Specular IOR Level of 1


@dataclass(frozen=True, eq=False)
class Geometry:
    """Spheres are points with a `radius`; sticks have an `axis` too, with the point halfway."""

    points: Floats
    attributes: dict[str, Any]  # one row for each point; `Color` is linear, with alpha
    triangles: Ints = field(default_factory=lambda: np.empty((0, 3), np.int32))

    @classmethod
    def of(cls, mesh: Mesh, **attributes: Any) -> "Geometry":
        attributes["custom_normal"] = mesh.normals.astype(np.float32)
        return cls(mesh.points.astype(np.float32), attributes, mesh.triangles.astype(np.int32))

    @classmethod
    def card(cls, corners: Floats) -> "Geometry":
        """A rectangle for a texture, from its lower left, upper left, lower and upper right."""
        places = np.indices((2, 2), np.float32).reshape(2, -1).T
        return cls(corners.reshape(4, 3), {"place": places}, sheet_triangles(2, 2))

    def transformed(self, matrix: Floats) -> "Geometry":
        """Of a mesh."""
        linear, attributes = matrix[:3, :3], dict(self.attributes)
        if "custom_normal" in attributes:
            attributes["custom_normal"] = normalized(
                attributes["custom_normal"] @ np.linalg.inv(linear)
            )
        triangles = self.triangles[:, :: 1 if np.linalg.det(linear) > 0 else -1]
        return Geometry(self.points @ linear.T + matrix[:3, 3], attributes, triangles)

    def box(self) -> Floats:
        reach = self.attributes["radius"].max() if "radius" in self.attributes else 0
        reach += np.abs(self.attributes["axis"]).max() / 2 if "axis" in self.attributes else 0
        return np.array([self.points.min(axis=0) - reach, self.points.max(axis=0) + reach])


@dataclass(frozen=True, eq=False)
class Voxels:
    lattice: Lattice
    grids: dict[str, Floats]  # each (*shape) or (*shape, 3), and zero where nothing shows

    def box(self) -> Floats:
        return self.lattice.box()


@dataclass(frozen=True, eq=False)
class Part:
    name: str  # unique within its layer
    form: Form
    content: Geometry | Voxels
    finish: Finish
    settings: Settings
    texture: Bytes | None = None  # (h, w, 4), top row first

    def outlined(self, look: Look) -> "list[Part]":
        """Itself and, if the look has outlines, a hull around it whose far side draws them."""
        if not look.outline or not isinstance(self.content, Geometry):
            return [self]
        shape = ("radius", "axis", "custom_normal")
        attributes = {name: rows for name, rows in self.content.attributes.items() if name in shape}
        attributes["outline"] = np.full(len(self.content.points), look.outline / 1000, np.float32)
        hull = replace(self.content, attributes=attributes)
        settings = {"Color": tuple(linear_rgba(look.outline_color, look))}
        return [self, Part(f"{self.name} Outline", self.form, hull, "outline", settings)]


def linear_rgba(srgb: ArrayLike, look: Look, alpha: ArrayLike = 1.0) -> Floats:
    colors = to_linear(look.toned(srgb))
    rgba = np.empty((*colors.shape[:-1], 4), np.float32)
    rgba[..., :3], rgba[..., 3] = colors, alpha
    return rgba


def texture_of(srgb: Floats, alpha: Floats, look: Look) -> Bytes:
    return np.rint(255 * np.dstack([look.toned(srgb), alpha]).clip(0, 1)).astype(np.uint8)


def gloss(look: Look) -> Settings:
    specular = look.specular * REFLECTANCE / PRINCIPLED_REFLECTANCE
    return {"Roughness": look.roughness, "Specular": specular, "Rim": look.rim}
