"""The paths of an object's trajectory, kept relative to the .blend as Blender keeps its own."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Object

Paths = tuple[Path, ...]


def linked(obj: Object) -> Paths:
    files = obj.molumen.particles.trajectory.files
    library = obj.original.library
    blend = bpy.path.abspath(library.filepath) if library else bpy.data.filepath
    return _found(blend, tuple((file.path, file.last_place) for file in files))


def link(obj: Object, paths: Sequence[Path], blend: str | None = None) -> None:
    blend = bpy.data.filepath if blend is None else blend
    files = obj.molumen.particles.trajectory.files
    files.clear()
    for path in paths:
        file = files.add()
        file.path = file.last_place = str(path)
        if blend:
            with suppress(ValueError):  # it is on another drive
                file.path = bpy.path.relpath(str(path), start=str(Path(blend).parent))
    _found.cache_clear()
    obj.update_tag()


@lru_cache(maxsize=256)
def _found(blend: str, files: tuple[tuple[str, str], ...]) -> Paths:
    def find(path: str, last_place: str) -> Path:
        near = Path(bpy.path.abspath(path, start=str(Path(blend).parent))).resolve()
        return near if near.is_file() or not Path(last_place).is_file() else Path(last_place)

    return tuple(find(*file) for file in files)


def _relative_to(blend: str, paths: dict[int, Paths]) -> None:
    for obj in bpy.data.objects:
        if obj.session_uid in paths:
            link(obj, paths[obj.session_uid], blend)


_being_saved: dict[int, Paths] = {}


def _before_saving(blend: str, *_: Any) -> None:
    """Save As moves Blender's own relative paths along, but not an add-on's."""
    _being_saved.clear()
    for obj in bpy.data.objects:
        if not obj.library and obj.molumen.particles.trajectory.files:
            _being_saved[obj.session_uid] = linked(obj)
    _relative_to(blend, _being_saved)


def _after_saving(*_: Any) -> None:
    """Saving a copy, or failing to save, leaves the open file where it was."""
    _relative_to(bpy.data.filepath, _being_saved)


def _look_again(*_: Any) -> None:
    _found.cache_clear()


HANDLERS = (
    ("save_pre", _before_saving),
    ("save_post", _after_saving),
    ("save_post_fail", _after_saving),
    ("load_pre", _look_again),
)
