"""A recording → one object for each part, made anew or brought up to date."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from .blocks import fill_mesh, fill_volume, new_image
from .files import Folder, write_no_voxels
from .keys import animate
from .nodes.geometry import form_group, frames_group
from .nodes.materials import TEXTURE, new_material, set_inputs
from .owned import TAG, discard, is_for_renders_only, owned
from .parts.part import Geometry
from .recording import Recording, State, Track

MODIFIERS = ("Molumen Frames", "Molumen Outline", "Molumen Shapes")  # in the order that they run
# Cycles renders curves only on an object of their kind. Its points come from a mesh, as frames do.
HOLDERS = {"volume": "volumes", "strands": "hair_curves"}
UNLIT = ("flat", "outline", "medium")  # they neither cast shadows nor shine on other things


def write_objects(
    recording: Recording, parent: Any, collection: Any, folder: Folder, objects: dict[str, Any]
) -> None:
    """`objects`, by part, is kept up to date: those in it keep their identity and materials.

    One whose part is gone is emptied, so that its materials are still there when it comes back.
    """
    count, first = len(recording), recording.first
    files = {key: _files(recording, track, folder) for key, track in recording.tracks.items()}
    for key, track in recording.tracks.items():
        if key not in objects:
            objects[key] = _new_object(f"{parent.name} {key}", key, track.sample)
            objects[key].parent = parent
            collection.objects.link(objects[key])
        obj, (grids, image) = objects[key], files[key]
        if grids:
            fill_volume(obj.data, grids[0], first, grids[1])
        else:
            _fill(obj, track, first, count)
        _place(obj, np.array([track.transforms[k] for k in track.nearest(count)]), first)
        _dress(obj, [track.states[k] for k in track.nearest(count)], first, image)
    for key in objects.keys() - recording.tracks.keys():
        _empty(objects[key])
    discard()


def stand_in_for(baked: Any) -> Any:
    """A copy, with the user's materials and modifiers, that can change while the original stays."""
    copy = baked.copy()
    _copy_keys(copy)
    copy.data = owned(baked.data.copy())
    for slot in copy.material_slots:
        if slot.material and TAG in slot.material:
            material = slot.material.copy()
            _copy_keys(material.node_tree)
            slot.material = material
    for collection in baked.users_collection:
        collection.objects.link(copy)
    return copy


def _copy_keys(block: Any) -> None:
    if (data := block.animation_data) and data.action:
        data.action = owned(data.action.copy())


def _files(
    recording: Recording, track: Track, folder: Folder
) -> tuple[tuple[str, int] | None, Any]:
    """The address and number of its grids, and its image. A full disk fails here, harmlessly."""
    grids = image = None
    if track.sample.form == "volume":
        paths = [_content(track, frame) for frame in range(len(recording))]
        if None in paths:
            nothing = write_no_voxels(Path(recording.spool.name, "nothing.vdb"))
            paths = [path or nothing for path in paths]
        paths = _once_if_alike(paths)
        grids = folder.keep(paths, ".vdb"), len(paths)
    if track.sample.texture:
        pngs = [track.states[frame].texture for frame in track.nearest(len(recording))]
        image = new_image("Molumen Texture", _once_if_alike(pngs), folder)
    return grids, image


def _new_object(name: str, key: str, state: State) -> Any:
    data = getattr(bpy.data, HOLDERS.get(state.form, "meshes")).new(name)
    obj = owned(bpy.data.objects.new(name, owned(data)), key)
    if state.finish in UNLIT:
        obj.visible_shadow = obj.visible_diffuse = obj.visible_volume_scatter = False
    if is_for_renders_only(obj):
        obj.visible_glossy = obj.visible_transmission = False
        obj.hide_viewport = True
    return obj


def _fill(obj: Any, track: Track, first: int, count: int) -> None:
    contents = _once_if_alike([_content(track, frame) for frame in range(count)])
    direct = len(contents) == 1 and obj.type == "MESH"
    if obj.type == "MESH":
        fill_mesh(obj.data, contents[0] if direct else None)
    state = track.sample
    groups = (
        None if direct else frames_group(obj.name, _frames(obj.name, contents), first),
        form_group("hull") if state.finish == "outline" else None,
        None if state.form == "mesh" else form_group(state.form.replace("strands", "sticks")),
    )
    _set_modifiers(obj, groups)


def _empty(obj: Any) -> None:
    if obj.type == "VOLUME":
        fill_volume(obj.data, "", 1, 1)
    elif obj.type == "MESH":
        fill_mesh(obj.data, None)
    _set_modifiers(obj, (None,) * len(MODIFIERS))


def _set_modifiers(obj: Any, groups: tuple[Any, ...]) -> None:
    for name, group in reversed(list(zip(MODIFIERS, groups, strict=True))):
        if group and name not in obj.modifiers:
            obj.modifiers.new(name, "NODES")
            obj.modifiers.move(len(obj.modifiers) - 1, 0)
        if group:
            obj.modifiers[name].node_group = group
        elif name in obj.modifiers:
            obj.modifiers.remove(obj.modifiers[name])


def _frames(name: str, contents: list[Geometry | None]) -> Any:
    """A collection in no scene, with an object for each frame."""
    collection = owned(bpy.data.collections.new(f"{name} Frames"))
    meshes = {each: fill_mesh(owned(bpy.data.meshes.new(name)), each) for each in set(contents)}
    for mesh in meshes.values():
        mesh.materials.append(None)  # a slot for the object to fill
    for index, content in enumerate(contents):
        collection.objects.link(owned(bpy.data.objects.new(f"{index:06d} {name}", meshes[content])))
    return collection


def _place(obj: Any, matrices: Any, first: int) -> None:
    """A fixed transform goes where it can keep a shear, and leaves the object's own to the user."""
    fixed = np.allclose(matrices, matrices[0])
    obj.matrix_parent_inverse = Matrix(matrices[0].tolist()) if fixed else Matrix()
    if fixed and obj.rotation_mode != "QUATERNION":  # which says that an earlier bake keyed it
        return
    pieces = [Matrix(each.tolist()).decompose() for each in ([np.eye(4)] if fixed else matrices)]
    obj.rotation_mode = "XYZ" if fixed else "QUATERNION"
    animate_placement(obj, pieces, first)


def animate_placement(obj: Any, pieces: list[tuple[Any, Any, Any]], first: int) -> None:
    """From each frame's location, quaternion and scale."""
    locations, turns, scales = (np.array(column) for column in zip(*pieces, strict=True))
    turns[1:] *= np.cumprod(np.where((turns[1:] * turns[:-1]).sum(axis=1) < 0, -1, 1))[:, None]
    for name, values in ("location", locations), ("rotation_quaternion", turns), ("scale", scales):
        animate(obj, name, values, first)


def _dress(obj: Any, states: list[State], first: int, image: Any) -> None:
    if not obj.material_slots:
        obj.data.materials.append(None)
    slot = obj.material_slots[0]
    # Of the slot's two materials, the user's own wins.
    found = [material for material in (slot.material, obj.data.materials[0]) if material]
    material = min(found, key=lambda each: TAG in each, default=None)
    material = material or new_material(obj.name, states[0].finish)
    obj.data.materials[0] = material
    if any(name in obj.modifiers for name in MODIFIERS):
        slot.link = "OBJECT"  # what nodes make has no materials of its own
    slot.material = material
    if TAG not in material:
        return
    set_inputs(material, [state.settings for state in states], first)
    content = states[0].content
    if isinstance(content, Geometry) and "Color" in content.attributes:
        material.diffuse_color = content.attributes["Color"].mean(axis=0)  # for the solid view
    if image and (node := material.node_tree.nodes.get(TEXTURE)):
        node.image = image
        user = node.image_user
        user.frame_start, user.frame_duration, user.use_auto_refresh = first, len(states), True


def _content(track: Track, frame: int) -> Any:
    return track.states[frame].content if frame in track.states else None


def _once_if_alike(items: list[Any]) -> list[Any]:
    return items[:1] if len(set(items)) == 1 else items
