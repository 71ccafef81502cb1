"""The model's dataclasses ↔ bytes: a JSON tree, then the raw arrays that it refers to.

Decoding builds only arrays of plain numbers or text and the classes in `STORED`, so a file cannot
make it run code.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields
from pathlib import PurePath
from typing import Any

import numpy as np

from ..errors import ReadError
from ..model.basis import Basis, Shell
from ..model.grid import Grid, Lattice
from ..model.system import Atoms, DipoleModel, Frame, System
from ..model.units import Bytes
from ..model.wavefunction import Orbital, Wavefunction

VERSION = 1
# Version n's tree → version n + 1's. A new field that has a default needs no migration.
MIGRATIONS: dict[int, Callable[[Any], Any]] = {}
# These names, and the names of the classes' fields, are the format.
STORED: dict[str, Any] = {
    "system": System,
    "atoms": Atoms,
    "dipole_model": DipoleModel,
    "frame": Frame,
    "grid": Grid,
    "lattice": Lattice,
    "wavefunction": Wavefunction,
    "orbital": Orbital,
    "basis": Basis,
    "shell": Shell,
}
_NAMES = {kind: name for name, kind in STORED.items()}

ALIGNMENT = 16
PLAIN_KINDS = "biufSU"


def encode(value: Any) -> list[Bytes]:
    """Pieces to be laid end to end, so that a large array is not copied on the way."""
    encoder = _Encoder()
    header = json.dumps(encoder.tree(value), separators=(",", ":")).encode()
    header += b" " * (-(len(header) + 8) % ALIGNMENT)
    return [np.frombuffer(len(header).to_bytes(8, "little") + header, np.uint8), *encoder.pieces]


def decode(data: Bytes, version: int = VERSION) -> Any:
    """The arrays in the result are views of `data`."""
    end = 8 + int.from_bytes(data[:8].tobytes(), "little")
    tree = json.loads(data[8:end].tobytes())
    for older in range(version, VERSION):
        tree = MIGRATIONS[older](tree)
    return _Decoder(data[end:]).value(tree)


class _Encoder:
    def __init__(self) -> None:
        self.pieces: list[Bytes] = []
        self._size = 0
        # What frames share is written once. Holding each value keeps its id from being reused.
        self._seen: dict[int, tuple[int, Any]] = {}

    def tree(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if value is None or isinstance(value, bool | int | float | str):
            return value
        if isinstance(value, PurePath):
            return str(value)
        if isinstance(value, tuple | list):
            return [self.tree(item) for item in value]
        if isinstance(value, ReadError):
            return {"error": [value.path, value.cause, value.cure, value.line]}
        if id(value) in self._seen:
            return {"same": self._seen[id(value)][0]}
        node = self._shareable(value)
        node["id"] = len(self._seen)
        self._seen[id(value)] = node["id"], value
        return node

    def _shareable(self, value: Any) -> dict[str, Any]:
        if isinstance(value, np.ndarray):
            return self._array(value.astype(str) if value.dtype.kind in "OT" else value)
        if type(value) in _NAMES:
            members = {f.name: self.tree(getattr(value, f.name)) for f in fields(value) if f.init}
            return {"class": _NAMES[type(value)], "fields": members}
        if isinstance(value, Mapping):
            return {"map": [[self.tree(key), self.tree(item)] for key, item in value.items()]}
        raise TypeError(f"A .blend cannot hold a {type(value).__name__}.")

    def _array(self, array: np.ndarray) -> dict[str, Any]:
        node = {"array": array.dtype.str, "shape": array.shape, "start": self._size}
        padding = np.zeros(-array.nbytes % ALIGNMENT, np.uint8)
        self.pieces += [np.ascontiguousarray(array).reshape(-1).view(np.uint8), padding]
        self._size += array.nbytes + len(padding)
        return node


class _Decoder:
    def __init__(self, arrays: Bytes) -> None:
        self._arrays = arrays
        self._seen: dict[int, Any] = {}

    def value(self, node: Any) -> Any:
        if isinstance(node, list):
            return tuple(self.value(item) for item in node)
        if not isinstance(node, dict):
            return node
        if "error" in node:
            return ReadError(*node["error"])
        if "same" in node:
            return self._seen[node["same"]]
        self._seen[node["id"]] = self._shareable(node)
        return self._seen[node["id"]]

    def _shareable(self, node: dict[str, Any]) -> Any:
        if "array" in node:
            dtype = np.dtype(node["array"])
            if dtype.kind not in PLAIN_KINDS:
                raise ValueError(f"arrays of {dtype} are not read")
            return np.ndarray(node["shape"], dtype, self._arrays, node["start"])
        if "map" in node:
            return {self.value(key): self.value(item) for key, item in node["map"]}
        if (kind := STORED.get(node["class"])) is None:
            raise ValueError(f"{node['class']} is nothing that Molumen stores")
        members = {name: self.value(item) for name, item in node["fields"].items()}
        return kind(**{f.name: members[f.name] for f in fields(kind) if f.name in members})
