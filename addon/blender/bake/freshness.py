"""Puts the live molecule back into the viewport as soon as its bake is out of date."""

from collections.abc import Iterator
from contextlib import contextmanager

from bpy.types import Depsgraph, Object, Scene

from .. import problems
from ..stage import live
from .settings import is_current
from .shots import showings

_pauses: list[None] = []


@contextmanager
def paused() -> Iterator[None]:
    _pauses.append(None)
    try:
        yield
    finally:
        _pauses.pop()


def scene_changed(scene: Scene, depsgraph: Depsgraph) -> None:
    if _is_watched(depsgraph):
        _check(_shown(scene), depsgraph)


def frame_changed(scene: Scene, depsgraph: Depsgraph) -> None:
    """Playing a baked animation must not cost what playing the live one does."""
    if _is_watched(depsgraph):
        frame = scene.frame_current
        _check([obj for obj in _shown(scene) if not _is_animated_at(obj, frame)], depsgraph)


def _is_watched(depsgraph: Depsgraph | None) -> bool:
    return depsgraph is not None and depsgraph.mode == "VIEWPORT" and not _pauses


def _shown(scene: Scene) -> list[Object]:
    baked = (obj for obj in scene.objects if obj.type != "CAMERA" and obj.molumen.bake.show)
    return [obj for obj in baked if not obj.molumen.bake.outdated]


def _is_animated_at(owner: Object, frame: int) -> bool:
    settings = owner.molumen.bake
    count = len(settings.digests.split())
    return count > 1 and 0 <= frame - settings.first_frame < count


def _check(owners: list[Object], depsgraph: Depsgraph) -> None:
    if not owners or depsgraph.scene.frame_subframe:
        return
    found = showings(live.evaluate(depsgraph), depsgraph, overlays=False)
    for owner in found.keys() & set(owners):
        current = False
        with problems.caught(owner.session_uid, "compare with the bake"):
            current = is_current(owner, depsgraph.scene.frame_current, found[owner].digest())
        if not current:
            owner.molumen.bake.outdated, owner.molumen.bake.show = True, False
