"""A volume: its field on a lattice with the transfer function as a texture, and its spikes."""

from dataclasses import replace

import numpy as np

from ...fields.approximate.field import ApproximateDensity
from ...fields.base import Field
from ...look.colors.color import as_color
from ...look.lighting import Look
from ...look.volumes.transfer import Axis, Surface, Transfer
from ...look.volumes.volume import Volume
from ...model.grid import Lattice
from ...model.units import Floats
from .mesher import Mesher, lattice_in
from .part import Geometry, Part, Settings, Voxels, gloss, linear_rgba, texture_of

SPACING = 0.07  # Å
POINTS = 200_000, 8_000_000  # the fewest and the most
COLUMNS, ROWS = 1024, 48  # of the texture: along the value, and along the gradient's magnitude
ALPHA_POWER = 3  # the texture holds this root of the extinction, to spare its eight bits


def volume_parts(layer: Volume, look: Look) -> list[Part]:
    transfer = layer.transfer()
    style = {
        "Lit": float(layer.lighting != "none"),
        "Silhouette": layer.silhouette,
        "Edge": layer.edge,
        "Edge Color": tuple(linear_rgba(as_color(layer.edge_color), look)),
    }
    if layer.lighting != "specular":
        look = replace(look, specular=0.0, rim=0.0)
    least = max(transfer.floor(), 1e-3 * transfer.values.high * (not transfer.values.low))
    parts = [*_medium(layer, transfer, least, look, style)]
    for index, surface in enumerate(transfer.surfaces(), start=1):
        shell = _shell(layer, transfer, surface, least, look)
        if len(shell.points):
            parts.append(Part(f"Shell {index}", "mesh", shell, "shell", style | gloss(look)))
    return parts


def _medium(
    layer: Volume, transfer: Transfer, least: float, look: Look, style: Settings
) -> list[Part]:
    places = (np.arange(COLUMNS) + 0.5) * 2 / COLUMNS - 1
    heights = 1 - (np.arange(ROWS) + 0.5) / ROWS
    colors, extinction = transfer.classify(
        transfer.values.value(places), transfer.gradients.value(heights)[:, None]
    )
    if not (densest := extinction.max()):
        return []
    lattice = lattice_in(layer.field, least, SPACING / layer.quality, POINTS)
    field, spacing = layer.field, np.abs(lattice.steps).max()
    if isinstance(field, ApproximateDensity) and spacing > 4 * SPACING:
        field = field.on_grid(spacing, "linear", least)  # whose atoms cannot slip between points
        lattice = field.grid.lattice
    voxels = _voxels(field, lattice, least, extinction.max(axis=0), transfer.values)
    if not voxels.grids["value"].any():
        return []
    plane = layer.clip.equation() if layer.clip else np.array([0, 0, 0, -1.0])
    settings = {
        "Density": densest,
        "Logarithmic": float(layer.scale == "log"),
        "Low": transfer.values.low,
        "High": transfer.values.high,
        "Gradient Low": transfer.gradients.low,
        "Gradient High": transfer.gradients.high,
        "Clip Normal": tuple(plane[:3]),
        "Clip Offset": plane[3],
        "Key": tuple(look.key.unit * look.key.strength),
        "Fill": tuple(look.fill.unit * look.fill.strength),
        "Ambient": look.ambient,
        "Highlight": look.highlight[0],
        "Sharpness": look.highlight[1],
    }
    texture = texture_of(colors, (extinction / densest) ** (1 / ALPHA_POWER), look)
    return [Part("", "volume", voxels, "medium", settings | style, texture)]


def _voxels(field: Field, lattice: Lattice, least: float, extinction: Floats, axis: Axis) -> Voxels:
    """`density` is for Blender's solid view and the user's own materials; ours needs the rest."""
    from scipy.ndimage import binary_dilation

    values = np.nan_to_num(field.sample(lattice))
    shown = np.abs(values) >= least
    to_index = np.linalg.inv(lattice.steps).astype(np.float32)
    near = binary_dilation(shown, iterations=2)  # what interpolation reaches for
    gradients, density = np.zeros((*values.shape, 3), np.float32), np.zeros_like(values)
    gradients[near] = np.column_stack([each[near] for each in np.gradient(values)]) @ to_index.T
    columns = (axis.position(values[shown]) + 1) * (COLUMNS - 1) / 2
    density[shown] = extinction[np.rint(columns).astype(int)]
    return Voxels(lattice, {"density": density, "value": values * near, "gradient": gradients})


def _shell(
    layer: Volume, transfer: Transfer, surface: Surface, least: float, look: Look
) -> Geometry:
    mesh = Mesher(layer.field, max(abs(surface.value), least)).mesh(surface.value, layer.clip)
    alpha = np.full(len(mesh.points), surface.shape.opacity)
    if surface.shape.gradient != (0, 1):
        slopes = np.linalg.norm(layer.field.gradient(mesh.points), axis=1)
        alpha *= surface.shape.window(transfer.gradients.position(slopes))
    colors = linear_rgba(np.tile(surface.color, (len(alpha), 1)), look, alpha)
    return Geometry.of(mesh, Color=colors, value=np.full(len(alpha), surface.value, np.float32))
