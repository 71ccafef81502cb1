"""Objects that stand in for molecules for as long as another engine renders.

Blender evaluates the scene for each frame and view layer, calls `frame_change_post`, and evaluates
again whatever that changed. So the handler sees just what will be rendered, and is not too late.
A bake that is up to date needs no stand-in; one that is not rests, and lends its materials.
"""

import sys
import textwrap
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import bpy
from bpy.types import Depsgraph, Object, Scene

from ...bake.files import Folder
from ...bake.objects import stand_in_for, write_objects
from ...bake.owned import TAG, discard
from ...bake.recording import Recording
from ...errors import Cancelled
from ...look.camera import Camera
from ...look.layer import Overlay, Sprite
from ...look.overlays.lettering import text_sprite
from .. import problems
from ..stage import Stage, Staged
from . import freshness, main_thread
from .engine import MolumenEngine
from .settings import STAND_IN, baked_objects, is_current
from .shots import Showing, showings

RESTING = "molumen_resting"  # on a baked object that is hidden until the render ends


@dataclass
class Render:
    stage: Stage = field(default_factory=Stage)
    served: set[tuple[str, str]] = field(default_factory=set)  # this frame's scenes and view layers
    # By the owner's `session_uid`: the digest of what its stand-ins show, and their files.
    shown: dict[int, tuple[str, TemporaryDirectory[str]]] = field(default_factory=dict)


@dataclass(eq=False)
class Notice(Overlay):
    """A handler cannot stop a render, so the picture itself says what it lacks."""

    message: str

    def sprites(self, camera: Camera, size: tuple[int, int]) -> list[Sprite]:
        height, lines = size[0] / 45, textwrap.wrap(f"Molumen: {self.message}", 75)
        return [
            text_sprite(line, height, 1.3 * height * row, height, "#c00000", "lm")
            for row, line in enumerate(lines, start=1)
        ]


_renders: list[Render] = []  # the one under way, if any


def frame_begins(scene: Scene, *_: Any) -> None:
    if not _renders:
        _renders.append(Render())
    _renders[0].served.clear()


def scene_evaluated(scene: Scene, depsgraph: Depsgraph | None = None) -> None:
    if not _renders or depsgraph is None or depsgraph.mode != "RENDER":
        return
    render, key = _renders[0], (scene.name, depsgraph.view_layer.name)
    # Motion blur evaluates the frame again, when its objects must stay.
    if scene.render.engine != MolumenEngine.bl_idname and key not in render.served:
        render.served.add(key)
        try:
            main_thread.call(lambda: _serve(render, depsgraph))
        except Cancelled as error:
            print(f"Molumen: {error}", file=sys.stderr)


def render_ends(*_: Any) -> None:
    finished = _renders.copy()
    _renders.clear()
    main_thread.post(dismiss)
    main_thread.post(finished.clear)  # their files go only after the objects that read them


def dismiss(*_: Any) -> None:
    """Also after loading or undoing, in case the file was saved in the middle of a render."""
    _dismiss([obj for obj in bpy.data.objects if STAND_IN in obj or RESTING in obj])


def _serve(render: Render, depsgraph: Depsgraph) -> None:
    with freshness.paused():
        staged = render.stage.evaluate(depsgraph)
        complaints = list(staged.problems)
        if not complaints:
            _update(render, staged, depsgraph, complaints)
        if complaints:
            print(f"Molumen: {complaints[0]}", file=sys.stderr)
            staged.owners[Notice(complaints[0])] = problems.SCENE
            _update(render, staged, depsgraph, [])
        for view_layer in depsgraph.scene.view_layers:
            len(view_layer.objects)  # brings its list up to date, before two threads both would


def _update(render: Render, staged: Staged, depsgraph: Depsgraph, complaints: list[str]) -> None:
    scene, found = depsgraph.scene, None
    with problems.caught(problems.SCENE, "render", complaints):
        found = showings(staged, depsgraph)
    if found is None:  # an overlay failed
        staged.owners = {
            layer: owner
            for layer, owner in staged.owners.items()
            if isinstance(layer, Notice) or not isinstance(layer, Overlay)
        }
        found = showings(staged, depsgraph)
    for owner in [obj for obj in scene.objects if obj.session_uid in render.shown]:
        if owner not in found:
            _withdraw(render, owner)
    for owner, showing in found.items():
        with problems.caught(owner.session_uid, "render", complaints):
            digest = showing.digest()
            if is_current(owner, scene.frame_current, digest):
                _withdraw(render, owner)
            elif render.shown.get(owner.session_uid, ("",))[0] != digest:
                _withdraw(render, owner)
                files = TemporaryDirectory(prefix="molumen-")
                render.shown[owner.session_uid] = "", files
                _stand_in(owner, showing, scene, Folder(Path(files.name)))
                render.shown[owner.session_uid] = digest, files


def _stand_in(owner: Object, showing: Showing, scene: Scene, folder: Folder) -> None:
    baked, objects = baked_objects(owner), {}
    try:
        for key, obj in baked.items():
            objects[key] = stand_in_for(obj)
            if not obj.hide_render:
                obj[RESTING] = obj.hide_render = True
        showing.record(recording := Recording())
        write_objects(recording, owner, scene.collection, folder, objects)
    except BaseException:
        discard(objects.values())
        raise
    for obj in objects.values():
        obj[STAND_IN] = obj.hide_viewport = True


def _withdraw(render: Render, owner: Object) -> None:
    if render.shown.pop(owner.session_uid, None):
        _dismiss([child for child in owner.children if TAG in child])


def _dismiss(objects: list[Object]) -> None:
    for obj in objects:
        if obj.pop(RESTING, False):
            obj.hide_render = False
    if doomed := [obj for obj in objects if STAND_IN in obj]:
        discard(doomed)
