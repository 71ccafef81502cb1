"""NumPy arrays → textures, uniform buffers and batches."""

import numpy as np
from gpu.types import Buffer, GPUBatch, GPUTexture, GPUUniformBuf, GPUVertBuf, GPUVertFormat
from numpy.typing import ArrayLike

from ...errors import DrawError
from ...model.units import Floats

CHANNELS = {1: "R", 2: "RG", 4: "RGBA"}
LONGEST_SIDE = 2048  # of a volume, on many GPUs
TABLE_WIDTH = 4096  # as in table.glsl


def texture(texels: ArrayLike, precision: str = "32F") -> GPUTexture:
    """From (y, x, channels) or (z, y, x, channels), with 1, 2 or 4 channels."""
    data = np.ascontiguousarray(texels, dtype=np.float32)
    buffer = Buffer("FLOAT", data.size, data.reshape(-1))
    return allocate(data.shape[-2::-1], CHANNELS[data.shape[-1]] + precision, buffer)


def uneven(texels: Floats) -> Floats:
    """A volume's texels (z, y, x, channels), with a layer of zeros where a side is a power of two.

    llvmpipe compiles a shader again for each mix of such sides, which takes as long as ten frames.
    """
    extra = [(0, _uneven(side) - side) for side in texels.shape[:-1]]
    return np.pad(texels, [*extra, (0, 0)]) if np.any(extra) else texels


def _uneven(side: int) -> int:
    return side if side & (side - 1) or side >= LONGEST_SIDE else max(side + 1, 3)


def allocate(size: tuple[int, ...], format: str, data: Buffer | None = None) -> GPUTexture:
    try:
        return GPUTexture(size, format=format, **({} if data is None else {"data": data}))
    except (RuntimeError, ValueError) as error:
        raise DrawError(
            f"The GPU has no room for a texture of {' × '.join(map(str, size))}. "
            "Show less at once, or make the picture smaller."
        ) from error


def table(rows: ArrayLike, precision: str = "32F") -> GPUTexture:
    """Rows (n, channels) of any number, for `row(table, index)` in table.glsl."""
    rows = np.asarray(rows)
    count, channels = rows.shape
    padded = np.zeros((_uneven(-(-count // TABLE_WIDTH)), TABLE_WIDTH, channels), np.float32)
    padded.reshape(-1, channels)[:count] = rows
    return texture(padded, precision)


def uniforms(*members: ArrayLike) -> GPUUniformBuf:
    """A struct of vec4s and arrays of them. Each member is padded to a multiple of four."""
    flat = [np.ravel(member) for member in members]
    starts = np.cumsum([0, *(-(-len(member) // 4) * 4 for member in flat)])
    data = np.zeros(starts[-1], np.float32)
    for start, member in zip(starts, flat, strict=False):
        data[start : start + len(member)] = member
    return GPUUniformBuf(data.tobytes())


def batch(primitive: str, **attributes: ArrayLike) -> GPUBatch:
    """Float attributes, each (vertices, components)."""
    arrays = {name: np.ascontiguousarray(rows, np.float32) for name, rows in attributes.items()}
    layout = GPUVertFormat()
    for name, array in arrays.items():
        layout.attr_add(id=name, comp_type="F32", len=array.shape[1], fetch_mode="FLOAT")
    vertices = GPUVertBuf(layout, len(next(iter(arrays.values()))))
    for name, array in arrays.items():
        vertices.attr_fill(name, array)
    return GPUBatch(type=primitive, buf=vertices)
