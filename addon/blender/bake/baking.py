"""The bake: record the frames, which can be cancelled, and only then change the file."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene, ViewLayer

from ... import progress
from ...bake.objects import write_objects
from ...bake.owned import TAG, discard, owned
from ...bake.recording import Recording
from ...errors import UsageError
from ..stage import Stage
from . import freshness
from .saving import current_folder
from .settings import baked_objects
from .shots import Showing, showings

COLLECTION = "Molumen Bake"


def record(scene: Scene, view_layer: ViewLayer, frames: range) -> dict[int, Recording]:
    """By the `session_uid` of the object that shows it."""
    stage, recordings = Stage(), dict[int, Recording]()
    with _returning(scene), freshness.paused():
        for done, frame in enumerate(frames):
            with progress.part("Baking", done, len(frames)):
                progress.report("Baking", 0.0)
                if frame != scene.frame_current_final:
                    scene.frame_set(frame)
                view_layer.update()
                staged = stage.evaluate(view_layer.depsgraph).complete()
                found = showings(staged, view_layer.depsgraph)
                present = {obj.session_uid: showing for obj, showing in found.items()}
                nothing = Showing([], staged.look, np.eye(4))
                for uid in present.keys() | recordings.keys():
                    recording = recordings.setdefault(uid, Recording(frames.start))
                    while len(recording) <= done:
                        showing = present.get(uid) if len(recording) == done else None
                        (showing or nothing).record(recording)
    if not recordings:
        raise UsageError("No molecule is visible, so there is nothing to bake. Import or show one.")
    return recordings


def write(scene: Scene, recordings: dict[int, Recording]) -> None:
    owners = [obj for obj in bpy.data.objects if obj.session_uid in recordings]
    unbaked = [owner for owner in owners if not baked_objects(owner)]
    try:
        for owner in owners:
            _write(scene, owner, recordings[owner.session_uid])
    except BaseException:  # such as a full disk
        delete(unbaked)
        raise


def delete(owners: Iterable[Object]) -> None:
    for owner in owners:
        owner.molumen.bake.show, owner.molumen.bake.digests = False, ""
        discard(baked_objects(owner).values())
    ours = (each for each in bpy.data.collections if each.get(TAG) == COLLECTION)
    discard(each for each in ours if not each.objects and not each.children)


def _write(scene: Scene, owner: Object, recording: Recording) -> None:
    objects = baked_objects(owner)
    earlier = set(objects)
    write_objects(recording, owner, _collection(scene), current_folder(), objects)
    for key in objects.keys() - earlier:
        objects[key].hide_render = owner.hide_render and owner.type != "CAMERA"
    settings, digests = owner.molumen.bake, recording.digests
    settings.digests = " ".join(digests if len(set(digests)) > 1 else digests[:1])
    settings.first_frame, settings.parts = recording.first, len(recording.tracks)
    settings.outdated, settings.show = False, True


def _collection(scene: Scene) -> Any:
    """Apart from the molecule's, whose instances have bakes of their own."""
    for collection in scene.collection.children_recursive:
        if collection.get(TAG) == COLLECTION:
            return collection
    collection = owned(bpy.data.collections.new(COLLECTION), COLLECTION)
    scene.collection.children.link(collection)
    return collection


@contextmanager
def _returning(scene: Scene) -> Iterator[None]:
    frame, subframe = scene.frame_current, scene.frame_subframe
    try:
        yield
    finally:
        if (scene.frame_current, scene.frame_subframe) != (frame, subframe):
            scene.frame_set(frame, subframe=subframe)
