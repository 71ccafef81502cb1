"""Arrays and files → meshes, volumes and images."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np

from .files import Folder
from .owned import owned
from .parts.part import Geometry

# By the number of components: the attribute's type, and the name of its value.
LAYOUTS = {
    1: ("FLOAT", "value"),
    2: ("FLOAT2", "vector"),
    3: ("FLOAT_VECTOR", "vector"),
    4: ("FLOAT_COLOR", "color"),
}


def fill_mesh(mesh: Any, geometry: Geometry | None) -> Any:
    """Replace all of it but its materials."""
    mesh.clear_geometry()
    if geometry is None:
        return mesh
    mesh.vertices.add(len(geometry.points))
    for name, rows in {"position": geometry.points, **geometry.attributes}.items():
        kind, value = LAYOUTS[rows[0].size]
        whole = rows.dtype.kind == "i"
        if name not in mesh.attributes:
            mesh.attributes.new(name, "INT" if whole else kind, "POINT")
        flat = np.ascontiguousarray(rows, np.int32 if whole else np.float32).ravel()
        mesh.attributes[name].data.foreach_set(value, flat)
    if len(corners := geometry.triangles.astype(np.int32).ravel()):
        mesh.loops.add(len(corners))
        mesh.polygons.add(len(corners) // 3)
        mesh.attributes[".corner_vert"].data.foreach_set("value", corners)
        mesh.polygons.foreach_set("loop_start", np.arange(0, len(corners), 3, dtype=np.int32))
    if "Color" in geometry.attributes:
        mesh.attributes.active_color_name = mesh.attributes.default_color_name = "Color"
    mesh.update(calc_edges=bool(len(corners)))
    return mesh


def fill_volume(volume: Any, address: str, first: int, count: int) -> None:
    volume.is_sequence = count > 1
    volume.filepath = address
    volume.frame_start, volume.frame_duration, volume.sequence_mode = first, count, "EXTEND"
    volume.render.clipping, volume.render.precision, volume.render.space = 0, "FULL", "OBJECT"


def new_image(name: str, pngs: Sequence[bytes], folder: Folder) -> Any:
    """Packed into the .blend, unless it is a sequence."""
    image = owned(bpy.data.images.new(name, 1, 1, alpha=True))
    if len(pngs) == 1:
        image.pack(data=pngs[0], data_len=len(pngs[0]))
        image.source = "FILE"
    else:
        image.source, image.filepath = "SEQUENCE", folder.keep(pngs, ".png")
    image.alpha_mode = "CHANNEL_PACKED"
    return image
