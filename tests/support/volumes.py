"""Volumes by plain NumPy: tiny even steps along each ray, from the field itself."""

import numpy as np
from molumen.look.colors.color import as_color, to_linear, to_srgb
from molumen.look.lighting import SKY


def premultiplied(pixels):
    """Straight-alpha bytes → floats from 0 to 255."""
    pixels = pixels.astype(float)
    pixels[..., :3] *= pixels[..., 3:] / 255
    return pixels


def some_pixels(picture, count, seed=0):
    """Rows and columns: mostly where something was drawn, and a few anywhere."""
    rng = np.random.default_rng(seed)
    weights = (picture[..., 3] > 0).ravel() + 0.02
    chosen = rng.choice(weights.size, count, replace=False, p=weights / weights.sum())
    return np.unravel_index(chosen, picture.shape[:2])


def integrate(shot, volumes, rows, columns, span, step=0.008, sheets=()):
    """Premultiplied colours (n, 4) from 0 to 255 of these pixels, between two depths.

    `sheets` are pairs of depths (n,) and straight colours (n, 4) from 0 to 1 that lie in the way.
    """
    places = np.column_stack([columns + 0.5, shot.size[1] - rows - 0.5, np.ones(len(rows))])
    origins, directions = (places @ matrix.T for matrix in shot.camera.rays(shot.size))
    depths = np.arange(span[0] + step / 2, span[1], step)
    points = origins[:, None] + depths[:, None] * directions[:, None]
    thickness, emission = np.zeros(points.shape[:2]), np.zeros(points.shape)
    for volume in volumes:
        for own_thickness, colors in _contributions(shot, volume, points, directions, step):
            thickness += own_thickness
            emission += own_thickness[..., None] * colors
    for sheet_depths, colors in sheets:
        here = np.abs(depths - sheet_depths[:, None]) <= step / 2
        own_thickness = here * _thickness(colors[:, 3:])
        thickness += own_thickness
        emission += own_thickness[..., None] * colors[:, None, :3]
    weights = np.exp(thickness - np.cumsum(thickness, axis=1)) * -np.expm1(-thickness)
    colors = emission / np.maximum(thickness, 1e-30)[..., None]
    return 255 * np.column_stack([(weights[..., None] * colors).sum(axis=1), weights.sum(axis=1)])


def _contributions(shot, volume, points, directions, step):
    """Optical thickness and colour at each step: of the medium, then of each surface."""
    inverse = np.linalg.inv(volume.transform)
    points = points @ inverse[:3, :3].T + inverse[:3, 3]
    lengths = step * np.linalg.norm(directions @ inverse[:3, :3].T, axis=1)[:, None]
    values, gradients = volume.field.values_and_gradients(points.reshape(-1, 3))
    values, gradients = values.reshape(points.shape[:2]), gradients.reshape(points.shape)
    slopes = np.linalg.norm(gradients, axis=-1)
    kept = (
        1
        if volume.clip is None
        else points @ volume.clip.equation()[:3] + volume.clip.equation()[3] <= 0
    )

    to_camera = shot.camera.view[:3, :3]
    normals = _unit(-np.sign(values)[..., None] * gradients @ inverse[:3, :3] @ to_camera.T)
    to_eye = _unit(-directions @ to_camera.T)[:, None]
    facing = (normals * to_eye).sum(axis=-1)
    grazing = 1 - np.abs(facing)
    thickening = 1 + volume.silhouette * (4 * grazing**4 - 1)
    ramp = np.clip((grazing - 0.45) / 0.4, 0, 1)[..., None]
    edge = volume.edge * ramp**2 * (3 - 2 * ramp)

    def edged(colors):
        return colors * (1 - edge) + edge * as_color(volume.edge_color)

    transfer = volume.transfer()
    colors, extinction = transfer.classify(values, slopes)
    if volume.lighting != "none":
        trust = (slopes**2 / (slopes**2 + values**2 / 4 + 1e-30))[..., None]
        light = 0.12 + 0.7 + trust * (_diffuse(shot.look, normals) - 0.7)
        colors = np.sqrt(np.minimum(colors**2 * light, 1))
    yield extinction * thickening * lengths * kept, edged(colors)

    for surface in transfer.surfaces():
        above = values > surface.value
        crossed = np.pad(above[:, 1:] != above[:, :-1], ((0, 0), (1, 0)))
        color = to_linear(surface.color) * np.ones(points.shape)
        if volume.lighting != "none":
            color *= _diffuse(shot.look, normals * np.sign(facing)[..., None])
        opacity = surface.shape.opacity * surface.shape.window(transfer.gradients.position(slopes))
        thickness = np.where(opacity < 1, _thickness(opacity) * thickening, _thickness(1))
        yield crossed * kept * thickness, edged(np.minimum(to_srgb(color), 1))


def _diffuse(look, normals):
    return (
        look.key.strength * np.maximum(0.9 * normals @ look.key.unit + 0.1, 0)
        + look.fill.strength * np.maximum(normals @ look.fill.unit, 0)
        + look.ambient * (1 + SKY * normals[..., 1])
    )[..., None]


def _thickness(opacity):
    return -np.log(np.maximum(1 - opacity, 1e-9))


def _unit(vectors):
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-30)
