"""Digests of what layers show, which stay the same when the file is opened again."""

from dataclasses import fields, is_dataclass
from hashlib import sha1
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ...fields.approximate.field import ApproximateDensity
from ...fields.base import Field
from ...fields.grid import GridField
from ...look.layer import Layer
from ...look.particles.layer import ShapesLayer

# A field is compared at random points, and at one beside each nucleus.
PROBES, MOST_NUCLEI, BESIDE = 64, 500, (0.21, 0.37, 0.43)

_layers: WeakKeyDictionary[Layer, tuple[int, str]] = WeakKeyDictionary()
_fields: WeakKeyDictionary[Field, str] = WeakKeyDictionary()


def digest(*values: Any) -> str:
    """Of layers (wherever they are placed), fields, arrays, plain data and dataclasses of those."""
    total = sha1(usedforsecurity=False)
    for value in values:
        if isinstance(value, np.ndarray):
            total.update(np.ascontiguousarray(value).reshape(-1).view(np.uint8))
        total.update(f"{_text(value)};".encode())
    return total.hexdigest()[:16]


def _text(value: Any) -> str:
    if isinstance(value, Layer):
        return _layer_digest(value)
    if isinstance(value, Field):
        return _field_digest(value)
    if isinstance(value, np.ndarray):
        return str(value.shape)
    if is_dataclass(value):
        return digest(*(getattr(value, each.name) for each in fields(value)))
    if isinstance(value, dict):
        return digest(*value.items())
    if isinstance(value, list | tuple):
        return digest(*value)
    return f"{value:.6g}" if isinstance(value, float | np.floating) else str(value)


def _layer_digest(layer: Layer) -> str:
    if layer not in _layers or _layers[layer][0] != layer.revision:
        if isinstance(layer, ShapesLayer):
            content = [layer.shapes()]
        else:
            content = [getattr(layer, f.name) for f in fields(layer) if f.name != "transform"]
        _layers[layer] = layer.revision, digest(*content)
    return _layers[layer][1]


def _field_digest(field: Field) -> str:
    if field not in _fields:
        _fields[field] = digest(*_essence(field))
    return _fields[field]


def _essence(field: Field) -> tuple[Any, ...]:
    """The numbers that make it up, or where there is no such list, its values at some points."""
    if isinstance(field, GridField):
        return field.grid, field.filter
    if isinstance(field, ApproximateDensity):
        return field.sources[:3], field.cell
    low, high = field.box(field.default_level).round(3)
    nuclei = field.nuclei.round(5)
    probes = np.random.default_rng(0).uniform(low, high, (PROBES, 3))
    values = field(np.concatenate([probes, nuclei[:: 1 + len(nuclei) // MOST_NUCLEI] + BESIDE]))
    # Rounded, since another processor gives other last digits; adding 0 turns −0 into 0.
    return (
        low + 0,
        high + 0,
        nuclei + 0,
        np.rint(1e5 * np.arcsinh(values / field.default_level)) + 0,
    )
