"""Keeps an object's dataset in the .blend.

The bytes lie in the attributes of a hidden mesh, the store, which no object draws. Blender shares
attributes between undo steps and evaluated copies instead of copying them, and a store never
changes, so duplicates of an object share one.
"""

from collections.abc import Collection
from dataclasses import replace
from uuid import uuid4

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ..dataset import Dataset
from ..errors import MolumenError, UsageError
from ..model.system import System
from ..model.units import Bytes
from . import codec

# Many attributes on few vertices, since every vertex also costs a position.
COLUMNS = 32
COLUMN_BYTES = 8

_loaded: dict[str, Dataset | MolumenError] = {}


def is_molecule(obj: Object | None) -> bool:
    return obj is not None and obj.molumen.store is not None


def token(obj: Object) -> str:
    """Names the stored data, through undo, duplication and appending."""
    return str(obj.molumen.store.get("token"))


def save(obj: Object, data: Dataset) -> None:
    """Replace the object's data. Of frames that stream from disk, only the first is kept."""
    system = data.system
    if not isinstance(system.frames, tuple | list):
        system = replace(system, frames=(system.frames[0],))
    pieces = codec.encode(system)
    store = bpy.data.meshes.new(".Molumen data")
    _write(store, pieces)
    store["format_version"], store["token"] = codec.VERSION, uuid4().hex
    old, obj.molumen.store = obj.molumen.store, store
    if old and not old.users:
        bpy.data.meshes.remove(old)
    _loaded[token(obj)] = (data if system is data.system else Dataset(system)).as_shown()


def load(obj: Object) -> Dataset:
    """The stored dataset: the same one at every call."""
    if not is_molecule(obj):
        raise UsageError(f"{getattr(obj, 'name', obj)} is no molecule that Molumen imported.")
    key = token(obj)
    if key not in _loaded:
        _loaded[key] = _decode(obj.molumen.store.original)
    found = _loaded[key]
    if isinstance(found, MolumenError):
        raise found.with_traceback(None)
    return found


def anything_loaded() -> bool:
    return bool(_loaded)


def keep_only(tokens: Collection[str]) -> None:
    for key in _loaded.keys() - tokens:
        del _loaded[key]


def _decode(store: Mesh) -> Dataset | MolumenError:
    try:
        version = store["format_version"]
        if version > codec.VERSION:
            return MolumenError(
                f"A newer Molumen saved this molecule (format {version}; this one reads up to "
                f"{codec.VERSION}). Update the add-on to see it. Saving the file loses nothing."
            )
        system = codec.decode(_read(store), version)
        if not isinstance(system, System) or not system.frames:
            raise ValueError("it holds no atoms")
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        OverflowError,
        RuntimeError,
    ) as error:
        return MolumenError(
            f"This molecule's data in the .blend is damaged ({error}). Import its file again."
        )
    return Dataset(system).as_shown()


def _write(store: Mesh, pieces: list[Bytes]) -> None:
    size = sum(map(len, pieces))
    padding = np.zeros(-size % (COLUMNS * COLUMN_BYTES), np.uint8)
    columns = np.concatenate([*pieces, padding]).view(np.int32).reshape(COLUMNS, -1)
    store.vertices.add(columns[0].nbytes // COLUMN_BYTES)
    for index, column in enumerate(columns):
        attribute = store.attributes.new(f"bytes {index}", "INT32_2D", "POINT")
        attribute.data.foreach_set("value", column)


def _read(store: Mesh) -> Bytes:
    columns = np.empty((COLUMNS, len(store.vertices) * COLUMN_BYTES // 4), np.int32)
    for index, column in enumerate(columns):
        store.attributes[f"bytes {index}"].data.foreach_get("value", column)
    return columns.reshape(-1).view(np.uint8)
