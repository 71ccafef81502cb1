"""Where a bake's files go. Those made before the first save move beside the .blend then."""

import shutil
from pathlib import Path
from typing import Any

import bpy

from ...bake.files import Folder
from ...bake.owned import TAG
from ...files import replacing
from .. import problems

_moved: dict[int, str] = {}  # the paths from before a save, by `session_uid`


def current_folder() -> Folder:
    return Folder.beside(bpy.data.filepath) if bpy.data.filepath else _waiting_room()


def gather_files(blend: str, *_: Any) -> None:
    if not blend:  # the startup file
        return
    folder = Folder.beside(blend)
    with problems.caught(problems.SCENE, "save the bake"):
        for block in _blocks():
            source = Path(block.filepath)
            if source.parent == _waiting_room().path:
                for path in source.parent.glob(f"{source.stem.partition('_')[0]}_*"):
                    with replacing(folder.path / path.name) as draft:
                        shutil.copyfile(path, draft)
                _moved[block.session_uid] = block.filepath
                # Blender itself adapts relative paths if the file had another place before.
                relative = (
                    bpy.path.relpath(str(folder.path / source.name)) if bpy.data.filepath else ""
                )
                block.filepath = relative or folder.address(source.name)


def restore_paths(*_: Any) -> None:
    """After saving only a copy, or failing to, the open file still has no place."""
    for block in _blocks():
        if (before := _moved.pop(block.session_uid, None)) and not bpy.data.filepath:
            block.filepath = before


def _waiting_room() -> Folder:
    return Folder(Path(bpy.app.tempdir, "molumen"))


def _blocks() -> list[Any]:
    return [block for block in (*bpy.data.volumes, *bpy.data.images) if TAG in block]
