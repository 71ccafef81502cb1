"""Shots → glTF 2.0, for slides and the web.

Blender's exporter works on the window's scene and knows nothing of colours on instances.
"""

import base64
import json
import struct
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import UsageError
from ..files import PathLike, png_bytes, replacing
from ..look.layer import Layer
from ..look.lighting import Look
from ..look.shot import Shot
from ..model.units import Floats
from .parts import named_layers, parts_of
from .parts.part import Geometry, Part
from .parts.solids import as_mesh

FLOAT, UNSIGNED = 5126, 5125
VERTICES, INDICES = 34962, 34963
UNLIT = "KHR_materials_unlit"
CHANNELS = {"custom_normal": "NORMAL", "Color": "COLOR_0", "mapped": "_MAPPED"}


def export_gltf(shot: Shot, path: PathLike) -> None:
    """A .glb, or a .gltf that holds its own data, in the shot's coordinates with 1 Å as 1 unit."""
    for omission in write_gltf(shot.layers, shot.look, path, np.eye(4)):
        warnings.warn(omission, stacklevel=2)


def write_gltf(layers: Iterable[Layer], look: Look, path: PathLike, turn: Floats) -> list[str]:
    """`turn` takes the world to glTF's, where y is up. Returns what had to be left out."""
    document, omissions = Document(), []
    for name, layer in named_layers(layers).items():
        for part in parts_of(layer, replace(look, outline=0.0)):
            if isinstance(part.content, Geometry):
                mesh = as_mesh(part.content, part.form).transformed(turn @ layer.transform)
                document.add_part(f"{name} {part.name}".strip(), mesh, part)
            else:
                omissions = ["glTF has no volumes, so they are left out. Add an isosurface."]
    if "nodes" not in document.lists:
        raise UsageError("glTF holds atoms, surfaces and slices, and there are none. Add some.")
    is_text = Path(path).suffix.lower() == ".gltf"
    with replacing(path) as draft:
        draft.write_bytes(document.text() if is_text else document.glb())
    return omissions


class Document:
    def __init__(self) -> None:
        self.lists: dict[str, list[Any]] = {}
        self._buffer = bytearray()

    def add_part(self, name: str, mesh: Geometry, part: Part) -> None:
        rows = {CHANNELS[key]: each for key, each in mesh.attributes.items() if key in CHANNELS}
        opacity = part.settings.get("Opacity", 1.0)
        # Opacity counts a lobe's two walls together.
        factor = np.array([1, 1, 1, 1 - (1 - opacity) ** 0.6])
        if "COLOR_0" in rows and not np.ptp(rows["COLOR_0"], axis=0).any():
            factor *= rows.pop("COLOR_0")[0]  # which more viewers show than vertex colours
        finish = {
            "baseColorFactor": factor.clip(0, 1).tolist(),
            "metallicFactor": 0,
            "roughnessFactor": float(part.settings.get("Roughness", 1)),
        }
        material = {"name": name, "doubleSided": True, "pbrMetallicRoughness": finish}
        clear = factor[3] < 1 or part.finish == "shell"
        if part.texture is not None:
            rows["TEXCOORD_0"] = mesh.attributes["place"] * (1, -1) + (0, 1)
            finish["baseColorTexture"] = {"index": self._texture(png_bytes(part.texture))}
            material["extensions"], self.lists["extensionsUsed"] = {UNLIT: {}}, [UNLIT]
            clear = part.texture[..., 3].min() < 255
        material["alphaMode"] = "BLEND" if clear else "OPAQUE"
        rows["POSITION"] = mesh.points
        primitive = {
            "attributes": {key: self._accessor(each.astype("<f4")) for key, each in rows.items()},
            "indices": self._accessor(mesh.triangles.astype("<u4").ravel()),
            "material": self._add("materials", material),
        }
        index = self._add("meshes", {"name": name, "primitives": [primitive]})
        self._add("nodes", {"name": name, "mesh": index})

    def glb(self) -> bytes:
        text = self._json({})
        text += b" " * (-len(text) % 4)
        chunks = b"".join(
            struct.pack("<I4s", len(chunk), kind) + chunk
            for kind, chunk in ((b"JSON", text), (b"BIN", bytes(self._buffer)))
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks

    def text(self) -> bytes:
        data = base64.b64encode(self._buffer).decode()
        return self._json({"uri": f"data:application/octet-stream;base64,{data}"})

    def _json(self, source: dict[str, str]) -> bytes:
        head = {
            "asset": {"version": "2.0", "generator": "Molumen"},
            "scene": 0,
            "scenes": [{"nodes": list(range(len(self.lists["nodes"])))}],
            "buffers": [{"byteLength": len(self._buffer), **source}],
        }
        return json.dumps(head | self.lists).encode()

    def _texture(self, png: bytes) -> int:
        image = self._add("images", {"bufferView": self._view(png), "mimeType": "image/png"})
        return self._add("textures", {"source": image})

    def _accessor(self, rows: Any) -> int:
        whole, columns = rows.dtype.kind == "u", rows.reshape(len(rows), -1)
        accessor = {
            "bufferView": self._view(rows.tobytes(), target=INDICES if whole else VERTICES),
            "componentType": UNSIGNED if whole else FLOAT,
            "count": len(rows),
            "type": "SCALAR" if rows.ndim == 1 else f"VEC{rows.shape[1]}",
            "min": columns.min(axis=0).tolist(),
            "max": columns.max(axis=0).tolist(),
        }
        return self._add("accessors", accessor)

    def _view(self, data: bytes, **more: int) -> int:
        view = {"buffer": 0, "byteOffset": len(self._buffer), "byteLength": len(data), **more}
        self._buffer += data + bytes(-len(data) % 4)
        return self._add("bufferViews", view)

    def _add(self, kind: str, item: Any) -> int:
        self.lists.setdefault(kind, []).append(item)
        return len(self.lists[kind]) - 1
