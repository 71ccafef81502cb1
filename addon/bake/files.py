"""The files that lie beside a .blend: OpenVDB grids, and textures that change with time."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ..errors import MolumenError
from ..files import replacing
from ..model.grid import Lattice
from .parts.digest import digest
from .parts.part import Voxels

SUFFIX = "_molumen"  # figure.blend keeps its files in figure_molumen/


@dataclass(frozen=True)
class Folder:
    """Each file is named after its content, so undo and older saves still find their own."""

    path: Path
    relative: bool = False  # whether it lies beside the .blend

    @classmethod
    def beside(cls, blend: str | Path) -> "Folder":
        return cls(Path(blend).with_name(Path(blend).stem + SUFFIX), relative=True)

    def keep(self, contents: Sequence[Path | bytes], suffix: str) -> str:
        """Write one file, or a sequence from 1, and return the path by which Blender finds it."""
        marks = (c.stem if isinstance(c, Path) else np.frombuffer(c, np.uint8) for c in contents)
        stem = digest(*marks)
        # Before its first frame, Blender looks for an image's file 0.
        numbered = [*enumerate(contents, start=1), *[(0, contents[0])] * (suffix == ".png")]
        for number, content in numbered:
            if not (path := self.path / f"{stem}_{number:04d}{suffix}").exists():
                with replacing(path) as draft:
                    if isinstance(content, Path):
                        shutil.copyfile(content, draft)
                    else:
                        draft.write_bytes(content)
        return self.address(f"{stem}_0001{suffix}")

    def address(self, name: str) -> str:
        return f"//{self.path.name}/{name}" if self.relative else str(self.path / name)


def write_voxels(voxels: Voxels, path: Path) -> None:
    vdb = _openvdb()
    matrix = np.eye(4)
    matrix[:3, :3], matrix[3, :3] = voxels.lattice.steps, voxels.lattice.origin
    grids = []
    for name, values in voxels.grids.items():
        grid = vdb.FloatGrid() if values.ndim == 3 else vdb.Vec3SGrid()
        grid.copyFromArray(np.ascontiguousarray(values, np.float32))
        grid.name, grid.transform = name, vdb.createLinearTransform(matrix.tolist())
        grid.saveFloatAsHalf = name == "density"
        grids.append(grid)
    with replacing(path) as draft:
        vdb.write(str(draft), grids=grids)


def write_no_voxels(path: Path) -> Path:
    lattice = Lattice(np.zeros(3), np.eye(3), (1, 1, 1))
    write_voxels(Voxels(lattice, {"density": np.zeros(lattice.shape)}), path)
    return path


def _openvdb() -> Any:
    try:
        import openvdb
    except ImportError:
        try:
            bpy.utils.expose_bundled_modules()
            import openvdb
        except ImportError as error:
            raise MolumenError(
                "This Blender lacks the openvdb module, which volumes are baked with. "
                "Install it, or use a Blender from blender.org."
            ) from error
    return openvdb
